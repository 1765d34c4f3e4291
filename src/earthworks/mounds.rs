//! Changes round one point, of strength 1. Places and radii are in cells.

use super::change::{Change, swell};
use crate::drainage::{Field, distance_to_streams};
use crate::heightmap::{Heightmap, Window, grid_values};
use crate::math::{distance, lerp, smoothstep, soft_clamp, square};

/// 0 at the centre, and 1 on an uneven outline that stays within `radius`.
fn how_far_out(cell: [usize; 2], centre: [f32; 2], radius: f32) -> f32 {
    let out = distance(cell.map(|at| at as f32), centre) / radius.max(1e-3);
    if out < 1.0 { out / (0.8 + 0.2 * swell(cell, 0.8 * radius.max(1.0), 2)) } else { out }
}

/// A change within such an outline, whose amount depends on the vertex and on how far out it is.
fn round(map: &Heightmap, centre: [f32; 2], radius: f32, amount: impl Fn([usize; 2], f32) -> f32 + Sync) -> Change {
    Change::from_fn(Window::around(&[centre], radius + 1.0, map.sides()), |cell| {
        let out = how_far_out(cell, centre, radius);
        if out < 1.0 { amount(cell, out) } else { 0.0 }
    })
}

/// How far a vertex stands above the mean of 8 round it, which are a knight's move of these lengths away.
fn above_neighbours(map: &Heightmap, [column, row]: [usize; 2], [far, near]: [isize; 2]) -> f32 {
    let steps =
        [[far, near], [near, far], [-near, far], [-far, near]].into_iter().flat_map(|[x, y]| [[x, y], [-x, -y]]);
    map.at(column, row) - steps.map(|[x, y]| map.at_clamped(column as isize + x, row as isize + y)).sum::<f32>() / 8.0
}

/// A summit that is a little rounded, with spurs and hollow flanks.
pub(super) fn hill(map: &Heightmap, centre: [f32; 2], radius: f32) -> Change {
    const ROUNDING: f32 = 0.08;
    round(map, centre, radius, |cell, out| {
        let from_top = |out: f32| (square(out) + square(ROUNDING)).sqrt() - ROUNDING;
        let flank = square(1.0 - from_top(out) / from_top(1.0));
        // Creases of noise run as crests and gullies.
        let crest = 0.35 - (square(swell(cell, 0.36 * radius.max(1.0), 4)) + 0.002).sqrt();
        flank * (1.0 + 0.75 * crest * smoothstep(0.0, 0.45, out))
    })
}

/// A bowl with a broad floor.
pub(super) fn basin(map: &Heightmap, centre: [f32; 2], radius: f32) -> Change {
    round(map, centre, radius, |cell, out| {
        let bays = 0.3 * swell(cell, 0.35 * radius.max(1.0), 3) * smoothstep(0.0, 0.5, out);
        smoothstep(1.0, 0.0, out) * (1.0 + bays)
    })
}

/// A bowl that is 1 deep, inside a ragged lip from which the thrown earth thins out.
pub(super) fn crater(map: &Heightmap, centre: [f32; 2], radius: f32) -> Change {
    const LIP_AT: f32 = 0.68;
    const LIP_HEIGHT: f32 = 0.25;
    Change::from_fn(Window::around(&[centre], radius + 1.0, map.sides()), |cell| {
        let out = distance(cell.map(|at| at as f32), centre) / radius.max(1e-3);
        if out >= 1.0 {
            return 0.0;
        }
        let ragged = swell(cell, 0.4 * radius.max(1.0), 2);
        let (out, lip) = (out / (0.95 + 0.05 * ragged), LIP_HEIGHT * (1.0 + 0.4 * ragged));
        let bowl = (1.0 + lip) * square(out / LIP_AT) - 1.0;
        bowl.min(lip * smoothstep(1.0, LIP_AT - 0.05, out))
    })
}

/// Draws the ground that lies near `level`, within about `radius`, to that height. What stands further above or below is
/// only shifted, so the flat that this makes follows the contours, as a valley floor or a terrace does.
pub(crate) fn flattening(map: &Heightmap, centre: [f32; 2], radius: f32, [level, band]: [f32; 2]) -> Change {
    const SKIRT: f32 = 2.6;
    round(map, centre, SKIRT * radius, |[column, row], out| {
        // A little of the finest grain stays, too little to stop a building, or the flat would look polished.
        let grain = soft_clamp(above_neighbours(map, [column, row], [3, 1]), 0.05 * map.cell_size());
        (0.8 * grain - soft_clamp(map.at(column, row) - level, band)) * smoothstep(1.0, 0.6 / SKIRT, out)
    })
}

/// Raises swells of about 100% between the ground's streams, which stay where they are so that nothing is dammed. Each `spared`
/// disc, a centre and a radius, moves all as one and so keeps its slopes.
pub(crate) fn roughening(
    map: &Heightmap,
    centre: [f32; 2],
    radius: f32,
    spared: &[([f32; 2], f32)],
    sea_level: Option<f32>,
    slope_limit: f32,
) -> Change {
    /// In cells: the vertices that drain to a stream, how far from one the ground goes on rising, and the swells' length.
    const CATCHMENT: f32 = 500.0;
    const FLANK: f32 = 14.0;
    const WAVELENGTH: f32 = 40.0;
    /// Cells over which a spared disc gives way to the rest.
    const FADE: f32 = 20.0;
    let (from_streams, place) =
        (distance_to_streams(map, sea_level, CATCHMENT), |cell: [usize; 2]| cell.map(|at| at as f32));
    let coarse = map.sampled_within(171);
    let slopes = grid_values(coarse.width(), coarse.height(), |column, row| coarse.slope([column, row]).unwrap_or(0.0));
    let slopes = Field::new(slopes, coarse.sides(), map.sides()).blurred(1);
    let amount = |cell: [usize; 2]| {
        // Hillsides are left alone, or they would become too steep to walk on.
        let is_gentle = smoothstep(0.75 * slope_limit, 0.2 * slope_limit, slopes.at(place(cell)));
        let share = is_gentle * smoothstep(1.0, 0.3, how_far_out(cell, centre, radius));
        if share == 0.0 {
            return 0.0;
        }
        let own = soft_clamp(above_neighbours(map, cell, [7, 3]), 0.4 * map.cell_size());
        let rise = soft_clamp(from_streams.at(place(cell)), FLANK) * map.cell_size();
        share * (rise * (0.9 + 0.7 * swell(cell, WAVELENGTH, 3)) + 2.0 * own).max(0.0)
    };
    let near = spared.iter().filter(|disc| distance(disc.0, centre) < radius + disc.1);
    let spared: Vec<_> = near.map(|&(middle, radius)| (middle, radius, amount(middle.map(|at| at as usize)))).collect();
    let lifted = spared.iter().filter(|disc| disc.2 != 0.0);
    let reach = lifted.map(|disc| distance(disc.0, centre) + disc.1 + FADE).fold(radius, f32::max);
    Change::from_fn(Window::around(&[centre], reach + 1.0, map.sides()), |cell| {
        spared.iter().fold(amount(cell), |amount, &(middle, radius, own)| {
            lerp(own, amount, smoothstep(radius, radius + FADE, distance(place(cell), middle)))
        })
    })
}
