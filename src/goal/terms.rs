//! The terms of a goal. Each is one file, with its name, its measure, its tolerance and what it costs a draft.

pub(super) mod accessible;
pub(super) mod body;
pub(super) mod buildable;
pub(super) mod edges;
pub(super) mod fairness;
mod lakes;
mod layout;
mod openness;
pub(super) mod pins;
pub(super) mod players;
pub(super) mod reach;
pub(super) mod relief;
mod rivers;
mod roads;
mod rule;
mod walk;
pub(super) mod water;

use std::fmt;

pub(crate) use rule::Bound;
use rule::Rule;
pub(super) use rule::{Gains, Trial};

use super::Goal;
use super::report::{Miss, Report, Term};

/// Makes the list and the match from the same words, so that a term which is left out of either does not compile.
macro_rules! terms {
    ($($term:ident => $file:ident,)*) => {
        impl Term {
            pub(crate) const ALL: &[Self] = &[$(Self::$term),*];

            pub(crate) fn rule(self) -> &'static Rule {
                match self {
                    $(Self::$term => &$file::RULE,)*
                }
            }
        }
    };
}

terms! {
    Accessible => accessible,
    Water => water,
    Players => players,
    Edges => edges,
    Relief => relief,
    Buildable => buildable,
    Fairness => fairness,
    Body => body,
    Reach => reach,
    Pins => pins,
    Rivers => rivers,
    Lakes => lakes,
    Roads => roads,
    Layout => layout,
    Walk => walk,
    Openness => openness,
}

impl Term {
    /// How far a measurement may be from `wanted`.
    pub(crate) fn tolerance(self, wanted: f64) -> f64 {
        (self.rule().tolerance)(wanted)
    }

    /// The miss, if `measured` is out of tolerance.
    pub(crate) fn judge(self, wanted: f64, measured: f64) -> Option<Miss> {
        Some(Miss { term: self, wanted, measured }).filter(|miss| miss.severity() > 1.0)
    }
}

impl Miss {
    /// The size of the miss in tolerances, so that misses of different terms can be compared.
    pub(crate) fn severity(&self) -> f64 {
        self.term.rule().severity(self.wanted, self.measured)
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = self.term.rule();
        let digits = if rule.bound == Bound::Count { 0 } else { 3 };
        write!(formatter, "{} is {:.digits$}, not {}", rule.name, self.measured, self.wanted)
    }
}

impl Report {
    /// The required terms that these measurements miss.
    pub(super) fn misses(&self, goal: &Goal) -> Vec<Miss> {
        let miss = |term: &Term| term.judge((term.rule().wanted)(goal, self)?, (term.rule().measured)(self)?);
        Term::ALL.iter().filter_map(miss).collect()
    }

    /// 0 when the goal is met, and more the further it is missed.
    pub(crate) fn shortfall(&self) -> f64 {
        // One term that is out of reach must not decide between two levels.
        const HOPELESS: f64 = 50.0;
        self.missed.iter().fold(0.0, |sum, miss| sum + miss.severity().min(HOPELESS))
    }
}
