//! The plants of one terrain.

use bevy::prelude::*;

use super::active_rules::{ActiveRules, PlantOptions, Prepared, edits_since, prepare};
use super::grid::TileGrid;
use super::request::Plants;
use super::rules::Plant;
use super::spawner::PlantSpawner;
use crate::error::Result;
use crate::plugin::{GroundState, Pending, Terrain};
use crate::render::subject::Subject;
use crate::render::viewer::Viewers;

#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(in crate::render) struct Vegetation {
    options: Option<PlantOptions>,
    /// The heights of the terrain as of the last frame.
    seen: Option<GroundState>,
    preparing: Option<Pending<Result<Prepared>>>,
    active: Option<ActiveRules>,
}

impl Vegetation {
    pub fn is_busy(&self) -> bool {
        self.preparing.is_some() || self.active.iter().flat_map(|active| &active.grids).any(TileGrid::is_busy)
    }

    /// Returns false if it must begin again for that. A palette that moves no plant only gives them other colours.
    pub(super) fn take_options(&mut self, options: PlantOptions, rules: impl FnOnce() -> Vec<Plant>) -> bool {
        let Some(old) =
            self.options.filter(|old| (old.surroundings, old.quality) == (options.surroundings, options.quality))
        else {
            return false;
        };
        if let Some(active) = self.active.as_mut().filter(|_| !old.palette.is_same(&options.palette)) {
            self.options = Some(options);
            active.grids.iter_mut().for_each(TileGrid::fill_again);
            return active.has_the_places_of(&rules());
        }
        true
    }

    pub(super) fn begin(
        &mut self,
        spawner: &mut PlantSpawner,
        subject: Subject,
        plants: &Plants,
        options: PlantOptions,
    ) {
        self.clear(spawner);
        let plants = plants.clone();
        (self.options, self.preparing) =
            (Some(options), Some(spawner.workers.spawn(move || prepare(subject, &plants, options))));
    }

    pub(super) fn clear(&mut self, spawner: &mut PlantSpawner) {
        (self.options, self.preparing) = (None, None);
        spawner
            .to_despawn
            .extend(self.active.take().iter().flat_map(|active| &active.grids).flat_map(TileGrid::entities));
    }

    /// Uproots what this frame's edits have moved. Returns false if the terrain is another than it was.
    pub(super) fn follow_edits(&mut self, spawner: &mut PlantSpawner, terrain: &Terrain) -> bool {
        let Some(edits) = self.seen.replace(terrain.state()).and_then(|seen| edits_since(terrain, seen)) else {
            return false;
        };
        for grid in self.active.iter_mut().flat_map(|active| &mut active.grids) {
            edits.iter().for_each(|&edit| grid.follow_edit(spawner, terrain, edit));
        }
        true
    }

    /// A plant of the game's own that it has despawned stays away, as a felled tree should, unless all have gone.
    pub(super) fn notice_losses(&mut self, is_there: impl Fn(Entity) -> bool) {
        let mut all = self.active.iter().flat_map(|active| &active.grids).flat_map(TileGrid::entities).peekable();
        if all.peek().is_some() && !all.any(&is_there) {
            self.options = None;
        }
        drop(all);
        self.active.iter_mut().flat_map(|active| &mut active.grids).for_each(|grid| grid.notice_losses(&is_there));
    }

    pub(super) fn update(
        &mut self,
        spawner: &mut PlantSpawner,
        ground: (Entity, Option<&Terrain>),
        (viewers, visibility): (&Viewers, Visibility),
        pace: usize,
        spawns: &mut usize,
    ) {
        let mut work = || -> Result<()> {
            if let Some((prepared, options)) = self.preparing.as_ref().and_then(Pending::take).zip(self.options) {
                let prepared = prepared.flatten()?;
                for (rule, error) in &prepared.refusals {
                    error!("rule {rule} of the plants on {} is left out: {error}", ground.0);
                }
                self.active = Some(ActiveRules::new(spawner, prepared, viewers, options.quality));
                self.preparing = None;
            }
            let Some((active, options)) = self.active.as_mut().zip(self.options) else { return Ok(()) };
            active.show(spawner, visibility);
            for grid in &mut active.grids {
                grid.choose(spawner, viewers, pace.saturating_mul(2));
                grid.spawn(spawner, ground, viewers, &active.rules, spawns)?;
            }
            active.fill(spawner, ground.1, viewers, options.palette, pace);
            Ok(())
        };
        if let Err(error) = work() {
            error!("the ground on {} cannot be planted: {error}", ground.0);
            // The options stay, since to try again would fail again.
            let options = self.options;
            self.clear(spawner);
            self.options = options;
        }
    }
}
