use bevy_landrace::patches::{Blend, Gene, Genome, Orientation, Tiling};
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, changed, correlation, database_of, hills};

#[test]
fn a_samples_own_patches_in_order_give_it_back() {
    for (size, grid) in [(512, 5), (513, 5), (512, 9), (513, 9), (64, 4), (31, 1)] {
        let sample = hills(size, size, 1);
        let database = database_of([hills(size + 40, size, 2), sample.clone()]);
        for (overlap, blend) in [(0.0, Blend::Cubic), (0.35, Blend::Linear), (0.6, Blend::Cubic), (1.0, Blend::Linear)]
        {
            let patches = database.cut(Tiling::new(size, grid).overlap(overlap).blend(blend)).unwrap();
            let stitched = patches.stitch(&patches.genome_of(1).unwrap()).unwrap();
            assert!(stitched.values() == patches.sample(1).unwrap().values(), "{size} in {grid} at {overlap}");
            assert!(correlation(stitched.values(), sample.values()) > 0.999_999);
        }
    }
}

#[test]
fn patches_are_numbered_in_rows_and_keep_their_numbers_as_samples_are_added() {
    let mut database = database_of([hills(75, 45, 1)]);
    let before = database.cut(Tiling::new(40, 2)).unwrap();
    database.add("more", hills(20, 20, 2)).unwrap();
    let after = database.cut(Tiling::new(40, 2)).unwrap();
    let places: Vec<_> =
        (0..).map_while(|patch| after.place(patch)).map(|place| [place.sample, place.column, place.row]).collect();
    assert_eq!(places, [[0, 0, 0], [0, 1, 0], [0, 2, 0], [0, 0, 1], [0, 1, 1], [0, 2, 1], [1, 0, 0]]);
    let genome = Genome::new([5, 0, 3, 1].map(Gene::new).to_vec()).unwrap();
    assert_eq!(before.stitch(&genome), after.stitch(&genome));
}

/// The top row of a map of two patches: the last of a ramp, which is level with none, and the same one lifted by 1.
fn seam(blend: Blend) -> (Vec<f32>, Vec<f32>) {
    let ramp = Heightmap::from_fn(10, 10, |column, _| column as f32 + 0.5).unwrap();
    let patches = database_of([ramp]).cut(Tiling::new(20, 2).overlap(0.3).blend(blend)).unwrap();
    let genome = Genome::new([0.0, 1.0, 0.0, 1.0].map(|lift| Gene::new(0).lifted(lift)).to_vec()).unwrap();
    (patches.stitch(&genome).unwrap().values()[..20].to_vec(), patches.sample(0).unwrap().values()[..10].to_vec())
}

#[test]
fn the_band_is_mirrored_past_the_samples_edge_and_fades_by_the_blend() {
    for (blend, shares) in [(Blend::Linear, [0.25, 0.5, 0.75, 1.0]), (Blend::Cubic, [0.156_25, 0.5, 0.843_75, 1.0])] {
        let (row, sample) = seam(blend);
        assert_eq!(row[..10], sample);
        for (step, share) in shares.into_iter().enumerate() {
            let expected = (1.0 - share) * sample[8 - step] + share * (sample[step] + 1.0);
            assert!((row[10 + step] - expected).abs() < 1e-6, "{blend:?} at {step}");
        }
    }
}

#[test]
fn the_eight_orientations_are_the_turns_and_mirrors_of_the_patch() {
    let patches = database_of([hills(36, 24, 1)]).cut(Tiling::new(12, 1)).unwrap();
    for orientation in (0..8).map(Orientation::from_number) {
        let laid = patches.stitch(&Genome::new(vec![Gene::new(5).oriented(orientation)]).unwrap()).unwrap();
        let expected = Heightmap::from_fn(12, 12, |column, row| {
            let column = if orientation.flipped_across { 11 - column } else { column };
            let row = if orientation.flipped_down { 11 - row } else { row };
            let (column, row) = if orientation.transposed { (row, column) } else { (column, row) };
            patches.sample(0).unwrap().get([24 + column, 12 + row]).unwrap()
        });
        assert_eq!(laid, expected.unwrap(), "{orientation:?}");
    }
}

#[test]
fn bytes_metres_and_spiked_ground_come_to_one_scale() {
    let ground = hills(100, 100, 1);
    let spiked =
        Heightmap::from_fn(
            100,
            100,
            |column, row| if (column, row) == (5, 5) { 9e3 } else { ground.get([column, row]).unwrap() },
        );
    let samples =
        [changed(&ground, |h| (h * 4.0 + 128.0).round()), changed(&ground, |h| h * 90.0 + 2500.5), spiked.unwrap()];
    let patches = database_of(samples).cut(Tiling::new(100, 4)).unwrap();
    for sample in [0, 2] {
        let pairs = patches.sample(sample).unwrap().values().iter().zip(patches.sample(1).unwrap().values());
        assert!(pairs.filter(|(one, other)| (*one - *other).abs() > 0.01).count() <= 1);
    }
}

#[test]
fn the_terraces_of_an_8_bit_sample_are_smoothed_away() {
    let steps = Heightmap::from_fn(100, 20, |column, _| (column / 4) as f32).unwrap();
    let patches = database_of([steps]).cut(Tiling::new(20, 1)).unwrap();
    let rises: Vec<_> = patches.sample(0).unwrap().values()[10..90].windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(rises.iter().all(|rise| (0.009..0.012).contains(rise)), "{rises:?}");
}

#[test]
fn what_cannot_be_cut_or_stitched_says_what_would_work() {
    assert_says(PatchDatabase::empty().cut(Tiling::default()).unwrap_err(), &["empty", "built_in"]);
    let small = database_of([hills(200, 60, 1)]);
    assert_says(small.cut(Tiling::default()).unwrap_err(), &["hills is 200×60", "102×102", "grid of 9", "size of 300"]);
    assert!(small.cut(Tiling::new(513, 9)).is_ok() && small.cut(Tiling::new(300, 5)).is_ok());
    assert_says(small.cut(Tiling::new(100, 2).overlap(f32::NAN)).unwrap_err(), &["overlap is NaN", "0 to 1"]);
    assert_says(small.cut(Tiling::new(20, 11)).unwrap_err(), &["grid is 11", "at most 10"]);
    assert_says(
        PatchDatabase::empty().add("plate", changed(&hills(9, 9, 0), |_| 1.0)).unwrap_err(),
        &["plate is flat"],
    );
    let stitch = |genes: &[Gene]| {
        small.cut(Tiling::new(50, 1)).unwrap().stitch(&Genome::new(genes.to_vec()).unwrap()).unwrap_err()
    };
    assert_says(stitch(&[Gene::new(4)]), &["patch is 4", "0 to 3"]);
    assert_says(stitch(&[Gene::new(0).lifted(f32::NAN)]), &["lift"]);
    assert_says(stitch(&[Gene::new(0); 4]), &["genes is 4"]);
}
