//! The settings of a program search.

use serde::{Deserialize, Serialize};

use super::recipe::{check_bare, moves_ground};
use super::{Program, View};
use crate::earthworks::Earthwork;
use crate::error::{Error, Result, check_range};
use crate::finish::{FinishSettings, Frame, shared_setters};
use crate::goal::{Conflict, FitnessTerm, FitnessTerms, Goal, Pin, Taste};
use crate::heightmap::Erosion;
use crate::landform::Landform;
use crate::surface::Climate;

/// What programs are built from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::programs")]
#[non_exhaustive]
pub enum Terminals {
    /// Fractal noises whose parameters evolve, bred to the whole [`Goal`] and to look like landscape.
    #[default]
    Fractal,
    /// Frade's `myNoise` and constants. His three sets are bred to his fitness, of accessible area and edges alone.
    T1,
    /// X, Y and constants.
    T2,
    /// `myNoise`, X, Y and constants.
    T3,
}

/// What a [`ProgramSearch`](super::ProgramSearch) is to breed, and how. With the `plugin` feature it is also the
/// component that starts a run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::programs")]
#[non_exhaustive]
pub struct ProgramSettings {
    /// The same settings give the same program on every machine. 0 unless set.
    pub seed: u64,
    /// What programs are built from.
    pub terminals: Terminals,
    /// What the level must be. Frade's sets need `accessible` and `edges`, and can have no other term.
    pub goal: Goal,
    /// Where the program is measured and delivered.
    pub view: View,
    /// In Frade's fitness, the weight of the accessible area, w_a. The edges have the rest.
    pub weight: f64,
    /// Programs in a generation.
    pub population: usize,
    /// The most generations to breed. Frade's sets stop at a fitness of 0.
    pub generations: u32,
    /// With more than 0, breeds to two objectives and also delivers up to this many programs from their front.
    pub front: usize,
    /// Whether to breed with the paper's operators, and no fitted scale. [`Self::paper()`] also sets its population and
    /// generations.
    pub paper: bool,
    /// Whether to breed on several views, so that the goal roughly holds far from this one, and deliver an
    /// [`Endless`](super::Endless).
    pub endless: bool,
    /// What must be where. With pins or a stated body the ground is moved to meet the goal, and the program's text alone
    /// no longer gives the level.
    pub pins: Vec<Pin>,
    /// The designer's own changes. They are made last, in order, and the level is measured after them.
    pub earthworks: Vec<Earthwork>,
    /// What weathers the level. There is none unless set, so that the program's text alone gives it.
    pub erosion: Erosion,
    /// What grows and lies on the level, and its colours.
    pub climate: Climate,
    /// What the breeding prefers. `None` draws a taste from the seed.
    pub taste: Option<Taste>,
    extent_is_of_longer_side: bool,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) terms: FitnessTerms,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) parents: Vec<Program>,
}

impl Default for ProgramSettings {
    fn default() -> Self {
        Self::new(Terminals::Fractal)
    }
}

impl ProgramSettings {
    /// The defaults for a set of terminals. Frade's have his view, a slope of 27, 0.8 accessible, 0.25 edges
    /// and no body.
    pub fn new(terminals: Terminals) -> Self {
        let (goal, view, population, generations) = match terminals {
            Terminals::Fractal => (Goal::default(), View::new(513, 512.0), 60, 20),
            _ => (
                Goal::default().slope(27.0).accessible(0.8).edges(0.25).water(0.0).players(0).body(0.0),
                View::default(),
                100,
                500,
            ),
        };
        Self {
            seed: 0,
            terminals,
            goal,
            view,
            weight: 0.5,
            population,
            generations,
            front: 0,
            paper: false,
            endless: false,
            pins: Vec::new(),
            earthworks: Vec::new(),
            erosion: Erosion::none(),
            climate: Climate::default(),
            taste: None,
            extent_is_of_longer_side: false,
            terms: Default::default(),
            parents: Vec::new(),
        }
    }

    /// The search of Frade's Table 4, for one of his sets: 500 programs for up to 50 generations.
    pub fn paper(terminals: Terminals) -> Self {
        Self { population: 500, generations: 50, paper: true, ..Self::new(terminals) }
    }

    shared_setters!();

    /// Takes the goal, the erosion, the climate and the taste of a landform. The level is then more than its program.
    pub fn landform(self, landform: &Landform) -> Self {
        Self { taste: Some(landform.taste), ..self }
            .goal(landform.goal)
            .erosion(landform.erosion)
            .climate(landform.climate)
    }

    /// Sets the [view](field@Self::view).
    pub fn view(self, view: View) -> Self {
        Self { view, extent_is_of_longer_side: false, ..self }
    }

    /// Makes the view a square of so many vertices a side.
    pub fn size(self, size: usize) -> Self {
        if self.extent_is_of_longer_side {
            self.sides([size; 2])
        } else {
            Self { view: self.view.size([size; 2]), ..self }
        }
    }

