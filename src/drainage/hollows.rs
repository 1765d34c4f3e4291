//! Ground that rain cannot leave.

use super::flood::Basin;
use crate::heightmap::Heightmap;
use crate::steps::{VERTICES_A_STEP, pause};

/// The vertices that lie in hollows, each with the height at which rain would spill out of it.
pub(crate) struct Hollows(Vec<(u32, f32)>);

impl Hollows {
    /// Rain may leave over the rim, into the sea, and into `drains`, which are the indices of vertices.
    pub async fn find(map: &Heightmap, sea_level: Option<f32>, drains: &[u32]) -> Self {
        let basin = Basin { heights: map.values(), width: map.width(), sea_level, rim_wall: 0.0 };
        let flood = basin.flood(drains, |_, _, on_grid| on_grid).await;
        let (mut spills, mut hollows) = (map.values().to_vec(), Vec::new());
        for part in flood.order.chunks(VERTICES_A_STEP) {
            pause().await;
            for (from, to) in flood.links_of(part) {
                if spills[to] > spills[from] {
                    spills[from] = spills[to];
                    hollows.push((from as u32, spills[from]));
                }
            }
        }
        Self(hollows)
    }

    /// How many vertices lie more than `depth` below their way out.
    pub fn count_deeper(&self, map: &Heightmap, depth: f32) -> usize {
        self.0.iter().filter(|&&(index, spill)| spill - map.values()[index as usize] > depth).count()
    }

    /// Silts them up to the brim.
    pub fn fill(&self, map: &mut Heightmap) {
        self.0.iter().for_each(|&(index, spill)| map.values_mut()[index as usize] = spill);
    }
}
