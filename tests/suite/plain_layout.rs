//! The figures of a strategy map, written the slow and obvious way. It shares no code with the crate.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The accessible vertices of a level.
#[derive(Clone)]
pub struct PlainLayout {
    width: usize,
    height: usize,
    open: Vec<bool>,
}

impl PlainLayout {
    pub fn new(width: usize, open: Vec<bool>) -> Self {
        Self { width, height: open.len() / width, open }
    }

    pub fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let width = self.width;
        (0..self.open.len()).map(move |at| [at % width, at / width])
    }

    pub fn is_open(&self, [column, row]: [usize; 2]) -> bool {
        column < self.width && row < self.height && self.open[self.index([column, row])]
    }

    pub fn index(&self, [column, row]: [usize; 2]) -> usize {
        row * self.width + column
    }

    fn side(&self) -> f64 {
        (self.open.len() as f64).sqrt()
    }

    /// The same ground with a disc walled off.
    pub fn without(&self, centre: [usize; 2], radius: f64) -> Self {
        let open = self.cells().map(|cell| self.is_open(cell) && apart(cell, centre) > radius).collect();
        Self { open, ..*self }
    }

    /// The walk in cells to each vertex, by Dijkstra's method.
    pub fn walks_from(&self, start: [usize; 2]) -> Vec<f64> {
        let (mut walks, mut waiting) = (vec![f64::INFINITY; self.open.len()], BinaryHeap::from([Reverse((0, start))]));
        while let Some(Reverse((bits, cell))) = waiting.pop() {
            if self.is_open(cell) && walks[self.index(cell)].is_infinite() {
                walks[self.index(cell)] = f64::from_bits(bits);
                let step = |next| Reverse(((f64::from_bits(bits) + apart(cell, next)).to_bits(), next));
                waiting.extend(around(cell).filter(|&next| self.is_open(next)).map(step));
            }
        }
        walks
    }

    pub fn joins(&self, one: [usize; 2], other: [usize; 2]) -> bool {
        self.walks_from(one)[self.index(other)].is_finite()
    }

    pub fn accessible(&self) -> f64 {
        self.open.iter().filter(|&&open| open).count() as f64 / self.open.len() as f64
    }

    pub fn territory(&self, starts: &[[usize; 2]]) -> f64 {
        let (walks, mut lands): (Vec<_>, _) =
            (starts.iter().map(|&start| self.walks_from(start)).collect(), vec![0.0; starts.len()]);
        for at in (0..self.open.len()).filter(|&at| self.open[at]) {
            lands[(0..starts.len()).min_by(|&one, &other| walks[one][at].total_cmp(&walks[other][at])).unwrap()] += 1.0;
        }
        evenness(&lands)
    }

    pub fn walk(&self, starts: &[[usize; 2]]) -> f64 {
        let from = |seat: usize| {
            let walks = self.walks_from(starts[seat]);
            starts[..seat].iter().map(|&other| walks[self.index(other)]).fold(f64::INFINITY, f64::min)
        };
        (1..starts.len()).map(from).fold(f64::INFINITY, f64::min) / self.side()
    }

    /// The distance from a vertex to the nearest that is closed or off the map.
    pub fn clearances(&self) -> impl Fn([usize; 2]) -> f64 + use<> {
        let is_edge = |&cell: &[usize; 2]| !self.is_open(cell) && around(cell).any(|next| self.is_open(next));
        let (edges, width, height): (Vec<_>, _, _) = (self.cells().filter(is_edge).collect(), self.width, self.height);
        move |cell @ [column, row]| {
            let rim = (column + 1).min(row + 1).min(width - column).min(height - row) as f64;
            edges.iter().map(|&edge| apart(cell, edge)).fold(rim, f64::min)
        }
    }

    pub fn openness(&self) -> f64 {
        2.0 * self.cells().filter(|&cell| self.is_open(cell)).map(self.clearances()).fold(0.0, f64::max) / self.side()
    }

    pub fn obstacles(&self) -> usize {
        let (mut left, mut count): (Vec<_>, _) = (self.open.iter().map(|open| !open).collect(), 0);
        for first in self.cells() {
            let (mut waiting, mut size, mut meets_rim) = (vec![first], 0, false);
            while let Some(cell) = waiting.pop() {
                if cell[0] >= self.width || cell[1] >= self.height {
                    meets_rim = true;
                } else if std::mem::take(&mut left[self.index(cell)]) {
                    size += 1;
                    waiting.extend(around(cell));
                }
            }
            count += usize::from(!meets_rim && 1000 * size >= self.open.len());
        }
        count
    }
}

/// The eight neighbours. One that is off the top or the left has a huge number.
fn around([column, row]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    [0, 1, 2, 3, 5, 6, 7, 8]
        .into_iter()
        .map(move |at| [(column + at % 3).wrapping_sub(1), (row + at / 3).wrapping_sub(1)])
}

pub fn apart(one: [usize; 2], other: [usize; 2]) -> f64 {
    ((one[0].abs_diff(other[0]).pow(2) + one[1].abs_diff(other[1]).pow(2)) as f64).sqrt()
}

/// The least over the most.
pub fn evenness(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min) / values.iter().copied().fold(0.0, f64::max)
}
