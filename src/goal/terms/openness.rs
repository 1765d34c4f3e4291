//! The width of a battlefield's largest empty disc, as a share of the side.

use super::rule::{Bound, Rule};

pub(super) const RULE: Rule = Rule::of_breeder("openness", Bound::Near, |wanted| 0.2 * wanted);
