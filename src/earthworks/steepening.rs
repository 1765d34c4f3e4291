//! Makes hills steeper in some parts of a map and gentler in others, and leaves the plains alone.

use super::change::Change;
use crate::heightmap::{Heightmap, Window};
use crate::math::blur::average_nearby;
use crate::math::{smoothstep, soft_clamp};

/// How far gains are blurred, and how far round a point its hill is measured from, as shares of the grid's side.
const FADE: f32 = 0.025;
const HILL: f32 = 0.07;

/// `gains` says, for a `grid` of points over the whole map, what share of its steepness the ground there is to gain.
/// Ground takes part as it nears a climb of `rise` in a cell.
pub(crate) fn steepening(
    map: &Heightmap,
    mut gains: Vec<f32>,
    grid: [usize; 2],
    rise: f32,
    sea_level: Option<f32>,
) -> Change {
    let [width, height] = grid.map(|side| side.max(2));
    gains.resize(width * height, 0.0);
    let blurred = |mut values: Vec<f32>, share: f32| {
        let reach = (share * ((width * height) as f32).sqrt()).ceil() as usize;
        (0..2).for_each(|_| average_nearby(&mut values, width, reach));
        values
    };
    let enlarged = |values| Heightmap::from_valid(width, height, 1.0, values).resized(map.width(), map.height());
    let coarse = map.resized(width, height);
    let limit = 100.0 * rise / map.cell_size();
    let hilliness = |point| smoothstep(0.15 * limit, 0.6 * limit, coarse.slope(point).unwrap_or(0.0));
    let hilliness = blurred(Window { origin: [0; 2], size: [width, height] }.cells().map(hilliness).collect(), 0.01);
    let gains = enlarged(blurred(gains, FADE).into_iter().zip(hilliness).map(|(gain, hilly)| gain * hilly).collect());
    // Hills are measured from the valleys between them, so that those stay where they are.
    let mean = blurred(coarse.values().to_vec(), HILL);
    let depths = blurred(coarse.values().iter().zip(&mean).map(|(own, mean)| (mean - own).max(0.0)).collect(), HILL);
    let base = enlarged(mean.into_iter().zip(depths).map(|(mean, depth)| mean - 2.0 * depth).collect());
    Change::from_fn(Window { origin: [0; 2], size: map.sides() }, |[column, row]| {
        let above = (map.at(column, row) - base.at(column, row).max(sea_level.unwrap_or(f32::MIN))).max(0.0);
        gains.at(column, row) * (above - soft_clamp(above, rise))
    })
}
