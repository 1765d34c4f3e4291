//! The tiles of some rules that are planted together.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::placing::Placement;
use super::spawner::PlantSpawner;
use super::tile::{DrawnRule, PlantTile};
use crate::error::Result;
use crate::plugin::{GroundState, Pending, Terrain};
use crate::render::viewer::Viewers;

/// Tiles are not filled for a viewer who crosses their plants' reach in less than so many seconds.
const GLIMPSE: f32 = 0.6;

pub(super) struct TileGrid {
    kinds: Arc<[usize]>,
    reach: f32,
    side: f32,
    /// How far from an edit a plant may be moved by it.
    margin: f32,
    /// The x and the z of column 0, row 0.
    corner: DVec2,
    /// The ground that there is, if it ends.
    limits: Option<Rect>,
    tiles: BTreeMap<[i64; 2], StreamedTile>,
    /// Where the viewers were when the tiles were last chosen.
    chosen_from: Option<Vec<Vec3>>,
}

#[derive(Default)]
struct StreamedTile {
    tile: PlantTile,
    job: Option<Pending<Result<Vec<Placement>>>>,
    is_filled: bool,
    /// The state of the level that it was filled on. Endless ground has none.
    state: Option<GroundState>,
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

impl TileGrid {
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
        Self { kinds, reach, side, margin, corner, limits, tiles: BTreeMap::new(), chosen_from: None }
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        self.tiles.values().flat_map(|own| own.tile.entities())
    }

    pub fn fill_again(&mut self) {
        self.tiles.values_mut().for_each(|own| own.is_filled = false);
    }

    fn area(&self, at: [i64; 2]) -> Rect {
        let first = (self.corner + DVec2::from(at.map(|at| at as f64)) * f64::from(self.side)).as_vec2();
        Rect::from_corners(first, first + self.side)
    }

    pub fn is_busy(&self) -> bool {
        let is_busy =
            |own: &StreamedTile| !own.is_filled || own.job.is_some() || own.tile.is_waiting() || !own.edits.is_empty();
        self.chosen_from.is_none() || self.tiles.values().any(|own| own.is_unwanted || is_busy(own))
    }

    pub fn jobs(&self) -> usize {
        self.tiles.values().filter(|own| own.job.is_some() || own.tile.is_waiting()).count()
    }

    /// Keeps to the tiles that the viewers can see, or are about to.
    pub fn choose(&mut self, spawner: &mut PlantSpawner, viewers: &Viewers, most_despawns: usize) {
        let (places, slack) = (&viewers.places, 0.06 * self.reach);
        let is_near = |then: &Vec<Vec3>| {
            then.len() == places.len() && then.iter().zip(places).all(|(then, now)| then.distance(*now) < slack)
        };
        if !self.chosen_from.as_ref().is_some_and(is_near) {
            let slow = places.iter().zip(&viewers.speeds).filter(|(_, speed)| **speed * GLIMPSE <= self.reach);
            let slow = Vec::from_iter(slow.map(|(place, _)| *place));
            self.chosen_from = (slow.len() == places.len()).then(|| places.clone());
            let gone: Vec<_> =
                self.tiles.keys().map(|&at| viewers.distance(self.area(at)) > self.reach + 2.0 * slack).collect();
            self.tiles.values_mut().zip(gone).for_each(|(own, is_gone)| own.is_unwanted = is_gone);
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
                        self.tiles.entry(at).or_default();
                    }
                }
            }
        }
        let mut unwanted = self.tiles.extract_if(.., |_, own| own.is_unwanted);
        while spawner.to_despawn.len() < most_despawns
            && let Some((_, gone)) = unwanted.next()
        {
            spawner.to_despawn.extend(gone.tile.entities());
        }
    }

    /// The tiles that are to be filled, each with its distance as a share of the reach.
    pub fn due(&self, viewers: &Viewers, state: Option<GroundState>) -> impl Iterator<Item = (f32, [i64; 2])> {
        let is_due = move |own: &StreamedTile| {
            own.job.is_none() && (!own.is_filled || own.state != state && !own.edits.is_empty())
        };
        let due = self.tiles.iter().filter(move |(_, own)| !own.is_unwanted && is_due(own));
        due.map(|(&at, _)| (viewers.distance(self.area(at)) / self.reach, at))
    }

    /// `fill` is given the kinds and the area. It works on ground in `state`, which lacks `edits`.
    pub fn fill(
        &mut self,
        spawner: &PlantSpawner,
        at: [i64; 2],
        state: Option<GroundState>,
        edits: &[Rect],
        fill: impl FnOnce(&[usize], [Range<f64>; 2]) -> Result<Vec<Placement>> + Send + 'static,
    ) {
        let (near, kinds, side) = (self.area(at).inflate(self.margin), self.kinds.clone(), f64::from(self.side));
        let job = move || fill(&kinds, at.map(|at| at as f64 * side..(at + 1) as f64 * side));
        let own = self.tiles.entry(at).or_default();
        (own.job, own.is_filled, own.state) = (Some(spawner.workers.spawn(job)), true, state);
        own.edits = edits.iter().copied().filter(|edit| !edit.intersect(near).is_empty()).collect();
    }

    pub fn follow_edit(&mut self, spawner: &mut PlantSpawner, terrain: &Terrain, edit: Rect) {
        let near =
            Vec::from_iter(self.tiles.keys().map(|&at| !self.area(at).inflate(self.margin).intersect(edit).is_empty()));
        for (own, _) in self.tiles.values_mut().zip(near).filter(|(_, is_near)| *is_near) {
            own.tile.uproot(spawner, edit, has_moved(terrain));
            own.edits.push(edit);
        }
    }

    pub fn notice_losses(&mut self, is_there: impl Fn(Entity) -> bool) {
        let idle = self.tiles.values_mut().filter(|own| own.job.is_none());
        idle.filter(|own| own.tile.lacks_a_block(&is_there)).for_each(|own| own.is_filled = false);
    }

    pub fn spawn(
        &mut self,
        spawner: &mut PlantSpawner,
        (entity, terrain): (Entity, Option<&Terrain>),
        viewers: &Viewers,
        rules: &[DrawnRule],
        budget: &mut usize,
    ) -> Result<()> {
        for own in self.tiles.values_mut() {
            if let Some(placements) = own.job.as_ref().and_then(Pending::take) {
                own.job = None;
                own.tile.replant(spawner, placements.flatten()?);
                for (&edit, terrain) in own.edits.iter().zip(terrain.into_iter().cycle()) {
                    own.tile.uproot(spawner, edit, has_moved(terrain));
                }
            }
            if own.tile.is_waiting() {
                own.tile.spawn(spawner, (entity, viewers), rules, budget);
            }
            own.tile.follow(spawner, viewers, rules);
        }
        Ok(())
    }
}
