//! Table 1 of Sentient World.

use bevy_landrace::prelude::*;
use bevy_landrace::sketch::Refinement;

use crate::common::{mean, seconds};
use crate::{begin_table, print_row};

const METHOD: &str = "\
Their Table 1: the mean distance among the maps on offer, and the time of a step, over 20 runs. Our templates are not
theirs, and their times are from a machine of 2013. BP is backpropagation.";

/// Each template with the paper's figures, without novelty search and with it. The second time includes the search.
const TABLE: [(&str, [&str; 2]); 6] = [
    ("land-1", ["0.103, 0.14 s", "0.122, 0.31 s"]),
    ("land-2", ["0.013, 0.23 s", "0.028, 0.91 s"]),
    ("island-1", ["0.036, 7.9 s", "0.036, 4.3 s"]),
    ("island-2", ["0.046, 1183 s", "0.046, 684 s"]),
    ("shore-1", ["0.012, 6.8 s", "0.029, 2.8 s"]),
    ("shore-2", ["0.016, 569 s", "0.031, 681 s"]),
];

fn cell(settings: SketchSettings) -> String {
    let (refine, mut distance) = (|seed| Refinement::new(settings.clone().seed(seed)).unwrap().finish().unwrap(), 0.0);
    let time = seconds(|| distance = mean((1..=20).map(|seed| refine(seed).mean_distance))) / 20.0;
    format!("{distance:.3}, {time:.*} s", if time < 1.0 { 3 } else { 1 })
}

pub fn run() {
    let columns = ["Sketch", "The paper's BP", "Ours", "The paper's, with novelty search", "Ours", "The default"];
    begin_table("Liapis: sketches", METHOD, &columns);
    for (name, [plain, novel]) in TABLE {
        let sketch = Sketch::templates().find(|template| template.0 == name).unwrap().1;
        let (paper, default) = (SketchSettings::paper(sketch.clone()), SketchSettings::new(sketch));
        let cells = [plain.into(), cell(paper.clone().novelty(false)), novel.into(), cell(paper), cell(default)];
        print_row(&[&format!("`{name}`")], cells);
    }
}
