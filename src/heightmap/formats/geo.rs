//! Where a grid lies on its map, and how long that map's units are on the ground.

mod arc_info;
mod crs;
mod proj_string;
mod spacing;
mod transform;
mod units;
mod wkt;

pub(super) use crs::Crs;
pub(super) use spacing::spacing;
pub(super) use transform::Transform;
pub(super) use units::{FOOT, unit_named};
#[cfg(feature = "formats")]
pub(super) use {
    crs::{Ellipsoid, Projection},
    units::SURVEY_FOOT,
};

/// What the text of a coordinate system declares.
#[derive(Clone, Copy, Default)]
pub(super) struct Definition {
    pub crs: Option<Crs>,
    /// The metres in a unit of height, which are negative for depths.
    pub height_unit: Option<f64>,
}

impl Definition {
    /// Reads WKT of any version, a PROJ string, or ArcInfo's lines of keys and values.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (crs, height_unit) = match text {
            _ if text.contains("+proj=") && !text.contains('[') => proj_string::parse(text),
            _ if text.contains(['[', '('])
                && let Some(found) = wkt::parse(text) =>
            {
                found
            }
            _ => arc_info::parse(text),
        };
        (crs.is_some() || height_unit.is_some()).then_some(Self { crs, height_unit })
    }
}
