//! Water that has been laid, and how it holds the ground in place.

use super::rivers::FORD;
use crate::earthworks::Grades;
use crate::goal::Survey;
use crate::heightmap::{Cell, Heightmap, Window};
use crate::math::lerp;
use crate::steps::{VERTICES_A_STEP, pause, pause_if_large};
use crate::surface::{Lake, Mouth, River, Sparse, Water};

#[derive(Clone, Copy)]
pub(super) struct Wet {
    /// The height of the surface.
    pub level: f32,
    pub depth: f32,
}

/// A river's vertices from its source on, and its width at each.
#[derive(Clone)]
pub(super) struct Channel {
    pub cells: Vec<Cell>,
    pub widths: Vec<f32>,
}

#[derive(Clone, Default)]
pub(in crate::finish) struct Waters {
    wet: Sparse<Wet>,
    /// The dry vertices that touch water, each with the height that it may not sink below.
    banks: Sparse<f32>,
    /// The share of any local change that the ground near water refuses.
    verge: Sparse<f32>,
    channels: Vec<Channel>,
    lakes: Vec<Sparse<()>>,
    wading_depth: f32,
}

impl Waters {
    pub(super) async fn new(
        map: &mut Heightmap,
        wet: Sparse<Wet>,
        verge: Sparse<f32>,
        channels: Vec<Channel>,
        lakes: Vec<Sparse<()>>,
        wading_depth: f32,
    ) -> Self {
        let (width, mut is_wet) = (map.width(), vec![false; map.values().len()]);
        wet.iter().for_each(|(index, _)| is_wet[index] = true);
        let mut banks = Vec::new();
        for (index, water) in wet.iter() {
            let around = Window::around(&[[(index % width) as f32, (index / width) as f32]], 1.0, map.sides()).cells();
            banks.extend(
                around
                    .map(|[column, row]| row * width + column)
                    .filter(|&other| !is_wet[other])
                    .map(|other| (other, water.level)),
            );
        }
        pause_if_large(map.values().len()).await;
        // Beside a falling stream, a bank is below the water just upstream of it. So the lowest water counts, unless it
        // holds in a lake.
        let still: Vec<_> = lakes.iter().filter_map(|lake| Some(wet.get(lake.iter().next()?.0)?.level)).collect();
        let rank = |&(index, level): &(usize, f32)| (index, !still.contains(&level));
        banks.sort_by(|one, other| rank(one).cmp(&rank(other)).then(one.1.total_cmp(&other.1)));
        let waters = Self { wet, banks: banks.into_iter().collect(), verge, channels, lakes, wading_depth };
        waters.hold(map);
        waters
    }

    /// No water at all.
    pub fn none(wading_depth: f32) -> Self {
        Self { wading_depth, ..Self::default() }
    }

    /// The depths of all that stands above the sea.
    pub fn water(&self, sea_level: Option<f32>) -> Water {
        let above_sea = self.wet.iter().filter(|(_, wet)| sea_level.is_none_or(|sea| wet.level > sea));
        Water { depths: above_sea.map(|(index, wet)| (index, wet.depth)).collect(), wading_depth: self.wading_depth }
    }

    pub fn is_empty(&self) -> bool {
        self.wet.is_empty()
    }

    pub fn is_near(&self, index: usize) -> bool {
        self.verge.get(index).is_some()
    }

    /// Whether a wet vertex could be part of a ford whose bed is no lower than `dry`.
    pub fn can_ford(&self, index: usize, dry: f32) -> bool {
        self.bounds(index, dry)[0] >= dry && self.lakes.iter().all(|lake| lake.get(index).is_none())
    }

    /// The indices of the vertices that it covers, each with the height of its surface.
    pub fn levels(&self) -> impl Iterator<Item = (usize, f32)> {
        self.wet.iter().map(|(index, wet)| (index, wet.level))
    }

    /// Puts the beds back at their depths, and lifts any bank that would let water out.
    pub fn hold(&self, map: &mut Heightmap) {
        let heights = map.values_mut();
        self.wet.iter().for_each(|(index, wet)| heights[index] = wet.level - wet.depth);
        self.banks.iter().for_each(|(index, &level)| heights[index] = heights[index].max(level));
    }

    /// Follows a change to all of `map` that keeps the order of its heights.
    pub fn follow(&mut self, map: &mut Heightmap, change: impl Fn(f32) -> f32) {
        self.wet.values_mut().for_each(|wet| wet.level = change(wet.level));
        self.banks.values_mut().for_each(|level| *level = change(*level));
        self.hold(map);
    }

    /// The heights of the ground near water.
    pub fn verge_on(&self, map: &Heightmap) -> Vec<f32> {
        self.verge.iter().map(|(index, _)| map.values()[index]).collect()
    }

