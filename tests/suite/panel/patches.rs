use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Key, Modifiers, vec2};
use bevy_landrace::editor::{PlayLevel, Tab};
use bevy_landrace::patches::Gene;
use bevy_landrace::prelude::*;
use egui_kittest::kittest::Queryable;

use super::designer::{Designer, quick};
use crate::fixtures::{assert_meets, correlation, hills};

fn genes(designer: &mut Designer) -> Vec<Vec<Gene>> {
    let genes =
        |recipe| if let Recipe::Patches(recipe) = recipe { recipe.genome().genes().to_vec() } else { Vec::new() };
    designer.candidates().into_iter().map(genes).collect()
}

/// Drags along the top row of the patch grid, in one jump.
fn lock_top_row(designer: &mut Designer) {
    let map = designer.area("Map");
    designer.drag(&[0.05, 0.95].map(|across| map.lerp_inside(vec2(across, 0.1))));
    designer.assert_reads("5 of 25 locked");
}

#[test]
fn a_preset_breeds_a_level_that_meets_its_goal_and_play_hands_it_over() {
    let mut designer = Designer::new(quick(Tab::Patches).generations(20));
    designer.tap("Arena");
    designer.tap("Play");
    designer.wait();
    let Some(PlayLevel::Terrain(terrain)) = designer.screen.state().1.clone() else { panic!("nothing was played") };
    assert_meets(terrain.level(), Goal::default().accessible(0.8).water(0.03).players(4));
    assert!(!designer.panel().is_visible() && !designer.reads("Breed"));
}

#[test]
fn breeding_keeps_the_last_two_picks_and_does_its_work_off_the_main_thread() {
    let mut designer = Designer::new(quick(Tab::Patches));
    designer.click(&["New ideas", "Terrain 2", "Terrain 4", "Terrain 7", "Patches and breeding"]);
    designer.set("Mutation rate", 0.0);
    let before = genes(&mut designer);
    let held = designer.hold_worker();
    designer.tap("Breed");
    designer.screen.run_steps(10);
    assert_eq!(genes(&mut designer), before);
    drop(held);
    designer.wait();
    let after = genes(&mut designer);
    assert_eq!((after.len(), &after[0], &after[1]), (8, &before[3], &before[6]));
    for child in &after[2..] {
        assert!((0..25).all(|slot| child[slot] == after[0][slot] || child[slot] == after[1][slot]));
        assert!(!after[..2].contains(child));
    }

    designer.click(&["Mutate only (ES)", "Terrain 1", "Terrain 2", "Breed"]);
    assert!(genes(&mut designer).iter().all(|child| after[..2].contains(child)));
}

#[test]
fn the_terrains_on_offer_after_a_run_are_not_one_terrain_eight_times() {
    let mut designer = Designer::new(quick(Tab::Patches).generations(70));
    let grounds: Vec<_> = designer.candidates().iter().map(|recipe| recipe.draft(64).unwrap()).collect();
    let unlike_best = |other: &&Level| correlation(grounds[0].heightmap().values(), other.heightmap().values()) < 0.9;
    assert!(grounds.len() == 8 && grounds.iter().filter(unlike_best).count() >= 4);
}

#[test]
fn locked_patches_outlast_breeding_by_eye_and_automatic_evolution() {
    let mut designer = Designer::new(quick(Tab::Patches));
    designer.click(&["New ideas", "Terrain 3"]);
    lock_top_row(&mut designer);
    let parent = genes(&mut designer).remove(2);
    for steps in [&["Terrain 5", "Breed"][..], &["Terrain 6", "Evolve from here"], &["Terrain 4", "Breed"]] {
        designer.click(steps);
        let children = genes(&mut designer).split_off(2);
        assert!(children.iter().all(|child| child[..5] == parent[..5]), "{steps:?}");
        assert!(children.iter().any(|child| child[5..] != parent[5..]), "{steps:?}");
    }
    let first = designer.area("Map").lerp_inside(vec2(0.1, 0.1));
    designer.drag(&[first]);
    designer.assert_reads("4 of 25 locked");
}

#[test]
fn hovering_shows_a_candidate_until_the_pointer_leaves() {
    let mut designer = Designer::new(quick(Tab::Patches));
    let [chosen, hovered] = [0, 5].map(|index| designer.candidates()[index].build().unwrap());
    designer.screen.get_by_label("Terrain 6").hover();
    designer.wait();
    assert_eq!(designer.level(), hovered);
    designer.screen.remove_cursor();
    designer.wait();
    assert_eq!(designer.level(), chosen);
}

#[test]
fn a_result_used_as_a_sample_leads_the_first_generation_at_another_grid() {
    let mut designer = Designer::new(quick(Tab::Patches));
    let result = designer.level();
    designer.click(&["Samples", "Use as a sample"]);
    designer.set("New grid", 9.0);
    designer.set("New overlap", 20.0);
    designer.click(&["Cut it and go on"]);
    let generation = genes(&mut designer);
    assert!(
        generation.len() == 8 && generation.iter().all(|genes| genes.len() == 81) && generation[1] != generation[0]
    );
    let likeness = correlation(result.heightmap().values(), designer.level().heightmap().values());
    assert!(likeness > 0.999, "{likeness}");
    designer.assert_reads("result 1");
}

