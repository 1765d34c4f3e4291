use bevy_landrace::prelude::*;
use bevy_landrace::programs::{BredProgram, Terminals, View, mean_overlaps, occurrence, overlap};

use crate::fixtures::{assert_meets, assert_says, correlation, fingerprint, measure_plainly};

fn breed(settings: ProgramSettings) -> (BredProgram, Progress) {
    let mut search = ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap();
    let bred = search.finish().unwrap();
    let from_text =
        ProgramEvaluator::default().heightmap(&bred.program.to_string().parse().unwrap(), &bred.view).unwrap();
    assert_eq!(&from_text, bred.level.heightmap());
    (bred, search.progress())
}

/// Eq. 6 to 11, from a plain flood fill.
fn frades_fitness(level: &Level, [accessible, edges, weight]: [f64; 3]) -> f64 {
    let plain = measure_plainly(level);
    let score = |count: usize, share: f64| (16384.0 / count as f64 - 16384.0 / (share * 16384.0).ceil()).abs();
    weight * score(plain.accessible_cells, accessible) + (1.0 - weight) * score(plain.edge_cells, edges)
}

#[test]
fn the_default_search_reaches_fitness_0_with_a_small_program_of_its_own_terminals() {
    for (terminals, foreign, slope, shares) in [
        (Terminals::T1, "X", 27.0, [0.8, 0.25, 0.5]),
        (Terminals::T2, "myNoise", 18.0, [0.7, 0.2, 0.1]),
        (Terminals::T3, "fbm", 36.0, [0.9, 0.3, 0.9]),
        (Terminals::T3, "fbm", 27.0, [0.9, 0.3, 0.0]),
        (Terminals::T2, "myNoise", 27.0, [0.7, 0.3, 1.0]),
    ] {
        let settings = ProgramSettings::new(terminals).seed(3).weight(shares[2]);
        let (bred, progress) =
            breed(settings.clone().goal(settings.goal.slope(slope).accessible(shares[0]).edges(shares[1])));
        assert_eq!(
            (bred.fitness, frades_fitness(&bred.level, shares), progress.fitness),
            (0.0, 0.0, Some(0.0)),
            "{terminals:?}"
        );
        assert!(bred.level.report().goal_met && bred.level.report().sea_level.is_none() && progress.generations < 500);
        assert!(bred.program.node_count() <= 42 && !occurrence([&bred.program]).contains_key(foreign));
    }
}

#[test]
fn the_papers_search_keeps_to_table_4_and_reports_equation_11() {
    let run = |generations| breed(ProgramSettings::paper(Terminals::T3).seed(1).weight(0.3).generations(generations));
    let [(early, _), (late, progress)] = [1, 8].map(run);
    for bred in [&early, &late] {
        assert!((bred.fitness - frades_fitness(&bred.level, [0.8, 0.25, 0.3])).abs() < 1e-12);
    }
    assert!(late.fitness < early.fitness && early.program.depth() <= 6 && late.program.depth() <= 17);
    assert_eq!((progress.generations, progress.evaluations), (8, 4000));
}

#[test]
fn frades_terminals_meet_the_goal_at_another_size() {
    let report = breed(ProgramSettings::new(Terminals::T1).size(200)).0.level.report().clone();
    assert_eq!((report.accessible_cells, report.edges, report.goal_met), (32_000, 0.25, true));
}

#[test]
fn fractal_levels_meet_their_goals_and_are_different_places() {
    let goals = [
        Goal::default(),
        Goal::default().accessible(0.8).water(0.0).players(6),
        Goal::default().relief(0.08).edges(0.16),
    ];
    let levels: Vec<_> = goals
        .iter()
        .zip(1..)
        .map(|(&goal, seed)| breed(ProgramSettings::default().seed(seed).goal(goal)).0.level)
        .collect();
    for (index, level) in levels.iter().enumerate() {
        assert_meets(level, goals[index]);
        let [low, high] = level.heightmap().range();
        assert!(f64::from(high - low) / 512.0 < 2.5 * level.report().relief, "a needle");
        assert!(
            levels[..index]
                .iter()
                .all(|other| correlation(other.heightmap().values(), level.heightmap().values()) < 0.7)
        );
    }
}

#[test]
fn an_oblong_view_away_from_the_origin_is_bred_for() {
    let view = View::new(300, 40.0).size([300, 150]).zoom(2.0).origin([5e6, -7e6]);
    let level = breed(ProgramSettings::default().view(view).generations(5)).0.level;
    assert!(
        level.report().goal_met && (measure_plainly(&level).accessible_cells as f64 / 45_000.0 - 0.65).abs() <= 0.01
    );
}

