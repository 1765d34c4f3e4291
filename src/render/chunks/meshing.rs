//! What one terrain has on show, and what it is to show next.

use std::sync::Arc;

use bevy::prelude::*;

use super::revision::Revision;
use super::stage::{Spawner, Stage, Uploaded};
use crate::heightmap::Window;
use crate::parallel::alone;
use crate::plugin::{GroundState, Terrain, Workers};
use crate::render::layout::{CELLS, Eye, View};
use crate::render::materials::Materials;
use crate::render::meshes::{self, Source};
use crate::render::subject::{Look, Subject};

#[derive(Component, Default)]
#[require(Transform, Visibility)]
pub(in crate::render) struct Meshing {
    /// How it was last asked to look.
    pub(super) look: Option<(Look, Materials)>,
    /// What is to be drawn anew. It is taken when its meshing begins.
    next: Option<Subject>,
    /// The heights of the terrain as of the last frame.
    seen: Option<GroundState>,
    view: View,
    stage: Option<Stage>,
    revision: Option<Revision>,
    /// The range that the chunks morph by. It follows that of their layout.
    range: Option<f32>,
}

impl Meshing {
    /// The chunks on show, and those on their way.
    pub(super) fn stages(&mut self) -> impl Iterator<Item = &mut Stage> {
        self.stage.iter_mut().chain(self.revision.as_mut().map(|revision| &mut revision.ready))
    }

    pub fn is_busy(&self) -> bool {
        self.next.is_some() || self.revision.is_some()
    }

    pub(super) fn draw_anew(
        &mut self,
        spawner: &mut Spawner,
        (subject, look, materials): (Subject, Look, Materials),
        terrain: Option<&Terrain>,
        eyes: &[Eye],
    ) {
        if self.stage.is_none() {
            let source = Source::new(subject.clone(), look);
            let mut stage = Stage { is_shown: true, ..Stage::new(Arc::new(source), materials.clone()) };
            let now = terrain.map(|terrain| stage.source.of_level(terrain.current().clone()));
            for (chunk, meshed) in alone(|| meshes::stand_in(now.as_ref().unwrap_or(&stage.source), eyes)) {
                stage.put(spawner, chunk, meshed);
            }
            self.stage = Some(stage);
        }
        (self.next, self.look) = (Some(subject), Some((look, materials)));
    }

    pub fn ease_range(&mut self, seconds: f32) -> f32 {
        let Some(wanted) = self.stage.as_ref().and_then(|stage| stage.range) else { return f32::MAX };
        let range = self.range.get_or_insert(wanted);
        range.smooth_nudge(&wanted, 4.0, seconds);
        *range
    }

    /// Shows the last frame's edits, and begins on those of this one. Returns false if the terrain is another than it was.
    pub(super) fn follow_edits(&mut self, spawner: &mut Spawner, terrain: &Terrain) -> bool {
        let changed = self.seen.replace(terrain.state()).and_then(|seen| terrain.changed_since(seen));
        for stage in self.stages() {
            stage.is_current &= changed.is_some();
            stage.put_redrawn(spawner);
            stage.redraw(spawner.workers, terrain.current(), changed.as_deref().unwrap_or_default(), |_| true);
        }
        self.revision.iter_mut().for_each(|revision| revision.changed.extend(changed.iter().flatten()));
        changed.is_some()
    }

    /// Lets go of a level that has been measured again, and redraws where that shows.
    pub fn follow_measurement(&mut self, workers: &Workers, terrain: &Terrain, rejoined: &[Window]) {
        if let Some(stage) = self.stage.as_mut().filter(|stage| stage.is_current) {
            let source = Arc::new(stage.source.of_level(terrain.snapshot().0.clone()));
            stage.mark_stale(|chunk, _| source.look.shows_masks() && chunk.touches(rejoined));
            workers.discard(std::mem::replace(&mut stage.source, source));
        }
        if let Some(revision) = self.revision.as_mut().filter(|revision| revision.ready.source.look.shows_masks()) {
            revision.stale.extend(rejoined);
        }
    }

    /// One revision at a time, so that a stream of changes costs no more than the workers can mesh.
    pub(super) fn revise(&mut self, spawner: &mut Spawner, terrain: Option<&Terrain>, view: View, uploads: &mut usize) {
        if let Some(mut revision) = self.revision.take() {
            match revision.advance(spawner, self.stage.as_ref(), terrain.map(Terrain::current), uploads) {
                Ok(false) => return self.revision = Some(revision),
                Ok(true) => self.stage = Some(revision.show(spawner, self.stage.take())),
                Err(error) => {
                    error!("the terrain on {} could not be meshed: {error}", spawner.terrain);
                    revision.ready.despawn(spawner.commands, spawner.terrain);
                    // To try again would fail again.
                    self.stage.iter_mut().flat_map(|stage| stage.chunks.values_mut()).for_each(Uploaded::give_up);
                }
            }
        }
        let shown = self.stage.as_ref().filter(|stage| stage.is_current);
        let Some(subject) = self.next.as_ref().or(shown.map(|stage| &stage.source.subject)) else { return };
        let is_due = self.next.is_some()
            || (shown.is_some_and(|stage| stage.source.look.coarsest != Some(0))
                && has_moved(&self.view.eyes, &view.eyes, subject))
            || self.view.most_chunks != view.most_chunks
            || shown.is_some_and(|stage| stage.chunks.values().any(|chunk| chunk.is_stale));
        if is_due {
            self.view = view;
            self.revision = self.begin(spawner.workers, terrain);
        }
    }

    fn begin(&mut self, workers: &Workers, terrain: Option<&Terrain>) -> Option<Revision> {
        let (new, snapshot) = (self.next.take(), terrain.map(Terrain::snapshot));
        let is_more_of_the_same = new.is_none();
        let (source, materials) = match new {
            Some(subject) => {
                self.look.clone().map(|(look, materials)| (Arc::new(Source::new(subject, look)), materials))?
            }
            None => self.stage.as_ref().map(|stage| (stage.source.clone(), stage.materials.clone()))?,
        };
        // The level may have been measured again since it was noted.
        let source = snapshot.map_or(source.clone(), |(level, _)| Arc::new(source.of_level(level.clone())));
        let changed = terrain.and_then(|terrain| terrain.changed_since(terrain.snapshot().1)).unwrap_or_default();
        Some(Revision::begin(workers, (source, materials), self.view.clone(), is_more_of_the_same, changed))
    }

    pub fn clear(&mut self, commands: &mut Commands, terrain: Entity) {
        self.revision.take().into_iter().for_each(|revision| revision.ready.despawn(commands, terrain));
        std::mem::take(self).stage.into_iter().for_each(|stage| stage.despawn(commands, terrain));
    }
}

/// Whether a viewer has gone far enough, for its height, to be worth a new layout.
fn has_moved(then: &[Eye], now: &[Eye], subject: &Subject) -> bool {
    let reach = match subject {
        Subject::Endless(ground) => f64::from(ground.reach() / ground.cell_size()),
        Subject::Level(_) => f64::INFINITY,
    };
    let is_far = |(then, now): (&Eye, &Eye)| {
        (0..3).any(|axis| (then[axis] - now[axis]).abs() > 0.25 * then[2].max(CELLS as f64).min(reach))
    };
    then.len() != now.len() || then.iter().zip(now).any(is_far)
}
