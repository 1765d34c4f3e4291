//! Seeded places for trees, rocks and the like.

use std::ops::Range;

use super::Level;
use crate::error::{Error, Result, check_range};
use crate::math::random::{derive, unit};
use crate::math::{distance, lattice, smoothstep};
use crate::surface::{Cover, Setting, Surface};

/// The most places that one call will consider.
const MOST_PLACES: f64 = 5e7;
const ANY: Range<f32> = 0.0..f32::INFINITY;

/// Where things of one kind may stand. The same settings give the same spots on every machine.
///
/// ```
/// use bevy_landrace::{Goal, Heightmap, Scatter};
///
/// let level = Goal::default().measure(Heightmap::from_fn(101, 101, |column, _| 0.1 * column as f32)?, None)?;
/// let trees = level.scatter(&Scatter::new(7, 5.0).heights(2.0..6.0).slopes(0.0..30.0))?;
/// assert!(!trees.is_empty() && trees.iter().all(|tree| (20.0..60.0).contains(&tree.position[0])));
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scatter {
    /// Give each kind its own.
    pub seed: u64,
    /// There is at most one spot in each square of this side, and no two are nearer than three tenths of it.
    pub spacing: f32,
    /// The slopes that will do, in percent.
    pub slopes: Range<f32>,
    /// The heights that will do. By default, those above a sea at 0.
    pub heights: Range<f32>,
    /// The share of the ground that will do which is used, from 0 to 1.
    pub cover: f32,
    /// About how wide the woods and clearings are into which that share is gathered. With 0 it is spread evenly.
    pub clump: f32,
    /// The cover that the spots are on. They thin out as its weight does.
    pub on: Option<Cover>,
    /// The [moistures](crate::Surface::moisture) that will do.
    pub moistures: Range<f32>,
    /// The [flows](crate::Surface::flow) that will do. Only a [`Level`] has flow.
    pub flows: Range<f32>,
    /// Whether the spots keep off rivers, lakes, roads, the sites' pads and the flat pins. They do unless it is unset.
    pub keeps_clear: bool,
}

/// A place for one thing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spot {
    /// x, y (up) and z, on the terrain's triangles.
    pub position: [f32; 3],
    /// The slope there, in percent.
    pub slope: f32,
    /// Numbers from 0 up to 1 that are the spot's own, for turning, sizing and choosing what stands there.
    pub whims: [f32; 3],
}

impl Scatter {
    /// Spots all over the dry ground.
    pub fn new(seed: u64, spacing: f32) -> Self {
        Self {
            seed,
            spacing,
            slopes: ANY,
            heights: ANY,
            cover: 1.0,
            clump: 0.0,
            on: None,
            moistures: ANY,
            flows: ANY,
            keeps_clear: true,
        }
    }

    /// Sets the [slopes](field@Self::slopes).
    pub fn slopes(self, slopes: Range<f32>) -> Self {
        Self { slopes, ..self }
    }

    /// Sets the [heights](field@Self::heights).
    pub fn heights(self, heights: Range<f32>) -> Self {
        Self { heights, ..self }
    }

    /// Sets the [cover](field@Self::cover) and the [width of its clumps](field@Self::clump).
    pub fn cover(self, cover: f32, clump: f32) -> Self {
        Self { cover, clump, ..self }
    }

    /// Sets the [cover that the spots are on](field@Self::on).
    pub fn on(self, cover: Cover) -> Self {
        Self { on: Some(cover), ..self }
    }

    /// Sets the [moistures](field@Self::moistures).
    pub fn moistures(self, moistures: Range<f32>) -> Self {
        Self { moistures, ..self }
    }

    /// Sets the [flows](field@Self::flows).
    pub fn flows(self, flows: Range<f32>) -> Self {
        Self { flows, ..self }
    }

    /// Sets whether the spots [keep clear](field@Self::keeps_clear) of water, roads and pads.
    pub fn keeping_clear(self, keeps_clear: bool) -> Self {
        Self { keeps_clear, ..self }
    }

    pub(crate) fn chooses_by_flow(&self) -> bool {
        self.flows != ANY
    }

    /// Whether what lies at a point will do. `whim` is the point's own number.
    pub(super) fn suits(&self, whim: f32, surface: impl FnOnce() -> Option<Surface>) -> bool {
        let suits = |surface: Surface| {
            self.on.is_none_or(|cover| whim < surface.covers[cover])
                && self.moistures.contains(&surface.moisture)
                && self.flows.contains(&surface.flow)
        };
        (self.on.is_none() && self.moistures == ANY && self.flows == ANY) || surface().is_some_and(suits)
    }

