use std::time::Duration;

use bevy::prelude::*;
use bevy_landrace::planet_wars::{BuiltInBot, Forfeit, Game, Map, Order, Planet, Player};
use bevy_landrace::plugin::{Match, MatchEnded, PlanetEntities, Seat};
use bevy_landrace::prelude::*;

use crate::fixtures::assert_says;
use crate::test_app::{Events, app, update_to, update_until};

fn assert_entities_show(world: &World, owner: Entity, map: &Map) {
    let entities = world.get::<PlanetEntities>(owner).unwrap();
    assert_eq!(world.get::<Children>(owner).unwrap().len(), map.planets().len());
    for (&entity, planet) in entities.iter().zip(map.planets()) {
        assert_eq!(
            (world.get::<Planet>(entity), world.get::<Transform>(entity).unwrap().translation.z),
            (Some(planet), planet.position[1] as f32)
        );
    }
}

fn ended(app: &mut App, contest: Match) -> (Entity, String) {
    let mut entity = app.world_mut().spawn(contest);
    let entity = entity
        .observe(|on: On<MatchEnded>, mut events: ResMut<Events>| events.0.push((on.entity, on.outcome.to_string())))
        .id();
    update_until(app, |world| world.resource::<Events>().0.iter().any(|event| event.0 == entity));
    app.update();
    let mut events = std::mem::take(&mut app.world_mut().resource_mut::<Events>().0);
    assert_eq!(events.len(), 1);
    events.remove(0)
}

#[test]
fn a_bred_map_streams_into_planet_entities() {
    let (mut app, settings) = (app(1), Evolve::planets().seed(1).generations(3));
    let run = app.world_mut().spawn(settings.clone()).id();
    update_to(&mut app, run, RunState::Finished);
    assert_entities_show(
        app.world(),
        run,
        &PlanetSearch::new(&PlanetWarsGenerator::default(), settings).unwrap().finish().unwrap().map,
    );
    let small: Map = "P 0 0 1 1 1\nP 5 5 2 1 1".parse().unwrap();
    app.world_mut().entity_mut(run).insert(small.clone());
    app.update();
    assert_entities_show(app.world(), run, &small);
    app.world_mut().entity_mut(run).remove::<Map>();
    assert_eq!(app.world_mut().query::<&Planet>().iter(app.world()).count(), 0);
}

#[test]
fn a_headless_match_is_the_game_that_the_bots_play_by_themselves() {
    let (mut app, mut game) = (app(1), Game::new(&PlanetWarsGenerator::default().liked[0]));
    let bots = || [BuiltInBot::Hard, BuiltInBot::Random].map(|bot| bot.seeded(1));
    let (entity, outcome) = ended(&mut app, Match::new(game.clone(), bots().map(Seat::Bot)));
    let [mut first, mut second] = bots();
    assert_eq!(outcome, game.play([&mut *first, &mut *second], |_| {}).to_string());
    assert_entities_show(app.world(), entity, game.map());
    assert_eq!(app.world().get::<Match>(entity).unwrap().replay().frames().len(), game.turn() as usize + 1);
}

#[test]
fn a_bot_that_panics_forfeits() {
    let broken = |_: &Game, _: Player, _: &mut Vec<Order>| -> Result<(), Forfeit> { panic!("my bot broke") };
    let game = Game::new(&PlanetWarsGenerator::default().liked[0]);
    assert_says(
        ended(&mut app(1), Match::new(game, [Seat::Human, Seat::Bot(Box::new(broken))])).1,
        &["player 1 wins", "my bot broke"],
    );
}

#[test]
fn a_humans_orders_wait_for_the_turn_and_never_overspend() {
    let mut app = app(0);
    app.init_resource::<Time>().world_mut().resource_mut::<Time>().advance_by(Duration::from_millis(125));
    let mut contest =
        Match::new(Game::new(&"P 0 0 1 100 5\nP 9 0 2 100 5".parse().unwrap()), [Seat::Human, Seat::Human]);
    assert_eq!([0.5, 0.5, 1.0, 1.0].map(|share| contest.send(Player::One, 0, 1, share).unwrap()), [50, 25, 25, 0]);
    assert!(
        contest.send(Player::One, 1, 0, 0.5).is_err()
            && contest.send(Player::One, 0, 2, 0.5).is_err()
            && contest.send(Player::One, 0, 1, f32::NAN).is_err()
    );
    contest.is_paused = true;
    let entity = app.world_mut().spawn(contest).id();
    let mut after = |frames, is_paused| {
        app.world_mut().get_mut::<Match>(entity).unwrap().is_paused = is_paused;
        (0..frames).for_each(|_| app.update());
        let contest = app.world().get::<Match>(entity).unwrap();
        (contest.game().turn(), contest.elapsed(), contest.game().planets()[0].ships)
    };
    assert_eq!([after(9, true), after(3, false), after(2, false)], [(0, 0.0, 100), (0, 0.75, 100), (1, 0.25, 5)]);
}
