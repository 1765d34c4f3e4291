//! The plots of a run's fitness and of a front.

use bevy_egui::egui::{self, Ui};
use egui_plot::{AxisHints, Line, Plot, Points};

use super::style::{ACCENT, GOLD};

/// The best fitness as of each generation.
pub(super) fn fitness(ui: &mut Ui, history: &[(u32, f32)]) {
    let points: Vec<_> = history.iter().map(|&(generation, best)| [generation.into(), best.into()]).collect();
    let plot = fixed_plot("fitness", ["generation (a lower fitness is better)", "fitness"], 112.0)
        .include_x(0.0)
        .include_x(5.0)
        .include_y(0.0)
        .include_y(0.1);
    let plot = plot.set_margin_fraction(egui::vec2(0.02, 0.1));
    let drawn = plot.show(ui, |plot| plot.line(Line::new("best", points).color(ACCENT).width(2.0)));
    drawn.response.on_hover_text("How far the best so far is from the goal and from a good look. Lower is better");
}

fn fixed_plot<'a>(name: &str, [across, up]: [&str; 2], height: f32) -> Plot<'a> {
    let plot = Plot::new(name).height(height).show_x(false).show_y(false).grid_color(egui::Color32::from_gray(70));
    let plot = plot.custom_x_axes(vec![AxisHints::new_x().label(across).label_spacing(22.0..=26.0)]);
    let plot = plot.custom_y_axes(vec![AxisHints::new_y().label(up).label_spacing(11.0..=13.0).min_thickness(30.0)]);
    plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false).allow_axis_zoom_drag(false)
}

/// Candidates as dots between two aims. Gives the one nearest the pointer, and whether it was clicked.
pub(super) fn front(
    ui: &mut Ui,
    aims: [&str; 2],
    height: f32,
    points: &[[f64; 2]],
    shown: usize,
) -> Option<(usize, bool)> {
    const REACH: f32 = 24.0;
    let plot = fixed_plot("front", aims, height).set_margin_fraction(egui::vec2(0.1, 0.12));
    let drawn = plot.show(ui, |plot| {
        plot.points(Points::new("candidates", points.to_vec()).radius(4.5).color(ACCENT));
        plot.points(Points::new("chosen", Vec::from_iter(points.get(shown).copied())).radius(6.5).color(GOLD));
    });
    let places: Vec<_> = points.iter().map(|&point| drawn.transform.position_from_point(&point.into())).collect();
    // Each dot is a widget too, for the keyboard and for screen readers.
    let mut pressed = None;
    for (index, &place) in places.iter().enumerate().filter(|(_, place)| place.is_finite()) {
        let area = egui::Rect::from_center_size(place, egui::vec2(3.0, 3.0));
        let dot = ui.interact(area, drawn.response.id.with(index), egui::Sense::click());
        dot.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Dot {}", index + 1)));
        pressed = dot.clicked().then_some((index, true)).or(pressed);
    }
    let nearest = || {
        let pointer = ui.ctx().pointer_hover_pos().filter(|_| drawn.response.contains_pointer())?;
        let distances = places.iter().map(|place| place.distance(pointer)).zip(0..);
        let (_, index) = distances.filter(|near| near.0 < REACH).min_by(|one, other| one.0.total_cmp(&other.0))?;
        Some((index, drawn.response.clicked()))
    };
    pressed.or_else(nearest)
}
