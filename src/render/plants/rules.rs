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
    /// How far from a viewer it is drawn at medium quality. It can be up to 1000 times its spacing.
    pub reach: f32,
    pub(super) model: Model,
}

impl Plant {
    /// One of the crate's own, with a radius and a reach that suit it. Many thousands cost little.
    pub fn species(species: Species, scatter: Scatter) -> Self {
        let (radius, reach) = species.radius_and_reach();
        let reach = reach.min(most_reach(&scatter));
        Self { planting: Planting::new(scatter, radius), sizes: 0.7..1.3, reach, model: Model::Species(species) }
    }

    /// A mesh of the game's own, with a radius of 0.5 and a reach of 200. Each is an entity, and Bevy draws them all
    /// as instances of one mesh.
    pub fn mesh<M: Material>(mesh: Handle<Mesh>, material: Handle<M>, scatter: Scatter) -> Self {
        let dress = dress(material);
        Self::own(scatter, move |plant, _| dress(plant.insert(Mesh3d(mesh.clone()))))
    }

    /// The same for any components, such as the root of a scene, or a mesh with a collider. A `Transform` among them
    /// moves, turns and scales the plant from where it stands.
    pub fn bundle<B: Bundle>(make: impl Fn(&Spot) -> B + Send + Sync + 'static, scatter: Scatter) -> Self {
        Self::own(scatter, move |plant, spot| {
            let bundle = make(spot);
            plant.queue_silenced(move |mut plant: EntityWorldMut| {
                let place = plant.get::<Transform>().copied().unwrap_or_default();
                if !plant.insert(bundle).is_despawned()
                    && let Some(mut own) = plant.get_mut::<Transform>().filter(|own| **own != place)
                {
                    *own = place * *own;
                }
            });
        })
    }

    fn own(scatter: Scatter, make: impl Fn(&mut EntityCommands, &Spot) + Send + Sync + 'static) -> Self {
        let reach = most_reach(&scatter).min(200.0);
        Self { planting: Planting::new(scatter, 0.5), sizes: 0.8..1.2, reach, model: Model::Own(Arc::new(make)) }
    }

    /// Stands in for a rule that cannot be used, so that the others keep their numbers.
    pub(super) fn nowhere() -> Self {
        Self::own(Scatter::new(0, 1e9).cover(0.0, 0.0), |_, _| {}).radius(0.0).reach(1e3)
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

    /// Where the one at a spot stands, how it is turned and how large it is. A level's spots are counted from its top
    /// left vertex, which is half of its extent from the middle, where a terrain's entity has its origin.
    pub fn transform(&self, spot: &Spot) -> Transform {
        let place = Transform::from_translation(spot.position.into()).with_scale(Vec3::splat(self.size(spot)));
        place.with_rotation(Quat::from_rotation_y(turn(spot)))
    }

    pub(super) fn size(&self, spot: &Spot) -> f32 {
        self.sizes.start.lerp(self.sizes.end, spot.whims[1])
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("a plant's spacing", self.planting.scatter.spacing, 1e-6..=1e9)?;
        check_range("a plant's reach", self.reach, 1e-6..=most_reach(&self.planting.scatter))?;
        [self.sizes.start, self.sizes.end]
            .into_iter()
            .try_for_each(|size| check_range("a plant's size", size, 1e-9..=1e9))
    }
}

/// Any further, and there would be over three million to find.
fn most_reach(scatter: &Scatter) -> f32 {
    1000.0 * scatter.spacing
}

pub(super) fn turn(spot: &Spot) -> f32 {
    std::f32::consts::TAU * spot.whims[0]
}
