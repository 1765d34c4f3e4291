// Water: it hides its bed with depth, mirrors the sky, and has ripples and foam that go with the current.

#import bevy_pbr::{
    mesh_functions,
    mesh_view_bindings::{globals, lights, view},
    view_transformations::{depth_ndc_to_view_z, position_world_to_clip},
}
#import "embedded://bevy_landrace/render/shaders/light.wgsl"::{finished, lit, sunlight, surface_at}
#import "embedded://bevy_landrace/render/shaders/patterns.wgsl"::{TURN, WAVES, noise, pattern}

#ifdef DEPTH_PREPASS
#import bevy_pbr::prepass_utils::prepass_depth
#endif
#ifdef OIT_ENABLED
#import bevy_core_pipeline::oit::oit_draw
#endif

struct Look {
    // Shallows, depths, and the banks that a river mirrors.
    colours: array<vec4<f32>, 3>,
    // The map's side, and the share of its distance by which the surface is brought towards the camera.
    measures: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> look: Look;

// The distance at which the air hides most of the water.
const HAZE: f32 = 9000.0;
const HORIZON = vec3(0.36, 0.56, 0.76);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) current: vec2<f32>,
    @location(3) depth: vec2<f32>,
}

struct Water {
    @builtin(position) pixel: vec4<f32>,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) current: vec2<f32>,
    // The depth in the world's units and as a share of the map's side, and 1 for a river or a lake.
    @location(3) depth: vec3<f32>,
    @location(4) @interpolate(flat) instance: u32,
}

@vertex
fn vertex(own: Vertex) -> Water {
    let to_world = mesh_functions::get_world_from_local(own.instance);
    var out: Water;
    out.position = (to_world * vec4(own.position, 1.0)).xyz;
    // Coarse ground would otherwise rise through shallow water.
    let nearer = select(look.measures.y, 0.0, view.clip_from_view[3].w == 1.0);
    out.pixel = position_world_to_clip(mix(out.position, view.world_position, nearer));
    out.normal = normalize((to_world * vec4(own.normal, 0.0)).xyz);
    out.current = (own.current.x * normalize(to_world[0].xyz) + own.current.y * normalize(to_world[2].xyz)).xz;
    out.depth = vec3(own.depth.x * length(to_world[1].xyz), own.depth.x / look.measures.x, own.depth.y);
    out.instance = own.instance;
    return out;
}

// The sky is as bright and as tinted as the light on level ground, up to that of a clear day.
fn daylight() -> vec3<f32> {
    let light = lights.ambient_color.rgb * view.exposure + sunlight(vec3(0.0, 1.0, 0.0));
    return light / max(1.0, max(light.r, max(light.g, light.b)));
}

fn mirrored(direction: vec3<f32>, by_land: f32, ragged: f32) -> vec3<f32> {
    var sky = mix(HORIZON, vec3(0.14, 0.32, 0.66), smoothstep(0.0, 0.4, direction.y));
#ifndef PLAIN
    // No sky is even, and its paler parts lie on the water in long streaks.
    let pale = noise(direction.xz / (9.0 * max(direction.y, 0.0) + 3.0)).x;
    sky = mix(sky, vec3(0.8, 1.0, 1.05), 0.6 * smoothstep(-0.1, 0.55, pale) * smoothstep(0.02, 0.12, direction.y));
#endif
    let banks = by_land * (1.0 - smoothstep(0.06, 0.36, direction.y + 0.14 * ragged));
    return mix(sky, look.colours[2].rgb * (0.42 + 0.3 * ragged), 0.92 * banks) * daylight();
}

// Two copies drift with the current, and each jumps back while the other is all that shows.
fn ripples(place: vec2<f32>, current: vec2<f32>, lag: f32) -> vec4<f32> {
    let phase = fract(0.4 * globals.time + lag + vec2(0.0, 0.5));
    let drift = 2.5 * (current + vec2(0.12, 0.07));
    let one = pattern((place - drift * (phase.x - 0.5)) / 5.0, WAVES);
    let other = pattern((place - drift * (phase.y - 0.5)) / 5.0 + 0.43, WAVES);
    let share = abs(2.0 * phase.x - 1.0);
    return mix(one, other, share) / length(vec2(share, 1.0 - share));
}

