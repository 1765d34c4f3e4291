//! The component that asks for plants.

use bevy::prelude::*;

use super::natural::set;
use super::rules::Plant;
use crate::goal::Level;
use crate::programs::Endless;
use crate::render::subject::Subject;
use crate::surface::{Climate, Palette};

/// On the entity of a terrain or of endless ground, fills it with plants and rocks near its viewers.
///
/// They stand in the same places on every machine. They keep off roads, water and pads, and follow edits. Those that
/// have a [radius](Plant::radius) close no way that the goal's body had. A [`Draft`](crate::plugin::Draft) has none,
/// and an [`Overlay`](crate::Overlay) hides them.
#[derive(Component, Clone, Default)]
pub struct Plants {
    /// The length of a metre in the natural set, if that is asked for.
    metre: Option<f32>,
    own: Vec<Plant>,
    pub(super) parting: f32,
}

impl Plants {
    /// The set that suits the ground's climate and palette, on ground whose unit is a metre.
    pub fn natural() -> Self {
        Self::natural_at(1.0)
    }

    /// The same on ground where a metre is this long.
    pub fn natural_at(metre: f32) -> Self {
        Self { metre: Some(metre), ..default() }
    }

    /// These and no others.
    pub fn new(plants: impl IntoIterator<Item = Plant>) -> Self {
        Self { own: plants.into_iter().collect(), ..default() }
    }

    /// With one more.
    pub fn with(mut self, plant: Plant) -> Self {
        self.own.push(plant);
        self
    }

    /// Dissolves the crate's own trees and bushes that are in the middle of a camera's view and within this distance of
    /// it, in the world's units, so that they do not hide a character that it follows.
    pub fn parting(self, distance: f32) -> Self {
        Self { parting: distance, ..self }
    }

    /// All the rules for a level that is drawn in `palette`. Given their plantings, [`Level::plant`] finds the very
    /// spots that are drawn, for colliders. It counts them from the top left vertex, and not from the terrain's middle.
    pub fn on_level(&self, level: &Level, palette: &Palette) -> Vec<Plant> {
        let datum = level.datum();
        self.rules(level.climate(), palette, datum, level.heightmap().longer_side())
    }

    /// The same for [`Endless::plant`].
    pub fn on_endless(&self, ground: &Endless, palette: &Palette) -> Vec<Plant> {
        self.rules(ground.climate(), palette, 0.0, ground.home().extent)
    }

    pub(super) fn on(&self, subject: &Subject, palette: &Palette) -> Vec<Plant> {
        match subject {
            Subject::Level(level) => self.on_level(level, palette),
            Subject::Endless(ground) => self.on_endless(ground, palette),
        }
    }

    fn rules(&self, climate: &Climate, palette: &Palette, datum: f32, side: f32) -> Vec<Plant> {
        let heights = |share: f32| datum + share * climate.tree_line.min(0.12) * side;
        let scaled = |mut plant: Plant, metre: f32| {
            let scatter = &mut plant.planting.scatter;
            // Covers know only the climate's snow line.
            if palette.snow_line < climate.palette.snow_line {
                scatter.heights.end = scatter.heights.end.min(datum + 0.9 * palette.snow_line * side);
            }
            (scatter.spacing, scatter.clump) = (scatter.spacing * metre, scatter.clump * metre);
            (plant.planting.radius, plant.reach) = (plant.planting.radius * metre, plant.reach * metre);
            Plant { sizes: plant.sizes.start * metre..plant.sizes.end * metre, ..plant }
        };
        let natural =
            self.metre.map(|metre| set(climate, palette, heights).into_iter().map(move |plant| scaled(plant, metre)));
        natural.into_iter().flatten().chain(self.own.iter().cloned()).collect()
    }
}
