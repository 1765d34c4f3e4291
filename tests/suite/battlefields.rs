//! What a battlefield promises, checked on its heights.

use std::sync::LazyLock;

use bevy_landrace::battlefield::{BorderKind, BredBattlefield, RegionKind, ResourceKind, Symmetry};
use bevy_landrace::planet_wars::{Game, Map, Player};
use bevy_landrace::prelude::*;

use crate::fixtures::{correlation, layout_of, measure_plainly};
use crate::judges;
use crate::plain_body::PlainBody;
use crate::plain_layout::{PlainLayout, apart, evenness};

pub fn small(seed: u64) -> BattlefieldSettings {
    BattlefieldSettings::default().seed(seed).size(193)
}

pub fn bred(settings: BattlefieldSettings) -> BredBattlefield {
    BattlefieldSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap()
}

pub static DUEL: LazyLock<BredBattlefield> = LazyLock::new(|| bred(small(1)));

/// Each kind of symmetry, and few and many players.
static VARIOUS: LazyLock<Vec<BredBattlefield>> = LazyLock::new(|| {
    use Symmetry::{Mirror, Point, Rotation};
    let kinds =
        [(2, Mirror), (2, Symmetry::None), (3, Rotation), (3, Symmetry::None), (4, Point), (4, Rotation), (8, Mirror)];
    let one = |(players, symmetry)| bred(small(players as u64).size(257).players(players).symmetry(symmetry));
    kinds.into_iter().map(one).chain([DUEL.clone()]).collect()
});

#[test]
fn duels_have_the_figures_of_tournament_maps_and_report_them_truly() {
    for seed in 2..6 {
        let BredBattlefield { level, battlefield, .. } = bred(small(seed));
        let (plain, starts, told) = (layout_of(&level), &level.report().sites, battlefield.layout);
        let figures = [
            (plain.accessible(), told.accessible, 0.58..=0.75),
            (plain.territory(starts), told.territory, 0.98..=1.0),
            (plain.walk(starts), told.walk, 1.15..=1.45),
            (plain.openness(), told.openness, 0.15..=0.22),
            (plain.obstacles() as f64, told.obstacles as f64, 9.0..=18.0),
        ];
        for (measured, told, range) in figures {
            assert!(range.contains(&measured) && (measured - told).abs() < 0.01, "{seed}: {measured}, told {told}");
        }
        assert!(level.report().goal_met && battlefield.starts == *starts);
    }
}

#[test]
fn all_players_have_the_same_land_and_the_same_walks_to_their_resources() {
    for BredBattlefield { level, battlefield, .. } in &*VARIOUS {
        let (plain, starts, resources) = (layout_of(level), &battlefield.starts, &battlefield.resources);
        assert!(level.report().goal_met && plain.territory(starts) >= 0.9);
        let walks_of = |(seat, &start): (usize, _)| {
            let (walks, cell_size) = (plain.walks_from(start), level.heightmap().cell_size());
            let mut walks: Vec<_> = resources.iter().map(|found| walks[plain.index(found.place)]).collect();
            for (found, walk) in resources.iter().zip(&walks) {
                assert!((f64::from(found.walks[seat] / cell_size) - walk).abs() < 0.1, "{found:?} is {walk} away");
            }
            let own: Vec<_> =
                resources.iter().zip(&walks).filter(|own| own.0.player == seat).map(|own| *own.1).collect();
            walks.sort_by(f64::total_cmp);
            (own, walks[..3].iter().sum::<f64>())
        };
        let (own, sums): (Vec<_>, Vec<_>) = starts.iter().enumerate().map(walks_of).unzip();
        assert!(evenness(&sums) > 0.91, "{sums:?}");
        for rank in 0..own[0].len() {
            assert!(evenness(&own.iter().map(|walks| walks[rank]).collect::<Vec<_>>()) > 0.85, "{own:?}");
        }
    }
}

#[test]
fn the_first_resource_is_safe_and_the_last_is_contested() {
    for field in VARIOUS.iter().map(|bred| &bred.battlefield) {
        for own in field.resources.chunks(field.resources.len() / field.starts.len()) {
            let lead = |rank: usize| {
                let (walks, seat) = (&own[rank].walks, own[rank].player);
                (0..walks.len())
                    .filter(|&rival| rival != seat)
                    .map(|rival| walks[rival] / walks[seat])
                    .fold(9.0, f32::min)
            };
            let last = own.len() - 1;
            assert_eq!([own[0].kind, own[last].kind], [ResourceKind::Near, ResourceKind::Contested]);
            assert!(lead(0) > 1.4 && lead(last) < 1.4, "{own:?}");
        }
    }
}

