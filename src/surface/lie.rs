//! How the land lies at a point.

use super::climate::Climate;
use crate::math::smoothstep;

/// What the cover and the colour of a point depend on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lie {
    /// Above the sea, and below the ground around it, as shares of the map's side.
    pub altitude: f32,
    pub hollow: f32,
    /// From about −1 where turf is thin to 1 where it is lush. It is noise, unless the climate has a heath line.
    pub mottle: f32,
    /// As a share of the slope limit.
    pub steepness: f32,
    /// How much each of these would like to lie there, from 0 to 1. Rock and snow overrule the first three.
    pub sand: f32,
    pub forest: f32,
    pub scree: f32,
    pub road: f32,
    /// Of a river or a lake, as a share of the map's side.
    pub depth: f32,
}

/// What is known of a point before the climate has had its say. The first three are as in a [`Lie`].
pub(super) struct Situation {
    pub altitude: f32,
    pub hollow: f32,
    pub steepness: f32,
    /// How much of the steepness faces the top of the map, which is in the shade.
    pub northness: f32,
    /// From 0 to about 1: how much water gathers or stands near by, and how much rock has fallen from above.
    pub wetness: f32,
    pub debris: f32,
    /// Broad noise that varies the colours, and finer noise that gathers forest into woods.
    pub mottle: f32,
    pub clump: f32,
    pub is_under_water: bool,
    /// From 0 on a pad to 1 well away from all of them.
    pub off_pads: f32,
}

impl Lie {
    /// With no road and no river. Also gives the moisture.
    pub(super) fn of(situation: Situation, climate: &Climate) -> (Self, f32) {
        let Situation { altitude, hollow, steepness, northness, wetness, debris, mottle, clump, .. } = situation;
        let sheltered = 0.1 * northness.clamp(-1.0, 1.0) + (25.0 * hollow).clamp(-0.12, 0.12);
        let gathered = 0.5 * wetness - 0.1 - 0.6 * altitude.max(0.0);
        let on_land = (climate.rain + gathered + sheltered + 0.06 * mottle).clamp(0.0, 1.0);
        let moisture = if situation.is_under_water { 1.0 } else { on_land };

        // Level ground is left as meadow, but for its wettest parts.
        let vigour = moisture + 0.3 * clump + 0.3 * smoothstep(0.15, 0.55, steepness) + 0.6 * climate.woods - 1.13;
        let below_tree_line = smoothstep(0.008, -0.008, altitude - climate.tree_line + 0.015 * clump);
        let forest = smoothstep(-0.04, 0.04, vigour)
            * below_tree_line
            * situation.off_pads
            * smoothstep(0.0, 0.05, climate.woods);
        let scree = smoothstep(0.3, 0.6, debris + 0.2 * clump) * smoothstep(0.35, 0.7, steepness);
        let sand = smoothstep(0.14, 0.02, moisture + 0.08 * clump);
        let banded = |line: f32| 0.4 * mottle + 1.6 * (1.0 - altitude / line).clamp(-0.7, 0.7);
        let mottle = climate.heath_line.map_or(mottle, banded);
        (Self { altitude, hollow, mottle, steepness, sand, forest, scree, road: 0.0, depth: 0.0 }, moisture)
    }

    /// From about −1 where turf is heath to 1 where it is lush.
    pub fn lushness(&self) -> f32 {
        0.5 * self.mottle + 120.0 * self.hollow - 7.0 * self.altitude + 0.15
    }
}
