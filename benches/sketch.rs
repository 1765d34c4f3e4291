//! A step of refining, beside the paper's own.

mod common;

use bevy_landrace::prelude::*;
use bevy_landrace::sketch::{Refined, Refinement};
use common::{Row, percentile, seconds};

/// What some steps took, in milliseconds, and offered.
struct Steps {
    median: f64,
    worst: f64,
    least_conformity: f64,
    offers: Vec<Refined>,
}

impl Steps {
    fn of(all: impl IntoIterator<Item = SketchSettings>) -> Self {
        let mut offers = Vec::new();
        let time = |settings| 1e3 * seconds(|| offers.push(Refinement::new(settings).unwrap().finish().unwrap()));
        let times: Vec<_> = all.into_iter().map(time).collect();
        let conformities = offers.iter().flat_map(|offer| &offer.candidates).map(|candidate| candidate.conformity);
        let least_conformity = conformities.fold(1.0, f64::min);
        Self { median: percentile(&times, 0.5), worst: percentile(&times, 1.0), least_conformity, offers }
    }

    fn row(&self, what: String) -> Row {
        let Self { median, worst, least_conformity, .. } = self;
        Row::new(what, format!("{median:.0} ms (worst {worst:.0}), {:.1}% or more", 100.0 * least_conformity))
    }
}

fn main() {
    let method = "Two cores; median of 20 seeds, and the least conformity";
    for (name, sketch) in Sketch::templates().filter(|template| template.1.size() == [9, 9]) {
        let settings = |seed| SketchSettings::new(sketch.clone()).seed(seed);
        let first = Steps::of((1..=20).map(settings));
        first
            .row(format!("A step from `{name}`"))
            .target("100 ms at 100%", first.worst < 100.0 && first.least_conformity == 1.0)
            .print(method);
        let second =
            Steps::of((1..).zip(&first.offers).map(|(seed, offer)| settings(seed).refining(&offer.candidates[0])));
        second
            .row("The next, from 27×27".to_owned())
            .target("2 s at 98%", second.worst < 2000.0 && second.least_conformity >= 0.98)
            .print("Likewise");
        if name == "archipelago-2" {
            let paper = Steps::of((1..=3).map(|seed| SketchSettings::paper(sketch.clone()).seed(seed)));
            let peer =
                format!("`--paper`: {:.1} s, {:.0}% or more", paper.median / 1e3, 100.0 * paper.least_conformity);
            first
                .row("That first step".to_owned())
                .faster(paper.median / first.median, peer)
                .target("100×", paper.median >= 100.0 * first.median)
                .print("Three seeds of the paper's trainer");
        }
    }
    let row = |row: usize| {
        (0..27).map(|column| if (row + column).is_multiple_of(2) { '0' } else { '7' }).chain(['\n']).collect::<String>()
    };
    let checkerboard = SketchSettings::new((0..27).map(row).collect::<String>().parse().unwrap());
    Steps::of([checkerboard]).row("A 27×27 checkerboard, which cannot be fitted".to_owned()).print("One run");
}
