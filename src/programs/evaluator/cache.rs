//! The heights of costly subtrees, kept from one batch to the next within a fixed number of bytes.

use std::cmp::Reverse;
use std::ops::DerefMut;
use std::sync::Arc;

use super::{Fingerprint, FingerprintMap, Tile};

/// A subtree's values over a whole view.
pub(super) type Grid = Arc<Vec<Tile>>;

/// Writing a grid to memory and reading it back costs about this many additions over it.
const WORTH_KEEPING: u32 = 10;
/// A subtree that costs this much is kept the first time that it is seen.
const ALWAYS_WORTH_KEEPING: u32 = 70;
const MOST_SEEN: usize = 1 << 17;
/// A view is cached only if this many of its grids fit.
const FEWEST_GRIDS: usize = 64;

pub(super) struct Cache {
    /// With the batch in which each was last used.
    grids: FingerprintMap<(Grid, u64)>,
    /// The batch in which a subtree was first seen. Most never come up again, so only those that do are kept.
    seen: FingerprintMap<u64>,
    batch: u64,
    tiles: usize,
    most_tiles: usize,
}

/// One batch's dealings with the cache.
pub(super) struct Visit<C> {
    cache: C,
    is_cached: bool,
    /// How many more grids this batch may keep.
    room: usize,
}

impl Cache {
    pub fn new(bytes: usize) -> Self {
        Self {
            grids: Default::default(),
            seen: Default::default(),
            batch: 0,
            tiles: 0,
            most_tiles: bytes / size_of::<Tile>(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.tiles * size_of::<Tile>()
    }

    /// Room for `count` grids of `length` tiles, taken from those that have gone unused longest if the cache is full.
    pub fn lend(&mut self, count: usize, length: usize) -> Vec<Vec<Tile>> {
        let evicted = self.evict(self.most_tiles.saturating_sub(count * length));
        let reused = evicted.into_iter().filter_map(Arc::into_inner).filter(|grid| grid.len() == length);
        reused.chain(std::iter::repeat_with(|| vec![Tile::ZERO; length])).take(count).collect()
    }

    pub fn insert(&mut self, fingerprint: Fingerprint, grid: Vec<Tile>) {
        self.tiles += grid.len();
        self.tiles -=
            self.grids.insert(fingerprint, (Arc::new(grid), self.batch)).map_or(0, |(replaced, _)| replaced.len());
        // Another thread's batch may have taken the room.
        self.evict(self.most_tiles);
    }

    /// Takes out the grids that have gone unused longest, down to `tiles`.
    fn evict(&mut self, tiles: usize) -> Vec<Grid> {
        let mut evicted = Vec::new();
        if self.tiles > tiles {
            let mut newest_first: Vec<_> =
                self.grids.iter().map(|(&fingerprint, (_, used))| (Reverse(*used), fingerprint)).collect();
            newest_first.sort_unstable();
            while self.tiles > tiles
                && let Some((grid, _)) = newest_first.pop().and_then(|oldest| self.grids.remove(&oldest.1))
            {
                self.tiles -= grid.len();
                evicted.push(grid);
            }
        }
        evicted
    }
}

impl<C: DerefMut<Target = Cache>> Visit<C> {
    /// For a batch over `tiles` tiles. One that covers only a part of its view has no use for the cache.
    pub fn new(mut cache: C, tiles: usize, is_whole: bool) -> Self {
        cache.batch += 1;
        if cache.seen.len() > MOST_SEEN {
            cache.seen.clear();
        }
        let grids = if is_whole { cache.most_tiles / tiles } else { 0 };
        Self { cache, is_cached: grids >= FEWEST_GRIDS, room: grids / 4 }
    }

    pub fn find(&mut self, fingerprint: Fingerprint) -> Option<Grid> {
        let batch = self.cache.batch;
        let (grid, used) = self.cache.grids.get_mut(&fingerprint).filter(|_| self.is_cached)?;
        *used = batch;
        Some(grid.clone())
    }

    /// Whether to keep a subtree that takes `cost` additions to work out, `own` of them at its root.
    pub fn wants(&mut self, fingerprint: Fingerprint, cost: u32, own: u32) -> bool {
        if !self.is_cached {
            return false;
        }
        let batch = self.cache.batch;
        let is_back = *self.cache.seen.entry(fingerprint).or_insert(batch) < batch;
        let wants = self.room > 0 && ((is_back && cost >= WORTH_KEEPING) || own >= ALWAYS_WORTH_KEEPING);
        self.room -= usize::from(wants);
        wants
    }
}
