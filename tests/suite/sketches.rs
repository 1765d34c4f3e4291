use bevy_landrace::Step;
use bevy_landrace::prelude::*;
use bevy_landrace::sketch::{BredSketch, Network, Refined, Refinement};

use crate::fixtures::{assert_says, correlation, fingerprint, island, measure_plainly};

fn template(name: &str) -> Sketch {
    Sketch::templates().find(|template| template.0 == name).unwrap().1
}

fn refined(settings: SketchSettings) -> Refined {
    Refinement::new(settings).unwrap().finish().unwrap()
}

fn bred(settings: SketchSettings) -> BredSketch {
    SketchSearch::new(settings).unwrap().finish().unwrap()
}

/// The network's height at each tile's midpoint, worked out from its links in `f64` with the standard library.
#[expect(clippy::disallowed_methods, reason = "it is the independent measure")]
fn plain_heights(network: &Network, [width, height]: [usize; 2]) -> Vec<f64> {
    let links = Vec::<(usize, usize, f32)>::from(network.clone());
    let at = |tile: usize| {
        let mut values = vec![
            1.0,
            (2 * (tile % width) + 1) as f64 / width as f64 - 1.0,
            (2 * (tile / width) + 1) as f64 / height as f64 - 1.0,
        ];
        for links in links.chunk_by(|one, other| one.1 == other.1) {
            let sum: f64 = links.iter().map(|&(from, _, weight)| f64::from(weight) * values[from]).sum();
            values.push(1.0 / (1.0 + (-sum).exp()));
        }
        values[values.len() - 1]
    };
    (0..width * height).map(at).collect()
}

fn plain_conformity(network: &Network, sketch: &Sketch) -> f64 {
    let tiles = sketch.tiles().iter().zip(plain_heights(network, sketch.size()));
    let verdicts: Vec<_> =
        tiles.filter_map(|(zone, height)| Some((*zone)? == (height * f64::from(sketch.zones())) as u8)).collect();
    verdicts.iter().filter(|&&is_right| is_right).count() as f64 / verdicts.len() as f64
}

fn assert_eight_different(suggestions: &Refined) {
    let maps: Vec<_> = suggestions.candidates.iter().map(|candidate| &candidate.map).collect();
    assert!(maps.len() == 8 && (1..8).all(|index| !maps[..index].contains(&maps[index])));
    let heights: Vec<_> =
        suggestions.candidates.iter().map(|candidate| plain_heights(&candidate.network, maps[0].size())).collect();
    let pairs = heights.iter().flat_map(|one| heights.iter().flat_map(move |other| one.iter().zip(other)));
    let mean = pairs.map(|(one, other)| (one - other).abs()).sum::<f64>() / (56 * heights[0].len()) as f64;
    assert!(mean > 0.01 && (mean - suggestions.mean_distance).abs() < 1e-4, "{mean} {}", suggestions.mean_distance);
}

fn checkerboard(side: usize, high: u8) -> Sketch {
    let mut sketch = Sketch::new([side; 2], Sketch::usual_zones(side)).unwrap();
    (0..side * side).for_each(|tile| {
        sketch.paint([tile % side, tile / side], Some(high * ((tile % side + tile / side) % 2) as u8)).unwrap()
    });
    sketch
}

#[test]
fn every_template_gets_eight_different_networks_that_keep_to_it_for_twenty_seeds() {
    assert_eq!(Sketch::templates().count(), 7);
    for ((name, sketch), seed) in
        Sketch::templates().flat_map(|template| (1..=20).map(move |seed| (template.clone(), seed)))
    {
        let suggestions = refined(SketchSettings::new(sketch.clone()).seed(seed));
        assert_eight_different(&suggestions);
        for candidate in suggestions.candidates {
            assert_eq!(
                [candidate.conformity, plain_conformity(&candidate.network, &sketch)],
                [1.0; 2],
                "{name}, seed {seed}"
            );
        }
    }
}

#[test]
fn refining_goes_through_three_levels_of_detail_and_keeps_the_chosen_map() {
    let mut settings = SketchSettings::new(template("island-1")).seed(5);
    for (side, zones) in [(9, 4), (27, 8), (81, 8)] {
        let suggestions = refined(settings.clone());
        assert_eight_different(&suggestions);
        assert!(
            suggestions
                .candidates
                .iter()
                .all(|candidate| plain_conformity(&candidate.network, &settings.sketch) >= 0.98)
        );
        let chosen = &suggestions.candidates[3];
        assert_eq!((chosen.map.size(), chosen.map.zones()), ([side; 2], zones));
        assert!(plain_conformity(&chosen.network, &chosen.map) > 0.999);
        settings = settings.refining(chosen);
    }
}

