//! Starting runs.

use bevy::prelude::*;

use super::{Deliver, LandraceSystems, Run, Terrain, Workers, component, resource};
use crate::error::Result;
use crate::patches::{PatchDatabase, PatchSearch, PatchSettings};
use crate::planet_wars::{BredMap, MapFront, PlanetSearch, PlanetSettings, PlanetWarsGenerator};
use crate::programs::{BredProgram, Front, Program, ProgramEvaluator, ProgramSearch, ProgramSettings};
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
}

impl Request for PatchSettings {
    type Shared = PatchDatabase;

    fn run(&self, database: &PatchDatabase) -> Run {
        let search = PatchSearch::new(database, self.clone());
        Run::new(search.map(|search| WithRecipe(search, |search| search.recipe().map(Recipe::from))))
    }
}

impl Request for ProgramSettings {
    type Shared = ProgramEvaluator;

    fn run(&self, evaluator: &ProgramEvaluator) -> Run {
        let search = ProgramSearch::new(evaluator, self.clone());
        Run::new(search.map(|search| WithRecipe(search, |search| search.recipe().map(Recipe::from))))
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

/// A search whose results come with their recipes.
struct WithRecipe<S>(S, fn(&S) -> Option<Recipe>);

impl<S: Search> Search for WithRecipe<S> {
    type Output = Reproducible<S::Output>;

    fn step(&mut self) -> Result<Step> {
        self.0.step()
    }

    fn best(&self) -> Option<Self::Output> {
        Some(Reproducible(self.0.best()?, self.1(&self.0)?))
    }

    fn progress(&self) -> Progress {
        self.0.progress()
    }
}

struct Reproducible<T>(T, Recipe);

impl<T: Deliver> Deliver for Reproducible<T> {
    fn into_bundle(self) -> impl Bundle {
        (self.0.into_bundle(), self.1)
    }
}

impl Deliver for BredSketch {
    fn into_bundle(self) -> impl Bundle {
        (Terrain::new(self.level), Recipe::from(self.recipe))
    }
}

impl Deliver for BredMap {
    fn into_bundle(self) -> impl Bundle {
        (self.map, self.front)
    }
}

impl Deliver for BredProgram {
    fn into_bundle(self) -> impl Bundle {
        (Terrain::new(self.level), self.program, self.front)
    }
}

fn start<R: Request>(mut commands: Commands, shared: Res<R::Shared>, requests: Query<(Entity, &R), Changed<R>>) {
    for (entity, request) in &requests {
        commands.entity(entity).try_insert(request.run(&shared));
    }
}
