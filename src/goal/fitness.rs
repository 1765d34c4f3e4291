//! How far a draft is from a goal and from a believable landscape. Lower is better.
//!
//! Every term aims at a value. Maximising relief, say, gives a flat plain with one needle.

use super::Goal;
use super::level::Level;
use super::mask::Mask;
use super::own_terms::FitnessTerms;
use super::pin::Pin;
use super::precision::Precision;
use super::report::{Report, Term};
use super::taste::Taste;
use super::terms::{Gains, Trial};
use crate::heightmap::Heightmap;
use crate::math::square;

/// Ground this many times the slope limit in a draft looks stretched at full size.
const CLIFF: f64 = 3.1;

/// What a search steers its drafts toward.
#[derive(Clone)]
pub(crate) struct Aim {
    goal: Goal,
    terms: FitnessTerms,
    taste: Taste,
    taste_weight: f64,
    gains: Gains,
    pins: Vec<Pin>,
    moves_ground: bool,
}

impl Aim {
    /// For a level that is to be delivered as it is bred.
    pub fn new(goal: Goal, terms: FitnessTerms, taste: Taste) -> Self {
        let gains = Gains { relief: 1.0, edges: 1.0, buildable: 0.7, necks: 0.6 };
        Self { goal, terms, taste, taste_weight: 1.0, gains, pins: Vec::new(), moves_ground: false }
    }

    /// For a level whose ground will be moved, to meet these pins among other things.
    pub fn with_earthworks(self, pins: &[Pin]) -> Self {
        Self { pins: pins.to_vec(), moves_ground: true, ..self }
    }

    /// For a search that has something else to go by, such as a target.
    pub fn with_taste_weight(self, taste_weight: f64) -> Self {
        Self { taste_weight, ..self }
    }

    /// Learns from how a draft's shape turned out. Returns true if it missed in a way that a draft cannot show, so that
    /// the search must drop it.
    pub fn learn(&mut self, shape: Heightmap, finished: &Report) -> bool {
        let draft = self.goal.measure_draft(self.goal.fitted(shape, Precision::Draft)).0;
        let gain = |of: fn(&Report) -> f64| ((of(finished) + 1e-3) / (of(draft.report()) + 1e-3)).clamp(0.25, 4.0);
        self.gains = Gains {
            relief: gain(|report| report.relief),
            edges: gain(|report| report.edges),
            // Levelled ground says nothing about the shape.
            buildable: if self.moves_ground { self.gains.buildable } else { gain(|report| report.buildable) },
            necks: self.gains.necks
                * if finished.missed.iter().any(|miss| miss.term == Term::Fairness) { 3.0 } else { 1.0 },
        };
        let is_learnt =
            |term| matches!(term, Term::Edges | Term::Relief) || (term == Term::Buildable && !self.moves_ground);
        finished.missed.iter().any(|miss| !is_learnt(miss.term))
    }

    /// Fits a draft's shape to the goal, and gives its cost.
    pub fn score(&self, shape: Heightmap) -> (Cost, Level) {
        let Self { goal, taste, pins, .. } = self;
        let (draft, survey) = goal.measure_draft(goal.fitted(shape, Precision::Draft));
        let (map, accessible, report) = (draft.heightmap(), draft.accessible(), draft.report());
        let share_below = |times_limit: f64| survey.slopes.below(goal.slope * times_limit).share();
        let flat = share_below(0.2) / report.walkable.max(0.01);
        let cliffs = 1.0 - report.water - share_below(CLIFF);
        let stranded = (report.walkable - report.accessible - taste.islands).abs();
        let blemishes = 2.0 * square(flat - taste.flat)
            + 7.0 * cliffs
            + 2.5 * stranded
            + taste.one_sea * puddles(&draft)
            + 0.5 * summit_on_rim(map);

        let trial = Trial {
            goal,
            pins,
            taste,
            taste_weight: self.taste_weight,
            gains: self.gains,
            moves_ground: self.moves_ground,
            map,
            accessible,
            report,
        };
        let mut cost = Cost { relief: 0.0, edges: 0.0, other: self.taste_weight * blemishes + self.terms.cost(&draft) };
        for term in Term::ALL {
            *match term {
                Term::Relief => &mut cost.relief,
                Term::Edges => &mut cost.edges,
                _ => &mut cost.other,
            } += (term.rule().cost)(&trial);
        }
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
