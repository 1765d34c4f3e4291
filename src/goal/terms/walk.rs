//! The shortest walk between two starts of a battlefield, as a share of the side.

use super::rule::{Bound, Rule};

pub(super) const RULE: Rule = Rule::of_breeder("the walk between starts", Bound::Near, |wanted| 0.15 * wanted);
