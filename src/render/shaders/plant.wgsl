// Lights a plant or a rock. Its shape and its shading are in its vertices, and a little noise dapples it.

#import "embedded://bevy_landrace/render/shaders/light.wgsl"::{finished, lit, openness, sunlight, surface_at}
#import "embedded://bevy_landrace/render/shaders/patterns.wgsl"::noise
#import "embedded://bevy_landrace/render/shaders/plant_io.wgsl"::{Leaf, part}

@fragment
fn fragment(in: Leaf) -> @location(0) vec4<f32> {
    var surface = surface_at(in.pixel, in.position, normalize(in.normal), in.instance);
    surface.material.base_color = vec4(in.colour, 1.0);
    surface.material.reflectance = vec3(0.0);
#ifndef PLAIN
    let dapple = noise((in.position.xz + in.position.y * vec2(0.8, -0.6)) / 3.7);
    surface.material.base_color = vec4(in.colour * (1.0 + 0.45 * dapple.w), 1.0);
    surface.N = normalize(surface.N + 0.25 * dapple.xyz);
#endif
    part(in.pixel, in.position);
    surface.diffuse_occlusion = vec3(0.4 + 0.6 * openness(in.pixel));
    // Leaves let some sunlight through, so that a crown is not black from below.
    let greenness = clamp(4.0 * (in.colour.g - in.colour.r) / max(in.colour.g, 1e-4), 0.0, 1.0);
    let through = greenness * max(0.25 - 0.5 * surface.V.y - 0.2 * surface.N.y, 0.0) * vec3(1.0, 0.95, 0.4);
    return finished(surface, vec4(lit(surface) + through * in.colour * sunlight(vec3(0.0, 1.0, 0.0)), 1.0));
}
