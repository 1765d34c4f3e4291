//! A level on an entity.

use std::sync::Arc;

use bevy::prelude::*;

use super::PlacedTerrain;
use crate::goal::{Level, Report};
use crate::heightmap::Heightmap;

/// A level in the world. It is cheap to clone.
///
/// The middle of the map is at the entity's origin, with columns along +x and rows along +z. A bred level has its sea
/// at height 0. Runs insert it, and a game may too: see [`Goal::fit`](crate::Goal::fit).
#[derive(Component, Clone, Debug)]
#[require(Transform)]
pub struct Terrain {
    level: Arc<Level>,
    #[cfg(feature = "avian")]
    shape: Arc<std::sync::OnceLock<avian3d::parry::shape::SharedShape>>,
}

impl Terrain {
    /// A terrain of `level`.
    pub fn new(level: impl Into<Arc<Level>>) -> Self {
        Self {
            level: level.into(),
            #[cfg(feature = "avian")]
            shape: Arc::default(),
        }
    }

    /// For a worker: also does what the main thread would otherwise have to when it is inserted.
    pub(super) fn prepared(level: Level) -> Self {
        let terrain = Self::new(level);
        #[cfg(feature = "avian")]
        terrain.shape();
        terrain
    }

    #[cfg(feature = "avian")]
    pub(crate) fn shape(&self) -> &avian3d::parry::shape::SharedShape {
        self.shape.get_or_init(|| super::heightfield(self.heightmap()))
    }

    /// The heights, the walkable ground and the report.
    pub fn level(&self) -> &Level {
        &self.level
    }

    #[cfg(feature = "render")]
    pub(crate) fn shared_level(&self) -> Arc<Level> {
        self.level.clone()
    }

    /// The level's heights.
    pub fn heightmap(&self) -> &Heightmap {
        self.level.heightmap()
    }

    /// The level's measurements.
    pub fn report(&self) -> &Report {
        self.level.report()
    }

    /// The terrain as it lies under its entity's transform, to ask about points of the world.
    pub fn placed(&self, transform: &GlobalTransform) -> PlacedTerrain<'_> {
        PlacedTerrain::new(&self.level, transform.affine() * bevy::math::Affine3A::from_translation(self.corner()))
    }

    /// Where column 0, row 0 lies at height 0, in the entity's own space.
    pub(crate) fn corner(&self) -> Vec3 {
        let [across, down] = self.heightmap().extent();
        Vec3::new(across, 0.0, down) / -2.0
    }
}
