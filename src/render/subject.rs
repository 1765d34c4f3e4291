//! What is drawn, and how.

use std::sync::Arc;

use bevy::prelude::*;

use super::quality::Quality;
use super::surroundings::Surroundings;
use crate::goal::Level;
use crate::math::smoothstep;
use crate::plugin::Terrain;
use crate::programs::Endless;
use crate::shading::Overlay;
use crate::surface::Palette;

/// What is drawn. It is cheap to clone.
#[derive(Clone)]
pub(super) enum Subject {
    Level(Arc<Level>),
    Endless(Arc<Endless>),
}

impl Subject {
    /// An entity's ground, as the workers may have it.
    pub fn of(terrain: Option<&Terrain>, endless: Option<&Endless>) -> Option<Self> {
        let level = terrain.map(|terrain| Self::Level(terrain.snapshot().0.clone()));
        level.or_else(|| endless.map(|ground| Self::Endless(Arc::new(ground.clone()))))
    }

    /// The length that the palette's heights are shares of.
    pub fn side(&self) -> f32 {
        match self {
            Self::Level(level) => level.heightmap().longer_side(),
            Self::Endless(ground) => ground.home().extent,
        }
    }

    pub fn cell_size(&self) -> f32 {
        match self {
            Self::Level(level) => level.heightmap().cell_size(),
            Self::Endless(ground) => ground.cell_size(),
        }
    }

    pub fn sea_level(&self) -> Option<f32> {
        match self {
            Self::Level(level) => level.report().sea_level,
            Self::Endless(ground) => ground.goal().sea_level(),
        }
    }

    /// The x and the z of column 0, row 0.
    pub fn corner(&self) -> [f64; 2] {
        match self {
            Self::Level(level) => level.heightmap().corner().xz().as_dvec2().into(),
            Self::Endless(ground) => ground.corner(),
        }
    }
}

/// The colours of an entity that has these components.
pub(super) fn palette_of(own: Option<&Palette>, terrain: Option<&Terrain>, endless: Option<&Endless>) -> Palette {
    let climate = terrain.map(|terrain| terrain.level().climate()).or(endless.map(Endless::climate));
    own.or(climate.map(|climate| &climate.palette)).copied().unwrap_or_default()
}

/// All that decides a subject's meshes and materials besides its ground.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub palette: Palette,
    pub overlay: Overlay,
    pub surroundings: Option<Surroundings>,
    pub quality: Quality,
    /// The coarsest level of the chunks on a small map. With 0, nothing depends on the viewers.
    pub coarsest: Option<u32>,
    pub has_own_material: bool,
    /// Whether its triangles must be wound the other way, since the entity's transform turns them over.
    pub is_mirrored: bool,
    pub keeps_meshes: bool,
    pub keeps_patches: bool,
}

impl Look {
    /// Whether the meshes of one will do for the other.
    pub fn is_same(&self, other: &Self) -> bool {
        let rest =
            |&Self {
                 overlay, surroundings, quality, coarsest, has_own_material, is_mirrored, keeps_meshes, ..
             }| { (overlay, surroundings, quality, coarsest, has_own_material, is_mirrored, keeps_meshes) };
        self.palette.is_same(&other.palette) && rest(self) == rest(other)
    }

    /// From 0 for green turf to 1 for that of a desert.
    pub fn parchedness(&self) -> f32 {
        let [_, _, [red, ..], ..] = self.palette.linear();
        smoothstep(0.25, 0.4, red)
    }

    /// Whether the accessible area can be seen on it.
    pub fn shows_masks(&self) -> bool {
        self.has_own_material || self.overlay != Overlay::None
    }

    /// Whether the overlay is in the vertices' colours.
    pub fn is_painted(&self) -> bool {
        matches!(self.overlay, Overlay::Slope | Overlay::Edges)
    }

    /// Whether the vertices have colours.
    pub fn has_colours(&self) -> bool {
        self.has_own_material || self.is_painted()
    }

    pub fn morphs(&self) -> bool {
        self.coarsest != Some(0) && !self.has_own_material
    }
}
