//! What each quality asks of the camera, and the ways to choose one.

use bevy::anti_alias::taa::TemporalAntiAliasing;
use bevy::core_pipeline::prepass::{DepthPrepass, MotionVectorPrepass, NormalPrepass};
use bevy::pbr::ScreenSpaceAmbientOcclusion;
use bevy::prelude::*;
use bevy::render::camera::{MipBias, TemporalJitter};
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use bevy_egui::egui;
use bevy_egui::input::EguiWantsInput;
use bevy_landrace::render::{Quality, TerrainDetail};

use crate::commands::open::Graphics;

pub fn plugin(asked: Option<Graphics>) -> impl Plugin {
    move |app: &mut App| {
        let choose =
            move |adapter: Res<RenderAdapterInfo>, mut quality: ResMut<Quality>, mut detail: ResMut<TerrainDetail>| {
                *quality = match asked {
                    None => Quality::suiting(&adapter),
                    Some(Graphics::Low) => Quality::Low,
                    Some(Graphics::Medium) => Quality::Medium,
                    Some(Graphics::High) => Quality::High,
                };
                if Quality::suiting(&adapter) == Quality::Low {
                    // A software GPU's frames take so long that to spread uploads over them is only to wait.
                    (detail.chunks, detail.uploads_a_frame) = (120, 256);
                }
            };
        app.add_systems(Startup, choose);
        app.add_systems(Update, (read_key, equip_camera.run_if(resource_changed::<Quality>)).chain());
    }
}

const QUALITIES: [(Quality, &str); 3] = [(Quality::Low, "Low"), (Quality::Medium, "Medium"), (Quality::High, "High")];

/// Bevy's atmosphere and its ambient occlusion are compute shaders, which write to textures.
fn can_compute(device: &RenderDevice) -> bool {
    device.limits().max_storage_textures_per_shader_stage >= 5
}

/// The atmosphere crashes the software GPU of Mesa 22.
pub fn has_atmosphere(device: &RenderDevice, adapter: &RenderAdapterInfo) -> bool {
    let mesa = adapter.driver_info.strip_prefix("Mesa ").and_then(|rest| rest.split('.').next()?.parse::<u32>().ok());
    can_compute(device) && !(adapter.driver == "llvmpipe" && mesa.is_some_and(|version| version < 24))
}

pub fn quality_row(ui: &mut egui::Ui, quality: &mut ResMut<Quality>) {
    ui.horizontal(|ui| {
        ui.label("Graphics");
        for (offered, name) in QUALITIES {
            if ui.selectable_label(**quality == offered, name).clicked() {
                quality.set_if_neq(offered);
            }
        }
    });
}

fn read_key(keys: Res<ButtonInput<KeyCode>>, egui: Res<EguiWantsInput>, mut quality: ResMut<Quality>) {
    if keys.just_pressed(KeyCode::KeyG) && !egui.wants_keyboard_input() {
        let at = QUALITIES.iter().position(|offered| offered.0 == *quality).unwrap_or(0);
        *quality = QUALITIES[(at + 1) % QUALITIES.len()].0;
    }
}

fn equip_camera(
    mut commands: Commands,
    (quality, device): (Res<Quality>, Res<RenderDevice>),
    camera: Single<Entity, With<Camera>>,
) {
    let mut camera = commands.entity(*camera);
    if *quality == Quality::High && can_compute(&device) {
        camera.insert((Msaa::Off, TemporalAntiAliasing::default(), ScreenSpaceAmbientOcclusion::default()));
    } else {
        camera.remove::<(TemporalAntiAliasing, TemporalJitter, MipBias, ScreenSpaceAmbientOcclusion)>();
        camera.remove::<(DepthPrepass, NormalPrepass, MotionVectorPrepass)>();
        camera.insert(if *quality == Quality::Low { Msaa::Off } else { Msaa::Sample4 });
    }
}
