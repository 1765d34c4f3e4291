//! Frade's measures of how varied a set of results is.

use std::collections::BTreeMap;

use super::Program;
use crate::error::{Error, Result};
use crate::goal::Mask;

/// Each function's and terminal's share of all the nodes of `programs` (his Eq. 14). Constants count as `ERC`.
pub fn occurrence<'a>(programs: impl IntoIterator<Item = &'a Program>) -> BTreeMap<&'static str, f64> {
    let (mut counts, mut total) = (BTreeMap::new(), 0.0);
    for node in programs.into_iter().flat_map(|program| &program.nodes) {
        *counts.entry(node.name()).or_insert(0.0) += 1.0;
        total += 1.0;
    }
    counts.values_mut().for_each(|count| *count /= total);
    counts
}

/// The obstacles that two maps share, in percent of those of the map that has more (his Eq. 16).
///
/// The masks are the maps' [walkable](crate::Level::walkable) ground. Two maps with no obstacles overlap wholly.
pub fn overlap(one: &Mask, other: &Mask) -> Result<f64> {
    let [width, height] = one.size();
    if other.size() != one.size() {
        return Err(Error::setting(
            "the second map",
            format!("{}×{}", other.size()[0], other.size()[1]),
            format!("{width}×{height}"),
        ));
    }
    let cells = width * height;
    let shared = cells + one.clone().intersection(other).count() - one.count() - other.count();
    let most = cells - one.count().min(other.count());
    Ok(if most == 0 { 100.0 } else { 100.0 * shared as f64 / most as f64 })
}

/// Each map's mean [`overlap`] with the others (his Eq. 17). There must be two or more.
pub fn mean_overlaps(maps: &[Mask]) -> Result<Vec<f64>> {
    if maps.len() < 2 {
        return Err(Error::setting("the number of maps", maps.len(), "2 or more"));
    }
    let mean = |own: usize| {
        let others = (0..maps.len()).filter(|&other| other != own).map(|other| overlap(&maps[own], &maps[other]));
        Ok(others.sum::<Result<f64>>()? / (maps.len() - 1) as f64)
    };
    (0..maps.len()).map(mean).collect()
}
