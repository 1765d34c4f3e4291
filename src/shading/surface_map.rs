//! Pictures of a level that other tools use as textures and masks.

use std::path::Path;

use crate::error::Result;
use crate::goal::Level;
use crate::heightmap::{Pixels, Window, grid_values, write_picture};
use crate::surface::{Cover, Surface};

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
    /// The weights of sand, grass, forest and scree, as red, green, blue and alpha.
    FirstSplat,
    /// The weights of rock, snow and road, as red, green and blue. At each pixel, the two splat maps add up to 255.
    SecondSplat,
    /// The [moisture](crate::Surface::moisture) in grey.
    Moisture,
    /// The fourth root of the [flow](crate::Surface::flow) in 16-bit grey, so that small streams show beside large ones.
    Flow,
    /// Unit normals as DirectX and Unreal have them, with green to the south (down the picture).
    DirectXNormal,
}

impl SurfaceMap {
    /// Writes this picture of `level`.
    pub fn write(self, level: &Level, path: impl AsRef<Path>) -> Result<()> {
        let (map, path) = (level.heightmap(), path.as_ref());
        let size @ [width, height] = [map.width(), map.height()];
        match self {
            Self::Normal | Self::DirectXNormal => {
                let green = if self == Self::Normal { -1.0 } else { 1.0 };
                let colour =
                    |[east, up, south]: [f32; 3]| [east, green * south, up].map(|part| (127.5 * part + 128.0) as u8);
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
            Self::FirstSplat => {
                let colours = from_surfaces(level, |surface| std::array::from_fn(|channel| splat(surface)[channel]));
                write_picture(path, size, Pixels::WithAlpha(&colours))
            }
            Self::SecondSplat => {
                let colours =
                    from_surfaces(level, |surface| std::array::from_fn(|channel| splat(surface)[4 + channel]));
                write_picture(path, size, Pixels::Colour(&colours))
            }
            Self::Moisture => write_picture(
                path,
                size,
                Pixels::Grey(&from_surfaces(level, |surface| (255.0 * surface.moisture + 0.5) as u8)),
            ),
            Self::Flow => {
                let greys = from_surfaces(level, |surface| (65_535.0 * surface.flow.sqrt().sqrt() + 0.5) as u16);
                write_picture(path, size, Pixels::DeepGrey(&greys))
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

fn from_surfaces<T>(level: &Level, pixel: impl Fn(&Surface) -> T) -> Vec<T> {
    let cells = Window { origin: [0; 2], size: level.heightmap().sides() }.cells();
    cells.filter_map(|cell| level.surface(cell)).map(|surface| pixel(&surface)).collect()
}

/// The covers' weights as bytes that add up to 255. It rounds their running sum, so that no error builds up.
fn splat(surface: &Surface) -> [u8; Cover::ALL.len()] {
    let (mut sum, mut given) = (0.0, 0);
    std::array::from_fn(|channel| {
        sum += surface.covers[Cover::ALL[channel]];
        let so_far = (255.0 * sum + 0.5) as u8;
        so_far - std::mem::replace(&mut given, so_far)
    })
}
