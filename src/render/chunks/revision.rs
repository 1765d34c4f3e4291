//! The way from the chunks that are on show to those of a new layout.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use bevy::prelude::*;

use super::stage::{Spawner, Stage};
use crate::error::Result;
use crate::goal::Level;
use crate::heightmap::Window;
use crate::plugin::{Pending, Workers};
use crate::render::layout::{Chunk, Layout, View, lay_out};
use crate::render::materials::Materials;
use crate::render::meshes::{self, Meshed, Source};

pub(super) struct Revision {
    planning: Pending<Layout>,
    plan: Option<Plan>,
    /// Whether it is of the ground and the look that are on show, so that chunks can stay.
    is_more_of_the_same: bool,
    /// Uploaded, and still hidden.
    pub ready: Stage,
    /// What has been edited since the level that the workers mesh.
    pub changed: Vec<Window>,
    /// Where a measurement has since changed what its chunks show.
    pub stale: Vec<Window>,
}

struct Plan {
    /// The chunks on show that are to stay.
    kept: BTreeSet<Chunk>,
    /// A job for each of the others, so that each is short.
    jobs: VecDeque<(Chunk, Pending<Meshed>)>,
}

impl Revision {
    pub fn begin(
        workers: &Workers,
        (source, materials): (Arc<Source>, Materials),
        view: View,
        is_more_of_the_same: bool,
        changed: Vec<Window>,
    ) -> Self {
        let ready = Stage::new(source.clone(), materials);
        let planning = workers.spawn(move || {
            source.prepare();
            lay_out(source.bounds(), &view, source.look.quality.far_enough(), source.look.coarsest)
        });
        Self { planning, plan: None, is_more_of_the_same, ready, changed, stale: Vec::new() }
    }

    /// Uploads what is meshed, out of a budget. Returns true once all of it is ready. `level` is the ground as it is now.
    pub fn advance(
        &mut self,
        spawner: &mut Spawner,
        shown: Option<&Stage>,
        level: Option<&Arc<Level>>,
        uploads: &mut usize,
    ) -> Result<bool> {
        if let Some(Layout { chunks, range }) = self.planning.take().transpose()? {
            self.ready.range = Some(range);
            let shown = shown.filter(|_| self.is_more_of_the_same);
            let can_stay =
                |chunk: &Chunk| shown.and_then(|shown| shown.chunks.get(chunk)).is_some_and(|own| !own.is_stale);
            let (kept, missing): (Vec<_>, Vec<_>) = chunks.into_iter().partition(can_stay);
            let job = |chunk: Chunk| {
                let (source, known) = (self.ready.source.clone(), shown.and_then(|shown| shown.patch(chunk.tile)));
                (chunk, spawner.workers.spawn(move || meshes::build(&source, chunk, known)))
            };
            self.plan = Some(Plan { jobs: missing.into_iter().map(job).collect(), kept: kept.into_iter().collect() });
        }
        let Some(plan) = &mut self.plan else { return Ok(false) };
        while let Some(&(chunk, ref job)) = plan.jobs.front() {
            let Some(meshed) = (*uploads > 0).then(|| job.take()).flatten() else { return Ok(false) };
            self.ready.put(spawner, chunk, meshed?);
            level
                .into_iter()
                .for_each(|level| self.ready.redraw(spawner.workers, level, &self.changed, |own| *own == chunk));
            plan.jobs.pop_front();
            *uploads -= 1;
        }
        Ok(true)
    }

    /// Shows its chunks in the place of those on the `old` stage, but for the ones that stay.
    pub fn show(self, spawner: &mut Spawner, mut old: Option<Stage>) -> Stage {
        let Self { mut ready, plan, stale, .. } = self;
        // Some new chunks lack all the edits since their level was measured, and those that stay must match them.
        old.iter_mut().chain([&mut ready]).for_each(|stage| stage.put_redrawn(spawner));
        ready.mark_stale(|chunk, _| chunk.touches(&stale));
        let parts = ready.chunks.values().flat_map(|chunk| &chunk.parts);
        spawner.commands.try_insert_batch(parts.map(|&(_, part)| (part, Visibility::Inherited)).collect::<Vec<_>>());
        if let Some((mut old, plan)) = old.zip(plan) {
            ready.chunks.extend(old.chunks.extract_if(.., |chunk, _| plan.kept.contains(chunk)));
            old.despawn(spawner.commands, spawner.terrain);
        }
        Stage { is_shown: true, ..ready }
    }
}
