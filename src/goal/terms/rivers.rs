//! The number of rivers that only fall, and reach the sea or the rim.

use super::rule::{Bound, Rule};
use crate::error::check_range;

pub(super) const RULE: Rule = Rule {
    name: "the number of rivers",
    label: "Rivers",
    validate: |goal| {
        check_range("rivers", goal.rivers, 0..=64)?;
        check_range("wading depth", goal.wading_depth.unwrap_or(1.0), 1e-9..=1e9)
    },
    wanted: |goal, _| Some(goal.rivers as f64),
    measured: |report| Some(report.rivers.len() as f64),
    bound: Bound::Count,
    tolerance: |_| 0.5,
    // A draft has no valleys yet.
    cost: |_| 0.0,
};
