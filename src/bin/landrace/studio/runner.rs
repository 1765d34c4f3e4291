//! The player's character.

use bevy::prelude::*;
use bevy_landrace::plugin::PlacedTerrain;
use bevy_landrace::prelude::*;

use super::Frame;
use super::levels::Shown;
use super::race::Race;

pub fn plugin(app: &mut App) {
    app.add_observer(give_body);
    app.add_systems(Update, (run, swing_limbs).chain().in_set(Frame::Move).run_if(resource_exists::<Race>));
}

/// Metres a second.
pub const SPEED: f32 = 17.0;
/// Radians a second.
const TURNING: f32 = 2.3;
/// The angles off course, in radians, at which the runner tries to slip along an obstacle.
const SWERVES: [f32; 7] = [0.0, 0.45, -0.45, 0.9, -0.9, 1.3, -1.3];

#[derive(Component, Default)]
#[require(Visibility)]
pub struct Runner {
    pub speed: f32,
    /// The player is pushing against ground that cannot be walked on.
    pub is_blocked: bool,
    metres_run: f32,
}

/// An arm or a leg, and how far it swings.
#[derive(Component)]
struct Limb(f32);

/// Where `travel` takes a runner from `from`. It goes in part-cell steps, so no frame is long enough to cross a cliff.
pub fn stride(terrain: &PlacedTerrain, from: Vec2, travel: Vec2, cell_size: f32) -> Vec2 {
    let steps = (travel.length() / (0.3 * cell_size)).ceil();
    (0..steps as u32).fold(from, |at, _| {
        let tries =
            SWERVES.iter().map(|&angle| Vec2::from_angle(angle)).map(|turn| at + turn.rotate(travel / steps) * turn.x);
        tries.into_iter().find(|&to| terrain.ground_at(to).is_some_and(|ground| ground.reachable)).unwrap_or(at)
    })
}

fn run(
    time: Res<Time>,
    keys: Res<ButtonInput<KeyCode>>,
    race: Res<Race>,
    level: Single<(&Terrain, &GlobalTransform), With<Shown>>,
    runner: Single<(&mut Runner, &mut Transform)>,
) {
    let ((mut runner, mut transform), seconds) = (runner.into_inner(), time.delta_secs());
    let held = |either: [KeyCode; 2]| f32::from(u8::from(keys.any_pressed(either) && !race.is_over()));
    let ahead = held([KeyCode::KeyW, KeyCode::ArrowUp]) - 0.5 * held([KeyCode::KeyS, KeyCode::ArrowDown]);
    let left = held([KeyCode::KeyA, KeyCode::ArrowLeft]) - held([KeyCode::KeyD, KeyCode::ArrowRight]);
    transform.rotate_y(left * TURNING * seconds);
    runner.speed.smooth_nudge(&(ahead * SPEED), 7.0, seconds);

    let (terrain, from) = (level.0.placed(level.1), transform.translation.xz());
    let travel = transform.forward().xz() * runner.speed * seconds;
    let to = stride(&terrain, from, travel, level.0.heightmap().cell_size() * level.1.scale().x);
    runner.is_blocked = ahead != 0.0 && from.distance(to) < 0.35 * travel.length();
    runner.metres_run += from.distance(to);
    transform.translation = terrain.ground_at(to).map_or(transform.translation, |ground| ground.position);
}

fn swing_limbs(runner: Single<&Runner>, mut limbs: Query<(&Limb, &mut Transform)>) {
    let swing = ops::sin(runner.metres_run * 0.9) * runner.speed / SPEED;
    limbs.iter_mut().for_each(|(limb, mut transform)| transform.rotation = Quat::from_rotation_x(limb.0 * swing));
}

fn give_body(
    added: On<Add, Runner>,
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let [coat, trousers, skin, straw, pack] =
        [[214, 58, 44], [44, 54, 86], [232, 184, 146], [240, 212, 130], [112, 76, 48]].map(|[red, green, blue]| {
            materials.add(StandardMaterial { perceptual_roughness: 0.9, ..Color::srgb_u8(red, green, blue).into() })
        });
    // A limb hangs from its joint, so that turning it swings it.
    let limb =
        |radius: f32, length: f32| Mesh::from(Capsule3d::new(radius, length)).translated_by(Vec3::NEG_Y * length / 2.0);
    let parts = [
        (Capsule3d::new(0.36, 0.55).into(), &coat, Vec3::new(0.0, 1.55, 0.0), 0.0),
        (Sphere::new(0.29).into(), &skin, Vec3::new(0.0, 2.38, 0.0), 0.0),
        (Cone::new(0.6, 0.34).into(), &straw, Vec3::new(0.0, 2.66, 0.0), 0.0),
        (Cuboid::new(0.52, 0.62, 0.3).into(), &pack, Vec3::new(0.0, 1.65, 0.42), 0.0),
        (limb(0.15, 0.9), &trousers, Vec3::new(-0.18, 1.05, 0.0), 0.9),
        (limb(0.15, 0.9), &trousers, Vec3::new(0.18, 1.05, 0.0), -0.9),
        (limb(0.11, 0.65), &coat, Vec3::new(-0.47, 1.9, 0.0), -1.0),
        (limb(0.11, 0.65), &coat, Vec3::new(0.47, 1.9, 0.0), 1.0),
    ];
    for (mesh, material, at, swing) in parts {
        let look = (Mesh3d(meshes.add(mesh)), MeshMaterial3d(material.clone()));
        commands.spawn((look, Transform::from_translation(at), Limb(swing), ChildOf(added.entity)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thin_wall_stops_the_longest_stride_and_a_glancing_one_slides_along_it() {
        let walled = Heightmap::from_fn(41, 41, |column, _| if column == 30 { 5.0 } else { 0.0 }).unwrap();
        let terrain = Terrain::new(Goal::default().measure(walled, None).unwrap());
        let placed = terrain.placed(&GlobalTransform::IDENTITY);
        assert!((8.0..8.5).contains(&stride(&placed, Vec2::ZERO, Vec2::X * 18.0, 1.0).x));
        let glanced = stride(&placed, Vec2::new(8.0, 0.0), Vec2::splat(10.0), 1.0);
        assert!(glanced.x < 8.5 && glanced.y > 5.0);
    }
}