#[test]
fn a_base_is_flat_and_has_two_ways_in_and_no_chokepoint_parts_rivals() {
    for BredBattlefield { level, battlefield: field, .. } in &*VARIOUS {
        let (plain, map, slopes) = (layout_of(level), level.heightmap(), measure_plainly(level).slopes);
        let wall = |plain: &PlainLayout, gate: &bevy_landrace::battlefield::Border| {
            plain.without(gate.centre, f64::from(0.5 * gate.width / map.cell_size()) + 4.0)
        };
        for (seat, &start) in field.starts.iter().enumerate() {
            let (base, rival) = (field.region_at(start).unwrap(), field.starts[(seat + 1) % field.starts.len()]);
            assert_eq!(field.regions[base].base_of, Some(seat));
            let mut yard = plain.cells().filter(|&cell| apart(cell, start) < map.width() as f64 / 36.0);
            assert!(yard.all(|cell| plain.is_open(cell) && slopes[plain.index(cell)] < 12.0));
            let [(_, one), (_, other)] = field.ways_from(base).collect::<Vec<_>>()[..] else { panic!("not two ways") };
            assert!(!wall(&wall(&plain, one), other).joins(start, rival), "the base of {seat} has another way in");
        }
        for gate in field.chokepoints() {
            let walks = wall(&plain, gate).walks_from(field.starts[0]);
            assert!(field.starts.iter().all(|&start| walks[plain.index(start)].is_finite()), "{gate:?}");
        }
    }
}

/// A leak would let players past a cliff that the graph says is shut.
#[test]
fn ramps_are_the_only_ways_between_tiers() {
    for BredBattlefield { level, battlefield: field, .. } in &*VARIOUS {
        let (whole, map) = (layout_of(level), level.heightmap());
        let radius = |width: f32| f64::from(0.5 * width / map.cell_size()) + 4.0;
        let plain = field.ramps().fold(whole, |plain, ramp| plain.without(ramp.centre, radius(ramp.width)));
        let floors =
            || field.regions.iter().filter(|region| region.kind.tier().is_some() && plain.is_open(region.centre));
        for region in floors() {
            let walks = plain.walks_from(region.centre);
            assert!(floors().all(|other| other.kind == region.kind || walks[plain.index(other.centre)].is_infinite()));
        }
        for ramp in field.ramps() {
            let [low, high] = ramp.regions.map(|region| field.regions[region].kind.tier().unwrap());
            assert_eq!(low + 1, high);
        }
    }
}

#[test]
fn the_walkable_ground_is_symmetric_and_has_no_crease() {
    let (mirrored, turned) = (&VARIOUS[0], &VARIOUS[5]);
    let last = |bred: &BredBattlefield| bred.level.heightmap().width() - 1;
    let likeness = |bred: &BredBattlefield, image: &dyn Fn([usize; 2]) -> [usize; 2]| {
        let plain = layout_of(&bred.level);
        let same = plain.cells().filter(|&cell| plain.is_open(cell) == plain.is_open(image(cell))).count();
        same as f64 / plain.cells().count() as f64
    };
    assert!(likeness(&DUEL, &|[x, y]| [last(&DUEL) - x, last(&DUEL) - y]) > 0.995);
    assert!(likeness(turned, &|[x, y]| [last(turned) - y, x]) > 0.995);
    assert!(likeness(&VARIOUS[1], &|[x, y]| [256 - x, 256 - y]) < 0.8);
    assert!(likeness(mirrored, &|[x, y]| [last(mirrored) - x, y]) > 0.995);

    let map = mirrored.level.heightmap();
    let bend_along = |column: usize| {
        let at = |column, row| map.get([column, row]).unwrap();
        let mut bends: Vec<_> =
            (0..257).map(|row| (at(column - 1, row) + at(column + 1, row) - 2.0 * at(column, row)).abs()).collect();
        bends.sort_by(f32::total_cmp);
        bends[128]
    };
    assert!(bend_along(128) < 2.5 * (116..128).map(bend_along).sum::<f32>() / 12.0);
}

