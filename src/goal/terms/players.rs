//! The number of player sites in the largest walkable area.

use super::rule::{Bound, Rule};
use crate::error::check_range;

pub(super) const RULE: Rule = Rule {
    name: "players",
    label: "Player sites",
    validate: |goal| check_range("players", goal.players, 0..=64),
    wanted: |goal, _| Some(goal.players as f64),
    measured: |report| Some(report.sites.len() as f64),
    bound: Bound::Count,
    tolerance: |_| 0.5,
    cost: |trial| RULE.cost_of_miss(trial),
};