    /// Fades a local change out toward the water, except at the vertices that it `must_move`. `before` is what
    /// [`Self::verge_on`] gave before the change.
    pub fn spare(&self, map: &mut Heightmap, before: Vec<f32>, must_move: &Sparse<()>) {
        for ((index, &refused), before) in self.verge.iter().zip(before) {
            if map.values()[index] != before && must_move.get(index).is_none() {
                map.values_mut()[index] = lerp(map.values()[index], before, refused);
            }
        }
        self.hold(map);
    }

    /// The least and the most height that a vertex of a dry or wadeable way may have.
    pub fn bounds(&self, index: usize, dry: f32) -> [f32; 2] {
        match self.wet.get(index) {
            Some(wet) if wet.level - 0.1 * self.wading_depth > dry => {
                [(wet.level - FORD * self.wading_depth).max(dry), wet.level - 0.05 * self.wading_depth]
            }
            // The sea has no fords, and a river's mouth is not dammed for one.
            Some(wet) => [wet.level - wet.depth; 2],
            None => [self.banks.get(index).map_or(dry, |level| level.max(dry)), f32::MAX],
        }
    }

    /// Brings ground within its grades and above the height `dry`. Where that crosses water, it makes a ford.
    pub async fn grade(&mut self, map: &mut Heightmap, grades: &Grades, dry: f32) {
        let width = map.width();
        grades.settle(map, |[column, row]| self.bounds(row * width + column, dry), 400).await;
        for (count, index) in grades.vertices().map(|[column, row]| row * width + column).enumerate() {
            if (count + 1).is_multiple_of(VERTICES_A_STEP / 2) {
                pause().await;
            }
            if let Some(wet) = self.wet.get_mut(index) {
                wet.depth = wet.level - map.values()[index];
            }
        }
    }

    /// Rounds levels and depths so that a bed and its depth add up to its level exactly, in any precision.
    pub fn round(&mut self, map: &mut Heightmap) {
        let largest = self.wet.iter().map(|(_, wet)| wet.level.abs() + wet.depth).fold(1e-20, f32::max);
        let grain = f32::from_bits(largest.to_bits() & 0x7f80_0000) / (1 << 20) as f32;
        let round = |value: f32| (value / grain).round() * grain;
        self.wet.values_mut().for_each(|wet| wet.depth = round(wet.depth).max(grain));
        self.follow(map, round);
    }

    /// The rivers that only fall, and reach the sea or the rim, as measured on `map`.
    pub fn rivers(&self, map: &Heightmap, Survey { water, sea_level, walkable, .. }: &Survey) -> Vec<River> {
        let depth = |[column, row]: Cell| water.depth(row * map.width() + column);
        let surface = |cell: Cell| map.at(cell[0], cell[1]) + depth(cell);
        let is_sea = |cell: Cell| sea_level.is_some_and(|sea| surface(cell) < sea);
        let river = |Channel { cells, widths }: &Channel| {
            let points =
                cells[..cells.iter().position(|&cell| is_sea(cell)).map_or(cells.len(), |last| last + 1)].to_vec();
            let end = *points.last()?;
            let is_on_rim = (0..2).any(|axis| end[axis].is_multiple_of(map.sides()[axis] - 1));
            // A river that is still a little above the sea where its bed meets the sea's has reached it all the same.
            let is_in_sea = is_sea(end) || (!is_on_rim && map.get(end) < *sea_level);
            let mouth = if is_in_sea { Mouth::Sea } else { is_on_rim.then_some(Mouth::Rim)? };
            let is_shallow = |cell: Cell| depth(cell) <= water.wading_depth;
            let stretches: Vec<_> = points.chunk_by(|&one, &next| is_shallow(one) == is_shallow(next)).collect();
            // A stream that is only just deep has shallows at every other vertex.
            let between_deeps = stretches.windows(3).filter(|three| three.iter().all(|stretch| stretch.len() > 2));
            let middles = between_deeps.map(|three| three[1][three[1].len() / 2]);
            let fords = middles.filter(|&middle| walkable.contains(middle)).collect();
            let only_falls = points.len() > 1 && points.windows(2).all(|pair| surface(pair[1]) <= surface(pair[0]));
            only_falls.then(|| River { widths: widths[..points.len()].to_vec(), points: points.clone(), fords, mouth })
        };
        self.channels.iter().filter_map(river).collect()
    }

    /// The lakes that stand above the sea, and that one of `rivers` leaves.
    pub fn lakes(&self, width: usize, rivers: &[River], sea_level: Option<f32>) -> Vec<Lake> {
        let lake = |cells: &Sparse<()>| {
            let mut points = rivers.iter().flat_map(|river| river.points.iter().rev());
            let &outlet = points.find(|[column, row]| cells.get(row * width + column).is_some())?;
            let level = self.wet.get(outlet[1] * width + outlet[0])?.level;
            sea_level.is_none_or(|sea| level > sea).then(|| Lake { level, cells: cells.iter().count(), outlet })
        };
        self.lakes.iter().filter_map(lake).collect()
    }
}
