//! One battlefield, written down so that it can be built again.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::arena::{Arena, Grid, MOST_RESOURCES, Proportions};
use super::features::Battlefield;
use super::flaws;
use super::ground::ground;
use super::layout::{Layout, check_place};
use super::plan::Plan;
use crate::error::{Error, Result, check_range};
use crate::finish::{self, Finish, FinishSettings, Frame, Heights, Shape, TerrainRecipe, Version};
use crate::goal::{Build, Goal, Level, Term};
use crate::heightmap::Erosion;
use crate::math::line::Point;
use crate::patches::{PatchDatabase, Sample};
use crate::steps::{Steps, at_once};

/// A larger level is made at this size, and enlarged.
const LARGEST_WORK: usize = 1025;
/// The least evenness of the territories, and of the walks to the resources.
const LEAST_EVENNESS: f64 = 0.91;

/// The figures that were asked for by name, and that the level is therefore judged by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Asked {
    pub walk: Option<f64>,
    pub openness: Option<f64>,
}

impl Asked {
    pub fn validate(self) -> Result<()> {
        check_range("openness", self.openness.unwrap_or(0.2), 0.1..=0.35)?;
        check_range("walk", self.walk.unwrap_or(1.0), 0.2..=3.0)
    }
}

/// Everything that makes one battlefield. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct BattlefieldRecipe {
    /// The first gives the relief.
    pub(crate) samples: PatchDatabase,
    pub(super) proportions: Proportions,
    pub(super) asked: Asked,
    pub(super) layout: Layout,
    /// For each player.
    pub(super) resources: Vec<Vec<Point>>,
    pub(super) frame: Frame,
    pub(super) finishing: FinishSettings,
}

/// A bred battlefield.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredBattlefield {
    /// The level.
    pub level: Level,
    /// What there is on it.
    pub battlefield: Battlefield,
    /// What builds both again, or what a preview would be once it was finished.
    pub recipe: BattlefieldRecipe,
}

impl BattlefieldRecipe {
    /// Builds the level and measures what is on it, and waits for that. In a game, spawn `Evolve::recipe` instead.
    pub fn build(&self) -> Result<BredBattlefield> {
        at_once(self.clone().built())
    }

    /// The vertices at which the resources lie, each player's in turn.
    pub fn resources(&self) -> Vec<[usize; 2]> {
        let grid = Grid::new(self.frame.sides, self.proportions.sides);
        self.resources.iter().flatten().map(|&place| grid.cell(place)).collect()
    }

    /// [`Self::build`] in short steps.
    #[cfg(feature = "plugin")]
    pub(crate) fn rebuild(self) -> impl crate::search::Search<Output = BredBattlefield> {
        let mut work = Steps::new(self.built());
        crate::search::Stepped::new(move || work.step().transpose())
    }

    /// What judges a level of this recipe again after it has been edited. It is cheap to make.
    #[cfg(feature = "plugin")]
    pub(crate) fn judge(&self) -> Judge {
        let FinishSettings { seed, goal, erosion, ref pins, .. } = self.finishing;
        let (samples, layout, resources) = (self.samples.clone(), self.layout.clone(), self.resources.clone());
        Judge(Self {
            samples,
            layout,
            resources,
            finishing: FinishSettings::of(seed, goal, erosion, pins, &[]),
            ..*self
        })
    }

    fn plan(&self) -> Result<Arc<Plan>> {
        let players = self.finishing.goal.players;
        self.finishing.validate_in(self.frame)?;
        if self.finishing.version == Version::First {
            return Err(Error::setting("the version of the step \"sites\"", 1, "2 in a battlefield's recipe"));
        }
        self.proportions.validate(players)?;
        self.asked.validate()?;
        let arena = Arena::new(self.proportions, players, &self.finishing.pins);
        self.layout.validate(&arena)?;
        check_range("the number of lists of resources", self.resources.len(), players..=players)?;
        for places in &self.resources {
            check_range("a player's resources", places.len(), 0..=MOST_RESOURCES)?;
            places.iter().try_for_each(|&place| check_place("a resource's place", place, &arena))?;
        }
        Ok(Arc::new(Plan::new(arena, self.layout.clone(), self.finishing.seed)))
    }

    /// The shape of a level that is to fill `frame`.
    async fn shape(&self, plan: &Plan, frame: Frame, erosion: Erosion) -> Result<Shape> {
        let ground = ground(plan, &self.samples, frame.at_most(LARGEST_WORK), &self.finishing.goal, erosion).await?;
        let grid = plan.arena.grid(frame.sides);
        let sites = plan.starts.iter().map(|&start| grid.cell(start)).collect();
        let clearings = plan.clearings().chain(self.resources.iter().flatten().map(|&place| (place, 0.15)));
        let clearings = clearings.map(|(centre, radius)| (grid.place(centre), radius / grid.spacing())).collect();
        Ok(Shape { frame: Some(frame), sites, clearings, ..Shape::new(ground, Heights::Designed) })
    }

