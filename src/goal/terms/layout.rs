//! The number of promises of a battlefield's layout that its ground has broken.

use super::rule::{Bound, Rule};

pub(super) const RULE: Rule =
    Rule::of_breeder("the number of gates, bases and resources that are flawed", Bound::Count, |_| 0.5);
