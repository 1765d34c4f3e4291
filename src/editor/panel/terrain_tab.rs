//! What the terrain tabs have in common: thumbnails to pick from, and a map with its report.

use bevy_egui::egui::{self, Align2, Color32, FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, vec2};

use super::bench::{Breeder, CANDIDATES};
use super::controls::choice;
use super::desk::{AnyDesk, Desk};
use super::patches;
use super::style::{ACCENT, ACTION, WELL, prominent};
use super::tools::{Shared, Tools};
use crate::editor::ReportTable;
use crate::error::Result;
use crate::shading::Overlay;

const COLUMNS: usize = 4;
const GAP: f32 = 6.0;
/// Of the rows above the thumbnails, and the two below.
const CONTROLS_HEIGHT: f32 = 204.0;

/// A breeder whose generations can be bred by eye.
pub(super) trait ByEye: Breeder {
    /// The parents and their children, or new candidates if there are no parents.
    fn next_generation(
        &self,
        shared: &Shared,
        seed: u64,
        generation: u64,
        parents: &[Self::Candidate],
    ) -> Result<Vec<Self::Candidate>>;
}

impl<B: ByEye> Desk<B> {
    pub fn breed_from(&mut self, shared: &Shared, parents: Vec<B::Candidate>) {
        self.breed(shared, move |bench, shared| {
            bench.settings.next_generation(shared, bench.seed, bench.generation, &parents)
        });
    }
}

/// The eight candidates. `decorate` draws on each, over its picture.
pub(super) fn thumbnails<B: Breeder>(
    desk: &mut Desk<B>,
    ui: &mut Ui,
    tools: &mut Tools,
    decorate: impl Fn(&B::Candidate, &Ui, Rect),
) {
    let side = ((ui.available_width() - GAP * (COLUMNS - 1) as f32) / COLUMNS as f32).floor();
    let rows = CANDIDATES / COLUMNS;
    // In a low window they shrink, so that the buttons under them are in view.
    let side = side.min((ui.ctx().content_rect().height() - CONTROLS_HEIGHT) / rows as f32).max(40.0);
    let (_, grid) = ui.allocate_space(vec2(ui.available_width(), rows as f32 * (side + GAP) - GAP));
    for index in 0..CANDIDATES {
        let corner = grid.min + (side + GAP) * vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
        let area = Rect::from_min_size(corner, vec2(side, side));
        ui.painter().rect_filled(area, 4.0, WELL);
        let Some(candidate) = desk.bench.candidates.get(index) else { continue };
        let mut response = ui.interact(area, ui.id().with(("candidate", index)), Sense::click());
        match tools.gallery.slot(index) {
            Some(Ok((_, picture))) => picture.paint(ui, &response),
            Some(Err(error)) => {
                ui.painter().text(area.center(), Align2::CENTER_CENTER, "?", FontId::proportional(24.0), Color32::GRAY);
                response = response.on_hover_text(error.to_string());
            }
            None => {}
        }
        decorate(candidate, ui, area);
        let is_picked = desk.bench.picked.contains(&index);
        let name = format!("Terrain {}", index + 1);
        response.widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::Checkbox, true, is_picked, &name));
        if is_picked {
            ui.painter().rect_stroke(area, 4.0, Stroke::new(3.0, ACCENT), StrokeKind::Inside);
            badge(ui, area.left_top() + vec2(3.0, 3.0), Align2::LEFT_TOP, "picked", ACTION);
        }
        if desk.bench.shown == index || response.hovered() || response.has_focus() {
            ui.painter().rect_stroke(area, 4.0, Stroke::new(1.5, Color32::WHITE), StrokeKind::Inside);
        }
        if response.hovered() {
            tools.hover(Some(index));
        }
        if response.clicked() {
            choose(desk, index);
        }
    }
}

/// Clicks a candidate. That takes over from a run, which would replace it at once.
pub(super) fn choose<B: Breeder>(desk: &mut Desk<B>, index: usize) {
    if desk.is_running() {
        desk.stop();
    }
    desk.bench.click(index);
}

