//! Values at a few of a map's vertices.

use std::ops::Range;

use crate::heightmap::Window;

/// The indices that share a list. Short lists keep it cheap to add a vertex.
const BUCKET: usize = 1 << 12;

/// Vertices are given by their indices, which count along the rows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sparse<T> {
    /// Each is by rising index, and the last is not empty.
    buckets: Vec<Vec<(u32, T)>>,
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
        entries.into_iter().for_each(|(index, value)| sparse.bucket_for(index).push((index as u32, value)));
        for bucket in &mut sparse.buckets {
            bucket.sort_by_key(|entry| entry.0);
            bucket.dedup_by_key(|entry| entry.0);
        }
        sparse
    }
}

/// Where `index` is in its bucket, or would be.
fn position<T>(bucket: &[(u32, T)], index: usize) -> Result<usize, usize> {
    bucket.binary_search_by_key(&index, |entry| entry.0 as usize)
}

impl<T> Sparse<T> {
    pub fn is_empty(&self) -> bool {
        self.buckets.is_empty()
    }

    fn bucket_for(&mut self, index: usize) -> &mut Vec<(u32, T)> {
        self.buckets.resize_with(self.buckets.len().max(index / BUCKET + 1), Vec::new);
        &mut self.buckets[index / BUCKET]
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        let bucket = self.buckets.get(index / BUCKET)?;
        Some(&bucket[position(bucket, index).ok()?].1)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let bucket = self.buckets.get_mut(index / BUCKET)?;
        position(bucket, index).ok().map(|position| &mut bucket[position].1)
    }

    pub fn insert(&mut self, index: usize, value: T) {
        let bucket = self.bucket_for(index);
        match position(bucket, index) {
            Ok(position) => bucket[position].1 = value,
            Err(position) => bucket.insert(position, (index as u32, value)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.buckets.iter().flatten().map(|(index, value)| (*index as usize, value))
    }

    /// Those in a window of a map that is `width` wide.
    pub fn within(&self, window: Window, width: usize) -> impl Iterator<Item = (usize, &T)> {
        let [columns, rows] = window.ranges();
        rows.flat_map(move |row| self.among(row * width + columns.start..row * width + columns.end))
    }

    fn among(&self, Range { start, end }: Range<usize>) -> impl Iterator<Item = (usize, &T)> {
        let buckets = self.buckets.iter().take(end.div_ceil(BUCKET)).skip(start / BUCKET);
        let entries = buckets.flat_map(move |bucket| {
            let [from, to] = [start, end].map(|index| bucket.partition_point(|entry| (entry.0 as usize) < index));
            &bucket[from..to]
        });
        entries.map(|(index, value)| (*index as usize, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.buckets.iter_mut().flatten().map(|entry| &mut entry.1)
    }
}
