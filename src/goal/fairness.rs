//! How evenly a level treats its player sites.

use serde::Serialize;

use super::distances::{Corners, Distances};
use super::mask::Mask;
use crate::heightmap::{Cell, Heightmap};
use crate::math::square;
use crate::parallel;

/// A site's room lies within a walk of this share of the map's longer side.
const REACH: f32 = 0.2;

/// What each player site has, in the order of [`Report::sites`](super::Report::sites).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Fairness {
    /// The length of the walk to the nearest other site, or 0 if there is none.
    pub walks_to_rivals: Vec<f32>,
    /// The [buildable](super::Level::buildable) vertices that are nearer to it than to any other site, and within a
    /// walk of a fifth of the map's side.
    pub rooms: Vec<usize>,
    /// The accessible vertices that are nearer to it than to any other site, by walks as they are seen from above.
    pub territories: Vec<usize>,
}

/// The least over the greatest. Nothing for all is even too.
pub(crate) fn evenness(values: impl Iterator<Item = f64>) -> f64 {
    let (least, most) =
        values.fold((f64::INFINITY, 0.0_f64), |(least, most), value| (least.min(value), most.max(value)));
    if most > 0.0 { least / most } else { 1.0 }
}

/// How far a site's room reaches on a map of these sides, in cells.
pub(crate) fn room_reach(sides: [usize; 2]) -> f32 {
    REACH * (sides[0].max(sides[1]) - 1) as f32
}

impl Fairness {
    /// The shortest of the walks to rivals over the longest. 1 is even.
    pub fn by_walk(&self) -> f64 {
        evenness(self.walks_to_rivals.iter().map(|&length| length.into()))
    }

    /// The least room over the most. 1 is even.
    pub fn by_room(&self) -> f64 {
        evenness(self.rooms.iter().map(|&room| room as f64))
    }

    /// The least territory over the most. 1 is even.
    pub fn by_territory(&self) -> f64 {
        evenness(self.territories.iter().map(|&land| land as f64))
    }

    /// The lowest of the three, which is what [`Goal::fairness`](field@super::Goal::fairness) asks for.
    pub fn overall(&self) -> f64 {
        self.by_walk().min(self.by_room()).min(self.by_territory())
    }

    /// Also gives the walks from the sites, in cells.
    pub(crate) fn measure(map: &Heightmap, accessible: &Mask, buildable: &Mask, sites: &[Cell]) -> (Self, Distances) {
        let (heights, width) = (map.values(), map.width());
        let step = |from: usize, to: usize, level: f32| {
            (square(level) + square((heights[to] - heights[from]) / map.cell_size())).sqrt()
        };
        let (walks, territories) = parallel::join(
            || Distances::new(accessible, sites, Corners::Kept, step),
            || territories(accessible, sites),
        );
        let (mut rooms, mut to_rivals) = (vec![0; sites.len()], vec![f32::INFINITY; sites.len()]);
        for (site, length) in buildable.cells().filter_map(|cell| walks.nearest(cell)) {
            rooms[site] += usize::from(length <= room_reach(map.sides()));
        }
        // The walk from a site to its nearest rival crosses the border between the two.
        for (row, columns) in accessible.runs() {
            for column in columns {
                let Some((site, length)) = walks.nearest([column, row]) else { continue };
                for [x, y] in
                    [[column + 1, row], [column, row + 1], [column + 1, row + 1], [column.wrapping_sub(1), row + 1]]
                {
                    let there = (x < width && y < map.height()).then(|| walks.nearest([x, y])).flatten();
                    let Some((rival, rest)) = there.filter(|there| there.0 != site) else { continue };
                    if accessible.contains([x, row]) || accessible.contains([column, y]) {
                        let level = if x != column && y != row { std::f32::consts::SQRT_2 } else { 1.0 };
                        let walk = length + step(row * width + column, y * width + x, level) + rest;
                        [site, rival].into_iter().for_each(|end| to_rivals[end] = to_rivals[end].min(walk));
                    }
                }
            }
        }
        let in_units = |walk: f32| if walk.is_finite() { walk * map.cell_size() } else { 0.0 };
        (Self { walks_to_rivals: to_rivals.into_iter().map(in_units).collect(), rooms, territories }, walks)
    }
}

/// Land is shared out with no regard to the climb, as tools that have only the walkable ground must do.
pub(crate) fn territories(accessible: &Mask, sites: &[Cell]) -> Vec<usize> {
    let (walks, mut counts) =
        (Distances::new(accessible, sites, Corners::Cut, |_, _, level| level), vec![0; sites.len()]);
    for (row, columns) in accessible.runs() {
        columns.filter_map(|column| walks.nearest([column, row])).for_each(|(site, _)| counts[site] += 1);
    }
    counts
}
