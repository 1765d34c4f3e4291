// Puts each copy of a plant in its place, bends it in the wind, and shrinks it away at the end of its reach.

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import "embedded://bevy_landrace/render/shaders/plant_io.wgsl"::{Leaf, measures}
#import "embedded://bevy_landrace/render/shaders/viewers.wgsl"::{distance_to, header}

#ifdef PREPASS_PIPELINE
#import bevy_pbr::prepass_io::VertexOutput
#import "embedded://bevy_landrace/render/shaders/prepass.wgsl"::for_prepass
#endif

// Two texels for each plant: its place and size, and its tint and turn.
@group(#{MATERIAL_BIND_GROUP}) @binding(106) var table: texture_2d<f32>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // Which copy it belongs to, and how far the wind moves it.
    @location(2) copy: vec2<f32>,
    // In alpha, how much it takes the plant's tint.
    @location(3) colour: vec4<f32>,
}

struct Placed {
    position: vec3<f32>,
    position_before: vec3<f32>,
    normal: vec3<f32>,
    tint: vec3<f32>,
}

fn wind(place: vec2<f32>, time: f32) -> vec3<f32> {
    let gust = sin(1.1 * time - dot(place, vec2(0.11, 0.05))) + 0.4 * sin(2.7 * time + dot(place, vec2(0.7, -0.9)));
    return (0.4 + gust) * vec3(0.9, 0.0, 0.4);
}

fn placed(own: Vertex) -> Placed {
    let number = 2u * (mesh_functions::get_tag(own.instance) + u32(own.copy.x));
    let texel = vec2<i32>(vec2(number % 1024u, number / 1024u));
    let stance = textureLoad(table, texel, 0);
    let tint = textureLoad(table, texel + vec2(1, 0), 0);
    let viewers = header();
    // Each has a reach of its own, so that they thin out.
    let away = distance_to(stance.xz, viewers.y) / (measures.x * (0.7 + 0.3 * fract(7.0 * tint.w)));
    let size = stance.w * (1.0 - smoothstep(0.8, 1.0, away));
    let turn = mat3x3(cos(tint.w), 0.0, -sin(tint.w), 0.0, 1.0, 0.0, sin(tint.w), 0.0, cos(tint.w));
    let at_rest = stance.xyz + size * (turn * (own.position * vec3(1.0, 0.85 + 0.3 * fract(13.0 * tint.w), 1.0)));
    let sway = size * own.copy.y;
    var out: Placed;
    out.position = at_rest + sway * wind(stance.xz, viewers.z);
    out.position_before = at_rest + sway * wind(stance.xz, viewers.z - viewers.w);
    out.normal = turn * own.normal;
    out.tint = tint.rgb;
    return out;
}

#ifdef PREPASS_PIPELINE
@vertex
fn vertex(own: Vertex) -> VertexOutput {
    let plant = placed(own);
    return for_prepass(own.instance, plant.position, plant.position_before, plant.normal);
}
#else
@vertex
fn vertex(own: Vertex) -> Leaf {
    let plant = placed(own);
    let to_world = mesh_functions::get_world_from_local(own.instance);
    var out: Leaf;
    out.position = (to_world * vec4(plant.position, 1.0)).xyz;
    out.pixel = position_world_to_clip(out.position);
    out.normal = (to_world * vec4(plant.normal, 0.0)).xyz;
    out.colour = vec4(own.colour.rgb * mix(vec3(1.0), plant.tint, own.colour.a), own.colour.a);
    out.instance = own.instance;
    return out;
}
#endif
