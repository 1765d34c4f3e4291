// What the two stages of the ground's shader share.

struct Look {
    // Sand, lush, grass, heath, rock, strata, snow, shallows and depths.
    colours: array<vec4<f32>, 9>,
    // The map's side, the sea level, the side of the finest chunk, and how parched the turf is.
    measures: vec4<f32>,
    // Half of the map's extent along x and z, and the coarsest level of a chunk on it.
    map: vec4<f32>,
    // How often each cover's own images repeat in a metre, or 0 if it has none.
    repeats: array<vec4<f32>, 2>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> look: Look;

struct Ground {
    @builtin(position) pixel: vec4<f32>,
    // In the world, and how hollow the ground is.
    @location(0) position: vec4<f32>,
    // In the world, and the depth of the sea as a share of the map's side.
    @location(1) normal: vec4<f32>,
    // Along the entity's own axes in the world's units, and how far beyond the rim that is.
    @location(2) place: vec4<f32>,
    // Sand, grass, forest and scree.
    @location(3) covers: vec4<f32>,
    // Rock, snow, road, and how lush the turf is.
    @location(4) more_covers: vec4<f32>,
    // Whether a river or a lake is over it, how near one is, where it lies across a road, and whether that is known.
    @location(5) traits: vec4<f32>,
    @location(6) @interpolate(flat) instance: u32,
#ifdef WALKABLE
    @location(7) masks: vec2<f32>,
#endif
#ifdef PAINTED
    @location(8) colour: vec3<f32>,
#endif
}
