//! The eight samples. All have low, gentle ground near the same height, so that any of them can meet any other.

use bevy_landrace::Result;

use crate::field::{Field, Point, distance, ease};
use crate::ground::{Ground, weather};

type Landform = fn() -> Result<Ground>;

pub const ALL: [(&str, Landform); 8] = [
    ("ranges", ranges),
    ("highlands", highlands),
    ("canyons", canyons),
    ("mesas", mesas),
    ("hills", hills),
    ("plains", plains),
    ("coast", coast),
    ("volcano", volcano),
];

/// The height of the lowlands, in metres.
const FLOOR: f32 = 24.0;

/// Land from 0 to `top` metres, grown where `uplift` is high and cut by branching valleys.
fn grown(seed: u32, top: f32, creep: f32, uplift: impl Fn(Point) -> f32) -> Result<Ground> {
    let rough = Field::new(seed, 9.0, 3);
    let mut rivers = weather(0.12, 0.3, 400.0, creep);
    rivers.catchment = 1e6;
    Ground::new(seed, 3, |point| 30.0 * uplift(point) + 2.0 * rough.at(point))?
        .raise(160, rivers, |point| 2.0 * uplift(point))?
        .between(0.0, top)
}

/// Takes coarse ground to full detail, cutting finer gullies at each doubling.
fn detailed(ground: Ground, sharpness: f32, talus: f32) -> Result<Ground> {
    let creep = 0.03 / sharpness;
    ground
        .refine(0.6 * sharpness)?
        .wear(14, weather(0.028, 0.7, talus, creep))?
        .refine(0.8 * sharpness)?
        .wear(10, weather(0.024 * sharpness, 0.8, talus * 1.15, creep))?
        .refine(0.8 * sharpness)?
        .wear(7, weather(0.02 * sharpness, 0.8, talus * 1.3, 2.0 * creep))
}

/// Lays `ground` on lowlands that swell gently, from [`FLOOR`] up to `top`.
fn settled(ground: Ground, seed: u32, top: f32) -> Result<Ground> {
    let swell = Field::new(seed, 4.0, 4);
    ground.between(FLOOR, top)?.reshape(|point, height| height + 3.5 * swell.at(point))
}

/// Bends a ramp from 0 to 1 into wide foothills under a narrow summit.
fn spire(ramp: f32) -> f32 {
    ramp * (0.3 + 0.7 * ramp * ramp)
}

/// Winding chains of sharp peaks with wide valleys between.
fn ranges() -> Result<Ground> {
    let (chains, summits) = (Field::new(11, 1.4, 2), Field::new(12, 3.5, 1));
    let uplift = |point| 0.06 + spire(ease(0.5, -0.05, chains.at(point).abs())) * (0.8 + 0.5 * summits.at(point));
    settled(detailed(grown(100, 150.0, 0.02, uplift)?, 1.0, 150.0)?, 13, 152.0)
}

/// Broad massifs with foothills.
fn highlands() -> Result<Ground> {
    let massifs = Field::new(23, 2.3, 3);
    let uplift = |point| 0.1 + spire(ease(-0.6, 0.85, massifs.at(point)));
    settled(detailed(grown(200, 130.0, 0.05, uplift)?, 0.9, 130.0)?, 22, 135.0)
}

/// Hard beds make cliffs and soft ones benches. `tops` are the heights of the benches, from 0 to 1.
fn bedded(height: f32, tops: &[f32]) -> f32 {
    let cliff = |(index, pair): (usize, &[f32])| {
        let middle = (index as f32 + 0.6) / (tops.len() - 1) as f32;
        (pair[1] - pair[0]) * ease(middle - 0.1, middle + 0.1, height)
    };
    0.22 * height + 0.78 * tops.windows(2).enumerate().map(cliff).sum::<f32>()
}

/// A plateau that rivers have cut into.
fn canyons() -> Result<Ground> {
    let (rivers, swell) = (Field::new(31, 1.9, 2), Field::new(32, 5.0, 3));
    let uplift = |point| 0.06 + ease(0.03, 0.42, rivers.at(point).abs());
    let valleys =
        grown(300, 100.0, 0.03, uplift)?.refine(0.7)?.wear(10, weather(0.02, 0.6, 200.0, 0.05))?.refine(0.5)?;
    let plateau = valleys.reshape(|point, height| {
        let rise = (height / 42.0).min(1.0 + height / 400.0);
        52.0 * bedded(rise, &[0.0, 0.35, 1.0]) + 2.5 * rise * swell.at(point)
    })?;
    let worn =
        plateau.wear(5, weather(0.01, 0.9, 220.0, 0.04))?.refine(0.6)?.wear(8, weather(0.012, 0.9, 220.0, 0.08))?;
    settled(worn, 33, 82.0)
}

