//! The paper's self-organising map, which lays maps out on a sheet so that like ones lie together.

use rand::RngExt;

use super::generator::{References, squared_distance};
use super::picture::SPACE;
use super::{Map, PlanetSettings, PlanetWarsGenerator};
use crate::error::Result;
use crate::math::random::stream;
use crate::math::square;
use crate::shading::Preview;

const SIDE: usize = 32;
const LESSONS: usize = 2000;
/// Pixels a side of a unit.
const CELL: usize = 20;
/// Liked, disliked and generated: green, vermilion and blue, from a set that colour-blind readers can tell apart.
const COLOURS: [[u8; 3]; 3] = [[0, 178, 130], [225, 100, 10], [110, 170, 255]];

/// Where liked, disliked and generated maps fall on a 32×32 self-organising map of their features.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrganisedMap {
    /// The `[column, row]` of each liked map.
    pub liked: Vec<[usize; 2]>,
    /// Of each disliked map.
    pub disliked: Vec<[usize; 2]>,
    /// Of each generated map.
    pub generated: Vec<[usize; 2]>,
    /// For each unit, how near it is to the nearest liked, disliked and generated map.
    nearest: Vec<[f64; 3]>,
}

impl PlanetWarsGenerator {
    /// Trains a self-organising map on the reference maps and `generated`, by the features and the seed of `settings`.
    pub fn organise<'a>(
        &self,
        settings: &PlanetSettings,
        generated: impl IntoIterator<Item = &'a Map>,
    ) -> Result<OrganisedMap> {
        self.validate()?;
        let references = References::new(self, settings.features, settings.paper);
        let generated: Vec<_> = generated.into_iter().map(|map| references.point(&map.features())).collect();
        let kinds = [&references.points[0], &references.points[1], &generated];
        let units = trained(&kinds.into_iter().flatten().collect::<Vec<_>>(), settings.seed);
        let least = |unit: &Vec<f64>, points: &[Vec<f64>]| {
            points.iter().map(|point| squared_distance(unit, point)).fold(f64::INFINITY, f64::min)
        };
        let nearest = units.iter().map(|unit| kinds.map(|points| least(unit, points))).collect();
        let [liked, disliked, generated] =
            kinds.map(|points| points.iter().map(|point| winner(&units, point)).collect());
        Ok(OrganisedMap { liked, disliked, generated, nearest })
    }
}

fn winner(units: &[Vec<f64>], point: &[f64]) -> [usize; 2] {
    let distances = units.iter().map(|unit| squared_distance(unit, point)).zip(0..);
    let index = distances.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(0, |nearest| nearest.1);
    [index % SIDE, index / SIDE]
}

/// Kohonen's rule: the nearest unit and those around it move toward each lesson, less and less as they go on.
fn trained(points: &[&Vec<f64>], seed: u64) -> Vec<Vec<f64>> {
    let random = &mut stream(seed, u64::MAX, 0);
    let mut pick = || points[random.random_range(0..points.len())];
    let mut units: Vec<_> = (0..SIDE * SIDE).map(|_| pick().clone()).collect();
    for lesson in 0..LESSONS {
        let (point, fade) = (pick(), libm::exp(-2.3 * lesson as f64 / LESSONS as f64));
        let pull: Vec<_> = (0..SIDE).map(|apart| libm::exp(-0.5 * square(apart as f64 / (14.0 * fade)))).collect();
        let [column, row] = winner(&units, point);
        for (index, unit) in units.iter_mut().enumerate() {
            let rate = 0.6 * fade * pull[(index % SIDE).abs_diff(column)] * pull[(index / SIDE).abs_diff(row)];
            unit.iter_mut().zip(point).for_each(|(value, target)| *value += rate * (target - *value));
        }
    }
    units
}

impl OrganisedMap {
    /// The units a side.
    pub const SIDE: usize = SIDE;

    /// The sheet, tinted by the kinds of map that are nearest: green rings are liked, orange crosses disliked, and
    /// blue dots generated.
    pub fn preview(&self) -> Preview {
        let mut picture = Preview::blank([SIDE * CELL; 2], SPACE);
        let centre = |place: [usize; 2]| place.map(|index| (index as f32 + 0.5) * CELL as f32);
        for (index, nearest) in self.nearest.iter().enumerate() {
            let weights = nearest.map(|distance| 1.0 / (distance + 1e-9));
            let mixed = |channel: usize| {
                (0..3).map(|kind| weights[kind] * f64::from(COLOURS[kind][channel])).sum::<f64>()
                    / weights.iter().sum::<f64>()
            };
            picture.stroke(
                [centre([index % SIDE, index / SIDE]); 2],
                0.48 * CELL as f32,
                [0, 1, 2].map(|channel| (0.5 * mixed(channel)) as u8),
            );
        }
        for [x, y] in self.liked.iter().copied().map(centre) {
            picture.stroke([[x, y]; 2], 10.0, [120, 255, 200]);
            picture.stroke([[x, y]; 2], 6.5, SPACE);
        }
        for [x, y] in self.disliked.iter().copied().map(centre) {
            [7.0, -7.0]
                .into_iter()
                .for_each(|lean| picture.stroke([[x - 7.0, y - lean], [x + 7.0, y + lean]], 2.0, [255, 170, 90]));
        }
        self.generated.iter().for_each(|&place| picture.stroke([centre(place); 2], 5.0, [170, 210, 255]));
        picture
    }
}
