//! Controls that every tab has, so that all have the same habits.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Response, Ui, emath::Numeric};

use super::bench::Breeder;
use super::desk::{AnyDesk, Desk};
use super::tools::Shared;
use crate::plugin::Pace;

/// A fold of named rows, shut at first.
pub(super) fn fold(ui: &mut Ui, title: &str, rows: impl FnOnce(&mut Ui)) {
    ui.collapsing(title, |ui| table(ui, title, rows));
}

pub(super) fn table(ui: &mut Ui, name: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(name).num_columns(2).min_col_width(104.0).show(ui, rows);
}

/// A row of a [`table`]. The tip shows over the name and over the control.
pub(super) fn row(ui: &mut Ui, name: &str, tip: &str, control: impl FnOnce(&mut Ui) -> Response) -> Response {
    let label = ui.label(name).on_hover_text(tip);
    let response = control(ui).labelled_by(label.id).on_hover_text(tip);
    ui.end_row();
    response
}

/// A slider that leaves a value alone until it is moved, even one from a file that lies outside its range.
pub(super) fn slider<T: Numeric>(value: &mut T, range: RangeInclusive<T>) -> egui::Slider<'_> {
    egui::Slider::new(value, range).clamping(egui::SliderClamping::Edits)
}

/// A slider in whole percent for a share.
pub(super) fn percent<T: Numeric>(ui: &mut Ui, share: &mut T, range: RangeInclusive<f64>) -> Response {
    let mut shown = (1e4 * share.to_f64()).round() / 100.0;
    let response = ui.add(slider(&mut shown, range).step_by(1.0).max_decimals(0).suffix("%"));
    if response.changed() {
        *share = T::from_f64(shown / 100.0);
    }
    response
}

/// One of a few values, side by side.
pub(super) fn choice<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> Response {
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        options
            .iter()
            .fold(false, |changed, &(option, name)| ui.selectable_value(value, option, name).changed() | changed)
    };
    let egui::InnerResponse { inner: is_changed, mut response } = ui.horizontal(buttons);
    if is_changed {
        response.mark_changed();
    }
    response
}

/// The points that the pointer has painted over a widget in this frame. A quick drag passes much between two frames,
/// so `last` keeps where a stroke under way has come to.
pub(super) fn stroke_points(widget: &Response, last: &mut Option<egui::Pos2>) -> Vec<egui::Pos2> {
    let from = last.take().or_else(|| widget.ctx.input(|input| input.pointer.press_origin()));
    let Some(to) = widget.interact_pointer_pos() else { return Vec::new() };
    *last = widget.is_pointer_button_down_on().then_some(to);
    let from = from.unwrap_or(to);
    let steps = (from.distance(to) / 2.0) as usize + 1;
    (0..=steps).map(|step| from.lerp(to, step as f32 / steps as f32)).collect()
}

pub(super) fn generations(ui: &mut Ui, generations: &mut u32) {
    row(ui, "Generations", "How long an automatic run breeds", |ui| {
        ui.add(slider(generations, 1..=1000).logarithmic(true))
    });
}

/// Buttons that each start a run. Gives the one that was pressed.
pub(super) fn presets<'a, P>(
    ui: &mut Ui,
    presets: &'a [P],
    describe: impl Fn(&'a P) -> (&'a str, &'a str, bool),
) -> Option<&'a P> {
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        presets.iter().fold(None, |pressed, preset| {
            let (name, tip, is_current) = describe(preset);
            if ui.add(egui::Button::new(name).selected(is_current)).on_hover_text(tip).clicked() {
                Some(preset)
            } else {
                pressed
            }
        })
    };
    ui.horizontal_wrapped(buttons).inner
}

pub(super) fn seed_field(ui: &mut Ui, seed: &mut u64) {
    let (label, id) = (ui.label("Seed"), ui.id().with("seed"));
    // As text, since a drag value would round a large seed to an f64.
    let typed = ui.data(|data| data.get_temp::<String>(id)).filter(|_| ui.memory(|memory| memory.has_focus(id)));
    let mut text = typed.unwrap_or_else(|| seed.to_string());
    let colour = text.trim().parse::<u64>().is_err().then(|| ui.visuals().error_fg_color);
    let field = egui::TextEdit::singleline(&mut text).id(id).desired_width(90.0).text_color_opt(colour);
    ui.add(field).labelled_by(label.id).on_hover_text("A whole number. The same seed and settings give the same level");
    *seed = text.trim().parse().unwrap_or(*seed);
    ui.data_mut(|data| data.insert_temp(id, text));
}

pub(super) fn seed_row<B: Breeder>(desk: &mut Desk<B>, ui: &mut Ui, shared: &Shared) {
    ui.horizontal(|ui| {
        seed_field(ui, &mut desk.bench.seed);
        if ui.button("Start").on_hover_text("Breed a level from scratch with this seed").clicked() {
            desk.start(shared, Vec::new());
        }
        if ui.button("Next seed").on_hover_text("Breed another level from scratch").clicked() {
            desk.next_seed(shared);
        }
    });
}

/// The automatic run: how far it has come, its buttons, and its fitness.
pub(super) fn run<B: Breeder>(desk: &mut Desk<B>, ui: &mut Ui, shared: &Shared) {
    let (is_running, progress) = (desk.is_running(), desk.progress);
    let (fraction, status) = match (&desk.bench.run, desk.bench.fitness.last()) {
        (Some(_), _) if is_running && progress.finishing => (progress.fraction, "Finishing".to_owned()),
        (Some(_), _) if is_running => (progress.fraction, format!("Generation {}", progress.generations)),
        (Some(plan), _) => (progress.fraction, format!("Paused at generation {}", plan.generations)),
        (None, Some((generations, _))) => (0.0, format!("Evolved for {generations} generations")),
        (None, None) if desk.bench.generation > 0 => (0.0, format!("Generation {} by eye", desk.bench.generation)),
        (None, None) => (0.0, "No automatic run".to_owned()),
    };
    ui.horizontal(|ui| {
        ui.add_enabled_ui(desk.bench.run.is_some(), |ui| {
            let (name, pace) = if is_running { ("Pause", Pace::Held) } else { ("Resume", Pace::Free) };
            let button = egui::Button::new(name).min_size(egui::vec2(64.0, 0.0));
            if ui.add(button).on_hover_text("Pausing never changes the result").clicked() {
                desk.set_pace(shared, pace);
            }
            if ui.button("Step").on_hover_text("Breed one more generation, and pause").clicked() {
                desk.set_pace(shared, Pace::OneGeneration);
            }
            if ui.button("Stop").on_hover_text("End the run, and keep what it has found").clicked() {
                desk.stop();
            }
        });
        if desk.bench.run.is_some() {
            ui.add(egui::ProgressBar::new(fraction).text(status).corner_radius(3));
        } else {
            ui.weak(status);
        }
    });
    if desk.bench.run.is_none() && desk.bench.fitness.is_empty() {
        return;
    }
    super::plots::fitness(ui, &desk.bench.fitness);
}
