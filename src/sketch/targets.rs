//! The heights that one network is trained toward.
//!
//! Anywhere well inside its zone will do for a tile. Left at that, eight networks would all settle on much the same
//! map, so each leans toward the top of the zones in some regions and toward the bottom in others.

use rand::RngExt;

use super::Sketch;
use super::grid::midpoints;
use crate::math::fractal::Fractal;
use crate::math::random::Stream;

/// The share of a zone that is kept clear at each end, which leaves its middle 70%.
const MARGIN: f32 = 0.15;
/// The most of a zone that leaning takes away.
const LEAN: f32 = 0.5;
/// A wildcard is drawn gently toward ground of its own, or it would be whatever is left over from its neighbours.
const WILDCARD_WEIGHT: f32 = 0.15;

pub(super) struct Targets {
    pub points: Vec<[f32; 2]>,
    /// From −1 to 1 for each tile.
    leanings: Vec<f32>,
    bands: Vec<Band>,
}

/// The sums before the output's sigmoid that a tile allows, and what it costs to miss them by 1.
#[derive(Clone, Copy)]
struct Band {
    low: f32,
    high: f32,
    weight: f32,
}

impl Targets {
    pub fn new(sketch: &Sketch, random: &mut Stream) -> Self {
        let (points, noise) = (midpoints(sketch.size()), Fractal::new(random.random(), 2));
        let cycles = random.random_range(1.5..3.0);
        let leanings = points.iter().map(|[x, y]| (2.2 * noise.at(cycles * x, cycles * y)).clamp(-1.0, 1.0)).collect();
        let mut targets = Self { points, leanings, bands: Vec::new() };
        targets.set_strictness(sketch, 1.0);
        targets
    }

    /// Scales the margins and the leaning, which are worth less than having every tile in its zone.
    pub fn set_strictness(&mut self, sketch: &Sketch, strictness: f32) {
        let (zones, logit) = (f32::from(sketch.zones()), |height: f32| libm::logf(height / (1.0 - height)));
        let band = |(zone, &leaning): (&Option<u8>, &f32)| {
            let ([low, high], weight) = match *zone {
                Some(zone) => {
                    // The outer ends keep their margins, since the sigmoid never reaches them.
                    let margin = |is_outer: bool| MARGIN * if is_outer { 1.0 } else { strictness };
                    let low = f32::from(zone) + margin(zone == 0) + strictness * LEAN * leaning.max(0.0);
                    let high =
                        f32::from(zone + 1) - margin(zone + 1 == sketch.zones()) + strictness * LEAN * leaning.min(0.0);
                    ([low / zones, high / zones], 1.0)
                }
                None => ([0.5, 0.6].map(|height| height + 0.3 * leaning), WILDCARD_WEIGHT * strictness),
            };
            let middle = low.midpoint(high);
            Band { low: logit(low), high: logit(high), weight: weight * zones * middle * (1.0 - middle) }
        };
        self.bands = sketch.tiles().iter().zip(&self.leanings).map(band).collect();
    }

    /// How far each tile's sum has to rise to be in its band, in zones.
    pub fn errors(&self, sums: &[f32]) -> Vec<f32> {
        self.bands.iter().zip(sums).map(|(band, &sum)| band.weight * (sum.clamp(band.low, band.high) - sum)).collect()
    }

    pub fn weight(&self, tile: usize) -> f32 {
        self.bands[tile].weight
    }
}
