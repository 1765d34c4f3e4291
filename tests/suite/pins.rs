//! Pins, oblong levels, and requests that contradict themselves.

use bevy_landrace::prelude::*;
use bevy_landrace::{PinKind, Term};

use crate::fixtures::{assert_says, breed, hills, island, measure_plainly, quick};
use crate::plain_body::PlainBody;

/// Checks each pin by its definition, and by nothing that the level says of it.
#[track_caller]
pub fn assert_has(level: &Level, pins: &[Pin]) {
    let (map, plain, width) = (level.heightmap(), measure_plainly(level), level.heightmap().width());
    let last = [width - 1, map.height() - 1].map(|last| last as f64);
    for pin in pins {
        let (centre, radius) = ([0, 1].map(|axis| pin.place[axis] * last[axis]), pin.radius * last[0].min(last[1]));
        let within = |from: f64, to: f64| {
            (0..map.values().len()).filter(move |at| {
                let [x, y] = [(at % width) as f64 - centre[0], (at / width) as f64 - centre[1]];
                (from * radius..=to * radius).contains(&(x * x + y * y).sqrt())
            })
        };
        let heights = |from, to| within(from, to).map(|at| map.values()[at]);
        let is_met = match pin.kind {
            PinKind::Start => level.report().sites.contains(&centre.map(|at| at.round() as usize)),
            PinKind::Flat => within(0.0, 1.0).all(|at| plain.accessible[at] && plain.slopes[at] < 12.28),
            PinKind::Water => heights(0.0, 1.0).all(|height| Some(height) < level.report().sea_level),
            _ => {
                let top = heights(0.0, 1.0).fold(f32::MIN, f32::max);
                let foot = heights(2.5, 3.0).sum::<f32>() / heights(2.5, 3.0).count() as f32;
                heights(0.0, 3.0).all(|height| height <= top) && top - foot > 0.8 * radius as f32 * map.cell_size()
            }
        };
        assert!(is_met, "{pin}");
    }
    assert!(level.report().goal_met && level.report().pins.iter().map(|pin| pin.pin).eq(pins.iter().copied()));
}

#[test]
fn every_breeder_has_the_pins_whatever_the_seed_on_square_and_oblong_maps() {
    let pins =
        [Pin::start([0.25, 0.25]), Pin::flat([0.5, 0.5]).radius(0.06), Pin::water([0.8, 0.8]), Pin::peak([0.3, 0.75])];
    let goal = Goal::default().players(3);
    for (seed, sides) in [(1, [161, 161]), (2, [193, 129]), (3, [97, 257])] {
        let patches = quick(seed).sides(sides).goal(goal).pins(pins);
        let patches = PatchSearch::new(&PatchDatabase::built_in(), patches).unwrap().finish().unwrap();
        let program = ProgramSettings::default().seed(seed).sides(sides).generations(4).goal(goal).pins(pins);
        let program = ProgramSearch::new(&ProgramEvaluator::default(), program).unwrap().finish().unwrap();
        let sketch = SketchSearch::new(island(seed).sides(sides).goal(goal.accessible(None)).pins(pins))
            .unwrap()
            .finish()
            .unwrap();
        let own = hills(sides[0], sides[1], seed as u32).with_extent(512.0).unwrap();
        let own = FinishSettings::default().goal(goal).pins(pins).finish(own).unwrap();
        for (level, recipe) in [
            (patches.level, Some(Recipe::from(patches.recipe))),
            (program.level, Some(program.recipe.into())),
            (sketch.level, Some(sketch.recipe.into())),
            (own, None),
        ] {
            let map = level.heightmap();
            assert_eq!([map.width(), map.height()], sides);
            assert!((map.extent()[0].max(map.extent()[1]) - 512.0).abs() < 1e-3);
            assert_has(&level, &pins);
            PlainBody::new(&level, 0.5 * f64::from(map.cell_size())).assert_joins_sites();
            if let Some(recipe) = recipe {
                assert_eq!(recipe.to_string().parse::<Recipe>().unwrap().build().unwrap(), level);
                let half = recipe.sized(sides[0].max(sides[1]) / 2 + 1).draft(1000).unwrap();
                assert_eq!([half.heightmap().width(), half.heightmap().height()], sides.map(|side| side / 2 + 1));
            }
        }
    }
}

#[test]
fn evolution_finds_shapes_that_need_less_earth_moved_for_their_pins() {
    let (pins, database) =
        ([Pin::water([0.3, 0.3]).radius(0.08), Pin::peak([0.7, 0.65]).radius(0.05)], PatchDatabase::built_in());
    let moved = |seed: u64| {
        let (free, pinned) = (quick(seed).generations(25), quick(seed).generations(25).pins(pins));
        let unaware = PatchSearch::new(&database, free).unwrap().finish().unwrap().recipe.genome().clone();
        [breed(pinned.clone()), Recipe::from(pinned.finishing(&database, unaware)).build().unwrap()]
            .map(|level| level.report().earth_moved)
    };
    let [bred, forced] = (1..=4).map(moved).fold([0.0; 2], |sums, moved| [sums[0] + moved[0], sums[1] + moved[1]]);
    assert!(bred < 0.6 * forced, "{bred} and {forced}");
}

#[test]
fn an_oblong_level_is_as_rough_across_as_it_is_down() {
    let sketch = SketchSettings::new("?".parse().unwrap()).sides([385, 97]);
    for level in [breed(quick(1).sides([385, 97])), SketchSearch::new(sketch).unwrap().finish().unwrap().level] {
        let heights = level.heightmap().values();
        let bends = |step: usize| {
            let inner = (0..heights.len()).filter(|at| (2..383).contains(&(at % 385)) && (2..95).contains(&(at / 385)));
            inner.map(|at| (heights[at - 2 * step] + heights[at + 2 * step] - 2.0 * heights[at]).abs()).sum::<f32>()
        };
        assert!((0.7..1.4).contains(&(bends(1) / bends(385))), "{} and {}", bends(1), bends(385));
    }
}

