use bevy_landrace::planet_wars::{BredPlanets, CarefulPlay, FeatureSet, Map, Play, Symmetry};
use bevy_landrace::prelude::*;

use crate::fixtures::assert_says;
use crate::judges::{dreamer, gambler, judge, twinned_share};

fn breed_like(generator: &PlanetWarsGenerator, settings: PlanetSettings) -> BredPlanets {
    PlanetSearch::new(generator, settings).unwrap().finish().unwrap()
}

fn breed(settings: PlanetSettings) -> BredPlanets {
    breed_like(&PlanetWarsGenerator::default(), settings)
}

fn assert_legal(map: &Map) {
    let planets = map.planets();
    for (index, planet) in planets.iter().enumerate() {
        assert_eq!(bevy_landrace::planet_wars::Player::number(planet.owner), [1, 2].get(index).copied().unwrap_or(0));
        assert!(
            (1..=100).contains(&planet.ships)
                && (1..=5).contains(&planet.growth)
                && (index > 1 || (planet.ships, planet.growth) == (100, 5))
        );
        assert!(planet.position.iter().all(|part| (planet.radius()..=30.0 - planet.radius()).contains(part)));
        for other in &planets[..index] {
            let distance = libm::hypot(planet.position[0] - other.position[0], planet.position[1] - other.position[1]);
            assert!(
                distance > (planet.radius() + other.radius()).max(2.0) && (distance - distance.round()).abs() > 0.0019
            );
        }
    }
}

/// Whether the sides can be swapped with every trip, garrison and growth the same.
fn has_symmetry(map: &Map, twin_of: impl Fn([f64; 2]) -> [f64; 2]) -> bool {
    map.planets().iter().all(|planet| {
        let is_there =
            |position: [f64; 2]| (0..2).all(|axis| (position[axis] - twin_of(planet.position)[axis]).abs() < 1e-9);
        map.planets().iter().any(|twin| {
            is_there(twin.position)
                && (twin.ships, twin.growth, twin.owner)
                    == (planet.ships, planet.growth, planet.owner.map(|owner| owner.other()))
        })
    })
}

#[test]
fn every_map_is_legal_and_has_the_symmetry_that_was_asked_for() {
    for (symmetry, expected) in
        [(Symmetry::Point, [true, false]), (Symmetry::Mirror, [false, true]), (Symmetry::None, [false, false])]
    {
        for (seed, paper) in (0..60).map(|seed| (seed, seed % 2 == 0)) {
            let base = if paper {
                PlanetSettings::paper().generations(3)
            } else {
                PlanetSettings::default().generations(u32::from(seed == 1) * 4)
            };
            for candidate in breed(base.seed(seed).symmetry(symmetry)).front.iter() {
                assert_legal(&candidate.map);
                assert!((15..=30).contains(&candidate.map.planets().len()), "{}", candidate.map);
                assert_eq!(
                    [
                        has_symmetry(&candidate.map, |[x, y]| [30.0 - x, 30.0 - y]),
                        has_symmetry(&candidate.map, |[x, y]| [30.0 - x, y])
                    ],
                    expected
                );
            }
        }
    }
}

fn home_distance(map: &Map) -> f64 {
    map.planets()[0].distance(&map.planets()[1])
}

#[test]
fn a_map_has_the_planets_and_the_home_distance_that_were_asked_for() {
    for (symmetry, seed) in [Symmetry::Point, Symmetry::Mirror, Symmetry::None].into_iter().zip(0..) {
        for count in [2, 3, 4, 7, 16, 23, 49, 50] {
            for distance in [3.0, 4.5, 6.0, 14.0, 30.0] {
                let settings =
                    PlanetSettings::default().seed(seed).symmetry(symmetry).planets(count).home_distance(distance);
                if symmetry == Symmetry::Point && count % 2 == 1 && distance < 6.0 {
                    assert_says(settings.validate().unwrap_err(), &["6 or more", "odd number"]);
                    continue;
                }
                for candidate in breed(settings.generations(u32::from(count < 8 && distance == 14.0) * 3)).front.iter()
                {
                    let map = &candidate.map;
                    assert_legal(map);
                    assert!(
                        map.planets().len() == count && (home_distance(map) / distance - 1.0).abs() <= 0.1,
                        "{map}"
                    );
                }
            }
        }
    }
}

#[test]
fn seeds_give_near_and_far_homes_and_few_and_many_planets() {
    let maps = Vec::from_iter((0..40).map(|seed| breed(PlanetSettings::default().seed(seed).generations(0)).map));
    for (distances, counts) in [(5.0..12.0, 15..20), (12.0..20.0, 20..26), (20.0..30.0, 26..31)] {
        assert!(maps.iter().filter(|map| distances.contains(&home_distance(map))).count() >= 4, "{distances:?}");
        assert!(maps.iter().filter(|map| counts.contains(&map.planets().len())).count() >= 4, "{counts:?}");
    }
    // Evolution keeps to what the seed drew.
    let (seed, near) = (0..).zip(&maps).find(|(_, map)| home_distance(map) < 10.0).unwrap();
    let evolved = breed(PlanetSettings::default().seed(seed).generations(4)).map;
    assert!(home_distance(&evolved) < 12.3 && evolved.planets().len() == near.planets().len());
}

