//! The way from the chunks that are on show to those of a new layout.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::TerrainPart;
use crate::error::Result;
use crate::plugin::{Pending, Workers};
use crate::render::layout::{Chunk, Eye, lay_out};
use crate::render::material::Materials;
use crate::render::meshes::{self, PartMesh};
use crate::render::source::{Source, Subject};
use crate::shading::Overlay;
use crate::surface::Palette;

type Parts = BTreeMap<Chunk, Vec<Entity>>;

fn despawn(commands: &mut Commands, parts: impl IntoIterator<Item = (Chunk, Vec<Entity>)>) {
    parts.into_iter().flat_map(|chunk| chunk.1).for_each(|entity| commands.entity(entity).try_despawn());
}

/// What is on show.
#[derive(Default)]
pub(super) struct Stage {
    source: Option<Arc<Source>>,
    parts: Parts,
    /// What the last layout was made for.
    pub eyes: Vec<Eye>,
    pub most: usize,
}

impl Stage {
    pub fn subject(&self) -> Option<&Subject> {
        self.source.as_ref().map(|source| &source.subject)
    }

    pub fn clear(self, commands: &mut Commands) {
        despawn(commands, self.parts);
    }
}

pub(super) struct Revision {
    planning: Pending<(Arc<Source>, Vec<Chunk>)>,
    plan: Option<Plan>,
    materials: Materials,
    /// Uploaded, and still hidden.
    ready: Parts,
}

struct Plan {
    source: Arc<Source>,
    /// The chunks on show that are to stay.
    kept: BTreeSet<Chunk>,
    /// A job for each of the others, so that each is short.
    jobs: VecDeque<(Chunk, Pending<Vec<PartMesh>>)>,
}

impl Revision {
    /// Of a new subject, or else of the one on the stage.
    pub fn begin(
        workers: &Workers,
        new: Option<(Subject, Palette, Overlay)>,
        stage: &Stage,
        materials: Materials,
    ) -> Option<Self> {
        let source: Box<dyn FnOnce() -> Arc<Source> + Send> = match new {
            Some((subject, palette, overlay)) => Box::new(move || Arc::new(Source::new(subject, &palette, overlay))),
            None => stage.source.clone().map(|source| Box::new(move || source))?,
        };
        let (eyes, most) = (stage.eyes.clone(), stage.most);
        let planning = workers.spawn(move || {
            let source = source();
            let chunks = lay_out(source.subject.bounds(), &eyes, most);
            (source, chunks)
        });
        Some(Self { planning, plan: None, materials, ready: Parts::new() })
    }

    /// Uploads what is meshed, out of a budget, and says whether that was all and it is now on the stage.
    pub fn advance(
        &mut self,
        commands: &mut Commands,
        workers: &Workers,
        assets: &mut Assets<Mesh>,
        terrain: Entity,
        stage: &mut Stage,
        uploads: &mut usize,
    ) -> Result<bool> {
        if let Some((source, chunks)) = self.planning.take().transpose()? {
            let is_same = stage.source.as_ref().is_some_and(|shown| Arc::ptr_eq(shown, &source));
            let (kept, missing): (Vec<_>, Vec<_>) =
                chunks.into_iter().partition(|chunk| is_same && stage.parts.contains_key(chunk));
            let job = |chunk| {
                let source = source.clone();
                (chunk, workers.spawn(move || meshes::build(&source, chunk)))
            };
            self.plan =
                Some(Plan { jobs: missing.into_iter().map(job).collect(), kept: kept.into_iter().collect(), source });
        }
        let Some(plan) = &mut self.plan else { return Ok(false) };
        while let Some((chunk, job)) = plan.jobs.front() {
            let Some(built) = (*uploads > 0).then(|| job.take()).flatten() else { return Ok(false) };
            let spawn = |PartMesh { part, origin, mesh, bounds }| {
                let place = (Transform::from_translation(origin), Visibility::Hidden, ChildOf(terrain));
                let mut child = commands.spawn((part, Mesh3d(assets.add(mesh)), bounds, NoAutoAabb, place));
                self.materials.put_on(child.insert_if(NotShadowCaster, || part == TerrainPart::Water), part);
                child.id()
            };
            self.ready.insert(*chunk, built?.into_iter().map(spawn).collect());
            plan.jobs.pop_front();
            *uploads -= 1;
        }
        despawn(commands, stage.parts.extract_if(.., |chunk, _| !plan.kept.contains(chunk)));
        commands.try_insert_batch(
            self.ready.values().flatten().map(|&part| (part, Visibility::Inherited)).collect::<Vec<_>>(),
        );
        stage.parts.append(&mut self.ready);
        stage.source = Some(plan.source.clone());
        Ok(true)
    }

    /// Takes away whatever it has uploaded and not put on the stage.
    pub fn discard(self, commands: &mut Commands) {
        despawn(commands, self.ready);
    }
}
