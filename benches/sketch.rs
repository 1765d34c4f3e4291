//! A step of refining beside the paper's own, and the paper's Table 1.

mod common;

use bevy_landrace::prelude::*;
use bevy_landrace::sketch::{Refinement, Suggestions};
use common::{is_wanted, percentile, seconds};

const SEEDS: std::ops::RangeInclusive<u64> = 1..=20;

fn main() {
    if is_wanted("steps") {
        steps();
    }
    if is_wanted("table") {
        table();
    }
}

fn template(name: &str) -> Sketch {
    Sketch::templates().find(|template| template.0 == name).unwrap().1
}

/// The seconds that each takes, and what it offers.
fn run(all: impl IntoIterator<Item = SketchSettings>) -> (Vec<f64>, Vec<Suggestions>) {
    let mut offers = Vec::new();
    let times = all.into_iter().map(|settings| seconds(|| offers.push(Refinement::new(settings).finish().unwrap())));
    (times.collect(), offers)
}

fn least_conformity(offers: &[Suggestions]) -> f64 {
    offers.iter().flat_map(|offer| &offer.candidates).map(|candidate| candidate.conformity).fold(1.0, f64::min)
}

fn steps() {
    let report = |name: &str, (times, offers): (Vec<f64>, Vec<Suggestions>)| {
        let [median, worst] = [0.5, 1.0].map(|share| 1e3 * percentile(&times, share));
        println!(
            "{name}: median {median:.1} ms, worst {worst:.1} ms, least conformity {:.3}",
            least_conformity(&offers)
        );
        (median, offers)
    };
    for (name, sketch) in Sketch::templates().filter(|template| template.1.size() == [9, 9]) {
        let first = |seed| SketchSettings::new(sketch.clone()).seed(seed);
        let (ours, offers) = report(name, run(SEEDS.map(first)));
        let chosen = || SEEDS.zip(offers.iter().map(|offer| &offer.candidates[0]));
        report("  refined to 27×27", run(chosen().map(|(seed, chosen)| first(seed).refining(chosen))));
        report(
            "  that from a file",
            run(chosen().take(5).map(|(seed, chosen)| SketchSettings::new(chosen.map.clone()).seed(seed))),
        );
        if name == "archipelago-2" {
            let (paper, _) =
                report("  the paper's", run((1..=3).map(|seed| SketchSettings::paper(sketch.clone()).seed(seed))));
            println!("  the default is {:.0}× faster", paper / ours);
        }
    }
    let row = |row: usize| {
        (0..27).map(|column| if (row + column).is_multiple_of(2) { '0' } else { '7' }).chain(['\n']).collect::<String>()
    };
    report("27×27 checkerboard", run([SketchSettings::new((0..27).map(row).collect::<String>().parse().unwrap())]));
}

fn table() {
    println!(
        "mean distance (deviation), seconds and least conformity: backpropagation, with novelty search, the default"
    );
    for name in ["land-1", "land-2", "island-1", "island-2", "shore-1", "shore-2"] {
        let ways = [
            SketchSettings::paper(template(name)).novelty(false),
            SketchSettings::paper(template(name)),
            SketchSettings::new(template(name)),
        ];
        let cells = ways.map(|way| {
            let (times, offers) = run(SEEDS.map(|seed| way.clone().seed(seed)));
            let mean = |of: &dyn Fn(f64) -> f64| {
                offers.iter().map(|offer| of(offer.mean_distance)).sum::<f64>() / offers.len() as f64
            };
            let (distance, time) = (mean(&|distance| distance), times.iter().sum::<f64>() / times.len() as f64);
            let deviation = mean(&|own| (own - distance) * (own - distance)).sqrt();
            format!("{distance:.3} ({deviation:.3}), {time:.3} s, {:.2}", least_conformity(&offers))
        });
        println!("| {name} | {} |", cells.join(" | "));
    }
}
