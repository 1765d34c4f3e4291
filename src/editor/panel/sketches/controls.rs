//! The Sketch tab's column.

use std::sync::LazyLock;

use bevy_egui::egui::{self, Align2, Color32, Rect, Ui, vec2};

use super::{Candidate, Sketches, canvas, finish};
use crate::editor::panel::controls::{self, choice, fold, row};
use crate::editor::panel::desk::{AnyDesk, Desk};
use crate::editor::panel::land::Terms;
use crate::editor::panel::style::{ACTION, prominent};
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::{Shared, Tools};
use crate::sketch::Sketch;

/// A name, a tip, and the template.
const PRESETS: [(&str, &str, &str); 5] = [
    ("Island", "One island with a mountain", "island-2"),
    ("Isles", "Three islands", "archipelago-2"),
    ("Shore", "Sea to the west, hills to the east", "shore-2"),
    ("Inland", "A massif among plains", "land-2"),
    ("Rough 3×3", "Only land and sea, to refine from the start", "island-1"),
];
/// A finer map than this is too fine to paint on, and slow to fit.
const FINEST: usize = 32;

static TEMPLATES: LazyLock<[Sketch; PRESETS.len()]> = LazyLock::new(|| {
    PRESETS.map(|preset| Sketch::templates().find(|template| template.0 == preset.2).expect("it is a template").1)
});

pub(super) fn first_sketch() -> Sketch {
    TEMPLATES[0].clone()
}

pub(super) fn controls(desk: &mut Desk<Sketches>, ui: &mut Ui, tools: &mut Tools) {
    let presets: Vec<_> = PRESETS.iter().zip(&*TEMPLATES).collect();
    let sketch = &desk.bench.settings.sketch;
    if let Some(preset) =
        controls::presets(ui, &presets, |(preset, template)| (preset.0, preset.1, *template == sketch))
    {
        desk.bench.settings.sketch = preset.1.clone();
        desk.start(&tools.shared, Vec::new());
    }
    controls::seed_row(desk, ui, &tools.shared);
    terrain_tab::thumbnails(desk, ui, tools, show_map);
    actions(desk, ui, &tools.shared);
    ui.separator();
    controls::run(desk, ui, &tools.shared);
}

fn show_map(candidate: &Candidate, ui: &Ui, area: Rect) {
    let Some((map, conformity)) = &candidate.suggestion else { return };
    canvas::paint_tiles(map, ui, area);
    if *conformity < 1.0 {
        let (corner, text) = (area.right_bottom() - vec2(3.0, 3.0), format!("fits {}%", (100.0 * conformity) as u32));
        terrain_tab::badge(ui, corner, Align2::RIGHT_BOTTOM, &text, Color32::from_rgb(120, 84, 0));
    }
}

/// The paper's five.
fn actions(desk: &mut Desk<Sketches>, ui: &mut Ui, shared: &Shared) {
    let chosen = desk.bench.shown().cloned();
    let map = chosen.as_ref().and_then(|chosen| chosen.suggestion.as_ref()).map(|suggestion| suggestion.0.clone());
    let finer = map.clone().filter(|map| map.size().iter().all(|&side| side <= FINEST));
    ui.weak(match &chosen {
        None => "Eight maps are being fitted to the sketch.",
        Some(chosen) if chosen.sketch != desk.bench.settings.sketch => "Paint on the sketch, or press Continue.",
        Some(_) if map.is_none() => "Eight finishes of one map. Click one, and play or export it.",
        _ if finer.is_none() => "This is the finest level. Click a map, then finish it.",
        _ => "Click the map that you like, then refine or finish it.",
    });
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 6.0;
        let mut pressed =
            |button: egui::Button, is_enabled, tip| ui.add_enabled(is_enabled, button).on_hover_text(tip).clicked();
        let refines =
            pressed(prominent("Refine", ACTION), finer.is_some(), "Make this map the sketch, and add detail to it");
        let edits = pressed(
            egui::Button::new("Edit and refine"),
            finer.is_some(),
            "Make this map the sketch, to paint on first",
        );
        let continues =
            pressed(egui::Button::new("Continue"), chosen.is_some(), "More maps like this one, for the same sketch");
        let tries = pressed(egui::Button::new("Try again"), true, "None of these: eight new maps for the same sketch");
        let finishes =
            pressed(prominent("Finish", ACTION), chosen.is_some(), "Add coasts, ridges and erosion, in eight ways");
        if let Some(finer) = finer.filter(|_| refines || edits) {
            desk.stop();
            desk.bench.settings.sketch = finer;
        }
        if refines || continues {
            go_on(desk, shared);
        } else if tries {
            desk.next_seed(shared);
        } else if let Some(chosen) = chosen.filter(|_| finishes) {
            finish(desk, shared, chosen);
        }
    });
}

/// Fits the canvas, starting from the chosen network.
pub(super) fn go_on(desk: &mut Desk<Sketches>, shared: &Shared) {
    desk.bench.seed = desk.bench.seed.wrapping_add(1);
    desk.start(shared, desk.bench.parents());
}

pub(super) fn details(desk: &mut Desk<Sketches>, ui: &mut Ui, tools: &mut Tools) {
    let mut is_redrawn = false;
    let settings = &mut desk.bench.settings;
    fold(ui, "Sketch and training", |ui| {
        let mut size = settings.sketch.size();
        let sizes = [([3; 2], "3×3"), ([9; 2], "9×9"), ([27; 2], "27×27")];
        if row(ui, "Tiles", "With 2, 4 and 8 zones of height", |ui| choice(ui, &mut size, &sizes)).changed()
            && let Ok(resampled) = settings.sketch.resampled(size, Sketch::usual_zones(size[0]))
        {
            (settings.sketch, is_redrawn) = (resampled, true);
        }
        let tip = "Liapis's backpropagation takes seconds, and may not fit the sketch";
        row(ui, "Training", tip, |ui| ui.checkbox(&mut settings.paper, "As in the paper"));
    });
    settings.land.goal_fold(ui, Terms::AllButWater);
    settings.land.map_fold(ui, &mut tools.look, Some(&mut settings.erosion));
    if is_redrawn {
        go_on(desk, &tools.shared);
    }
}
