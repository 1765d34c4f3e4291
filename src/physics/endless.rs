//! Colliders for the chunks of endless ground that anchors are on or near.

use std::collections::BTreeMap;

use avian3d::prelude::{Collider, RigidBody};
use bevy::prelude::*;

use super::{ColliderAnchor, NoCollider};
use crate::heightmap::Heightmap;
use crate::plugin::{Pending, Workers, heightfield};
use crate::programs::Endless;

/// Cells a side of a chunk.
const CELLS: usize = 64;

#[derive(Component, Default)]
pub(super) struct Chunks(BTreeMap<[i64; 2], Chunk>);

enum Chunk {
    Building(Pending<Collider>),
    Placed(Entity),
}

impl Chunks {
    fn retain(&mut self, commands: &mut Commands, is_kept: impl Fn(&[i64; 2]) -> bool) {
        self.0.retain(|tile, chunk| {
            if let (false, Chunk::Placed(entity)) = (is_kept(tile), &chunk) {
                commands.entity(*entity).try_despawn();
            }
            is_kept(tile)
        });
    }
}

fn collider(ground: &Endless, tile: [i64; 2]) -> Collider {
    let heights = ground.square(CELLS, 0, tile, [0.0; 2]);
    heightfield(&Heightmap::from_valid(CELLS + 1, CELLS + 1, ground.cell_size(), heights)).into()
}

pub(super) fn follow_anchors(
    mut commands: Commands,
    workers: Res<Workers>,
    anchors: Query<Entity, With<ColliderAnchor>>,
    places: TransformHelper,
    mut worlds: Query<
        (Entity, Option<Ref<Endless>>, Option<&mut Chunks>, Has<NoCollider>),
        Or<(With<Endless>, With<Chunks>)>,
    >,
) {
    for (world, ground, chunks, is_off) in &mut worlds {
        let mut new_chunks = Chunks::default();
        let is_new = chunks.is_none();
        let chunks = chunks.map_or(&mut new_chunks, Mut::into_inner);
        let Some(ground) = ground.filter(|_| !is_off) else {
            chunks.retain(&mut commands, |_| false);
            continue;
        };
        // Worked out afresh, since a body that has just been spawned or moved has no global transform to go by yet.
        let to_ground = places.compute_global_transform(world).unwrap_or_default().affine().inverse();
        let points = anchors.iter().filter_map(|anchor| places.compute_global_transform(anchor).ok());
        let points = points.map(|at| to_ground.transform_point3(at.translation())).filter(|at| at.is_finite());
        let under: Vec<_> = points
            .map(|at| ground.place([at.x.into(), at.z.into()]).map(|along| (along / CELLS as f64).floor() as i64))
            .collect();
        // They go a chunk later than they come, so that an anchor on a border does not keep making them.
        chunks.retain(&mut commands, |tile| {
            !ground.is_changed() && under.iter().any(|own| own[0].abs_diff(tile[0]).max(own[1].abs_diff(tile[1])) <= 2)
        });
        for tile in under
            .iter()
            .flat_map(|own| (0..9).map(|at| [own[0].saturating_add(at % 3 - 1), own[1].saturating_add(at / 3 - 1)]))
        {
            let chunk = chunks.0.entry(tile).or_insert_with(|| {
                let ground = Endless::clone(&ground);
                Chunk::Building(workers.spawn(move || collider(&ground, tile)))
            });
            let Chunk::Building(job) = chunk else { continue };
            // The one underfoot cannot wait, or what stands on it would fall through.
            if let Some(collider) =
                job.take().and_then(Result::ok).or_else(|| under.contains(&tile).then(|| collider(&ground, tile)))
            {
                let [x, z] = [0, 1].map(|axis| {
                    (ground.corner()[axis] + (tile[axis] as f64 + 0.5) * CELLS as f64 * f64::from(ground.cell_size()))
                        as f32
                });
                *chunk = Chunk::Placed(
                    commands.spawn((collider, RigidBody::Static, Transform::from_xyz(x, 0.0, z), ChildOf(world))).id(),
                );
            }
        }
        if is_new {
            commands.entity(world).try_insert(new_chunks).try_insert_if_new(Transform::IDENTITY);
        }
    }
}