#[test]
fn strong_bots_tell_a_map_whose_best_planet_is_a_turn_nearer_to_one_seat() {
    let even = "P 0 0 1 100 5\nP 12 0 2 100 5\nP -2 3 0 20 4\nP 14 3 0 20 4\nP 6 5 0 30 3";
    let [even, tilted] = [even.to_owned(), even.replace("P 14 3", "P 15 3.5")]
        .map(|text| CarefulPlay::measure(&text.parse().unwrap(), 1, 0..8));
    assert_eq!((even.pairings, even.decided_by_seat, tilted.decided_by_seat[1]), (8, [0, 0], 0));
    assert!(tilted.decided_by_seat[0] >= 5 && tilted.imbalance() > even.imbalance() + 0.2, "{tilted:?}");
}

#[test]
fn the_papers_search_keeps_its_sizes_and_gives_a_front_of_median_distances() {
    let generator = PlanetWarsGenerator::default();
    let mut search =
        PlanetSearch::new(&generator, PlanetSettings::paper().seed(1).features(FeatureSet::Topological)).unwrap();
    let front = search.finish().unwrap().front.to_vec();
    assert_eq!((search.progress().generations, search.progress().evaluations, front.len()), (100, 10_000, 10));
    let point = |map: &Map| {
        let features = map.features();
        [features.density, features.size_betweenness_correlation, features.size_assortativity]
    };
    for candidate in &front {
        let distance = |other: &Map| {
            (0..3).map(|at| point(other)[at] - point(&candidate.map)[at]).map(|gap| gap * gap).sum::<f64>().sqrt()
        };
        let mut distances: Vec<_> = generator.liked.iter().map(distance).collect();
        distances.sort_by(f64::total_cmp);
        assert!(
            (candidate.liked_distance - (distances[4] + distances[5]) / 2.0).abs() < 1e-12 && candidate.play.is_none()
        );
        assert!(front.iter().all(|other| other.liked_distance >= candidate.liked_distance
            || other.disliked_distance <= candidate.disliked_distance));
    }
}

#[test]
fn maps_follow_the_taste_that_they_are_given() {
    let built_in = PlanetWarsGenerator::default();
    assert_eq!((built_in.liked.len(), built_in.disliked.len()), (10, 10));
    let size_mean = |liked: usize| {
        let mut generator = built_in.clone();
        (generator.liked, generator.disliked) = (vec![built_in.disliked[liked].clone()], Vec::new());
        breed_like(&generator, PlanetSettings::default().features(FeatureSet::Geometric).generations(8))
            .map
            .features()
            .size_mean
    };
    // "dust" has only the smallest planets, and "giants" only the largest.
    assert!(size_mean(4) + 1.0 < size_mean(5));
    let mut empty = built_in.clone();
    empty.liked.clear();
    assert_says(PlanetSearch::new(&empty, PlanetSettings::default()).err().unwrap(), &["liked maps is 0"]);
    assert_says(PlanetSettings::paper().features(FeatureSet::Both).validate().unwrap_err(), &["one set a run"]);
}

#[test]
fn a_map_with_no_symmetry_does_not_look_symmetric_and_is_fair_to_bots_that_the_search_never_met() {
    let map = breed(PlanetSettings::default().seed(1).symmetry(Symmetry::None)).map;
    assert!(twinned_share(&map) <= 0.6 && twinned_share(&breed(PlanetSettings::default().generations(0)).map) == 1.0);
    for bot in [gambler, dreamer] {
        let verdict = judge(&map, bot, 100);
        assert!(
            (0.3..=0.7).contains(&verdict.first_seat) && verdict.lead_changes > 1.0 && verdict.reconquests > 1.0,
            "{}",
            verdict.first_seat
        );
    }
}

#[test]
fn play_tells_a_lopsided_map_from_an_even_one_and_a_dead_one_from_a_lively_one() {
    let measure = |text: &str| Play::measure(&text.parse().unwrap(), 1, 0..60);
    let even = "P 0 0 1 100 5\nP 20 0 2 100 5\nP 5 3 0 20 4\nP 15 3 0 20 4\nP 10 6 0 9 3\nP 10 -4 0 30 5";
    let (even, lopsided, dead) =
        (measure(even), measure(&even.replace("P 15 3", "P -3 3")), measure("P 0 0 1 100 5\nP 900 0 2 100 5"));
    assert!(even.imbalance() < 0.15 && lopsided.imbalance() > 0.6 && lopsided.wins[0] > 90, "{even:?} {lopsided:?}");
    assert!(even.lead_changes > 1.0 && even.reconquests > 1.0 && even.dynamism() > 0.0 && dead.dynamism() == 0.0);
}

/// These change only with the searches themselves. A difference between machines is a fault.
#[test]
fn a_seed_gives_its_pinned_map_on_any_number_of_threads() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let maps = pool.install(|| {
            [PlanetSettings::default().symmetry(Symmetry::None), PlanetSettings::paper()]
                .map(|settings| breed(settings.seed(3).generations(3)).map)
        });
        assert_eq!(
            maps.map(|map| crate::fixtures::hash(map.to_string().into_bytes())),
            [16281311103880705888, 14786345005265080506]
        );
    }
}

#[test]
fn the_self_organising_map_puts_a_map_beside_its_like() {
    let generator = PlanetWarsGenerator::default();
    let organised = generator.organise(&PlanetSettings::default(), &generator.liked[..2]).unwrap();
    assert_eq!(organised.generated, organised.liked[..2]);
    let spread = |one: &[[usize; 2]], other: &[[usize; 2]]| {
        one.iter().flat_map(|a| other.iter().map(|b| a[0].abs_diff(b[0]) + a[1].abs_diff(b[1]))).sum::<usize>()
    };
    assert!(3 * spread(&organised.liked, &organised.liked) < 2 * spread(&organised.liked, &organised.disliked));
}
