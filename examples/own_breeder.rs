//! A breeder of a game's own, whose shapes get our goal, water and recipe. It runs with no Bevy; in a game, spawn
//! `Evolve::shape(breeder, settings)`.

use bevy_landrace::prelude::*;
use bevy_landrace::shapes::{ShapeRecipe, ShapeSearch};
use bevy_landrace::{Result, Step};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const GENERATIONS: u32 = 40;

/// Climbs toward a field of cones that has as many obstacle edges as it likes.
struct Cones {
    /// The x, the z and the height of each.
    best: Vec<[f32; 3]>,
    settings: FinishSettings,
    random: Xoshiro256PlusPlus,
    progress: Progress,
}

fn shape_of(cones: &[[f32; 3]]) -> Result<Heightmap> {
    let height = |column: usize, row: usize| {
        let of_cone = |[x, z, top]: &[f32; 3]| top - ((x - column as f32).abs() + (z - row as f32).abs()).sqrt();
        cones.iter().map(of_cone).fold(f32::MIN, f32::max)
    };
    Heightmap::from_fn(97, 97, height)?.with_extent(256.0)
}

impl Search for Cones {
    type Output = Heightmap;

    fn step(&mut self) -> Result<Step> {
        if self.progress.generations == GENERATIONS {
            return Ok(Step::Finished);
        }
        let mut child = self.best.clone();
        child[self.random.random_range(0..self.best.len())] =
            [96.0, 96.0, 3.0].map(|most| self.random.random_range(0.0..most));
        // A draft is the shape, flooded and scaled to the goal, and measured.
        let draft = Recipe::from(ShapeRecipe::new(shape_of(&child)?, self.settings.clone())).draft(64)?;
        let cost = (draft.report().edges - 0.15).abs();
        self.progress.generations += 1;
        if self.progress.fitness.is_some_and(|best| best <= cost) {
            return Ok(Step::Working);
        }
        (self.best, self.progress.fitness) = (child, Some(cost));
        Ok(Step::Improved)
    }

    fn best(&self) -> Option<Heightmap> {
        shape_of(&self.best).ok()
    }

    fn progress(&self) -> Progress {
        self.progress
    }
}

fn main() -> Result<()> {
    let settings = FinishSettings::default().goal(Goal::default().players(3).rivers(1));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let best = (0..12).map(|_| [96.0, 96.0, 3.0].map(|most| random.random_range(0.0..most))).collect();
    let breeder = Cones { best, settings: settings.clone(), random, progress: Progress::default() };
    let bred = ShapeSearch::new(breeder, settings).size(257).finish()?;
    let (report, text) = (bred.level.report(), Recipe::from(bred.recipe).to_string());
    println!(
        "goal met: {}; rivers: {}; the recipe takes {} kB",
        report.goal_met,
        report.rivers.len(),
        text.len() / 1000
    );
    Ok(())
}