#[test]
fn a_run_can_be_stepped_and_taken_over_and_pausing_changes_nothing() {
    let mut designer = Designer::new(quick(Tab::Patches));
    let unpaused = designer.candidates();
    let held = designer.hold_worker();
    designer.tap("Start");
    designer.tap("Pause");
    drop(held);
    designer.wait();
    for generation in 1..=3 {
        designer.click(&["Step"]);
        designer.assert_reads(&format!("Paused at generation {generation}"));
    }
    designer.click(&["Undo"]);
    designer.assert_reads("Paused at generation 2");
    designer.click(&["Resume"]);
    assert_eq!(designer.candidates(), unpaused);

    designer.click(&["Patches and breeding"]);
    designer.set("Generations", 1000.0);
    let held = designer.hold_worker();
    designer.tap("Next seed");
    designer.tap("Terrain 2");
    drop(held);
    designer.wait();
    assert_eq!(designer.candidates(), unpaused);
}

#[test]
fn undo_and_redo_go_across_generations_and_a_slider_is_one_step() {
    let mut designer = Designer::new(quick(Tab::Patches));
    let mut generations = vec![designer.candidates()];
    for steps in [&["New ideas"][..], &["Terrain 2", "Terrain 3", "Breed"], &["Terrain 8", "Evolve from here"]] {
        designer.click(steps);
        generations.push(designer.candidates());
    }
    designer.click(&["Goal"]);
    let slider = designer.screen.get_by_role_and_label(Role::Slider, "Water").rect();
    designer.drag(&[0.15, 0.2, 0.25, 0.3].map(|share| slider.lerp_inside(vec2(share, 0.5))));
    assert!(designer.level().report().water > 0.2);
    for generation in generations.iter().rev() {
        designer.click(&["Undo"]);
        assert_eq!(&designer.candidates(), generation);
    }
    for generation in &generations[1..] {
        designer.screen.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        designer.wait();
        assert_eq!(&designer.candidates(), generation);
    }
}

#[test]
fn samples_come_from_files_and_a_bad_one_is_named_and_leaves_the_work_in_place() {
    let (mut designer, folder) = (Designer::new(quick(Tab::Patches)), tempfile::tempdir().unwrap());
    hills(200, 150, 1).write(folder.path().join("downs.png")).unwrap();
    hills(9, 9, 1).write(folder.path().join("tiny.png")).unwrap();
    std::fs::write(folder.path().join("torn.png"), b"\x89PNG\r\n").unwrap();
    let before = designer.candidates();
    designer.panel().open([folder.path()]);
    designer.click(&["Samples"]);
    ["torn.png", "tiny.png is 9×9", "downs"].into_iter().for_each(|text| designer.assert_reads(text));
    assert_eq!(designer.candidates(), before);

    let built_in = PatchDatabase::built_in();
    designer.click(&built_in.names().chain(["downs", "New ideas"]).collect::<Vec<_>>());
    designer.assert_reads("tick a sample");
    assert_eq!(designer.candidates(), before);
    designer.click(&["downs", "New ideas"]);
    // 200×150 holds 7×5 patches of 129 / 5.
    assert!(genes(&mut designer).iter().flatten().all(|gene| gene.patch < 35));
}

#[test]
fn one_click_after_an_import_breeds_from_that_file_alone() {
    let (mut designer, folder) = (Designer::new(quick(Tab::Patches)), tempfile::tempdir().unwrap());
    hills(200, 150, 1).write(folder.path().join("downs.png")).unwrap();
    designer.panel().open([folder.path().join("downs.png")]);
    designer.click(&["Samples", "Breed from my samples alone"]);
    let recipe = designer.panel().recipe().unwrap();
    assert!(recipe.sample_files().len() == 1 && !recipe.to_string().contains("BuiltIn"));
}

#[test]
fn every_tab_fits_its_window_at_either_scale_factor() {
    for (size, scale) in [(vec2(1280.0, 720.0), 1.0), (vec2(1280.0, 720.0), 2.0), (vec2(640.0, 360.0), 2.0)] {
        let mut designer = Designer::arriving(quick(Tab::Patches).generations(1), size, scale);
        for tab in ["Patches", "Programs", "Sketch", "Planet Wars"] {
            designer.click(&[tab]);
            for button in designer.screen.query_all_by_role(Role::Button) {
                let area = button.rect();
                let is_in_view = area.right() <= size.x && (area.bottom() <= size.y || size.y < 720.0);
                assert!(is_in_view, "{tab} at {size}: {button:?} at {area}");
            }
        }
    }
}
