// Lights a plant or a rock. Its shape and its shading are in its vertices, and a pattern dapples it.

#import "embedded://bevy_landrace/render/shaders/light.wgsl"::{finished, lit, openness, sunlight, surface_at}
#import "embedded://bevy_landrace/render/shaders/patterns.wgsl"::{LEAVES, noise, pattern}
#import "embedded://bevy_landrace/render/shaders/plant_io.wgsl"::{Leaf, measures, part}

@fragment
fn fragment(in: Leaf) -> @location(0) vec4<f32> {
    var surface = surface_at(in.pixel, in.position, normalize(in.normal), in.instance);
    surface.material.base_color = vec4(in.colour.rgb, 1.0);
    surface.material.reflectance = vec3(0.0);
#ifndef PLAIN
    // Dark bark is furrowed along the trunk, and white bark is marked across it.
    let is_bark = in.colour.a < 0.1;
    let is_white = is_bark && in.colour.b > 0.25;
    let across = in.position.x + 0.7 * in.position.z + 0.3 * dot(in.normal.xz, vec2(-0.7, 1.0));
    let on_bark = vec2(across, in.position.y) * select(vec2(1.1, 0.1), vec2(0.25, 0.8), is_white);
    let is_rough = is_bark || measures.z > 0.0;
    // A face is seen along the axis that it is most square to, so that nothing is stretched over it.
    let facet = abs(cross(dpdx(in.position), dpdy(in.position)));
    let on_face = select(select(in.position.xy, in.position.zy, facet.x > facet.z), in.position.xz, facet.y > max(facet.x, facet.z));
    let grain = noise(select(on_face / 1.3, on_bark, is_bark));
    let dapple = select(clamp(pattern(on_face / 7.0, LEAVES), vec4(-0.4), vec4(0.5)), grain, is_rough);
    let tone = select(1.0 + select(0.55, 1.1 - 0.3 * measures.z, is_rough) * dapple.w, 1.0 - 0.8 * smoothstep(0.15, 0.35, dapple.w), is_white);
    surface.material.base_color = vec4(in.colour.rgb * max(tone, 0.1), 1.0);
    surface.N = normalize(surface.N + select(0.35, 0.6, is_rough) * dapple.xyz);
#endif
    part(in.pixel, in.position);
    surface.diffuse_occlusion = vec3(0.4 + 0.6 * openness(in.pixel));
    // Leaves let some sunlight through, so that a crown is not black from below.
    let greenness = clamp(4.0 * (in.colour.g - in.colour.r) / max(in.colour.g, 1e-4), 0.0, 1.0);
    let through = greenness * max(0.16 - 0.5 * surface.V.y - 0.2 * surface.N.y, 0.0) * vec3(1.0, 0.95, 0.4);
    return finished(surface, vec4(lit(surface) + through * in.colour.rgb * sunlight(vec3(0.0, 1.0, 0.0)), 1.0));
}
