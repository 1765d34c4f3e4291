//! Scores the heights of a program, by Frade's fitness or as a landscape.

use crate::goal::{Aim, DRAFT_SIZE, Level, Taste};
use crate::heightmap::Heightmap;
use crate::math::random::stream;
use crate::math::square;
use crate::programs::frade::{Frade, Score, are_heights};
use crate::programs::view::at_most;
use crate::programs::{ProgramSettings, Terminals, View};

/// The generation number of the stream that draws the taste.
const SETUP: u64 = u64::MAX;

#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub fitness: f64,
    pub objectives: [f64; 2],
    /// The vertical scale at which it was scored, if that is to be written into the program as it is.
    pub scale: Option<f64>,
}

impl Verdict {
    pub const WORST: Self = Self { fitness: f64::INFINITY, objectives: [f64::INFINITY; 2], scale: None };

    pub fn plus(self, cost: f64) -> Self {
        Self { fitness: self.fitness + cost, objectives: self.objectives.map(|objective| objective + cost), ..self }
    }
}

pub(super) enum Standard {
    Paper(Frade),
    Fitted(Frade),
    Landscape(Box<Aim>),
}

pub(super) struct Judge {
    pub standard: Standard,
    /// Where programs are worked out to be scored.
    pub view: View,
}

impl Judge {
    pub fn new(settings: &ProgramSettings) -> Self {
        match settings.terminals {
            Terminals::Fractal => {
                let taste = if settings.front > 0 {
                    Taste::torn()
                } else {
                    settings.taste.unwrap_or_else(|| Taste::drawn(&mut stream(settings.seed, SETUP, 0)))
                };
                let aim = Aim::new(settings.goal, settings.terms.clone(), taste);
                let aim = if settings.moves_ground() { aim.with_earthworks(&settings.pins) } else { aim };
                Self { standard: Standard::Landscape(aim.into()), view: at_most(settings.view, DRAFT_SIZE) }
            }
            _ if settings.paper => Self { standard: Standard::Paper(Frade::new(settings)), view: settings.view },
            _ => Self { standard: Standard::Fitted(Frade::new(settings)), view: settings.view },
        }
    }

    /// The verdict on a program of `size` nodes.
    pub fn verdict(&self, heights: &[f32], size: usize) -> Verdict {
        match &self.standard {
            Standard::Paper(frade) => {
                let Score { fitness, parts } = frade.score(heights);
                Verdict { fitness, objectives: parts, scale: None }
            }
            Standard::Fitted(frade) => match frade.fit(heights) {
                (Score::WORST, _) => Verdict::WORST,
                (Score { fitness, .. }, scale) => {
                    Verdict { fitness, objectives: [fitness, size as f64], scale: Some(scale) }
                }
            },
            Standard::Landscape(aim) => self.shape(heights).map_or(Verdict::WORST, |shape| {
                let (cost, draft) = aim.score(shape);
                let shared = cost.other + artifice(&draft) + 0.002 * size as f64;
                Verdict {
                    fitness: shared + cost.relief + cost.edges,
                    objectives: [shared + cost.relief, shared + cost.edges],
                    scale: None,
                }
            }),
        }
    }

    pub fn shape(&self, heights: &[f32]) -> Option<Heightmap> {
        let [width, height] = self.view.size;
        are_heights(heights).then(|| Heightmap::from_valid(width, height, self.view.cell_size(), heights.to_vec()))
    }
}

/// How much a draft gives itself away as a formula, which ground made from samples does not.
fn artifice(draft: &Level) -> f64 {
    let (map, report) = (draft.heightmap(), draft.report());
    let limit = report.slope_limit as f32 / 100.0 * map.cell_size();
    // The rise and the bend of the ground, summed over the cells that are walkable and over those that are not.
    let (mut sums, mut dead_flat, mut cells) = ([[1e-9_f32; 2]; 2], 0_u32, 0_u32);
    for row in (1..map.height() - 1).step_by(2) {
        for column in (1..map.width() - 1)
            .step_by(2)
            .filter(|&column| report.sea_level.is_none_or(|sea| map.at(column, row) >= sea))
        {
            let [own, left, right, above, below] =
                [(1, 1), (0, 1), (2, 1), (1, 0), (1, 2)].map(|(x, y)| map.at(column + x - 1, row + y - 1));
            let (rise, bend) = (
                0.5 * ((right - left).abs() + (below - above).abs()),
                (left + right + above + below - 4.0 * own).abs(),
            );
            let sum = &mut sums[usize::from(rise > 1.2 * limit)];
            (sum[0], sum[1]) = (sum[0] + rise, sum[1] + bend);
            (dead_flat, cells) = (dead_flat + u32::from(rise + bend < 0.06 * limit), cells + 1);
        }
    }
    let [gentle, steep] = sums.map(|[rise, bend]| f64::from(bend / rise));
    let [low, high] = map.range();
    let needle = f64::from((high - low) / map.extent()[0].max(map.extent()[1])) / report.relief.max(1e-9);
    let shoals = report.sea_level.map_or(0.0, |sea| {
        (1.0 - f64::from((sea - low) / map.extent()[0]) / (0.15 * report.relief.max(1e-9))).max(0.0)
    });
    let sheets = f64::from(dead_flat) / f64::from(cells.max(1));
    3.0 * square(steep - 0.66)
        + 1.5 * square(gentle - 0.68)
        + square((needle - 1.7).clamp(0.0, 10.0))
        + 4.0 * sheets
        + 0.4 * square(shoals)
}
