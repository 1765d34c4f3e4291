//! One camera, which orbits the level or follows the runner.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use bevy_landrace::editor::{EvolutionPanel, PanelStage};
use bevy_landrace::plugin::PlacedTerrain;
use bevy_landrace::prelude::*;

use super::levels::Shown;
use super::runner::Runner;
use super::sky::DOME_RADIUS;
use super::{CHASING_DISTANCE, Frame, Screen, WORLD_SIDE};

pub fn plugin(app: &mut App) {
    app.insert_resource(Orbit::OVERVIEW).add_systems(Startup, spawn_camera);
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
    /// What the distance that frames the level, or that from which the runner is followed, is multiplied by.
    zoom: f32,
    zooms: [f32; 2],
    /// The overview turns by itself until the player takes hold of it.
    is_drifting: bool,
}

impl Orbit {
    /// Low enough for the horizon to show.
    const OVERVIEW: Self = Self { yaw: 0.5, pitch: 0.33, zoom: 0.85, zooms: [0.08, 1.8], is_drifting: true };
    /// From the south and at rest, so that the scene lies as the panel's maps do.
    const BESIDE_PANEL: Self = Self { yaw: 0.12, pitch: 0.72, zoom: 1.04, is_drifting: false, ..Self::OVERVIEW };
    const CHASE: Self = Self { yaw: 0.0, pitch: 0.22, zoom: 1.0, zooms: [0.35, 5.3], is_drifting: false };

    /// The point over a level's middle to look at, and the least distance from which all of `outline` is in view.
    /// `spread` is the tangent of half the angle of view, across and up.
    fn framing(&self, outline: &[Vec3], spread: Vec2) -> (Vec3, f32) {
        let to_view = Quat::from_euler(EulerRot::YXZ, self.yaw, -self.pitch, 0.0).inverse();
        let [right, left, top, bottom] = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|way| {
            let plane = way.extend(way.abs().dot(spread));
            outline.iter().map(|&point| plane.dot(to_view * point)).fold(f32::MIN, f32::max)
        });
        let back = (right.max(left) / spread.x).max((top + bottom) / (2.0 * spread.y));
        let height = (top - bottom) / 2.0 / ops::cos(self.pitch);
        (Vec3::Y * height, back - height * ops::sin(self.pitch))
    }
}

/// A coarse grid of points on a level, or on the sea over it, in the world.
fn outline(level: Option<PlacedTerrain>, last: [usize; 2]) -> Vec<Vec3> {
    let point = |at: usize| {
        let flat = (Vec3::new((at % 9) as f32, 4.0, (at / 9) as f32) - 4.0) * WORLD_SIDE / 8.0;
        let ground = level.and_then(|level| level.vertex([last[0] * (at % 9) / 8, last[1] * (at / 9) / 8]));
        ground.map_or(flat, |ground| ground.with_y(ground.y.max(0.0)))
    };
    (0..81).map(point).collect()
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((
        Camera3d::default(),
        Projection::from(PerspectiveProjection { near: 0.3, far: 2.0 * DOME_RADIUS, ..default() }),
        // The colours are chosen as they are to be shown, and Bevy's default tone curve needs a lookup table.
        Tonemapping::None,
        Transform::from_translation(Vec3::new(0.7, 0.9, 1.3) * WORLD_SIDE).looking_at(Vec3::ZERO, Vec3::Y),
    ));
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
        orbit.zoom = (orbit.zoom * ops::exp(-0.12 * lines)).clamp(orbit.zooms[0], orbit.zooms[1]);
    }
}

fn place(
    time: Res<Time>,
    (orbit, screen): (Res<Orbit>, Res<State<Screen>>),
    panel: Res<EvolutionPanel>,
    window: Single<&Window>,
    level: Query<(&Terrain, &GlobalTransform, Has<PanelStage>), Or<(With<Shown>, With<PanelStage>)>>,
    runner: Query<&Transform, (With<Runner>, Without<Camera>)>,
    mut camera: Single<&mut Transform, With<Camera>>,
    mut focus: Local<Vec3>,
) {
    let level = level.iter().min_by_key(|level| level.2);
    let last =
        level.map_or([0; 2], |(terrain, ..)| [terrain.heightmap().width() - 1, terrain.heightmap().height() - 1]);
    let level = level.map(|(terrain, transform, _)| terrain.placed(transform));
    // The level is moved to the middle of the room that the panel leaves, and backed away from until it fits there.
    let room = panel
        .room()
        .map_or(Vec2::new(0.0, window.width()), |room| Vec2::new(room.center().x - window.width() / 2.0, room.width()));
    let spread = Vec2::new(room.y.max(100.0) / window.height().max(1.0), 1.0)
        * ops::tan(PerspectiveProjection::default().fov / 2.0);
    let ((target, distance), heading) = match runner.single() {
        Ok(runner) => ((runner.translation + Vec3::Y * 3.6, CHASING_DISTANCE), runner.rotation),
        // It is framed from where the orbit began, so that it keeps its size while it turns.
        Err(_) => {
            let first = if *screen == Screen::Designing { Orbit::BESIDE_PANEL } else { Orbit::OVERVIEW };
            let (middle, distance) = first.framing(&outline(level, last), spread);
            // From close by, it is the ground in the middle that is looked at.
            let ground = level.and_then(|level| level.height_at(Vec2::ZERO)).unwrap_or(0.0).max(0.0);
            ((middle.lerp(Vec3::Y * ground, (1.0 - orbit.zoom / first.zoom).max(0.0)), distance), Quat::IDENTITY)
        }
    };
    let distance = distance * orbit.zoom;
    let span = 2.0 * distance * spread.y;
    let target = target - Quat::from_rotation_y(orbit.yaw) * Vec3::X * span * (room.x / window.height().max(1.0));
    let mut wanted =
        target + heading * Quat::from_euler(EulerRot::YXZ, orbit.yaw, -orbit.pitch, 0.0) * Vec3::Z * distance;
    // The lowest that the camera may be over a point: clear of the ground and of the sea.
    let floor = |point: Vec3| {
        level.and_then(|level| level.height_at(point.xz())).map_or(f32::MIN, |height| height.max(0.0) + 1.5)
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