#[test]
fn bad_pins_and_sizes_are_refused_with_the_cause() {
    let refusal = |settings: PatchSettings| settings.validate().unwrap_err();
    assert_says(refusal(quick(0).pin(Pin::start([1.01, 0.5]))), &["pin's x is 1.01", "0 to 1"]);
    assert_says(refusal(quick(0).pin(Pin::flat([0.5, f64::NAN]))), &["pin's y is NaN"]);
    assert_says(refusal(quick(0).pin(Pin::peak([0.5; 2]).radius(0.0))), &["pin's radius"]);
    assert_says(refusal(quick(0).pins([Pin::flat([0.5; 2]); 65])), &["pins is 65", "64"]);
    assert_says(refusal(quick(0).sides([513, 128])), &["513x128", "4:1", "129"]);
    assert_says(refusal(quick(0).sides([0, 9])), &["size is 0"]);
    assert_says(refusal(quick(0).sides([usize::MAX, 9])), &["size is", "8193"]);
    assert_says(refusal(quick(0).earthwork(Earthwork::pad([600.0, 1.0], 5.0))), &["earthwork's place"]);
    assert_says(ProgramSettings::default().sides([40, 300]).validate().unwrap_err(), &["4:1"]);
    assert_says(island(0).sides([300, 40]).validate().unwrap_err(), &["4:1"]);
    assert_says(
        ProgramSettings::default().endless(true).pin(Pin::flat([0.5; 2])).validate().unwrap_err(),
        &["pins", "endless"],
    );
    for (text, words) in [
        ("start", "KIND:X,Y"),
        ("hill:0.5,0.5", "flat, water or peak"),
        ("flat:0.5", "KIND:X,Y"),
        ("flat:0,0,0.1,1", "KIND"),
    ] {
        assert_says(text.parse::<Pin>().unwrap_err(), &[words]);
    }
}

#[test]
fn contradictions_are_named_with_values_that_then_work_and_the_run_still_delivers() {
    let (goal, usual) = (Goal::default(), quick(1));
    let asking = |goal: Goal| usual.clone().goal(goal);
    let starts = [[0.2, 0.2], [0.8, 0.2], [0.5, 0.8]].map(Pin::start);
    let cases = [
        (
            asking(goal.accessible(0.9).water(0.3)),
            Term::Water,
            "accessible to 0.7",
            asking(goal.accessible(0.7).water(0.3)),
        ),
        (asking(goal.buildable(0.8)), Term::Buildable, "buildable to 0.39", asking(goal.buildable(0.39))),
        (usual.clone().pins(starts), Term::Players, "players to 3", asking(goal.players(3)).pins(starts)),
        (asking(goal.body(300.0)), Term::Body, "body to 25.6", asking(goal.body(25.6))),
        (
            asking(goal.water(0.0)).pin(Pin::water([0.5; 2])),
            Term::Water,
            "water to 0.02",
            asking(goal.water(0.02)).pin(Pin::water([0.5; 2])),
        ),
        (
            usual.clone().pins([Pin::water([0.5; 2]).radius(0.1), Pin::start([0.52, 0.5])]),
            Term::Pins,
            "start:0.52,0.5 is inside the pin water:0.5,0.5,0.1: move them 0.18",
            usual.clone().pins([Pin::water([0.5; 2]).radius(0.1), Pin::start([0.68, 0.5])]),
        ),
        (asking(goal.players(64).body(30.0)), Term::Players, "players to 12", asking(goal.players(12).body(30.0))),
        (
            usual.clone().pins([Pin::peak([0.5; 2]), Pin::peak([0.57, 0.5])]),
            Term::Pins,
            "move them 0.12",
            usual.clone().pins([Pin::peak([0.5; 2]), Pin::peak([0.62, 0.5])]),
        ),
        (
            asking(goal.body(8.0)).pin(Pin::start([0.0; 2])),
            Term::Body,
            "move it 0.04",
            asking(goal.body(8.0)).pin(Pin::start([0.04; 2])),
        ),
        (
            asking(goal.body(10.0)).pins([Pin::start([0.5; 2]), Pin::start([0.53, 0.5])]),
            Term::Pins,
            "move them 0.1",
            asking(goal.body(10.0)).pins([Pin::start([0.5; 2]), Pin::start([0.6, 0.5])]),
        ),
    ];
    for (impossible, term, words, mended) in cases {
        let [conflict] = &impossible.conflicts()[..] else { panic!("{words}: {:?}", impossible.conflicts()) };
        assert!(conflict.terms.contains(&term));
        assert_says(conflict, &[words]);
        assert!(!breed(impossible).report().goal_met, "{words}");
        assert!(mended.conflicts().is_empty(), "{words}");
        assert_eq!(breed(mended).report().missed, [], "{words}");
    }
}

#[test]
fn what_cannot_be_had_does_not_spoil_what_can() {
    let clashing = [Pin::flat([0.5; 2]).radius(0.2), Pin::peak([0.69, 0.5]).radius(0.05), Pin::start([0.15, 0.15])];
    for (settings, met) in
        [(quick(1).goal(Goal::default().body(200.0)), &[][..]), (quick(1).pins(clashing), &[true, false, true])]
    {
        let report = breed(settings).report().clone();
        assert!(
            !report.goal_met && (report.accessible - 0.65).abs() <= 0.01 && (report.water - 0.1).abs() <= 0.01,
            "{report:?}"
        );
        assert_eq!(report.pins.iter().map(|pin| pin.met).collect::<Vec<_>>(), met);
    }
}
