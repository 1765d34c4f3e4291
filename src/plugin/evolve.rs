//! Starting runs.

use bevy::prelude::*;

use super::{Deliver, LandraceSystems, Run, Terrain, Workers, component, resource};
use crate::error::Result;
use crate::patches::{PatchDatabase, PatchSearch, PatchSettings};
use crate::planet_wars::{BredMap, MapFront, PlanetSearch, PlanetSettings, PlanetWarsGenerator};
use crate::programs::{BredProgram, Endless, Front, Program, ProgramEvaluator, ProgramSearch, ProgramSettings};
use crate::recipe::Recipe;
use crate::search::{Progress, Search, Step};
use crate::sketch::{BredSketch, Sketch, SketchSearch, SketchSettings};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PatchDatabase>().init_resource::<ProgramEvaluator>().init_resource::<PlanetWarsGenerator>();
    app.add_systems(
        PreUpdate,
        (start::<PatchSettings>, start::<ProgramSettings>, start::<SketchSettings>, start::<PlanetSettings>)
            .chain()
            .in_set(LandraceSystems::Start),
    );
}

resource!(PatchDatabase);
resource!(ProgramEvaluator);
resource!(PlanetWarsGenerator);
component!(PatchSettings);
component!(PlanetSettings);
component!(MapFront);
component!(ProgramSettings);
component!(Program);
component!(Front);
component!(Endless);
component!(Recipe);
component!(SketchSettings);

/// Makes the components that start runs.
///
/// Settings stay on their entity. Changing or replacing them starts the run again, and the old terrain is shown until
/// the new run has one. A terrain comes with its [`Recipe`].
pub enum Evolve {}

impl Evolve {
    /// A terrain bred from the samples that the [`PatchDatabase`] resource holds when the run starts.
    pub fn patches() -> PatchSettings {
        PatchSettings::default()
    }

    /// A terrain bred as a formula of fractal noises. The entity also gets its [`Program`] and its [`Front`].
    ///
    /// Spawn [`ProgramSettings::new`] for other terminals.
    pub fn program() -> ProgramSettings {
        ProgramSettings::default()
    }

    /// Ground without end. The entity gets an [`Endless`] and its [`Program`], and no [`Terrain`].
    pub fn endless() -> ProgramSettings {
        ProgramSettings::default().endless(true)
    }

    /// A terrain with the layout of `sketch`, and a different one for each seed.
    pub fn sketch(sketch: Sketch) -> SketchSettings {
        SketchSettings::new(sketch)
    }

    /// A Planet Wars map, like those that the [`PlanetWarsGenerator`] resource likes. The entity gets a
    /// [`Map`](crate::planet_wars::Map), a [`MapFront`] and a child for each planet.
    pub fn planets() -> PlanetSettings {
        PlanetSettings::default()
    }

    /// A search of the game's own.
    pub fn search(search: impl Search<Output: Deliver>) -> Run {
        Run::new(Ok(search))
    }
}

/// Settings that start a run, with a resource that such runs share.
trait Request: Component {
    type Shared: Resource;

    fn run(&self, shared: &Self::Shared) -> Run;

    fn is_endless(&self) -> bool {
        false
    }
}

impl Request for PatchSettings {
    type Shared = PatchDatabase;

    fn run(&self, database: &PatchDatabase) -> Run {
        let search = PatchSearch::new(database, self.clone());
        Run::new(
            search.map(|search| Delivering(search, |level, search| Some(Parts(level, Recipe::from(search.recipe()?))))),
        )
    }
}

impl Request for ProgramSettings {
    type Shared = ProgramEvaluator;

    fn run(&self, evaluator: &ProgramEvaluator) -> Run {
        let search = ProgramSearch::new(evaluator, self.clone());
        if self.endless {
            let world = |bred: BredProgram, _: &_| Some(Parts(Parts(bred.endless?, bred.program), bred.front));
            return Run::new(search.map(|search| Delivering(search, world)));
        }
        Run::new(
            search.map(|search| Delivering(search, |bred, search| Some(Parts(bred, Recipe::from(search.recipe()?))))),
        )
    }

    fn is_endless(&self) -> bool {
        self.endless
    }
}

impl Request for PlanetSettings {
    type Shared = PlanetWarsGenerator;

    fn run(&self, generator: &PlanetWarsGenerator) -> Run {
        Run::new(PlanetSearch::new(generator, self.clone()))
    }
}

impl Request for SketchSettings {
    /// Sketches share nothing.
    type Shared = Workers;

    fn run(&self, _: &Workers) -> Run {
        Run::new(SketchSearch::new(self.clone()))
    }
}

/// A search, and what its results become on their entity.
struct Delivering<S: Search, T>(S, fn(S::Output, &S) -> Option<T>);

impl<S: Search, T: Deliver> Search for Delivering<S, T> {
    type Output = T;

    fn step(&mut self) -> Result<Step> {
        self.0.step()
    }

    fn best(&self) -> Option<Self::Output> {
        self.1(self.0.best()?, &self.0)
    }

    fn progress(&self) -> Progress {
        self.0.progress()
    }
}

struct Parts<T, C>(T, C);

impl<T: Deliver, C: Component> Deliver for Parts<T, C> {
    fn into_bundle(self) -> impl Bundle {
        (self.0.into_bundle(), self.1)
    }
}

impl Deliver for BredSketch {
    fn into_bundle(self) -> impl Bundle {
        (Terrain::prepared(self.level), Recipe::from(self.recipe))
    }
}

impl Deliver for BredMap {
    fn into_bundle(self) -> impl Bundle {
        (self.map, self.front)
    }
}

impl Deliver for BredProgram {
    fn into_bundle(self) -> impl Bundle {
        (Terrain::prepared(self.level), self.program, self.front)
    }
}

fn start<R: Request>(mut commands: Commands, shared: Res<R::Shared>, requests: Query<(Entity, &R), Changed<R>>) {
    for (entity, request) in &requests {
        let mut entity = commands.entity(entity);
        entity.try_insert(request.run(&shared));
        // An entity has one kind of ground.
        if request.is_endless() {
            entity.try_remove::<(Terrain, Recipe)>();
        } else {
            entity.try_remove::<Endless>();
        }
    }
}
