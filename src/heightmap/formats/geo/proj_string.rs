//! Coordinate systems as PROJ writes them: `+proj=merc +lat_ts=0 +units=m`.

use super::crs::{Crs, Ellipsoid, Projection};
use super::units::unit_named;

/// The system, and the metres in its unit of height.
pub(super) fn parse(text: &str) -> (Option<Crs>, Option<f64>) {
    let word = |key: &str| {
        text.split_whitespace().find_map(|pair| pair.strip_prefix('+')?.strip_prefix(key)?.strip_prefix('='))
    };
    let number = |key: &str| word(key)?.parse::<f64>().ok();
    let radius = number("a").or(number("R")).unwrap_or(Ellipsoid::EARTH.radius);
    let ellipsoid = match (number("b").or(number("R")), number("rf")) {
        (Some(polar), _) => Ellipsoid { radius, flattening: 1.0 - polar / radius },
        (None, Some(inverse)) => Ellipsoid::new(radius, inverse),
        (None, None) => Ellipsoid { radius, ..Ellipsoid::EARTH },
    };
    let origin_latitude = number("lat_0").unwrap_or(0.0);
    let projection = match word("proj").unwrap_or_default() {
        "longlat" | "latlong" | "lonlat" | "latlon" => Projection::Geographic,
        "merc" if ellipsoid == (Ellipsoid { flattening: 0.0, ..Ellipsoid::EARTH }) => Projection::WebMercator,
        "webmerc" => Projection::WebMercator,
        "merc" => Projection::Mercator,
        "tmerc" | "etmerc" if word("axis").is_some() => Projection::Plane,
        "tmerc" | "etmerc" | "utm" => Projection::TransverseMercator,
        "eqc" => Projection::Equirectangular,
        "cea" => Projection::CylindricalEqualArea,
        "sinu" => Projection::Sinusoidal,
        "stere" if origin_latitude.abs() == 90.0 => Projection::PolarStereographic,
        "stere" | "sterea" => Projection::Stereographic,
        "laea" => Projection::AzimuthalEqualArea,
        "lcc" => Projection::ConformalConic,
        "aea" => Projection::EqualAreaConic,
        "omerc" | "somerc" | "cass" | "poly" | "krovak" | "nzmg" | "labrd" | "col_urban" => Projection::Plane,
        _ => Projection::Other,
    };
    let mut crs = Crs {
        projection,
        ellipsoid,
        unit: number("to_meter").or(word("units").and_then(unit_named)).unwrap_or(1.0),
        origin_latitude,
        parallels: [number("lat_ts").or(number("lat_1")), number("lat_2")],
        scale_factor: number("k").or(number("k_0")).unwrap_or(1.0),
        false_origin: ["x_0", "y_0"].map(|key| number(key).unwrap_or(0.0)),
    };
    if word("proj") == Some("utm") {
        // The scale does not depend on the northing, so the hemisphere does not matter.
        (crs.scale_factor, crs.false_origin) = (0.9996, [500_000.0, 0.0]);
    }
    if projection == Projection::Geographic {
        crs.unit = 1.0;
    }
    (Some(crs), number("vto_meter").or(word("vunits").and_then(unit_named)))
}
