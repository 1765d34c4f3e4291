//! Gives the ground what its pins ask for.

use super::worksite::Worksite;
use crate::earthworks::{Earthwork, PAD_GRADE};
use crate::goal::{Disc, FLAT, Pin, PinKind, Precision, Summit};
use crate::heightmap::Window;
use crate::math::{distance, smoothstep};

/// Fitting moves the sea and the scale, which can undo a pin, so the two take turns.
const ROUNDS: usize = 4;
/// A basin or a hill is added to until it will do, at most so many times.
const MOST_ADDITIONS: usize = 6;

/// When a pin is seen to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Before erosion, which makes the work look natural but wears some of it away. So it is done generously.
    Rough,
    Final,
}

/// Does the bulk of the work, on ground that is roughly fitted.
pub(super) fn rough_in(site: &mut Worksite, pins: &[Pin]) {
    // The designer's pin overrules the tiles of a sketch round it.
    let (map, anchors) = (&site.map, &mut site.anchors);
    let discs: Vec<_> = pins.iter().map(|pin| pin.on(map.sides())).collect();
    anchors
        .points
        .retain(|anchor| discs.iter().all(|disc| distance(anchor.centre(map), disc.centre) > 4.0 * disc.radius));
    for _ in 0..ROUNDS {
        let mut has_dug = sink_and_raise(site, pins, Stage::Rough);
        for (pin, disc) in pins.iter().zip(&discs).filter(|(pin, _)| matches!(pin.kind, PinKind::Start | PinKind::Flat))
        {
            // A start's own pad is small, but it should not be a ledge.
            has_dug |= level(site, disc.centre, disc.radius, if pin.kind == PinKind::Flat { 1.2 } else { 2.4 });
        }
        if !has_dug {
            return;
        }
        site.fit(Precision::Draft);
    }
}

/// Sees to water and peaks. Returns true if that moved any ground.
pub(super) fn sink_and_raise(site: &mut Worksite, pins: &[Pin], stage: Stage) -> bool {
    let mut has_dug = false;
    for pin in pins {
        let disc = pin.on(site.map.sides());
        for _ in 0..MOST_ADDITIONS {
            let earthwork = match pin.kind {
                PinKind::Water => basin(site, &disc, stage),
                PinKind::Peak => hill(site, &disc, stage),
                PinKind::Start | PinKind::Flat => None,
            };
            let Some(earthwork) = earthwork else { break };
            site.dig(&earthwork);
            has_dug = true;
        }
    }
    has_dug
}

/// Makes a disc dry and flat, or no steeper than `leeway` times that. Returns true if it was not so already.
pub(super) fn level(site: &mut Worksite, centre: [f32; 2], radius: f32, leeway: f32) -> bool {
    let slope = site.goal().slope as f32;
    let (most, grade) = (leeway * (0.98 * FLAT as f32).min(0.48 * slope), leeway * PAD_GRADE.min(0.37 * slope));
    let (map, sea_level) = (&site.map, site.sea_level().unwrap_or(f32::MIN));
    let will_do = |cell: [usize; 2]| map.at(cell[0], cell[1]) >= sea_level && map.slope(cell) < Some(most);
    if Window::disc(centre, radius, map.sides()).all(will_do) {
        return false;
    }
    // A vertex's slope takes in the ring of vertices round it.
    site.dig(&Earthwork::graded_pad(site.point(centre), (radius + 0.5) * map.cell_size(), grade));
    true
}

fn basin(site: &Worksite, disc: &Disc, stage: Stage) -> Option<Earthwork> {
    let depth = site.steepest_rise() * if stage == Stage::Rough { 1.0 + 0.06 * disc.radius } else { 0.1 };
    let highest = disc.cells().map(|[column, row]| site.map.at(column, row)).fold(f32::MIN, f32::max);
    let above_sea = highest - site.sea_level()?;
    (above_sea > -0.5 * depth).then(|| {
        // The more there is to take away, the wider the basin, so that its sides are no steeper than hills are.
        let radius = 3.0 * disc.radius + 2.5 * (above_sea + depth) / site.steepest_rise();
        let at_the_shore = smoothstep(1.0, 0.0, disc.radius / (0.8 * radius));
        Earthwork::lower(site.point(disc.centre), radius * site.map.cell_size(), (above_sea + depth) / at_the_shore)
    })
}

fn hill(site: &Worksite, disc: &Disc, stage: Stage) -> Option<Earthwork> {
    let Summit { top, rival, foot, least_rise } = Summit::of(disc, &site.map, site.goal().slope);
    let [rise, lead] = if stage == Stage::Rough { [1.9, 0.15] } else { [1.03, 0.01] }.map(|share| share * least_rise);
    let lack = (rise - (top - foot.max(site.sea_level().unwrap_or(f32::MIN)))).max(1.5 * (rival + lead - top));
    (lack > 0.0).then(|| {
        let height = 1.15 * lack + 0.1 * least_rise;
        let radius = 5.0 * disc.radius + 0.8 * height / site.steepest_rise();
        Earthwork::raise(site.point(disc.centre), radius * site.map.cell_size(), height)
    })
}
