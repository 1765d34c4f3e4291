// Leaves out of Bevy's prepass what a plant leaves out of the picture.

#import bevy_pbr::prepass_io::VertexOutput
#import "embedded://bevy_landrace/render/shaders/plant_io.wgsl"::part

#ifdef PREPASS_FRAGMENT
#import bevy_pbr::prepass_io::FragmentOutput
#import bevy_pbr::{mesh_view_bindings::view, prepass_bindings::previous_view_uniforms}

@fragment
fn fragment(in: VertexOutput) -> FragmentOutput {
    part(in.position, in.world_position.xyz);
    var out: FragmentOutput;
#ifdef NORMAL_PREPASS
    out.normal = vec4(0.5 + 0.5 * normalize(in.world_normal), 1.0);
#endif
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.frag_depth = in.unclipped_depth;
#endif
#ifdef MOTION_VECTOR_PREPASS
    let now = view.unjittered_clip_from_world * in.world_position;
    let before = previous_view_uniforms.clip_from_world * in.previous_world_position;
    out.motion_vector = vec2(0.5, -0.5) * (now.xy / now.w - before.xy / before.w);
#endif
    return out;
}
#else
@fragment
fn fragment(in: VertexOutput) {
    part(in.position, in.world_position.xyz);
}
#endif
