//! Floodplains along the larger streams, and fans where steep ones reach gentle ground.

use std::ops::Range;

use super::field::Field;
use super::network::Network;
use crate::heightmap::{Erosion, Heightmap, Window};
use crate::math::{distance, smoothstep, square};
use crate::steps::pause_if_large;

/// The shares of the map that a stream drains where its floodplain begins, and where that is at its widest.
const CATCHMENTS: [f32; 2] = [0.002, 0.08];
/// The shares that the streams with fans drain. Larger ones sweep their load away.
const FAN_CATCHMENTS: Range<f32> = 0.001..0.012;

pub(super) async fn lay(map: &mut Heightmap, network: &Network, erosion: &Erosion) {
    floodplains(map, network, erosion).await;
    fans(map, network, erosion).await;
}

/// Levels whatever lies within a band of heights round a stream's own. So a plain's edge follows the foot of the hills.
async fn floodplains(map: &mut Heightmap, network: &Network, erosion: &Erosion) {
    let (count, sea) = (network.points.len() as f32, erosion.sea_level.unwrap_or(f32::MIN));
    let side = (map.values().len() as f32).sqrt() * map.cell_size();
    let size =
        |point: usize| smoothstep(CATCHMENTS[0].sqrt(), CATCHMENTS[1].sqrt(), (network.areas[point] / count).sqrt());
    let height = |point: usize| map.bilinear(network.points[point].place[0], network.points[point].place[1]).max(sea);
    let reach = 1 + (3.4 * square(square(square(erosion.deposition)))) as usize;
    let sizes = network.field(|point| size(point) + 1e-6).blurred(reach);
    let sums = network.field(|point| (size(point) + 1e-6) * height(point)).blurred(reach);
    let levels = network.field(|point| sums.values()[point] / sizes.values()[point]);
    let deepest = 0.007 * side * square(erosion.deposition);
    let bands = network.field(|point| deepest * (sizes.values()[point] * (3 * reach) as f32).min(1.0));
    let flatten = |height: f32, [level, band]: [f32; 2]| {
        let band = band.max(f32::MIN_POSITIVE);
        let above = height - level - 0.2 * band;
        // High above the plain, the hills are left as they were.
        let change = -0.9 * above.min(band).max(-band) * smoothstep(8.0 * band, band, above);
        // The sea is not filled in, and no step is left along its shore.
        height + change.min(2.0 * (height - sea).max(0.0))
    };
    Field::change_heights(map, [&levels, &bands], flatten).await;
}

/// Heaps a low cone of what a stream carries, where it leaves the hills.
async fn fans(map: &mut Heightmap, network: &Network, erosion: &Erosion) {
    let (count, side, cell_size) = (network.points.len() as f32, (map.values().len() as f32).sqrt(), map.cell_size());
    let next = |point: usize| network.flood.receivers[point] as usize;
    let place = |point: usize| network.points[point].place;
    let height =
        |point: usize| map.bilinear(place(point)[0], place(point)[1]).max(erosion.sea_level.unwrap_or(f32::MIN));
    let fall = |from: usize, to: usize| (height(from) - height(to)) / distance(place(from), place(to)).max(1.0);
    let fan = |(from, apex): (usize, usize)| {
        let (share, above, below) = (network.areas[from] / count, fall(from, apex), fall(apex, next(next(next(apex)))));
        let slackens = above > 0.2 * cell_size && below < 0.4 * above;
        // Its tip is up in the mouth of the valley, so that it leans on the hill and is no mound.
        let (radius, slope) = (0.7 * side * share.sqrt() * erosion.deposition, (0.5 * above).min(0.22 * cell_size));
        (slackens && FAN_CATCHMENTS.contains(&share)).then(|| (place(from), height(from), radius, slope))
    };
    let fans: Vec<_> = network.flood.links().filter_map(fan).collect();
    for (tip, top, radius, slope) in fans {
        for cell in Window::disc(tip, radius, map.sides()) {
            let (away, height) = (distance(cell.map(|at| at as f32), tip), map.at(cell[0], cell[1]));
            let gain = (top - slope * away - height).clamp(0.0, 0.5 * radius * slope);
            map.set(cell, height + gain * smoothstep(radius, 0.4 * radius, away));
        }
        pause_if_large(map.values().len()).await;
    }
}
