//! The space that a battlefield is laid out in.
//!
//! Its unit of length is the side of an average region, and its origin is the middle of the map. So one set of
//! proportions serves every size and every number of players.

use serde::{Deserialize, Serialize};

use super::polygon::Polygon;
use super::symmetry::{Group, Symmetry, dot};
use crate::error::{Error, Result, check_range};
use crate::goal::{Pin, PinKind};
use crate::heightmap::{Cell, Window};
use crate::math::line::Point;

pub(super) const PLAYERS: std::ops::RangeInclusive<usize> = 2..=8;
pub(super) const MOST_TIERS: u8 = 3;
pub(super) const MOST_RESOURCES: usize = 12;
/// The usual width of the largest empty disc.
pub(super) const OPENNESS: f32 = 1.17;
/// The height of the lowest tier above the sea.
pub(super) const LOWLAND: f32 = 0.05;
/// How far an island's sea reaches into the arena, on average.
pub(super) const SEA_DEPTH: f32 = 0.2;

/// What a recipe keeps of the settings, besides its goal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Proportions {
    pub symmetry: Symmetry,
    /// The map's width and height.
    pub sides: [f32; 2],
    pub tiers: u8,
    /// At a slope limit of 58%. All heights are scaled with the limit.
    pub tier_height: f32,
    pub ramp_length: f32,
    pub ramp_width: f32,
    pub gap_width: f32,
    /// The width of the largest empty disc.
    pub openness: f32,
    /// The share of the map that is to be accessible.
    pub accessible: f32,
    /// Whether the sea runs round the map, in place of rock.
    pub is_island: bool,
}

impl Proportions {
    pub fn validate(&self, players: usize) -> Result<()> {
        check_range("players", players, PLAYERS)?;
        if !players.is_multiple_of(Group::new(self.symmetry, players).order()) {
            return Err(Error::setting("players", players, format!("even, for {} symmetry", self.symmetry)));
        }
        self.sides.into_iter().try_for_each(|side| check_range("a side, in regions", side, 1.0..=40.0))?;
        check_range("the map's area, in regions", self.sides[0] * self.sides[1], 1.0..=300.0)?;
        check_range("tiers", self.tiers, 1..=MOST_TIERS)?;
        let lengths = [self.tier_height, self.ramp_length, self.ramp_width, self.gap_width];
        lengths.into_iter().try_for_each(|length| check_range("a tier's or a gate's size", length, 0.001..=1.0))?;
        check_range("openness, in regions", self.openness, 0.3..=40.0)?;
        check_range("accessible", self.accessible, 0.0..=1.0)
    }
}

/// A pin, in the arena's space.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub kind: PinKind,
    pub centre: Point,
    pub radius: f32,
}

impl Mark {
    pub fn of(pin: &Pin, sides: [f32; 2]) -> Self {
        let centre = [0, 1].map(|axis| (pin.place[axis] as f32 - 0.5) * sides[axis]);
        Self { kind: pin.kind, centre, radius: pin.radius as f32 * sides[0].min(sides[1]) }
    }
}

#[derive(Clone)]
pub(super) struct Arena {
    pub proportions: Proportions,
    pub players: usize,
    pub group: Group,
    pub marks: Vec<Mark>,
    /// The outward normal of each side, and its distance from the middle. The first four are the map's own.
    pub rim: Vec<(Point, f32)>,
}

impl std::ops::Deref for Arena {
    type Target = Proportions;

    fn deref(&self) -> &Proportions {
        &self.proportions
    }
}

impl Arena {
    pub fn new(proportions: Proportions, players: usize, pins: &[Pin]) -> Self {
        let group = Group::new(proportions.symmetry, players);
        let marks = pins.iter().map(|pin| Mark::of(pin, proportions.sides)).collect();
        Self { proportions, players, marks, rim: rim(&group, proportions.sides), group }
    }

    /// Whether the map's corners lie outside it.
    pub fn is_round(&self) -> bool {
        self.rim.len() > 4
    }

    /// Whether it is to be much more open than its regions are wide.
    pub fn is_open(&self) -> bool {
        self.openness > 1.2 * OPENNESS
    }

    /// Whether every start is an image of the first, on a grid that is itself symmetric.
    pub fn is_even_by_symmetry(&self) -> bool {
        self.group.order() == self.players && !self.is_round()
    }

