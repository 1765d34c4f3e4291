//! The settings of a refinement, and the five ways on from one.

use super::{Network, Sketch, SketchCandidate, SketchRecipe, recipe};
use crate::earthworks::Earthwork;
use crate::error::Result;
use crate::finish::{FinishSettings, Frame, shared_setters};
use crate::goal::{Conflict, Goal, Pin, Term};
use crate::heightmap::Erosion;
use crate::landform::Landform;
use crate::math::random::{Stream, derive};
use crate::surface::Climate;

/// What a [`Refinement`](super::Refinement) or a [`SketchSearch`](super::SketchSearch) is to do. With the `plugin`
/// feature it is also the component that starts a run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::sketch")]
#[non_exhaustive]
pub struct SketchSettings {
    /// What is to be refined.
    pub sketch: Sketch,
    /// The same settings give the same level on every machine. 0 unless set.
    pub seed: u64,
    /// What the finished level must be. Its water is the drawing's, whatever is set here, and by default it has no
    /// accessible share.
    pub goal: Goal,
    /// The finished level's vertices along its longer side. The sketch is stretched over it.
    pub size: usize,
    /// The length of that side, in the units of height.
    pub extent: f32,
    /// What weathers it. Its sea level is the level's own, whatever is set here.
    pub erosion: Erosion,
    /// Whether to train exactly as the paper does, by backpropagation, which is far slower and may not fit the sketch.
    pub paper: bool,
    /// Whether novelty search picks the networks to train. Without it they are random, as in the paper's control.
    pub novelty: bool,
    /// What must be where. A pin overrules the tiles round it.
    pub pins: Vec<Pin>,
    /// The designer's own changes. They are made last, in order, and the level is measured after them.
    pub earthworks: Vec<Earthwork>,
    /// What grows and lies on the level, and its colours.
    pub climate: Climate,
    proportions: Option<[usize; 2]>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(crate) parent: Option<Network>,
}

impl SketchSettings {
    /// The defaults for a sketch.
    pub fn new(sketch: Sketch) -> Self {
        let (goal, erosion) = (Goal::default().accessible(None), Erosion::default());
        Self {
            sketch,
            seed: 0,
            goal,
            size: 513,
            extent: 512.0,
            erosion,
            paper: false,
            novelty: true,
            pins: Vec::new(),
            earthworks: Vec::new(),
            climate: Climate::default(),
            proportions: None,
            parent: None,
        }
    }

    /// The paper's training.
    pub fn paper(sketch: Sketch) -> Self {
        Self { paper: true, ..Self::new(sketch) }
    }

    shared_setters! {
        /// The accessible share of `Goal::default()` counts only if nine tenths of the drawing are land. One that you
        /// set always counts.
    }

    /// Makes it a square of this [size](field@Self::size).
    pub fn size(self, size: usize) -> Self {
        self.sides([size; 2])
    }

    /// Sets the columns and rows, of which one may be up to four times the other.
    pub fn sides(self, sides: [usize; 2]) -> Self {
        let frame = Frame { sides, extent: self.extent };
        Self { size: frame.size(), proportions: frame.proportions(), ..self }
    }

    /// Sets the [extent](field@Self::extent).
    pub fn extent(self, extent: f32) -> Self {
        Self { extent, ..self }
    }

    /// Takes the erosion, the climate and the goal of a landform, but for its accessible share. The drawing gives the shape.
    pub fn landform(self, landform: &Landform) -> Self {
        self.goal(landform.goal.accessible(None)).erosion(landform.erosion).climate(landform.climate)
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
        let (sketch, network) = (self.sketch.clone(), chosen.network.clone());
        SketchRecipe { sketch, network, frame: self.frame(), finishing: self.finish_settings() }
    }

    /// Refuses values that are out of range.
    pub fn validate(&self) -> Result<()> {
        recipe::validate(&self.sketch, self.frame(), &self.finish_settings())
    }

    /// The terms that contradict one another. Settings that are not valid have none.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let all = |()| self.finish_settings().conflicts_in(self.frame(), false).into_iter().chain(self.lack_of_land());
        self.validate().map(all).into_iter().flatten().collect()
    }

    fn lack_of_land(&self) -> Option<Conflict> {
        // A shore does not keep exactly to the tiles.
        let (wanted, land) = (self.goal_for_drawing().accessible?, self.land());
        let message = format!(
            "{wanted} accessible is more than the sketch's land, which is about {land:.2} of the map: \
             lower accessible to {:.2}, or draw more land",
            0.6 * land
        );
        (wanted > land + 0.15).then(|| Conflict { terms: vec![Term::Accessible, Term::Water], message })
    }

    /// The share of the tiles that are land, or may be.
    fn land(&self) -> f64 {
        let (tiles, lowest) = (self.sketch.tiles(), self.sketch.lowest_land());
        tiles.iter().filter(|tile| tile.is_none_or(|zone| zone >= lowest)).count() as f64 / tiles.len() as f64
    }

    pub(super) fn goal_for_drawing(&self) -> Goal {
        self.goal.for_land(self.land())
    }

    fn frame(&self) -> Frame {
        Frame::new(self.size, self.proportions, self.extent)
    }

    fn finish_settings(&self) -> FinishSettings {
        FinishSettings::of(self.seed, self.goal_for_drawing(), self.erosion, &self.pins, &self.earthworks)
            .climate(self.climate)
    }

    pub(super) fn first_network(&self, random: &mut Stream) -> Network {
        match &self.parent {
            Some(parent) => parent.clone().mutated(random),
            None => Network::random(random),
        }
    }
}
