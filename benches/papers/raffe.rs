//! Raffe's canyon, and Bhurale's genetic algorithm against his evolution strategy.

use bevy_landrace::patches::{Crossover, PatchBreeder, PatchDatabase, PatchSet, Tiling};

use crate::common::mean;
use crate::scripted_user::distance_reached;
use crate::{begin_table, print_row};

const METHOD: &str = "\
Both papers have a person pick the parents, and give pictures and no distances. Here a script picks the two terrains
nearest a canyon between two ridges. The figures are RMS distances from it, as means over 20 seeds.";

/// `distance` is given the seed, and whether it is the first of the two ways.
fn compare(lead: [&str; 2], tiling: Tiling, distance: impl Fn(&PatchSet, u64, bool) -> f64) {
    let patches = PatchDatabase::built_in().cut(tiling).unwrap();
    let pairs: Vec<_> = (1..=20).map(|seed| [true, false].map(|is_first| distance(&patches, seed, is_first))).collect();
    let [first, second] = [0, 1].map(|side| mean(pairs.iter().map(|pair| pair[side])));
    let wins = pairs.iter().filter(|pair| pair[0] < pair[1]).count();
    print_row(&lead, [format!("{first:.3} and {second:.3}"), format!("{wins} of 20")]);
}

pub fn run() {
    begin_table("Raffe and Bhurale: patches", METHOD, &["Compared", "The paper", "Ours", "The first is nearer"]);
    let tiling = Tiling::new(129, 5);
    compare(["Ten generations, and none", "One run reaches it in nine"], tiling, |patches, seed, is_bred| {
        distance_reached(patches, PatchBreeder::new(seed), if is_bred { 10 } else { 0 }, false)
    });
    compare(["Gene selection, and none", "It saves generations"], tiling, |patches, seed, locks| {
        distance_reached(patches, PatchBreeder::new(seed), 10, locks)
    });
    // Bhurale's three runs: grid, overlap, crossover rate, mutation rate and generations.
    for (grid, overlap, crossover, mutation, generations) in
        [(5, 0.6, 0.5, 0.1, 15), (6, 0.6, 0.7, 0.5, 30), (8, 0.3, 0.4, 0.2, 50)]
    {
        let name = format!("GA and ES, {grid}×{grid} for {generations} generations");
        compare([&name, "One run of each, by eye"], Tiling::new(129, grid).overlap(overlap), |patches, seed, mixes| {
            let mut breeder = PatchBreeder::new(seed);
            breeder.crossover = if mixes { Crossover::Uniform(crossover) } else { Crossover::None };
            breeder.mutation_rate = mutation;
            distance_reached(patches, breeder, generations, false)
        });
    }
}
