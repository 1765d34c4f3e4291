// Heaped clouds with flat bases. A ray climbs through their layer in a few steps. Lengths are in kilometres.

#import bevy_pbr::{
    mesh_view_bindings::{lights, view},
    view_transformations::position_world_to_clip,
}
#import "embedded://bevy_landrace/render/shaders/light.wgsl"::{finished, sunlight, surface_at}
#import "embedded://bevy_landrace/render/shaders/patterns.wgsl"::{NOISE, TURN, patterns, repeating}

struct Weather {
    drift: vec2<f32>,
    cover: f32,
    padding: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> weather: Weather;

const STEPS: i32 = 24;
const THICKNESS: f32 = 0.36;
// The layer curves down to the horizon, which keeps far clouds from being mere lines.
const PLANET: f32 = 60.0;
// The side of the pattern that shapes them.
const TILE: f32 = 7.0;

struct Sky {
    @builtin(position) pixel: vec4<f32>,
    @location(0) direction: vec3<f32>,
    @location(1) @interpolate(flat) instance: u32,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3<f32>) -> Sky {
    // The lower half of the ball is folded away, and an orthographic camera sees no sky.
    let reach = select(5e4, 0.0, view.clip_from_view[3].w == 1.0);
    let direction = select(position, vec3(0.0, -1.0, 0.0), position.y < -0.1);
    return Sky(position_world_to_clip(view.world_position + reach * direction), direction, instance);
}

fn blurred(place: vec2<f32>, level: f32) -> vec4<f32> {
    return 2.0 * textureSampleLevel(patterns, repeating, place, NOISE, level) - 1.004;
}

// How far a ray goes before it is so high.
fn reach(rise: f32, height: f32) -> f32 {
    return sqrt(PLANET * PLANET * rise * rise + height * (2.0 * PLANET + height)) - PLANET * rise;
}

// Positive inside a cloud, and more so the deeper in. `up` is a share of the layer's thickness.
fn depth(place: vec2<f32>, up: f32, blur: f32) -> f32 {
    let heaps = blurred(place / TILE, max(blur, 1.0)).x;
    // Each channel is the billows at one height.
    let billows = blurred(TURN * place * 3.1 / TILE, blur + 1.6);
    let weights = max(1.0 - abs(3.0 * up - vec4(0.0, 1.0, 2.0, 3.0)), vec4(0.0));
    return heaps + 0.36 * dot(billows, weights) - 0.62 * up * up;
}

@fragment
fn fragment(in: Sky) -> @location(0) vec4<f32> {
    let way = normalize(in.direction);
    let rise = max(way.y, 0.0);
    let near = reach(rise, 1.0);
    let stride = (reach(rise, 1.0 + THICKNESS) - near) / f32(STEPS);
    // Detail that is finer than a pixel would shimmer, and any that is finer than a step would show the steps.
    let blur = log2(max(length(fwidth(way.xz * near)), 0.7 * stride) * 256.0 / TILE);
    if way.y <= 0.0 {
        discard;
    }
    var to_sun = vec3(0.0, 1.0, 0.0);
    if lights.n_directional_lights > 0u {
        to_sun = lights.directional_lights[0].direction_to_light;
    }
    let daylight = sunlight(vec3(0.0, 1.0, 0.0)) + lights.ambient_color.rgb * view.exposure;
    let sun = sunlight(to_sun) * smoothstep(-0.1, 0.1, to_sun.y);
    let limit = max(1.0, max(sun.r, max(sun.g, sun.b)));
    let shade = vec3(0.4, 0.47, 0.6) * daylight / max(1.0, daylight.g);

    // They slide by a moving camera as if they were four times as high, so that a fast flight does not hurry them.
    let origin = view.world_position.xz / 4000.0 - weather.drift;
    let threshold = mix(0.59, -0.8, clamp(weather.cover, 0.0, 1.0)) + 2.0 * max(1.0 - 10.0 * weather.cover, 0.0)
        + 0.3 * blurred(TURN * (origin + way.xz * near) / (4.0 * TILE), 4.0).y;
    // Neighbouring pixels step a little differently, which hides the steps.
    let jitter = 0.27 + 0.46 * fract(dot(floor(in.pixel.xy), vec2(0.75488, 0.56984)));
    var light = vec3(0.0);
    var clear = 1.0;
    for (var step = 0; step < STEPS && clear > 0.02; step += 1) {
        let up = (f32(step) + jitter) / f32(STEPS);
        let place = origin + way.xz * (near + stride * f32(STEPS) * up);
        let inside = depth(place, up, blur) - threshold - 0.25 * max(1.0 - 8.0 * up, 0.0);
        if inside > 0.0 {
            let towards = depth(place + 0.14 * to_sun.xz, up + 0.14 * to_sun.y / THICKNESS, blur + 1.0) - threshold;
            let sunlit = exp(-4.5 * max(towards + 0.06, 0.0)) * (0.45 + 0.55 * smoothstep(0.0, 0.35, up));
            let hidden = clear * (1.0 - exp(-inside * min(8.0 * inside, 1.0) * min(150.0 * stride, 5.0)));
            light += hidden * (shade * (0.95 + 0.25 * up - 0.3 * min(inside, 0.6)) + sun / limit * vec3(0.66, 0.56, 0.4) * sunlit);
            clear -= hidden;
        }
    }
    // Far clouds fade into the sky behind them.
    let cover = (1.0 - clear) * smoothstep(0.0, 0.07, rise) * mix(0.5, 1.0, smoothstep(0.0, 0.25, rise));
    var surface = surface_at(in.pixel, view.world_position + way, -way, in.instance);
    // Fog would hide anything so far off.
    surface.material.flags = 0u;
    return vec4(finished(surface, vec4(light / max(1.0 - clear, 1e-4), 1.0)).rgb, 1.0) * cover;
}
