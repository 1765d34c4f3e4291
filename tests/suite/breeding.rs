use bevy_landrace::patches::{Crossover, Gene, Genome, PatchBreeder, PatchDatabase, PatchSet, Start, Tiling};

use crate::fixtures::{assert_says, database_of, hills};

fn patches() -> PatchSet {
    database_of([hills(200, 200, 1), hills(40, 40, 2)]).cut(Tiling::new(40, 5)).unwrap()
}

/// A parent whose genes are told apart by their lift, which no new gene has.
fn parent(lift: f32) -> Genome {
    Genome::new(vec![Gene::new(0).lifted(lift); 25]).unwrap()
}

/// 1,000 children, each as the lifts of its genes.
fn children(crossover: Crossover, mutation_rate: f64, parents: &[&Genome]) -> Vec<Vec<f32>> {
    let mut breeder = PatchBreeder::new(3);
    (breeder.population, breeder.crossover, breeder.mutation_rate) = (1000 + parents.len(), crossover, mutation_rate);
    let generation = breeder.next_generation(&patches(), parents, 1).unwrap();
    assert!(generation.iter().zip(parents).all(|(carried, parent)| carried == *parent));
    generation[parents.len()..].iter().map(|child| child.genes().iter().map(|gene| gene.lift).collect()).collect()
}

fn share(children: &[Vec<f32>], lift: f32) -> f64 {
    children.iter().flatten().filter(|&&own| own == lift).count() as f64 / 25_000.0
}

#[test]
fn each_crossover_switches_between_the_parents_as_often_as_it_should() {
    let switches = |crossover| {
        let children = children(crossover, 0.0, &[&parent(1.0), &parent(2.0)]);
        assert!((share(&children, 1.0) - 0.5).abs() < 0.05);
        children.iter().map(|child| child.windows(2).filter(|pair| pair[0] != pair[1]).count()).collect::<Vec<_>>()
    };
    for (crossover, cuts) in [(Crossover::None, 0), (Crossover::OnePoint, 1), (Crossover::TwoPoint, 2)] {
        assert!(switches(crossover).iter().all(|&count| count == cuts), "{crossover:?}");
    }
    for rate in [0.1, 0.5] {
        let mean = switches(Crossover::Uniform(rate)).iter().sum::<usize>() as f64 / 1000.0;
        assert!((mean - 24.0 * 2.0 * rate * (1.0 - rate)).abs() < 0.3, "{rate}: {mean}");
    }
}

#[test]
fn one_parent_gives_mutants_at_the_mutation_rate() {
    assert!((share(&children(Crossover::OnePoint, 0.1, &[&parent(1.0)]), 0.0) - 0.1).abs() < 0.01);
}

#[test]
fn locked_genes_never_change_and_the_free_ones_mutate_more() {
    let mut locked = parent(1.0);
    (0..15).for_each(|slot| locked.set_locked([slot % 5, slot / 5], true).unwrap());
    let mutants = children(Crossover::None, 0.1, &[&locked]);
    assert!(mutants.iter().all(|child| child[..15] == [1.0; 15]));
    assert!((share(&mutants, 0.0) / 0.4 - (0.1 + 0.9 * 0.6)).abs() < 0.02);
}

#[test]
fn a_gene_locked_in_one_parent_wins_and_one_locked_in_both_comes_from_either() {
    let (mut first, mut second) = (parent(1.0), parent(2.0));
    [0, 2].into_iter().for_each(|column| first.set_locked([column, 0], true).unwrap());
    [1, 2].into_iter().for_each(|column| second.set_locked([column, 0], true).unwrap());
    for crossover in [Crossover::Uniform(0.5), Crossover::OnePoint, Crossover::TwoPoint, Crossover::None] {
        let children = children(crossover, 1.0, &[&first, &second]);
        assert!(children.iter().all(|child| child[..2] == [1.0, 2.0] && child[2] != 0.0));
        assert!((400..600).contains(&children.iter().filter(|child| child[2] == 1.0).count()));
    }
}

#[test]
fn a_first_generation_is_random_or_begins_with_the_samples() {
    let (patches, mut breeder) = (patches(), PatchBreeder::new(1));
    let random = breeder.first_generation(&patches, Start::Random).unwrap();
    assert!(random.len() == 8 && (1..8).all(|index| !random[..index].contains(&random[index])));
    assert_ne!(random, breeder.next_generation(&patches, &[], 1).unwrap());
    let samples = breeder.first_generation(&patches, Start::Samples).unwrap();
    assert_eq!(patches.stitch(&samples[1]).unwrap().values(), patches.sample(1).unwrap().values());
    assert_eq!(samples[2..], random[2..]);

    let is_upright =
        |genomes: &[Genome]| genomes.iter().flat_map(Genome::genes).all(|gene| gene.orientation == Default::default());
    breeder.turns = false;
    assert!(!is_upright(&random) && is_upright(&breeder.first_generation(&patches, Start::Random).unwrap()));
}

#[test]
fn a_breeder_refuses_what_it_cannot_breed_from() {
    let (patches, one, mut breeder) = (patches(), parent(1.0), PatchBreeder::new(1));
    assert_says(breeder.next_generation(&patches, &[&one; 3], 1).unwrap_err(), &["parents is 3"]);
    assert_says(
        breeder.next_generation(&patches, &[&Genome::new(vec![Gene::new(0)]).unwrap()], 1).unwrap_err(),
        &["25"],
    );
    assert_says(parent(1.0).set_locked([5, 0], true).unwrap_err(), &["column is 5", "0 to 4"]);
    breeder.crossover = Crossover::Uniform(1.5);
    assert_says(breeder.next_generation(&patches, &[], 1).unwrap_err(), &["crossover rate"]);
}

#[test]
fn a_user_who_locks_patches_gets_nearer_to_a_canyon_than_one_who_only_picks_parents() {
    let patches = PatchDatabase::built_in().cut(Tiling::new(129, 5)).unwrap();
    let distance = |seed, locks| crate::scripted_user::distance_reached(&patches, PatchBreeder::new(seed), 10, locks);
    let gains: Vec<_> = (1..=20).map(|seed| distance(seed, false) - distance(seed, true)).collect();
    // By chance alone, 15 or more of 20 would come up once in 48 times.
    assert!(gains.iter().filter(|&&gain| gain > 0.0).count() >= 15, "{gains:?}");
}

#[test]
fn matching_seams_leaves_smaller_steps_between_patches() {
    let patches = PatchDatabase::built_in().cut(Tiling::new(130, 5).overlap(0.3)).unwrap();
    let steps = |matches_seams| {
        let mut breeder = PatchBreeder::new(4);
        breeder.matches_seams = matches_seams;
        let grounds = breeder.first_generation(&patches, Start::Random).unwrap().into_iter();
        let across_seams = |ground: bevy_landrace::Heightmap| {
            let step = |at: usize| {
                (ground.get([26 * (1 + at % 4) + 8, at / 4]).unwrap()
                    - ground.get([26 * (1 + at % 4), at / 4]).unwrap())
                .abs()
            };
            (0..4 * 130).map(step).sum::<f32>()
        };
        grounds.map(|genome| across_seams(patches.stitch(&genome).unwrap())).sum::<f32>()
    };
    assert!(steps(true) < 0.6 * steps(false), "{} {}", steps(true), steps(false));
}
