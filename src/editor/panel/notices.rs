//! What the panel tells the designer: errors, what has been done, and offers.

use bevy_egui::egui::{self, Rect, Ui, vec2};

use super::chrome::MARGIN;
use super::style::{ACTION, BACKGROUND, apply_style, prominent};
use super::{EvolutionPanel, patches};

#[derive(PartialEq)]
pub(super) struct Notice {
    pub text: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// It stays until it is dismissed. Of the others only the latest stays, until the tab changes.
    Error,
    Done,
    /// It has figures to type in elsewhere.
    Exported,
    SampleAdded,
}

impl EvolutionPanel {
    /// Over the scene, where they move no control from under the pointer.
    pub(super) fn notices(&mut self, context: &egui::Context, scene: Rect) {
        if self.tools.notices.is_empty() && !self.has_earlier_work() && self.displaced.is_none() {
            return;
        }
        let area = egui::Area::new("landrace notices".into()).order(egui::Order::Foreground).fade_in(false);
        let drawn = area.fixed_pos(scene.min + vec2(MARGIN, MARGIN)).show(context, |ui| {
            apply_style(ui);
            egui::Frame::new().fill(BACKGROUND).corner_radius(8).inner_margin(MARGIN).show(ui, |ui| {
                ui.set_max_width((scene.width() - 4.0 * MARGIN).max(200.0));
                self.offer_earlier_work(ui);
                self.offer_displaced_work(ui);
                self.notice_rows(ui);
            });
        });
        self.cover(&drawn.response);
    }

    fn notice_rows(&mut self, ui: &mut Ui) {
        let mut breeds = false;
        self.tools.notices.retain(|Notice { text, kind }| {
            let colour = if *kind == Kind::Error { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
            ui.add(egui::Label::new(egui::RichText::new(text).color(colour)).wrap());
            let buttons = |ui: &mut Ui| {
                let is_dismissed = ui.button("OK").clicked();
                if *kind == Kind::Exported && ui.button("Copy").clicked() {
                    ui.ctx().copy_text(text.clone());
                }
                let is_taken =
                    *kind == Kind::SampleAdded && ui.add(prominent("Breed from my samples alone", ACTION)).clicked();
                breeds |= is_taken;
                !is_dismissed && !is_taken
            };
            ui.horizontal(buttons).inner
        });
        if breeds {
            patches::breed_from_own_samples(self);
        }
    }
}
