//! Values at a few of a map's vertices.

/// Vertices are given by their indices, which count along the rows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sparse<T> {
    /// By rising index.
    entries: Vec<(u32, T)>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

/// Of two values for one vertex, it keeps the first.
impl<T> FromIterator<(usize, T)> for Sparse<T> {
    fn from_iter<I: IntoIterator<Item = (usize, T)>>(entries: I) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(index, value)| (index as u32, value)).collect();
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by_key(|entry| entry.0);
        Self { entries }
    }
}

impl<T> Sparse<T> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn position(&self, index: usize) -> Option<usize> {
        self.entries.binary_search_by_key(&index, |entry| entry.0 as usize).ok()
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.position(index).map(|position| &self.entries[position].1)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.position(index).map(|position| &mut self.entries[position].1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.entries.iter().map(|(index, value)| (*index as usize, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|entry| &mut entry.1)
    }
}
