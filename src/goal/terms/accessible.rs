//! The share of the map in its largest walkable area.

use super::rule::{Bound, Rule};
use crate::error::check_range;

pub(super) const RULE: Rule = Rule {
    name: "accessible",
    label: "Walkable, connected",
    validate: |goal| check_range("accessible", goal.accessible.unwrap_or(1.0), 0.01..=1.0),
    wanted: |goal, _| goal.accessible,
    measured: |report| Some(report.accessible),
    bound: Bound::Near,
    tolerance: |_| 0.01,
    cost: |trial| RULE.cost_of_miss(trial),
};
