//! Rockfall and soil creep. What one cell loses its neighbour gains.

use super::Erosion;
use crate::heightmap::Heightmap;
use crate::parallel;

/// The share of a difference in height that moves in one pass. With eight neighbours, more would overshoot.
const FLOW: f32 = 1.0 / 12.0;

/// Moves ground downhill once. `spare` is a buffer as long as the map.
pub(super) fn slide(map: &mut Heightmap, erosion: &Erosion, spare: &mut Vec<f32>) {
    let straight = erosion.talus / 100.0 * map.cell_size;
    let diagonal = straight * std::f32::consts::SQRT_2;
    let creep = erosion.creep;
    let ground = &*map;
    parallel::for_each_in_runs(spare.chunks_mut(map.width).enumerate(), 64, |(row, slid)| {
        let own = ground.row(row);
        slid.copy_from_slice(own);
        for other in row.saturating_sub(1)..(row + 2).min(ground.height) {
            let beside = ground.row(other);
            let sideways = if other == row { straight } else { diagonal };
            exchange(&mut slid[1..], &own[1..], beside, sideways, creep);
            exchange(slid, own, &beside[1..], sideways, creep);
            if other != row {
                exchange(slid, own, beside, straight, creep);
            }
        }
    });
    std::mem::swap(&mut map.values, spare);
}

#[inline]
fn exchange(slid: &mut [f32], own: &[f32], neighbours: &[f32], stable: f32, creep: f32) {
    for ((slid, own), neighbour) in slid.iter_mut().zip(own).zip(neighbours) {
        let rise = neighbour - own;
        *slid += FLOW * (rise - (1.0 - creep) * rise.clamp(-stable, stable));
    }
}