    /// Sets the view's columns and rows. Its longer side stays as long as it was.
    pub fn sides(self, sides: [usize; 2]) -> Self {
        let view = self.view.framed(Frame { sides, ..self.view.frame() });
        Self { view, extent_is_of_longer_side: true, ..self }
    }

    /// Sets the length of the view's side, in the units of height: its width, or after [`Self::sides`] its longer side.
    pub fn extent(self, extent: f32) -> Self {
        let longer = || self.view.framed(Frame { extent, ..self.view.frame() });
        Self { view: if self.extent_is_of_longer_side { longer() } else { View { extent, ..self.view } }, ..self }
    }

    /// Sets the [weight](field@Self::weight) of the accessible area.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the [population](field@Self::population).
    pub fn population(self, population: usize) -> Self {
        Self { population, ..self }
    }

    /// Sets the [generations](field@Self::generations).
    pub fn generations(self, generations: u32) -> Self {
        Self { generations, ..self }
    }

    /// Asks for a [front](field@Self::front) of up to `count` programs to choose from.
    pub fn front(self, count: usize) -> Self {
        Self { front: count, ..self }
    }

    /// Asks for an [endless](field@Self::endless) world.
    pub fn endless(self, endless: bool) -> Self {
        Self { endless, ..self }
    }

    /// Goes on from these programs: the first generation is made of them and their children.
    pub fn parents(self, parents: impl IntoIterator<Item = Program>) -> Self {
        Self { parents: parents.into_iter().collect(), ..self }
    }

    /// Adds a wish of the game's own to the fitness of [`Terminals::Fractal`].
    pub fn term(mut self, term: impl FitnessTerm) -> Self {
        self.terms.push(term);
        self
    }

    /// Refuses values that are out of range, or that the terminals have no use for.
    pub fn validate(&self) -> Result<()> {
        self.goal.validate()?;
        self.view.size.into_iter().try_for_each(|side| check_range("size", side, 8..=8193))?;
        self.view.validate()?;
        self.taste.iter().try_for_each(Taste::validate)?;
        if self.extent_is_of_longer_side {
            self.view.frame().validate()?;
        }
        let finishing = self.finish_settings();
        finishing.validate_over(self.view.frame().extents())?;
        check_bare(&finishing, self.endless, "with an endless world, whose ground is its formula alone")?;
        check_range("weight", self.weight, 0.0..=1.0)?;
        check_range("population", self.population, 2..=10_000)?;
        check_range("generations", self.generations, 1..=1_000_000)?;
        check_range("front", self.front, 0..=64)?;
        if self.terminals == Terminals::Fractal {
            return if self.paper {
                Err(Error::setting("terminals", "fractal", "t1, t2 or t3 for the paper's search"))
            } else {
                Ok(())
            };
        }
        if self.endless {
            return Err(Error::setting("terminals", format!("{:?}", self.terminals), "fractal for an endless world"));
        }
        check_bare(&finishing, true, "with t1, t2 and t3: the fractal terminals can have them")?;
        let unused = [
            ("water", self.goal.water),
            ("players", self.goal.players as f64),
            ("relief", self.goal.relief.unwrap_or(0.0)),
            ("buildable", self.goal.buildable.unwrap_or(0.0)),
            ("fairness", self.goal.fairness.unwrap_or(0.0)),
            ("body", self.goal.body.unwrap_or(0.0)),
            ("the number of fitness terms", self.terms.count() as f64),
        ];
        if let Some((name, value)) = unused.into_iter().find(|&(_, value)| value > 0.0) {
            return Err(Error::setting(name, value, "left out with t1, t2 and t3: the fractal terminals can have it"));
        }
        [("accessible", self.goal.accessible), ("edges", self.goal.edges)].into_iter().try_for_each(|(name, share)| {
            match share {
                Some(share) if share > 0.0 => Ok(()),
                _ => Err(Error::setting(name, share.map_or("not set", |_| "0"), "above 0 with t1, t2 and t3")),
            }
        })
    }

    /// The terms that contradict one another. Settings that are not valid have none.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.validate().map_or_else(|_| Vec::new(), |()| self.finish_settings().conflicts_in(self.view.frame(), true))
    }

    /// Whether construction is to meet the goal.
    pub(super) fn moves_ground(&self) -> bool {
        !self.endless && moves_ground(&self.finish_settings())
    }

    pub(super) fn finish_settings(&self) -> FinishSettings {
        FinishSettings::of(0, self.judged_goal(), self.erosion, &self.pins, &self.earthworks).climate(self.climate)
    }

    /// The goal that the level is judged by. A term to which Frade's fitness gives no weight is no part of it.
    pub(crate) fn judged_goal(&self) -> Goal {
        let weight = if self.terminals == Terminals::Fractal { 0.5 } else { self.weight };
        self.goal
            .accessible(self.goal.accessible.filter(|_| weight > 0.0))
            .edges(self.goal.edges.filter(|_| weight < 1.0))
    }
}
