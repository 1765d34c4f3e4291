//! Fill values and padding that a file does not declare. They are known by lying far from all the ground.

use super::Grid;

/// What tools write for nodata, and what some of those become when they are read without their sign.
const USUAL: [f32; 13] = [
    -999.0,
    -9999.0,
    -99_999.0,
    -999_999.0,
    -9_999_999.0,
    -32_767.0,
    -32_768.0,
    9999.0,
    99_999.0,
    32_767.0,
    32_768.0,
    55_537.0,
    -10_000.0,
];
/// Resampling smears a fill value this many cells into the ground.
const FRINGE: usize = 2;
/// Ground with fewer cells, or with fewer heights, says too little of what is far from it.
const FEWEST_CELLS: usize = 16;
const FEWEST_HEIGHTS: usize = 4;

/// Makes holes of the values that can be nothing else, and points out those that may be.
pub(super) fn mark(grid: &mut Grid) {
    // A file may have several, such as one for the sea and one for voids.
    for end in [0, 1] {
        for _ in 0..3 {
            let Some(suspect) = Suspect::of(grid, grid.range()[end]) else { break };
            let Suspect { value, count, ground: [low, high], .. } = suspect;
            let found = format!("{count} cells of {value}, far from all the ground ({low} to {high})");
            if !suspect.is_sure(grid) {
                grid.notes.push(format!("kept {found}: if they are holes, say --nodata {value}"));
                break;
            }
            grid.notes.push(format!("took {found}, for holes (--nodata none keeps them)"));
            let margin = 0.1 * (high - low);
            grid.mark_holes(|own| own == value || if end == 0 { own < low - margin } else { own > high + margin });
        }
    }
}

/// The lowest or the highest value of a grid, where it lies apart.
struct Suspect {
    value: f32,
    count: usize,
    /// The range of the cells that are not near one of its own.
    ground: [f32; 2],
    /// From it to that range, in lengths of the range.
    distance: f32,
}

impl Suspect {
    fn of(grid: &Grid, value: f32) -> Option<Self> {
        let count = grid.values.iter().filter(|&&own| own == value).count();
        // Every map has a lowest cell and a highest one, and a spike is not padding.
        if !USUAL.contains(&value) && value.abs() < 1e9 && count < (grid.values.len() / 500).max(4) {
            return None;
        }
        let ground = ground_range(grid, value)?;
        let gap = (ground[0] - value).max(value - ground[1]);
        let (distance, is_sheer) = (gap / (ground[1] - ground[0]), f64::from(gap) > 20.0 * grid.mean_step(Some(value)));
        // A smeared rim is no part of the ground, but makes its steps seem large.
        let is_apart = distance > 2.0 || (is_sheer && distance > if USUAL.contains(&value) { 0.05 } else { 0.15 });
        is_apart.then_some(Self { value, count, ground, distance })
    }

    /// A drawn mesa may stand on black, but a survey of mountains does not stand on a plain at exactly 0.
    fn is_sure(&self, grid: &Grid) -> bool {
        let is_blank = [0.0, -1.0, 255.0, 65_535.0].contains(&self.value) && grid.declared.transform.is_some();
        (USUAL.contains(&self.value) && (self.value < 0.0 || self.distance > 1.0))
            || (is_blank && self.distance > 0.5)
            || (self.value.abs() >= 1e9 && self.distance > 1000.0)
    }
}

/// The range of the cells that have no `value` near them, if those are enough to be called ground.
fn ground_range(grid: &Grid, value: f32) -> Option<[f32; 2]> {
    let mut is_near = vec![false; grid.values.len()];
    for (row, values) in grid.values.chunks(grid.width).enumerate() {
        let mut start = 0;
        for run in values.chunk_by(|one, other| (*one == value) == (*other == value)) {
            let columns = start - FRINGE.min(start)..(start + run.len() + FRINGE).min(grid.width);
            let rows = (row - FRINGE.min(row)..(row + FRINGE + 1).min(grid.height)).filter(|_| run[0] == value);
            rows.for_each(|row| is_near[row * grid.width..][columns.clone()].fill(true));
            start += run.len();
        }
    }
    let range_of = |cells: &mut dyn Iterator<Item = f32>| {
        let (mut range, mut count, mut heights) = ([f32::INFINITY, f32::NEG_INFINITY], 0, Vec::new());
        for own in cells.filter(|own| !own.is_nan()) {
            (range, count) = ([range[0].min(own), range[1].max(own)], count + 1);
            if heights.len() < FEWEST_HEIGHTS && !heights.contains(&own) {
                heights.push(own);
            }
        }
        (count >= FEWEST_CELLS && heights.len() == FEWEST_HEIGHTS).then_some(range)
    };
    // Where such cells are sprinkled everywhere, all the ground is near one.
    let apart = grid.values.iter().zip(&is_near).filter(|pair| !pair.1).count();
    let is_ground = |&(&own, &is_near): &(&f32, &bool)| own != value && (!is_near || 20 * apart < grid.values.len());
    range_of(&mut grid.values.iter().zip(&is_near).filter(is_ground).map(|pair| *pair.0))
}
