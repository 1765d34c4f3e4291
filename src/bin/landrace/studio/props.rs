//! Scatters trees and rocks over each piece of ground.

mod shapes;

use std::ops::Range;

use bevy::prelude::*;
use bevy_landrace::plugin::{Pending, Workers};
use bevy_landrace::prelude::*;
use bevy_landrace::{Cover, Scatter, Spot};
use shapes::{Shapes, colour};

use super::WORLD_SIDE;
use super::levels::longer_side;

pub fn plugin(app: &mut App) {
    app.init_resource::<PropMaterial>().add_systems(Update, (dress_levels, put_up).chain());
}

/// A terrain that has not changed for this long is taken to be staying.
const SETTLING_SECONDS: f32 = 0.4;

#[derive(Resource)]
struct PropMaterial(Handle<StandardMaterial>);

impl FromWorld for PropMaterial {
    fn from_world(world: &mut World) -> Self {
        Self(world.add_asset(StandardMaterial { perceptual_roughness: 1.0, reflectance: 0.05, ..default() }))
    }
}

/// On a child of a terrain while its props are being made.
#[derive(Component)]
#[require(Transform, Visibility)]
pub struct Growing(pub Pending<Option<Mesh>>);

/// On a level: when it last changed, and the child that has its props.
#[derive(Component)]
struct Dressed(f32, Option<Entity>);

fn dress_levels(
    mut commands: Commands,
    (time, workers): (Res<Time<Real>>, Res<Workers>),
    mut levels: Query<(Entity, Ref<Terrain>, Ref<Palette>, Option<Ref<Overlay>>, Option<&mut Dressed>)>,
) {
    for (entity, terrain, palette, overlay, dressed) in &mut levels {
        let is_changed = terrain.is_changed() || palette.is_changed() || overlay.as_ref().is_some_and(Ref::is_changed);
        match dressed {
            Some(mut dressed) if !is_changed => {
                let is_plain = overlay.is_none_or(|overlay| *overlay == Overlay::None);
                if dressed.1.is_none() && is_plain && time.elapsed_secs() - dressed.0 > SETTLING_SECONDS {
                    let (terrain, palette) = (Terrain::clone(&terrain), *palette);
                    dressed.1 = Some(
                        commands
                            .spawn((Growing(workers.spawn(move || of_level(&terrain, &palette))), ChildOf(entity)))
                            .id(),
                    );
                }
            }
            _ => {
                dressed.and_then(|dressed| dressed.1).into_iter().for_each(|old| commands.entity(old).despawn());
                commands.entity(entity).try_insert(Dressed(time.elapsed_secs(), None));
            }
        }
    }
}

fn put_up(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    material: Res<PropMaterial>,
    jobs: Query<(Entity, &Growing)>,
) {
    for (entity, mesh) in jobs.iter().filter_map(|(entity, job)| Some((entity, job.0.take()?))) {
        commands.entity(entity).try_remove::<Growing>();
        if let Ok(Some(mesh)) = mesh {
            commands.entity(entity).try_insert((Mesh3d(meshes.add(mesh)), MeshMaterial3d(material.0.clone())));
        }
    }
}

fn of_level(terrain: &Terrain, palette: &Palette) -> Option<Mesh> {
    let (level, side) = (terrain.level(), longer_side(terrain));
    let corner = Vec2::from(terrain.heightmap().extent()) / -2.0;
    let woods = |scatter: Scatter| scatter.on(Cover::Forest).cover(0.75, 0.0);
    grow(palette, side, level.report().slope_limit, Vec3::new(corner.x, 0.0, corner.y), woods, |scatter| {
        level.scatter(scatter).ok()
    })
}

/// The props of an area of endless ground, with their positions counted from its corner.
pub fn of_area(ground: &Endless, palette: &Palette, area: [Range<f64>; 2]) -> Option<Mesh> {
    let from_corner = -Vec3::new(area[0].start as f32, 0.0, area[1].start as f32);
    // Endless ground has no covers to say where its woods are.
    let (side, slope) = (ground.home().extent, ground.goal().slope);
    let woods = |scatter: Scatter| {
        let scatter =
            scatter.heights(1.4 * side / WORLD_SIDE..tree_line(palette, side)).slopes(0.0..0.9 * slope as f32);
        if *palette == Palette::ARID { scatter.cover(0.03, 0.0) } else { scatter.cover(0.27, 55.0 * side / WORLD_SIDE) }
    };
    grow(palette, side, slope, from_corner, woods, |scatter| ground.scatter(scatter, area.clone()).ok())
}

fn tree_line(palette: &Palette, side: f32) -> f32 {
    0.62 * palette.snow_line * side
}

fn grow(
    palette: &Palette,
    side: f32,
    slope_limit: f64,
    shift: Vec3,
    woods: impl Fn(Scatter) -> Scatter,
    spots: impl Fn(&Scatter) -> Option<Vec<Spot>>,
) -> Option<Mesh> {
    let (metre, limit, is_arid) = (side / WORLD_SIDE, slope_limit as f32, palette.rock == Palette::ARID.rock);
    let (tree_line, woods) = (tree_line(palette, side), woods(Scatter::new(1, 4.6 * metre)));
    let boulders =
        Scatter::new(2, 9.0 * metre).heights(0.0..f32::MAX).slopes(0.55 * limit..1.3 * limit).cover(0.3, 0.0);
    let mut shapes = Shapes::default();
    for spot in spots(&woods)? {
        let is_conifer =
            palette.rock == Palette::NORTHERN.rock || spot.position[1] / tree_line + 0.9 * spot.whims[2] > 0.75;
        shapes.tree(
            stance(&spot, shift, if is_arid { 0.6 * metre } else { metre }),
            palette,
            spot.whims[2],
            is_conifer && !is_arid,
        );
    }
    for spot in spots(&boulders)? {
        let place = stance(&spot, shift, metre * (0.6 + spot.whims[2] * spot.whims[2]));
        let place = place * Transform::from_rotation(Quat::from_rotation_x(0.4)).with_scale(Vec3::new(1.3, 1.0, 0.9));
        shapes.spindle(
            place,
            5,
            &[(1.1, -0.7), (1.0, 0.45), (0.0, 1.0)],
            colour(palette.rock) * (0.75 + 0.3 * spot.whims[0]),
        );
    }
    shapes.into_mesh()
}

fn stance(spot: &Spot, shift: Vec3, size: f32) -> Transform {
    let place = Transform::from_translation(Vec3::from(spot.position) + shift);
    place
        .with_rotation(Quat::from_rotation_y(6.3 * spot.whims[0]))
        .with_scale(Vec3::splat(size * (0.7 + 0.6 * spot.whims[1])))
}
