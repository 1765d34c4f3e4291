use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Key, vec2};
use bevy_landrace::editor::Tab;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::ProgramRecipe;

use super::designer::{Designer, quick};
use crate::fixtures::{assert_meets, correlation};

const FORMULA: &str = "Height at x and y, such as 30*sin(x/40) + 0.1*y";
const FIT: &str = "Fit the sea and the heights to the goal";

fn chosen(designer: &mut Designer) -> ProgramRecipe {
    let Some(Recipe::Program(recipe)) = designer.panel().recipe() else { panic!("no program is chosen") };
    recipe
}

#[test]
fn the_goal_sliders_set_what_is_bred() {
    let mut designer = Designer::new(quick(Tab::Programs));
    designer.click(&["Goal"]);
    designer.set("Water", 25.0);
    designer.set("Walkable", 50.0);
    designer.set("Players", 3.0);
    designer.click(&["Start"]);
    assert_meets(&designer.level(), Goal::default().water(0.25).accessible(0.5).players(3));
    designer.assert_reads("It meets the goal");
}

#[test]
fn children_bred_by_eye_take_after_their_parent_without_being_it() {
    let mut designer = Designer::new(quick(Tab::Programs));
    designer.click(&["New ideas", "Terrain 5"]);
    let before = designer.candidates();
    designer.click(&["Breed"]);
    let after = designer.candidates();
    assert_eq!((after.len(), &after[0]), (8, &before[4]));
    let ground = |recipe: &Recipe| recipe.draft(64).unwrap().into_heightmap();
    let likeness = |recipe: &Recipe| correlation(ground(recipe).values(), ground(&after[0]).values());
    assert!(after[1..].iter().all(|child| likeness(child) < 0.99));
    let [children, strangers] = [&after, &before].map(|generation| generation.iter().map(likeness).sum::<f64>());
    assert!(children > strangers + 1.0, "{children} {strangers}");
}

#[test]
fn a_typed_formula_gives_its_heights_and_a_faulty_one_is_pointed_at() {
    let mut designer = Designer::new(quick(Tab::Programs));
    let fitted = designer.level();
    designer.click(&["Formula", FIT]);
    let recipe = chosen(&mut designer);
    assert_eq!(&ProgramEvaluator::default().heightmap(recipe.program(), &recipe.view()).unwrap(), fitted.heightmap());

    designer.type_into(Role::MultilineTextInput, FORMULA, "x/4 + sine(y)");
    designer.assert_reads("column 7");
    assert_eq!(chosen(&mut designer), recipe);
    designer.type_into(Role::MultilineTextInput, FORMULA, "x/4 + y");
    designer.screen.key_press(Key::Escape);
    designer.wait();
    assert!(!designer.reads("column 7"));
    assert_eq!(designer.level().heightmap().get([10, 3]), Some(40.0 / 4.0 + 12.0));
    designer.click(&["Undo"]);
    assert_eq!(designer.level(), fitted);
}

#[test]
fn a_formula_that_is_still_being_typed_is_saved_and_can_be_undone_back_to() {
    let folder = tempfile::tempdir().unwrap();
    let settings = || quick(Tab::Programs).autosave(Some(folder.path().into()));
    let mut designer = Designer::new(settings());
    designer.click(&["Formula"]);
    designer.type_into(Role::MultilineTextInput, FORMULA, "x*y");
    let typed = chosen(&mut designer);
    designer.wait_until(|_| folder.path().read_dir().unwrap().any(|file| file.unwrap().path().extension().is_some()));
    let mut after_crash = Designer::new(settings());
    after_crash.click(&["Restore"]);
    designer.click(&["New ideas", "Undo"]);
    assert_eq!([chosen(&mut designer), chosen(&mut after_crash)], [typed.clone(), typed]);
}

#[test]
fn the_ground_follows_a_drag_and_zooming_keeps_the_middle() {
    let mut designer = Designer::new(quick(Tab::Programs));
    let map = designer.area("Map");
    designer.drag(&[0.75, 0.6, 0.25].map(|across| map.lerp_inside(vec2(across, 0.5))));
    let [x, y] = chosen(&mut designer).view().point([64, 64]);
    assert!((x - 512.0).abs() < 0.01 && y == 256.0, "{x}, {y}");
    designer.click(&["Zoom in"]);
    let view = chosen(&mut designer).view();
    assert!((view.point([64, 64])[0] - x).abs() < 1e-6 && view.zoom == [1.25; 2]);
    designer.click(&["Home", "Slope"]);
    assert_eq!(
        (chosen(&mut designer).view().point([128, 0]), designer.panel().overlay()),
        ([512.0, 0.0], Overlay::Slope)
    );
}

#[test]
fn a_dot_of_the_front_shows_its_program() {
    let mut designer = Designer::new(quick(Tab::Programs));
    designer.click(&["Breeding", "Two, with a front"]);
    let front = designer.candidates();
    designer.click(&[&format!("Dot {}", front.len())]);
    assert!(front.len() > 2);
    assert_eq!(designer.level(), front[front.len() - 1].build().unwrap());
}

#[test]
fn frades_terminals_bring_his_goal_and_a_preset_leads_back() {
    let mut designer = Designer::new(quick(Tab::Programs).extent(100.0).goal(Goal::default().slope(40.0)));
    designer.click(&["Breeding", "T2"]);
    let level = designer.level();
    assert!(level.report().goal_met && level.report().slope_limit == 27.0 && level.heightmap().width() == 128);
    designer.click(&["Country"]);
    let level = designer.level();
    assert_meets(&level, Goal::default());
    assert_eq!((level.heightmap().extent(), level.report().slope_limit), ([100.0; 2], 40.0));
}