    /// The plan, and its level with no erosion at no more than `side` vertices a side.
    pub(super) async fn drafted(&self, side: usize) -> Result<(Arc<Plan>, Level)> {
        let plan = self.plan()?;
        let shape = self.shape(&plan, self.frame.at_most(side), Erosion::none()).await?;
        Ok((plan, finish::draft(shape, &self.finishing)))
    }

    pub(super) async fn built(self) -> Result<BredBattlefield> {
        let plan = self.plan()?;
        let shape = self.shape(&plan, self.frame, self.finishing.erosion).await?;
        let level = Finish::in_steps(shape, self.finishing.clone()).await.level;
        Ok(self.measured(plan, level).await)
    }

    /// A battlefield promises more than its goal says, so the level is judged again.
    pub(super) async fn measured(self, plan: Arc<Plan>, level: Level) -> BredBattlefield {
        let battlefield = Battlefield::measure(plan, &self.resources, &level).await;
        let mut missed = level.report().missed.clone();
        let even = battlefield.layout.territory.min(battlefield.resource_evenness());
        if missed.iter().all(|miss| miss.term != Term::Fairness) {
            missed.extend(Term::Fairness.judge(LEAST_EVENNESS, even));
        }
        missed.extend(Term::Layout.judge(0.0, flaws::count(&level, &battlefield) as f64));
        missed.extend(self.asked.walk.and_then(|walk| Term::Walk.judge(walk, battlefield.layout.walk)));
        missed.extend(self.asked.openness.and_then(|share| Term::Openness.judge(share, battlefield.layout.openness)));
        BredBattlefield { level: level.missing(missed), battlefield, recipe: self }
    }
}

/// A recipe without its earthworks.
#[cfg(feature = "plugin")]
pub(crate) struct Judge(BattlefieldRecipe);

#[cfg(feature = "plugin")]
impl Judge {
    pub async fn measure(self, level: Level) -> Result<(Level, Battlefield)> {
        let plan = self.0.plan()?;
        let bred = self.0.measured(plan, level).await;
        Ok((bred.level, bred.battlefield))
    }
}

impl TerrainRecipe for BattlefieldRecipe {
    fn finishing(&self) -> &FinishSettings {
        &self.finishing
    }

    fn finishing_mut(&mut self) -> &mut FinishSettings {
        &mut self.finishing
    }

    fn resize(&mut self, size: usize) {
        self.frame = self.frame.sized(size);
    }

    fn draft(&self, side: usize) -> Result<Level> {
        Ok(at_once(self.drafted(side))?.1)
    }

    fn begin_build(&self) -> Box<dyn Build> {
        let mut work = Steps::new(self.clone().built());
        Box::new(move || work.step().map(|bred| Ok(bred?.level)).transpose())
    }
}

/// The recipe as its file has it, with samples of type `S`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "BattlefieldRecipe")]
pub(crate) struct SavedBattlefield<S> {
    pub samples: Vec<S>,
    sides: [usize; 2],
    extent: f32,
    goal: Goal,
    erosion: Erosion,
    seed: u64,
    proportions: Proportions,
    asked: Asked,
    layout: Layout,
    resources: Vec<Vec<Point>>,
}

impl<S> SavedBattlefield<S> {
    pub fn of(recipe: BattlefieldRecipe, saved: impl Fn(&Sample) -> S) -> Self {
        let BattlefieldRecipe {
            samples,
            proportions,
            asked,
            layout,
            resources,
            frame: Frame { sides, extent },
            finishing,
        } = recipe;
        let (samples, FinishSettings { goal, erosion, seed, .. }) = (samples.samples().map(saved).collect(), finishing);
        Self { samples, sides, extent, goal, erosion, seed, proportions, asked, layout, resources }
    }

    /// `rest` has what the file keeps beside the level.
    pub fn into_recipe(
        self,
        rest: FinishSettings,
        load: impl FnOnce(Vec<S>) -> Result<PatchDatabase>,
    ) -> Result<BattlefieldRecipe> {
        let Self { samples, sides, extent, goal, erosion, seed, proportions, asked, layout, resources } = self;
        let (frame, finishing) = (Frame { sides, extent }, rest.goal(goal).erosion(erosion).seed(seed));
        Ok(BattlefieldRecipe { samples: load(samples)?, proportions, asked, layout, resources, frame, finishing })
    }
}
