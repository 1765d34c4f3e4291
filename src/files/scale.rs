//! A believable size for a file that does not say all of its own.

use crate::error::Result;
use crate::goal::Goal;
use crate::heightmap::{HeightFile, Heightmap};

/// The longer side of a file that has nothing to go by.
const USUAL_EXTENT: f32 = 512.0;
/// The relief of believable ground, as shares of its longer side.
const BELIEVABLE: [f32; 2] = [0.01, 1.0];
/// That of ground whose scale is made up.
const MADE_UP: [f32; 2] = [0.04, 0.35];

/// A file's ground on square cells, with its heights in the unit of its cell size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ToScale {
    /// The ground.
    pub heightmap: Heightmap,
    /// What had to be made up, for the reader to be told.
    pub note: Option<String>,
}

impl HeightFile {
    /// [Its ground in metres](Self::into_metres), with what the file does not say made up so that it is believable.
    ///
    /// The longer side is `extent` long, or as long as the file says, or else 512. Shades of grey are given heights from
    /// 0 at which the ground is about as walkable as `goal` asks. Numbers that are heights are kept, and if they are
    /// too tall or too flat for a side of 512, the side changes.
    pub fn into_scale(self, extent: Option<f32>, goal: &Goal) -> Result<ToScale> {
        let (has_shades, has_units, has_side) =
            (self.has_shades(), self.true_range().is_some(), self.has_cell_size || extent.is_some());
        let side = extent.or((!self.has_cell_size).then_some(USUAL_EXTENT));
        let mut map = side.into_iter().try_fold(self.into_metres(), Heightmap::with_extent)?;
        let ([low, high], side) = (map.range(), map.longer_side());
        let is_believable = (BELIEVABLE[0]..=BELIEVABLE[1]).contains(&((high - low) / side));
        // An extent is given in the units of height, so shades that suit it are heights too.
        let is_kept =
            high == low || if has_shades { extent.is_some() && is_believable } else { has_side || is_believable };
        if is_kept {
            let note = || match has_units {
                true => format!("it does not say how wide it is, so it was made {side} m wide (--extent sets that)"),
                false => format!(
                    "it has no units, so its numbers were taken for metres, and it was made {side} wide (--height-range and --extent set them)"
                ),
            };
            return Ok(ToScale { heightmap: map, note: (!has_side).then(note) });
        }
        let [bottom, top] = goal.players(0).fit(map.clone())?.heightmap().range();
        let relief = rounded(((top - bottom) / side).clamp(MADE_UP[0], MADE_UP[1]) * side);
        if has_shades {
            map.rescale(low, (relief / (high - low)).min(f32::MAX));
            map.clamp_to_valid();
            let note = format!(
                "it has no units, so it was made {relief} m tall on {side} m (--height-range LOW,HIGH sets its heights)"
            );
            return Ok(ToScale { heightmap: map, note: Some(note) });
        }
        let wider = rounded(side * (high - low) / relief).clamp(0.001, 10_000_000.0);
        let note = format!(
            "it does not say how wide it is, so for its {} m of relief it was made {wider} m wide (--extent and --height-range set them)",
            high - low
        );
        Ok(ToScale { heightmap: map.with_extent(wider)?, note: Some(note) })
    }
}

/// To two figures, since it is a guess that someone may have to type.
fn rounded(length: f32) -> f32 {
    format!("{length:.1e}").parse().unwrap_or(length)
}
