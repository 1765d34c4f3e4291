//! The number of lakes above sea level.

use super::rule::{Bound, Rule};
use crate::error::check_range;

pub(super) const RULE: Rule = Rule {
    name: "the number of lakes",
    label: "Lakes",
    validate: |goal| check_range("lakes", goal.lakes.unwrap_or(0), 0..=64),
    wanted: |goal, _| goal.lakes.map(|count| count as f64),
    measured: |report| Some(report.lakes.len() as f64),
    bound: Bound::Count,
    tolerance: |_| 0.5,
    // A draft has no valleys yet.
    cost: |_| 0.0,
};
