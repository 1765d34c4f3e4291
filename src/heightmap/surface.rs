//! The map as a surface of triangles.
//!
//! x runs along the columns, z along the rows and y is up, all from the top left vertex. Each cell is split from its
//! bottom left corner to its top right.

use super::Heightmap;

/// Where a ray meets a [`Heightmap`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayHit {
    /// How far along the ray, in lengths of its direction.
    pub distance: f32,
    /// The upward unit normal of the triangle that was hit.
    pub normal: [f32; 3],
}

/// One triangle's plane, in cells from the top left corner of its cell.
struct Facet {
    corner: f64,
    rise: [f64; 2],
}

impl Facet {
    /// `corner` gives the height that is so many to the right of the cell's top left corner, and so many down.
    fn new(far_half: bool, corner: impl Fn([usize; 2]) -> f32) -> Self {
        let corner = |right, down| f64::from(corner([right, down]));
        let (top_right, bottom_left) = (corner(1, 0), corner(0, 1));
        if far_half {
            let far = corner(1, 1);
            Self { corner: top_right + bottom_left - far, rise: [far - bottom_left, far - top_right] }
        } else {
            let near = corner(0, 0);
            Self { corner: near, rise: [top_right - near, bottom_left - near] }
        }
    }

    fn height(&self, [u, v]: [f64; 2]) -> f64 {
        self.corner + self.rise[0] * u + self.rise[1] * v
    }

    fn normal(&self, cell_size: f32) -> [f32; 3] {
        let normal = [-self.rise[0], f64::from(cell_size), -self.rise[1]];
        let length = normal.iter().map(|part| part * part).sum::<f64>().sqrt();
        normal.map(|part| (part / length) as f32)
    }
}

/// How far outside a triangle, in cells, a point still counts as on it, so that no ray slips between two.
const CRACK: f64 = 1e-7;

impl Heightmap {
    /// The height of the triangles at `x` along the columns and `z` along the rows, or `None` off the map.
    pub fn height_at(&self, [x, z]: [f32; 2]) -> Option<f32> {
        self.facet_under(x, z).map(|(facet, within)| facet.height(within) as f32)
    }

    /// The upward unit normal of the triangle at `x`, `z`, or `None` off the map.
    pub fn normal_at(&self, [x, z]: [f32; 2]) -> Option<[f32; 3]> {
        self.facet_under(x, z).map(|(facet, _)| facet.normal(self.cell_size))
    }

    /// The first triangle that a ray meets, from above or below. Both arguments are `[x, y, z]`.
    pub fn raycast(&self, origin: [f32; 3], direction: [f32; 3]) -> Option<RayHit> {
        if !origin.iter().chain(&direction).all(|part| part.is_finite()) {
            return None;
        }
        let in_cells = |vector: [f32; 3]| [0, 2].map(|axis| f64::from(vector[axis]) / f64::from(self.cell_size));
        let (start, pace) = (in_cells(origin), in_cells(direction));
        let cells = [self.width - 1, self.height - 1];
        let entry = entry_distance(start, pace, cells)?;
        let mut cell = [0, 1].map(|axis| ((start[axis] + entry * pace[axis]) as usize).min(cells[axis] - 1));
        loop {
            let within = [0, 1].map(|axis| start[axis] - cell[axis] as f64);
            if let Some(hit) = self.hit_in_cell(cell, within, pace, [origin[1], direction[1]].map(f64::from)) {
                return Some(hit);
            }
            let exits = [0, 1].map(|axis| match pace[axis] {
                0.0 => f64::INFINITY,
                pace => (f64::from(u8::from(pace > 0.0)) - within[axis]) / pace,
            });
            let axis = usize::from(exits[1] < exits[0]);
            if exits[axis].is_infinite() {
                return None;
            }
            cell[axis] = cell[axis].checked_add_signed(pace[axis].signum() as isize).filter(|&at| at < cells[axis])?;
        }
    }

