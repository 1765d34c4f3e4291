//! The game of the 2010 Google AI Challenge, bots for it, and maps bred after Lara-Cabrera, Cotta and Fernández-Leiva.
//!
//! ```
//! use bevy_landrace::Search;
//! use bevy_landrace::planet_wars::{BuiltInBot, Game, PlanetSearch, PlanetSettings, PlanetWarsGenerator, Player};
//!
//! let settings = PlanetSettings::default().seed(7).generations(2);
//! let map = PlanetSearch::new(&PlanetWarsGenerator::default(), settings)?.finish()?.map;
//! let (mut hard, mut easy) = (BuiltInBot::Hard.seeded(0), BuiltInBot::Easy.seeded(0));
//! let outcome = Game::new(&map).play([&mut *hard, &mut *easy], |_| {});
//! assert_eq!(outcome.winner, Some(Player::One));
//! # Ok::<(), bevy_landrace::Error>(())
//! ```

mod bots;
mod bred;
mod careful_play;
mod features;
mod game;
mod generator;
mod influence;
mod map;
mod map_text;
mod order;
mod organised;
mod outcome;
mod picture;
mod play;
mod replay;
mod search;
mod settings;

pub use bots::{Bot, BuiltInBot};
pub use bred::{BredPlanets, PlanetCandidate, PlanetFront};
pub use careful_play::CarefulPlay;
pub use features::{FeatureSet, Features};
pub use game::{Game, Totals};
pub use generator::PlanetWarsGenerator;
pub use map::{Fleet, Map, Planet, Player};
pub use order::{Forfeit, Order};
pub use organised::OrganisedMap;
pub use outcome::{Ending, Outcome};
pub use play::{Play, Story};
pub use replay::Replay;
pub use search::PlanetSearch;
pub use settings::{PlanetSettings, Symmetry};
