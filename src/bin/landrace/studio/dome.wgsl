// Shows a mesh's own colours, or white. Bevy's unlit material costs a software GPU several times as much.

#import bevy_pbr::forward_io::VertexOutput

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
#ifdef VERTEX_COLORS
    return in.color;
#else
    return vec4(1.0);
#endif
}
