// Morphs each vertex of the ground towards the coarser chunk that is to take the place of its own.

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import "embedded://bevy_landrace/render/shaders/ground_look.wgsl"::{Ground, look}
#import "embedded://bevy_landrace/render/shaders/viewers.wgsl"::{distance_to, header}

#ifdef PREPASS_PIPELINE
#import bevy_pbr::prepass_io::VertexOutput
#import "embedded://bevy_landrace/render/shaders/prepass.wgsl"::for_prepass
#endif

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) masks: vec2<f32>,
    @location(3) lie: vec2<f32>,
    @location(4) place: vec2<f32>,
#ifdef PAINTED
    @location(5) colour: vec4<f32>,
#endif
    @location(6) covers: vec4<f32>,
    @location(7) more_covers: vec4<f32>,
    @location(8) traits: vec4<f32>,
#ifdef MORPHS
    @location(9) rises: vec3<f32>,
    @location(10) coarse_normal: vec4<f32>,
    @location(11) coarse_covers: vec4<f32>,
    @location(12) more_coarse_covers: vec4<f32>,
#endif
}

fn morphed(own: Vertex) -> Vertex {
    var out = own;
#ifdef MORPHS
    let viewers = header();
    let levels = own.rises.z + vec2(1.0, 2.0);
    // A share of the distance at which each of the next two levels takes over. It ends early, since a layout lags.
    let away = distance_to(own.place, viewers.y) / viewers.x / (look.measures.z * exp2(levels));
    let is_on_map = all(abs(own.place) <= look.map.xy * 1.0001);
    let is_drawn = select(vec2(1.0), step(levels, look.map.zz), is_on_map);
    let shares = smoothstep(vec2(0.5), vec2(0.85), away) * is_drawn;
    out.position.y += dot(shares, own.rises.xy);
    out.normal = mix(own.normal, own.coarse_normal.xyz, shares.x);
    out.covers = mix(own.covers, own.coarse_covers, shares.x);
    out.more_covers = mix(own.more_covers, own.more_coarse_covers, shares.x);
#endif
    return out;
}

#ifdef PREPASS_PIPELINE
@vertex
fn vertex(given: Vertex) -> VertexOutput {
    let own = morphed(given);
    return for_prepass(own.instance, own.position, own.position, own.normal);
}
#else
@vertex
fn vertex(given: Vertex) -> Ground {
    let own = morphed(given);
    let to_world = mesh_functions::get_world_from_local(own.instance);
    let scale = vec3(length(to_world[0].xyz), length(to_world[1].xyz), length(to_world[2].xyz));
    let position = to_world * vec4(own.position, 1.0);
    let normal = normalize((to_world * vec4(own.normal / (scale * scale), 0.0)).xyz);
    let beyond = (abs(own.place) - look.map.xy) * scale.xz;
    var out: Ground;
    out.pixel = position_world_to_clip(position.xyz);
    out.position = vec4(position.xyz, own.lie.y);
    out.normal = vec4(normal, max((look.measures.y - given.position.y) / look.measures.x, -1.0));
    out.place = vec4(vec3(own.place.x, own.position.y, own.place.y) * scale, max(beyond.x, beyond.y));
    out.covers = own.covers;
    out.more_covers = own.more_covers;
    out.traits = own.traits;
    out.instance = own.instance;
#ifdef WALKABLE
    out.masks = own.masks;
#endif
#ifdef PAINTED
    out.colour = own.colour.rgb;
#endif
    return out;
}
#endif
