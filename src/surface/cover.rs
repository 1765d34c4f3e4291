//! What the ground is covered with.

use std::ops::Index;

use super::lie::Lie;
use crate::math::smoothstep;

/// A kind of ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cover {
    /// Beaches, the beds of all water, and the driest ground of a dry climate.
    Sand,
    /// Whatever is nothing else.
    Grass,
    /// Moist slopes below the tree line.
    Forest,
    /// Slopes under cliffs.
    Scree,
    /// Ground that is too steep to walk on, but for the gentlest of it where that is wooded.
    Rock,
    /// High ground, where it is not sheer.
    Snow,
    /// Roads.
    Road,
}

impl Cover {
    /// Every kind, in the order of a splat map's channels.
    pub const ALL: &[Self] = &[Self::Sand, Self::Grass, Self::Forest, Self::Scree, Self::Rock, Self::Snow, Self::Road];
}

/// The weight of each [`Cover`] at a point, as `covers[Cover::Forest]`. They add up to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Covers([f32; Cover::ALL.len()]);

impl Index<Cover> for Covers {
    type Output = f32;

    fn index(&self, cover: Cover) -> &f32 {
        &self.0[cover as usize]
    }
}

impl Covers {
    /// Each is laid over those before it, beginning with grass.
    pub(crate) fn of(lie: &Lie, snow_line: f32, has_sea: bool) -> Self {
        let Lie { altitude, hollow, mottle, steepness, .. } = *lie;
        let beach = if has_sea { smoothstep(0.0012, 0.0003, altitude + 0.0005 * mottle) } else { 0.0 };
        let snowy = smoothstep(-0.008, 0.008, altitude - snow_line + 0.012 * mottle + 2.5 * hollow);
        let is_dry = f32::from(u8::from(lie.depth == 0.0));
        let layers = [
            (Cover::Forest, lie.forest),
            (Cover::Scree, lie.scree),
            (Cover::Sand, beach.max(lie.sand).max(1.0 - is_dry)),
            // Rock begins at the slope limit, so that a player can see where they may go. Only woods climb further.
            (Cover::Rock, smoothstep(0.85, 1.15, steepness - 0.4 * lie.forest)),
            (Cover::Snow, is_dry * snowy * smoothstep(3.6, 2.3, steepness)),
            (Cover::Road, lie.road),
        ];
        let (mut weights, mut bare) = ([0.0; Cover::ALL.len()], 1.0);
        for (cover, share) in layers.into_iter().rev() {
            weights[cover as usize] = bare * share;
            bare *= 1.0 - share;
        }
        weights[Cover::Grass as usize] = bare;
        Self(weights)
    }

    /// The cover that weighs most.
    pub fn main(&self) -> Cover {
        Cover::ALL.iter().copied().max_by(|&one, &other| self[one].total_cmp(&self[other])).unwrap_or(Cover::Grass)
    }

    /// The sum of some points' covers, each by its weight.
    pub(crate) fn blend(parts: [(Self, f32); 3]) -> Self {
        Self(std::array::from_fn(|cover| parts.iter().map(|(covers, weight)| weight * covers.0[cover]).sum()))
    }
}