@fragment
fn fragment(in: Water) -> @location(0) vec4<f32> {
    var surface = surface_at(in.pixel, in.position, normalize(in.normal), in.instance);
    let inland = in.depth.z;
    let speed = length(in.current);
    let pixel = length(fwidth(in.position));
#ifdef PLAIN
    let broad = vec4(0.0);
    let swell = vec4(0.0);
#else
    let broad = noise(in.position.xz / 190.0);
    let swell = pattern(TURN * in.position.xz / 47.0 + 0.2 * broad.zw + globals.time * vec2(0.012, 0.005), WAVES);
#endif
    var waves = ripples(in.position.xz, in.current, 0.6 * swell.z);
#ifndef PLAIN
    // Close by, wavelets ride on the ripples.
    let wavelets = ripples(4.3 * TURN * in.position.xz + 0.5 * waves.xy, 2.5 * TURN * in.current, 0.3 + 0.6 * swell.z);
    waves += vec4(0.6, 0.6, 0.3, 0.55) * vec4(wavelets.xy * TURN, wavelets.zw);
#endif
    // Shallows are sheltered, and have land to mirror.
    let by_land = max(inland, 1.0 - smoothstep(1.0, 6.0, in.depth.x));
    let slope = waves.xy * (mix(0.2, 0.08, by_land) + 0.05 * speed) + (swell.xy * TURN) * mix(0.11, 0.025, by_land) * (1.0 + broad.x);
    surface.N = normalize(surface.N - vec3(slope.x, 0.0, slope.y));

    // How far down the eye sees before it meets the bed, or whatever stands in the water.
    let steepness = max(abs(dot(surface.world_normal, surface.V)), 0.02);
    var depth = max(in.depth.x, 0.0);
#ifdef DEPTH_PREPASS
#ifndef WEBGL2
    let behind = depth_ndc_to_view_z(max(prepass_depth(in.pixel, 0u), 1e-9)) / depth_ndc_to_view_z(in.pixel.z) - 1.0;
    let seen = behind * abs(dot(surface.world_normal, view.world_position - in.position));
    depth = select(min(depth, seen + pixel), depth, surface.is_orthographic);
#endif
#endif
    let murk = mix(0.42, 0.8, inland) * depth * (1.0 + 0.35 / (steepness + 0.15)) + 250.0 * max(in.depth.y - 0.01, 0.0) * depth / max(in.depth.x, 1e-6);
    // A shallow pool would be all bed from afar, and a torrent is full of air.
    let opacity = 1.0 - mix(0.85, 0.5, smoothstep(0.1, 0.6, pixel)) * exp(-murk - 0.5 * smoothstep(1.0, 2.2, speed));
    let shallows = look.colours[0].rgb * mix(vec3(0.85), vec3(0.38, 0.36, 0.34), inland);
    let body = mix(shallows, look.colours[1].rgb, 1.0 - exp(-0.3 * in.depth.x)) * (1.0 + 0.25 * broad.y + 0.08 * swell.z);

    // Lines of surf run up a beach, and a fast river is white.
    let surf = 0.5 + 0.5 * sin(13.0 * depth + 1.3 * globals.time + 5.0 * swell.z);
    let by_shore = mix((1.0 - smoothstep(0.0, 0.55, depth)) * (0.45 + 0.55 * surf), 0.55 * (1.0 - smoothstep(0.0, 0.1, depth)), inland);
    // It comes and goes along a coast, and is not an outline where it would be thinner than a pixel.
    let broken = (1.0 - smoothstep(0.1, 0.6, fwidth(depth))) * (0.9 + 0.5 * broad.x + 0.25 * swell.z);
    // Only water that falls is white all over, and not the pool above it.
    let facet = normalize(cross(dpdx(in.position), dpdy(in.position)) + vec3(0.0, 1e-12, 0.0));
    let falling = smoothstep(0.004, 0.08, 1.0 - abs(dot(facet, surface.world_normal)));
    let churn = max(by_shore * min(broken, 1.0), 0.1 * speed + (0.42 + 0.3 * swell.w) * falling * smoothstep(1.0, 2.2, speed));
    // From afar a torrent is part foam and part water.
    let foam = mix(0.85, 0.3 + 0.25 * swell.z, inland * smoothstep(0.1, 0.4, pixel)) * smoothstep(0.5, 0.95, churn + 0.55 * waves.w * min(4.0 * churn, 1.0));

    let grazing = 1.0 - clamp(dot(surface.N, surface.V), 0.0, 1.0);
    let mirror = (0.03 + mix(0.5, 0.9 * grazing, by_land) * grazing * grazing * grazing * grazing) * (1.0 - foam);
    let hidden = mix(opacity, 1.0, foam);
    surface.material.base_color = vec4(mix(body * opacity, vec3(0.85), foam) * (1.0 - mirror), 1.0);
    // Waves that are finer than a pixel spread the sun's glint.
    surface.material.perceptual_roughness = mix(0.09 + 0.25 * smoothstep(0.05, 1.5, pixel), 0.9, foam);
    surface.material.reflectance = vec3(0.16);
    // Light spreads through deep water, and fills its shadows.
    let spread = 0.55 * opacity * (1.0 - foam) * (1.0 - 0.5 * inland);
    let glow = spread * surface.material.base_color.rgb * (sunlight(surface.N) * 1.3 + lights.ambient_color.rgb * view.exposure);
    surface.material.base_color *= vec4(vec3(1.0 - spread), 1.0);
    let light = lit(surface) + glow + mirror * mirrored(reflect(-surface.V, surface.N), by_land, swell.z);
    let cover = 1.0 - (1.0 - hidden) * (1.0 - mirror);
    let shore = smoothstep(0.0, 0.04 + 0.08 * (1.0 - foam), in.depth.x + 0.02 * waves.z);
    var haze = 0.0;
#ifdef ATMOSPHERE
    // Bevy's air does not veil what is translucent, so far water fades to the colour of the horizon by itself.
    haze = 0.92 * (1.0 - exp(-distance(in.position, view.world_position) / HAZE));
#endif
    let horizon = HORIZON * daylight() * vec3(1.05, 1.0, 0.88);
    let colour = finished(surface, vec4(mix(light / cover, horizon, haze), cover * shore));
#ifdef OIT_ENABLED
    oit_draw(in.pixel, colour);
    discard;
#else
    return colour;
#endif
}
