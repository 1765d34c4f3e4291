//! A level from a sketch with nobody there: one refinement, and then a candidate finished.

use super::recipe::SketchBuild;
use super::{Refined, Refinement, SketchCandidate, SketchRecipe, SketchSettings};
use crate::error::Result;
use crate::finish::TerrainRecipe;
use crate::finish::{FinishSettings, Finished};
use crate::goal::{Attempts, LARGEST_PREVIEW, Level};
use crate::heightmap::Erosion;
use crate::search::{Progress, Search, Step};

/// A level that was bred from a sketch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredSketch {
    /// The level. Its sea is at height 0.
    pub level: Level,
    /// The real height at which each zone begins, and at which the last ends. It is empty until the level is finished.
    pub zone_heights: Vec<f32>,
    /// What the refinement offered. The level is that of the first.
    pub refined: Refined,
    /// What builds the level again, or what a preview would be once it was finished.
    pub recipe: SketchRecipe,
}

/// Breeds a terrain with the layout of a sketch, and a different one for each seed.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let settings = SketchSettings::new("000\n010\n000".parse()?).seed(7).size(129);
/// let island = SketchSearch::new(settings)?.finish()?.level;
/// assert!(island.report().goal_met && island.report().water > 0.5);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
pub struct SketchSearch {
    settings: SketchSettings,
    refinement: Refinement,
    refined: Option<Refined>,
    build: Option<SketchBuild>,
    /// With each level, the candidate that it is of and its zones' heights.
    attempts: Attempts<(usize, Vec<f32>)>,
}

impl SketchSearch {
    /// Checks the settings. The work is all in the steps.
    pub fn new(settings: SketchSettings) -> Result<Self> {
        settings.validate()?;
        let refinement = Refinement::new(settings.clone())?;
        let attempts = Attempts::new(0, settings.conflicts().is_empty());
        Ok(Self { settings, refinement, refined: None, build: None, attempts })
    }

    /// The refinement that it begins with.
    pub fn refinement(&self) -> &Refinement {
        &self.refinement
    }
}

/// Of the candidates that keep to the sketch best, puts first those that are nearest to having the pins.
fn order_for_pins(candidates: &mut [SketchCandidate], settings: &SketchSettings) -> Result<()> {
    const SIDE: usize = 64;
    let cost = |candidate: &SketchCandidate| {
        let finishing = FinishSettings::of(settings.seed, settings.goal_for_drawing(), Erosion::none(), &[], &[]);
        let draft = SketchRecipe { finishing, ..settings.finishing(candidate) }.draft(SIDE)?;
        Ok((draft.cost_of_pins(&settings.pins), candidate.clone()))
    };
    let best = candidates.iter().take_while(|candidate| candidate.conformity >= candidates[0].conformity);
    let mut rated = best.map(cost).collect::<Result<Vec<_>>>()?;
    rated.sort_by(|one, other| one.0.total_cmp(&other.0));
    candidates.iter_mut().zip(rated).for_each(|(place, (_, candidate))| *place = candidate);
    Ok(())
}

impl Search for SketchSearch {
    type Output = BredSketch;

    fn step(&mut self) -> Result<Step> {
        let Some(Refined { candidates, .. }) = &self.refined else {
            let step = self.refinement.step()?;
            self.refined = (step == Step::Finished).then(|| self.refinement.best()).flatten();
            if let Some(refined) = self.refined.as_mut().filter(|_| !self.settings.pins.is_empty()) {
                order_for_pins(&mut refined.candidates, &self.settings)?;
            }
            return Ok(if step == Step::Working { Step::Working } else { Step::Improved });
        };
        if self.attempts.are_over() {
            return Ok(Step::Finished);
        }
        // One that misses the goal makes way for the next, as long as that keeps to the sketch as well.
        let index = self.attempts.made() as usize;
        let build = self.build.get_or_insert_with(|| SketchBuild::new(self.settings.finishing(&candidates[index])));
        let Some(Finished { level, bounds: zone_heights }) = build.step()? else { return Ok(Step::Working) };
        self.build = None;
        let can_retry = candidates.get(index + 1).is_some_and(|next| next.conformity >= candidates[0].conformity);
        let is_nearer = self.attempts.judge(level, (index, zone_heights), can_retry);
        Ok(match (self.attempts.are_over(), is_nearer) {
            (true, _) => Step::Finished,
            (false, true) => Step::Improved,
            (false, false) => Step::Working,
        })
    }

    /// Until a candidate is finished, this is the first one with detail but no erosion.
    fn best(&self) -> Option<BredSketch> {
        let mut refined = self.refined.clone().or_else(|| self.refinement.best())?;
        let nearest = self.attempts.nearest();
        refined.candidates.swap(0, nearest.map_or(0, |(_, (index, _))| *index));
        let recipe = self.settings.finishing(&refined.candidates[0]);
        let (level, zone_heights) = match nearest {
            Some((level, (_, zone_heights))) => (level.clone(), zone_heights.clone()),
            None => (recipe.draft(LARGEST_PREVIEW).ok()?, Vec::new()),
        };
        Some(BredSketch { level, zone_heights, refined, recipe })
    }

    fn progress(&self) -> Progress {
        let (progress, is_over) = (self.refinement.progress(), self.attempts.are_over());
        let fraction = if is_over { 1.0 } else { 0.7 * progress.fraction };
        Progress { fraction, finishing: self.refined.is_some() && !is_over, ..progress }
    }
}
