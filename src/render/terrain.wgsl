// Blends sand, grass, rock and snow for each pixel, as `shading/painter.rs` does for each vertex, and adds what is finer
// than a vertex. The sea's colour is painted on its bed, so its surface is only a mirror and needs no fine mesh.

#import bevy_pbr::{
    decal::clustered::apply_decals,
    forward_io::{VertexOutput, FragmentOutput},
    mesh_functions::get_world_from_local,
    mesh_view_bindings::{globals, lights, view},
    pbr_fragment::pbr_input_from_standard_material,
    pbr_functions::{apply_pbr_lighting, main_pass_post_lighting_processing},
}

#ifdef OIT_ENABLED
#import bevy_core_pipeline::oit::oit_draw
#endif

struct Look {
    // Sand, lush, grass, heath, rock, strata, snow, shallows and depths.
    colours: array<vec4<f32>, 9>,
    // The snow line, the slope limit, the map's side, and whether there is a sea.
    measures: vec4<f32>,
    // The walkable overlay, water, the vertices' own colours, and the heath line or 0.
    switches: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(100) var<uniform> look: Look;

const DAY_SKY = vec3(0.42, 0.58, 0.78);

// The sky that the sea mirrors. It is as bright and as tinted as the light on level ground, up to that of a clear day.
fn sky() -> vec3<f32> {
    var light = lights.ambient_color.rgb;
    for (var index = 0u; index < lights.n_directional_lights; index += 1u) {
        let height = max(lights.directional_lights[index].direction_to_light.y, 0.0);
        light += lights.directional_lights[index].color.rgb * height / 3.14159;
    }
    light *= view.exposure;
    return DAY_SKY * light / max(1.0, max(light.r, max(light.g, light.b)));
}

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

// The colour of dry ground, and in w how much of it is bare rock.
fn land(altitude: f32, hollow: f32, steepness: f32, mottle: f32, fine: f32, pixel: f32) -> vec4<f32> {
    let damp = 0.5 * mottle + 0.12 * fine + 120.0 * hollow - 7.0 * altitude + 0.15;
    let open = mix(look.colours[2].rgb, look.colours[3].rgb, smoothstep(0.0, 0.9, -damp));
    let turf = mix(open, look.colours[1].rgb, 0.6 * smoothstep(0.0, 1.0, damp));
    let beach = look.measures.w * (1.0 - smoothstep(0.0005, 0.001, altitude + 0.0005 * mottle + 0.0002 * fine));
    let beds = sin(altitude * 420.0 + 3.0 * mottle + 0.5 * fine) * sin(altitude * 130.0) / (1.0 + 0.3 * pixel);
    let stone = mix(look.colours[4].rgb, look.colours[5].rgb, 0.5 + 0.5 * beds);
    // Rock begins at the slope limit, so that a player can see where they may go.
    let bare = smoothstep(0.92, 1.08, steepness + 0.07 * fine);
    let height = altitude - look.measures.x + 0.012 * mottle + 0.002 * fine + 2.5 * hollow;
    let snowy = smoothstep(-0.003, 0.003, height) * (1.0 - smoothstep(2.6, 3.2, steepness + 0.2 * fine));
    let colour = mix(mix(mix(turf, look.colours[0].rgb, beach), stone, bare), look.colours[6].rgb, snowy);
    return vec4(colour * (1.0 - 0.3 * smoothstep(0.0, 0.014, hollow)), bare * (1.0 - snowy));
}

@fragment
fn fragment(in: VertexOutput, @builtin(front_facing) is_front: bool) -> FragmentOutput {
    var surface = pbr_input_from_standard_material(in, is_front);
    let position = in.world_position.xyz;
    let pixel = length(fwidth(position));
    let outline = max(fwidth(in.uv), vec2(0.001));
    // The slope limit belongs to the level's own space, however the entity is stretched or tilted.
    let own_normal = normalize((vec4(surface.N, 0.0) * get_world_from_local(in.instance_index)).xyz);
    let is_wall = abs(own_normal.y) < 0.001;
    var out: FragmentOutput;

    if look.switches.y > 0.5 {
        if is_wall {
            out.color = apply_pbr_lighting(surface);
        } else {
            let drift = globals.time * vec2(0.9, 0.4);
            let ripples = grain(position.xz + drift, pixel, 0.25) + grain(position.zx - drift, pixel, 0.9).xzy;
            surface.N = normalize(surface.N + 0.06 * vec3(ripples.y, 0.0, ripples.z));
            surface.material.base_color = vec4(0.0, 0.0, 0.0, 1.0);
            let glint = apply_pbr_lighting(surface).rgb;
            let grazing = 1.0 - max(dot(surface.N, surface.V), 0.0);
            let mirrored = 0.04 + 0.8 * grazing * grazing * grazing * grazing;
            let cover = min(mirrored + glint.g, 1.0);
            out.color = vec4((glint + mirrored * sky()) / cover, cover);
        }
    } else {
        // Height shears the pattern, so that it does not run in streaks down a cliff.
        // The rim's walls are cuts through the rock, so there it lies in beds.
        let beds = vec2(0.6, -0.8) * (position.x + position.z) * 0.03 + vec2(0.8, 0.6) * position.y;
        let point = select(position.xz + position.y * vec2(0.9, -0.7), beds, is_wall);
        let fine = 0.8 * grain(point, pixel, 0.3) + 0.7 * grain(point, pixel, 1.1) + 0.6 * grain(point, pixel, 4.3);
        var colour = vec4(surface.material.base_color.rgb, 1.0);
        var depth = 0.0;
        if !is_wall && look.switches.z < 0.5 {
            let patches = 0.75 * grain(position.xz, 0.0, 0.013).x + 0.45 * grain(position.zx, pixel, 0.06).x;
            let banded = 0.4 * patches + 1.6 * clamp(1.0 - in.uv_b.x / max(look.switches.w, 1e-6), -0.7, 0.7);
            let mottle = select(patches, banded, look.switches.w > 0.0);
            let steepness = length(own_normal.xz) / max(abs(own_normal.y) * look.measures.y, 1e-6);
            colour = land(in.uv_b.x, in.uv_b.y, steepness, mottle, fine.x, pixel);
            // Woods, scree, roads, rivers and lakes are in the vertices' colours, whose alpha says how much of them there is.
            let own = surface.material.base_color;
            colour = mix(colour, vec4(own.rgb, 0.0), clamp(own.a - 1.0, 0.0, 1.0));
            surface.N = normalize(mix(surface.N, vec3(0.0, 1.0, 0.0), 0.9 * clamp(own.a - 2.0, 0.0, 1.0)));
            depth = look.measures.w * max(-in.uv_b.x, 0.0);
        }
        var tint = colour.rgb * (1.0 + mix(0.09, 0.14, colour.w) * fine.x);
        surface.N = normalize(surface.N - mix(0.035, 0.2, colour.w) * vec3(fine.y, 0.0, fine.z));

        if depth > 0.0 {
            let murk = 0.25 + 0.75 * depth / (depth + 0.0012);
            tint = mix(tint, mix(look.colours[7].rgb, look.colours[8].rgb, depth / (depth + 0.004)), murk);
            surface.N = normalize(mix(surface.N, vec3(0.0, 1.0, 0.0), murk));
            // Lines of foam run up the shallows.
            let surf = sin(depth * 16000.0 + 1.4 * globals.time + 1.2 * fine.x) / (1.0 + pixel);
            let foam = 1.0 - smoothstep(0.0, 0.00022 + 0.00016 * surf, depth);
            tint = mix(tint, vec3(0.9), 0.75 * foam);
        }

        let inside = clamp((in.uv - 0.5) / outline + 0.5, vec2(0.0), vec2(1.0));
        let grey = dot(tint, vec3(0.3, 0.5, 0.2));
        let overlay = mix(mix(vec3(0.45, 0.36, 0.38) * grey, vec3(0.85, 0.42, 0.03), inside.y), vec3(0.1, 0.55, 0.2), inside.x);
        surface.material.base_color = vec4(mix(tint, overlay, select(0.85 * look.switches.x, 0.0, is_wall || depth > 0.0)), 1.0);
        apply_decals(&surface);
        out.color = apply_pbr_lighting(surface);
    }

    out.color = main_pass_post_lighting_processing(surface, out.color);
#ifdef OIT_ENABLED
    if look.switches.y > 0.5 {
        oit_draw(in.position, out.color);
        discard;
    }
#endif
    return out;
}
