//! The chunks of one terrain in one look, as entities.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use crate::goal::Level;
use crate::heightmap::Window;
use crate::plugin::children::{Spawned, despawn_together};
use crate::plugin::{Promised, Workers};
use crate::render::layout::{Chunk, Tile};
use crate::render::materials::Materials;
use crate::render::meshes::{self, Meshed, PartMesh, Patch, Source};
use crate::render::part::TerrainPart;
use crate::shading::Overlay;

/// What it takes to give a terrain children.
pub(super) struct Spawner<'a, 'w, 's> {
    pub commands: &'a mut Commands<'w, 's>,
    pub meshes: &'a mut Assets<Mesh>,
    pub workers: &'a Workers,
    pub terrain: Entity,
}

#[derive(Default)]
pub(super) struct Uploaded {
    pub parts: Vec<(TerrainPart, Entity)>,
    /// Its vertices, if they are kept so that an edit or a new seam need not work them all out again.
    patch: Option<Arc<Patch>>,
    /// Its meshes after this frame's edits.
    redrawn: Option<Promised<Meshed>>,
    /// Whether it is to be meshed again.
    pub is_stale: bool,
}

impl Uploaded {
    /// Leaves it on show as it is, even if that is out of date.
    pub fn give_up(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.patch = None;
        }
    }
}

pub(super) struct Stage {
    pub source: Arc<Source>,
    pub materials: Materials,
    pub chunks: BTreeMap<Chunk, Uploaded>,
    /// Whether its chunks are on show, or are still being gathered.
    pub is_shown: bool,
    /// Whether its ground is still the entity's, so that edits belong on it.
    pub is_current: bool,
    /// That of its layout. A stand-in has none.
    pub range: Option<f32>,
}

impl Stage {
    pub fn new(source: Arc<Source>, materials: Materials) -> Self {
        Self { source, materials, chunks: BTreeMap::new(), is_shown: false, is_current: true, range: None }
    }

    /// Adds a chunk, or gives one that is there other meshes.
    pub fn put(&mut self, spawner: &mut Spawner, chunk: Chunk, Meshed { parts, patch }: Meshed) {
        let mut old = self.chunks.remove(&chunk).unwrap_or_default();
        let visibility = if self.is_shown { Visibility::Inherited } else { Visibility::Hidden };
        let upload = |PartMesh { part, origin, mesh, bounds }| {
            let shape = (Mesh3d(spawner.meshes.add(mesh)), bounds);
            if let Some((_, entity)) = old.parts.extract_if(.., |own| own.0 == part).next() {
                spawner.commands.entity(entity).try_insert(shape);
                return (part, entity);
            }
            let place = (Transform::from_translation(origin), visibility, ChildOf(spawner.terrain));
            // A click belongs to the terrain, even where mesh picking could find its parts.
            let mut child = spawner.commands.spawn((part, Spawned, Pickable::IGNORE, shape, NoAutoAabb, place));
            self.materials.put_on(child.insert_if(NotShadowCaster, || !part.casts_shadows()), part);
            (part, child.id())
        };
        let parts = parts.into_iter().map(upload).collect();
        self.chunks.insert(chunk, Uploaded { parts, patch, redrawn: None, is_stale: old.is_stale });
        despawn_together(spawner.commands, spawner.terrain, old.parts.into_iter().map(|(_, entity)| entity));
    }

    /// Has those of `chunks` meshed again that have a vertex in a window that was `changed` on `level`. None of them may
    /// have meshes that are still to be [put](Self::put_redrawn).
    pub fn redraw(
        &mut self,
        workers: &Workers,
        level: &Arc<Level>,
        changed: &[Window],
        chunks: impl Fn(&Chunk) -> bool,
    ) {
        if !self.is_current || changed.is_empty() {
            return;
        }
        // Normals and slopes change one vertex further out than heights do, and the edges of obstacles two.
        let reach = if self.source.look.overlay == Overlay::Edges { 2 } else { 1 };
        let changed: Vec<_> = changed.iter().map(|window| window.grown(reach, level.heightmap().sides())).collect();
        let edited = self.source.of_level(level.clone());
        for (&chunk, own) in self.chunks.iter_mut().filter(|(chunk, _)| chunks(chunk) && chunk.touches(&changed)) {
            let (source, patch) = (self.source.clone(), meshes::resample(&edited, chunk, own.patch.take(), &changed));
            own.redrawn = Some(workers.promise(move || meshes::rebuild(&source, chunk, patch)));
        }
    }

    /// Gives all the chunks that have been redrawn their meshes at once, so that no crack opens between them.
    pub fn put_redrawn(&mut self, spawner: &mut Spawner) {
        let redrawn = self.chunks.iter_mut().filter_map(|(&chunk, own)| Some((chunk, own.redrawn.take()?)));
        // The workers begin with the first, so any that are left for this thread are the last.
        for (chunk, meshed) in Vec::from_iter(redrawn).into_iter().rev() {
            match meshed.claim() {
                Ok(meshed) => self.put(spawner, chunk, meshed),
                Err(error) => error!("an edit of the terrain on {} could not be meshed: {error}", spawner.terrain),
            }
        }
    }

    /// The vertices of a tile, if they are kept and up to date.
    pub fn patch(&self, tile: Tile) -> Option<Arc<Patch>> {
        let (_, own) = self.chunks.range(Chunk { tile, seams: [0; 4] }..).next().filter(|own| own.0.tile == tile)?;
        own.patch.clone().filter(|_| !own.is_stale)
    }

    pub fn mark_stale(&mut self, is_stale: impl Fn(&Chunk, &Uploaded) -> bool) {
        self.chunks.iter_mut().for_each(|(chunk, own)| own.is_stale |= is_stale(chunk, own));
    }

    pub fn despawn(self, commands: &mut Commands, terrain: Entity) {
        let parts = self.chunks.into_values().flat_map(|chunk| chunk.parts);
        despawn_together(commands, terrain, parts.map(|(_, entity)| entity));
    }
}
