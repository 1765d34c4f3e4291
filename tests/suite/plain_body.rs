//! Where a disc can go on a level's triangles, worked out point by point in `f64`. It shares no code with the crate.

use bevy_landrace::Level;

type Point = [f64; 2];

pub struct PlainBody<'a> {
    pub level: &'a Level,
    /// In cells.
    pub radius: f64,
    water: bevy_landrace::Heightmap,
}

/// The two triangles of a cell, which is split from its bottom left corner to its top right.
pub fn triangles(column: usize, row: usize) -> [[[usize; 2]; 3]; 2] {
    let [a, b, c, d] = [[column, row], [column + 1, row], [column, row + 1], [column + 1, row + 1]];
    [[a, b, c], [b, d, c]]
}

/// A triangle's slope in percent, from its normal.
pub fn slope_of(map: &bevy_landrace::Heightmap, corners: [[usize; 2]; 3]) -> f64 {
    let cell = f64::from(map.cell_size());
    let [p, q, r] = corners.map(|at| [at[0] as f64 * cell, at[1] as f64 * cell, map.get(at).unwrap().into()]);
    let [u, v] = [q, r].map(|end| [end[0] - p[0], end[1] - p[1], end[2] - p[2]]);
    let normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    100.0 * (normal[0] * normal[0] + normal[1] * normal[1]).sqrt() / normal[2].abs()
}

pub fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let (along, out) = ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
    let length = (along[0] * along[0] + along[1] * along[1]).max(1e-30);
    let share = ((out[0] * along[0] + out[1] * along[1]) / length).clamp(0.0, 1.0);
    let [x, y] = [out[0] - share * along[0], out[1] - share * along[1]];
    (x * x + y * y).sqrt()
}

impl<'a> PlainBody<'a> {
    pub fn new(level: &'a Level, radius: f64) -> Self {
        Self { level, radius: radius / f64::from(level.heightmap().cell_size()), water: level.water_map() }
    }

    /// Whether the disc fits at a point, given in cells. No point of a triangle is over 0.3 from its sides, so for a
    /// larger disc it is enough to look at those.
    pub fn fits(&self, point: Point) -> bool {
        let (map, report) = (self.level.heightmap(), self.level.report());
        let last = [map.width() - 1, map.height() - 1];
        let near = |axis: usize| {
            (point[axis] - self.radius - 1.0) as usize..((point[axis] + self.radius) as usize + 1).min(last[axis])
        };
        let is_in_the_way = |corners: [[usize; 2]; 3]| {
            let is_wet = corners.iter().any(|&corner| {
                map.get(corner) < report.sea_level || self.water.get(corner) > Some(report.wading_depth)
            });
            let places = corners.map(|corner| corner.map(|at| at as f64));
            (0..3).any(|side| distance_to_segment(point, places[side], places[(side + 1) % 3]) < self.radius - 1e-6)
                && (is_wet || slope_of(map, corners) >= report.slope_limit)
        };
        (0..2).all(|axis| point[axis] >= self.radius - 1e-6 && point[axis] <= last[axis] as f64 - self.radius + 1e-6)
            && !near(1).flat_map(|row| near(0).flat_map(move |column| triangles(column, row))).any(is_in_the_way)
    }

    /// For each vertex, whether the disc can get there from `start` in steps of half a cell.
    pub fn reached_from(&self, start: [usize; 2]) -> Vec<bool> {
        self.reached_round(start, |_| false)
    }

    /// The same, where some points are taken. They are counted in half cells.
    pub fn reached_round(&self, start: [usize; 2], is_taken: impl Fn([usize; 2]) -> bool) -> Vec<bool> {
        let [width, height] = [self.level.heightmap().width(), self.level.heightmap().height()];
        let (mut is_tried, mut reached) = (vec![false; 4 * width * height], vec![false; width * height]);
        let mut due = vec![start.map(|at| 2 * at)];
        while let Some([x, y]) = due.pop() {
            let is_new = x < 2 * width && y < 2 * height && !std::mem::replace(&mut is_tried[y * 2 * width + x], true);
            if is_new && !is_taken([x, y]) && self.fits([x as f64 / 2.0, y as f64 / 2.0]) {
                reached[y / 2 * width + x / 2] |= x % 2 == 0 && y % 2 == 0;
                due.extend([[x + 1, y], [x, y + 1], [x.wrapping_sub(1), y], [x, y.wrapping_sub(1)]]);
            }
        }
        reached
    }

    /// Asserts that it joins the sites, and gives the share that it reaches of the accessible vertices that it fits on.
    #[track_caller]
    pub fn assert_joins_sites(&self) -> f64 {
        let (sites, width) = (&self.level.report().sites, self.level.heightmap().width());
        let reached = self.reached_from(sites[0]);
        let is_reached = |&[column, row]: &[usize; 2]| reached[row * width + column];
        assert!(sites.iter().all(is_reached), "{sites:?} at a radius of {} cells", self.radius);
        assert!(self.level.reachable().cells().all(|cell| is_reached(&cell)));
        let fitting: Vec<_> =
            self.level.accessible().cells().filter(|cell| self.fits(cell.map(|at| at as f64))).collect();
        fitting.iter().filter(|cell| is_reached(cell)).count() as f64 / fitting.len() as f64
    }
}
