//! Flow, moisture and covers. They follow from the ground, and are worked out when they are first asked for.

use std::sync::{LazyLock, OnceLock};

use super::climate::Climate;
use super::cover::Covers;
use super::lie::{Lie, Situation};
use super::scars::Scars;
use super::sparse::Sparse;
use super::water::Water;
use crate::drainage::{Field, routed};
use crate::heightmap::{Heightmap, grid_values, triangle_in_cell};
use crate::math::fractal::Fractal;
use crate::math::{distance, smoothstep};

/// The most vertices a side at which the smooth layers are worked out, and at which the flow is.
const SMOOTH_SIZE: usize = 171;
const FLOW_SIZE: usize = 513;
const NOISE_SIZE: usize = 192;

/// Broad noise that varies the colours, and finer noise that gathers forest into woods.
static NOISES: LazyLock<[Heightmap; 2]> = LazyLock::new(|| {
    [(1, 3, 26.0), (2, 4, 14.0)].map(|(seed, octaves, wavelength)| {
        let noise = Fractal::new(seed, octaves);
        let value = |column: usize, row: usize| noise.at(column as f32 / wavelength, row as f32 / wavelength);
        Heightmap::from_valid(NOISE_SIZE, NOISE_SIZE, 1.0, grid_values(NOISE_SIZE, NOISE_SIZE, value))
    })
});

/// What lies at a point of a level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    /// The depth of a river, a lake or the sea, in the units of height. 0 on dry ground.
    pub water_depth: f32,
    /// The share of the map whose rain passes here.
    pub flow: f32,
    /// From 0 for parched to 1 for sodden.
    pub moisture: f32,
    /// What the ground is covered with.
    pub covers: Covers,
}

impl Surface {
    /// Blended over the triangle that holds a point of a cell. `corner` is given 0 or 1 along each axis.
    pub(crate) fn within_cell(point: [f32; 2], corner: impl Fn([usize; 2]) -> Self) -> Self {
        let parts = triangle_in_cell(point, corner);
        let blend = |of: fn(&Self) -> f32| parts.iter().map(|(surface, weight)| weight * of(surface)).sum();
        Self {
            water_depth: blend(|surface| surface.water_depth),
            flow: blend(|surface| surface.flow),
            moisture: blend(|surface| surface.moisture),
            covers: Covers::blend(parts.map(|(surface, weight)| (surface.covers, weight))),
        }
    }
}

/// A level's ground, and what was put on it.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub map: &'a Heightmap,
    pub sea_level: Option<f32>,
    pub slope_limit: f32,
    pub climate: &'a Climate,
    pub water: &'a Water,
    /// How much of each vertex a road covers.
    pub paving: &'a Sparse<f32>,
    pub scars: &'a Scars,
    /// The middles and the radii of the pads, in cells.
    pub pads: &'a [([f32; 2], f32)],
}

impl Setting<'_> {
    /// Whether a road or an edit's pad is on a vertex.
    pub fn is_built_on(&self, index: usize) -> bool {
        self.paving.get(index).is_some() || self.scars.get(index).is_pad()
    }
}

/// What has been worked out for one [`Setting`] so far. A level's edited copies share it.
#[derive(Debug, Default)]
pub(crate) struct Layers {
    smooth: OnceLock<Smooth>,
    /// The heights before any edit, which the flow is worked out from.
    sample: OnceLock<Heightmap>,
    flow: OnceLock<Heightmap>,
}

/// How much has been worked out is no difference between two levels.
impl PartialEq for Layers {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Debug)]
struct Smooth {
    /// The height of the sea, or of the lowest ground.
    datum: f32,
    /// The ground with its gullies and ridges averaged away.
    surroundings: Field,
    /// From 0 to about 1: how much water gathers or stands near by, and how much rock has fallen from above.
    wetness: Field,
    debris: Field,
}

impl Layers {
    /// Takes from the setting all that it ever will, so that the ground may then be moved.
    pub fn settle(&self, setting: Setting) {
        self.smooth.get_or_init(|| Smooth::new(setting));
        self.sample(setting);
    }

    #[cfg(feature = "render")]
    pub fn datum(&self, setting: Setting) -> f32 {
        self.smooth.get_or_init(|| Smooth::new(setting)).datum
    }

    #[cfg(feature = "render")]
    pub fn seed(&self, setting: Setting) -> u32 {
        let heights = self.smooth.get_or_init(|| Smooth::new(setting)).surroundings.values();
        heights.iter().step_by(61).fold(0, |seed, height| crate::math::random::derive(seed, height.to_bits().into()))
            as u32
    }

    pub fn sample(&self, setting: Setting) -> &Heightmap {
        self.sample.get_or_init(|| setting.map.sampled_within(FLOW_SIZE))
    }

