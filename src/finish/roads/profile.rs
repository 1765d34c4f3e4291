//! The long section of the roads: the height of each station, as near to the ground as the grade allows.

use crate::finish::branches::Branches;
use crate::finish::worksite::Worksite;
use crate::heightmap::Window;
use crate::math::line::smoothed;
use crate::math::{distance, lerp};
use crate::steps::pause;

/// The share of the grade that a road climbs at. The rest is for its bends, and for later changes of scale.
const CLIMB: f32 = 0.84;
/// The slope of the bank between two legs that pass close by, as at a hairpin.
const BANK: f32 = 0.9;

/// Two stations, and the most that their heights may differ by.
type Tie = (usize, usize, f32);

pub(super) async fn heights(
    worksite: &Worksite,
    branches: &Branches,
    stops: &[([usize; 2], f32)],
    half_width: f32,
    grade: f32,
) -> Vec<f32> {
    let (map, places, dry) = (&worksite.map, &branches.places, worksite.dry_height());
    let mut ground: Vec<_> = places.iter().map(|place| map.bilinear(place[0], place[1])).collect();
    let (mut lows, mut highs) = (vec![dry; places.len()], vec![f32::MAX; places.len()]);
    for (station, &place) in places.iter().enumerate() {
        let [column, row] = place.map(|at| (at + 0.5) as usize);
        let index = row * map.width() + column;
        if worksite.waters.is_near(index) {
            let beside = Window::disc(place, 1.0, map.sides())
                .map(|[column, row]| worksite.waters.bounds(row * map.width() + column, dry)[0]);
            [lows[station], highs[station]] = worksite.waters.bounds(index, dry);
            lows[station] = beside.fold(lows[station], f32::max).min(highs[station]).max(dry);
            ground[station] = ground[station].max(lows[station]);
        }
        if stops.iter().any(|&(middle, radius)| distance(place, middle.map(|at| at as f32)) <= radius + 1.0) {
            (lows[station], highs[station]) = (ground[station], ground[station]);
        }
    }
    for line in &branches.lines {
        let smooth = smoothed(&ground[line.clone()], 2);
        ground[line.clone()].copy_from_slice(&smooth);
    }
    let ties = ties(branches, half_width, CLIMB * grade / 100.0 * map.cell_size(), map.cell_size()).await;
    // One profile only fills and the other only cuts. A road is cut more than it is filled.
    let (filled, cut) = (raised(ground.clone(), &ties), lowered(&ground, &ties));
    let (lows, highs) = (raised(lows, &ties), lowered(&highs, &ties));
    let height = |at: usize| {
        // Where the bounds cannot both be kept, the fault is shared out.
        if lows[at] > highs[at] {
            lows[at].midpoint(highs[at])
        } else {
            lerp(filled[at], cut[at], 0.6).clamp(lows[at], highs[at])
        }
    };
    (0..places.len()).map(height).collect()
}

async fn ties(branches: &Branches, half_width: f32, rise: f32, cell_size: f32) -> Vec<Tie> {
    let (places, touching) = (&branches.places, 2.0 * half_width + 2.0);
    let mut ties = Vec::new();
    for (count, one) in branches.downstream().enumerate() {
        let next = branches.next[one];
        ties.push((one, next, rise * distance(places[one], places[next])));
        for other in 0..one.saturating_sub(1) {
            let gap = distance(places[one], places[other]);
            if gap < 2.5 * touching {
                ties.push((one, other, rise * gap + BANK * cell_size * (gap - touching).max(0.0)));
            }
        }
        if count % 1024 == 1023 {
            pause().await;
        }
    }
    ties
}

/// The lowest heights that are no lower than these, and keep their ties.
fn raised(mut heights: Vec<f32>, ties: &[Tie]) -> Vec<f32> {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &(one, other, most) in ties.iter().chain(ties.iter().rev()) {
            for (low, high) in [(one, other), (other, one)] {
                if heights[low] < heights[high] - most {
                    (heights[low], has_changed) = (heights[high] - most, true);
                }
            }
        }
    }
    heights
}

/// The highest that are no higher.
fn lowered(heights: &[f32], ties: &[Tie]) -> Vec<f32> {
    raised(heights.iter().map(|height| -height).collect(), ties).into_iter().map(|height| -height).collect()
}
