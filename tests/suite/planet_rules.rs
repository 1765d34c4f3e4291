use bevy_landrace::planet_wars::{BuiltInBot, Ending, Forfeit, Game, Map, Order, PlanetWarsGenerator, Player, Story};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::assert_says;

/// Two homes, 5 and 3 turns from a neutral planet of 10 ships.
const DUEL: &str = "P 0 0 1 50 5\nP 7 0 2 50 3\nP 4.5 0 0 10 2\n";

fn game(text: &str) -> Game {
    Game::new(&text.parse().unwrap())
}

fn order(source: usize, destination: usize, ships: i64) -> Order {
    Order { source, destination, ships }
}

fn planets(game: &Game) -> Vec<(usize, i64)> {
    game.planets().iter().map(|planet| (Player::number(planet.owner), planet.ships)).collect()
}

#[test]
fn ships_leave_then_planets_grow_then_fleets_land() {
    let mut game = game(DUEL);
    game.advance([Ok(&[order(0, 2, 50)]), Ok(&[order(1, 2, 11), order(1, 1, 39), order(1, 0, 0)])]);
    assert_eq!((planets(&game), game.fleets().len()), (vec![(1, 5), (2, 42), (0, 10)], 2));
    let later: Vec<_> = (0..5)
        .map(|_| {
            game.advance([Ok(&[]), Ok(&[])]);
            planets(&game)[2]
        })
        .collect();
    assert_eq!(later, [(0, 10), (2, 1), (2, 3), (1, 45), (1, 47)]);
}

#[test]
fn the_largest_force_keeps_its_lead_over_the_second_and_a_tie_leaves_the_owner() {
    for (owner, [garrison, first, second], after) in [
        (0, [10, 30, 25], (1, 5)),
        (0, [10, 4, 12], (2, 2)),
        (0, [10, 7, 9], (0, 1)),
        (0, [3, 20, 20], (0, 0)),
        (0, [10, 10, 0], (0, 0)),
        (2, [10, 15, 5], (2, 0)),
        (1, [10, 5, 16], (2, 1)),
    ] {
        let mut game = game(&format!(
            "P 0 0 {owner} {garrison} 0\nP 3 0 1 1 1\nP 0 3 2 1 1\nF 1 {first} 1 0 3 1\nF 2 {second} 2 0 3 1"
        ));
        game.advance([Ok(&[]), Ok(&[])]);
        assert_eq!(planets(&game)[0], after, "{garrison} against {first} and {second}");
    }
}

#[test]
fn a_game_ends_by_elimination_or_on_the_count() {
    let end = |text: &str| {
        let (mut game, mut idle) = (game(text), |_: &Game, _, _: &mut Vec<Order>| Ok(()));
        let outcome = game.play([&mut idle.clone(), &mut idle], |_| {});
        (Player::number(outcome.winner), outcome.ending, game.turn())
    };
    assert_eq!(end(DUEL), (1, Ending::TurnLimit, 200));
    assert_eq!(end("P 0 0 1 200 0\nP 9 0 2 0 1"), (0, Ending::TurnLimit, 200));
    assert_eq!(end("P 0 0 0 9 1\nP 9 0 2 0 1\nF 1 5 1 0 9 4"), (2, Ending::Elimination, 4));
    assert_eq!(end("P 0 0 0 9 1\nP 9 0 0 9 1\nF 1 5 1 0 9 4\nF 2 5 0 1 9 4"), (0, Ending::Elimination, 4));
}

#[test]
fn an_illegal_order_forfeits_with_its_reason_and_moves_nothing() {
    for (orders, words) in [
        (vec![order(1, 2, 5)], "does not own planet 1"),
        (vec![order(0, 3, 5)], "0 to 2"),
        (vec![order(usize::MAX, 0, 5)], "0 to 2"),
        (vec![order(0, 2, -1)], "negative"),
        (vec![order(0, 2, 30), order(0, 1, 21)], "only 20"),
        (vec![order(0, 2, 1), order(0, 2, i64::MAX)], "only 49"),
    ] {
        let mut game = game(DUEL);
        game.advance([Ok(&orders), Ok(&[order(1, 2, 5)])]);
        assert_says(game.outcome().unwrap(), &["player 2 wins", "player 1 forfeits", words]);
        assert_eq!((game.map(), game.turn()), (&DUEL.parse().unwrap(), 0));
    }
    let mut both = game(DUEL);
    both.advance([Err(Forfeit::new("slow")), Ok(&[order(0, 1, 1)])]);
    assert_eq!(both.outcome().unwrap().winner, None);
}

