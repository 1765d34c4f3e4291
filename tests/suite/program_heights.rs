use bevy_landrace::programs::{Program, ProgramEvaluator, View};
use noise::Perlin;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::{assert_says, correlation};
use crate::plain_program::Tree;

fn program(text: &str) -> Program {
    text.parse().unwrap()
}

fn heights(evaluator: &ProgramEvaluator, programs: &[Program], view: &View) -> Vec<f32> {
    let mut heights = vec![0.0; programs.len() * view.size[0] * view.size[1]];
    evaluator.heights_into(programs, view, &mut heights).unwrap();
    heights
}

#[test]
fn random_programs_have_the_heights_of_a_plain_evaluator() {
    let (random, noise) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), Perlin::new(0));
    let trees: Vec<_> = (0..1500).map(|_| Tree::random(5, random)).collect();
    let programs: Vec<_> = trees.iter().map(|tree| program(&tree.text(false))).collect();
    let (mut compared, mut wrong) = (0, Vec::new());
    for (tree, heights) in
        trees.iter().zip(heights(&ProgramEvaluator::default(), &programs, &View::default().size([30, 21])).chunks(630))
    {
        for (index, &height) in heights.iter().enumerate().step_by(7) {
            let point = [(index % 30) as f64 * 10.0 / 29.0, (index / 30) as f64 * 10.0 / 29.0];
            let plain = tree.at(point, &noise, &mut || 1.0);
            let agrees = |other: f64, within: f64| {
                (other - plain).abs() <= within * (1.0 + plain.abs())
                    || other as f32 == plain as f32
                    || (other.is_nan() && plain.is_nan())
            };
            // Where the last digits decide the answer, two right evaluators may differ.
            let mut is_settled = |_| {
                agrees(
                    tree.at(point.map(|part| part * (1.0 + 1e-14)), &noise, &mut || {
                        1.0 + random.random_range(-1e-13..1e-13)
                    }),
                    1e-7,
                )
            };
            if (0..3).all(&mut is_settled) {
                compared += 1;
                if !agrees(height.into(), 1e-6) {
                    wrong.push(format!("{} at {point:?}: {height} for {plain}", tree.text(false)));
                }
            }
        }
    }
    assert!(
        compared > 120_000 && wrong.is_empty(),
        "{} of {compared}, such as {:?}",
        wrong.len(),
        wrong.iter().min_by_key(|text| text.len())
    );
}

#[test]
fn the_protections_of_table_1_hold() {
    let at = |text: &str| ProgramEvaluator::default().height_at(&program(text), [0.0, 3.0]);
    for (text, height) in [
        ("y/x", 3.0),
        ("log(x)", 0.0),
        ("x^x", 1.0),
        ("x^-y", 0.0),
        ("(-y)^2", 9.0),
        ("sqrt(-y*y)", 3.0),
        ("1^exp(999)", 1.0),
        ("log(exp(-740)) + 740", 0.002_582_7),
    ] {
        assert!((at(text).unwrap() - height).abs() < 1e-5, "{text}: {:?}", at(text));
    }
    assert_eq!([at("exp(999*y)"), at("exp(40)"), at("sin(exp(999))")], [None; 3]);
}

#[test]
fn a_view_samples_where_equation_2_says() {
    let view = View::new(5, 8.0).size([5, 3]).zoom(4.0).origin([-1.0, 100.0]);
    let map = ProgramEvaluator::default().heightmap(&program("x + 10*y"), &view).unwrap();
    assert_eq!((map.get([0, 0]), map.get([4, 2]), map.cell_size()), (Some(999.0), Some(1011.0), 2.0));
    assert_says(ProgramEvaluator::default().heightmap(&program("x"), &view.zoom(0.0)).unwrap_err(), &["zoom is 0"]);
    assert_says(view.origin([f64::NAN, 0.0]).validate().unwrap_err(), &["origin is NaN"]);
    assert_says(view.tile([i64::MAX, 0]).validate().unwrap_err(), &["corner"]);
}