    pub fn surface(&self, setting: Setting, cell @ [column, row]: [usize; 2]) -> Surface {
        let (map, (lie, moisture)) = (setting.map, self.lie_and_moisture(setting, cell));
        let flow = self.flow.get_or_init(|| flow(self.sample(setting), setting.sea_level));
        let [x, y] = [0, 1]
            .map(|axis| (cell[axis] * (flow.sides()[axis] - 1) + map.sides()[axis] / 2) / (map.sides()[axis] - 1));
        let under_sea = setting.sea_level.map_or(0.0, |sea| sea - map.at(column, row));
        Surface {
            water_depth: setting.water.depth(row * map.width() + column).max(under_sea),
            flow: flow.at_clamped(x as isize, y as isize),
            moisture,
            covers: Covers::of(&lie, setting.climate.palette.snow_line, setting.sea_level.is_some()),
        }
    }

    pub fn lie_and_moisture(&self, setting: Setting, [column, row]: [usize; 2]) -> (Lie, f32) {
        let Setting { map, climate, .. } = setting;
        let smooth = self.smooth.get_or_init(|| Smooth::new(setting));
        let (place, index, side) = ([column as f32, row as f32], row * map.width() + column, map.longer_side());
        let on_noise = |at: f32| at * (NOISE_SIZE - 1) as f32 / (map.width().max(map.height()) - 1) as f32;
        let noise = |which: usize| NOISES[which].bilinear(on_noise(place[0]), on_noise(place[1]));
        let (mottle, clump) = (noise(0), noise(1));
        let (height, [across, down]) = (map.at(column, row), map.gradient(column, row));
        let (altitude, hollow) = ((height - smooth.datum) / side, (smooth.surroundings.at(place) - height) / side);
        let steepness = 100.0 * (across * across + down * down).sqrt() / setting.slope_limit;
        let (depth, road) = (setting.water.depth(index) / side, setting.paving.get(index).copied().unwrap_or(0.0));

        let off_pads =
            setting.pads.iter().map(|&(centre, radius)| smoothstep(radius, 2.0 * radius, distance(place, centre)));
        let situation = Situation {
            altitude,
            hollow,
            steepness,
            northness: 100.0 * down / setting.slope_limit,
            wetness: smooth.wetness.at(place),
            debris: smooth.debris.at(place),
            mottle,
            clump,
            is_under_water: depth > 0.0 || setting.sea_level.is_some_and(|sea| height < sea),
            off_pads: off_pads.fold(1.0, f32::min),
        };
        let ((lie, moisture), scar) = (Lie::of(situation, climate), setting.scars.get(index));
        let (forest, scree) = (lie.forest * (1.0 - scar.cleared), lie.scree.max(scar.rubble));
        (Lie { forest, scree, road, depth, ..lie }, moisture)
    }
}

impl Smooth {
    fn new(setting: Setting) -> Self {
        let Setting { map, sea_level, .. } = setting;
        let coarse = map.sampled_within(SMOOTH_SIZE);
        let flood = routed(&coarse, sea_level);
        let (grid, count) = (coarse.sides(), coarse.values().len());
        let field = |values: Vec<f32>| Field::new(values, grid, map.sides());
        let mut wetness: Vec<_> =
            flood.catchments().iter().map(|area| (area / count as f32 * 300.0).sqrt().min(2.0)).collect();
        for index in setting.water.wet() {
            let [column, row] = [(index % map.width(), 0), (index / map.width(), 1)]
                .map(|(at, axis)| at * grid[axis] / map.sides()[axis]);
            wetness[row * grid[0] + column] = 3.0;
        }
        let mut debris = grid_values(grid[0], grid[1], |column, row| {
            let cell = [(column, 0), (row, 1)].map(|(at, axis)| at * (map.sides()[axis] - 1) / (grid[axis] - 1));
            smoothstep(1.2, 1.8, map.slope(cell).unwrap_or(0.0) / setting.slope_limit)
        });
        flood.links().rev().for_each(|(from, to)| debris[to] = debris[to].max(0.85 * debris[from]));
        let broad = (grid[0].max(grid[1]) / 80).max(1);
        Self {
            datum: sea_level.unwrap_or_else(|| coarse.range()[0]),
            surroundings: field(coarse.values().to_vec()).blurred(broad),
            wetness: field(wetness).blurred(broad),
            debris: field(Heightmap::from_valid(grid[0], grid[1], 1.0, debris).blurred().values().to_vec()),
        }
    }
}

fn flow(coarse: &Heightmap, sea_level: Option<f32>) -> Heightmap {
    let flood = routed(coarse, sea_level);
    let shares = flood.catchments().into_iter().map(|area| area / coarse.values().len() as f32).collect();
    Heightmap::from_valid(coarse.width(), coarse.height(), 1.0, shares)
}
