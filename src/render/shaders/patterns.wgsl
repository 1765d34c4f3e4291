// The repeating patterns of `materials/patterns.rs`, with each channel from -1 to 1 and its deviation a third.

@group(#{MATERIAL_BIND_GROUP}) @binding(102) var patterns: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(103) var repeating: sampler;

// That of the forest's floor.
const LEAVES: i32 = 2;
const NOISE: i32 = 7;
const WAVES: i32 = 8;
// Two scales of a pattern are turned against each other, so that they never line up.
const TURN = mat2x2<f32>(0.8, 0.6, -0.6, 0.8);

fn pattern(place: vec2<f32>, layer: i32) -> vec4<f32> {
    return 2.0 * textureSample(patterns, repeating, place, layer) - 1.004;
}

fn noise(place: vec2<f32>) -> vec4<f32> {
    return pattern(place, NOISE);
}
