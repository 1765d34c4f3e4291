//! A two-player battlefield as a game of Planet Wars.

use super::resources::ResourceKind;
use super::walks::Field;
use crate::heightmap::Cell;
use crate::math::square;
use crate::parallel;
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
    let turns = |from: usize, to: usize| f64::from(walks[from.min(to)][from.max(to)]) * turns_a_cell;
    let twin = |planet: usize| twin(planet, cells.len());
    let trip = |from: usize, to: usize| {
        // Two walks that are nearly the same are rounded together, or the rounding alone would favour a seat.
        let (own, twins) = (turns(from, to), turns(twin(from), twin(to)));
        (if (own - twins).abs() < 0.5 { own.midpoint(twins) } else { own }).round() as u32
    };
    Some(Game::new(&Map::new(planets, Vec::new()).ok()?).with_trips(trip))
}

/// The planet that is to the other seat what this one is to its own, among so many.
fn twin(planet: usize, count: usize) -> usize {
    if planet < 2 { 1 - planet } else { 2 + (planet - 2 + (count - 2) / 2) % (count - 2) }
}

/// The mean of the turns by which a trip differs from its twin, where those from home count most and other long ones
/// least. It tells of a seat's edge more surely than a few dozen games do.
pub(super) fn lopsidedness(game: &Game) -> f64 {
    let count = game.planets().len();
    let difference = |(from, to): (usize, usize)| {
        let (own, twins) = (game.trips_from(from)[to], game.trips_from(twin(from, count))[twin(to, count)]);
        f64::from(own.abs_diff(twins)) * if to < 2 { 3.0 } else { square(5.0 / f64::from(own.min(twins).max(5))) }
    };
    let pairs = || (0..count).flat_map(|from| (0..from).map(move |to| (from, to)));
    pairs().map(difference).sum::<f64>() / pairs().count() as f64
}

pub(super) async fn play(game: &Game, seed: u64) -> Play {
    pause().await;
    let rounds = parallel::map(0..ROUNDS, |round| Play::of_game(game, seed, round..round + 1));
    rounds.into_iter().fold(Play::default(), Play::with)
}
