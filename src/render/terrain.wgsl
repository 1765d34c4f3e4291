// Adds what is finer than a vertex. The mesh gives the colour, and in its UVs whether ground is accessible and walkable.

#import bevy_pbr::{
    forward_io::{VertexOutput, FragmentOutput},
    mesh_view_bindings::globals,
    pbr_fragment::pbr_input_from_standard_material,
    pbr_functions::{apply_pbr_lighting, main_pass_post_lighting_processing},
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> switches: vec4<f32>;

fn hash(corner: vec2<i32>) -> f32 {
    var bits = bitcast<u32>(corner.x) * 0x9e3779b1u + bitcast<u32>(corner.y) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    return f32((bits ^ (bits >> 13u)) & 0xffffu) / 32767.5 - 1.0;
}

// Value noise in x, and its gradient in y and z. It fades out where a pixel is wider than a feature.
fn grain(point: vec2<f32>, pixel: f32, frequency: f32) -> vec3<f32> {
    let turn = mat2x2(0.8, 0.6, -0.6, 0.8);
    let place = turn * point * frequency;
    let corner = vec2<i32>(floor(place));
    let t = fract(place);
    let eased = t * t * (3.0 - 2.0 * t);
    let a = hash(corner);
    let b = hash(corner + vec2(1, 0)) - a;
    let c = hash(corner + vec2(0, 1)) - a;
    let d = hash(corner + vec2(1, 1)) - a - b - c;
    let gradient = 6.0 * t * (1.0 - t) * vec2(b + d * eased.y, c + d * eased.x);
    let value = a + b * eased.x + c * eased.y + d * eased.x * eased.y;
    return vec3(value, gradient * turn) * (1.0 - smoothstep(0.25, 0.8, pixel * frequency));
}

@fragment
fn fragment(in: VertexOutput, @builtin(front_facing) is_front: bool) -> FragmentOutput {
    var surface = pbr_input_from_standard_material(in, is_front);
    let position = in.world_position.xyz;
    let pixel = length(fwidth(position));
    let outline = max(fwidth(in.uv), vec2(0.001));
    var colour = surface.material.base_color;

    if switches.y > 0.5 {
        let drift = globals.time * vec2(0.9, 0.4);
        let ripples = grain(position.xz + drift, pixel, 0.25) + grain(position.zx - drift, pixel, 0.9).xzy;
        surface.N = normalize(surface.N + 0.05 * vec3(ripples.y, 0.0, ripples.z));
        let sky = 1.0 - max(dot(surface.N, surface.V), 0.0);
        colour = mix(colour, vec4(0.42, 0.58, 0.78, 1.0), 0.7 * sky * sky * sky * sky);
    } else {
        let steep = smoothstep(0.9, 0.8, surface.N.y);
        // Height shears the pattern, so that it does not run in streaks down a cliff.
        // The rim's walls are cuts through the rock, so there it lies in beds.
        let is_wall = abs(surface.N.y) < 0.001;
        let beds = vec2(0.6, -0.8) * (position.x + position.z) * 0.03 + vec2(0.8, 0.6) * position.y;
        let point = select(position.xz + position.y * vec2(0.9, -0.7), beds, is_wall);
        let detail = 0.8 * grain(point, pixel, 0.3) + 0.7 * grain(point, pixel, 1.1) + 0.6 * grain(point, pixel, 4.3);
        surface.N = normalize(surface.N - mix(0.035, 0.16, steep) * vec3(detail.y, 0.0, detail.z));
        colour = vec4(colour.rgb * (1.0 + mix(0.09, 0.13, steep) * detail.x), 1.0);

        let inside = clamp((in.uv - 0.5) / outline + 0.5, vec2(0.0), vec2(1.0));
        let grey = dot(colour.rgb, vec3(0.3, 0.5, 0.2));
        let tint = mix(mix(vec3(0.45, 0.36, 0.38) * grey, vec3(0.85, 0.42, 0.03), inside.y), vec3(0.1, 0.55, 0.2), inside.x);
        colour = vec4(mix(colour.rgb, tint, 0.85 * switches.x), 1.0);
    }

    surface.material.base_color = colour;
    var out: FragmentOutput;
    out.color = main_pass_post_lighting_processing(surface, apply_pbr_lighting(surface));
    return out;
}
