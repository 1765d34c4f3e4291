// What Bevy's prepass and shadows need of a vertex that a shader has moved.

#import bevy_pbr::{mesh_functions, prepass_io::VertexOutput, view_transformations::position_world_to_clip}

fn for_prepass(instance: u32, position: vec3<f32>, position_before: vec3<f32>, normal: vec3<f32>) -> VertexOutput {
    var out: VertexOutput;
    out.world_position = mesh_functions::get_world_from_local(instance) * vec4(position, 1.0);
    out.position = position_world_to_clip(out.world_position.xyz);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.unclipped_depth = out.position.z;
    out.position.z = min(out.position.z, 1.0);
#endif
#ifdef NORMAL_PREPASS_OR_DEFERRED_PREPASS
    out.world_normal = mesh_functions::mesh_normal_local_to_world(normal, instance);
#endif
#ifdef MOTION_VECTOR_PREPASS
    out.previous_world_position = mesh_functions::get_previous_world_from_local(instance) * vec4(position_before, 1.0);
#endif
    out.instance_index = instance;
    return out;
}
