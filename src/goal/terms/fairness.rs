//! How evenly the player sites are treated.

use super::rule::{Bound, Rule, Trial};
use crate::error::check_range;
use crate::goal::fairness::{Fairness, evenness, territories};
use crate::goal::pin::PinKind;

pub(super) const RULE: Rule = Rule {
    name: "fairness",
    label: "Fairness",
    validate: |goal| check_range("fairness", goal.fairness.unwrap_or(0.0), 0.0..=1.0),
    wanted: |goal, _| goal.fairness,
    measured: |report| report.fairness.as_ref().map(Fairness::overall),
    bound: Bound::AtLeast,
    tolerance: |_| 0.01,
    cost,
};

/// Sites that are free to move are evened out on the finished ground. That takes land which can be shared out in any
/// way, and not a few rooms with one door each. If all are pinned, the shape has to be fair to them as they are.
fn cost(trial @ Trial { goal, pins, accessible, .. }: &Trial) -> f64 {
    let Some(wanted) = goal.fairness.filter(|_| goal.players > 1) else { return 0.0 };
    let starts = || pins.iter().filter(|pin| pin.kind == PinKind::Start);
    if starts().count() < goal.players {
        return trial.gains.necks * wanted * wanted * goal.players.min(8) as f64 * trial.beyond_necks(3);
    }
    let sites: Vec<_> = starts().take(goal.players).map(|pin| pin.on(accessible.size()).middle()).collect();
    6.0 * (1.0 - evenness(territories(accessible, &sites).into_iter().map(|land| land as f64)))
}
