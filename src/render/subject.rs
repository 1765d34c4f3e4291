//! What is drawn, and how.

use std::sync::Arc;

use bevy::prelude::*;

use super::layout::{Bounds, Eye};
use crate::goal::Level;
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
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Level(level) => Bounds::Finite(level.heightmap().sides().map(|side| side as i64 - 1)),
            Self::Endless(ground) => Bounds::Endless(f64::from(ground.reach() / ground.cell_size())),
        }
    }

    /// A viewer at a point of the entity's own space.
    pub fn eye(&self, point: Vec3) -> Eye {
        let ([column, row], ground, cell) = match self {
            Self::Level(level) => {
                let (map, on_map) = (level.heightmap(), (point - level.heightmap().corner()).xz());
                let nearest = on_map.clamp(Vec2::ZERO, map.extent().into());
                let place = (on_map / map.cell_size()).as_dvec2().into();
                (place, map.height_at([nearest.x, nearest.y]).unwrap_or(0.0), map.cell_size())
            }
            Self::Endless(ground) => {
                let xz = point.xz().as_dvec2().into();
                (ground.place(xz), ground.height_at(xz), ground.cell_size())
            }
        };
        [column, row, f64::from((point.y - ground).abs() / cell)].map(|cells| cells.clamp(-1e12, 1e12))
    }

    /// The length that the palette's heights are shares of, the slope limit in percent, and the sea level.
    pub fn measures(&self) -> (f32, f64, Option<f32>) {
        match self {
            Self::Level(level) => {
                (level.heightmap().longer_side(), level.report().slope_limit, level.report().sea_level)
            }
            Self::Endless(ground) => (ground.home().extent, ground.goal().slope, ground.goal().sea_level()),
        }
    }
}

/// All that decides a subject's meshes besides its ground.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub palette: Palette,
    pub overlay: Overlay,
    /// Whether the accessible area can be seen on it.
    pub shows_masks: bool,
    /// Whether its triangles must be wound the other way, since the entity's transform turns them over.
    pub is_mirrored: bool,
    pub keeps_meshes: bool,
    pub keeps_patches: bool,
}

impl Look {
    /// Whether the meshes of one will do for the other.
    pub fn is_same(&self, other: &Self) -> bool {
        let rest = |look: &Self| (look.overlay, look.is_mirrored, look.keeps_meshes);
        self.palette.is_same(&other.palette) && rest(self) == rest(other)
    }
}
