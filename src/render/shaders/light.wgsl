// Lights a point of ground, water or a plant: with all of Bevy's lighting, or with PLAIN as cheaply as can be.

#import bevy_pbr::{
    mesh_bindings::mesh,
    mesh_view_bindings::{lights, view},
    pbr_functions::{apply_pbr_lighting, calculate_view, main_pass_post_lighting_processing},
    pbr_types::{PbrInput, pbr_input_new, STANDARD_MATERIAL_FLAGS_FOG_ENABLED_BIT},
}

#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
#import bevy_pbr::mesh_view_bindings::screen_space_ambient_occlusion_texture
#endif

const SKYLIGHT: vec3<f32> = vec3(0.29, 0.345, 0.43);

fn surface_at(pixel: vec4<f32>, position: vec3<f32>, normal: vec3<f32>, instance: u32) -> PbrInput {
    var surface = pbr_input_new();
    surface.frag_coord = pixel;
    surface.world_position = vec4(position, 1.0);
    surface.world_normal = normal;
    surface.N = normal;
    surface.is_orthographic = view.clip_from_view[3].w == 1.0;
    surface.V = calculate_view(surface.world_position, surface.is_orthographic);
    surface.material.flags = STANDARD_MATERIAL_FLAGS_FOG_ENABLED_BIT;
    surface.material.perceptual_roughness = 0.95;
    surface.material.reflectance = vec3(0.1);
    // The alpha says whether exposure dims a decal's glow, and on a `StandardMaterial` it does not.
    surface.material.emissive = vec4(0.0);
#ifndef PLAIN
    surface.flags = mesh[instance].flags;
#endif
    return surface;
}

// What a white surface that faces this way gives back of the directional lights, with no shadows.
fn sunlight(normal: vec3<f32>) -> vec3<f32> {
    var light = vec3(0.0);
    for (var index = 0u; index < lights.n_directional_lights; index += 1u) {
        let sun = &lights.directional_lights[index];
        light += (*sun).color.rgb * max(dot(normal, (*sun).direction_to_light), 0.0);
    }
    return light * view.exposure / 3.14159;
}

// How much of the sky a point sees, as far as the camera has worked that out.
fn openness(pixel: vec4<f32>) -> f32 {
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
    return textureLoad(screen_space_ambient_occlusion_texture, vec2<i32>(pixel.xy), 0).r;
#else
    return 1.0;
#endif
}

fn lit(surface: PbrInput) -> vec3<f32> {
    let colour = surface.material.base_color.rgb;
    let ambient = lights.ambient_color.rgb * view.exposure;
    // A sun in a clear sky lights the sky too. This makes up what the scene's own ambient light lacks of that.
    var sky = max(SKYLIGHT * sunlight(vec3(0.0, 1.0, 0.0)) * (0.85 + 0.4 * surface.N.y + 0.2 * surface.N.z) - ambient, vec3(0.0));
#ifdef PLAIN
    return colour * (sunlight(surface.N) + (ambient + sky) * surface.diffuse_occlusion);
#else
#ifdef ENVIRONMENT_MAP
    sky = vec3(0.0);
#endif
    return apply_pbr_lighting(surface).rgb + colour * sky * surface.diffuse_occlusion;
#endif
}

// With the camera's fog and tone curve.
fn finished(surface: PbrInput, colour: vec4<f32>) -> vec4<f32> {
    return main_pass_post_lighting_processing(surface, colour);
}
