//! The size of a grid's cells on the ground.

use super::crs::{Crs, Projection};
use super::transform::Transform;

/// A projection that is this near to true keeps its round numbers. The formulas of a sphere are no nearer.
const TRUE_ENOUGH: f64 = 0.005;
/// Cells that differ in size by more than this share, or lean by more than this many degrees, are pointed out.
const UNEVEN: f64 = 0.05;
const LEANING: f64 = 3.0;
/// The places along each middle line at which cells are measured.
const PLACES: usize = 16;

/// The metres from a cell to the next in its row and in its column, as means along the grid's middle lines. It is
/// `None` for a grid that lies off the globe. What one size cannot express is added to `notes`.
pub(in crate::heightmap::formats) fn spacing(
    transform: &Transform,
    crs: &Crs,
    sides: [usize; 2],
    notes: &mut Vec<String>,
) -> Option<[f64; 2]> {
    let is_past_a_pole =
        |corner: &[f64; 2]| (corner[1] * crs.unit).abs() > 90.01 || (corner[0] * crs.unit).abs() > 721.0;
    if crs.projection == Projection::Geographic && transform.corners(sides).iter().any(is_past_a_pole) {
        return None;
    }
    // A step along an axis, at some shares of the way across and down. It is short, so that it follows the ground.
    let step = |axis: usize, shares: [f64; 2]| {
        let cell = [0, 1].map(|axis| shares[axis] * (sides[axis] - 1) as f64);
        let [from, to] = [-0.05, 0.05]
            .map(|part| crs.point(transform.at([0, 1].map(|own| cell[own] + if own == axis { part } else { 0.0 }))));
        [0, 1, 2].map(|part| 10.0 * (to[part] - from[part]))
    };
    let mean = |axis: usize| {
        let shares =
            |place: usize| [0, 1].map(|own| if own == axis { (place as f64 + 0.5) / PLACES as f64 } else { 0.5 });
        (0..PLACES).map(|place| length(step(axis, shares(place)))).sum::<f64>() / PLACES as f64
    };
    let measured = [mean(0), mean(1)];
    if !measured.iter().all(|length| length.is_normal()) {
        return None;
    }

    let rims = [[0.5, 0.0], [0.5, 1.0], [0.0, 0.5], [1.0, 0.5]];
    let errors = rims.iter().flat_map(|&rim| [0, 1].map(|axis| (length(step(axis, rim)) / measured[axis] - 1.0).abs()));
    let worst = errors.fold(0.0, f64::max);
    if worst > UNEVEN {
        notes.push(format!(
            "its cells differ by up to {:.0}% from the size that they have in its middle, which was taken for all: \
             crop or reproject it for true distances",
            100.0 * worst
        ));
    }
    let [across, down] = [0, 1].map(|axis| step(axis, [0.5; 2]));
    let lean = libm::asin(dot(across, down) / (length(across) * length(down))).to_degrees().abs();
    if lean > LEANING {
        notes.push(format!("its cells lean by {lean:.0}°, and were taken for upright: reproject it for true shapes"));
    }
    if crs.projection == Projection::Other {
        notes.push("its projection is not one that is undone, so its units were taken for true distances".to_owned());
    }
    let Some(unit) = crs.length_unit() else { return Some(measured) };
    let nominal = transform.steps().map(|step| step * unit);
    let is_true = (0..2).all(|axis| (measured[axis] / nominal[axis] - 1.0).abs() < TRUE_ENOUGH);
    Some(if is_true { nominal } else { measured })
}

fn dot(one: [f64; 3], other: [f64; 3]) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

fn length(step: [f64; 3]) -> f64 {
    dot(step, step).sqrt()
}
