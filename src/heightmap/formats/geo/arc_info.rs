//! The `.prj` files of ArcInfo's grids, such as GTOPO30's: a key and a value on each line.

use super::crs::{Crs, Projection};
use super::units::unit_named;

/// The system, and the metres in its unit of height.
pub(super) fn parse(text: &str) -> (Option<Crs>, Option<f64>) {
    let word = |key: &str| {
        let mut pairs = text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
        pairs.find(|pair| pair.0.eq_ignore_ascii_case(key)).map(|pair| pair.1.trim().to_ascii_uppercase())
    };
    // Where a unit is a number, it is how many of them make a metre.
    let unit = |key: &str| {
        let word = word(key)?;
        unit_named(&word).or_else(|| word.parse::<f64>().ok().filter(|count| *count > 0.0).map(f64::recip))
    };
    let crs = word("projection").map(|name| match Projection::named(&name) {
        Projection::Geographic => {
            let unit = match word("units").as_deref() {
                Some("DS") => 1.0 / 3600.0,
                Some("DM") => 1.0 / 60.0,
                _ => 1.0,
            };
            Crs { unit, ..Crs::degrees() }
        }
        // Their parameters have no names here, and these are only used where they are about true to scale.
        Projection::Plane
        | Projection::TransverseMercator
        | Projection::ConformalConic
        | Projection::EqualAreaConic => Crs::plane(unit("units").unwrap_or(1.0)),
        _ => Crs { unit: unit("units").unwrap_or(1.0), ..Crs::new(Projection::Other) },
    });
    (crs, unit("zunits"))
}
