//! Coordinate systems, as far as they decide distances on the ground. Datums and meridians do not.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use libm::{asin, atan, atan2, cos, cosh, hypot, log, pow, sin, sinh, tan};

#[derive(Clone, Copy, PartialEq)]
pub struct Ellipsoid {
    /// At the equator, in metres.
    pub radius: f64,
    pub flattening: f64,
}

impl Ellipsoid {
    pub const EARTH: Self = Self { radius: 6_378_137.0, flattening: 1.0 / 298.257_223_563 };

    /// A sphere's inverse flattening is written as 0.
    pub fn new(radius: f64, inverse_flattening: f64) -> Self {
        Self { radius, flattening: if inverse_flattening > 1.0 { 1.0 / inverse_flattening } else { 0.0 } }
    }

    fn squared_eccentricity(self) -> f64 {
        self.flattening * (2.0 - self.flattening)
    }

    fn point(self, [latitude, longitude]: [f64; 2]) -> [f64; 3] {
        let (squared, rise) = (self.squared_eccentricity(), sin(latitude));
        let normal = self.radius / (1.0 - squared * rise * rise).sqrt();
        let out = normal * cos(latitude);
        [out * cos(longitude), out * sin(longitude), normal * (1.0 - squared) * rise]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Projection {
    /// Longitude and latitude.
    Geographic,
    /// A site's own grid, or a projection that is only used where it is true to scale.
    Plane,
    Mercator,
    WebMercator,
    TransverseMercator,
    Equirectangular,
    CylindricalEqualArea,
    Sinusoidal,
    PolarStereographic,
    Stereographic,
    AzimuthalEqualArea,
    ConformalConic,
    EqualAreaConic,
    /// One whose stretching is not known here.
    Other,
}

impl Projection {
    /// By its name in WKT, in ArcInfo or in ENVI.
    pub fn named(name: &str) -> Self {
        let name: String = name.to_ascii_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        match () {
            () if has(&["geographic"]) => Self::Geographic,
            () if has(&["pseudomercator", "auxiliarysphere", "webmercator"]) => Self::WebMercator,
            () if has(&["obliquemercator", "hotine", "swiss", "rectifiedskew", "southorient"]) => Self::Plane,
            () if has(&["transverse", "gausskr"]) => Self::TransverseMercator,
            () if has(&["mercator"]) => Self::Mercator,
            () if has(&["equirectangular", "equidistantcylindrical", "platecarree"]) => Self::Equirectangular,
            () if has(&["cylindricalequalarea", "behrmann"]) => Self::CylindricalEqualArea,
            () if has(&["sinusoidal"]) => Self::Sinusoidal,
            () if has(&["polar", "northpole", "southpole"]) => Self::PolarStereographic,
            () if has(&["stereographic"]) => Self::Stereographic,
            () if has(&["lambertazimuthal"]) => Self::AzimuthalEqualArea,
            () if has(&["lambert"]) => Self::ConformalConic,
            () if has(&["albers"]) => Self::EqualAreaConic,
            () if has(&["utm", "stateplane", "cassini", "polyconic", "krovak", "newzealand", "arbitrary"]) => {
                Self::Plane
            }
            () => Self::Other,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Crs {
    pub projection: Projection,
    pub ellipsoid: Ellipsoid,
    /// The metres in one of the map's units, or the degrees if it is geographic.
    pub unit: f64,
    /// In degrees.
    pub origin_latitude: f64,
    /// The latitudes at which it is true to scale.
    pub parallels: [Option<f64>; 2],
    pub scale_factor: f64,
    /// The false easting and northing, in metres.
    pub false_origin: [f64; 2],
}

impl Crs {
    /// On the Earth, in metres or degrees, with no parameters.
    pub fn new(projection: Projection) -> Self {
        let (ellipsoid, parallels, false_origin) = (Ellipsoid::EARTH, [None; 2], [0.0; 2]);
        Self { projection, ellipsoid, unit: 1.0, origin_latitude: 0.0, parallels, scale_factor: 1.0, false_origin }
    }

    pub fn degrees() -> Self {
        Self::new(Projection::Geographic)
    }

    pub fn web_mercator() -> Self {
        Self::new(Projection::WebMercator)
    }

    /// A flat map with so many metres in its unit.
    pub fn plane(unit: f64) -> Self {
        Self { unit, ..Self::new(Projection::Plane) }
    }

    /// The metres in its unit, unless that is an angle.
    pub fn length_unit(&self) -> Option<f64> {
        (self.projection != Projection::Geographic).then_some(self.unit)
    }

    /// The point in space, in metres, that a place on the map stands for. Only the distances between such points mean
    /// anything. All but the cylinders are undone on a sphere, which is true to about 0.3%.
    pub fn point(&self, place: [f64; 2]) -> [f64; 3] {
        let length = self.ellipsoid.radius * self.scale_factor;
        let [x, y] = [0, 1].map(|axis| (place[axis] * self.unit - self.false_origin[axis]) / length);
        let origin = self.origin_latitude.to_radians();
        let parallel = self.parallels[0].map_or(0.0, f64::to_radians);
        let squared = self.ellipsoid.squared_eccentricity();
        // That of a cylinder which cuts the globe at the parallel.
        let scale = cos(parallel) / (1.0 - squared * sin(parallel) * sin(parallel)).sqrt();
        // The Earth is as good as round, so a map about any point is stretched as one about the pole is.
        let about_pole = |angle: f64| [FRAC_PI_2 - angle, atan2(x, -y)];
        let on_sphere = |angles| Ellipsoid { flattening: 0.0, ..self.ellipsoid }.point(angles);
        match self.projection {
            Projection::Plane | Projection::Other => [place[0] * self.unit, place[1] * self.unit, 0.0],
            Projection::Geographic => {
                self.ellipsoid.point([place[1], place[0]].map(|angle| (angle * self.unit).to_radians()))
            }
            Projection::WebMercator => Ellipsoid::EARTH.point([atan(sinh(y)), x]),
            Projection::Mercator => {
                let conformal = atan(sinh(y / scale));
                self.ellipsoid.point([conformal + 0.5 * squared * sin(2.0 * conformal), x / scale])
            }
            Projection::Equirectangular => self.ellipsoid.point([origin + y, x / cos(parallel)]),
            Projection::CylindricalEqualArea => {
                let authalic = asin(y * scale / (1.0 - squared / 3.0));
                self.ellipsoid.point([authalic + squared / 3.0 * sin(2.0 * authalic), x / scale])
            }
            Projection::Sinusoidal => on_sphere([y, x / cos(y)]),
            Projection::TransverseMercator => {
                on_sphere([asin(sin(origin + y) / cosh(x)), atan2(sinh(x), cos(origin + y))])
            }
            Projection::PolarStereographic => {
                let true_at = self.parallels[0].map_or(origin, f64::to_radians).abs();
                on_sphere(about_pole(2.0 * atan(hypot(x, y) / (1.0 + sin(true_at)))))
            }
            Projection::Stereographic => on_sphere(about_pole(2.0 * atan(hypot(x, y) / 2.0))),
            Projection::AzimuthalEqualArea => on_sphere(about_pole(2.0 * asin(hypot(x, y) / 2.0))),
            Projection::ConformalConic | Projection::EqualAreaConic => on_sphere(self.on_cone([x, y])),
        }
    }

    fn on_cone(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let first = self.parallels[0].unwrap_or(self.origin_latitude);
        // A southern cone is a northern one, mirrored.
        let north = (first + self.parallels[1].unwrap_or(first)).signum();
        let [origin, first, second] = [self.origin_latitude, first, self.parallels[1].unwrap_or(first)]
            .map(|latitude| north * latitude.to_radians());
        let polar = |apex: f64| (hypot(x, apex - north * y), atan2(x, apex - north * y));
        if self.projection == Projection::EqualAreaConic {
            let cone = 0.5 * (sin(first) + sin(second));
            let constant = cos(first) * cos(first) + 2.0 * cone * sin(first);
            let (radius, angle) = polar((constant - 2.0 * cone * sin(origin)).sqrt() / cone);
            return [asin((constant - radius * radius * cone * cone) / (2.0 * cone)), angle / cone];
        }
        let stretch = |latitude: f64| tan(FRAC_PI_4 + latitude / 2.0);
        let cone = match (first - second).abs() < 1e-6 {
            true => sin(first),
            false => log(cos(first) / cos(second)) / log(stretch(second) / stretch(first)),
        };
        let constant = cos(first) * pow(stretch(first), cone) / cone;
        let (radius, angle) = polar(constant / pow(stretch(origin), cone));
        [2.0 * atan(pow(constant / radius, 1.0 / cone)) - FRAC_PI_2, angle / cone]
    }
}
