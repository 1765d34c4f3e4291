//! Evens out the sites' territories without moving the sites: the hills of those with too little land are made a little
//! gentler, so that more of them can be walked on, and those of the ones with too much a little steeper.

use super::works::{Cell, Works};
use crate::earthworks::steepening;
use crate::goal::{Corners, Distances, Mask};
use crate::heightmap::Window;
use crate::math::order::quantiles;

/// The least and the most that slopes are multiplied by in one go, and the factors that are not worth setting out for.
const FACTORS: [f32; 2] = [0.75, 1.3];
const HOPELESS: [f32; 2] = [0.55, 1.8];
/// Whose a hill is, is decided on a grid of about this many points a side.
const POINTS: f32 = 128.0;

pub(super) fn even_out(works: &mut Works) -> bool {
    let Some(wanted) = works.least_fairness() else { return false };
    let (fairness, _) = works.fairness();
    if fairness.by_territory() >= wanted || works.reshapes_left == 0 || works.is_room_next() {
        return false;
    }
    let (map, slopes) = (&works.worksite.map, &works.survey.slopes);
    let stride = ((map.values().len() as f32).sqrt() / POINTS).ceil() as usize;
    let (grid, owners) = owners(works, stride);
    let mut squares = vec![Vec::new(); works.sites.len()];
    for (point, &owner) in (Window { origin: [0; 2], size: grid }).cells().zip(&owners) {
        squares[owner].push(slopes.squares()[point[1] * stride * map.width() + point[0] * stride]);
    }
    let (limit, all) = (slopes.square_of(works.goal().slope), fairness.territories.iter().sum::<usize>() as f32);
    let (mean, leeway) = (all / works.sites.len() as f32, 0.15 * (1.0 - wanted as f32));
    // The factor that would put just enough of a site's ground below the slope limit.
    let factor = |(squares, &land): (&mut Vec<f32>, &usize)| {
        let surplus = land as f32 - (land as f32).clamp(mean * (1.0 - leeway), mean * (1.0 + leeway));
        let gentle = squares.iter().filter(|&&square| square < limit).count() as f32;
        let share = (gentle - surplus / (stride * stride) as f32) / squares.len() as f32;
        if surplus == 0.0 || squares.is_empty() {
            return 1.0;
        }
        let [square] = quantiles(squares, [f64::from(share.clamp(0.0, 1.0))]);
        (limit / square.max(f32::MIN_POSITIVE)).sqrt()
    };
    let factors: Vec<_> = squares.iter_mut().zip(&fairness.territories).map(factor).collect();
    // Plains with cliffs round them hardly grow or shrink, and it is better to move the sites than to wreck the cliffs.
    if !works.are_sites_fixed
        && works.sites.len() > works.pinned_sites().len()
        && factors.iter().any(|factor| !(HOPELESS[0]..HOPELESS[1]).contains(factor))
    {
        works.reshapes_left = 0;
        return true;
    }
    let gains = owners.into_iter().map(|owner| factors[owner].clamp(FACTORS[0], FACTORS[1]) - 1.0).collect();
    let change = steepening(map, gains, grid, works.worksite.steepest_rise(), works.worksite.sea_level());
    works.worksite.change(&change, 1.0);
    works.reshapes_left -= 1;
    true
}

/// The columns and rows of a grid of every `stride`th vertex, and the site that each would belong to if it could be
/// walked on.
fn owners(works: &Works, stride: usize) -> ([usize; 2], Vec<usize>) {
    let grid = works.worksite.map.sides().map(|side| side.div_ceil(stride));
    let points = || Window { origin: [0; 2], size: grid }.cells();
    let known: Vec<_> = points().map(|point| works.fairness().1.nearest(point.map(|at| at * stride))).collect();
    // Sites spread cheaply over what is theirs already, and at a price over the rest.
    let starts: Vec<Cell> = works.sites.iter().map(|site| site.map(|at| at / stride)).collect();
    let price = |_, to: usize, level: f32| if known[to].is_some() { level } else { 8.0 * level };
    let spread = Distances::new(&Mask::inland(grid, [0; 2]), &starts, Corners::Cut, price);
    (
        grid,
        points().zip(&known).map(|(point, known)| known.or(spread.nearest(point)).map_or(0, |found| found.0)).collect(),
    )
}
