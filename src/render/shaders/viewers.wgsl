// Where the viewers are. A shadow's view is that of its light, so detail cannot go by the view.

@group(#{MATERIAL_BIND_GROUP}) @binding(101) var viewers: texture_2d<f32>;

// The range of the layout, the number of viewers, the time, and the length of the frame.
fn header() -> vec4<f32> {
    return textureLoad(viewers, vec2(0, 0), 0);
}

// From the nearest viewer to an x and a z of the entity's own space, or 0 if none is known.
fn distance_to(place: vec2<f32>, count: f32) -> f32 {
    var nearest = select(0.0, 1e30, count > 0.0);
    for (var index = 1; index <= i32(count); index += 1) {
        let viewer = textureLoad(viewers, vec2(index, 0), 0);
        nearest = min(nearest, length(vec3(viewer.xy - place, viewer.z)));
    }
    return nearest;
}
