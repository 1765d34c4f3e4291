//! The chosen program as text that the designer can edit.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Color32, TextFormat, Ui};

use super::{Candidate, Programs};
use crate::editor::panel::EvolutionPanel;
use crate::editor::panel::desk::Desk;
use crate::editor::panel::tools::Tools;
use crate::error::Error;
use crate::programs::Program;

/// The text in the field, which is kept while it has a fault.
#[derive(Default)]
pub(in crate::editor::panel) struct Draft {
    text: String,
    /// The program that the text last stood for.
    program: Option<Program>,
    error: Option<Error>,
}

pub(super) fn editor(desk: &mut Desk<Programs>, ui: &mut Ui, tools: &mut Tools) {
    let Some(mut candidate) = desk.bench.shown().cloned() else { return };
    let draft = &mut desk.view;
    if draft.program.as_ref() != Some(&candidate.program) {
        *draft = Draft { text: candidate.program.to_string(), program: Some(candidate.program.clone()), error: None };
    }
    let label = ui.weak("Height at x and y, such as 30*sin(x/40) + 0.1*y");
    let field = field(draft, ui).labelled_by(label.id);
    if field.changed() {
        match draft.text.parse::<Program>() {
            Ok(program) => (draft.program, draft.error, candidate.program) = (Some(program.clone()), None, program),
            Err(error) => draft.error = Some(error),
        }
    }
    if let Some(error) = &draft.error {
        // The place is marked in the field, so the message's own excerpt is left out.
        ui.colored_label(ui.visuals().error_fg_color, error.to_string().lines().next().unwrap_or_default());
    }
    let tip = "Unticking writes the sea level and the scale into the formula. Its text alone then gives the terrain";
    let mut needs_fitting = candidate.needs_fitting;
    if ui.checkbox(&mut needs_fitting, "Fit the sea and the heights to the goal").on_hover_text(tip).changed() {
        if needs_fitting { candidate.needs_fitting = true } else { write_in_fit(desk, candidate.clone(), tools) }
    }
    // A run would replace the text under the designer's hands.
    if field.gained_focus() && desk.is_running() {
        desk.stop();
    }
    if desk.bench.shown() != Some(&candidate) {
        desk.stop();
        desk.bench
            .shown_mut()
            .into_iter()
            .for_each(|shown| *shown = Candidate { objectives: None, ..candidate.clone() });
    }
}

fn write_in_fit(desk: &mut Desk<Programs>, candidate: Candidate, tools: &mut Tools) {
    desk.stop();
    let recipe = desk.bench.settings.recipe_of(&candidate);
    tools.spawn(move || {
        let program = recipe.fitted_program()?;
        Ok(move |panel: &mut EvolutionPanel| {
            if let Some(own) = panel.desks.programs.bench.candidates.iter_mut().find(|own| **own == candidate) {
                (own.program, own.needs_fitting) = (program, false);
            }
        })
    });
}

fn field(draft: &mut Draft, ui: &mut Ui) -> egui::Response {
    let place = match draft.error {
        Some(Error::Syntax { line, column, .. }) => Some([line, column]),
        _ => None,
    };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let (text, plain) = (text.as_str(), TextFormat::simple(egui::FontId::monospace(12.0), Color32::from_gray(225)));
        let fault = place.map_or(0..0, |place| word_at(text, place));
        let marked = TextFormat { background: Color32::from_rgb(170, 40, 30), color: Color32::WHITE, ..plain.clone() };
        let mut job = LayoutJob::default();
        job.wrap.max_width = width;
        for (part, format) in [(0..fault.start, &plain), (fault.clone(), &marked), (fault.end..text.len(), &plain)] {
            job.append(&text[part], 0.0, format.clone());
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let field = egui::TextEdit::multiline(&mut draft.text).desired_width(f32::INFINITY).desired_rows(3);
    ui.add(field.char_limit(Program::MAX_TEXT).layouter(&mut layouter))
}

/// The bytes of the word or sign at a line and column counted from 1, or of the last sign if that is past the end.
fn word_at(text: &str, [line, column]: [usize; 2]) -> std::ops::Range<usize> {
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let place = text[line_start..].char_indices().nth(column.saturating_sub(1));
    let Some((start, first)) =
        place.map(|(at, sign)| (line_start + at, sign)).or(text.trim_end().char_indices().last())
    else {
        return 0..0;
    };
    let word = text[start..].find(|sign: char| !sign.is_alphanumeric()).unwrap_or(text.len() - start);
    start..start + word.max(first.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mark_covers_the_word_at_the_fault_or_else_the_last_sign() {
        let marked = |text: &'static str, place| &text[word_at(text, place)];
        assert_eq!(marked("x + sine(y)", [1, 5]), "sine");
        assert_eq!(marked("é +\n × y", [2, 2]), "×");
        assert_eq!(marked("sin(x + ", [1, 9]), "+");
        assert_eq!(marked("", [7, 7]), "");
    }
}
