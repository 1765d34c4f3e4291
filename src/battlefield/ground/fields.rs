//! Values at every vertex of a grid.

use crate::battlefield::arena::Grid;
use crate::battlefield::symmetry::Group;
use crate::heightmap::Heightmap;
use crate::math::lattice::gradient;
use crate::math::line::Point;
use crate::math::{smoothstep, square};
use crate::parallel;

/// Gradient noise that strays by about 0.4. Each `number` gives another.
#[inline(always)]
pub(super) fn noise([x, y]: Point, length: f32, seed: u64, number: u32) -> f32 {
    let [x, y] = [0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x].map(|at| f64::from(at / length) + 0.37);
    gradient(x, y, (seed >> 32 ^ seed) as u32 ^ number.wrapping_mul(0x9e37_79b9))[0]
}

pub(super) fn fill(grid: Grid, value_at: impl Fn(Point) -> f32 + Sync) -> Vec<f32> {
    let mut values = vec![0.0; grid.count()];
    parallel::for_each(values.chunks_mut(grid.sides[0]).enumerate(), |(row, values)| {
        values.iter_mut().enumerate().for_each(|(column, value)| *value = value_at(grid.point([column, row])));
    });
    values
}

/// A place on a line of this length, with mirrors at both ends.
pub(super) fn folded(at: f32, length: f32) -> f32 {
    if (0.0..=length).contains(&at) { at } else { length - (at.rem_euclid(2.0 * length) - length).abs() }
}

/// Repeats one wedge of each field all round. Over `seam` to either side of its edge, a wedge fades into the next
/// with no loss of contrast, so no crease shows.
pub(super) fn symmetric<const N: usize>(fields: [Vec<f32>; N], group: &Group, grid: Grid, seam: f32) -> [Vec<f32>; N] {
    if group.order() == 1 {
        return fields;
    }
    let maps = fields.map(|values| Heightmap::from_valid(grid.sides[0], grid.sides[1], 1.0, values));
    let blended = |index: usize| {
        let (mut sums, mut squares) = ([0.0; N], 0.0);
        for image in group.images(grid.point([index % grid.sides[0], index / grid.sides[0]])) {
            let weight = smoothstep(-seam, seam, group.depth_in_wedge(image));
            if weight > 0.0 {
                let place = grid.place(image);
                let [column, row] = [0, 1].map(|axis| folded(place[axis], (grid.sides[axis] - 1) as f32));
                sums.iter_mut().zip(&maps).for_each(|(sum, map)| *sum += weight * map.bilinear(column, row));
                squares += square(weight);
            }
        }
        sums.map(|sum| sum / f32::sqrt(squares))
    };
    let values = parallel::map_range(0..grid.count(), 4096, blended);
    std::array::from_fn(|field| values.iter().map(|all| all[field]).collect())
}

pub(super) fn enlarged(field: Vec<f32>, from: Grid, to: Grid) -> Vec<f32> {
    Heightmap::from_valid(from.sides[0], from.sides[1], 1.0, field).resized(to.sides[0], to.sides[1]).values().to_vec()
}
