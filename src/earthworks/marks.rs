//! What earthworks leave on the ground besides its heights: paving, cleared woods and rubble.

use super::change::swell;
use super::corridor::{Near, corridor};
use super::earthwork::Earthwork;
use crate::heightmap::{Cell, Heightmap, Window};
use crate::math::{distance, smoothstep};
use crate::surface::{Scar, Scars, Sparse};

/// How far past its edge a road's surface fades out, in cells.
const FADE: f32 = 0.6;

/// The index of each vertex of a corridor that a road of `half_width` cells covers, and how much of it.
pub(crate) fn paving(corridor: &[Near], half_width: f32) -> impl Iterator<Item = (usize, f32)> {
    let covered = move |near: &Near| (near.index, smoothstep(half_width + FADE, half_width - FADE, near.away));
    corridor.iter().map(covered).filter(|paved| paved.1 > 0.0)
}

impl Earthwork {
    /// A road paves, a pad clears woods and rubble away, and a crater leaves rubble in place of woods and paving. `note`
    /// is told of each vertex that changes.
    pub(crate) async fn mark(
        &self,
        map: &Heightmap,
        paved: &mut Sparse<f32>,
        scars: &mut Scars,
        mut note: impl FnMut(Cell),
    ) {
        let (width, centre) = (map.width(), self.line_on(map)[0]);
        let (reach, is_crater) = match *self {
            Self::Pad { radius, .. } => (1.6 * radius / map.cell_size(), false),
            Self::Crater { radius, .. } => (radius / map.cell_size(), true),
            Self::Road { width: road_width, .. } => {
                let legs = self.legs_on(map, road_width / 2.0, FADE);
                for (index, share) in paving(&corridor(&legs, map.sides()).await, legs[0].half_width) {
                    if paved.get(index).is_none_or(|&before| before < share) {
                        paved.insert(index, share);
                        note([index % width, index / width]);
                    }
                }
                return;
            }
            Self::Way { .. } | Self::Raise { .. } | Self::Lower { .. } => return,
        };
        for cell in Window::disc(centre, reach, map.sides()) {
            let (index, out) =
                (cell[1] * width + cell[0], distance(cell.map(|at| at as f32), centre) / reach.max(1e-3));
            let share =
                if out < 0.65 { 1.0 } else { smoothstep(0.9, 0.75, out + 0.1 * swell(cell, 0.3 * reach.max(1.0), 1)) };
            let Scar { cleared, rubble } = scars.get(index);
            let rubble = if is_crater { rubble.max(share) } else { rubble.min(1.0 - share) };
            let mut has_changed = scars.set(index, Scar { cleared: cleared.max(share), rubble }, map.values().len());
            if let Some(road) = paved.get_mut(index).filter(|road| is_crater && **road > 1.0 - share) {
                (*road, has_changed) = (1.0 - share, true);
            }
            if has_changed {
                note(cell);
            }
        }
    }
}
