//! The game: collect every beacon before the clock runs out.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_landrace::plugin::{Pending, Workers};
use bevy_landrace::prelude::*;

use super::course::Course;
use super::levels::{PlayWhenReady, Shown};
use super::runner::Runner;
use super::{Action, Frame, Screen};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (lay_courses, collect_courses, start_or_leave)
            .chain()
            .after(Frame::Input)
            .before(Frame::Move)
            .run_if(in_state(Screen::Watching).or_else(in_state(Screen::Racing))),
    );
    app.add_systems(OnEnter(Screen::Racing), set_out_course);
    app.add_systems(OnExit(Screen::Racing), |mut commands: Commands| commands.remove_resource::<Race>());
    app.add_systems(Update, (keep_score, spin_beacons).in_set(Frame::Look).run_if(resource_exists::<Race>));
}

/// How near the runner must come to a beacon, in metres.
const REACH: f32 = 4.5;
pub const BEACON_COLOUR: Srgba = Srgba::rgb(1.0, 0.78, 0.15);

#[derive(Resource)]
pub struct Race {
    pub beacons: usize,
    pub beacons_left: usize,
    pub seconds_left: f32,
    /// The clock waits for the player's first move.
    pub has_started: bool,
}

impl Race {
    pub fn is_over(&self) -> bool {
        self.beacons_left == 0 || self.seconds_left <= 0.0
    }
}

#[derive(Component)]
pub struct Beacon;

#[derive(Component)]
struct LayingCourse(Pending<Course>);

type WithoutCourse = (Without<Course>, Without<LayingCourse>);

fn lay_courses(
    mut commands: Commands,
    workers: Res<Workers>,
    levels: Query<(Entity, &Terrain, &Palette, Option<&Run>), WithoutCourse>,
) {
    for (entity, terrain, &palette, run) in &levels {
        if run.is_none_or(|run| run.state() == RunState::Finished) {
            let terrain = terrain.clone();
            commands.entity(entity).insert(LayingCourse(workers.spawn(move || Course::lay(terrain.level(), &palette))));
        }
    }
}

fn collect_courses(mut commands: Commands, jobs: Query<(Entity, &LayingCourse)>) -> Result {
    for (entity, job) in &jobs {
        if let Some(course) = job.0.take() {
            commands.entity(entity).remove::<LayingCourse>().insert(course?);
        }
    }
    Ok(())
}

fn start_or_leave(
    mut commands: Commands,
    mut actions: MessageReader<Action>,
    level: Single<(Entity, Option<&Course>, Has<PlayWhenReady>), With<Shown>>,
) {
    let (entity, course, is_awaited) = *level;
    let action = actions.read().filter(|action| matches!(action, Action::Play | Action::Design)).last();
    if action == Some(&Action::Design) {
        commands.entity(entity).remove::<PlayWhenReady>();
        commands.set_state(Screen::Designing);
    } else if (action.is_some() || is_awaited) && course.is_some_and(|course| !course.beacons.is_empty()) {
        commands.entity(entity).remove::<PlayWhenReady>();
        // Entering the state again clears the old race and sets out a new one.
        commands.set_state(Screen::Racing);
    } else if action.is_some() {
        commands.entity(entity).insert(PlayWhenReady);
    }
}

fn set_out_course(
    mut commands: Commands,
    level: Single<(&Terrain, &GlobalTransform, &Course), With<Shown>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let (terrain, transform, course) = *level;
    let placed = terrain.placed(transform);
    let glow = |alpha: f32| StandardMaterial {
        unlit: true,
        fog_enabled: false,
        ..Color::from(BEACON_COLOUR.with_alpha(alpha)).into()
    };
    let gem = StandardMaterial { emissive: LinearRgba::from(BEACON_COLOUR) * 0.6, ..Color::from(BEACON_COLOUR).into() };
    let gem = (
        Mesh3d(meshes.add(Sphere::new(1.3).mesh().uv(4, 2).with_duplicated_vertices().with_computed_flat_normals())),
        MeshMaterial3d(materials.add(gem)),
    );
    // The beam stands taller than any mountain, so a beacon can be seen from anywhere.
    let beam =
        (Mesh3d(meshes.add(Cylinder::new(0.6, 220.0))), MeshMaterial3d(materials.add(glow(0.55))), NotShadowCaster);
    let beacons: Vec<_> = course.beacons.iter().filter_map(|&cell| placed.vertex(cell)).collect();
    for &ground in &beacons {
        let parts = children![(beam.clone(), Transform::from_xyz(0.0, 112.0, 0.0))];
        commands.spawn((
            Beacon,
            gem.clone(),
            Transform::from_translation(ground + Vec3::Y * 2.2),
            parts,
            DespawnOnExit(Screen::Racing),
        ));
    }
    let start = placed.vertex(course.start).unwrap_or_default();
    let facing = Transform::from_translation(start)
        .looking_at(beacons.first().map_or(Vec3::ZERO, |first| first.with_y(start.y)), Vec3::Y);
    commands.spawn((Runner::default(), facing, DespawnOnExit(Screen::Racing)));
    commands.insert_resource(Race {
        beacons: beacons.len(),
        beacons_left: beacons.len(),
        seconds_left: course.seconds,
        has_started: false,
    });
}

fn keep_score(
    mut commands: Commands,
    time: Res<Time>,
    mut race: ResMut<Race>,
    runner: Single<(&Runner, &Transform)>,
    beacons: Query<(Entity, &Transform), With<Beacon>>,
) {
    race.has_started |= runner.0.speed != 0.0;
    if !race.has_started || race.is_over() {
        return;
    }
    race.seconds_left = (race.seconds_left - time.delta_secs()).max(0.0);
    for (beacon, _) in beacons.iter().filter(|(_, at)| at.translation.xz().distance(runner.1.translation.xz()) < REACH)
    {
        commands.entity(beacon).despawn();
        race.beacons_left -= 1;
    }
}

fn spin_beacons(time: Res<Time>, mut beacons: Query<&mut Transform, With<Beacon>>) {
    beacons.iter_mut().for_each(|mut beacon| beacon.rotate_y(1.5 * time.delta_secs()));
}
