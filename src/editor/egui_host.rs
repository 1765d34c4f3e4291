//! Finds a camera to draw the panel with, whatever cameras the game has.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CameraOutputMode, RenderTarget};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::render_resource::BlendState;
use bevy::window::{PrimaryWindow, WindowRef};
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiPreUpdateSet, EguiSchedule, PrimaryEguiContext};

use super::EvolutionPanel;
use super::panel_plugin::is_visible;

pub(super) fn plugin(app: &mut App) {
    let is_needed = is_visible.or_else(resource_exists::<ChoosesCamera>);
    app.add_systems(PreUpdate, choose_camera.before(EguiPreUpdateSet::InitContexts).run_if(is_needed));
    app.add_observer(make_way);
}

/// The panel has taken the choice of a camera over from bevy_egui. It goes on choosing while it is hidden, since the
/// game's own egui depends on that.
#[derive(Resource, Default)]
pub(super) struct ChoosesCamera;

/// On a camera to which the panel has given egui's primary context. One that the game has chosen is left alone.
#[derive(Component)]
struct Host;

/// On the panel's own camera, for as long as the game has none that covers the window.
#[derive(Component)]
struct StandIn;

/// Two primary contexts are a panic, so the panel gives its own up the moment that the game makes one.
fn make_way(
    added: On<Add, PrimaryEguiContext>,
    mut commands: Commands,
    hosts: Query<(Entity, Has<StandIn>), With<Host>>,
) {
    if !hosts.contains(added.entity) {
        hosts.iter().for_each(|(host, is_stand_in)| dismiss(&mut commands, host, is_stand_in));
    }
}

fn dismiss(commands: &mut Commands, host: Entity, is_stand_in: bool) {
    if is_stand_in {
        commands.entity(host).try_despawn();
    } else {
        commands.entity(host).try_remove::<(Host, PrimaryEguiContext, EguiContext, EguiSchedule)>();
    }
}

fn choose_camera(
    panel: Res<EvolutionPanel>,
    mut commands: Commands,
    mut settings: ResMut<EguiGlobalSettings>,
    window: Single<Entity, With<PrimaryWindow>>,
    cameras: Query<(Entity, &Camera, &RenderTarget, Has<EguiContext>, Has<Host>), Without<StandIn>>,
    primary: Query<(Entity, Has<Host>, Has<StandIn>), With<PrimaryEguiContext>>,
    mut has_waited: Local<bool>,
) {
    let current = primary.iter().next();
    // bevy_egui gets a frame in which to make its own choice.
    if current.is_some_and(|(_, is_ours, _)| !is_ours) || !std::mem::replace(&mut *has_waited, true) {
        return;
    }
    settings.auto_create_primary_context = false;
    commands.init_resource::<ChoosesCamera>();
    // The panel needs the whole window. While it is hidden, any part will do for the game's own egui.
    let will_do = |camera: &Camera, target: &RenderTarget| {
        let is_on_window = match target {
            RenderTarget::Window(WindowRef::Primary) => true,
            RenderTarget::Window(WindowRef::Entity(entity)) => *entity == *window,
            _ => false,
        };
        is_on_window && camera.is_active && (camera.viewport.is_none() || !panel.is_visible())
    };
    let topmost = cameras
        .iter()
        .filter(|&(_, camera, target, has_context, is_host)| will_do(camera, target) && (is_host || !has_context))
        .max_by_key(|(_, camera, ..)| (camera.viewport.is_none(), camera.order))
        .map(|camera| camera.0);
    let needs_stand_in = topmost.is_none() && panel.is_visible();
    match current {
        Some((entity, _, is_stand_in)) if topmost == Some(entity) || (is_stand_in && needs_stand_in) => return,
        Some((_, _, false)) if topmost.is_none() && !needs_stand_in => return,
        Some((entity, _, is_stand_in)) => dismiss(&mut commands, entity, is_stand_in),
        None => {}
    }
    if let Some(host) = topmost.or_else(|| needs_stand_in.then(|| commands.spawn(stand_in()).id())) {
        commands.entity(host).try_insert((Host, PrimaryEguiContext));
    }
}

/// Draws nothing but egui, over whatever the other cameras have drawn.
fn stand_in() -> impl Bundle {
    let camera = Camera {
        order: isize::MAX,
        clear_color: ClearColorConfig::Custom(Color::NONE),
        output_mode: CameraOutputMode::Write {
            blend_state: Some(BlendState::ALPHA_BLENDING),
            clear_color: ClearColorConfig::None,
        },
        ..default()
    };
    (StandIn, Camera2d, camera, Tonemapping::None, RenderLayers::none())
}
