//! Bakes a navmesh from a level with Recast, and sends a crowd from each start to the next with `bevy_landmass`.
//!
//! With the `window` feature the crowd is drawn, and goes round for ever. Without it, the example ends when all have
//! arrived. The first argument is the seed.

mod navmesh;
#[cfg(feature = "window")]
mod window;

use bevy::prelude::*;
use bevy_landmass::prelude::*;
use bevy_landmass::{Agent, PointSampleDistance3d, TargetReachedCondition};
use bevy_landrace::prelude::*;
use bevy_rerecast::prelude::*;
use landmass_rerecast::{Island3dBundle, LandmassRerecastPlugin, NavMeshHandle3d};

/// The units at each start stand in a square with this many a side.
const RANKS: usize = 5;
const RADIUS: f32 = 0.5;
const SPEED: f32 = 9.0;

#[derive(Component)]
struct Unit {
    /// The number of the start that it set out from, and how many it has come to since.
    home: usize,
    arrivals: usize,
}

fn main() -> AppExit {
    let mut app = App::new();
    #[cfg(feature = "window")]
    app.add_plugins((DefaultPlugins, LandracePlugins, window::plugin));
    #[cfg(not(feature = "window"))]
    app.add_plugins((
        MinimalPlugins,
        bevy::log::LogPlugin::default(),
        AssetPlugin::default(),
        TransformPlugin,
        MinimalLandracePlugins,
    ))
    .insert_resource(bevy::time::TimeUpdateStrategy::ManualDuration(Time::<Fixed>::default().timestep()))
    .add_systems(Update, end_when_all_have_arrived);
    app.add_plugins((NavmeshPlugins::default(), Landmass3dPlugin::default(), LandmassRerecastPlugin::default()))
        .add_systems(Startup, breed)
        .add_systems(FixedUpdate, (walk, go_on))
        .run()
}

fn breed(mut commands: Commands) {
    let seed = std::env::args().nth(1).and_then(|seed| seed.parse().ok()).unwrap_or(7);
    // The level promises a way between the starts for a body this wide, which has room for several units abreast.
    let goal = Goal::default().players(4).body(f64::from(3.0 * RADIUS));
    commands.spawn(Evolve::patches().seed(seed).size(193).extent(192.0).goal(goal)).observe(muster);
}

/// A game would bake on another thread: a `Terrain` is cheap to clone.
fn muster(
    _: On<Finished>,
    terrain: Single<(&Terrain, &GlobalTransform)>,
    mut navmeshes: ResMut<Assets<Navmesh>>,
    mut commands: Commands,
) -> Result {
    // A navmesh only comes near the heights of the ground.
    let near = PointSampleDistance3d {
        distance_above: 3.0,
        distance_below: 3.0,
        ..PointSampleDistance3d::from_agent_radius(4.0)
    };
    let options = ArchipelagoOptions { point_sample_distance: near, ..ArchipelagoOptions::from_agent_radius(RADIUS) };
    let archipelago = commands.spawn(Archipelago3d::new(options)).id();
    let nav_mesh = NavMeshHandle3d(navmeshes.add(navmesh::bake(terrain.0, terrain.1, RADIUS)?));
    commands.spawn(Island3dBundle { island: Island, archipelago_ref: ArchipelagoRef3d::new(archipelago), nav_mesh });

    let sites: Vec<_> = terrain.0.placed(terrain.1).sites().collect();
    for (home, number) in (0..sites.len()).flat_map(|home| (0..RANKS * RANKS).map(move |number| (home, number))) {
        let [across, down] =
            [number % RANKS, number / RANKS].map(|rank| 2.2 * RADIUS * (rank as f32 - (RANKS / 2) as f32));
        let settings = AgentSettings { radius: RADIUS, desired_speed: SPEED, max_speed: 1.3 * SPEED };
        commands.spawn((
            Unit { home, arrivals: 0 },
            Agent3dBundle { agent: Agent::default(), settings, archipelago_ref: ArchipelagoRef3d::new(archipelago) },
            AgentTarget3d::Point(sites[(home + 1) % sites.len()]),
            TargetReachedCondition::Distance(Some(8.0 * RADIUS)),
            Transform::from_translation(sites[home] + Vec3::new(across, 0.0, down)),
        ));
    }
    Ok(())
}

/// The navmesh says which way to go, and the terrain says how high the ground is there.
fn walk(
    time: Res<Time>,
    terrain: Single<(&Terrain, &GlobalTransform)>,
    mut units: Query<(&mut Transform, &mut Velocity3d, &AgentDesiredVelocity3d)>,
) {
    let placed = terrain.0.placed(terrain.1);
    for (mut transform, mut velocity, wish) in &mut units {
        velocity.velocity = wish.velocity();
        let ahead = placed.ground_at((transform.translation + velocity.velocity * time.delta_secs()).xz());
        transform.translation = ahead.map_or(transform.translation, |ground| ground.position);
    }
}

fn go_on(
    terrain: Single<(&Terrain, &GlobalTransform)>,
    mut units: Query<(&mut Unit, &AgentState, &mut AgentTarget3d)>,
) {
    let sites: Vec<_> = terrain.0.placed(terrain.1).sites().collect();
    for (mut unit, _, mut target) in units.iter_mut().filter(|unit| *unit.1 == AgentState::ReachedTarget) {
        unit.arrivals += 1;
        *target = AgentTarget3d::Point(sites[(unit.home + unit.arrivals + 1) % sites.len()]);
    }
}

#[cfg(not(feature = "window"))]
fn end_when_all_have_arrived(
    time: Res<Time>,
    units: Query<&Unit>,
    mut seconds: Local<f32>,
    mut exit: MessageWriter<AppExit>,
) {
    let (all, arrived) = (units.iter().len(), units.iter().filter(|unit| unit.arrivals > 0).count());
    *seconds += if all > 0 { time.delta_secs() } else { 0.0 };
    if all > 0 && (arrived == all || *seconds > 120.0) {
        println!("{arrived} of {all} units have reached the next start, in {:.0} seconds of the game's time", *seconds);
        exit.write(if arrived == all { AppExit::Success } else { AppExit::error() });
    }
}
