//! Chooses the valleys that get rivers: long ones that drain much, and begin high.

use crate::drainage::{Basin, with_lip};
use crate::heightmap::{Heightmap, Window};
use crate::math::line::Point;
use crate::math::order::quantiles;
use crate::math::random::{derive, unit};
use crate::math::{distance, smoothstep};
use crate::steps::pause;

/// The most vertices a side at which the rain is routed.
const SIZE: usize = 257;
/// The share of the map that drains to a river's source, and the least share of the land that it must gather before it
/// ends or joins another.
const SOURCE: f32 = 0.0008;
const LEAST_CATCHMENT: f32 = 0.008;
/// The least length that a river has of its own, as a share of the side of a square as large as the land.
const LEAST_LENGTH: f32 = 0.14;
/// The highest ground that a river may cut through, as a share of the map's side. More would be a ditch.
const DEEPEST_CUT: f32 = 0.005;

/// A disc that is to stay dry, in cells.
#[derive(Clone, Copy)]
pub(in crate::finish) struct Reserve {
    pub centre: Point,
    pub radius: f32,
}

impl Reserve {
    pub(super) fn is_within(&self, reach: f32, place: Point) -> bool {
        distance(place, self.centre) < self.radius + reach
    }
}

/// The way of a river from its source to its mouth: each place in cells, with the share of the map that drains to it.
pub(super) type Course = Vec<(Point, f32)>;

/// What the way down from a point is like.
#[derive(Clone, Copy, Default)]
struct Way {
    /// Up to where it ends or meets a river: its length, that length weighted by its flow, and the flow there.
    length: f32,
    merit: f32,
    catchment: f32,
    /// The highest ground on it.
    sill: f32,
    is_barred: bool,
}

/// At most `count` courses, the grandest first.
pub(super) async fn choose(
    map: &Heightmap,
    sea_level: Option<f32>,
    count: usize,
    reserves: &[Reserve],
    seed: u64,
) -> Vec<Course> {
    let ground = map.sampled_within(SIZE).blurred();
    let width = ground.width();
    let (heights, side) = (ground.values(), (ground.values().len() as f32).sqrt());
    let stride = [0, 1].map(|axis| (map.sides()[axis] - 1) as f32 / (ground.sides()[axis] - 1) as f32);
    let point = |index: usize| [(index % width) as f32, (index / width) as f32];
    let deepest_cut = DEEPEST_CUT * side * ground.cell_size();

    // Rain is routed round the reserves, as if each were a hill.
    let (mut routed, mut is_reserved) =
        (with_lip(heights, width, sea_level, 0.8 * deepest_cut, 0.03 * side), vec![false; heights.len()]);
    for reserve in reserves {
        let (centre, radius) =
            ([0, 1].map(|axis| reserve.centre[axis] / stride[axis]), reserve.radius / stride[0] + 0.015 * side);
        for index in Window::disc(centre, 1.5 * radius, ground.sides()).map(|[column, row]| row * width + column) {
            routed[index] += 2.0 * deepest_cut * smoothstep(1.5 * radius, radius, distance(point(index), centre));
            is_reserved[index] |= distance(point(index), centre) < radius;
        }
    }
    let basin = Basin { heights: &routed, width, sea_level };
    let flood =
        basin.flood(&[], |one, other, on_grid| on_grid * (0.6 + unit(derive(seed ^ one as u64, other as u64)))).await;
    let shares: Vec<_> = flood.catchments().into_iter().map(|area| area / heights.len() as f32).collect();
    let mut land: Vec<_> =
        heights.iter().copied().filter(|&height| sea_level.is_none_or(|sea| height >= sea)).collect();
    if land.is_empty() {
        return Vec::new();
    }
    let dry = land.len() as f32 / heights.len() as f32;
    let (least_length, least_catchment) = ((LEAST_LENGTH * side * dry.sqrt()).max(6.0), LEAST_CATCHMENT * dry);
    let [lowest, middle, high] = quantiles(&mut land, [0.0, 0.5, 0.98]);

    let (mut courses, mut is_taken) = (Vec::new(), vec![false; heights.len()]);
    while courses.len() < count {
        pause().await;
        let mut ways: Vec<_> = heights.iter().map(|&sill| Way { sill, ..Way::default() }).collect();
        for (from, to) in flood.links().filter(|link| !is_taken[link.0]) {
            let (below, length) = (ways[to], distance(point(from), point(to)));
            ways[from] = Way {
                length: below.length + length,
                merit: below.merit + length * shares[from].sqrt().sqrt(),
                catchment: below.catchment.max(shares[from]),
                sill: below.sill.max(heights[from]),
                is_barred: below.is_barred || is_reserved[from] || below.sill - heights[from] > deepest_cut,
            };
        }
        let will_do = |&index: &usize| {
            let way = ways[index];
            let is_long = way.length >= least_length && way.catchment >= least_catchment;
            is_long && !way.is_barred && shares[index] >= SOURCE && heights[index] > middle
        };
        let merit = |index: usize| ways[index].merit * (0.6 + (heights[index].min(high) - lowest) / (high - lowest));
        let Some(source) =
            (0..heights.len()).filter(will_do).max_by(|&one, &other| merit(one).total_cmp(&merit(other)))
        else {
            break;
        };
        let onward = |&index: &usize| Some(flood.receivers[index] as usize).filter(|&next| next != index);
        let mut course: Vec<_> = std::iter::successors(Some(source), onward).collect();
        for &index in &course {
            let beside = Window::disc(point(index), (0.02 * side).max(1.5), ground.sides());
            beside.for_each(|[column, row]| is_taken[row * width + column] = true);
        }
        let catchment = shares[course[course.len() - 1]].max(shares[course[course.len() - 2]]);
        let on_land = course.len();
        if sea_level.is_some_and(|sea| heights[course[on_land - 1]] < sea) {
            run_out(&mut course, &ground);
        }
        let station = |(number, index): (usize, usize)| {
            (
                [0, 1].map(|axis| point(index)[axis] * stride[axis]),
                if number < on_land { shares[index] } else { catchment },
            )
        };
        courses.push(course.into_iter().enumerate().map(station).collect());
    }
    courses
}

/// Carries a course on down the sea bed, so that it still reaches the sea if that is lowered a little.
fn run_out(course: &mut Vec<usize>, ground: &Heightmap) {
    let (heights, width) = (ground.values(), ground.width());
    for _ in 0..width.max(ground.height()).div_ceil(24) {
        let last = course[course.len() - 1];
        let around = Window::around(&[[(last % width) as f32, (last / width) as f32]], 1.0, ground.sides()).cells();
        let lower = around.map(|[column, row]| row * width + column).filter(|&index| heights[index] < heights[last]);
        course.extend(lower.min_by(|&one, &other| heights[one].total_cmp(&heights[other])));
    }
}
