//! Pictures of a level that other tools use as textures and masks.

use std::path::Path;

use crate::error::Result;
use crate::goal::Level;
use crate::heightmap::{Pixels, grid_values, write_picture};

/// A PNG with a pixel for each vertex of a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SurfaceMap {
    /// Unit normals as OpenGL has them: red is east, green is north (up the picture), and blue is up.
    Normal,
    /// Horn's slope as an angle in 16-bit grey, from 0° at black to 90° at white.
    Slope,
    /// White in the largest walkable area, mid grey on other walkable ground, and black elsewhere.
    Walkable,
}

impl SurfaceMap {
    /// Writes this picture of `level`.
    pub fn write(self, level: &Level, path: impl AsRef<Path>) -> Result<()> {
        let (map, path) = (level.heightmap(), path.as_ref());
        let size @ [width, height] = [map.width(), map.height()];
        match self {
            Self::Normal => {
                let colour = |[east, up, south]: [f32; 3]| [east, -south, up].map(|part| (127.5 * part + 128.0) as u8);
                write_picture(
                    path,
                    size,
                    Pixels::Colour(&grid_values(width, height, |column, row| colour(map.vertex_normal(column, row)))),
                )
            }
            Self::Slope => {
                let grey =
                    |percent: f32| (libm::atanf(percent / 100.0) / std::f32::consts::FRAC_PI_2 * 65_535.0 + 0.5) as u16;
                write_picture(
                    path,
                    size,
                    Pixels::DeepGrey(&grid_values(width, height, |column, row| {
                        map.slope([column, row]).map_or(0, grey)
                    })),
                )
            }
            Self::Walkable => {
                let grey = |column, row| match (
                    level.accessible().contains([column, row]),
                    level.walkable().contains([column, row]),
                ) {
                    (true, _) => 255,
                    (false, is_walkable) => 128 * u8::from(is_walkable),
                };
                write_picture(path, size, Pixels::Grey(&grid_values(width, height, grey)))
            }
        }
    }
}