/// Table mountains on skirts of scree.
fn mesas() -> Result<Ground> {
    let (tables, crags, dip) = (Field::new(41, 3.3, 3), Field::new(42, 22.0, 2), Field::new(43, 2.0, 2));
    let height = |point: Point| {
        let core = tables.at(point) + 0.035 * crags.at(point);
        let skirt = ease(-0.25, 0.6, core);
        (48.0 * skirt.min(0.72) * skirt.min(0.72) + 30.0 * ease(0.3, 0.37, core) + 9.0 * ease(0.58, 0.64, core))
            * (1.0 + 0.3 * dip.at(point))
    };
    let badlands = grown(410, 16.0, 0.05, |_| 1.0)?.refine(0.4)?.refine(0.4)?;
    let worn = badlands.reshape(|point, floor| floor + height(point))?.wear(10, weather(0.018, 0.9, 260.0, 0.05))?;
    settled(worn.refine(0.7)?.wear(10, weather(0.014, 0.9, 240.0, 0.07))?, 44, 98.0)
}

/// Rounded downs with dry valleys.
fn hills() -> Result<Ground> {
    let downs = Field::new(51, 3.6, 2);
    let uplift = |point| 0.25 + ease(-0.6, 0.8, downs.at(point));
    settled(detailed(grown(500, 55.0, 0.14, uplift)?, 0.4, 90.0)?, 52, 66.0)
}

/// Open country with knolls, shallow vales and lakes.
fn plains() -> Result<Ground> {
    let (rises, lakes) = (Field::new(61, 5.0, 2), Field::new(62, 2.6, 4));
    let uplift = |point| 0.35 + ease(0.15, 0.9, rises.at(point));
    let land = settled(detailed(grown(600, 26.0, 0.08, uplift)?, 0.4, 90.0)?, 63, 52.0)?;
    land.reshape(|point, height| height - 16.0 * ease(0.1, 0.9, lakes.at(point)))
}

/// Drowned valleys between headlands, and islands off them.
fn coast() -> Result<Ground> {
    let (land, bed) = (Field::new(74, 2.2, 4), Field::new(72, 6.0, 3));
    let uplift = |point| 0.2 + spire(ease(-0.4, 1.0, land.at(point)));
    let shore = detailed(grown(700, 70.0, 0.05, uplift)?, 0.7, 120.0)?.between(20.0, 90.0)?;
    shore.reshape(|point, height| height - (17.0 + 2.5 * bed.at(point)) * ease(0.35, -0.8, land.at(point)))
}

/// Furrowed cones with craters, on aprons of ash.
fn volcano() -> Result<Ground> {
    let cones = [([0.33, 0.36], 0.22, 110.0), ([0.72, 0.68], 0.16, 70.0), ([0.27, 0.77], 0.12, 42.0)];
    let (bends, lava) = (Field::new(81, 6.0, 3), Field::new(82, 12.0, 4));
    let height = |point: Point| {
        let cone = |&(centre, radius, top): &(Point, f32, f32)| {
            let out = distance(bends.warp(point, 0.012), centre) / radius;
            top * (libm::expf(-2.6 * out.max(0.13)) / 0.713 - 0.2 * ease(0.13, 0.02, out))
        };
        let pile: f32 = cones.iter().map(cone).sum();
        pile + (0.8 + 0.035 * pile) * lava.at(point)
    };
    let fields = grown(800, 24.0, 0.05, |point| 1.0 + 0.8 * bends.at(point))?.refine(0.4)?;
    let worn = fields.reshape(|point, floor| floor + height(point))?.wear(10, weather(0.022, 0.9, 150.0, 0.04))?;
    let worn = worn.refine(0.7)?.wear(12, weather(0.02, 0.8, 160.0, 0.04))?.refine(0.5)?;
    settled(worn.wear(10, weather(0.014, 0.8, 170.0, 0.08))?, 83, 128.0)
}
