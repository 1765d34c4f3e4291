//! What other engines want of a heightmap.

mod terrain3d;

use terrain3d::Regions;

use super::orientation::Orientation;
use crate::heightmap::Heightmap;

/// An engine whose size, row order and format a written heightmap is to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// 16-bit `.raw`, square, 2ⁿ + 1 from 33 to 4097, with the south row first.
    Unity,
    /// 16-bit `.png` or `.r16`, square, at one of the sizes that fill a landscape's components.
    Unreal,
    /// Terrain3D: `.exr` in real heights, in whole regions of 256 pixels.
    Godot,
}

impl Engine {
    /// The extensions of the files that it imports, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Unity => &["raw", "r16"],
            Self::Unreal => &["png", "r16"],
            Self::Godot => &["exr"],
        }
    }

    /// The heights at the nearest size that it takes, and in its row order.
    pub(super) fn arranged(self, map: &Heightmap) -> Heightmap {
        let sides: &[usize] = match self {
            Self::Unity => &[33, 65, 129, 257, 513, 1025, 2049, 4097],
            Self::Unreal => &[127, 253, 505, 1009, 2017, 4033, 8129],
            Self::Godot => return Regions::of(map).fill(map),
        };
        let own = map.width().max(map.height());
        let side = sides.iter().copied().min_by_key(|&side| 1000 * side.max(own) / side.min(own)).unwrap_or(own);
        let mut square = map.resized(side, side);
        if self == Self::Unity {
            Orientation::BOTTOM_UP.apply(&mut square.values, [side; 2]);
        }
        square
    }

    /// What to type in for `map`, written to a file with `extension` at `side` vertices a side and stretched over
    /// `range`. A unit is a metre.
    pub(super) fn advice(self, map: &Heightmap, extension: &str, side: usize, [low, high]: [f32; 2]) -> String {
        let ([across, down], rise) = (map.extent(), high - low);
        match self {
            Self::Unity => format!(
                "In Unity, Import Raw with Depth Bit 16, Resolution {side}, Byte Order Windows, Flip Vertically off, \
                 and Terrain Size X {across}, Y {rise}, Z {down}. Put the terrain at Y {low}{}",
                if extension == "raw" {
                    ""
                } else {
                    ". Rename the file to end in .raw first, or Unity's picker hides it"
                }
            ),
            Self::Unreal => {
                let [x, y] = [across, down].map(|length| 100.0 * length / (side - 1) as f32);
                let (z, middle) = (rise * 100.0 / 512.0, 100.0 * low.midpoint(high));
                format!(
                    "In Unreal, import the landscape at {side}×{side} with Scale X {x}, Y {y}, Z {z}, and Location Z {middle}"
                )
            }
            Self::Godot => Regions::of(map).advice(),
        }
    }
}
