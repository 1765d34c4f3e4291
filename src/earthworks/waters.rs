//! Water that has been laid, and how it holds the ground in place.

mod features;

use super::change::Moved;
use super::earthwork::Earthwork;
use super::slope_limit::Grades;
use crate::heightmap::{Cell, Heightmap, Window};
use crate::math::lerp;
use crate::steps::{VERTICES_A_STEP, pause, pause_if_large};
use crate::surface::{Sparse, Water};

/// The depth of a ford, as a share of the deepest that can be waded.
pub(crate) const FORD: f32 = 0.6;

#[derive(Clone, Copy)]
pub(crate) struct Wet {
    /// The height of the surface.
    pub level: f32,
    pub depth: f32,
}

/// A river's vertices from its source on, and its width at each.
#[derive(Clone)]
pub(crate) struct Channel {
    pub cells: Vec<Cell>,
    pub widths: Vec<f32>,
}

#[derive(Clone, Default)]
pub(crate) struct Waters {
    wet: Sparse<Wet>,
    /// The dry vertices that touch water, each with the height that it may not sink below.
    banks: Sparse<f32>,
    /// The share of any local change that the ground near water refuses.
    verge: Sparse<f32>,
    channels: Vec<Channel>,
    lakes: Vec<Sparse<()>>,
    wading_depth: f32,
    /// What levels and depths are multiples of, once they have been [rounded](Self::round).
    grain: Option<f32>,
}

impl Waters {
    pub async fn new(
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
        let waters =
            Self { wet, banks: banks.into_iter().collect(), verge, channels, lakes, wading_depth, grain: None };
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

    /// Brings the depths in a window of what [`Self::water`] gave up to date.
    pub fn update(&self, water: &mut Water, window: Window, width: usize) {
        for (index, wet) in self.wet.within(window, width) {
            water.depths.get_mut(index).into_iter().for_each(|depth| *depth = wet.depth);
        }
    }

    pub fn is_near(&self, index: usize) -> bool {
        self.verge.get(index).is_some()
    }

    /// From 1 at the water to 0 where its banks end.
    #[cfg(feature = "render")]
    pub fn nearness(&self, index: usize) -> f32 {
        self.verge.get(index).copied().unwrap_or(0.0)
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
        self.hold_within(map, map.whole());
    }

    fn hold_within(&self, map: &mut Heightmap, window: Window) {
        let (width, heights) = (map.width(), map.values_mut());
        self.wet.within(window, width).for_each(|(index, wet)| heights[index] = wet.level - wet.depth);
        self.banks.within(window, width).for_each(|(index, &level)| heights[index] = heights[index].max(level));
    }

    /// Follows a change to all of `map` that keeps the order of its heights.
    pub fn follow(&mut self, map: &mut Heightmap, change: impl Fn(f32) -> f32) {
        self.wet.values_mut().for_each(|wet| wet.level = change(wet.level));
        self.banks.values_mut().for_each(|level| *level = change(*level));
        self.hold(map);
    }

    /// Makes a `change` to the ground within `window`, and fades it out toward the water.
    pub fn sparing(&self, map: &mut Heightmap, window: Window, change: impl FnOnce(&mut Heightmap)) {
        let near_water = if self.wet.is_empty() { None } else { Some(Moved::about_to_be(map, window)) };
        change(map);
        near_water.into_iter().for_each(|moved| self.spare(map, &moved, &Sparse::default()));
    }

    /// Fades a change out toward the water, except at the vertices that it `must_move`.
    fn spare(&self, map: &mut Heightmap, Moved { window, before }: &Moved, must_move: &Sparse<()>) {
        let width = map.width();
        for (index, &refused) in self.verge.within(*window, width) {
            let before = before.at(index % width - window.origin[0], index / width - window.origin[1]);
            if map.values()[index] != before && must_move.get(index).is_none() {
                map.values_mut()[index] = lerp(map.values()[index], before, refused);
            }
        }
        self.hold_within(map, *window);
    }

    /// Makes a valid earthwork. A pad or a way that meets water makes a ford whose bed is no lower than `dry`, and any
    /// other earthwork fades out toward it.
    pub async fn dig(&mut self, map: &mut Heightmap, earthwork: &Earthwork, sea_level: Option<f32>, dry: f32) -> Moved {
        let (width, moved) = (map.width(), earthwork.apply(map, sea_level).await);
        let is_near = self.verge.within(moved.window, width).next().is_some();
        let grades = if is_near { earthwork.grades_on(map).await } else { None };
        let under: Sparse<()> =
            grades.iter().flat_map(Grades::vertices).map(|[column, row]| (row * width + column, ())).collect();
        self.spare(map, &moved, &under);
        pause_if_large(map.values().len()).await;
        if let Some(grades) = grades.filter(|_| under.iter().any(|(index, ())| self.is_near(index))) {
            self.grade(map, &grades, dry).await;
        }
        moved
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
                if let Some(grain) = self.grain {
                    wet.depth = rounded(wet.depth, grain).max(grain);
                    map.values_mut()[index] = wet.level - wet.depth;
                }
            }
        }
    }

    /// Rounds levels and depths so that a bed and its depth add up to its level exactly, in any precision.
    pub fn round(&mut self, map: &mut Heightmap) {
        let largest = self.wet.iter().map(|(_, wet)| wet.level.abs() + wet.depth).fold(1e-20, f32::max);
        let grain = f32::from_bits(largest.to_bits() & 0x7f80_0000) / (1 << 20) as f32;
        self.grain = Some(grain);
        self.wet.values_mut().for_each(|wet| wet.depth = rounded(wet.depth, grain).max(grain));
        self.follow(map, |level| rounded(level, grain));
    }
}

fn rounded(value: f32, grain: f32) -> f32 {
    (value / grain).round() * grain
}
