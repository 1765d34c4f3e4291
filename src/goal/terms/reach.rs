//! How much of the accessible ground that the body fits on it can also get to.

use super::rule::{Bound, Rule};

/// What a body whose radius is stated must reach.
pub(crate) const LEAST_REACH: f64 = 0.9;

pub(super) const RULE: Rule = Rule {
    name: "the body's reach",
    label: "The body's reach",
    validate: |_| Ok(()),
    wanted: |goal, _| goal.body.map(|_| LEAST_REACH),
    measured: |report| report.body.map(|_| report.reach),
    bound: Bound::AtLeast,
    tolerance: |_| 0.001,
    // A draft is too coarse to show a body.
    cost: |_| 0.0,
};
