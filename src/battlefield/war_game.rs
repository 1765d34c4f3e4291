//! A two-player battlefield as a game of Planet Wars.

use rayon::prelude::*;

use super::resources::ResourceKind;
use super::walks::Field;
use crate::heightmap::Cell;
use crate::planet_wars::{Game, Map, Planet, Play, Player};
use crate::steps::pause;

/// The turns that it takes to walk the map's side. That puts homes about as far apart as the contest's.
const TURNS_A_SIDE: f64 = 16.0;
/// The rounds that are played, of two games each.
const ROUNDS: u32 = 24;

/// `None` if a planet is cut off.
pub(super) async fn game(field: &Field, starts: [Cell; 2], resources: &[(Cell, ResourceKind)]) -> Option<Game> {
    let turns_a_cell = TURNS_A_SIDE / field.side();
    let planet = |cell: Cell, owner, (ships, growth)| {
        (cell, Planet { position: cell.map(|at| at as f64 * turns_a_cell), owner, ships, growth })
    };
    let homes = starts.into_iter().zip(Player::BOTH).map(|(cell, player)| planet(cell, Some(player), (100, 5)));
    let worth = |kind: ResourceKind| match kind {
        ResourceKind::Near => (20, 4),
        ResourceKind::Further => (30, 3),
        ResourceKind::Contested => (40, 5),
    };
    let neutrals = resources.iter().map(|&(cell, kind)| planet(cell, None, worth(kind)));
    let (cells, planets): (Vec<_>, Vec<_>) = homes.chain(neutrals).unzip();
    // Each planet's walks to those after it.
    let mut walks: Vec<Vec<f32>> = Vec::new();
    for some in cells[..cells.len() - 1].chunks(4) {
        pause().await;
        walks.extend(field.walks_from(some).iter().map(|walks| cells.iter().map(|&to| walks.to(to)).collect()));
    }
    walks.iter().flatten().all(|walk| walk.is_finite()).then_some(())?;
    let trip = |from: usize, to: usize| (f64::from(walks[from.min(to)][from.max(to)]) * turns_a_cell).ceil() as u32;
    Some(Game::new(&Map::new(planets, Vec::new()).ok()?).with_trips(trip))
}

pub(super) async fn play(game: &Game, seed: u64) -> Play {
    pause().await;
    let rounds: Vec<_> = (0..ROUNDS).into_par_iter().map(|round| Play::of_game(game, seed, round..round + 1)).collect();
    rounds.into_iter().fold(Play::default(), Play::with)
}