#[test]
fn adjacent_views_meet_exactly_near_the_origin_and_far_from_it() {
    let (evaluator, ground) = (
        ProgramEvaluator::default(),
        program("eroded(7, 6, 0.5, 0.4, 3) + cellular(3, 2, 0.5, 0, 1) + myNoise * sin(x*y)"),
    );
    for [column, row] in [[0, 0], [-1, -1], [2_000_003, -77]] {
        let view = View::new(23, 7.3).zoom(0.7).origin([0.1, 0.2]);
        let [own, right, below] = [[0, 0], [1, 0], [0, 1]]
            .map(|[x, y]| evaluator.heightmap(&ground, &view.tile([column + x, row + y])).unwrap());
        assert!((0..23).all(|at| own.get([22, at]) == right.get([0, at]) && own.get([at, 22]) == below.get([at, 0])));
        assert_eq!(own.get([5, 9]), evaluator.height_at(&ground, view.tile([column, row]).point([5, 9])));
    }
}

#[test]
fn the_cache_stays_within_its_bytes_and_changes_nothing() {
    let (random, cached) = (&mut Xoshiro256PlusPlus::seed_from_u64(2), ProgramEvaluator::with_cache(1 << 20));
    let parts: Vec<_> = (0..300).map(|_| Tree::random(4, random).text(false)).collect();
    for round in 0..60 {
        let mut part = || &parts[random.random_range(0..60) + 4 * round];
        let programs: Vec<_> = (0..40).map(|_| program(&format!("atan({}) + sin({})", part(), part()))).collect();
        let view = View::new(30, 10.0).tile([(round / 20 % 2) as i64, 0]);
        let (with, without) =
            (heights(&cached, &programs, &view), heights(&ProgramEvaluator::with_cache(0), &programs, &view));
        assert!(
            with.iter().zip(&without).all(|(with, without)| with == without || (with.is_nan() && without.is_nan()))
        );
        assert!(cached.cached_bytes() <= 1 << 20);
    }
    assert!(cached.cached_bytes() > 900_000);
}

#[test]
fn where_a_program_has_no_height_one_is_filled_in() {
    let evaluator = ProgramEvaluator::default();
    let (map, holes) = evaluator.heightmap_and_holes(&program("2 + 0*exp(100*x)"), &View::new(11, 10.0)).unwrap();
    assert_eq!((map.get([7, 5]), map.range(), holes.len()), (Some(2.0), [0.0, 2.0], 33));
    // The fill falls from the last height towards the far corners, which are 0.
    assert!(map.get([7, 5]) > map.get([8, 5]) && map.get([8, 5]) > map.get([9, 5]));
    let [own, right, below] = [[0, 0], [1, 0], [0, 1]]
        .map(|tile| evaluator.heightmap(&program("exp(x*y)"), &View::default().tile(tile)).unwrap());
    assert!((0..128).all(|at| own.get([127, at]) == right.get([0, at]) && own.get([at, 127]) == below.get([at, 0])));
    assert_says(
        evaluator.heightmap(&program("exp(999)"), &View::default()).unwrap_err(),
        &["infinite or NaN all over"],
    );
}

#[test]
fn each_fractal_is_centred_ground_of_its_own() {
    let names = ["fbm", "ridged", "billow", "cellular", "eroded", "ranges"];
    let programs: Vec<_> =
        (0..12).map(|index| program(&format!("{}(1, 5, 0.5, 0.3, {})", names[index / 2], index % 2))).collect();
    let all = heights(&ProgramEvaluator::default(), &programs, &View::new(200, 25.0));
    for (name, pair) in names.iter().zip(all.chunks(80_000)) {
        let mean = pair.iter().sum::<f32>() / 80_000.0;
        let deviation = (pair.iter().map(|height| (height - mean) * (height - mean)).sum::<f32>() / 80_000.0).sqrt();
        assert!(mean.abs() < 0.3 && (0.25..0.6).contains(&deviation), "{name}: {mean} ± {deviation}");
        assert!(
            correlation(&pair[..40_000], &pair[40_000..]).abs() < 0.15
                && correlation(&pair[1..], &pair[..79_999]) > 0.5,
            "{name}"
        );
    }
}
