//! Gives the ground what its pins ask for.

use super::worksite::Worksite;
use crate::earthworks::{Earthwork, PAD_GRADE};
use crate::goal::{Disc, FLAT, PinKind, Precision, Summit};
use crate::heightmap::Window;
use crate::math::{distance, smoothstep};

/// Fitting moves the sea and the scale, which can undo a pin, so the two take turns.
const ROUNDS: usize = 4;
/// A basin or a hill is added to until it will do, at most so many times.
const MOST_ADDITIONS: usize = 6;

/// When the ground is shaped for a pin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// Before erosion, which makes the work look natural but wears some of it away. So it is done generously.
    Rough,
    Final,
}

/// Does the bulk of the work, on ground that is roughly fitted.
pub(super) async fn rough_in(worksite: &mut Worksite) {
    let pins = worksite.pins.clone();
    // The designer's pin overrules the tiles of a sketch round it.
    let (map, anchors) = (&worksite.map, &mut worksite.anchors);
    let discs: Vec<_> = pins.iter().map(|pin| pin.on(map.sides())).collect();
    anchors
        .points
        .retain(|anchor| discs.iter().all(|disc| distance(anchor.centre(map), disc.centre) > 4.0 * disc.radius));
    for _ in 0..ROUNDS {
        let mut has_dug = sink_and_raise(worksite, Pass::Rough).await;
        for (pin, disc) in pins.iter().zip(&discs).filter(|(pin, _)| matches!(pin.kind, PinKind::Start | PinKind::Flat))
        {
            // A start's own pad is small, but it should not be a ledge.
            has_dug |=
                ensure_pad(worksite, disc.centre, disc.radius, if pin.kind == PinKind::Flat { 1.2 } else { 2.4 }).await;
        }
        if !has_dug {
            return;
        }
        worksite.fit(Precision::Draft).await;
    }
}

/// Sinks basins for water pins and raises hills for peaks. Returns true if that moved any ground.
pub(super) async fn sink_and_raise(worksite: &mut Worksite, pass: Pass) -> bool {
    let mut has_dug = false;
    for pin in worksite.pins.clone() {
        let disc = pin.on(worksite.map.sides());
        for _ in 0..MOST_ADDITIONS {
            let earthwork = match pin.kind {
                PinKind::Water => basin(worksite, &disc, pass),
                PinKind::Peak => hill(worksite, &disc, pass),
                PinKind::Start | PinKind::Flat => None,
            };
            let Some(earthwork) = earthwork else { break };
            worksite.dig(&earthwork).await;
            has_dug = true;
        }
    }
    has_dug
}

/// Makes a disc dry and flat, or no steeper than `leeway` times that. Returns true if it was not so already.
pub(super) async fn ensure_pad(worksite: &mut Worksite, centre: [f32; 2], radius: f32, leeway: f32) -> bool {
    let slope = worksite.goal().slope as f32;
    let (most, grade) = (leeway * (0.98 * FLAT as f32).min(0.48 * slope), leeway * PAD_GRADE.min(0.37 * slope));
    let (map, sea_level) = (&worksite.map, worksite.sea_level().unwrap_or(f32::MIN));
    let will_do = |cell: [usize; 2]| map.at(cell[0], cell[1]) >= sea_level && map.slope(cell) < Some(most);
    if Window::disc(centre, radius, map.sides()).all(will_do) {
        return false;
    }
    // A vertex's slope takes in the ring of vertices round it.
    worksite.dig(&Earthwork::graded_pad(worksite.point(centre), (radius + 0.5) * map.cell_size(), grade)).await;
    true
}

fn basin(worksite: &Worksite, disc: &Disc, pass: Pass) -> Option<Earthwork> {
    let depth = worksite.steepest_rise() * if pass == Pass::Rough { 1.0 + 0.06 * disc.radius } else { 0.1 };
    let highest = disc.cells().map(|[column, row]| worksite.map.at(column, row)).fold(f32::MIN, f32::max);
    let above_sea = highest - worksite.sea_level()?;
    (above_sea > -0.5 * depth).then(|| {
        // The more there is to take away, the wider the basin, so that its sides are no steeper than hills are.
        let radius = 3.0 * disc.radius + 2.5 * (above_sea + depth) / worksite.steepest_rise();
        let at_the_shore = smoothstep(1.0, 0.0, disc.radius / (0.8 * radius));
        Earthwork::lower(
            worksite.point(disc.centre),
            radius * worksite.map.cell_size(),
            (above_sea + depth) / at_the_shore,
        )
    })
}

fn hill(worksite: &Worksite, disc: &Disc, pass: Pass) -> Option<Earthwork> {
    let Summit { top, rival, foot, least_rise } = Summit::of(disc, &worksite.map, worksite.goal().slope);
    let [rise, lead] = if pass == Pass::Rough { [1.9, 0.15] } else { [1.03, 0.01] }.map(|share| share * least_rise);
    let lack = (rise - (top - foot.max(worksite.sea_level().unwrap_or(f32::MIN)))).max(1.5 * (rival + lead - top));
    (lack > 0.0).then(|| {
        let height = 1.15 * lack + 0.1 * least_rise;
        let radius = 5.0 * disc.radius + 0.8 * height / worksite.steepest_rise();
        Earthwork::raise(worksite.point(disc.centre), radius * worksite.map.cell_size(), height)
    })
}
