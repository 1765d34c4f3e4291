//! The heights that one network is trained toward.
//!
//! Anywhere well inside its zone will do for a tile. Left at that, eight networks would all settle on much the same
//! map, so each leans toward the top of the zones in some regions and toward the bottom in others.

use std::ops::Range;

use rand::RngExt;

use super::grid::{midpoints, zone_of};
use super::{Sketch, SketchSettings};
use crate::math::fractal::Fractal;
use crate::math::random::Stream;

/// The share of a zone that children keep clear at each end.
const FAMILY_MARGIN: f32 = 0.15;
/// How far from a chosen network's own height, in zones, its children lean, and the room that they have around that.
const FAMILY: [f32; 2] = [0.14, 0.1];
/// A wildcard is drawn gently toward ground of its own, or it would be whatever is left over from its neighbours.
const WILDCARD_WEIGHT: f32 = 0.15;

/// How networks lean.
struct Manner {
    /// The share of a zone that is kept clear at each end.
    margin: f32,
    /// The most of a zone that leaning takes away.
    lean: f32,
    /// The more of this, the more of the map leans all the way.
    boldness: f32,
    /// The regions that lean one way or the other, across the map.
    cycles: Range<f32>,
}

impl Manner {
    /// Sea and land alone say so little that the leaning has to make the highlands and the plains.
    fn of(sketch: &Sketch) -> Self {
        match sketch.zones() {
            2 => Self { margin: 0.08, lean: 0.74, boldness: 8.0, cycles: 0.55..1.1 },
            _ => Self { margin: 0.15, lean: 0.5, boldness: 2.2, cycles: 1.5..3.0 },
        }
    }
}

pub(super) struct Targets {
    pub points: Vec<[f32; 2]>,
    /// From −1 to 1 for each tile.
    leanings: Vec<f32>,
    /// The chosen network's height at each tile, where the zones are too wide to keep its children like it.
    parent: Vec<f32>,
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
    pub fn new(settings: &SketchSettings, random: &mut Stream) -> Self {
        let sketch = &settings.sketch;
        let (points, noise) = (midpoints(sketch.size()), Fractal::new(random.random(), 2));
        let Manner { boldness, cycles, .. } = Manner::of(sketch);
        let cycles = random.random_range(cycles);
        let leanings =
            points.iter().map(|[x, y]| (boldness * noise.at(cycles * x, cycles * y)).clamp(-1.0, 1.0)).collect();
        let parent = settings
            .parent
            .as_ref()
            .filter(|_| sketch.zones() <= 4)
            .map_or_else(Vec::new, |parent| parent.heights(&points));
        let mut targets = Self { points, leanings, parent, bands: Vec::new() };
        targets.set_strictness(sketch, 1.0);
        targets
    }

    /// Scales the margins and the leaning, which are worth less than having every tile in its zone.
    pub fn set_strictness(&mut self, sketch: &Sketch, strictness: f32) {
        let (zones, logit) = (f32::from(sketch.zones()), |height: f32| libm::logf(height / (1.0 - height)));
        let wild_share =
            sketch.tiles().iter().filter(|tile| tile.is_none()).count() as f32 / sketch.tiles().len() as f32;
        let band = |(tile, zone): (usize, &Option<u8>)| {
            let (leaning, inherited) = (self.leanings[tile], self.parent.get(tile).copied());
            let ([low, high], weight) = match *zone {
                Some(zone)
                    if let Some(own) =
                        inherited.filter(|&own| zone_of(own, sketch.zones()) == zone && strictness > 0.5) =>
                {
                    let inside = FAMILY_MARGIN + FAMILY[1];
                    let middle = (own * zones).clamp(f32::from(zone) + inside, f32::from(zone + 1) - inside)
                        + FAMILY[0] * leaning;
                    (
                        [middle - FAMILY[1], middle + FAMILY[1]]
                            .map(|end| end.clamp(f32::from(zone) + 0.1, f32::from(zone) + 0.9) / zones),
                        1.0,
                    )
                }
                Some(zone) => {
                    // The outer ends keep their margins, since the sigmoid never reaches them.
                    let Manner { margin, lean, .. } = Manner::of(sketch);
                    let margin = |is_outer: bool| margin * if is_outer { 1.0 } else { strictness };
                    let low = f32::from(zone) + margin(zone == 0) + strictness * lean * leaning.max(0.0);
                    let high =
                        f32::from(zone + 1) - margin(zone + 1 == sketch.zones()) + strictness * lean * leaning.min(0.0);
                    ([low / zones, high / zones], 1.0)
                }
                None => {
                    let middle = inherited.map_or(0.6 + 0.3 * leaning, |own| own.clamp(0.2, 0.8) + 0.1 * leaning);
                    ([middle - 0.04, middle + 0.04], WILDCARD_WEIGHT.max(wild_share) * strictness)
                }
            };
            let middle = low.midpoint(high);
            Band { low: logit(low), high: logit(high), weight: weight * zones * middle * (1.0 - middle) }
        };
        self.bands = sketch.tiles().iter().enumerate().map(band).collect();
    }

    /// How far each tile's sum has to rise to be in its band, in zones.
    pub fn errors(&self, sums: &[f32]) -> Vec<f32> {
        self.bands.iter().zip(sums).map(|(band, &sum)| band.weight * (sum.clamp(band.low, band.high) - sum)).collect()
    }

    pub fn weight(&self, tile: usize) -> f32 {
        self.bands[tile].weight
    }
}
