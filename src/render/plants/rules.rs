//! One kind of plant: what it looks like, and where it stands.

use std::ops::Range;
use std::sync::Arc;

use bevy::prelude::*;

use super::species::Species;
use crate::error::{Result, check_range};
use crate::goal::{Planting, Scatter, Spot};
use crate::render::materials::dress;

#[derive(Clone)]
pub(super) enum Model {
    Species(Species),
    Own(Arc<dyn Fn(&mut EntityCommands, &Spot) + Send + Sync>),
}

/// One rule of [`Plants`](super::Plants). Its lengths are in the terrain's own units.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_landrace::render::{Plant, Plants, Species};
/// use bevy_landrace::{Cover, Scatter};
///
/// fn orchard(toadstool: Handle<Mesh>, red: Handle<StandardMaterial>) -> Plants {
///     let trees = Plant::species(Species::Oak, Scatter::new(1, 7.0).on(Cover::Grass).slopes(0.0..15.0));
///     let toadstools = Plant::mesh(toadstool, red, Scatter::new(2, 3.0).on(Cover::Forest)).radius(0.0).reach(40.0);
///     Plants::new([trees.sizes(0.5..0.7), toadstools])
/// }
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Plant {
    /// Where it stands, and how wide it is to a body.
    pub planting: Planting,
    /// What its size is multiplied by, from the least to the most.
    pub sizes: Range<f32>,
    /// How far from a viewer it is drawn at medium quality.
    pub reach: f32,
    pub(super) model: Model,
}

impl Plant {
    /// One of the crate's own, with a radius and a reach that suit it. Many thousands cost little.
    pub fn species(species: Species, scatter: Scatter) -> Self {
        let (radius, reach) = species.radius_and_reach();
        Self { planting: Planting::new(scatter, radius), sizes: 0.7..1.3, reach, model: Model::Species(species) }
    }

    /// A mesh of the game's own, with a radius of 0.5 and a reach of 200. Each is an entity, and Bevy draws them all
    /// as instances of one mesh.
    pub fn mesh<M: Material>(mesh: Handle<Mesh>, material: Handle<M>, scatter: Scatter) -> Self {
        let dress = dress(material);
        Self::own(scatter, move |plant, _| dress(plant.insert(Mesh3d(mesh.clone()))))
    }

    /// The same for any components, such as the root of a scene, or a mesh with a collider.
    pub fn bundle<B: Bundle>(make: impl Fn(&Spot) -> B + Send + Sync + 'static, scatter: Scatter) -> Self {
        Self::own(scatter, move |plant, spot| _ = plant.insert(make(spot)))
    }

    fn own(scatter: Scatter, make: impl Fn(&mut EntityCommands, &Spot) + Send + Sync + 'static) -> Self {
        Self { planting: Planting::new(scatter, 0.5), sizes: 0.8..1.2, reach: 200.0, model: Model::Own(Arc::new(make)) }
    }

    /// Sets how far from its middle it stops a body. With 0 it may stand anywhere, even in a narrow pass.
    pub fn radius(self, radius: f32) -> Self {
        Self { planting: Planting::new(self.planting.scatter, radius), ..self }
    }

    /// Sets its [sizes](field@Self::sizes).
    pub fn sizes(self, sizes: Range<f32>) -> Self {
        Self { sizes, ..self }
    }

    /// Sets its [reach](field@Self::reach).
    pub fn reach(self, reach: f32) -> Self {
        Self { reach, ..self }
    }

    /// Which of the crate's own it is, if it is one.
    pub fn as_species(&self) -> Option<Species> {
        if let Model::Species(species) = self.model { Some(species) } else { None }
    }

    /// Where the one at a spot stands, how it is turned and how large it is.
    pub fn transform(&self, spot: &Spot) -> Transform {
        let place = Transform::from_translation(spot.position.into()).with_scale(Vec3::splat(self.size(spot)));
        place.with_rotation(Quat::from_rotation_y(turn(spot)))
    }

    pub(super) fn size(&self, spot: &Spot) -> f32 {
        self.sizes.start.lerp(self.sizes.end, spot.whims[1])
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("a plant's spacing", self.planting.scatter.spacing, 1e-6..=1e9)?;
        // Any further, and there would be over three million to find.
        check_range("a plant's reach", self.reach, 1e-6..=1000.0 * self.planting.scatter.spacing)?;
        [self.sizes.start, self.sizes.end]
            .into_iter()
            .try_for_each(|size| check_range("a plant's size", size, 1e-9..=1e9))
    }
}

pub(super) fn turn(spot: &Spot) -> f32 {
    std::f32::consts::TAU * spot.whims[0]
}
