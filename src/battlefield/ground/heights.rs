//! Heights from outlines: floors, cliffs with scree at their feet, ramps, mountains and shores.
//!
//! All lengths are the arena's, and the slope limit is 58%.

use super::cliff;
use super::curves::{hinge, smooth_max, smooth_min};
use super::fields::{enlarged, symmetric};
use super::gateways::Gateways;
use super::outlines::Outlines;
use super::texture::Texture;
use crate::battlefield::arena::{Arena, Grid, LOWLAND};
use crate::battlefield::plan::Plan;
use crate::battlefield::symmetry::Group;
use crate::goal::PinKind;
use crate::math::blur::average_nearby;
use crate::math::{distance, lerp, smoothstep, soft_clamp, square};
use crate::parallel;

pub(super) const SLOPE_LIMIT: f32 = 0.58;
/// The width of the beaches.
const BEACH: f32 = 0.3;
/// The slope of the scree at the foot of a mountain.
const SCREE: f32 = 0.82;
/// The mean depth of the rills on the open ground, at the most.
const RILLS: f32 = 0.005;

/// What is set by trial, until the ground has its shares.
#[derive(Clone)]
pub(super) struct Trim {
    /// How far the rock's outline is pushed out, at each vertex, and the water's.
    pub rock: Vec<f32>,
    pub water: f32,
    /// The height of the mountains, over their usual one. Low ones go with a shallow sea.
    pub mountains: f32,
    /// The same for the swells of the open ground.
    pub swells: f32,
}

/// All that the heights are made from, at the level's own vertices.
pub(super) struct Relief {
    pub grid: Grid,
    rock: Vec<f32>,
    water: Vec<f32>,
    gateways: Gateways,
    rolling: Vec<f32>,
    texture: Texture,
    /// The least height of a mountain, where a peak is pinned.
    peaks: Vec<f32>,
    /// What erosion has done to the mountains, and a symmetric likeness of its rills for the rest.
    erosion: Vec<f32>,
    rills: Vec<f32>,
}

impl Relief {
    pub fn new(plan: &Plan, outlines: &Outlines, grid: Grid, texture: Texture) -> Self {
        let fields = [&outlines.rock, &outlines.water, &outlines.plateaus[0], &outlines.plateaus[1], &outlines.rolling];
        let mut fields = fields.map(Vec::clone);
        parallel::for_each(&mut fields, |field| *field = enlarged(std::mem::take(field), outlines.grid, grid));
        let ([rock, water, middle, high, rolling], count) = (fields, grid.count());
        let gateways = Gateways::new(plan, outlines, grid, [middle, high]);
        let [peaks, erosion, rills] = [(); 3].map(|()| vec![0.0; count]);
        let mut relief = Self { grid, rock, water, gateways, rolling, texture, peaks, erosion, rills };
        for mark in plan.arena.marked(PinKind::Peak) {
            let top = 0.55 + 1.2 * mark.radius;
            for (index, point) in grid.around(&[mark.centre], top) {
                relief.peaks[index] = relief.peaks[index].max(top - 1.3 * distance(point, mark.centre));
            }
        }
        relief
    }

    /// Takes in the change of height that erosion has made at each vertex.
    pub fn weather(&mut self, erosion: Vec<f32>, group: &Group) {
        let mut broad = erosion.clone();
        (0..2).for_each(|_| average_nearby(&mut broad, self.grid.sides[0], (0.09 / self.grid.spacing()) as usize + 1));
        let rills: Vec<_> = erosion.iter().zip(broad).map(|(all, broad)| all - broad).collect();
        let open = || rills.iter().zip(&self.rock).filter(|vertex| *vertex.1 < -0.2).map(|vertex| vertex.0.abs());
        let depth = open().map(f64::from).sum::<f64>() as f32 / open().count().max(1) as f32;
        let rills = rills.iter().map(|rill| soft_clamp(rill * RILLS / depth.max(RILLS), 0.005)).collect();
        ([self.rills], self.erosion) = (symmetric([rills], group, self.grid, 0.2), erosion);
    }

