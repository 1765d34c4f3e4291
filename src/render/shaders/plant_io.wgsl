// What the stages of a plant's shader share.

#import bevy_pbr::mesh_view_bindings::view

// The reach, how far in front of a camera it dissolves, and 1 for stone.
@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> measures: vec4<f32>;

struct Leaf {
    @builtin(position) pixel: vec4<f32>,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // In alpha, how much it is leaf or stone and not bark.
    @location(2) colour: vec4<f32>,
    @location(3) @interpolate(flat) instance: u32,
}

// Dissolves what is near the middle of the view. The sun's view is orthographic, so its shadows stay whole.
fn part(pixel: vec4<f32>, position: vec3<f32>) {
#ifdef MAY_DISCARD
    let seen = (view.view_from_world * vec4(position, 1.0)).xyz / measures.y;
    let kept = max(smoothstep(0.8, 1.0, -seen.z), smoothstep(0.16, 0.24, length(seen.xy)));
    let dither = fract(dot(floor(pixel.xy), vec2(0.75488, 0.56984)));
    if kept <= dither && view.clip_from_view[3].w != 1.0 {
        discard;
    }
#endif
}
