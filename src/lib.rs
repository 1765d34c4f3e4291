//! Breeds game levels while a Bevy game runs. The game says what it needs, and gets a level that is measured to be so.
//!
//! # In a game
//!
//! A run is an entity. The best level so far streams into its `Terrain` component, and it triggers `Finished` when the
//! level is final. Despawning it cancels it.
//!
#![cfg_attr(feature = "render", doc = "```no_run")]
#![cfg_attr(not(feature = "render"), doc = "```ignore")]
//! use bevy::prelude::*;
//! use bevy_landrace::prelude::*;
//!
//! fn main() {
//!     App::new().add_plugins((DefaultPlugins, LandracePlugins)).add_systems(Startup, new_level).run();
//! }
//!
//! fn new_level(mut commands: Commands) {
//!     commands
//!         .spawn(Evolve::patches().seed(7).goal(Goal::default().accessible(0.7).players(4)))
//!         .observe(|done: On<Finished>, terrains: Query<(&Terrain, &GlobalTransform)>| -> Result {
//!             let (terrain, transform) = terrains.get(done.entity)?;
//!             for site in terrain.placed(transform).sites() {
//!                 info!("a player starts at {site}");
//!             }
//!             Ok(())
//!         });
//! }
//! ```
//!
//! `Evolve::patches()` stitches [`patches`] of sample heightmaps, `Evolve::program()` breeds one of the formulas of
//! [`programs`], `Evolve::sketch(…)` a terrain with the layout of a [`sketch`], `Evolve::battlefield()` a
//! [`battlefield`] for a strategy game, and `Evolve::planets()` a map for [`planet_wars`].
//! Each of those modules has a `…Settings`, and a `…Search` that gives a `Bred…`. A terrain is a [`Level`],
//! which is measured against a [`Goal`] and kept as a [`Recipe`]. [`Pin`]s say what must be where, [`Earthwork`]s
//! move its ground, a [`Landform`] is a kind of country, and [`FinishSettings`] makes a level of a heightmap of your own.
//! [`shapes`] does that for a breeder of your own, and `edit_terrain` moves ground while the game runs.
//! The manual is in the crate's `docs` folder.
//!
//! # With no Bevy
//!
//! The searches are plain Rust. The same seed gives the same level, bit for bit, here and in a game.
//!
//! ```
//! use bevy_landrace::prelude::*;
//!
//! let settings = PatchSettings::default().seed(7).size(257).goal(Goal::default().players(4));
//! let level = PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?.level;
//! assert!(level.report().goal_met);
//! assert_eq!(level.report().sites.len(), 4);
//! # Ok::<(), bevy_landrace::Error>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `plugin` | Runs, terrains and Planet Wars matches as entities. Needs no GPU |
//! | `render` | Meshes, water, materials and picking for terrain entities. What most games want |
//! | `avian` | Colliders for terrain entities. Needs no GPU |
//! | `editor` | The evolution panel, and egui widgets for a run, a report and a Planet Wars board |
//! | `formats` | TIFF and EXR, and reading WebP, BMP, JPEG, PGM, TGA, zip and gzip |
//! | `cli` | The `landrace` commands, with no Bevy |
//! | `studio` | The demo game, and all of the above but `avian`. The default |

pub mod battlefield;
mod disk;
mod drainage;
mod earthworks;
#[cfg(feature = "editor")]
pub mod editor;
mod error;
pub mod files;
mod finish;
mod goal;
mod heightmap;
mod landform;
mod math;
mod parallel;
pub mod patches;
#[cfg(feature = "avian")]
pub mod physics;
pub mod planet_wars;
#[cfg(feature = "plugin")]
pub mod plugin;
#[cfg(feature = "plugin")]
mod plugin_groups;
pub mod programs;
mod recipe;
#[cfg(feature = "render")]
pub mod render;
mod search;
mod shading;
pub mod shapes;
pub mod sketch;
mod steps;
mod surface;
mod text;

pub use earthworks::Earthwork;
pub use error::{Error, Result};
pub use finish::FinishSettings;
pub use goal::{
    Conflict, Fairness, FitnessTerm, Goal, Level, Mask, Miss, Pin, PinKind, PinReport, Planting, Report, Scatter, Spot,
    Taste, Term, Walk,
};
pub use heightmap::{Erosion, Heightfield, Heightmap, RayHit};
pub use landform::Landform;
#[cfg(feature = "plugin")]
pub use plugin_groups::{LandracePlugins, MinimalLandracePlugins};
pub use recipe::Recipe;
pub use search::{Progress, Search, Step};
pub use shading::{Overlay, Preview};
pub use surface::{Climate, Cover, Covers, Lake, Mouth, Palette, River, Road, Surface};

/// What the `landrace` command shares with the library. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::disk::{check_replaceable, files_in, has_extension};
    pub use crate::text::decode_text;
}

/// What most games need.
pub mod prelude {
    pub use crate::battlefield::{Battlefield, BattlefieldSearch, BattlefieldSettings};
    pub use crate::patches::{PatchDatabase, PatchSearch, PatchSettings};
    pub use crate::planet_wars::{PlanetSearch, PlanetSettings, PlanetWarsGenerator};
    #[cfg(feature = "plugin")]
    pub use crate::plugin::{
        Draft, EditTerrain, Editable, Edited, Evolve, Failed, Finished, FromAsset, Improved, LandraceSystems, Measured,
        Run, RunState, Terrain,
    };
    pub use crate::programs::{Endless, Program, ProgramEvaluator, ProgramSearch, ProgramSettings};
    pub use crate::sketch::{Sketch, SketchSearch, SketchSettings};
    pub use crate::{
        Earthwork, FinishSettings, Goal, Heightmap, Landform, Level, Overlay, Palette, Pin, Progress, Recipe, Report,
        Search,
    };
    #[cfg(feature = "plugin")]
    pub use crate::{LandracePlugins, MinimalLandracePlugins};
}

/// Compiles the manual's Rust as tests.
#[cfg(all(doctest, feature = "editor"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/guide.md")]
    struct Guide;

    #[doc = include_str!("../docs/editing.md")]
    struct Editing;

    #[doc = include_str!("../docs/entities.md")]
    struct Entities;

    #[doc = include_str!("../docs/goals.md")]
    struct Goals;

    #[doc = include_str!("../docs/finishing.md")]
    struct Finishing;

    #[doc = include_str!("../docs/land.md")]
    struct Land;

    #[doc = include_str!("../docs/look.md")]
    struct Look;

    #[doc = include_str!("../docs/panel.md")]
    struct Panel;

    #[doc = include_str!("../docs/sketches.md")]
    struct Sketches;

    #[doc = include_str!("../docs/battlefields.md")]
    struct Battlefields;

    #[doc = include_str!("../docs/planet-wars.md")]
    struct PlanetWars;

    #[doc = include_str!("../docs/files.md")]
    struct Files;
}