pub(super) fn badge(ui: &Ui, corner: egui::Pos2, anchor: Align2, text: &str, fill: Color32) {
    let text = ui.painter().layout_no_wrap(text.to_owned(), FontId::proportional(11.0), Color32::WHITE);
    let area = anchor.anchor_size(corner, text.size() + vec2(8.0, 2.0));
    ui.painter().rect_filled(area, 3.0, fill);
    ui.painter().galley(area.min + vec2(4.0, 1.0), text, Color32::WHITE);
}

/// What to do with the thumbnails, and the buttons that do it.
pub(super) fn breeding_row<B: ByEye>(desk: &mut Desk<B>, ui: &mut Ui, shared: &Shared) {
    ui.weak(match desk.bench.picked.len() {
        _ if desk.is_running() => "Evolving. Click a terrain to take over.",
        0 if B::MOST_PARENTS == 2 => "Click one or two that you like, then press Breed.",
        0 => "Click those that you like, then press Breed.",
        1 => "Breed gives variations of it. Pick another to mix them.",
        _ => "Breed mixes the picked ones. Click one to let it go.",
    });
    ui.add_enabled_ui(!desk.is_breeding_by_eye(), |ui| {
        ui.horizontal(|ui| {
            let has_parents = desk.bench.shown().is_some();
            let breed = ui.add_enabled(has_parents, prominent("Breed", ACTION).min_size(vec2(90.0, 0.0)));
            if breed.on_hover_text("Keep the picked terrains, or the one on show, and add their children").clicked() {
                desk.breed_from(shared, desk.bench.parents());
            }
            if ui.button("New ideas").on_hover_text("Eight unrelated terrains to choose from").clicked() {
                desk.breed_from(shared, Vec::new());
            }
            let evolve = ui.add_enabled(has_parents, egui::Button::new("Evolve from here"));
            if evolve.on_hover_text("Let evolution improve the picked terrains toward the goal").clicked() {
                desk.start(shared, desk.bench.parents());
            }
        });
    });
}

/// The terrain that is in the scene, from above, under its title.
pub(super) fn map<B: Breeder>(desk: &Desk<B>, ui: &mut Ui, tools: &mut Tools) -> Response {
    ui.horizontal(|ui| {
        ui.strong(format!("Terrain {} from above", tools.hovered().unwrap_or(desk.bench.shown) + 1));
        if tools.scene.is_draft() {
            ui.weak("draft").on_hover_text("The detail and the final measurements follow in a moment");
        }
    });
    let (area, response) = ui.allocate_exact_size(egui::Vec2::splat(ui.available_width()), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Map"));
    ui.painter().rect_filled(area, 4.0, WELL);
    if let Some(picture) = tools.scene.picture() {
        picture.paint(ui, &response);
    }
    response
}

/// The overlays, and the report of the terrain that is in the scene.
pub(super) fn report<B: Breeder>(desk: &Desk<B>, ui: &mut Ui, tools: &mut Tools) {
    let overlays = [
        (Overlay::None, "Land"),
        (Overlay::Walkable, "Walkable"),
        (Overlay::Slope, "Slope"),
        (Overlay::Edges, "Edges"),
    ];
    choice(ui, &mut tools.look.overlay, &overlays);
    ui.weak(match tools.look.overlay {
        Overlay::None => "The others paint a measurement over it.",
        Overlay::Walkable => "Green is connected; amber is cut off.",
        Overlay::Slope => "Blue is flat; orange is too steep to walk.",
        Overlay::Edges => "Yellow is walkable, beside an obstacle.",
    });
    if let Some(error) = tools.scene.error() {
        ui.colored_label(ui.visuals().error_fg_color, error.to_string());
    } else if let Some(report) = tools.scene.level().map(|level| level.report()) {
        ui.add(ReportTable::new(report));
        match (report.goal_met, tools.scene.is_draft()) {
            (_, true) => ui.weak("Measuring…"),
            (true, _) => ui.colored_label(Color32::from_rgb(130, 220, 150), "It meets the goal."),
            (false, _) => ui.colored_label(ui.visuals().warn_fg_color, "It misses the goal."),
        };
    }
    let recipe = desk.recipe(&tools.shared, desk.bench.shown).and_then(Result::ok);
    recipe.into_iter().for_each(|recipe| patches::use_as_sample_button(ui, tools, recipe));
}
