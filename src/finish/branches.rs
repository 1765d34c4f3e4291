//! Lines that join one another, as rivers do and as roads do.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::heightmap::{Cell, Heightmap};
use crate::math::distance;
use crate::math::line::{Point, between};

/// The cells in a 512th of a map's side. Rivers and roads are measured in these units, so that they suit any size.
pub(super) fn cells_a_unit(map: &Heightmap) -> f32 {
    (map.values().len() as f32).sqrt() / 513.0
}

/// Stations along some lines. Each line but the first may end on an earlier one.
#[derive(Clone, Default)]
pub(super) struct Branches {
    /// In cells.
    pub places: Vec<Point>,
    /// The station that each leads to. The end of a line that joins no other leads to itself.
    pub next: Vec<usize>,
    /// The stations that each line has of its own.
    pub lines: Vec<Range<usize>>,
}

/// A vertex on a line: the station before it, and how far it is on to the next.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub cell: Cell,
    pub station: usize,
    pub along: f32,
}

impl Branches {
    /// Adds a line as far as its first place that comes within `gap` of an earlier station, and joins it to that.
    /// `gap` is given the numbers of the place and of the station.
    pub fn add(&mut self, line: &[Point], gap: impl Fn(usize, usize) -> f32) {
        let first = self.places.len();
        for (number, &place) in line.iter().enumerate() {
            let away = |station: usize| distance(place, self.places[station]);
            let near = (0..first).filter(|&station| away(station) <= gap(number, station));
            let joined = near.min_by(|&one, &other| away(one).total_cmp(&away(other)));
            self.next.push(joined.unwrap_or(self.places.len() + usize::from(number + 1 < line.len())));
            self.places.push(place);
            if joined.is_some() {
                break;
            }
        }
        self.lines.push(first..self.places.len());
    }

    /// The stations, each before the one that it leads to.
    pub fn downstream(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.lines.iter().rev().flat_map(Range::clone)
    }

    /// From a station to the next.
    pub fn ends(&self, station: usize) -> [Point; 2] {
        [self.places[station], self.places[self.next[station]]]
    }

    /// Each line as neighbouring vertices, none of them twice. One that meets an earlier line goes on with that.
    pub fn steps(&self) -> Vec<Vec<Step>> {
        let (mut lines, mut owners) = (Vec::<Vec<Step>>::new(), BTreeMap::<Cell, (usize, usize)>::new());
        for stations in &self.lines {
            let (mut steps, number) = (Vec::<Step>::new(), lines.len());
            let onward =
                std::iter::successors(Some(stations.start), |&at| Some(self.next[at]).filter(|&next| next != at));
            for step in onward.flat_map(|station| self.steps_from(station)) {
                match owners.get(&step.cell) {
                    None => {
                        owners.insert(step.cell, (number, steps.len()));
                        steps.push(step);
                    }
                    Some(&(owner, at)) if owner == number => steps.drain(at + 1..).for_each(|looped| {
                        owners.remove(&looped.cell);
                    }),
                    Some(&(owner, at)) => {
                        steps.extend(&lines[owner][at..]);
                        break;
                    }
                }
            }
            lines.push(steps);
        }
        lines
    }

    fn steps_from(&self, station: usize) -> impl Iterator<Item = Step> {
        let [from, to] = self.ends(station);
        let count = (distance(from, to) / 0.9).ceil().max(1.0);
        (0..count as usize).map(move |part| {
            let along = part as f32 / count;
            Step { cell: between(from, to, along).map(|at| (at + 0.5) as usize), station, along }
        })
    }
}