    /// How far a point is inside the rim.
    #[inline]
    pub fn depth(&self, point: Point) -> f32 {
        self.rim.iter().map(|&(normal, offset)| offset - dot(normal, point)).fold(f32::MAX, f32::min)
    }

    /// The mean depth of the rock or the sea that runs round it.
    pub fn rim_depth(&self) -> f32 {
        if self.is_island {
            SEA_DEPTH
        } else if self.is_round() {
            0.1
        } else {
            0.07
        }
    }

    pub fn outline(&self) -> Polygon {
        Polygon::within(self.sides, &self.rim)
    }

    pub fn map_area(&self) -> f32 {
        self.sides[0] * self.sides[1]
    }

    /// The marks of a kind, each with its images.
    pub fn marked(&self, kind: PinKind) -> impl Iterator<Item = Mark> {
        let marks = self.marks.iter().filter(move |mark| mark.kind == kind);
        marks.flat_map(|&mark| self.group.distinct_images(mark.centre).map(move |centre| Mark { centre, ..mark }))
    }

    pub fn grid(&self, sides: [usize; 2]) -> Grid {
        Grid::new(sides, self.sides)
    }

    /// A grid with about so many cells to a unit of length.
    pub fn grid_of(&self, cells: f32) -> Grid {
        self.grid(self.sides.map(|side| 2 * (0.5 * side * cells).ceil() as usize + 1))
    }
}

/// Only the ground that all images of the map share can be symmetric. For a turn of a fifth, say, that is nearly a disc.
pub(super) fn rim(group: &Group, sides: [f32; 2]) -> Vec<(Point, f32)> {
    let own = [([1.0, 0.0], sides[0]), ([0.0, 1.0], sides[1]), ([-1.0, 0.0], sides[0]), ([0.0, -1.0], sides[1])];
    let mut rim: Vec<(Point, f32)> = Vec::new();
    for isometry in &group.isometries {
        for (normal, side) in own.map(|(normal, side)| (isometry.apply(normal), side)) {
            if rim.iter().all(|known| dot(known.0, normal) < 0.9999) {
                rim.push((normal, 0.5 * side));
            }
        }
    }
    rim
}

/// Vertices that span the map.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub sides: [usize; 2],
    spacing: [f32; 2],
}

impl Grid {
    /// So many columns and rows, over a map of these `lengths`.
    pub fn new(sides: [usize; 2], lengths: [f32; 2]) -> Self {
        Self { sides, spacing: [0, 1].map(|axis| lengths[axis] / sides[axis].saturating_sub(1) as f32) }
    }

    pub fn count(&self) -> usize {
        self.sides[0] * self.sides[1]
    }

    pub fn spacing(&self) -> f32 {
        self.spacing[0]
    }

    #[inline]
    pub fn point(&self, cell: Cell) -> Point {
        [0, 1].map(|axis| (cell[axis] as f32 - 0.5 * (self.sides[axis] - 1) as f32) * self.spacing[axis])
    }

    /// Every vertex, row by row.
    pub fn points(self) -> impl Iterator<Item = Point> {
        Window { origin: [0; 2], size: self.sides }.cells().map(move |cell| self.point(cell))
    }

    /// A point's fractional column and row, which may be off the map.
    #[inline]
    pub fn place(&self, point: Point) -> Point {
        [0, 1].map(|axis| point[axis] / self.spacing[axis] + 0.5 * (self.sides[axis] - 1) as f32)
    }

    /// The nearest vertex.
    pub fn cell(&self, point: Point) -> Cell {
        let place = self.place(point);
        [0, 1].map(|axis| (place[axis].round() as usize).min(self.sides[axis].saturating_sub(1)))
    }

    #[inline]
    pub fn index(&self, [column, row]: Cell) -> usize {
        row * self.sides[0] + column
    }

    /// The index and the point of at least every vertex within `reach` of the box that holds `points`.
    pub fn around(&self, points: &[Point], reach: f32) -> impl Iterator<Item = (usize, Point)> + use<> {
        let (grid, places): (_, Vec<_>) = (*self, points.iter().map(|&point| self.place(point)).collect());
        let window = Window::around(&places, reach / self.spacing(), self.sides);
        window.cells().map(move |cell| (grid.index(cell), grid.point(cell)))
    }
}
