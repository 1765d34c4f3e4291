//! Fill values and padding that a file does not declare. They are known by lying far from all the ground.

use super::Grid;

/// What tools write for nodata, and what some of those become when they are read without their sign.
const USUAL: [f32; 13] = [
    -999.0,
    -9999.0,
    -10_000.0,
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
];
/// Resampling smears a fill value into the ground: by the first of these in cells, or by up to the last if it enlarged.
const FRINGES: [usize; 5] = [2, 4, 8, 16, 32];
/// Ground with fewer cells, or with fewer heights, says too little of what is far from it.
const FEWEST_CELLS: usize = 16;
const FEWEST_HEIGHTS: usize = 4;
/// No coast is a cliff this high all the way round.
const HIGHEST_COAST: f32 = 200.0;

/// Makes holes of the values that can be nothing else, and points out those that may be.
pub(super) fn mark(grid: &mut Grid) {
    let mut range = grid.range();
    for end in [0, 1] {
        // A file may have several, such as one for the sea and one for voids.
        for _ in 0..3 {
            let Some(suspect) = Suspect::at_end(grid, range, end) else { break };
            let Suspect { value, count, ground: [low, high] } = suspect;
            let found = format!("{count} cells of {value}, far from all the ground ({low} to {high})");
            if !suspect.is_sure(grid.declared.transform.is_some()) {
                grid.notes.push(format!("kept {found}: if they are holes, say --nodata {value}"));
                break;
            }
            grid.notes.push(format!("took {found}, for holes (--nodata none keeps them)"));
            // Ground beside the holes may lie a little outside the range of the rest.
            let margin = (0.1 * (high - low)).min(0.5 * suspect.gap());
            grid.mark_holes(|own| if end == 0 { own < low - margin } else { own > high + margin });
            range = grid.range();
        }
    }
}

/// A value that lies apart from the ground.
struct Suspect {
    value: f32,
    count: usize,
    /// The range of the cells that are not near one of its own.
    ground: [f32; 2],
}

impl Suspect {
    /// At the low or the high end of a grid that has this `range`.
    fn at_end(grid: &Grid, range: [f32; 2], end: usize) -> Option<Self> {
        let many = (grid.values.len() / 500).max(4);
        let count_of = |value: f32| grid.values.iter().filter(|&&own| own == value).count();
        // Cubic resampling overshoots, so a usual value need not be the very lowest or highest.
        let is_near_end = |usual: &f32| (1.0..1.3).contains(&(range[end] / usual)) && (*usual < 0.0) == (end == 0);
        let overshot = USUAL.into_iter().filter(is_near_end).find(|&usual| count_of(usual) >= many);
        let value = overshot.unwrap_or(range[end]);
        let (count, is_usual) = (count_of(value), USUAL.contains(&value) || value.abs() >= 1e9);
        // Every map has a lowest cell and a highest one, and a spike is not padding.
        if count < 2 && !is_usual {
            return None;
        }
        if count < many && !is_usual {
            let others = grid.values.iter().filter(|&&own| own != value);
            let ground = others.fold([f32::MAX, f32::MIN], |[low, high], &own| [low.min(own), high.max(own)]);
            Some(Self { value, count, ground }).filter(|suspect| suspect.distance() > 1.0)?;
        }
        let mut ground = ground_range(grid, value, FRINGES[0])?;
        let is_outside = |own: f32| (own - own.clamp(ground[0], ground[1])).abs() > 0.1 * (ground[1] - ground[0]);
        let is_smeared = overshot.is_some() && grid.values.iter().any(|&own| own != value && is_outside(own));
        for &fringe in FRINGES[1..].iter().filter(|_| is_smeared) {
            // While the fringe is too narrow, a wider one draws the ground well away from the fill value.
            let recedes = |further: &[f32; 2]| (further[end] - ground[end]).abs() > 0.1 * (further[1] - further[0]);
            let is_still_smeared = (ground[end] - value).abs() < 0.1 * (range[1] - range[0]);
            let Some(further) = ground_range(grid, value, fringe).filter(|own| is_still_smeared || recedes(own)) else {
                break;
            };
            ground = further;
        }
        let suspect = Self { value, count, ground };
        let is_sheer = || f64::from(suspect.gap()) > 5.0 * grid.mean_step(Some(value));
        (suspect.distance() > 1.0 || (suspect.distance() > 0.06 && is_sheer())).then_some(suspect)
    }

    fn gap(&self) -> f32 {
        (self.ground[0] - self.value).max(self.value - self.ground[1])
    }

    /// The gap, in lengths of the ground's own range.
    fn distance(&self) -> f32 {
        self.gap() / (self.ground[1] - self.ground[0])
    }

    /// A drawn mesa may stand on black, but mountains that have a place on a map do not stand on a plain at exactly 0.
    fn is_sure(&self, is_placed: bool) -> bool {
        match self.value {
            value if USUAL.contains(&value) => value < 0.0 || self.distance() > 1.0,
            0.0 | -1.0 => is_placed && self.gap() > HIGHEST_COAST,
            65_535.0 => is_placed && self.distance() > 1.0,
            value => self.distance() > 100.0 && (is_placed || value.abs() >= 1e9),
        }
    }
}

/// The range of the cells that have no `value` within `fringe` of them, if those are enough to be called ground.
fn ground_range(grid: &Grid, value: f32, fringe: usize) -> Option<[f32; 2]> {
    let mut is_near = vec![false; grid.values.len()];
    for (row, values) in grid.values.chunks(grid.width).enumerate() {
        let mut start = 0;
        for run in values.chunk_by(|one, other| (*one == value) == (*other == value)) {
            let columns = start - fringe.min(start)..(start + run.len() + fringe).min(grid.width);
            let rows = (row - fringe.min(row)..(row + fringe + 1).min(grid.height)).filter(|_| run[0] == value);
            rows.for_each(|row| is_near[row * grid.width..][columns.clone()].fill(true));
            start += run.len();
        }
    }
    // Where such cells are sprinkled everywhere, all the ground is near one.
    let is_sprinkled = 20 * is_near.iter().filter(|&&is_near| !is_near).count() < grid.values.len();
    let (mut range, mut count, mut heights) = ([f32::INFINITY, f32::NEG_INFINITY], 0, Vec::new());
    for (&own, &is_near) in grid.values.iter().zip(&is_near) {
        if own != value && !own.is_nan() && (!is_near || is_sprinkled) {
            (range, count) = ([range[0].min(own), range[1].max(own)], count + 1);
            if heights.len() < FEWEST_HEIGHTS && !heights.contains(&own) {
                heights.push(own);
            }
        }
    }
    (count >= FEWEST_CELLS && heights.len() == FEWEST_HEIGHTS).then_some(range)
}
