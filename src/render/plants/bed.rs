//! The plots of some rules that are planted together.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::nursery::Nursery;
use super::plot::{Plot, Stock};
use super::sowing::Seedling;
use crate::error::Result;
use crate::plugin::{GroundState, Pending, Terrain};
use crate::render::viewer::Viewers;

/// Plants are not sown for a viewer who crosses their reach in less than so many seconds.
const GLIMPSE: f32 = 0.6;

pub(super) struct Bed {
    kinds: Arc<[usize]>,
    reach: f32,
    side: f32,
    /// How far from an edit a plant may be moved by it.
    margin: f32,
    /// The x and the z of column 0, row 0.
    corner: DVec2,
    /// The ground that there is, if it ends.
    limits: Option<Rect>,
    plots: BTreeMap<[i64; 2], Tended>,
    /// Where the viewers were when the plots were last chosen.
    chosen_from: Option<Vec<Vec3>>,
}

#[derive(Default)]
struct Tended {
    plot: Plot,
    job: Option<Pending<Result<Vec<Seedling>>>>,
    /// Whether it has been sown, and on which state of a level.
    sown: Option<Option<GroundState>>,
    /// The edits near it that that state lacks.
    edits: Vec<Rect>,
    is_unwanted: bool,
}

/// Whether a plant's foot is no longer on the ground.
fn has_moved(terrain: &Terrain) -> impl Fn(Vec3) -> bool {
    let map = terrain.heightmap();
    move |foot| {
        map.height_at((foot - map.corner()).xz().into())
            .is_some_and(|height| (height - foot.y).abs() > 0.02 * map.cell_size())
    }
}

impl Bed {
    /// `spacing` is the least of all the plants that are found with these.
    pub fn new(
        reach: f32,
        kinds: Arc<[usize]>,
        spacing: f32,
        margin: f32,
        corner: DVec2,
        limits: Option<Rect>,
    ) -> Self {
        // Small enough to be a short job, and large enough that there are few and that most of the work is their own.
        let side = (40.0 * spacing).max(2.0 * margin).clamp(reach / 16.0, reach / 2.0);
        Self { kinds, reach, side, margin, corner, limits, plots: BTreeMap::new(), chosen_from: None }
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        self.plots.values().flat_map(|own| own.plot.entities())
    }

    pub fn sow_again(&mut self) {
        self.plots.values_mut().for_each(|own| own.sown = None);
    }

    fn area(&self, at: [i64; 2]) -> Rect {
        let first = (self.corner + DVec2::from(at.map(|at| at as f64)) * f64::from(self.side)).as_vec2();
        Rect::from_corners(first, first + self.side)
    }

    pub fn is_busy(&self) -> bool {
        let is_busy =
            |own: &Tended| own.sown.is_none() || own.job.is_some() || own.plot.is_waiting() || !own.edits.is_empty();
        self.chosen_from.is_none() || self.plots.values().any(|own| own.is_unwanted || is_busy(own))
    }

    pub fn jobs(&self) -> usize {
        self.plots.values().filter(|own| own.job.is_some() || own.plot.is_waiting()).count()
    }

