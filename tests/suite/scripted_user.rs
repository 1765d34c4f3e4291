//! Raffe's experiment with a script for the user, who wants a canyon between two ridges.

use bevy_landrace::patches::{Genome, PatchBreeder, PatchSet, Start};

/// The wanted height at a share of the way across the map, on the patches' scale of 0 to 1.
fn canyon(across: f32) -> f32 {
    let ridge = |middle: f32| (1.0 - (across - middle).abs() / 0.2).max(0.0);
    0.15 + 0.5 * (ridge(0.3) + ridge(0.7))
}

/// The mean squared distance from the canyon over each patch.
fn faults(patches: &PatchSet, genome: &Genome) -> Vec<f32> {
    let (ground, grid) = (patches.stitch(genome).unwrap(), genome.grid());
    let (side, mut sums) = (ground.width(), vec![0.0; grid * grid]);
    // A patch shows from halfway across its overlap with the one before.
    let slot = |at: usize| (((at * grid) as f32 / side as f32 - patches.tiling().overlap / 2.0) as usize).min(grid - 1);
    for (index, height) in ground.values().iter().enumerate() {
        let fault = height - canyon((index % side) as f32 / (side - 1) as f32);
        sums[slot(index / side) * grid + slot(index % side)] +=
            fault * fault * (grid * grid) as f32 / (side * side) as f32;
    }
    sums
}

/// The root mean square distance of the best terrain after `generations`. The user always picks the two nearest, and
/// with `locks` also locks all but the worst fifth of the patches of each.
pub fn distance_reached(patches: &PatchSet, breeder: PatchBreeder, generations: u64, locks: bool) -> f64 {
    let mut genomes = breeder.first_generation(patches, Start::Random).unwrap();
    for generation in 1.. {
        let mut ranked: Vec<_> = genomes.into_iter().map(|genome| (faults(patches, &genome), genome)).collect();
        ranked.sort_by(|one, other| one.0.iter().sum::<f32>().total_cmp(&other.0.iter().sum()));
        if generation > generations {
            return f64::from(ranked[0].0.iter().sum::<f32>() / ranked[0].0.len() as f32).sqrt();
        }
        for (faults, genome) in ranked.iter_mut().take(2).filter(|_| locks) {
            for (slot, own) in faults.iter().enumerate() {
                let is_kept = faults.iter().filter(|&other| other > own).count() >= faults.len() / 5;
                genome.set_locked([slot % genome.grid(), slot / genome.grid()], is_kept).unwrap();
            }
        }
        genomes = breeder.next_generation(patches, &[&ranked[0].1, &ranked[1].1], generation).unwrap();
    }
    unreachable!("the generations never run out")
}
