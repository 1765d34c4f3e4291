//! The number of player sites that the body can travel between.

use super::rule::{Bound, Rule};
use crate::error::check_range;

pub(super) const RULE: Rule = Rule {
    name: "the number of sites that the body joins",
    label: "Sites joined for the body",
    validate: |goal| check_range("body", goal.body.unwrap_or(0.0), 0.0..=1e9),
    wanted: |_, report| Some(report.sites.len() as f64),
    measured: |report| report.body.map(|_| report.joined_sites as f64),
    bound: Bound::Count,
    tolerance: |_| 0.5,
    // A draft is too coarse to show a body.
    cost: |_| 0.0,
};