    /// The spots with an x and a z in these ranges. `ground` is given a point, and a number from 0 up to 1 that is its
    /// own. It gives the height and the slope there, unless the point will not do.
    ///
    /// Each square decides by itself, so neighbouring areas have between them the spots of their union.
    pub(crate) fn over(
        &self,
        area: [Range<f64>; 2],
        ground: impl Fn([f64; 2], f32) -> Option<(f32, f32)>,
    ) -> Result<Vec<Spot>> {
        check_range("spacing", self.spacing, 1e-6..=1e9)?;
        check_range("cover", self.cover, 0.0..=1.0)?;
        check_range("clump", self.clump, 0.0..=1e9)?;
        let spacing = f64::from(self.spacing);
        let [columns, rows] =
            area.clone().map(|span| (span.start / spacing).floor() as i64..(span.end / spacing).ceil() as i64);
        if [&columns, &rows].map(|span| (span.end as f64 - span.start as f64).max(1.0)).iter().product::<f64>()
            > MOST_PLACES
        {
            return Err(Error::setting(
                "spacing",
                self.spacing,
                "wider, or the area smaller: that is over 50 million places",
            ));
        }
        let spot = |(column, row): (i64, i64)| {
            let hash = derive(derive(self.seed, column as u64), row as u64);
            let draw = |label| unit(derive(hash, label));
            let point = [(column, 0), (row, 1)]
                .map(|(square, label)| (square as f64 + 0.15 + 0.7 * f64::from(draw(label))) * spacing);
            (area[0].contains(&point[0]) && area[1].contains(&point[1]) && draw(2) < self.chance(point))
                .then_some(())?;
            let (height, slope) = ground(point, draw(6))
                .filter(|(height, slope)| self.heights.contains(height) && self.slopes.contains(slope))?;
            Some(Spot { position: [point[0] as f32, height, point[1] as f32], slope, whims: [3, 4, 5].map(draw) })
        };
        Ok(rows.flat_map(|row| columns.clone().map(move |column| (column, row))).filter_map(spot).collect())
    }

    fn chance(&self, point: [f64; 2]) -> f32 {
        if self.clump == 0.0 {
            return self.cover;
        }
        let octave = |octave: u32| {
            let [x, y] = point.map(|along| along * f64::from(1 + 2 * octave) / f64::from(2.0 * self.clump) + 0.37);
            lattice::gradient(x, y, (self.seed as u32).wrapping_add(octave))[0] / (1 + 2 * octave) as f32
        };
        // This spreads the noise about evenly from 0 to 1, and woods thin out at their edges.
        let (rank, edge) = (smoothstep(-0.8, 0.8, octave(0) + octave(1)), 0.5 * self.cover.min(1.0 - self.cover));
        if edge > 0.0 { smoothstep(self.cover + edge, self.cover - edge, rank) } else { self.cover }
    }
}

impl Level {
    /// The spots of the whole level, with x and z from its top left vertex.
    pub fn scatter(&self, scatter: &Scatter) -> Result<Vec<Spot>> {
        self.scatter_within(scatter, self.heightmap().extent().map(|side| 0.0..side.into()))
    }

    /// Those of an area that lies on the map.
    pub(super) fn scatter_within(&self, scatter: &Scatter, area: [Range<f64>; 2]) -> Result<Vec<Spot>> {
        let map = self.heightmap();
        scatter.over(area, |point, whim| {
            let [x, z] = point.map(|along| along as f32);
            let [column, row] = [x, z].map(|along| (along / map.cell_size() + 0.5) as usize);
            let ground = (map.height_at([x, z])?, map.slope([column, row])?);
            let is_in_the_way =
                scatter.keeps_clear && is_kept_clear(self.setting(), [x, z].map(|along| along / map.cell_size()));
            (!is_in_the_way && scatter.suits(whim, || self.surface_at([x, z]))).then_some(ground)
        })
    }
}

/// Whether a place, in cells, is on a pad, or in a cell that water, a road or an edit's pad touches.
fn is_kept_clear(setting @ Setting { map, water, pads, .. }: Setting, place: [f32; 2]) -> bool {
    let first = place[1] as usize * map.width() + place[0] as usize;
    let is_covered = |index: usize| water.depth(index) > 0.0 || setting.is_built_on(index);
    pads.iter().any(|&(centre, radius)| distance(place, centre) <= radius)
        || [0, 1, map.width(), map.width() + 1].into_iter().any(|step| is_covered(first + step))
}