    fn hit_in_cell(&self, cell: [usize; 2], start: [f64; 2], pace: [f64; 2], [y, climb]: [f64; 2]) -> Option<RayHit> {
        let hit = |far_half: bool| {
            let facet = self.facet(cell, far_half);
            let distance = (facet.height(start) - y) / (climb - facet.rise[0] * pace[0] - facet.rise[1] * pace[1]);
            let [u, v] = [0, 1].map(|axis| start[axis] + distance * pace[axis]);
            let [u, v] = if far_half { [1.0 - u, 1.0 - v] } else { [u, v] };
            (distance >= 0.0 && u >= -CRACK && v >= -CRACK && u + v <= 1.0 + CRACK)
                .then(|| RayHit { distance: distance as f32, normal: facet.normal(self.cell_size) })
        };
        [hit(false), hit(true)].into_iter().flatten().min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    fn facet_under(&self, x: f32, z: f32) -> Option<(Facet, [f64; 2])> {
        let [across, down] = self.extent();
        if !((0.0..=across).contains(&x) && (0.0..=down).contains(&z)) {
            return None;
        }
        let [column, row] = [x, z].map(|length| f64::from(length) / f64::from(self.cell_size));
        let cell = [(column as usize).min(self.width - 2), (row as usize).min(self.height - 2)];
        let within = [column - cell[0] as f64, row - cell[1] as f64];
        Some((self.facet(cell, within[0] + within[1] > 1.0), within))
    }

    fn facet(&self, [column, row]: [usize; 2], far_half: bool) -> Facet {
        Facet::new(far_half, |[right, down]| self.at(column + right, row + down))
    }

    /// The height so far across and down a cell that is on no map. `corner` is given `[0, 0]` for its top left.
    pub(crate) fn height_in_cell(within: [f32; 2], corner: impl Fn([usize; 2]) -> f32) -> f32 {
        let within = within.map(f64::from);
        Facet::new(within[0] + within[1] > 1.0, corner).height(within) as f32
    }
}

/// The corners of the triangle that holds a point so far across and down a cell, with their weights there. `corner` is
/// given 0 or 1 along each axis.
#[inline(always)]
pub(crate) fn triangle_in_cell<T>([across, down]: [f32; 2], corner: impl Fn([usize; 2]) -> T) -> [(T, f32); 3] {
    if across + down <= 1.0 {
        [(corner([0, 0]), 1.0 - across - down), (corner([1, 0]), across), (corner([0, 1]), down)]
    } else {
        [(corner([1, 1]), across + down - 1.0), (corner([1, 0]), 1.0 - down), (corner([0, 1]), 1.0 - across)]
    }
}

/// How far along a ray it first passes over the map, seen from above.
fn entry_distance(start: [f64; 2], pace: [f64; 2], cells: [usize; 2]) -> Option<f64> {
    let (mut enter, mut leave) = (0.0_f64, f64::INFINITY);
    for axis in 0..2 {
        let side = cells[axis] as f64;
        if pace[axis] != 0.0 {
            let (near, far) = (-start[axis] / pace[axis], (side - start[axis]) / pace[axis]);
            enter = enter.max(near.min(far));
            leave = leave.min(near.max(far));
        } else if !(-CRACK..=side + CRACK).contains(&start[axis]) {
            return None;
        }
    }
    (enter <= leave).then_some(enter)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::math::random::stream;

    #[test]
    fn cells_are_split_from_bottom_left_to_top_right() {
        let map = Heightmap::new(2, 2, vec![0.0, 0.0, 0.0, 4.0]).unwrap();
        assert_eq!(map.height_at([0.5, 0.5]), Some(0.0));
        assert_eq!(map.height_at([0.75, 0.75]), Some(2.0));
        assert_eq!(map.normal_at([0.2, 0.2]), Some([0.0, 1.0, 0.0]));
        assert_eq!(map.height_at([1.01, 0.0]), None);
        assert_eq!(map.height_at([f32::NAN, 0.0]), None);
    }

    #[test]
    fn a_ray_stops_where_marching_along_it_first_crosses_the_ground() {
        let mut random = stream(1, 0, 0);
        let map = Heightmap::from_fn(12, 9, |_, _| random.random_range(0.0..3.0)).unwrap().with_cell_size(2.0).unwrap();
        let mut hits = 0;
        for _ in 0..300 {
            let origin =
                [random.random_range(-5.0..27.0), random.random_range(-2.0..9.0), random.random_range(-5.0..21.0)];
            let direction =
                [(); 3].map(|()| [0.0, 1.0, 1.0, 1.0][random.random_range(0..4)] * random.random_range(-1.0..1.0));
            let above = |distance: f32| {
                let [x, y, z] = [0, 1, 2].map(|axis| origin[axis] + distance * direction[axis]);
                map.height_at([x, z]).map(|ground| y > ground)
            };
            let marched = (0..20_000).map(|step| step as f32 * 0.002).find(|&distance| {
                above(distance).zip(above(distance + 0.002)).is_some_and(|(before, after)| before != after)
            });
            let cast = map.raycast(origin, direction).map(|hit| hit.distance).filter(|&distance| distance < 40.0);
            assert_eq!(cast.is_some(), marched.is_some(), "{origin:?} {direction:?}");
            if let Some((cast, marched)) = cast.zip(marched) {
                assert!((cast - marched).abs() < 0.01);
                hits += 1;
            }
        }
        assert!(hits > 30);
    }
}