    pub fn heights(&self, arena: &Arena, trim: &Trim, has_sea: bool) -> Vec<f32> {
        let height = |index: usize| self.height(index, arena.tier_height, trim, has_sea);
        parallel::map_range(0..self.grid.count(), 4096, height)
    }

    #[inline]
    fn height(&self, at: usize, tier_height: f32, trim: &Trim, has_sea: bool) -> f32 {
        let Texture { swells, grain, bays, gullies, .. } = &self.texture;
        let (bay, gully, ways) = (bays[at], gullies[at], &self.gateways);
        let shore = smooth_max(-self.water[at] - trim.water, ways.least_inland[at], 0.14);
        let inland = if has_sea { shore + 0.018 * bay } else { 9.0 };
        let rolling = self.rolling[at]
            * trim.swells
            * (0.018 * soft_clamp(swells[at], 1.5) + 0.0009 * grain[at] + 0.4 * self.rills[at]);
        let floor = if inland < 0.0 {
            0.3 * soft_clamp(inland, 0.3 * trim.mountains.min(1.0))
        } else {
            (LOWLAND + rolling) * (1.0 - square(1.0 - (inland / BEACH).min(1.0)))
        };
        let width = cliff::width(tier_height);
        let rise = |step: usize| {
            let easing = ways.easing[step][at];
            let inside = (ways.plateaus[step][at] + 0.016 * easing.crags * bay) / width;
            // Cliffs and mountains stand with their feet in the water, so that no beach leads round them.
            let from_shore = inland / width - 0.2 - 0.75 * step as f32;
            cliff::rise(inside, from_shore, gully, easing)
        };
        let terrace = tier_height * (rise(0) + rise(1));

        let depth = smooth_min(self.rock[at] + trim.rock[at] + 0.026 * bay, ways.most_rock[at] - 0.006 * gully, 0.03);
        let depth = depth.min(inland + 0.04);
        if depth < -0.07 {
            return floor + terrace;
        }
        // A cliff that runs under a mountain would saw through it.
        let eased = |step: usize| smoothstep(-0.2, 0.2, ways.plateaus[step][at].min(inland - 0.1));
        let terrace = lerp(terrace, tier_height * (eased(0) + eased(1)), smoothstep(0.05, 0.25, depth));
        floor + terrace + self.mountain(at, depth, trim)
    }

    /// The height of the rock over the ground that it stands on, `depth` inside its outline.
    #[inline]
    fn mountain(&self, at: usize, depth: f32, trim: &Trim) -> f32 {
        let (sample, grain, gully) = (self.texture.mountains[at], self.texture.grain[at], self.texture.gullies[at]);
        let (foot, inside) = (SCREE * hinge(depth + 0.012 + 0.006 * gully, 0.035), smoothstep(0.04, 0.16, depth));
        // A band of crags stands above the scree. Above that the sample has the say, as far as the rock is deep.
        let crags = smooth_min(1.3 * hinge(depth - 0.045 - 0.022 * gully, 0.01), 0.05, 0.02);
        let slopes = (foot + crags) * (1.0 + 0.17 * inside * sample) + 0.25 * hinge(depth - 0.25, 0.1);
        let summit =
            0.075 + 0.7 * depth - 0.2 * hinge(depth - 0.4, 0.2) + sample * (0.01 * inside + 0.17 * depth.min(0.5));
        let mountain = smooth_min(slopes, summit.max(0.075), 0.04);
        // The broad relief of a sample is lost on a small rock, which would be a plain cone.
        let knobs = smoothstep(0.02, 0.1, depth) * smoothstep(0.4, 0.15, depth) * (0.008 * grain - 0.009 * gully);
        let mountain = mountain + knobs + (trim.mountains - 1.0) * hinge(mountain - 0.07, 0.02);
        let mountain = mountain.max(inside * self.peaks[at]);
        // Erosion that builds up would make a needle of a small rock.
        let worn = (inside * self.erosion[at]).max(-0.3 * mountain);
        (mountain + smooth_min(worn, 0.02 + 1.2 * hinge(depth - 0.2, 0.08), 0.02)).max(foot.min(0.06))
    }
}
