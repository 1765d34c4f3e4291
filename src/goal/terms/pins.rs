//! The number of pins that are met.

use super::buildable::FLAT;
use super::rule::{Bound, Rule, gentle};
use crate::goal::mask::Mask;
use crate::goal::pin::{Disc, Pin, PinKind, PinReport};
use crate::goal::report::Report;
use crate::heightmap::Heightmap;

pub(super) const RULE: Rule = Rule {
    name: "the number of pins met",
    label: "Pins met",
    validate: |_| Ok(()),
    wanted: |_, report| Some(report.pins.len() as f64),
    measured: |report: &Report| {
        (!report.pins.is_empty()).then(|| report.pins.iter().filter(|pin| pin.met).count() as f64)
    },
    bound: Bound::Count,
    tolerance: |_| 0.5,
    cost: |trial| cost(trial.pins, trial.map, trial.accessible, trial.report),
};

/// The ground round a peak's pin.
pub(crate) struct Summit {
    /// The highest ground in the disc, and the highest in the rest of three radii.
    pub top: f32,
    pub rival: f32,
    /// The mean height at that distance.
    pub foot: f32,
    /// How far the top must stand above the foot: as far as ground at half the slope limit rises from one to the other.
    pub least_rise: f32,
}

impl Summit {
    pub fn of(disc: &Disc, map: &Heightmap, slope: f64) -> Self {
        let (mut top, mut rival, mut feet) = (f32::MIN, f32::MIN, (0.0, 0.0_f64));
        for cell in disc.with_radius(3.0 * disc.radius).cells() {
            let (height, out) = (map.at(cell[0], cell[1]), disc.distance(cell) / disc.radius);
            let highest = if out <= 1.0 { &mut top } else { &mut rival };
            *highest = highest.max(height);
            if out > 2.5 {
                feet = (feet.0 + f64::from(height), feet.1 + 1.0);
            }
        }
        // A wide pin may have its feet off the map.
        let foot = if feet.1 > 0.0 { (feet.0 / feet.1) as f32 } else { map.range()[0] };
        let run = (3.0 * disc.radius * map.cell_size()).min(0.5 * map.longer_side());
        Self { top, rival, foot, least_rise: 0.5 * slope as f32 / 100.0 * run }
    }

    pub fn is_peak(&self, sea_level: Option<f32>) -> bool {
        self.top > self.rival && self.top - self.foot >= self.least_rise && sea_level.is_none_or(|sea| self.top >= sea)
    }
}

/// What pins are measured on.
pub(in crate::goal) struct Scene<'a> {
    pub map: &'a Heightmap,
    pub sea_level: Option<f32>,
    pub slope: f64,
    pub accessible: &'a Mask,
    pub reachable: &'a Mask,
    pub sites: &'a [[usize; 2]],
}

impl Scene<'_> {
    pub fn reports(&self, pins: &[Pin]) -> Vec<PinReport> {
        let mut unclaimed = self.sites.to_vec();
        pins.iter().map(|&pin| PinReport { pin, met: self.meets(&pin, &mut unclaimed) }).collect()
    }

    /// A start takes its site out of `unclaimed`, so that no two share one.
    fn meets(&self, pin: &Pin, unclaimed: &mut Vec<[usize; 2]>) -> bool {
        let (map, disc) = (self.map, pin.on(self.map.sides()));
        let is_flat = |cell| self.accessible.contains(cell) && map.slope(cell).is_some_and(|own| f64::from(own) < FLAT);
        match pin.kind {
            PinKind::Start => unclaimed
                .iter()
                .position(|&site| disc.distance(site) <= disc.radius)
                .map(|own| unclaimed.remove(own))
                .is_some(),
            PinKind::Flat => disc.cells().all(is_flat) && disc.cells().any(|cell| self.reachable.contains(cell)),
            PinKind::Water => self.sea_level.is_some_and(|sea| disc.cells().all(|cell| map.at(cell[0], cell[1]) < sea)),
            PinKind::Peak => Summit::of(&disc, map, self.slope).is_peak(self.sea_level),
        }
    }
}

/// About how much earth a draft would have to move to meet its pins.
pub(in crate::goal) fn cost(pins: &[Pin], map: &Heightmap, accessible: &Mask, report: &Report) -> f64 {
    // Many pins must not drown everything else.
    pins.iter().map(|pin| cost_of(pin, map, accessible, report)).sum::<f64>() / (pins.len() as f64 / 4.0).max(1.0)
}

fn cost_of(pin: &Pin, map: &Heightmap, accessible: &Mask, report: &Report) -> f64 {
    let disc = pin.on(map.sides());
    let mean = |disc: Disc, of: &dyn Fn([usize; 2]) -> f32| {
        let (sum, count) = disc.cells().fold((0.0, 0.0), |(sum, count), cell| (sum + f64::from(of(cell)), count + 1.0));
        sum / count
    };
    // The height that ground at the slope limit gains over a twentieth of the map.
    let unit = report.slope_limit / 100.0 * f64::from(map.longer_side()) / 20.0;
    let altitude = |[column, row]: [usize; 2]| map.at(column, row) - report.sea_level.unwrap_or(0.0);
    match pin.kind {
        PinKind::Start | PinKind::Flat => {
            let around = disc.with_radius(1.4 * disc.radius + 1.0);
            let slope = mean(around, &|cell| map.slope(cell).unwrap_or(0.0)) / report.slope_limit;
            let cut_off = mean(around, &|cell| f32::from(u8::from(!accessible.contains(cell))));
            1.5 * gentle(2.0 * slope) + cut_off + gentle(4.0 * mean(around, &|cell| (-altitude(cell)).max(0.0)) / unit)
        }
        PinKind::Water => 1.5 * gentle(3.0 * mean(disc, &|cell| (altitude(cell) + 0.15 * unit as f32).max(0.0)) / unit),
        PinKind::Peak => {
            let Summit { top, rival, foot, least_rise } = Summit::of(&disc, map, report.slope_limit);
            let (overtopped, low) = ((rival - top).max(0.0), (2.0 * least_rise - (top - foot.max(0.0))).max(0.0));
            gentle(f64::from((2.0 * overtopped + low) / least_rise))
        }
    }
}
