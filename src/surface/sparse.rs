//! Values at a few of a map's vertices.

use std::cmp::Ordering;
use std::ops::Range;

use crate::heightmap::Window;

/// The indices that share a list. Short lists keep it cheap to add a vertex.
const BUCKET: usize = 1 << 12;
const WORD: usize = u64::BITS as usize;

/// Vertices are given by their indices, which count along the rows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sparse<T> {
    /// The last is not empty.
    buckets: Vec<Bucket<T>>,
}

#[derive(Clone, Debug, PartialEq)]
struct Bucket<T> {
    /// By rising index.
    entries: Vec<(u32, T)>,
    /// For each 64 indices, a bit for those that have an entry, and how many entries come before them. It finds one with
    /// no search, and is empty while the entries are.
    words: Vec<(u64, u32)>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self { buckets: Vec::new() }
    }
}

/// Of two values for one vertex, it keeps the first.
impl<T> FromIterator<(usize, T)> for Sparse<T> {
    fn from_iter<I: IntoIterator<Item = (usize, T)>>(entries: I) -> Self {
        let mut sparse = Self::default();
        entries.into_iter().for_each(|(index, value)| sparse.bucket_for(index).entries.push((index as u32, value)));
        for Bucket { entries, words } in sparse.buckets.iter_mut().filter(|bucket| !bucket.entries.is_empty()) {
            entries.sort_by_key(|entry| entry.0);
            entries.dedup_by_key(|entry| entry.0);
            entries.iter().map(|entry| bit_of(entry.0 as usize)).for_each(|(word, bit)| words[word].0 |= bit);
            (1..words.len()).for_each(|word| words[word].1 = words[word - 1].1 + words[word - 1].0.count_ones());
        }
        sparse
    }
}

/// Which word of its bucket an index is in, and its bit there.
fn bit_of(index: usize) -> (usize, u64) {
    (index % BUCKET / WORD, 1 << (index % WORD))
}

impl<T> Bucket<T> {
    /// Where `index` is among the entries, or would be.
    #[inline]
    fn position(&self, index: usize) -> Result<usize, usize> {
        let (word, bit) = bit_of(index);
        let (bits, before) = self.words.get(word).copied().unwrap_or_default();
        let position = (before + (bits & (bit - 1)).count_ones()) as usize;
        if bits & bit == 0 { Err(position) } else { Ok(position) }
    }
}

impl<T> Sparse<T> {
    pub fn is_empty(&self) -> bool {
        self.buckets.is_empty()
    }

    /// For an entry that is about to be put in it.
    fn bucket_for(&mut self, index: usize) -> &mut Bucket<T> {
        let count = self.buckets.len().max(index / BUCKET + 1);
        self.buckets.resize_with(count, || Bucket { entries: Vec::new(), words: Vec::new() });
        let bucket = &mut self.buckets[index / BUCKET];
        bucket.words.resize(BUCKET / WORD, (0, 0));
        bucket
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        let bucket = self.buckets.get(index / BUCKET)?;
        Some(&bucket.entries[bucket.position(index).ok()?].1)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let bucket = self.buckets.get_mut(index / BUCKET)?;
        bucket.position(index).ok().map(|position| &mut bucket.entries[position].1)
    }

    pub fn insert(&mut self, index: usize, value: T) {
        let (bucket, (word, bit)) = (self.bucket_for(index), bit_of(index));
        match bucket.position(index) {
            Ok(position) => bucket.entries[position].1 = value,
            Err(position) => {
                bucket.entries.insert(position, (index as u32, value));
                bucket.words[word].0 |= bit;
                bucket.words[word + 1..].iter_mut().for_each(|later| later.1 += 1);
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.buckets.iter().flat_map(|bucket| &bucket.entries).map(|(index, value)| (*index as usize, value))
    }

    /// Those in a window of a map that is `width` wide.
    pub fn within(&self, window: Window, width: usize) -> impl Iterator<Item = (usize, &T)> {
        let [columns, rows] = window.ranges();
        rows.flat_map(move |row| self.among(row * width + columns.start..row * width + columns.end))
    }

    fn among(&self, Range { start, end }: Range<usize>) -> impl Iterator<Item = (usize, &T)> {
        let buckets = self.buckets.iter().enumerate().take(end.div_ceil(BUCKET)).skip(start / BUCKET);
        let entries = buckets.flat_map(move |(number, bucket)| {
            let before = |index: usize| match (index / BUCKET).cmp(&number) {
                Ordering::Less => 0,
                Ordering::Equal => bucket.position(index).unwrap_or_else(|position| position),
                Ordering::Greater => bucket.entries.len(),
            };
            &bucket.entries[before(start)..before(end)]
        });
        entries.map(|(index, value)| (*index as usize, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.buckets.iter_mut().flat_map(|bucket| &mut bucket.entries).map(|entry| &mut entry.1)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::math::random::derive;

    #[test]
    fn it_agrees_with_a_map_however_it_is_filled() {
        const WIDTH: usize = 150;
        // They leave one bucket empty, and hit many vertices twice.
        let indices = (0..9000).map(|draw| derive(1, draw) as usize % (WIDTH * WIDTH)).filter(|at| at / BUCKET != 2);
        let entries = Vec::from_iter(indices.zip(0..));
        let expected = BTreeMap::from_iter(entries.iter().copied().rev());
        let (collected, mut inserted) = (Sparse::from_iter(entries.iter().copied()), Sparse::default());
        entries.iter().rev().for_each(|&(index, value)| inserted.insert(index, value));
        assert_eq!(collected, inserted);
        assert!((0..WIDTH * WIDTH + BUCKET).all(|index| collected.get(index) == expected.get(&index)));
        for (origin, size) in [([0, 0], [WIDTH; 2]), ([40, 20], [7, 70]), ([46, 27], [1, 1]), ([0, 27], [46, 1])] {
            let window = Window { origin, size };
            let indices = window.cells().map(|[column, row]| row * WIDTH + column);
            assert!(collected.within(window, WIDTH).eq(indices.filter_map(|at| Some((at, expected.get(&at)?)))));
        }
    }
}