/// These change only with the searches themselves. A difference between machines is a fault.
#[test]
fn a_seed_gives_its_pinned_level_on_any_number_of_threads() {
    let all = [
        ProgramSettings::default().size(129).generations(4),
        ProgramSettings::new(Terminals::T3),
        ProgramSettings::paper(Terminals::T2).generations(4),
    ];
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(
            pool.install(|| all.clone().map(|settings| fingerprint(breed(settings.seed(5)).0.level.heightmap()))),
            [6675242806371252318, 4343748774449168203, 576840449444347859]
        );
    }
}

#[test]
fn a_front_trades_one_objective_for_the_other() {
    for settings in [
        ProgramSettings::default().size(129),
        ProgramSettings::new(Terminals::T1),
        ProgramSettings::paper(Terminals::T3),
    ] {
        let (bred, _) = breed(settings.clone().seed(2).generations(8).front(5));
        let front = bred.front.to_vec();
        assert!((2..=5).contains(&front.len()), "{}", front.len());
        assert!(
            front
                .windows(2)
                .all(|pair| pair[0].objectives[0] < pair[1].objectives[0]
                    && pair[0].objectives[1] > pair[1].objectives[1])
        );
        for candidate in &front {
            let heightmap = ProgramEvaluator::default().heightmap(&candidate.program, &bred.view).unwrap();
            assert_eq!(
                settings.goal.measure(heightmap, candidate.report.sea_level).unwrap().report(),
                &candidate.report
            );
        }
        let (first, last) = (&front[0].report, &front[front.len() - 1].report);
        assert!(settings.terminals != Terminals::Fractal || (first.relief > last.relief && first.edges < last.edges));
    }
}

#[test]
fn a_goal_that_cannot_be_met_is_missed_and_a_hopeless_run_still_ends() {
    let impossible = Goal::default().accessible(0.9).water(0.5);
    assert!(!breed(ProgramSettings::default().size(40).generations(2).goal(impossible)).0.level.report().goal_met);
    for (seed, terminals) in (0..60).zip([Terminals::T1, Terminals::T2, Terminals::Fractal].into_iter().cycle()) {
        let base = if seed % 2 == 0 && terminals != Terminals::Fractal {
            ProgramSettings::paper(terminals)
        } else {
            ProgramSettings::new(terminals)
        };
        let settings = base
            .seed(seed)
            .size(8)
            .population(2)
            .generations(2)
            .extent([0.001, 10.0, 1e7, 3.0][seed as usize % 4])
            .front(seed as usize % 5);
        match ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish() {
            Ok(bred) => assert!(bred.level.heightmap().values().iter().all(|height| height.is_finite())),
            Err(error) => assert_says(error, &["infinite or NaN"]),
        }
    }
}

#[test]
fn settings_that_the_terminals_cannot_use_are_refused() {
    let (t1, refusal) =
        (ProgramSettings::new(Terminals::T1), |settings: ProgramSettings| settings.validate().unwrap_err());
    assert_says(refusal(t1.clone().goal(t1.goal.water(0.1))), &["water is 0.1", "fractal"]);
    assert_says(refusal(t1.clone().goal(t1.goal.edges(None))), &["edges is not set"]);
    assert_says(refusal(t1.clone().term(|_: &Level| 0.0)), &["fitness terms"]);
    assert_says(refusal(t1.weight(f64::NAN)), &["weight is NaN"]);
    assert_says(refusal(ProgramSettings::paper(Terminals::Fractal)), &["t1, t2 or t3"]);
}

#[test]
fn occurrence_and_overlap_are_equations_14_16_and_17() {
    let programs: [Program; 2] = ["sin(x) + x", "sin(2*x)"].map(|text| text.parse().unwrap());
    let shares: Vec<_> = occurrence(&programs).into_iter().collect();
    assert_eq!(shares, [("ERC", 0.125), ("X", 0.375), ("multiply", 0.125), ("plus", 0.125), ("sin", 0.25)]);

    // The obstacles are the columns under water.
    let walkable = |wet: std::ops::Range<usize>| {
        let map = Heightmap::from_fn(10, 4, |column, _| if wet.contains(&column) { -0.01 } else { 0.01 });
        Goal::default().measure(map.unwrap(), Some(0.0)).unwrap().walkable().clone()
    };
    assert_eq!(overlap(&walkable(0..4), &walkable(3..5)), Ok(25.0));
    assert_eq!(mean_overlaps(&[walkable(0..4), walkable(3..5), walkable(0..4)]), Ok(vec![62.5, 25.0, 62.5]));
    assert_says(mean_overlaps(&[walkable(0..4)]).unwrap_err(), &["2 or more"]);
}
