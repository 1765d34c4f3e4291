//! What a game asks of a battlefield.

use super::recipe::Asked;
use super::symmetry::Symmetry;
use crate::earthworks::Earthwork;
use crate::finish::{FinishSettings, Frame, shared_setters};
use crate::goal::{FitnessTerm, FitnessTerms, Goal, Pin};
use crate::heightmap::Erosion;
use crate::landform::Landform;
use crate::surface::Climate;

/// What a [`BattlefieldSearch`](super::BattlefieldSearch) is to breed. With the `plugin` feature it is also the
/// component that starts a run.
///
/// What is `None` is chosen to suit the number of players. Shares of the side are of the square root of an oblong map's area.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::battlefield")]
#[non_exhaustive]
pub struct BattlefieldSettings {
    /// The same settings and samples give the same level on every machine. 0 unless set.
    pub seed: u64,
    /// What the level must be. It has from 2 to 8 players. Unless an accessible share is set, about 0.63 of the arena is.
    pub goal: Goal,
    /// The columns and rows, of which one may be up to four times the other.
    pub sides: [usize; 2],
    /// The length of the map's longer side, in the units of height.
    pub extent: f32,
    /// `None` is the first of point (for two), rotation, mirror and none that the players, the map and the pins allow.
    pub symmetry: Option<Symmetry>,
    /// The heights of walkable ground, from 1 to 3.
    pub tiers: u8,
    /// The resources for each player, up to 12. `None` is 5 for two players, 4 for up to four, and 3 for more.
    pub resources: Option<usize>,
    /// The width of the largest empty disc as a share of the side, from 0.1 to 0.35. `None` is 0.18 for two players.
    pub openness: Option<f64>,
    /// The shortest walk between two starts as a share of the side, from 0.2 to 3. `None` is 1.3 for two players.
    pub walk: Option<f64>,
    /// In the units of height. It is widened to the body and 3.5 cells more. `None` is a 23rd of the side for two players.
    pub ramp_width: Option<f64>,
    /// The same for the gaps in ridges.
    pub gap_width: Option<f64>,
    /// Generations to breed. If no finalist meets the goal, the search breeds more.
    pub generations: u32,
    /// What weathers the mountains. The walkable ground is spared.
    pub erosion: Erosion,
    /// What must be where. Symmetry repeats each.
    pub pins: Vec<Pin>,
    /// The designer's own changes. They are made last, in order, and are not repeated by the symmetry.
    pub earthworks: Vec<Earthwork>,
    /// What grows and lies on the level, and its colours.
    pub climate: Climate,
    /// The seed picks one of these samples for the relief. If the database has none of the names, it picks from all.
    pub sample_names: Vec<String>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) terms: FitnessTerms,
}

impl Default for BattlefieldSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            goal: Goal::default().accessible(None),
            sides: [513; 2],
            extent: 512.0,
            symmetry: None,
            tiers: 3,
            resources: None,
            openness: None,
            walk: None,
            ramp_width: None,
            gap_width: None,
            generations: 60,
            erosion: Erosion::default(),
            pins: Vec::new(),
            earthworks: Vec::new(),
            climate: Climate::default(),
            sample_names: ["ranges", "highlands"].map(str::to_owned).to_vec(),
            terms: FitnessTerms::default(),
        }
    }
}

impl BattlefieldSettings {
    shared_setters!(
        /// It replaces the [players](Self::players) and the [water](Self::water) that were set before.
    );

    /// Sets the goal's players, from 2 to 8.
    pub fn players(self, count: usize) -> Self {
        Self { goal: self.goal.players(count), ..self }
    }

    /// Sets the goal's share of water.
    pub fn water(self, share: f64) -> Self {
        Self { goal: self.goal.water(share), ..self }
    }

    /// Makes it a square of so many vertices a side.
    pub fn size(self, size: usize) -> Self {
        self.sides([size; 2])
    }

    /// Sets the [columns and rows](field@Self::sides).
    pub fn sides(self, sides: [usize; 2]) -> Self {
        Self { sides, ..self }
    }

    /// Sets the [extent](field@Self::extent).
    pub fn extent(self, extent: f32) -> Self {
        Self { extent, ..self }
    }

    /// Sets the [symmetry](field@Self::symmetry).
    pub fn symmetry(self, symmetry: impl Into<Option<Symmetry>>) -> Self {
        Self { symmetry: symmetry.into(), ..self }
    }

    /// Sets the [tiers](field@Self::tiers).
    pub fn tiers(self, tiers: u8) -> Self {
        Self { tiers, ..self }
    }

    /// Sets the [resources](field@Self::resources) for each player.
    pub fn resources(self, count: impl Into<Option<usize>>) -> Self {
        Self { resources: count.into(), ..self }
    }

    /// Sets [how open](field@Self::openness) it is.
    pub fn openness(self, share: impl Into<Option<f64>>) -> Self {
        Self { openness: share.into(), ..self }
    }

    /// Sets [how far apart](field@Self::walk) the starts are.
    pub fn walk(self, share: impl Into<Option<f64>>) -> Self {
        Self { walk: share.into(), ..self }
    }

    /// Sets the [width of the ramps](field@Self::ramp_width).
    pub fn ramp_width(self, width: impl Into<Option<f64>>) -> Self {
        Self { ramp_width: width.into(), ..self }
    }

    /// Sets the [width of the gaps](field@Self::gap_width).
    pub fn gap_width(self, width: impl Into<Option<f64>>) -> Self {
        Self { gap_width: width.into(), ..self }
    }

    /// Sets the [generations](field@Self::generations).
    pub fn generations(self, generations: u32) -> Self {
        Self { generations, ..self }
    }

    /// Takes the erosion, the climate and the samples of a landform, and its share of water up to 0.3. The layout decides
    /// what is accessible, and there are no rivers.
    pub fn landform(self, landform: &Landform) -> Self {
        let settings = Self { sample_names: landform.samples.clone(), ..self };
        settings.water(landform.goal.water.min(0.3)).erosion(landform.erosion).climate(landform.climate)
    }

    /// Adds a wish of the game's own to the fitness. It is asked about each lineage's draft once a generation, which
    /// makes the search several times slower.
    pub fn term(mut self, term: impl FitnessTerm) -> Self {
        self.terms.push(term);
        self
    }

    pub(super) fn asked(&self) -> Asked {
        Asked { walk: self.walk, openness: self.openness }
    }

    pub(super) fn frame(&self) -> Frame {
        Frame { sides: self.sides, extent: self.extent }
    }

    pub(super) fn finish_settings(&self) -> FinishSettings {
        FinishSettings::of(self.seed, self.goal, self.erosion, &self.pins, &self.earthworks).climate(self.climate)
    }
}
