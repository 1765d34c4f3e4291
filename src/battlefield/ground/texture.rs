//! The relief that dresses the outlines. Whatever can touch the walkable ground is symmetric.

use rand::RngExt;

use super::fields::{enlarged, fill, folded, noise, symmetric};
use crate::battlefield::arena::{Arena, Grid};
use crate::battlefield::symmetry::heading;
use crate::heightmap::Heightmap;
use crate::math::line::Point;
use crate::math::random::stream;
use crate::math::{smoothstep, soft_clamp, square};
use crate::parallel;
use crate::steps::pause;

/// The pixels of a sample that span the map, if it has so many.
const SPAN: f32 = 512.0;

/// Each is about 0 on average, and strays by about 1.
pub(super) struct Texture {
    /// The sample's ridges and valleys. It is not symmetric.
    pub mountains: Vec<f32>,
    /// The sample's swells, and its finest relief.
    pub swells: Vec<f32>,
    pub grain: Vec<f32>,
    /// Headlands and bays along an outline.
    pub bays: Vec<f32>,
    /// Sharp notches, where it is high.
    pub gullies: Vec<f32>,
}

impl Texture {
    pub async fn new(arena: &Arena, grid: Grid, country: Heightmap, seed: u64) -> Self {
        pause().await;
        let smoothed = |cells: f32| {
            let [columns, rows] = arena.grid_of(cells).sides;
            country.resized(columns, rows).resized(grid.sides[0], grid.sides[1])
        };
        let (broad, medium) = parallel::join(|| smoothed(1.3), || smoothed(7.0));
        let noise = |point: Point, length: f32, number: u32| noise(point, length, seed, number);
        let bays = fill(grid, |point| 1.8 * noise(point, 0.3, 1) + noise(point, 0.13, 2));
        pause().await;
        // Detail that is finer than the grid would only be speckle.
        let kept = |length: f32| smoothstep(2.0, 4.0, length / grid.spacing());
        let notch = |point: Point, length: f32, number| kept(length) * (1.0 - 3.2 * noise(point, length, number).abs());
        let gullies = fill(grid, |point| notch(point, 0.24, 3) + 0.5 * notch(point, 0.1, 4));
        pause().await;
        let [grain, bays, gullies] =
            symmetric([difference(&country, &medium), bays, gullies], &arena.group, grid, 0.22);
        let coarse = arena.grid_of(7.0);
        let [medium, gentle] = [&country, &broad].map(|map| map.resized(coarse.sides[0], coarse.sides[1]));
        let [swells] = symmetric([difference(&medium, &gentle)], &arena.group, coarse, 0.9);
        let swells = enlarged(swells, coarse, grid);
        Self { mountains: difference(&country, &broad), swells, grain, bays, gullies }
    }
}

/// A rugged part of the sample, turned and laid over the grid.
pub(super) fn country(arena: &Arena, grid: Grid, sample: &Heightmap, seed: u64) -> Heightmap {
    let mut random = stream(seed, 0, 2);
    let sides = sample.sides().map(|side| (side - 1) as f32);
    let span = SPAN.min(sides[0].min(sides[1]));
    let mut any_middle = || sides.map(|side| 0.5 * span + random.random::<f32>() * (side - span));
    let ruggedness = |middle: Point| {
        let at = |step: usize| [step % 16, step / 16].map(|at| (at as f32 / 15.0 - 0.5) * span);
        let height = |[x, y]: Point| sample.bilinear(folded(middle[0] + x, sides[0]), folded(middle[1] + y, sides[1]));
        (1..256).map(|step| (height(at(step)) - height(at(step - 1))).abs().sqrt()).sum::<f32>()
    };
    let middles = [(); 6].map(|()| any_middle()).map(|middle| (ruggedness(middle), middle));
    let (_, middle) = middles.into_iter().fold(middles[0], |best, next| if next.0 > best.0 { next } else { best });
    let ([cos, sin], scale) =
        (heading(0.25 * random.random_range(0..4) as f32), span / arena.sides[0].max(arena.sides[1]));
    let heights = fill(grid, |[x, y]| {
        let place = [middle[0] + scale * (cos * x - sin * y), middle[1] + scale * (sin * x + cos * y)];
        sample.bicubic(folded(place[0], sides[0]), folded(place[1], sides[1]))
    });
    Heightmap::from_valid(grid.sides[0], grid.sides[1], 1.0, heights)
}

/// What `fine` has that `coarse` has not, scaled to stray by about 1 and never by more than 3.
fn difference(fine: &Heightmap, coarse: &Heightmap) -> Vec<f32> {
    let differences = || fine.values().iter().zip(coarse.values()).map(|(fine, coarse)| fine - coarse);
    let variance = differences().map(|value| f64::from(square(value))).sum::<f64>() / fine.values().len() as f64;
    let deviation = (variance.sqrt() as f32).max(1e-5);
    differences().map(|value| soft_clamp(value / deviation, 2.0)).collect()
}
