//! From a plan to a shape: draw its outlines, dress them with a sample's relief, weather the mountains, and trim.

mod cliff;
mod curves;
mod fields;
mod gateways;
mod heights;
mod outcrops;
mod outlines;
mod texture;
mod trimming;

use heights::{Relief, SLOPE_LIMIT, Trim};
pub(super) use outlines::CELLS as DRAFT_CELLS;
use outlines::Outlines;
use texture::{Texture, country};
use trimming::Trimming;

use super::plan::Plan;
use crate::drainage::with_valleys;
use crate::error::{Error, Result};
use crate::finish::Frame;
use crate::goal::Goal;
use crate::heightmap::{Erosion, Heightmap};
use crate::patches::PatchDatabase;
use crate::steps::pause;

/// The most times that the ground is measured and trimmed.
const TRIALS: u32 = 7;

/// Real heights, with the sea at 0.
pub(super) async fn ground(
    plan: &Plan,
    samples: &PatchDatabase,
    frame: Frame,
    goal: &Goal,
    erosion: Erosion,
) -> Result<Heightmap> {
    let (arena, grid, outlines) = (&plan.arena, plan.arena.grid(frame.sides), Outlines::new(plan));
    pause().await;
    let country = samples.with_relief(|sample| country(arena, grid, sample, plan.seed))?;
    let texture = Texture::new(arena, grid, country, plan.seed).await;
    pause().await;
    let mut relief = Relief::new(plan, &outlines, grid, texture);
    let unit = frame.extent / arena.sides[0].max(arena.sides[1]);
    let raise = |relief: &Relief, trim: &Trim, slope: f32| {
        let heights = relief.heights(arena, trim, goal.water > 0.0);
        let mut map = Heightmap::from_valid(frame.sides[0], frame.sides[1], frame.cell_size(), heights);
        map.rescale(0.0, unit * slope / SLOPE_LIMIT);
        map
    };
    let mut trimming = Trimming::new(plan, &outlines, grid, goal);
    let mut nearest: Option<(f64, Heightmap)> = None;
    for trial in 0..TRIALS {
        pause().await;
        // Erosion waits until the outlines are about where they will stay.
        if trial == 1 && erosion.passes > 0 {
            let bare = raise(&relief, &trimming.trim, SLOPE_LIMIT);
            let erosion = Erosion { sea_level: goal.sea_level(), ..erosion };
            let worn = with_valleys(bare.clone(), erosion, plan.seed).await;
            pause().await;
            let changes = worn.values().iter().zip(bare.values()).map(|(worn, bare)| (worn - bare) / unit);
            relief.weather(changes.collect(), &arena.group);
            nearest = None;
        }
        let map = raise(&relief, &trimming.trim, goal.slope as f32 / 100.0);
        pause().await;
        let error = trimming.correct(&map, goal);
        if nearest.as_ref().is_none_or(|nearest| error < nearest.0) {
            nearest = Some((error, map));
        }
        if error <= 1.0 && (trial > 0 || erosion.passes == 0) {
            break;
        }
    }
    nearest.map(|nearest| nearest.1).ok_or_else(Error::no_result)
}
