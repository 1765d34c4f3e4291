//! What every term must say of itself.

use crate::error::Result;
use crate::goal::Goal;
use crate::goal::mask::Mask;
use crate::goal::pin::Pin;
use crate::goal::report::Report;
use crate::goal::taste::Taste;
use crate::heightmap::Heightmap;
use crate::math::square;

pub(crate) struct Rule {
    /// In messages.
    pub name: &'static str,
    /// In the panel's report.
    #[cfg_attr(not(feature = "editor"), expect(dead_code, reason = "only the panel reads it"))]
    pub label: &'static str,
    /// Refuses a value that is out of range.
    pub validate: fn(&Goal) -> Result<()>,
    /// `None` if the term is not required.
    pub wanted: fn(&Goal, &Report) -> Option<f64>,
    /// `None` if it was not measured.
    pub measured: fn(&Report) -> Option<f64>,
    pub bound: Bound,
    /// How far a measurement may be from what is wanted.
    pub tolerance: fn(f64) -> f64,
    /// What it adds to a draft's fitness: 0 for just right, and about 1 for clearly wrong.
    pub(in crate::goal) cost: fn(&Trial) -> f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bound {
    /// A share that may be neither much more nor much less.
    Near,
    /// A share that may be more.
    AtLeast,
    /// A whole number.
    Count,
}

impl Rule {
    /// For a term that no `Goal` has. The breeder that promises it measures and judges it.
    pub(super) const fn of_breeder(name: &'static str, bound: Bound, tolerance: fn(f64) -> f64) -> Self {
        Self {
            name,
            label: name,
            validate: |_| Ok(()),
            wanted: |_, _| None,
            measured: |_| None,
            bound,
            tolerance,
            cost: |_| 0.0,
        }
    }

    /// How many tolerances a measurement is from what is wanted.
    pub fn severity(&self, wanted: f64, measured: f64) -> f64 {
        let short = wanted - measured;
        (if self.bound == Bound::AtLeast { short.max(0.0) } else { short.abs() }) / (self.tolerance)(wanted)
    }

    /// The cost of a term that fitting meets as a rule, so that only a miss counts.
    pub(super) fn cost_of_miss(&self, Trial { goal, report, .. }: &Trial) -> f64 {
        let both = (self.wanted)(goal, report).zip((self.measured)(report));
        both.map(|(wanted, measured)| self.severity(wanted, measured)).filter(|&by| by > 1.0).map_or(0.0, |by| 0.2 * by)
    }
}

/// A draft that is being scored.
pub(in crate::goal) struct Trial<'a> {
    pub goal: &'a Goal,
    pub pins: &'a [Pin],
    pub taste: &'a Taste,
    /// How much taste counts beside the required terms.
    pub taste_weight: f64,
    pub gains: Gains,
    /// Whether earthworks will make up for what the draft lacks.
    pub moves_ground: bool,
    pub map: &'a Heightmap,
    pub accessible: &'a Mask,
    pub report: &'a Report,
}

impl Trial<'_> {
    /// The share of the open ground that lies beyond necks narrower than twice `radius`, in the draft's cells.
    pub fn beyond_necks(&self, radius: usize) -> f64 {
        let open = (0..radius).fold(self.accessible.clone(), |open, _| open.interior());
        1.0 - open.largest_area().count() as f64 / open.count().max(1) as f64
    }
}

/// A finished level's measures over its draft's. Detail and erosion change them, by amounts that are learnt from misses.
#[derive(Clone, Copy)]
pub(in crate::goal) struct Gains {
    pub relief: f64,
    pub edges: f64,
    pub buildable: f64,
    /// How much a draft's narrow necks stand in the way of fairness, for each player.
    pub necks: f64,
}

/// A square near 0 and a line far from it, so that one hopeless term does not drown the rest.
pub(in crate::goal) fn gentle(error: f64) -> f64 {
    (1.0 + square(error)).sqrt() - 1.0
}
