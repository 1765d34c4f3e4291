//! The plants and rocks that are made in code.

use bevy::prelude::*;

/// A plant or a rock that needs no asset. Its sizes are in metres, and its colours come from the palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Reflect)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub enum Species {
    /// A dark conifer, about 9 m tall.
    Spruce,
    /// A broad, round tree, about 7 m tall.
    Oak,
    /// A light tree with white bark, about 7 m tall.
    Birch,
    /// A narrow tree, about 11 m tall.
    Poplar,
    /// A leaning palm, about 7 m tall.
    Palm,
    /// A cactus with arms, about 3 m tall.
    Cactus,
    /// About 1 m tall.
    Bush,
    /// About 2 m wide.
    Boulder,
    /// A few pebbles.
    Stones,
    /// A tuft in the colour of the turf.
    Grass,
    /// A few stalks with heads of one colour.
    Flowers,
    /// A clump, about 1.3 m tall.
    Reeds,
    /// A rosette of fronds.
    Fern,
}

impl Species {
    /// How far from its middle it stops a body, and from how far it is seen.
    pub(super) fn radius_and_reach(self) -> (f32, f32) {
        match self {
            Self::Spruce | Self::Birch | Self::Poplar | Self::Palm => (0.25, 1500.0),
            Self::Oak => (0.4, 1500.0),
            Self::Cactus => (0.3, 600.0),
            Self::Boulder => (1.0, 600.0),
            Self::Bush => (0.0, 500.0),
            Self::Reeds => (0.0, 130.0),
            Self::Stones | Self::Fern | Self::Flowers => (0.0, 75.0),
            Self::Grass => (0.0, 60.0),
        }
    }

    pub(super) fn is_stone(self) -> bool {
        matches!(self, Self::Boulder | Self::Stones)
    }

    pub(super) fn is_undergrowth(self) -> bool {
        matches!(self, Self::Stones | Self::Grass | Self::Flowers | Self::Reeds | Self::Fern)
    }

    /// The distances at which it gives way to its second shape and to its third.
    pub(super) fn simpler_at(self) -> [f32; 2] {
        if self.is_undergrowth() { [12.0, 28.0] } else { [70.0, 260.0] }
    }

    /// In linear light, as the palette's `colours` are. `turf` is the colour of the grass that it stands in, and `whim`
    /// is its own, from 0 to 1.
    pub(super) fn tint(self, colours: &[Vec3; 9], turf: Vec3, whim: f32) -> Vec3 {
        let [sand, lush, grass, heath, rock, strata, ..] = *colours;
        let leaves =
            |light: Vec3, share: f32| lush.lerp(light, share * whim * whim) * (0.85 + 0.3 * (7.0 * whim).fract());
        match self {
            Self::Spruce => leaves(grass, 0.35) * Vec3::new(0.72, 0.8, 0.95),
            Self::Oak | Self::Bush => 1.15 * leaves(grass * Vec3::new(1.25, 1.05, 0.6), 0.8),
            Self::Birch => leaves(heath * Vec3::new(1.1, 1.0, 0.3), 0.7).lerp(grass, 0.45),
            Self::Poplar | Self::Palm | Self::Fern => 1.2 * leaves(grass, 0.6),
            Self::Cactus => leaves(grass, 0.2) * Vec3::new(0.65, 0.95, 0.9),
            Self::Boulder => rock.lerp(strata, whim),
            Self::Stones => rock.lerp(sand, 0.4 * whim),
            Self::Grass => turf.lerp(heath, 0.35 * whim * whim * whim) * (0.92 + 0.16 * whim),
            Self::Reeds => lush.lerp(heath, 0.25 + 0.4 * whim),
            Self::Flowers => [Vec3::new(0.85, 0.85, 0.8), Vec3::new(0.9, 0.62, 0.04), Vec3::new(0.36, 0.2, 0.7)]
                [(2.999 * whim) as usize],
        }
    }
}
