//! The panel's colours and spacing.

use bevy_egui::egui::{self, Color32, RichText, Ui};

pub(super) const BACKGROUND: Color32 = Color32::from_rgb(20, 26, 35);
/// Behind pictures that are not there yet, plots and fields.
pub(super) const WELL: Color32 = Color32::from_rgb(11, 15, 22);
pub(super) const ACCENT: Color32 = Color32::from_rgb(96, 190, 255);
pub(super) const GOLD: Color32 = Color32::from_rgb(255, 205, 70);
pub(super) const GO: Color32 = Color32::from_rgb(36, 126, 72);
pub(super) const ACTION: Color32 = Color32::from_rgb(28, 98, 158);

/// Gives a [`Ui`] the panel's look. It is brighter and roomier than egui's dark style, and changes no other window.
pub fn apply_style(ui: &mut Ui) {
    let mut visuals = egui::Visuals::dark();
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = Color32::from_gray(210);
    widgets.noninteractive.bg_stroke.color = Color32::from_rgb(52, 62, 78);
    widgets.inactive.fg_stroke.color = Color32::from_gray(235);
    (widgets.inactive.bg_fill, widgets.inactive.weak_bg_fill) =
        (Color32::from_rgb(78, 90, 110), Color32::from_rgb(56, 67, 85));
    (widgets.hovered.bg_fill, widgets.hovered.weak_bg_fill) =
        (Color32::from_rgb(100, 115, 140), Color32::from_rgb(78, 93, 118));
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (ACTION, Color32::WHITE);
    (visuals.extreme_bg_color, visuals.weak_text_color) = (WELL, Some(Color32::from_gray(165)));
    (visuals.error_fg_color, visuals.warn_fg_color) =
        (Color32::from_rgb(255, 140, 125), Color32::from_rgb(255, 185, 80));
    let style = ui.style_mut();
    style.visuals = visuals;
    style.interaction.selectable_labels = false;
    (style.spacing.item_spacing, style.spacing.button_padding) = (egui::vec2(6.0, 6.0), egui::vec2(8.0, 3.0));
    (style.spacing.interact_size.y, style.spacing.slider_width) = (22.0, 120.0);
    style.spacing.scroll = egui::style::ScrollStyle::thin();
}

/// The button that a new user should press next.
pub(super) fn prominent(text: &str, fill: Color32) -> egui::Button<'static> {
    egui::Button::new(RichText::new(text).color(Color32::WHITE)).fill(fill)
}
