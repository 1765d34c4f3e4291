//! One camera, which orbits the level or follows the runner.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_egui::input::EguiWantsInput;
use bevy_landrace::editor::{EvolutionPanel, PanelStage};
use bevy_landrace::prelude::*;
use bevy_landrace::render::TerrainDetail;

use super::levels::Shown;
use super::runner::Runner;
use super::sky::HORIZON;
use super::{Frame, Screen, WORLD_SIDE};

pub fn plugin(app: &mut App) {
    app.insert_resource(Orbit::OVERVIEW).add_systems(Startup, spawn_camera);
    app.add_systems(Update, choose_fog.run_if(state_changed::<Screen>));
    app.add_systems(OnEnter(Screen::Watching), |mut commands: Commands| commands.insert_resource(Orbit::OVERVIEW));
    app.add_systems(OnEnter(Screen::Designing), |mut commands: Commands| commands.insert_resource(Orbit::BESIDE_PANEL));
    app.add_systems(OnEnter(Screen::Racing), |mut commands: Commands| commands.insert_resource(Orbit::CHASE));
    app.add_systems(Update, (steer, place).chain().in_set(Frame::Look).run_if(not(in_state(Screen::Flying))));
}

/// Where the camera is wanted. Behind the runner, the yaw is counted from their back.
#[derive(Resource)]
struct Orbit {
    yaw: f32,
    pitch: f32,
    distance: f32,
    nearest: f32,
    furthest: f32,
    /// The overview turns by itself until the player takes hold of it.
    is_drifting: bool,
}

impl Orbit {
    const OVERVIEW: Self = Self {
        yaw: 0.5,
        pitch: 0.5,
        distance: 1.42 * WORLD_SIDE,
        nearest: 60.0,
        furthest: 2.5 * WORLD_SIDE,
        is_drifting: true,
    };
    /// From the south and at rest, so that the scene lies as the panel's maps do.
    const BESIDE_PANEL: Self = Self {
        yaw: 0.12,
        pitch: 0.72,
        distance: 2.0 * WORLD_SIDE,
        furthest: 3.0 * WORLD_SIDE,
        is_drifting: false,
        ..Self::OVERVIEW
    };
    const CHASE: Self =
        Self { yaw: 0.0, pitch: 0.22, distance: 17.0, nearest: 6.0, furthest: 90.0, is_drifting: false };
}

fn spawn_camera(mut commands: Commands, adapter: Res<RenderAdapterInfo>, mut detail: ResMut<TerrainDetail>) {
    // Bevy does not export the type that this would be compared with.
    let is_software = format!("{:?}", adapter.device_type) == "Cpu";
    if is_software {
        // Its frames take so long that to spread uploads over them is only to wait.
        (detail.chunks, detail.uploads_a_frame) = (120, 256);
    }
    commands.spawn((
        if is_software { Msaa::Off } else { Msaa::Sample4 },
        Camera3d::default(),
        Projection::from(PerspectiveProjection { near: 0.3, far: 10.0 * WORLD_SIDE, ..default() }),
        // The colours are chosen as they are to be shown, and Bevy's default tone curve needs a lookup table.
        Tonemapping::None,
        Transform::from_translation(Vec3::new(0.7, 0.9, 1.3) * WORLD_SIDE).looking_at(Vec3::ZERO, Vec3::Y),
    ));
}

/// Endless ground has to fade out before it reaches the dome of the sky.
fn choose_fog(mut commands: Commands, screen: Res<State<Screen>>, camera: Single<Entity, With<Camera>>) {
    let falloff = match screen.get() {
        Screen::Flying => FogFalloff::ExponentialSquared { density: 0.00066 },
        Screen::Racing => FogFalloff::Exponential { density: 0.0005 },
        _ => FogFalloff::Exponential { density: 0.00012 },
    };
    commands.entity(*camera).insert(DistanceFog { color: HORIZON.into(), falloff, ..default() });
}

fn steer(
    time: Res<Time>,
    buttons: Res<ButtonInput<MouseButton>>,
    mut moves: MessageReader<CursorMoved>,
    scroll: Res<AccumulatedMouseScroll>,
    egui: Res<EguiWantsInput>,
    screen: Res<State<Screen>>,
    mut orbit: ResMut<Orbit>,
) {
    let drag: Vec2 = moves.read().filter_map(|moved| moved.delta).sum();
    if buttons.any_pressed([MouseButton::Left, MouseButton::Right]) && !egui.wants_any_pointer_input() {
        orbit.yaw -= 0.006 * drag.x;
        orbit.pitch = (orbit.pitch + 0.005 * drag.y).clamp(0.03, 1.5);
        orbit.is_drifting = false;
    } else if *screen == Screen::Racing {
        orbit.yaw.smooth_nudge(&0.0, 3.0, time.delta_secs());
    } else if orbit.is_drifting {
        orbit.yaw += 0.05 * time.delta_secs();
    }
    if !egui.wants_any_pointer_input() {
        let lines = scroll.delta.y / if scroll.unit == MouseScrollUnit::Line { 1.0 } else { 50.0 };
        orbit.distance = (orbit.distance * ops::exp(-0.12 * lines)).clamp(orbit.nearest, orbit.furthest);
    }
}

fn place(
    time: Res<Time>,
    orbit: Res<Orbit>,
    panel: Res<EvolutionPanel>,
    window: Single<&Window>,
    level: Query<(&Terrain, &GlobalTransform, Has<PanelStage>), Or<(With<Shown>, With<PanelStage>)>>,
    runner: Query<&Transform, (With<Runner>, Without<Camera>)>,
    mut camera: Single<&mut Transform, With<Camera>>,
    mut focus: Local<Vec3>,
) {
    let (target, heading) = runner
        .single()
        .map_or((Vec3::NEG_Y * 55.0, Quat::IDENTITY), |runner| (runner.translation + Vec3::Y * 3.6, runner.rotation));
    // The level is moved to the middle of the room that the panel leaves, and backed away from until it fits there.
    let room = panel
        .room()
        .map_or(Vec2::new(0.0, window.width()), |room| Vec2::new(room.center().x - window.width() / 2.0, room.width()));
    let distance = orbit.distance * (0.85 * window.height() / room.y.max(100.0)).max(1.0);
    let span = 2.0 * distance * ops::tan(PerspectiveProjection::default().fov / 2.0);
    let target = target - Quat::from_rotation_y(orbit.yaw) * Vec3::X * span * (room.x / window.height().max(1.0));
    let mut wanted =
        target + heading * Quat::from_euler(EulerRot::YXZ, orbit.yaw, -orbit.pitch, 0.0) * Vec3::Z * distance;
    // The lowest that the camera may be over a point: clear of the ground and of the sea.
    let floor = |point: Vec3| {
        let ground = level
            .iter()
            .min_by_key(|level| level.2)
            .and_then(|(terrain, transform, _)| terrain.placed(transform).height_at(point.xz()));
        ground.map_or(f32::MIN, |height| height.max(0.0) + 1.5)
    };
    if !runner.is_empty() {
        // Rises until no slope hides the runner.
        for share in [0.35, 0.55, 0.75, 1.0] {
            wanted.y = wanted.y.max(target.y + (floor(target.lerp(wanted, share)) - target.y) / share);
        }
    }
    focus.smooth_nudge(&target, 12.0, time.delta_secs());
    camera.translation.smooth_nudge(&wanted, 6.0, time.delta_secs());
    camera.translation.y = camera.translation.y.max(floor(camera.translation));
    camera.look_at(*focus, Vec3::Y);
}