#[test]
fn continuing_stays_nearer_to_the_chosen_map_than_trying_again() {
    let (mut continued, mut tried) = (0.0, 0.0);
    for seed in 0..8 {
        let settings = SketchSettings::new(template("shore-1")).seed(seed);
        let chosen = refined(settings.clone()).candidates.remove(0);
        let own = plain_heights(&chosen.network, [9, 9]);
        let distance = |next: SketchSettings| {
            let heights =
                refined(next).candidates.into_iter().flat_map(|candidate| plain_heights(&candidate.network, [9, 9]));
            heights.zip(own.iter().cycle()).map(|(height, own)| (height - own).abs()).sum::<f64>()
        };
        (continued, tried) =
            (continued + distance(settings.continuing(&chosen)), tried + distance(settings.trying_again()));
    }
    assert!(continued < 0.9 * tried, "{continued} {tried}");
}

#[test]
fn the_papers_training_fits_a_small_sketch_and_shows_identical_maps_once() {
    let shore = template("shore-1");
    let suggestions = refined(SketchSettings::paper(shore.clone()).seed(1));
    assert!(suggestions.candidates.iter().all(|candidate| plain_conformity(&candidate.network, &shore) == 1.0));
    // Training stops as soon as all is land, which for most random networks leaves all of it in one zone.
    let plains = refined(SketchSettings::paper(template("land-1")).novelty(false)).candidates;
    assert!(
        plains.len() < 8
            && (1..plains.len()).all(|index| plains[..index].iter().all(|other| other.map != plains[index].map))
    );
}

#[test]
fn a_sketch_that_cannot_be_fitted_ends_and_states_its_true_conformity() {
    let sketch = checkerboard(27, 7);
    let suggestions = refined(SketchSettings::new(sketch.clone()));
    for candidate in suggestions.candidates {
        assert!((candidate.conformity - plain_conformity(&candidate.network, &sketch)).abs() < 0.003);
    }
}

#[test]
fn a_finished_level_has_every_painted_midpoint_in_its_zone_and_the_lower_zones_under_water() {
    let odd = ["3?0120\n001?33\n".parse().unwrap(), Sketch::parse("012\n210", Some(3)).unwrap(), checkerboard(9, 3)];
    for (seed, sketch) in Sketch::templates().map(|template| template.1).chain(odd).enumerate() {
        let goal = Goal::default().accessible((seed == 4).then_some(0.3));
        let BredSketch { level, zone_heights, recipe, .. } =
            bred(SketchSettings::new(sketch.clone()).seed(seed as u64).size(130).goal(goal));
        let ([width, height], map) = (sketch.size(), level.heightmap());
        assert_eq!(zone_heights[usize::from(sketch.zones() / 2)], 0.0);
        for (tile, zone) in
            sketch.tiles().iter().enumerate().filter_map(|(tile, zone)| Some((tile, usize::from((*zone)?))))
        {
            let [x, z] =
                [(tile % width, width), (tile / width, height)].map(|(at, of)| 512.0 * (at as f32 + 0.5) / of as f32);
            assert!(
                (zone_heights[zone]..zone_heights[zone + 1]).contains(&map.height_at([x, z]).unwrap()),
                "{sketch:?}, tile {tile}"
            );
        }
        assert_eq!(measure_plainly(&level).accessible_cells, level.report().accessible_cells);
        assert!(level.report().goal_met || seed >= 7, "{sketch:?}: {:?}", level.report().missed);
        assert_eq!(Recipe::from(recipe).build().unwrap(), level);
    }
}

#[test]
fn finishing_makes_the_coast_longer_and_each_seed_another_island_of_the_same_layout() {
    let islands = [1, 2].map(|seed| bred(SketchSettings::new(template("island-2")).seed(seed).size(257)));
    let coast =
        |map: &Heightmap, sea: f32| map.values().windows(2).filter(|pair| (pair[0] < sea) != (pair[1] < sea)).count();
    for island in &islands {
        let smooth = coast(&island.recipe.network().heightmap(257).unwrap(), 0.5);
        let ragged = coast(island.level.heightmap(), 0.0);
        assert!(10 * ragged > 12 * smooth, "{ragged} {smooth}");
    }
    assert!(
        (0.8..0.99)
            .contains(&correlation(islands[0].level.heightmap().values(), islands[1].level.heightmap().values()))
    );
}

#[test]
fn all_wildcards_give_free_terrain() {
    for seed in 0..6 {
        let bred = bred(SketchSettings::new(Sketch::new([9, 9], 4).unwrap()).seed(seed).size(129));
        assert_eight_different(&bred.refined);
        assert!(bred.level.report().goal_met && bred.level.report().relief > 0.03, "{:?}", bred.level.report());
    }
}

#[test]
fn a_seed_gives_the_same_bits_on_any_threads_and_is_shown_as_it_trains() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut search = SketchSearch::new(SketchSettings::new(template("archipelago-2")).seed(9).size(65)).unwrap();
        pool.install(|| while search.step().unwrap() != Step::Improved {});
        assert!(search.best().unwrap().refined.candidates[0].conformity < 1.0);
        assert_eq!(fingerprint(pool.install(|| search.finish()).unwrap().level.heightmap()), 14370105213128525911);
    }
}

