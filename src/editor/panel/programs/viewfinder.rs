//! Panning and zooming over a program's endless ground.

use bevy_egui::egui::{self, Ui, Vec2};

use super::Programs;
use crate::editor::panel::desk::Desk;
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::Tools;

const ZOOM_STEP: f64 = 1.25;
/// Points of scrolling that double the zoom.
const SCROLL_TO_DOUBLE: f64 = 300.0;

impl Programs {
    /// Moves the view by shares of its side.
    fn pan(&mut self, by: Vec2) {
        let side = f64::from(self.land.extent) / self.zoom;
        self.origin = [self.origin[0] + f64::from(by.x) * side, self.origin[1] + f64::from(by.y) * side];
    }

    /// Zooms so that the ground at `anchor`, in shares of the side, stays where it is.
    fn magnify(&mut self, factor: f64, anchor: Vec2) {
        self.pan(anchor);
        self.zoom = (self.zoom * factor).clamp(1.0 / 64.0, 64.0);
        self.pan(-anchor);
    }
}

pub(super) fn inspector(desk: &mut Desk<Programs>, ui: &mut Ui, tools: &mut Tools) {
    let map = terrain_tab::map(desk, ui, tools).on_hover_cursor(egui::CursorIcon::Grab);
    let settings = &mut desk.bench.settings;
    if map.dragged() {
        settings.pan(-map.drag_delta() / map.rect.size());
    }
    if let Some(pointer) = map.hover_pos() {
        // Taken, so that the column does not scroll too.
        let scroll = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta).y);
        if scroll != 0.0 {
            settings
                .magnify(libm::exp2(f64::from(scroll) / SCROLL_TO_DOUBLE), (pointer - map.rect.min) / map.rect.size());
            tools.note_gesture();
        }
    }
    ui.weak("The land goes on: drag to pan, scroll to zoom.");
    ui.horizontal(|ui| {
        for (name, factor) in [("Zoom in", ZOOM_STEP), ("Zoom out", 1.0 / ZOOM_STEP)] {
            if ui.button(name).clicked() {
                settings.magnify(factor, Vec2::splat(0.5));
            }
        }
        let ([x, y], zoom) = (settings.origin, settings.zoom);
        let home = ui.add_enabled(([x, y], zoom) != ([0.0; 2], 1.0), egui::Button::new("Home"));
        if home.on_hover_text(format!("Back from x {x:.1}, y {y:.1}")).clicked() {
            (settings.origin, settings.zoom) = ([0.0; 2], 1.0);
        }
        ui.label(format!("{zoom:.2}×"));
    });
    ui.separator();
    terrain_tab::report(desk, ui, tools);
}