    /// Keeps to the plots that the viewers can see, or are about to.
    pub fn choose(&mut self, nursery: &mut Nursery, viewers: &Viewers, clearings: usize) {
        let (places, slack) = (&viewers.places, 0.06 * self.reach);
        let is_near = |then: &Vec<Vec3>| {
            then.len() == places.len() && then.iter().zip(places).all(|(then, now)| then.distance(*now) < slack)
        };
        if !self.chosen_from.as_ref().is_some_and(is_near) {
            let slow = places.iter().zip(&viewers.speeds).filter(|(_, speed)| **speed * GLIMPSE <= self.reach);
            let slow = Vec::from_iter(slow.map(|(place, _)| *place));
            self.chosen_from = (slow.len() == places.len()).then(|| places.clone());
            let gone: Vec<_> =
                self.plots.keys().map(|&at| viewers.distance(self.area(at)) > self.reach + 2.0 * slack).collect();
            self.plots.values_mut().zip(gone).for_each(|(own, is_gone)| own.is_unwanted = is_gone);
            for place in slow.iter().filter(|place| place.z < self.reach + slack) {
                let [first, last] = [-1.0, 1.0].map(|sign| {
                    ((place.xy().as_dvec2() + f64::from(sign * (self.reach + slack)) - self.corner)
                        / f64::from(self.side))
                    .floor()
                    .as_i64vec2()
                });
                for at in (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| [column, row])) {
                    let area = self.area(at);
                    if viewers.distance(area) < self.reach + slack
                        && self.limits.is_none_or(|limits| !limits.intersect(area).is_empty())
                    {
                        self.plots.entry(at).or_default();
                    }
                }
            }
        }
        let mut unwanted = self.plots.extract_if(.., |_, own| own.is_unwanted);
        while nursery.uprooted.len() < clearings
            && let Some((_, gone)) = unwanted.next()
        {
            nursery.uprooted.extend(gone.plot.entities());
        }
    }

    /// The plots that are to be sown, each with its distance as a share of the reach.
    pub fn due(&self, viewers: &Viewers, state: Option<GroundState>) -> impl Iterator<Item = (f32, [i64; 2])> {
        let is_due =
            move |own: &Tended| own.job.is_none() && own.sown.is_none_or(|sown| sown != state && !own.edits.is_empty());
        let due = self.plots.iter().filter(move |(_, own)| !own.is_unwanted && is_due(own));
        due.map(|(&at, _)| (viewers.distance(self.area(at)) / self.reach, at))
    }

    /// `sow` is given the kinds and the area. It works on ground in `state`, which lacks `edits`.
    pub fn sow(
        &mut self,
        nursery: &Nursery,
        at: [i64; 2],
        state: Option<GroundState>,
        edits: &[Rect],
        sow: impl FnOnce(&[usize], [Range<f64>; 2]) -> Result<Vec<Seedling>> + Send + 'static,
    ) {
        let (near, kinds, side) = (self.area(at).inflate(self.margin), self.kinds.clone(), f64::from(self.side));
        let job = move || sow(&kinds, at.map(|at| at as f64 * side..(at + 1) as f64 * side));
        let own = self.plots.entry(at).or_default();
        (own.job, own.sown) = (Some(nursery.workers.spawn(job)), Some(state));
        own.edits = edits.iter().copied().filter(|edit| !edit.intersect(near).is_empty()).collect();
    }

    pub fn follow_edit(&mut self, nursery: &mut Nursery, terrain: &Terrain, edit: Rect) {
        let near =
            Vec::from_iter(self.plots.keys().map(|&at| !self.area(at).inflate(self.margin).intersect(edit).is_empty()));
        for (own, _) in self.plots.values_mut().zip(near).filter(|(_, is_near)| *is_near) {
            own.plot.uproot(nursery, edit, has_moved(terrain));
            own.edits.push(edit);
        }
    }

    pub fn notice_losses(&mut self, is_there: impl Fn(Entity) -> bool) {
        let idle = self.plots.values_mut().filter(|own| own.job.is_none());
        idle.filter(|own| own.plot.lacks_a_block(&is_there)).for_each(|own| own.sown = None);
    }

    pub fn grow(
        &mut self,
        nursery: &mut Nursery,
        (entity, terrain): (Entity, Option<&Terrain>),
        viewers: &Viewers,
        stocks: &[Stock],
        budget: &mut usize,
    ) -> Result<()> {
        for own in self.plots.values_mut() {
            if let Some(seedlings) = own.job.as_ref().and_then(Pending::take) {
                own.job = None;
                own.plot.replant(nursery, seedlings.flatten()?);
                for (&edit, terrain) in own.edits.iter().zip(terrain.into_iter().cycle()) {
                    own.plot.uproot(nursery, edit, has_moved(terrain));
                }
            }
            if own.plot.is_waiting() {
                own.plot.grow(nursery, (entity, viewers), stocks, budget);
            }
            own.plot.follow(nursery, viewers, stocks);
        }
        Ok(())
    }
}
