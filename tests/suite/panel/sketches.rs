use bevy_egui::egui::vec2;
use bevy_landrace::editor::Tab;
use bevy_landrace::prelude::*;
use bevy_landrace::sketch::SketchRecipe;

use super::designer::{Designer, quick};
use crate::fixtures::correlation;

fn chosen(designer: &mut Designer) -> SketchRecipe {
    let Some(Recipe::Sketch(recipe)) = designer.panel().recipe() else { panic!("no sketch is chosen") };
    recipe
}

fn stroke(designer: &mut Designer, points: &[[f32; 2]]) {
    let canvas = designer.area("Canvas");
    designer.drag(&points.iter().map(|&[x, y]| canvas.lerp_inside(vec2(x, y))).collect::<Vec<_>>());
}

#[test]
fn what_is_painted_is_fitted_at_once_and_a_stroke_is_one_step_to_undo() {
    let mut designer = Designer::new(quick(Tab::Sketch));
    designer.click(&["Rough 3×3", "Zone 1"]);
    stroke(&mut designer, &[[0.1, 0.1], [0.9, 0.1]]);
    assert_eq!(chosen(&mut designer).sketch().to_string(), "111\n010\n000\n");
    assert!(designer.level().heightmap().get([21, 21]) > Some(0.0));
    designer.click(&["Wildcard", "Fill"]);
    stroke(&mut designer, &[[0.5, 0.9]]);
    assert_eq!(chosen(&mut designer).sketch().to_string(), "111\n?1?\n???\n");
    designer.click(&["Undo", "Undo"]);
    assert_eq!(chosen(&mut designer).sketch().to_string(), "000\n010\n000\n");
}

#[test]
fn the_five_actions_lead_from_three_tiles_to_a_finished_terrain_and_on_to_patches() {
    let mut designer = Designer::new(quick(Tab::Sketch));
    designer.click(&["Rough 3×3"]);
    for action in ["Try again", "Continue"] {
        let before = chosen(&mut designer);
        designer.click(&[action]);
        let after = chosen(&mut designer);
        assert!(after.sketch() == before.sketch() && after.network() != before.network(), "{action}");
    }
    designer.click(&["Terrain 4"]);
    let network = chosen(&mut designer).network().clone();
    designer.click(&["Refine"]);
    let zone =
        |tile: usize| Some((4.0 * network.height_at([tile % 9, tile / 9].map(|at| (at as f32 + 0.5) / 9.0))) as u8);
    assert_eq!(chosen(&mut designer).sketch().tiles(), (0..81).map(zone).collect::<Vec<_>>());

    designer.click(&["Edit and refine", "Zone 5"]);
    stroke(&mut designer, &[[0.06, 0.06]]);
    let edited = chosen(&mut designer);
    assert_eq!((edited.sketch().size(), edited.sketch().tiles()[28]), ([27, 27], Some(5)));

    designer.click(&["Terrain 2"]);
    let level = designer.level();
    designer.click(&["Finish"]);
    assert_eq!(designer.level(), level);
    designer.click(&["Terrain 6"]);
    let other = designer.level();
    assert!(other != level && correlation(other.heightmap().values(), level.heightmap().values()) > 0.9);

    designer.click(&["Use as a sample", "Cut it and go on"]);
    assert_eq!(designer.panel().tab(), Tab::Patches);
    assert!(correlation(other.heightmap().values(), designer.level().heightmap().values()) > 0.9);
}