#[test]
fn no_bot_forfeits_or_overflows_on_awkward_maps() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..240 {
        let (spread, most, growth) =
            [(0.0, 50, 5), (3.0, 5, 0), (30.0, 100, 5), (900.0, 100, 5), (20.0, 100_000_000_000_000_i64, 1_000_000)]
                [round % 5];
        let mut planet = |index: usize| {
            let [x, y] = [(); 2].map(|()| random.random_range(0.0..=spread));
            format!(
                "P {x} {y} {} {} {}\n",
                (index + 1) % 3,
                random.random_range(0..=most),
                random.random_range(0..=growth)
            )
        };
        let map: Map = (0..2 + round % 11).map(&mut planet).collect::<String>().parse().unwrap();
        let [mut first, mut second] = [round % 9, round / 9 % 9].map(|bot| BuiltInBot::ALL[bot].seeded(1));
        let outcome = Game::new(&map)
            .with_turns(0, 60)
            .play([&mut *first, &mut *second], |game| assert!(game.planets().iter().all(|planet| planet.ships >= 0)));
        assert!(!matches!(outcome.ending, Ending::Forfeit(_)), "{outcome} on\n{map}");
    }
}

#[test]
fn hard_beats_every_weaker_bot_and_normal_beats_easy() {
    let maps = PlanetWarsGenerator::default().liked;
    let wins = |strong: BuiltInBot, weak: BuiltInBot| {
        maps.iter()
            .filter(|map| {
                Game::new(map).play([&mut *weak.seeded(1), &mut *strong.seeded(1)], |_| {}).winner == Some(Player::Two)
            })
            .count()
    };
    for &other in BuiltInBot::ALL.iter().filter(|bot| ![BuiltInBot::Hard, BuiltInBot::Expert].contains(bot)) {
        assert!(wins(BuiltInBot::Hard, other) >= 9, "{other:?}");
    }
    assert!(wins(BuiltInBot::Normal, BuiltInBot::Easy) >= 8);
}

#[test]
fn expert_beats_hard_more_often_than_not() {
    let mut tally = [0; 2];
    for (map, seat) in PlanetWarsGenerator::default().liked.iter().zip(Player::BOTH.into_iter().cycle()) {
        let [mut first, mut second] =
            Player::BOTH.map(|player| if player == seat { BuiltInBot::Expert } else { BuiltInBot::Hard }.seeded(0));
        let winner = Game::new(map).play([&mut *first, &mut *second], |_| {}).winner;
        winner.into_iter().for_each(|winner| tally[usize::from(winner != seat)] += 1);
    }
    assert!(tally[0] >= 5 && tally[0] >= 2 * tally[1], "{tally:?}");
}

#[test]
fn hard_snipes_defends_and_moves_ships_to_the_front() {
    let after = |text: &str, turns: usize| {
        let (mut game, mut idle) = (game(text), |_: &Game, _, _: &mut Vec<Order>| Ok(()));
        let mut owners = Vec::new();
        game.play([&mut *BuiltInBot::Hard.seeded(0), &mut idle], |game| owners.push(planets(game)));
        owners.swap_remove(turns - 1)
    };
    // They pay 60 for planet 2 in turn 5, and it is ours in turn 6.
    let sniped = "P 0 0 1 20 1\nP 20 0 2 0 1\nP 3 0 0 60 5\nF 2 61 1 2 17 5";
    assert_eq!([after(sniped, 5)[2].0, after(sniped, 6)[2].0], [2, 1]);
    assert_eq!(after("P 0 0 1 60 1\nP 20 0 2 0 1\nP 3 0 1 0 5\nF 2 60 1 2 17 4", 4)[2].0, 1);
    let standoff = after("P 1.5 2.25 2 100 5\nP 10.5 12.75 1 100 5\nP 5.25 6.5 0 20 3\nP 8.5 2.5 0 30 2", 60);
    assert!(standoff[2].0 == 1 || standoff[3].0 == 1);
    let front = after("P 0 0 1 90 1\nP 20 0 2 900 0\nP 10 0 1 500 5", 12);
    assert!(front[0].1 < 10 && front[2].1 > 600, "{front:?}");
}

#[test]
fn a_story_counts_lead_changes_and_reconquests() {
    let mut game = game("P 0 0 1 10 0\nP 9 0 2 0 4\nP 5 5 1 0 0\nP 5 9 0 0 0\nF 2 1 1 2 9 2\nF 2 1 1 3 9 2");
    let mut story = Story::new(game.map());
    for _ in 0..9 {
        game.advance([Ok(&[]), Ok(&[])]);
        story.follow(&game);
    }
    assert_eq!((story.lead_changes, story.reconquests), (1, 1));
}
