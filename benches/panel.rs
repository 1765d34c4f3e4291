//! How soon the panel answers, and what a scripted user gets out of gene selection and crossover.

mod common;
#[path = "../tests/suite/panel/designer.rs"]
mod designer;
#[path = "../tests/suite/scripted_user.rs"]
mod scripted_user;

use bevy_landrace::editor::{PanelSettings, Tab};
use bevy_landrace::patches::{Breeder, Crossover, PatchDatabase, Tiling};
use common::{is_wanted, percentile, seconds};
use designer::Designer;
use egui_kittest::kittest::Queryable;
use scripted_user::distance_reached;

const SEEDS: std::ops::RangeInclusive<u64> = 1..=20;

fn main() {
    if is_wanted("thumbnails") {
        [Tab::Patches, Tab::Programs].into_iter().for_each(thumbnails);
    }
    if is_wanted("canyon") {
        canyon();
    }
}

/// From the click until every new thumbnail is a texture, with one worker, frames included.
fn thumbnails(tab: Tab) {
    let mut designer = Designer::new(PanelSettings::default().tab(tab).autosave(None));
    for (button, parents) in [("New ideas", &[][..]), ("Breed", &["Terrain 3", "Terrain 6"])] {
        let (mut waits, mut frames) = (Vec::new(), Vec::new());
        for _ in SEEDS {
            designer.click(parents);
            let before = textures(&designer);
            designer.screen.get_by_label(button).click();
            designer.screen.step();
            waits.push(
                1e3 * seconds(|| {
                    // The thumbnails of a generation come all at once.
                    designer.wait_until(|designer| {
                        frames.push(1e3 * seconds(|| designer.screen.step()));
                        textures(designer).difference(&before).count() > 3
                    });
                }),
            );
            designer.wait();
        }
        let ([median, worst], frame) = ([0.5, 1.0].map(|share| percentile(&waits, share)), percentile(&frames, 0.5));
        println!(
            "{tab:?}, {button}: median {median:.0} ms, worst {worst:.0} ms; a frame of the panel takes {frame:.1} ms"
        );
    }
}

fn textures(designer: &Designer) -> std::collections::BTreeSet<bevy_egui::egui::TextureId> {
    designer.screen.ctx.tex_manager().read().allocated().map(|(id, _)| *id).collect()
}

fn canyon() {
    let compare = |name: &str, tiling: Tiling, distance: &dyn Fn(&_, u64, bool) -> f64| {
        let patches = PatchDatabase::built_in().cut(tiling).unwrap();
        let pairs: Vec<_> =
            SEEDS.map(|seed| [true, false].map(|is_first| distance(&patches, seed, is_first))).collect();
        let [first, second] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
        let wins = pairs.iter().filter(|pair| pair[0] < pair[1]).count();
        println!("{name}: {first:.3} and {second:.3}; the first is nearer for {wins} of {} seeds", pairs.len());
    };
    compare("After 10 generations and at the start", Tiling::new(129, 5), &|patches, seed, is_bred| {
        distance_reached(patches, Breeder::new(seed), if is_bred { 10 } else { 0 }, false)
    });
    compare("With gene selection and without", Tiling::new(129, 5), &|patches, seed, locks| {
        distance_reached(patches, Breeder::new(seed), 10, locks)
    });
    // Bhurale's three runs: grid, overlap, crossover rate, mutation rate and generations.
    for (grid, overlap, crossover, mutation, generations) in
        [(5, 0.6, 0.5, 0.1, 15), (6, 0.6, 0.7, 0.5, 30), (8, 0.3, 0.4, 0.2, 50)]
    {
        compare(
            &format!("GA and ES, {grid}×{grid}"),
            Tiling::new(129, grid).overlap(overlap),
            &|patches, seed, is_genetic| {
                let mut breeder = Breeder::new(seed);
                breeder.crossover = if is_genetic { Crossover::Uniform(crossover) } else { Crossover::None };
                breeder.mutation_rate = mutation;
                distance_reached(patches, breeder, generations, false)
            },
        );
    }
}
