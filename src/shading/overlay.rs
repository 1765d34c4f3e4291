//! Colours that show a measurement in place of the landscape.

use serde::{Deserialize, Serialize};

use crate::goal::Level;
use crate::surface::palette::{Linear, mix};

/// A measurement painted over the ground. With the `render` feature it is a component of a terrain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub enum Overlay {
    /// The landscape as it is.
    #[default]
    None,
    /// The largest walkable area green, other walkable ground amber, and the rest dark.
    Walkable,
    /// From blue where it is flat to white at the slope limit, and from orange to dark red beyond.
    Slope,
    /// Walkable ground that touches an obstacle, in yellow.
    Edges,
}

impl Overlay {
    pub(crate) fn over(self, ground: Linear, level: &Level, column: usize, row: usize) -> Linear {
        let grey = 0.3 * ground[0] + 0.5 * ground[1] + 0.2 * ground[2];
        let is_walkable = || level.walkable().contains([column, row]);
        let tint = match self {
            Self::None => return ground,
            Self::Walkable if level.accessible().contains([column, row]) => [0.1, 0.55, 0.2],
            Self::Walkable if is_walkable() => [0.85, 0.42, 0.03],
            Self::Edges if is_walkable() && touches_obstacle(level, column, row) => return [1.0, 0.8, 0.02],
            Self::Edges if is_walkable() => [0.7 * grey; 3],
            Self::Walkable | Self::Edges => [0.45 * grey, 0.36 * grey, 0.38 * grey],
            Self::Slope => {
                match level.heightmap().slope([column, row]).unwrap_or(0.0) / level.report().slope_limit as f32 {
                    steepness @ ..1.0 => mix([0.03, 0.16, 0.55], [0.8, 0.85, 0.85], steepness),
                    steepness => mix([0.9, 0.35, 0.04], [0.3, 0.02, 0.02], (0.5 * (steepness - 1.0)).min(1.0)),
                }
            }
        };
        mix(ground, tint, 0.85)
    }
}

fn touches_obstacle(level: &Level, column: usize, row: usize) -> bool {
    let around = |at: usize, side: usize| at.saturating_sub(1)..(at + 2).min(side);
    let (columns, mut rows) = (around(column, level.heightmap().width()), around(row, level.heightmap().height()));
    rows.any(|row| columns.clone().any(|column| !level.walkable().contains([column, row])))
}
