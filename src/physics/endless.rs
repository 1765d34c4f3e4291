//! Colliders for the chunks of endless ground that anchors are on or near.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;

use super::bodies::{self, Change};
use super::markers::{ColliderAnchor, NoCollider};
use super::pieces::{self, Piece, to_world};
use crate::parallel;
use crate::plugin::{Pending, Workers};
use crate::programs::Endless;

#[derive(Component, Default)]
pub(super) struct Chunks {
    /// The ground that they are of, and whether it is mirrored.
    of: Option<(Endless, bool)>,
    building: BTreeMap<[i64; 2], Pending<Piece>>,
    placed: BTreeMap<[i64; 2], (Entity, Piece)>,
}

pub(super) fn follow_anchors(
    mut commands: Commands,
    anchors: Query<Entity, With<ColliderAnchor>>,
    grounds: Query<Entity, Or<(With<Endless>, With<Chunks>)>>,
) {
    for entity in &grounds {
        let anchors: Vec<_> = anchors.iter().collect();
        commands.entity(entity).queue_silenced(move |mut target: EntityWorldMut| {
            let mut chunks = std::mem::take(&mut *target.entry::<Chunks>().or_default().get_mut());
            target.insert_if_new(Transform::IDENTITY).world_scope(|world| chunks.follow(world, entity, &anchors));
            if !target.is_despawned() {
                target.insert(chunks);
            }
        });
    }
}

impl Chunks {
    fn follow(&mut self, world: &mut World, entity: Entity, anchors: &[Entity]) {
        let ground = world.get::<Endless>(entity).filter(|_| !world.entity(entity).contains::<NoCollider>());
        let now = ground.map(|ground| (ground, pieces::is_mirrored(world, entity)));
        let is_new = self.of.as_ref().map(|(ground, is_mirrored)| (ground, *is_mirrored)) != now;
        if is_new {
            self.of = now.map(|(ground, is_mirrored)| (ground.clone(), is_mirrored));
        }
        let to_ground = to_world(world, entity).inverse();
        let points =
            anchors.iter().map(|&anchor| to_ground.transform_point3(to_world(world, anchor).translation.into()));
        let chunk_at = |point: Vec3| Some(self.of.as_ref()?.0.chunk_at(point.xz().as_dvec2().into()));
        let under: BTreeSet<_> = points.filter(|point| point.is_finite()).filter_map(chunk_at).collect();
        // They go a chunk later than they come, so that an anchor on a border does not keep making them.
        let is_kept = |chunk: &[i64; 2]| {
            !is_new && under.iter().any(|own| own[0].abs_diff(chunk[0]).max(own[1].abs_diff(chunk[1])) <= 2)
        };
        self.building.retain(|chunk, _| is_kept(chunk));
        let gone = self.placed.extract_if(.., |chunk, (child, _)| !is_kept(chunk) || world.get_entity(*child).is_err());
        let (children, old): (Vec<_>, Vec<_>) = gone.map(|(_, placed)| placed).unzip();
        children.into_iter().for_each(|child| pieces::despawn(world, child));
        self.fill(world, entity, &under);
        if is_new {
            let new: Vec<_> = self.placed.values().map(|(_, piece)| piece.clone()).collect();
            bodies::follow(world, entity, &Change { old: &old, new: &new, edited: None });
        }
    }

    /// Places the chunks that anchors are on, and those round them as the workers make them.
    fn fill(&mut self, world: &mut World, entity: Entity, under: &BTreeSet<[i64; 2]>) {
        let (Some((ground, is_mirrored)), Some(workers)) = (&self.of, world.get_resource::<Workers>().cloned()) else {
            return;
        };
        let around = |own: &[i64; 2]| {
            [0, 1, 2, 3, 4, 5, 6, 7, 8].map(|at| [own[0].saturating_add(at % 3 - 1), own[1].saturating_add(at / 3 - 1)])
        };
        for chunk in under.iter().flat_map(around) {
            if self.placed.contains_key(&chunk) {
                continue;
            }
            let build = || {
                let (ground, is_mirrored) = (ground.clone(), *is_mirrored);
                move || Piece::new(ground.heightfield(chunk), is_mirrored)
            };
            let built = self.building.get(&chunk).and_then(Pending::take).and_then(Result::ok);
            // The one underfoot cannot wait, or what stands on it would fall through.
            match built.or_else(|| under.contains(&chunk).then(|| parallel::alone(build()))) {
                Some(piece) => {
                    self.building.remove(&chunk);
                    self.placed.insert(chunk, (piece.spawn(world, entity), piece));
                }
                None => _ = self.building.entry(chunk).or_insert_with(|| workers.spawn(build())),
            }
        }
    }
}
