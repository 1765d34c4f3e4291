use bevy::prelude::*;
use bevy_landrace::prelude::*;

use crate::fixtures::{hills, measure_plainly};

fn transforms() -> [Transform; 5] {
    let moved = Transform::from_xyz(100.0, -20.0, 7.0);
    [
        Transform::IDENTITY,
        moved.with_rotation(Quat::from_rotation_y(0.7)).with_scale(Vec3::new(2.0, 0.5, 3.0)),
        moved.with_scale(Vec3::new(-1.0, 1.0, 1.0)),
        moved.with_rotation(Quat::from_euler(EulerRot::YXZ, 2.0, 0.15, -0.1)).with_scale(Vec3::new(1.0, 0.3, 2.0)),
        moved.with_rotation(Quat::from_rotation_z(1.2)),
    ]
}

#[test]
fn queries_find_the_transformed_triangles() {
    let terrain =
        Terrain::new(Goal::default().measure(hills(41, 31, 1).with_cell_size(2.0).unwrap(), Some(-3.0)).unwrap());
    let plain = measure_plainly(terrain.level());
    for (number, transform) in transforms().into_iter().enumerate() {
        let placed = terrain.placed(&transform.into());
        let vertex = |column: usize, row: usize| {
            transform
                * Vec3::new(
                    2.0 * column as f32 - 40.0,
                    terrain.heightmap().get([column, row]).unwrap(),
                    2.0 * row as f32 - 30.0,
                )
        };
        for (column, row) in (0..1200).map(|cell| (cell % 40, cell / 40)) {
            let [corner, right, below] = [vertex(column, row), vertex(column + 1, row), vertex(column, row + 1)];
            let point = 0.6 * corner + 0.15 * right + 0.25 * below;
            let normal =
                (below - corner).cross(right - corner).normalize() * transform.scale.element_product().signum();
            let hit = placed.raycast(Ray3d::new(point + 0.1 * normal, Dir3::new(-normal).unwrap())).unwrap();
            assert!(
                hit.position.distance(point) < 1e-3 && hit.normal.distance(normal) < 1e-3 && hit.cell == [column, row]
            );
            assert_eq!(hit.accessible, plain.accessible[row * 41 + column]);
            assert!(placed.vertex([column, row]).unwrap().distance(corner) < 1e-3);

            let height = placed.height_at(point.xz()).unwrap();
            // The last transform tips the ground so far that it overhangs.
            assert!(
                height > point.y - 0.05 && (number == 4 || height < point.y + 0.01),
                "{number}: {height} at {point}"
            );
            if number == 0 {
                let slope = plain.slopes[row * 41 + column];
                assert!((f64::from(placed.slope_at(point.xz()).unwrap()) - slope).abs() < 0.01);
                assert_eq!(placed.is_walkable(point.xz()), slope < 58.0 && corner.y >= -3.0);
            }
        }
        assert_eq!(placed.height_at(Vec2::splat(900.0)), None);
        assert_eq!(placed.height_at(Vec2::NAN), None);
    }
}

#[test]
fn slope_follows_the_transform_and_a_collapsed_one_has_no_ground() {
    let terrain = Terrain::new(
        Goal::default().measure(Heightmap::from_fn(9, 9, |column, _| 0.2 * column as f32).unwrap(), None).unwrap(),
    );
    let slope = |transform: Transform| terrain.placed(&transform.into()).slope_at(Vec2::ZERO).map(f32::round);
    assert_eq!(slope(Transform::from_scale(Vec3::new(1.0, 3.0, 1.0))), Some(60.0));
    assert_eq!(slope(Transform::from_rotation(Quat::from_rotation_z(-ops::atan(0.2)))), Some(0.0));
    assert_eq!(slope(Transform::from_scale(Vec3::ZERO)), None);
}
