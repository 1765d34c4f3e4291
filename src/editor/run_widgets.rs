//! Widgets for a run and for a terrain's report.

use bevy_egui::egui::{self, Response, Ui, Widget};

use crate::goal::{Bound, Miss, Report, Term};
use crate::plugin::{Run, RunState};
use crate::search::Progress;

/// A run's progress bar, with buttons to pause, step and resume it, or the reason that it failed.
pub struct RunControls<'a> {
    run: &'a Run,
    progress: &'a Progress,
}

impl<'a> RunControls<'a> {
    /// The widget for the run and the progress of one entity.
    pub fn new(run: &'a Run, progress: &'a Progress) -> Self {
        Self { run, progress }
    }
}

impl Widget for RunControls<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let (Self { run, progress }, state) = (&self, self.run.state());
        if let Some(error) = run.error() {
            return ui.colored_label(ui.visuals().error_fg_color, error.to_string());
        }
        let text = match state {
            RunState::Finished => format!("Bred in {} generations", progress.generations),
            _ if progress.finishing => "Finishing and measuring".to_owned(),
            _ => format!("Generation {}", progress.generations),
        };
        let contents = |ui: &mut Ui| {
            ui.add(egui::ProgressBar::new(progress.fraction).text(text));
            ui.add_enabled_ui(state != RunState::Finished, |ui| {
                ui.horizontal(|ui| {
                    let is_paused = state == RunState::Paused;
                    if ui.button(if is_paused { "Resume" } else { "Pause" }).clicked() {
                        if is_paused { run.resume() } else { run.pause() }
                    }
                    if ui.add_enabled(is_paused, egui::Button::new("Step")).clicked() {
                        run.step();
                    }
                    if let Some(fitness) = progress.fitness {
                        ui.label(format!("fitness {fitness:.3}")).on_hover_text("Lower is better");
                    }
                });
            });
        };
        ui.vertical(contents).response
    }
}

/// A report's measurements, with what was asked for beside any that misses.
pub struct ReportTable<'a>(&'a Report);

impl<'a> ReportTable<'a> {
    /// The widget for `report`.
    pub fn new(report: &'a Report) -> Self {
        Self(report)
    }
}

/// What was asked for, with how far from it would have done.
fn wanted(miss: &Miss) -> String {
    let [wanted, tolerance] = [miss.wanted, miss.term.tolerance(miss.wanted)].map(|share| (1e3 * share).round() / 10.0);
    match miss.term.rule().bound {
        Bound::Count => miss.wanted.to_string(),
        Bound::AtLeast => format!("{wanted}%"),
        Bound::Near => format!("{wanted}±{tolerance}"),
    }
}

impl Widget for ReportTable<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let report = self.0;
        let rows = Term::ALL.iter().filter_map(|&term| Some((term, (term.rule().measured)(report)?)));
        // That the body joins the sites goes without saying, unless it does not.
        let rows = rows.filter(|&(term, _)| term != Term::Body || report.joined_sites < report.sites.len());
        let is_missed = |term: Term| report.missed.iter().any(|miss| miss.term == term);
        let is_optional = |term: Term| matches!(term, Term::Rivers | Term::Lakes | Term::Roads);
        let rows = rows.filter(|&(term, count)| !is_optional(term) || count > 0.0 || is_missed(term));
        let contents = |ui: &mut Ui| {
            for (term, measured) in rows {
                let show = |value: f64| {
                    if term.rule().bound == Bound::Count { value.to_string() } else { format!("{:.1}%", 100.0 * value) }
                };
                ui.label(term.rule().label);
                match report.missed.iter().find(|miss| miss.term == term) {
                    Some(miss) => ui
                        .colored_label(ui.visuals().warn_fg_color, format!("{}, not {}", show(measured), wanted(miss))),
                    None => ui.strong(show(measured)),
                };
                ui.end_row();
            }
        };
        egui::Grid::new(ui.next_auto_id()).min_row_height(16.0).show(ui, contents).response
    }
}
