//! Ground that rain cannot leave.

use super::flood::Basin;
use crate::heightmap::{Heightmap, Window};
use crate::parallel;
use crate::steps::{VERTICES_A_STEP, at_once, bands, is_large, pause};

/// A large map is flooded in tiles of this side, and as a whole at no more than this size.
const TILE: usize = 256;
const WHOLE: usize = 1025;

/// The vertices that lie in hollows, each with the height at which rain would spill out of it.
pub(crate) struct Hollows(Vec<(u32, f32)>);

impl Hollows {
    /// Rain may leave over the rim, into the sea, and into `drains`, which are the rising indices of vertices.
    pub async fn find(map: &Heightmap, sea_level: Option<f32>, drains: &[u32]) -> Self {
        if is_large(map.values().len()) {
            return Self::find_by_tiles(map, sea_level, drains).await;
        }
        let spills = spills(map.values().to_vec(), map.width(), sea_level, drains).await;
        Self(
            (0..)
                .zip(spills)
                .zip(map.values())
                .filter(|((_, spill), height)| spill > height)
                .map(|pair| pair.0)
                .collect(),
        )
    }

    /// One flood over a large map spends its time waiting for memory. So wide hollows are found among the lowest heights
    /// of small blocks, which never overstates one, and the rest within tiles. That misses only pits on a tile's edge.
    async fn find_by_tiles(map: &Heightmap, sea_level: Option<f32>, drains: &[u32]) -> Self {
        let (width, block) = (map.width(), map.width().max(map.height()).div_ceil(WHOLE));
        let [columns, rows] = map.sides().map(|side| side.div_ceil(block));
        let block_of = |column: usize, row: usize| row / block * columns + column / block;
        let mut lows = vec![f32::MAX; columns * rows];
        for band in bands(map.sides(), 8 * VERTICES_A_STEP) {
            pause().await;
            for row in band {
                let blocks = lows[row / block * columns..].iter_mut().zip(map.row(row).chunks(block));
                blocks.for_each(|(low, heights)| *low = heights.iter().copied().fold(*low, f32::min));
            }
        }
        let place = |index: u32| [index as usize % width, index as usize / width];
        let mut wide_drains: Vec<_> =
            drains.iter().map(|&drain| block_of(place(drain)[0], place(drain)[1]) as u32).collect();
        wide_drains.dedup();
        let wide = spills(lows, columns, sea_level, &wide_drains).await;

        let in_tile = |origin: &[usize; 2]| {
            let tile = Window { origin: *origin, size: [0, 1].map(|axis| TILE.min(map.sides()[axis] - origin[axis])) };
            let heights =
                tile.cells().map(|[column, row]| map.at(column, row).max(wide[block_of(column, row)])).collect();
            let [first, last] =
                [0, tile.size[1]].map(|down| drains.partition_point(|&drain| place(drain)[1] < origin[1] + down));
            let own = drains[first..last]
                .iter()
                .map(|&drain| place(drain))
                .filter(|place| (origin[0]..origin[0] + TILE).contains(&place[0]));
            let own: Vec<_> =
                own.map(|[column, row]| ((row - origin[1]) * tile.size[0] + column - origin[0]) as u32).collect();
            let spills = tile.cells().zip(at_once(spills(heights, tile.size[0], sea_level, &own)));
            let hollow = spills.filter(|&([column, row], spill)| spill > map.at(column, row));
            hollow.map(|([column, row], spill)| ((row * width + column) as u32, spill)).collect::<Vec<_>>()
        };
        let tiles = Window { origin: [0; 2], size: map.sides().map(|side| side.div_ceil(TILE)) }.cells();
        let (origins, mut hollows): (Vec<_>, _) = (tiles.map(|tile| tile.map(|at| at * TILE)).collect(), Vec::new());
        for origins in origins.chunks(4) {
            pause().await;
            hollows.extend(parallel::map(origins, in_tile).into_iter().flatten());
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

/// `heights` with their hollows filled.
async fn spills(mut heights: Vec<f32>, width: usize, sea_level: Option<f32>, drains: &[u32]) -> Vec<f32> {
    let flood = Basin { heights: &heights, width, sea_level }.flood(drains, |_, _, on_grid| on_grid).await;
    flood.links().for_each(|(from, to)| heights[from] = heights[from].max(heights[to]));
    heights
}
