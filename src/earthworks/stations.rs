//! The long section of a way: evenly spaced points on its middle line, each with its height before and after.

use crate::heightmap::{Heightmap, Window};
use crate::math::lerp;
use crate::math::line::evenly;

/// The share of the grade that the climb along a way may take. The rest is for the ground's own unevenness.
const CLIMB: f32 = 0.72;
/// A longer line has its stations further apart.
const MOST_STATIONS: f32 = 2000.0;

pub(super) struct Station {
    /// In cells.
    pub place: [f32; 2],
    /// The mean height of the ground round it.
    pub before: f32,
    /// What that is to become.
    pub after: f32,
    /// How far the ground round it lies from its mean, at the most.
    pub spread: f32,
}

/// The stations of a line whose heights may differ by `rise` from one cell to the next, and the distance between them.
pub(super) fn along(
    map: &Heightmap,
    line: &[[f32; 2]],
    radius: f32,
    rise: f32,
    sea_level: Option<f32>,
) -> (Vec<Station>, f32) {
    let (places, spacing) = evenly(line, (0.6 * radius).max(1.5), MOST_STATIONS);
    let survey = |place: [f32; 2]| {
        let heights = || Window::disc(place, radius, map.sides()).map(|[column, row]| map.at(column, row));
        let before = (heights().map(f64::from).sum::<f64>() / heights().count() as f64) as f32;
        Station { place, before, after: before, spread: heights().fold(0.0, |most, at| (at - before).abs().max(most)) }
    };
    let mut stations: Vec<_> = places.into_iter().map(survey).collect();
    let step = CLIMB * rise * spacing;
    let ground: Vec<_> = stations.iter().map(|station| station.before).collect();
    // One profile only fills and the other only cuts. Between them lies the one that moves the ground least.
    let (filled, cut) = (envelope(ground.clone(), -step, f32::max), envelope(ground, step, f32::min));
    let floor = sea_level.map_or(f32::MIN, |sea| sea + rise * (0.5 + 0.4 * radius));
    for (index, station) in stations.iter_mut().enumerate() {
        station.after = lerp(filled[index], cut[index], 0.6).max(floor);
    }
    (stations, spacing)
}

/// Holds each height to within `step` of its neighbours', by `pick`.
fn envelope(mut heights: Vec<f32>, step: f32, pick: fn(f32, f32) -> f32) -> Vec<f32> {
    for index in 1..heights.len() {
        heights[index] = pick(heights[index], heights[index - 1] + step);
    }
    for index in (1..heights.len()).rev() {
        heights[index - 1] = pick(heights[index - 1], heights[index] + step);
    }
    heights
}
