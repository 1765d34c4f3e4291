//! The panel's frame: a column of controls on the left, and the chosen level close up on the right.

use bevy_egui::egui::{self, Rect, Ui, vec2};

use super::files::{self, Purpose};
use super::history::Way;
use super::style::{BACKGROUND, GO, apply_style, prominent};
use super::{EvolutionPanel, Tab, export, planets};

const COLUMN_WIDTH: f32 = 384.0;
const INSPECTOR_WIDTH: f32 = 284.0;
pub(super) const MARGIN: f32 = 10.0;
/// In a narrower window the inspector goes into the column, so that there is still a scene to see.
const WIDE: f32 = 1000.0;

impl EvolutionPanel {
    /// Draws the panel, unless it is hidden.
    pub fn show(&mut self, context: &egui::Context) {
        if !self.is_visible {
            return;
        }
        self.covered.clear();
        self.covered_layers.clear();
        let window = context.content_rect();
        let is_wide = window.width() >= WIDE;
        let (column, mut rest) = window.split_left_right_at_x((window.left() + COLUMN_WIDTH).min(window.right()));
        if is_wide {
            let inspector;
            (rest, inspector) = rest.split_left_right_at_x(rest.right() - INSPECTOR_WIDTH);
            self.sheet(context, "inspector", inspector, self.tab == Tab::Planets, |panel, ui| {
                egui::ScrollArea::vertical().id_salt(panel.tab as usize).show(ui, |ui| panel.inspector(ui));
            });
        }
        if self.tab == Tab::Planets {
            self.sheet(context, "board", rest, true, |panel, ui| {
                planets::board(&panel.desks.planets, ui, &panel.tools)
            });
        }
        // Only now, since the sheets above show what the pointer was over in the column.
        self.tools.hover(None);
        self.sheet(context, "column", column, true, |panel, ui| panel.column(ui, !is_wide));
        self.room = Some(rest);
        self.notices(context, rest);
        files::show_dialog(self, context);
        if self.tools.dialog.is_open() || context.any_popup_open() {
            self.covered.push(window);
        }
        self.share_keyboard(context);
    }

    /// A dark sheet over `area`, or with `is_filled` false over as much of its height as the contents need.
    fn sheet(
        &mut self,
        context: &egui::Context,
        name: &str,
        area: Rect,
        is_filled: bool,
        contents: impl FnOnce(&mut Self, &mut Ui),
    ) {
        let sheet = egui::Area::new(egui::Id::new(("landrace", name))).fixed_pos(area.min).default_size(area.size());
        let drawn = sheet.constrain(false).fade_in(false).show(context, |ui| {
            apply_style(ui);
            let corners = egui::CornerRadius { sw: if is_filled { 0 } else { 10 }, ..Default::default() };
            egui::Frame::new().fill(BACKGROUND).corner_radius(corners).inner_margin(MARGIN).show(ui, |ui| {
                let inner = (area.size() - vec2(2.0 * MARGIN, 2.0 * MARGIN)).max(vec2(1.0, 1.0));
                ui.set_width(inner.x);
                ui.set_max_height(inner.y);
                ui.set_min_height(if is_filled { inner.y } else { 0.0 });
                contents(self, ui);
            });
        });
        self.cover(&drawn.response);
    }

    pub(super) fn cover(&mut self, sheet: &egui::Response) {
        self.covered.push(sheet.rect);
        self.covered_layers.push(sheet.layer_id);
    }

    fn column(&mut self, ui: &mut Ui, holds_inspector: bool) {
        self.tabs(ui);
        self.toolbar(ui);
        ui.separator();
        egui::ScrollArea::vertical().id_salt(self.tab as usize).auto_shrink(false).show(ui, |ui| {
            self.desks.of_mut(self.tab).controls(ui, &mut self.tools);
            if holds_inspector {
                ui.separator();
                ui.scope(|ui| {
                    ui.set_max_width(INSPECTOR_WIDTH - 2.0 * MARGIN);
                    self.inspector(ui);
                });
            }
            ui.separator();
            self.desks.of_mut(self.tab).details(ui, &mut self.tools);
        });
    }

    fn inspector(&mut self, ui: &mut Ui) {
        self.desks.of_mut(self.tab).inspector(ui, &mut self.tools);
    }

    fn tabs(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for tab in Tab::ALL {
                let (name, tip) = tab.name_and_tip();
                if ui
                    .selectable_label(self.tab == tab, egui::RichText::new(name).size(14.0))
                    .on_hover_text(tip)
                    .clicked()
                {
                    self.set_tab(tab);
                }
            }
            // With no key, nothing would bring the panel back.
            let Some(key) = self.key else { return };
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if ui.button("Hide").on_hover_text(format!("{key:?} hides the panel and brings it back")).clicked() {
                    self.set_visible(false);
                }
            });
        });
    }

    fn toolbar(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let desk = self.desks.of_mut(self.tab);
            let ways =
                [(Way::Back, "Undo", "Go back a step in this tab (Ctrl+Z)"), (Way::Forward, "Redo", "Ctrl+Shift+Z")];
            for (way, name, tip) in ways {
                if ui.add_enabled(desk.can_go(way), egui::Button::new(name)).on_hover_text(tip).clicked() {
                    desk.go(&self.tools.shared, way);
                }
            }
            let files = [
                (
                    Purpose::Open,
                    "Open",
                    "Saved work, a recipe, a heightmap or a map. You can drop files on the window too",
                ),
                (Purpose::Save, "Save", "All tabs, with their samples and undo steps, in one file"),
            ];
            for (purpose, name, tip) in files {
                if ui.button(name).on_hover_text(tip).clicked() {
                    self.tools.dialog.ask(purpose);
                }
            }
            export::button(self, ui);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let play = prominent(if self.wants_play { "Waiting…" } else { "Play" }, GO).min_size(vec2(70.0, 0.0));
                self.wants_play ^=
                    ui.add(play).on_hover_text("Play the chosen level, as soon as it is finished").clicked();
            });
        });
    }
}
