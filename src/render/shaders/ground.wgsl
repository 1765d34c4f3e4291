// Draws the ground from its covers: the two that weigh most, each with its pattern, and rock from three sides.

#import bevy_pbr::{decal::clustered::apply_decals, mesh_functions::get_world_from_local}
#import "embedded://bevy_landrace/render/shaders/ground_look.wgsl"::{Ground, look}
#import "embedded://bevy_landrace/render/shaders/light.wgsl"::{finished, lit, openness, surface_at}
#import "embedded://bevy_landrace/render/shaders/patterns.wgsl"::{TURN, noise, pattern, repeating}

@group(#{MATERIAL_BIND_GROUP}) @binding(104) var own_colours: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(105) var own_surfaces: texture_2d_array<f32>;

const SAND = 0;
const GRASS = 1;
const FOREST = 2;
const SCREE = 3;
const ROCK = 4;
const SNOW = 5;
const ROAD = 6;

// A cover as it is at one point.
struct Coat {
    colour: vec3<f32>,
    // From about -1 to 1.
    height: f32,
    // The way that it rises, along the entity's own axes.
    slope: vec3<f32>,
    roughness: f32,
}

// What varies from place to place, whatever the cover.
struct Setting {
    // Noise whose features are about 60 m, 7 m and 1 m wide.
    broad: vec4<f32>,
    middling: vec4<f32>,
    fine: vec4<f32>,
    // The width of a pixel on the ground.
    pixel: f32,
}

fn blend(one: Coat, other: Coat, share: f32) -> Coat {
    return Coat(
        mix(one.colour, other.colour, share),
        mix(one.height, other.height, share),
        mix(one.slope, other.slope, share),
        mix(one.roughness, other.roughness, share),
    );
}

// How much of a cover shows, if it has this share of the weight and stands this much higher than the other.
fn showing(share: f32, higher: f32, softness: f32) -> f32 {
    let lift = 1.6 * share * (1.0 - share) * clamp(higher, -0.6, 0.6);
    return smoothstep(0.5 - softness, 0.5 + softness, share + lift);
}

// The colour of a cover, and how strong its pattern is.
fn paint(cover: i32, in: Ground, at: Setting) -> vec4<f32> {
    let sand = look.colours[0].rgb;
    let lush = look.colours[1].rgb;
    let heath = look.colours[3].rgb;
    let earth = mix(look.colours[5].rgb, sand, 0.3) * vec3(0.95, 0.74, 0.5);

    let damp = 4.0 * in.more_covers.w - 2.0 + 0.55 * at.broad.x + 0.6 * at.middling.x + 0.3 * at.fine.x + in.traits.y;
    var turf = mix(look.colours[2].rgb, heath, smoothstep(0.0, 1.2, -damp));
    turf = mix(turf, lush, 0.6 * smoothstep(0.0, 1.2, damp)) * (1.0 + vec3(0.25, 0.1, 0.0) * at.middling.y);
    // From afar, drifts of rank grass keep a meadow from looking mown.
    let rank = smoothstep(0.1, 0.4, 0.65 * at.middling.w + 0.45 * at.fine.x + 0.9 * at.broad.z) * smoothstep(0.03, 0.25, at.pixel);
    turf *= mix(vec3(1.0), vec3(0.74, 0.81, 0.81) + 0.45 * at.fine.z, rank);
    // Turf wears thin beside a road and under a crag.
    let worn = 2.0 * (in.more_covers.z + in.more_covers.x + in.covers.w) + at.middling.z + 0.8 * at.fine.z;
    turf = mix(turf, earth * 0.8, 0.55 * smoothstep(0.65, 1.3, worn));

    // From afar a wood is its crowns, and from within it is moss and fallen leaves.
    let floor = mix(mix(lush, turf, 0.35), 0.5 * mix(earth, heath, 0.3), smoothstep(0.0, 0.7, at.middling.w + at.fine.w));
    let crowns = lush * (0.6 + 0.9 * at.fine.y + 0.4 * at.middling.w);
    let wood = mix(floor, crowns, smoothstep(0.15, 0.9, at.pixel));

    let across = abs(6.0 * in.traits.z - 3.0) + 0.25 * at.fine.y;
    let ruts = in.traits.w * (1.0 - smoothstep(0.08, 0.3, abs(across - 0.45)));
    let crown = in.traits.w * (1.0 - smoothstep(0.0, 0.25, across - 0.5 * at.middling.z + 0.05));
    // A road is pale across green country, and dark across pale.
    let dirt = mix(mix(sand, earth, 0.5), 0.8 * mix(earth, heath, 0.3), look.measures.w);
    let road = mix(dirt * (0.88 + 0.3 * ruts), turf, 0.6 * crown);

    // A river's bed and banks are shingle, and darker than a beach.
    let dunes = mix(0.9 * sand, 0.85 * mix(heath, earth, 0.15), 0.65 * smoothstep(0.004, 0.012, -in.normal.w));
    let shore = mix(dunes, mix(earth, look.colours[4].rgb, 0.5), smoothstep(0.0, 0.6, in.traits.y));
    var chosen = vec4(turf * mix(0.88, 1.0, smoothstep(0.01, 0.08, at.pixel)), 0.42);
    chosen = select(chosen, vec4(shore, mix(0.2, 0.7, in.traits.y)), cover == SAND);
    chosen = select(chosen, vec4(wood, 0.75), cover == FOREST);
    chosen = select(chosen, vec4(mix(look.colours[4].rgb, sand, 0.15) * (0.9 + 0.5 * at.fine.y), 0.7), cover == SCREE);
    chosen = select(chosen, vec4(0.78 * look.colours[6].rgb, 0.06), cover == SNOW);
    return select(chosen, vec4(road, 0.35 - 0.15 * ruts), cover == ROAD);
}

// Each region has a pattern at an offset of its own, and these are the two nearest with the share of the second.
struct Shuffle {
    one: vec2<f32>,
    other: vec2<f32>,
    share: f32,
}

fn shuffle(at: Setting) -> Shuffle {
    // An offset changes only where its share is 0, so that the jump is never seen.
    let region = 2.5 * at.middling.w + 2.0 * at.broad.w;
    let offset = vec2(0.371, 0.613);
    let share = smoothstep(0.3, 0.7, abs(2.0 * fract(region) - 1.0));
    return Shuffle(floor(region) * offset, floor(region + 0.5) * offset.yx + 0.5, share);
}

#ifdef OWN_TEXTURES
fn repeat_of(cover: i32) -> f32 {
    return look.repeats[cover / 4][cover % 4];
}

// Only the covers that have images have a layer.
fn layer_of(cover: i32) -> i32 {
    let before = vec4(f32(cover)) - vec4(0.5, 1.5, 2.5, 3.5);
    return i32(dot(sign(look.repeats[0]), step(vec4(0.0), before)) + dot(sign(look.repeats[1]), step(vec4(4.0), before)));
}

// The game's images of a cover, with the slope along the two axes of `place`.
fn own_coat(cover: i32, place: vec2<f32>, offset: vec2<f32>) -> Coat {
    let repeat = repeat_of(cover);
    let across = dpdx(place) * repeat;
    let down = dpdy(place) * repeat;
    let colour = textureSampleGrad(own_colours, repeating, place * repeat + offset, layer_of(cover), across, down);
    let surface = textureSampleGrad(own_surfaces, repeating, place * repeat + offset, layer_of(cover), across, down);
    return Coat(colour.rgb, 2.0 * colour.a - 1.0, vec3(2.4 * surface.xy - 1.2, 0.0), surface.z);
}
#endif

fn flat_coat(cover: i32, in: Ground, at: Setting) -> Coat {
    let painted = paint(cover, in, at);
    let layer = select(cover, SCREE, cover == SAND && in.traits.y + 0.4 * at.fine.x > 0.35);
    let place = in.place.xz / 2.6;
#ifdef PLAIN
    let grain = pattern(place + 0.6 * at.middling.zw, layer);
#else
    let offsets = shuffle(at);
    let grain = mix(pattern(place + offsets.one, layer), pattern(place + offsets.other, layer), offsets.share);
#endif
    let colour = painted.rgb * (1.0 + painted.w * (grain.w + 0.4 * grain.z + 0.35 * at.fine.w));
    var coat = Coat(colour, grain.z, (0.15 + 0.7 * painted.w) * vec3(grain.x, 0.0, grain.y) / max(8.0 * at.pixel, 1.0), 0.95);
#ifdef OWN_TEXTURES
    let own_offsets = shuffle(at);
    var own = blend(own_coat(cover, in.place.xz, own_offsets.one), own_coat(cover, in.place.xz, own_offsets.other), own_offsets.share);
    own.slope = own.slope.xzy;
    coat = blend(coat, own, f32(repeat_of(cover) > 0.0));
#endif
    return coat;
}

// Rock as it is seen along one axis, with the slope along the two axes of `place`.
fn face(place: vec2<f32>, at: Setting) -> Coat {
    let large = pattern(place / 31.0 + 0.12 * at.broad.zw, ROCK);
#ifdef PLAIN
    let grain = large;
#else
    let chips = pattern(place / 6.7 + 0.09 * at.middling.zw, ROCK) * clamp(0.45 + 0.7 * at.middling.x, 0.1, 0.7);
    // Joints all over would look like paving.
    let joints = clamp(0.55 + 1.1 * at.middling.z, 0.12, 0.9) * large;
    let flakes = vec4(0.3, 0.4, 0.2, 0.35) * pattern(place / vec2(2.3, 1.3) + 0.1 * large.zw, ROCK);
    let grain = joints + chips + flakes + vec4(0.2, 0.2, 0.3, 0.5) * noise(place / 2.9) + vec4(0.3, 0.7, 0.4, 0.4) * noise(place / vec2(37.0, 13.0));
#endif
    var coat = Coat(vec3(1.0 + 0.5 * grain.w + 0.15 * grain.z), grain.z, vec3(0.85 * grain.xy, 0.0), 0.85);
#ifdef OWN_TEXTURES
    // It is shuffled only sideways, so that any beds in it run on.
    let offsets = shuffle(at);
    let own = blend(own_coat(ROCK, place, vec2(offsets.one.x, 0.0)), own_coat(ROCK, place, vec2(offsets.other.x, 0.0)), offsets.share);
    coat = blend(coat, own, f32(repeat_of(ROCK) > 0.0));
#endif
    return coat;
}

fn rock_coat(in: Ground, normal: vec3<f32>, at: Setting) -> Coat {
    let place = vec3(in.place.x, -in.place.y, in.place.z);
    var sides = normal * normal * vec3(1.0, 0.45, 1.0);
    sides *= sides * sides;
#ifdef PLAIN
    let upright = select(place.xy, place.zy, sides.x > sides.z);
    var coat = face(select(upright, place.xz, sides.y > max(sides.x, sides.z)), at);
#else
    var east = face(place.zy, at);
    var top = face(place.xz, at);
    var south = face(place.xy, at);
    east.slope = vec3(0.0, -east.slope.y, east.slope.x);
    top.slope = top.slope.xzy;
    south.slope.y = -south.slope.y;
    var coat = blend(blend(east, south, sides.z / (sides.x + sides.z + 1e-9)), top, sides.y / (sides.x + sides.y + sides.z));
#endif
    // Beds lie nearly level, and run on for a long way.
    let depth = in.place.y + 2.2 * at.broad.y + 0.35 * at.middling.y + 0.4 * coat.height;
    let beds = noise(vec2(depth / 47.0, (in.place.x + in.place.z) / 2900.0)) / max(0.5 * at.pixel, 1.0);
    var stone = mix(look.colours[4].rgb, look.colours[5].rgb, smoothstep(-0.25, 0.25, beds.x + 0.3 * at.broad.x));
    stone *= 1.0 + 0.35 * beds.y + vec3(0.25, 0.15, 0.05) * at.broad.z;
    coat.slope.y += 0.6 * beds.z;
#ifndef PLAIN
    // Close by, a steep face shows the thin layers within each bed.
    let is_plain_to_see = (1.0 - smoothstep(0.5, 0.85, abs(normal.y))) * (1.0 - smoothstep(0.06, 0.3, at.pixel));
    let layers = is_plain_to_see * noise(vec2((depth - 0.3 * coat.height) / 7.3, (in.place.x + in.place.z) / 170.0));
    stone *= 1.0 + 0.4 * layers.x;
    coat.slope.y += 0.7 * layers.y;
#endif
#ifdef OWN_TEXTURES
    stone = select(stone, vec3(1.0), repeat_of(ROCK) > 0.0);
#endif
    coat.colour *= stone;
    return coat;
}

// The two covers other than rock that weigh most, the lower number first, and the share of the second.
fn two_covers(in: Ground) -> vec3<f32> {
    var weights = array(in.covers.x, in.covers.y + 0.002, in.covers.z, in.covers.w + 0.001, in.more_covers.y, in.more_covers.z);
    var first = vec2(-1.0);
    var second = vec2(-1.0);
    var third = 0.0;
    for (var index = 0; index < 6; index += 1) {
        let own = vec2(weights[index], f32(index + i32(index >= ROCK)));
        third = max(third, min(own.x, second.x));
        second = select(select(second, own, own.x > second.x), first, own.x > first.x);
        first = select(first, own, own.x > first.x);
    }
    // Taking away the third's weight leaves no edge where it becomes the second.
    let share = (second.x - third) / max(first.x + second.x - 2.0 * third, 1e-6);
    return select(vec3(second.y, first.y, 1.0 - share), vec3(first.y, second.y, share), first.y < second.y);
}

fn coat_of(in: Ground, normal: vec3<f32>, at: Setting) -> Coat {
    let covers = two_covers(in);
    let ragged = 0.7 * at.middling.z + 0.7 * at.fine.y;
#ifdef PLAIN
    let flat = flat_coat(i32(select(covers.x, covers.y, showing(covers.z, ragged, 0.01) > 0.5)), in, at);
#else
    let one = flat_coat(i32(covers.x), in, at);
    let other = flat_coat(i32(covers.y), in, at);
    let softness = select(0.1, 0.3, i32(covers.y) == FOREST || i32(covers.x) == SAND);
    let flat = blend(one, other, showing(covers.z, 0.6 * (other.height - one.height) + ragged, softness));
#endif
    let rock = rock_coat(in, normal, at);
    // Far meshes are too coarse to have crags, so those are drawn on, and break through the snow.
    var crags = vec4(0.0);
#ifndef PLAIN
    let is_far = smoothstep(1.5, 5.0, at.pixel) * smoothstep(0.01, 0.1, 1.0 - normal.y);
    crags = is_far * pattern(TURN * in.place.xz / 340.0 + 0.15 * at.broad.xy, ROCK);
    crags.z = is_far * in.more_covers.y * (1.5 * crags.z + 2.6 * (1.0 - normal.y));
#endif
    // A beach would otherwise climb the foot of a cliff in teeth, from each vertex under the water.
    let facet = normalize(cross(dpdx(in.place.xyz), dpdy(in.place.xyz)) + vec3(0.0, 1e-12, 0.0));
    let is_foot = smoothstep(-0.0001, 0.0003, -in.normal.w) * smoothstep(-0.008, -0.005, in.normal.w);
    let climbing = in.covers.x * is_foot * max(smoothstep(0.0, 0.25, in.more_covers.x), smoothstep(0.1, 0.2, 1.0 - abs(facet.y)));
    let share = clamp(in.more_covers.x + climbing + crags.z, 0.0, 1.0);
    // A hard edge would show the triangles of a coarse mesh as teeth.
    let softness_of_rock = mix(0.07, 0.4, smoothstep(0.8, 3.0, at.pixel) * (1.0 - in.more_covers.y));
    var coat = blend(flat, rock, showing(share, 0.7 * rock.height - 0.25 * flat.height + 0.6 * ragged, softness_of_rock));
    coat.slope += 1.2 * vec3(crags.xy * TURN, 0.0).xzy;
    return coat;
}

@fragment
fn fragment(in: Ground) -> @location(0) vec4<f32> {
    var surface = surface_at(in.pixel, in.position.xyz, normalize(in.normal.xyz), in.instance);
    var at: Setting;
    at.pixel = length(fwidth(in.place.xyz));
    // Height shears the noise, so that it does not run in streaks down a cliff.
    let place = in.place.xz + in.place.y * vec2(0.45, -0.35);
#ifdef PLAIN
    let axes = mat3x3(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
    at.middling = noise(TURN * place / 71.0);
#else
    let to_world = get_world_from_local(in.instance);
    let axes = mat3x3(normalize(to_world[0].xyz), normalize(to_world[1].xyz), normalize(to_world[2].xyz));
    at.broad = noise(place / 530.0);
    at.middling = noise(TURN * place / 71.0 + 0.1 * at.broad.xy);
    at.fine = noise(place * TURN / 11.3 + 0.1 * at.middling.xy);
#endif
    var coat = coat_of(in, surface.N * axes, at);

    let wet = max(smoothstep(0.8, 1.0, in.traits.y + 0.15 * at.fine.x), smoothstep(-0.0005, -0.0002, in.normal.w));
    coat.colour *= 1.0 - 0.4 * wet;
    coat.roughness = mix(coat.roughness, 0.6, wet * (1.0 - max(smoothstep(0.0, 0.4, in.traits.x), step(0.0, in.normal.w))));
    // The bed has some of the water's colour, which still shows a river that is too far away to have a surface.
    coat.colour = mix(coat.colour, 0.6 * look.colours[7].rgb, in.traits.x * smoothstep(0.2, 1.5, at.pixel));
    coat.colour = mix(coat.colour, look.colours[8].rgb, smoothstep(0.002, 0.02, in.normal.w));

#ifdef PAINTED
    coat.colour = in.colour;
    coat.slope *= 0.2;
#endif
#ifdef WALKABLE
    let inside = clamp((in.masks - 0.5) / max(fwidth(in.masks), vec2(0.001)) + 0.5, vec2(0.0), vec2(1.0));
    let barred = vec3(0.45, 0.36, 0.38) * dot(coat.colour, vec3(0.3, 0.5, 0.2));
    let overlay = mix(mix(barred, vec3(0.85, 0.42, 0.03), inside.y), vec3(0.1, 0.55, 0.2), inside.x);
    coat.colour = mix(coat.colour, overlay, select(0.85, 0.0, abs(surface.N.y) < 0.001 || in.normal.w > 0.0));
#endif
#ifdef OUTLINED
    let beyond = in.place.w / max(fwidth(in.place.w), 0.15);
    coat.colour = mix(coat.colour, vec3(dot(coat.colour, vec3(0.25, 0.4, 0.15))), 0.4 * step(0.0, beyond));
    coat.colour = mix(coat.colour, vec3(0.9, 0.85, 0.7), 0.6 * (1.0 - smoothstep(0.3, 1.2, abs(beyond))));
#endif

    // A hollow sees less of the sky.
    let hollow = smoothstep(-0.002, 0.014, in.position.w);
    surface.diffuse_occlusion = vec3((1.0 - 0.45 * hollow) * (1.0 + 0.3 * min(coat.height, 0.0)) * openness(in.pixel));
    surface.material.base_color = vec4(max(coat.colour, vec3(0.0)) * (1.0 - 0.2 * hollow), 1.0);
#ifndef PLAIN
    let slope = axes * coat.slope;
    surface.N = normalize(surface.N - slope + surface.N * dot(slope, surface.N));
    surface.material.perceptual_roughness = coat.roughness;
    surface.material.reflectance = vec3(mix(0.5, 0.1, smoothstep(0.3, 0.8, coat.roughness)));
    apply_decals(&surface);
#endif
    return finished(surface, vec4(lit(surface), 1.0));
}
