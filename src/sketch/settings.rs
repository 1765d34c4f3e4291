//! The settings of a refinement, and the five ways on from one.

use super::{Network, Sketch, SketchCandidate, SketchRecipe};
use crate::error::{Error, Result, check_range};
use crate::goal::Goal;
use crate::heightmap::{Erosion, check_extent};
use crate::math::random::{Stream, derive};

/// What a [`Refinement`](super::Refinement) or a [`SketchSearch`](super::SketchSearch) is to do. With the `plugin`
/// feature it is also the component that starts a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SketchSettings {
    /// What is to be refined.
    pub sketch: Sketch,
    /// The same settings give the same level on every machine. 0 unless set.
    pub seed: u64,
    /// What the finished level must be. Its water is the drawing's, whatever is set here, and by default it has no
    /// accessible share.
    pub goal: Goal,
    /// The finished level's vertices a side. It is square, and the sketch is stretched over it.
    pub size: usize,
    /// The length of its side, in the units of height.
    pub extent: f32,
    /// What weathers it. Its sea level is the level's own, whatever is set here.
    pub erosion: Erosion,
    /// Whether to train exactly as the paper does, by backpropagation, which is far slower and may not fit the sketch.
    pub paper: bool,
    /// Whether novelty search picks the networks to train. Without it they are random, as in the paper's control.
    pub novelty: bool,
    pub(crate) parent: Option<Network>,
}

impl SketchSettings {
    /// The defaults for a sketch.
    pub fn new(sketch: Sketch) -> Self {
        let (goal, erosion) = (Goal::default().accessible(None), Erosion::default());
        Self { sketch, seed: 0, goal, size: 513, extent: 512.0, erosion, paper: false, novelty: true, parent: None }
    }

    /// The paper's training.
    pub fn paper(sketch: Sketch) -> Self {
        Self { paper: true, ..Self::new(sketch) }
    }

    /// Sets the [seed](field@Self::seed).
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the [goal](field@Self::goal). Start from `Goal::default().accessible(None)`, since most sketches have too
    /// little land for the usual accessible share.
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets the [size](field@Self::size).
    pub fn size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    /// Sets the [extent](field@Self::extent).
    pub fn extent(self, extent: f32) -> Self {
        Self { extent, ..self }
    }

    /// Sets the [erosion](field@Self::erosion).
    pub fn erosion(self, erosion: Erosion) -> Self {
        Self { erosion, ..self }
    }

    /// Turns [novelty search](field@Self::novelty) on or off.
    pub fn novelty(self, novelty: bool) -> Self {
        Self { novelty, ..self }
    }

    /// Try again: the same sketch, from new networks.
    pub fn trying_again(&self) -> Self {
        Self { seed: derive(self.seed, 0), parent: None, ..self.clone() }
    }

    /// Continue: the same sketch, from mutants of the chosen network.
    pub fn continuing(&self, chosen: &SketchCandidate) -> Self {
        self.refining_edited(chosen, self.sketch.clone())
    }

    /// Refine: the chosen map becomes the sketch.
    pub fn refining(&self, chosen: &SketchCandidate) -> Self {
        self.refining_edited(chosen, chosen.map.clone())
    }

    /// Edit and Refine: `edited`, which is as a rule the chosen map with changes, becomes the sketch.
    pub fn refining_edited(&self, chosen: &SketchCandidate, edited: Sketch) -> Self {
        Self { sketch: edited, parent: Some(chosen.network.clone()), ..self.trying_again() }
    }

    /// Finish: the recipe of the chosen network with detail and erosion.
    pub fn finishing(&self, chosen: &SketchCandidate) -> SketchRecipe {
        let Self { seed, goal, size, extent, erosion, .. } = *self;
        SketchRecipe { sketch: self.sketch.clone(), size, extent, goal, erosion, seed, network: chosen.network.clone() }
    }

    /// Refuses values that are out of range.
    pub fn validate(&self) -> Result<()> {
        check_finish(&self.sketch, self.size, self.extent).and(self.goal.validate()).and(self.erosion.validate())
    }

    pub(super) fn first_network(&self, random: &mut Stream) -> Network {
        match &self.parent {
            Some(parent) => parent.clone().mutated(random),
            None => Network::random(random),
        }
    }
}

pub(super) fn check_finish(sketch: &Sketch, size: usize, extent: f32) -> Result<()> {
    check_range("size", size, 8..=8193)?;
    // Each tile's midpoint needs vertices of its own.
    let tiles = sketch.size()[0].max(sketch.size()[1]);
    if size <= 3 * tiles {
        return Err(Error::setting(
            "size",
            size,
            format!("at least {} for a sketch of {tiles} tiles a side", 3 * tiles + 1),
        ));
    }
    check_extent(extent)
}