#[test]
fn gates_are_as_wide_as_asked_and_never_narrower_than_the_body() {
    let BredBattlefield { level, battlefield, .. } = bred(small(3).size(257).ramp_width(16.0).gap_width(30.0).tiers(2));
    let clearance = layout_of(&level).clearances();
    for (kind, wanted) in [(BorderKind::Ramp, 16.0), (BorderKind::Gap, 30.0)] {
        let gates: Vec<_> = battlefield.borders.iter().filter(|border| border.kind == kind).collect();
        assert!(!gates.is_empty());
        for gate in gates {
            // Cells are 2 wide, and a clearance runs to the first closed vertex.
            let widths = [f64::from(gate.width), 4.0 * clearance(gate.centre) - 2.0];
            assert!(
                widths.iter().all(|width| (wanted - 4.0..wanted * 1.25 + 4.0).contains(width)),
                "{gate:?}: {widths:?}"
            );
        }
    }
    let wide = bred(small(3).ramp_width(4.0).gap_width(4.0).goal(Goal::default().accessible(None).body(8.0)));
    assert!(wide.battlefield.chokepoints().all(|gate| gate.width >= 16.0) && wide.level.report().goal_met);
    let (plain, reached) =
        (layout_of(&wide.level), PlainBody::new(&wide.level, 8.0).reached_from(wide.battlefield.starts[0]));
    let places = wide.battlefield.resources.iter().map(|found| found.place).chain([wide.battlefield.starts[1]]);
    assert!(places.into_iter().all(|place| reached[plain.index(place)]));
}

#[test]
fn tiers_water_openness_walk_and_resources_can_be_steered() {
    for (tiers, water, openness, walk, resources) in [(1, 0.0, 0.26, 0.9, 0), (2, 0.25, 0.14, 1.3, 7)] {
        let settings = small(5).tiers(tiers).water(water).openness(openness).walk(walk).resources(resources);
        let BredBattlefield { level, battlefield: field, .. } = bred(settings);
        let plain = layout_of(&level);
        assert_eq!(field.regions.iter().filter_map(|region| region.kind.tier()).max(), Some(tiers - 1));
        assert!((measure_plainly(&level).wet_cells as f64 / (193.0 * 193.0) - water).abs() < 0.01);
        assert_eq!(field.regions.iter().any(|region| region.kind == RegionKind::Water), water > 0.0);
        assert!(
            (plain.openness() / openness - 1.0).abs() < 0.2 && (plain.walk(&field.starts) / walk - 1.0).abs() < 0.12
        );
        assert_eq!(field.resources.len(), 2 * resources);
    }
}

#[test]
fn different_seeds_give_different_plans() {
    let masks = [1, 2, 3, 4].map(|seed| {
        let plain = layout_of(&bred(small(seed).size(97)).level);
        plain.cells().map(|cell| f32::from(plain.is_open(cell))).collect::<Vec<_>>()
    });
    for (number, one) in masks.iter().enumerate() {
        assert!(masks[..number].iter().all(|other| correlation(one, other) < 0.4));
    }
}

#[test]
fn a_duel_is_a_game_whose_trips_are_its_walks() {
    let (field, plain) = (&DUEL.battlefield, layout_of(&DUEL.level));
    let (game, places): (_, Vec<_>) = (
        field.game().unwrap(),
        field.starts.iter().copied().chain(field.resources.iter().map(|found| found.place)).collect(),
    );
    let owners: Vec<_> = game.planets().iter().map(|planet| planet.owner).collect();
    assert_eq!(owners, [vec![Some(Player::One), Some(Player::Two)], vec![None; 10]].concat());
    for (from, &place) in places.iter().enumerate() {
        let walks = plain.walks_from(place);
        for (&trip, &to) in game.trips_from(from).iter().zip(&places) {
            assert!((-0.51..0.51).contains(&(f64::from(trip) - 16.0 * walks[plain.index(to)] / 193.0)));
        }
    }
    assert!(game.trips_from(0)[1] > Game::new(game.map()).trips_from(0)[1]);
    assert_eq!(field.play.unwrap().games, 48);
    assert!(VARIOUS[2].battlefield.play.is_none() && VARIOUS[2].battlefield.game().is_err());
}

#[test]
fn a_trip_of_a_games_own_takes_at_least_a_turn() {
    let map: Map = "P 0 0 1 9 1\nP 3 4 2 9 1\nP 0 9 0 1 1".parse().unwrap();
    let game = Game::new(&map).with_trips(|from, to| 7 * (from * to) as u32);
    assert_eq!([game.trips_from(0), game.trips_from(1)], [[0, 1, 1], [1, 0, 14]]);
}

#[test]
fn a_duel_with_no_symmetry_is_fair_between_bots_that_never_met_it() {
    let game = VARIOUS[1].battlefield.game().unwrap();
    for bot in [judges::gambler, judges::dreamer] {
        let first_seat = judges::judge_game(&game, bot, 300).first_seat;
        assert!((0.35..=0.65).contains(&first_seat), "{first_seat}");
    }
}
