//! The plants of one terrain.

use bevy::prelude::*;

use super::bed::Bed;
use super::growing::{Growing, Order, Prepared, edits_since, prepare};
use super::natural::Plants;
use super::nursery::Nursery;
use super::rules::Plant;
use crate::error::Result;
use crate::plugin::{GroundState, Pending, Terrain};
use crate::render::subject::Subject;
use crate::render::viewer::Viewers;

#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(in crate::render) struct Garden {
    order: Option<Order>,
    /// The heights of the terrain as of the last frame.
    seen: Option<GroundState>,
    preparing: Option<Pending<Result<Prepared>>>,
    growing: Option<Growing>,
}

impl Garden {
    pub fn is_busy(&self) -> bool {
        self.preparing.is_some() || self.growing.iter().flat_map(|growing| &growing.beds).any(Bed::is_busy)
    }

    /// Returns false if it must begin again for that. A palette that moves no plant only gives them other colours.
    pub(super) fn take_order(&mut self, order: Order, rules: impl FnOnce() -> Vec<Plant>) -> bool {
        let Some(old) = self.order.filter(|old| (old.surroundings, old.quality) == (order.surroundings, order.quality))
        else {
            return false;
        };
        if let Some(growing) = self.growing.as_mut().filter(|_| !old.palette.is_same(&order.palette)) {
            self.order = Some(order);
            growing.beds.iter_mut().for_each(Bed::sow_again);
            return growing.has_the_places_of(&rules());
        }
        true
    }

    pub(super) fn begin(&mut self, nursery: &mut Nursery, subject: Subject, plants: &Plants, order: Order) {
        self.clear(nursery);
        let plants = plants.clone();
        (self.order, self.preparing) =
            (Some(order), Some(nursery.workers.spawn(move || prepare(subject, &plants, order))));
    }

    pub(super) fn clear(&mut self, nursery: &mut Nursery) {
        (self.order, self.preparing) = (None, None);
        nursery.uprooted.extend(self.growing.take().iter().flat_map(|growing| &growing.beds).flat_map(Bed::entities));
    }

    /// Uproots what this frame's edits have moved. Returns false if the terrain is another than it was.
    pub(super) fn follow_edits(&mut self, nursery: &mut Nursery, terrain: &Terrain) -> bool {
        let Some(edits) = self.seen.replace(terrain.state()).and_then(|seen| edits_since(terrain, seen)) else {
            return false;
        };
        for bed in self.growing.iter_mut().flat_map(|growing| &mut growing.beds) {
            edits.iter().for_each(|&edit| bed.follow_edit(nursery, terrain, edit));
        }
        true
    }

    /// A plant of the game's own that it has despawned stays away, as a felled tree should, unless all have gone.
    pub(super) fn notice_losses(&mut self, is_there: impl Fn(Entity) -> bool) {
        let mut all = self.growing.iter().flat_map(|growing| &growing.beds).flat_map(Bed::entities).peekable();
        if all.peek().is_some() && !all.any(&is_there) {
            self.order = None;
        }
        drop(all);
        self.growing.iter_mut().flat_map(|growing| &mut growing.beds).for_each(|bed| bed.notice_losses(&is_there));
    }

    pub(super) fn tend(
        &mut self,
        nursery: &mut Nursery,
        ground: (Entity, Option<&Terrain>),
        (viewers, visibility): (&Viewers, Visibility),
        pace: usize,
        spawns: &mut usize,
    ) {
        let mut work = || -> Result<()> {
            if let Some((prepared, order)) = self.preparing.as_ref().and_then(Pending::take).zip(self.order) {
                let prepared = prepared.flatten()?;
                for (rule, error) in &prepared.refusals {
                    error!("rule {rule} of the plants on {} is left out: {error}", ground.0);
                }
                self.growing = Some(Growing::new(nursery, prepared, viewers, order.quality));
                self.preparing = None;
            }
            let Some((growing, order)) = self.growing.as_mut().zip(self.order) else { return Ok(()) };
            growing.show(nursery, visibility);
            for bed in &mut growing.beds {
                bed.choose(nursery, viewers, pace.saturating_mul(2));
                bed.grow(nursery, ground, viewers, &growing.stocks, spawns)?;
            }
            growing.sow(nursery, ground.1, viewers, order.palette, pace);
            Ok(())
        };
        if let Err(error) = work() {
            error!("the ground on {} cannot be planted: {error}", ground.0);
            // The order stays, since to try again would fail again.
            let order = self.order;
            self.clear(nursery);
            self.order = order;
        }
    }
}
