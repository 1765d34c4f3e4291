//! The 4-connected areas of a mask, found by joining the runs of each row to those above.

use std::cmp::Reverse;
use std::ops::Range;

use super::flood;
use super::mask::Mask;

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

    /// Every 4-connected area, largest first.
    pub(crate) fn areas(&self) -> Vec<Area> {
        let mut labels = Areas::of(self);
        let (mut areas, mut number_of) = (Vec::new(), vec![0; labels.runs.len()]);
        for index in 0..labels.runs.len() {
            let (root, run) = (labels.root(index), labels.runs[index]);
            if root == index {
                number_of[index] = areas.len();
                areas.push(Area { cells: run.cells as usize, runs: Vec::new() });
            }
            areas[number_of[root]].runs.push((run.row as usize, run.start as usize..run.end as usize));
        }
        areas.sort_by_key(|area| Reverse(area.cells));
        areas
    }

    /// The area that holds the most of `cells`. Of two that hold as many, the larger.
    pub(crate) fn area_with_most_of(&self, cells: &[[usize; 2]]) -> Self {
        let largest = self.largest_area();
        if cells.iter().all(|&cell| largest.contains(cell)) {
            return largest;
        }
        let held = |area: &Area| Reverse(cells.iter().filter(|&&cell| area.contains(cell)).count());
        let mut mask = Self::empty(self.size()[0], self.size()[1]);
        for (row, columns) in self.areas().into_iter().min_by_key(held).into_iter().flat_map(|area| area.runs) {
            mask.insert_run(row, columns.start, columns.end);
        }
        mask
    }
}

/// One 4-connected area of a mask.
pub(crate) struct Area {
    pub cells: usize,
    /// In reading order.
    runs: Vec<(usize, Range<usize>)>,
}

impl Area {
    pub fn contains(&self, [column, row]: [usize; 2]) -> bool {
        let after = self.runs.partition_point(|run| (run.0, run.1.start) <= (row, column));
        self.runs[..after].last().is_some_and(|run| run.0 == row && run.1.contains(&column))
    }

    /// A vertex that is as a rule well inside it: the middle of a long run, among the middle half of its runs.
    pub fn heart(&self) -> [usize; 2] {
        let inner = &self.runs[self.runs.len() / 4..self.runs.len() - self.runs.len() / 4];
        inner.iter().max_by_key(|run| run.1.len()).map_or([0; 2], |(row, run)| [run.start.midpoint(run.end), *row])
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
        let (mut above, mut runs) = (0, mask.runs().peekable());
        for row in 0..height {
            let first = areas.runs.len();
            while let Some((_, columns)) = runs.next_if(|run| run.0 == row) {
                let (start, end, parent) = (columns.start as u32, columns.end as u32, areas.runs.len() as u32);
                areas.runs.push(Run { row: row as u32, start, end, parent, cells: end - start });
            }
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