#[test]
fn a_sketch_reads_the_same_however_its_tiles_are_separated() {
    let clean: Sketch = "01?\n110".parse().unwrap();
    let forms = [
        "0 1 ?\n1 1 0\n",
        "0.0 1.0 ?\n1e0 1 0",
        "0,1,?,\r\n1, 1, 0,\r\n,,,\r\n",
        "sep=;\n\"0\";\"1\";\"?\"\n1;1;0",
        "\u{feff}# An isle\n\n 01?  # top\n\t110\n\n",
        "0\t1\t?\n1\t1\t0",
    ];
    forms.into_iter().for_each(|text| assert_eq!(text.parse::<Sketch>().unwrap(), clean, "{text:?}"));
    let six = Sketch::parse("05\n?3", Some(6)).unwrap();
    assert_eq!((clean.zones(), six.to_string().parse()), (2, Ok(six)));
}

#[test]
fn a_faulty_sketch_is_refused_with_the_row_the_column_and_the_cause() {
    let wide = "0".repeat(82);
    let faults = [
        ("000\n00\n000", &["line 2, column 3", "row 2", "has 2 tiles", "first has 3"][..]),
        ("0 0\n0 0 1", &["line 2, column 5", "tile 3", "one too many"]),
        ("# hi\n000\n020", &["line 3, column 2", "row 2, tile 2", "zone 2", "0 to 1"]),
        ("0,0\n0,10", &["row 2, tile 2", "zone 10"]),
        ("0é0", &["column 2", "\"é\""]),
        ("0,,1", &["tile 2 is empty"]),
        ("# nothing\n", &["no tiles"]),
        (&wide, &["tile 82", "81"]),
    ];
    faults.into_iter().for_each(|(text, words)| assert_says(text.parse::<Sketch>().unwrap_err(), words));
    assert_says(
        SketchSearch::new(SketchSettings::new(template("land-2")).size(20)).err().unwrap(),
        &["size is 20", "28"],
    );
    assert_says(Network::try_from(vec![(0, 3, 1.0), (5, 4, 1.0)]).unwrap_err(), &["comes from"]);
}

#[test]
fn a_grey_picture_is_a_sketch_and_its_clear_pixels_are_wildcards() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("isle.png");
    image::GrayAlphaImage::from_raw(4, 2, vec![0, 255, 85, 255, 170, 255, 255, 255, 63, 255, 64, 255, 9, 0, 192, 255])
        .unwrap()
        .save(&path)
        .unwrap();
    assert_eq!(Sketch::read(&path, None).unwrap().to_string(), "0123\n01?3\n");
    image::RgbImage::from_pixel(3, 3, image::Rgb([0, 0, 255])).save(&path).unwrap();
    assert_says(Sketch::read(&path, None).unwrap_err(), &["isle.png", "row 1, column 1", "grey"]);
    image::GrayImage::new(200, 9).save(&path).unwrap();
    assert_says(Sketch::read(&path, None).unwrap_err(), &["200×9", "shrink"]);
}

#[test]
fn resampling_keeps_the_coast_and_comes_back_to_the_same_sketch() {
    let shore = template("shore-1");
    assert_eq!(shore.resampled([6, 3], 4).unwrap().to_string(), "111122\n111122\n112222\n");
    assert_eq!(shore.resampled([27, 27], 8).unwrap().resampled([3, 3], 2).unwrap(), shore);
}

#[test]
fn a_sketch_of_only_land_gives_maps_at_least_as_varied_as_the_papers_training_does() {
    let land: Sketch = "111\n111\n111".parse().unwrap();
    let [ours, papers] = [SketchSettings::new(land.clone()), SketchSettings::paper(land)]
        .map(|settings| (1..=20).map(|seed| refined(settings.clone().seed(seed)).mean_distance).sum::<f64>());
    assert!(ours >= papers, "{ours} {papers}");
}

#[test]
fn the_default_goal_gives_a_sketch_an_accessible_share_only_where_it_has_the_land_for_one() {
    let bred = |settings: SketchSettings| SketchSearch::new(settings.size(129)).unwrap().finish().unwrap().level;
    let four = Goal::default().players(4);
    let (isle, bare) = (bred(island(3).goal(four)), bred(island(3).goal(four.accessible(None))));
    assert!(isle == bare && isle.report().goal_met && isle.report().sites.len() == 4 && isle.report().relief > 0.05);

    let inland = bred(SketchSettings::new("111\n111\n111".parse().unwrap()).goal(four));
    assert!((inland.report().accessible - 0.65).abs() <= 0.01);

    let too_much = island(3).goal(four.accessible(0.65));
    assert_says(&too_much.conflicts()[0], &["0.65 accessible", "land"]);
    let missed = bred(too_much);
    assert!(!missed.report().goal_met && missed.report().relief > 0.05);
}
