//! How far a draft is from a goal and from a believable landscape. Lower is better.
//!
//! Every term aims at a value. Maximising relief, say, gives a flat plain with one needle.

use rand::RngExt;

use super::fit::Precision;
use super::{FitnessTerms, Goal, Level, Mask, Report, Term};
use crate::heightmap::Heightmap;
use crate::math::random::Stream;
use crate::math::square;

/// The relief of a level whose goal sets its heights in no other way.
pub(super) const PREFERRED_RELIEF: f64 = 0.16;
/// Ground this many times the slope limit in a draft looks stretched at full size.
const CLIFF: f64 = 3.1;

/// What a search prefers where the goal is silent. Each seed has its own, or every level would be the same ideal place.
#[derive(Clone, Copy)]
pub(crate) struct Taste {
    /// How much all of this counts beside the required terms.
    weight: f64,
    /// At the default slope limit.
    relief: f64,
    edges: f64,
    /// The share of the walkable ground that is below a fifth of the slope limit.
    flat: f64,
    /// How much it matters that the water is one body.
    one_sea: f64,
}

impl Taste {
    /// For country both taller and more broken than any can be, so that there is a front between the two.
    pub fn torn() -> Self {
        Self { weight: 1.0, relief: 0.26, edges: 0.3, flat: 0.22, one_sea: 0.15 }
    }

    /// Anything from one great massif over open plains to low, broken country.
    pub fn drawn(weight: f64, random: &mut Stream) -> Self {
        let grandeur: f64 = random.random();
        Self {
            weight,
            relief: 0.1 + 0.11 * grandeur,
            edges: 0.17 - 0.06 * grandeur + random.random_range(-0.02..0.02),
            flat: random.random_range(0.15..0.4),
            one_sea: random.random_range(0.05..0.4),
        }
    }
}

/// What a search steers its drafts toward.
#[derive(Clone)]
pub(crate) struct Aim {
    goal: Goal,
    terms: FitnessTerms,
    taste: Taste,
    /// A finished level's measure over its draft's. Detail and erosion change both, by amounts learnt from misses.
    relief_gain: f64,
    edges_gain: f64,
    buildable_gain: f64,
}

impl Aim {
    pub fn new(goal: Goal, terms: FitnessTerms, taste: Taste) -> Self {
        Self { goal, terms, taste, relief_gain: 1.0, edges_gain: 1.0, buildable_gain: 0.7 }
    }

    /// Learns from how a draft's shape turned out, and says whether it is spoilt: a draft cannot show a jump in area
    /// or a lack of room, so such a shape has to make way.
    pub fn learn(&mut self, shape: Heightmap, finished: &Report) -> bool {
        let draft = self.goal.fitted(shape, Precision::Draft).0;
        let gain = |draft: f64, finished: f64| ((finished + 1e-3) / (draft + 1e-3)).clamp(0.25, 4.0);
        self.relief_gain = gain(draft.report().relief, finished.relief);
        self.edges_gain = gain(draft.report().edges, finished.edges);
        self.buildable_gain = gain(draft.report().buildable, finished.buildable);
        finished.missed.iter().any(|miss| !matches!(miss.term, Term::Edges | Term::Relief | Term::Buildable))
    }

    /// Fits a draft's shape to the goal, and gives its cost.
    pub fn score(&self, shape: Heightmap) -> (Cost, Level) {
        let (goal, taste, cells) = (&self.goal, &self.taste, shape.values().len() as f64);
        let (draft, slopes) = goal.fitted(shape, Precision::Draft);
        let report = draft.report();
        let share_below = |times_limit: f64| slopes.below(goal.slope * times_limit).count() as f64 / cells;
        let flat = share_below(0.2) / report.walkable.max(0.01);
        let cliffs = 1.0 - report.water - share_below(CLIFF);
        let stranded = report.walkable - report.accessible;
        let (relief, edges) = (report.relief * self.relief_gain, report.edges * self.edges_gain);

        let fitted_terms = report.missed.iter().filter(|miss| matches!(miss.term, Term::Accessible | Term::Players));
        let cramped =
            goal.buildable.map_or(0.0, |wanted| (1.1 * wanted - report.buildable * self.buildable_gain).max(0.0));
        let required = fitted_terms.map(|miss| 0.2 * miss.severity()).sum::<f64>() + gentle(cramped / 0.02);
        let blemishes = 2.0 * square(flat - taste.flat)
            + 7.0 * cliffs
            + 2.5 * stranded
            + taste.one_sea * puddles(&draft)
            + 0.5 * summit_on_rim(draft.heightmap());
        let tall = taste.relief * goal.slope / Goal::default().slope;
        let cost = Cost {
            relief: match goal.relief {
                Some(wanted) => gentle((relief - wanted) / Term::Relief.tolerance(wanted)),
                None => taste.weight * gentle(2.0 * (relief / tall - 1.0)),
            },
            edges: match goal.edges {
                Some(wanted) => gentle((edges - wanted) / Term::Edges.tolerance(wanted)),
                None => taste.weight * gentle(edges / taste.edges - 1.0),
            },
            other: required + taste.weight * blemishes + self.terms.cost(&draft),
        };
        (cost, draft)
    }
}

/// A draft's cost, with the two parts that pull against each other kept apart.
pub(crate) struct Cost {
    pub relief: f64,
    pub edges: f64,
    pub other: f64,
}

impl Cost {
    pub fn total(&self) -> f64 {
        self.relief + self.edges + self.other
    }
}

/// A square near 0 and a line far from it, so that one hopeless term does not drown the rest.
fn gentle(error: f64) -> f64 {
    (1.0 + square(error)).sqrt() - 1.0
}

/// The rim's highest point over the map's, squared. Half a mountain is a cheap way to relief, and a poor sight.
fn summit_on_rim(map: &Heightmap) -> f64 {
    let sides = (0..map.height()).flat_map(|row| [map.at(0, row), map.at(map.width() - 1, row)]);
    let rim = sides.chain([0, map.height() - 1].into_iter().flat_map(|row| map.row(row).iter().copied()));
    square(f64::from(rim.fold(0.0, f32::max) / map.range()[1].max(f32::MIN_POSITIVE)))
}

/// The share of the water that is outside its largest body.
fn puddles(draft: &Level) -> f64 {
    let Some(sea_level) = draft.report().sea_level else { return 0.0 };
    let water = Mask::below(draft.heightmap().values(), draft.heightmap().width(), sea_level);
    1.0 - water.largest_area().count() as f64 / water.count().max(1) as f64
}
