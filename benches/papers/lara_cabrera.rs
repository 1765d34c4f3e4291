//! Twenty runs on each of the paper's two sets of features, and its three analyses of their fronts.

use bevy_landrace::planet_wars::{FeatureSet, OrganisedMap, PlanetCandidate};
use bevy_landrace::prelude::*;

use crate::common::mean;
use crate::{begin_table, print_row};

const METHOD: &str = "\
The joint front of 20 `--paper` runs on each set of features. The paper gives plots and no numbers. Its reference maps
are not public, and ours are model-labelled. SOM is the self-organising map.";

const SETS: [FeatureSet; 2] = [FeatureSet::Geometric, FeatureSet::Topological];

fn settings(set: FeatureSet) -> PlanetSettings {
    PlanetSettings::paper().features(set)
}

fn joint_front(generator: &PlanetWarsGenerator, set: FeatureSet) -> Vec<PlanetCandidate> {
    let front = |seed| PlanetSearch::new(generator, settings(set).seed(seed)).unwrap().finish().unwrap().front.to_vec();
    let all: Vec<_> = (1..=20).flat_map(front).collect();
    let is_beaten = |own: &PlanetCandidate| {
        all.iter()
            .any(|other| other.liked_distance < own.liked_distance && other.disliked_distance > own.disliked_distance)
    };
    all.iter().filter(|own| !is_beaten(own)).cloned().collect()
}

fn correlation(front: &[PlanetCandidate]) -> f64 {
    let points: Vec<_> = front.iter().map(|map| [map.liked_distance, map.disliked_distance]).collect();
    let middle = [0, 1].map(|axis| mean(points.iter().map(|point| point[axis])));
    let moment = |a: usize, b: usize| mean(points.iter().map(|point| (point[a] - middle[a]) * (point[b] - middle[b])));
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}

/// Whether the nearest reference map on the sheet is a liked one, leaving out the one at `own` among them all.
fn is_by_liked(sheet: &OrganisedMap, unit: [usize; 2], own: Option<usize>) -> bool {
    let gap = |other: &[usize; 2]| other[0].abs_diff(unit[0]).pow(2) + other[1].abs_diff(unit[1]).pow(2);
    let others = sheet.liked.iter().chain(&sheet.disliked).enumerate().filter(|&(index, _)| Some(index) != own);
    others.min_by_key(|(_, other)| gap(other)).unwrap().0 < sheet.liked.len()
}

fn share(verdicts: impl Iterator<Item = bool>) -> String {
    let verdicts: Vec<_> = verdicts.collect();
    format!("{} of {}", verdicts.iter().filter(|&&is_so| is_so).count(), verdicts.len())
}

pub fn run() {
    let generator = PlanetWarsGenerator::default();
    let fronts = SETS.map(|set| joint_front(&generator, set));
    let sheets =
        [0, 1].map(|set| generator.organise(&settings(SETS[set]), fronts[set].iter().map(|own| &own.map)).unwrap());
    begin_table("Lara-Cabrera: Planet Wars maps", METHOD, &["Measure", "The paper", "Geometric", "Topological"]);

    let lead = ["Correlation of the two distances", "Linear, in the middle of the front"];
    print_row(&lead, fronts.iter().map(|front| format!("{:.2}", correlation(front))));
    let separation = |sheet: &OrganisedMap| {
        let references = sheet.liked.iter().chain(&sheet.disliked).enumerate();
        share(references.map(|(index, &unit)| is_by_liked(sheet, unit, Some(index)) == (index < sheet.liked.len())))
    };
    let lead = ["Reference maps nearest their own kind on the SOM", "Apart if geometric; overlapping if topological"];
    print_row(&lead, sheets.iter().map(separation));
    let company = |sheet: &OrganisedMap| share(sheet.generated.iter().map(|&unit| is_by_liked(sheet, unit, None)));
    print_row(
        &["Bred maps nearest a liked one on the SOM", "They share the liked maps' region"],
        sheets.iter().map(company),
    );
    let crossed = |set: usize| {
        let appraised = fronts[set].iter().map(|own| generator.appraise(&settings(SETS[1 - set]), own.map.clone()));
        share(appraised.map(|own| own.liked_distance < own.disliked_distance))
    };
    print_row(
        &["Bred maps nearer the liked by the other set's features", "Still pleasing, both ways"],
        [0, 1].map(crossed),
    );
}
