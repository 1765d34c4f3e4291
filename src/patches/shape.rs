//! From a genome to a shape: stitch, bend, and cut to the level's proportions.

use super::{Genome, PatchSet};
use crate::finish::{Frame, Heights, Shape};
use crate::heightmap::{Heightmap, Window, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::derive;
use crate::math::smoothstep;
use crate::parallel;
use crate::steps::{VERTICES_A_STEP, bands, pause};

/// A map that is stitched small is enlarged up to this size before it is eroded, which gives it fine detail again.
const LARGEST_ENLARGEMENT: usize = 1025;
/// How far the ground is pushed sideways, in patches.
const BEND: f32 = 0.12;
/// Points a patch at which the push is worked out.
const BEND_POINTS: usize = 20;

/// How the stitched ground is pushed about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bends {
    pub seed: u64,
    /// The grid that it is bent for. A result that is cut again at another grid keeps its bends.
    pub grid: usize,
}

/// The shape of a level that is to fill `frame`.
pub(super) async fn shape(patches: &PatchSet, genome: &Genome, bends: Bends, frame: Frame) -> Shape {
    let size = patches.tiling().size.max(frame.size().min(LARGEST_ENLARGEMENT));
    Shape { frame: Some(frame), ..shape_at(patches, genome, bends, frame.sized(size)).await }
}

/// The shape at exactly the size of `frame`.
pub(super) async fn shape_at(patches: &PatchSet, genome: &Genome, bends: Bends, frame: Frame) -> Shape {
    let stitched = patches.stitched(genome).resized_in_steps(frame.size(), frame.size()).await;
    let square = bent(&stitched, bends).await;
    Shape::new(cut_to(square, frame), Heights::Free)
}

/// An oblong level is the top or the left of a square one, so that its patches are not stretched.
pub(super) fn cut_to(square: Heightmap, frame: Frame) -> Heightmap {
    let part = Window { origin: [0; 2], size: frame.sides };
    if frame.proportions().is_some() { square.cropped(part) } else { square }.spanning_longer(frame.extent)
}

/// Pushes the ground about gently, so that no seam runs straight.
async fn bent(stitched: &Heightmap, Bends { seed, grid }: Bends) -> Heightmap {
    let size = stitched.width();
    let points = (BEND_POINTS * grid + 1).min(size);
    let push = |axis: usize| {
        let noise = Fractal::new(derive(seed, u64::MAX - axis as u64), 4);
        let pushes = grid_values(points, points, |column, row| {
            let place = [column, row].map(|index| (index * grid) as f32 / (points - 1) as f32);
            // Nothing is pushed over the rim.
            let inland = smoothstep(0.0, 0.8, place[axis].min(grid as f32 - place[axis]));
            inland * noise.at(0.6 * place[0], 0.6 * place[1]) * BEND * (size / grid) as f32
        });
        Heightmap::from_valid(points, points, 1.0, pushes).resized(size, size)
    };
    pause().await;
    let (across, down) = parallel::join(|| push(0), || push(1));
    let mut values = vec![0.0; size * size];
    for rows in bands([size; 2], VERTICES_A_STEP / 2) {
        pause().await;
        parallel::for_each(values[rows.start * size..rows.end * size].chunks_mut(size).zip(rows), |(values, row)| {
            for (column, value) in values.iter_mut().enumerate() {
                let [x, y] = [column as f32 + across.at(column, row), row as f32 + down.at(column, row)];
                *value = stitched.bicubic(x.clamp(0.0, (size - 1) as f32), y.clamp(0.0, (size - 1) as f32));
            }
        });
    }
    Heightmap::from_valid(size, size, 1.0, values)
}
