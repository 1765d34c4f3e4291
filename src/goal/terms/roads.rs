//! The number of roads that are within their grade and open to the body. All sites and flat pins but one have one.

use super::rule::{Bound, Rule};
use crate::error::check_range;
use crate::goal::pin::PinKind;

pub(super) const RULE: Rule = Rule {
    name: "the number of open roads",
    label: "Roads",
    validate: |goal| check_range("the grade of roads", goal.roads.unwrap_or(1.0), 1.0..=10_000.0),
    wanted: |goal, report| {
        let flats = report.pins.iter().filter(|pin| pin.pin.kind == PinKind::Flat).count();
        goal.roads.map(|_| (report.sites.len() + flats).saturating_sub(1) as f64)
    },
    measured: |report| Some(report.roads.iter().filter(|road| road.open).count() as f64),
    bound: Bound::Count,
    tolerance: |_| 0.5,
    // A draft is too coarse to show a road.
    cost: |_| 0.0,
};
