//! The 4-connected areas of a mask, found by joining the runs of each row to those above.

use super::{Mask, flood};

#[derive(Clone, Copy)]
struct Run {
    row: u32,
    start: u32,
    end: u32,
    /// An earlier run of the same area, or this run if it is the area's first.
    parent: u32,
    /// The area's cells, kept up only in its first run.
    cells: u32,
}

impl Mask {
    /// The largest 4-connected area. Of two as large, the one that starts first.
    pub(crate) fn largest_area(&self) -> Self {
        flood::majority(self).unwrap_or_else(|| Areas::of(self).largest_mask())
    }
}

struct Areas {
    size: [usize; 2],
    runs: Vec<Run>,
}

impl Areas {
    fn of(mask: &Mask) -> Self {
        let [width, height] = mask.size();
        let mut areas = Self { size: [width, height], runs: Vec::with_capacity(height * 16) };
        let mut above = 0;
        for row in 0..height {
            let first = areas.runs.len();
            areas.push_runs(row as u32, mask.row(row));
            areas.join_rows(above, first);
            above = first;
        }
        areas
    }

    fn largest_mask(mut self) -> Mask {
        let mut mask = Mask::empty(self.size[0], self.size[1]);
        let largest = self.largest_root();
        for index in 0..self.runs.len() {
            if Some(self.root(index)) == largest {
                let run = self.runs[index];
                mask.insert_run(run.row as usize, run.start as usize, run.end as usize);
            }
        }
        mask
    }

    /// A run that was joined to another keeps a count below its area's, so the greatest count is a root's.
    fn largest_root(&self) -> Option<usize> {
        (0..self.runs.len()).rev().max_by_key(|&index| self.runs[index].cells)
    }

    fn push_runs(&mut self, row: u32, words: &[u64]) {
        let (mut carry, mut start) = (0, None);
        // The 0 after the last word ends a run that reaches the right border.
        for (index, &word) in words.iter().chain(&[0]).enumerate() {
            let mut changes = word ^ (word << 1 | carry);
            carry = word >> 63;
            while changes != 0 {
                let column = index as u32 * 64 + changes.trailing_zeros();
                changes &= changes - 1;
                match start.take() {
                    None => start = Some(column),
                    Some(start) => {
                        self.runs.push(Run {
                            row,
                            start,
                            end: column,
                            parent: self.runs.len() as u32,
                            cells: column - start,
                        });
                    }
                }
            }
        }
    }

    /// Joins the runs from `first` on to those that they touch among the runs from `above` up to `first`.
    fn join_rows(&mut self, mut above: usize, first: usize) {
        let mut below = first;
        while above < first && below < self.runs.len() {
            let (upper, lower) = (self.runs[above], self.runs[below]);
            if upper.start < lower.end && lower.start < upper.end {
                let (one, other) = (self.root(above), self.root(below));
                if one != other {
                    let (kept, joined) = (one.min(other), one.max(other));
                    self.runs[joined].parent = kept as u32;
                    self.runs[kept].cells += self.runs[joined].cells;
                }
            }
            above += usize::from(upper.end <= lower.end);
            below += usize::from(upper.end > lower.end);
        }
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.runs[index].parent as usize != index {
            let grandparent = self.runs[self.runs[index].parent as usize].parent;
            self.runs[index].parent = grandparent;
            index = grandparent as usize;
        }
        index
    }
}
