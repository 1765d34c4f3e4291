//! The Patches tab's column.

use bevy_egui::egui::{self, Ui};

use super::{Patches, locks, samples};
use crate::editor::panel::controls::{self, choice, percent, row, slider};
use crate::editor::panel::desk::Desk;
use crate::editor::panel::land::{PRESETS, Terms};
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::{Colours, Tools};
use crate::goal::Goal;
use crate::landform::Landform;
use crate::patches::{Blend, Crossover};

pub(super) fn controls(desk: &mut Desk<Patches>, ui: &mut Ui, tools: &mut Tools) {
    let goal = desk.bench.settings.land.goal;
    if let Some(preset) = controls::presets(ui, &PRESETS, |preset| (preset.name, preset.tip, preset.goal(goal) == goal))
    {
        (desk.bench.settings.land.goal, tools.look.colours) = (preset.goal(goal), preset.colours);
        let settings = &mut desk.bench.settings;
        if settings.landform.take().is_some() {
            (settings.erosion, settings.land.climate) = Default::default();
        }
        samples::choose_built_in(&mut desk.bench.settings.samples, &tools.shared.samples, preset.samples);
        desk.start(&tools.shared, Vec::new());
    }
    controls::seed_row(desk, ui, &tools.shared);
    terrain_tab::thumbnails(desk, ui, tools, |candidate, ui, area| locks::mark(&candidate.genome, ui, area));
    terrain_tab::breeding_row(desk, ui, &tools.shared);
    ui.separator();
    controls::run(desk, ui, &tools.shared);
}

pub(super) fn details(desk: &mut Desk<Patches>, ui: &mut Ui, tools: &mut Tools) {
    let shown_grid = desk.bench.shown().map(|shown| shown.genome.grid());
    let settings = &mut desk.bench.settings;
    settings.land.goal_fold(ui, Terms::All);
    ui.collapsing("Patches and breeding", |ui| {
        controls::table(ui, "stitching", |ui| stitching(settings, ui));
        if shown_grid.is_some_and(|grid| grid != settings.grid) {
            ui.weak("These terrains keep their grid. Start and New ideas take the new one. To cut one of these again, press Use as a sample.");
        }
        controls::table(ui, "breeding", |ui| breeding(settings, ui));
    });
    ui.collapsing("Samples", |ui| samples::list(&mut settings.samples, &mut desk.view.sample_pictures, ui, tools));
    settings.land.map_fold(ui, &mut tools.look, Some(&mut settings.erosion));
    ui.collapsing("Landforms", |ui| landforms(desk, ui, tools));
}

/// A button for each, which breeds one. What belongs to the game's characters and players stays as it is.
fn landforms(desk: &mut Desk<Patches>, ui: &mut Ui, tools: &mut Tools) {
    ui.horizontal_wrapped(|ui| {
        for landform in Landform::built_in() {
            let (settings, name) = (&mut desk.bench.settings, landform.name.replace('-', " "));
            let label = name[..1].to_uppercase() + &name[1..];
            if ui.selectable_label(settings.landform.as_ref() == Some(&landform.name), label).clicked() {
                let Goal { slope, body, players, roads, .. } = settings.land.goal;
                settings.land.goal = landform.goal.slope(slope).body(body).players(players).roads(roads);
                (settings.erosion, settings.land.climate) = (landform.erosion, landform.climate);
                let names: Vec<_> = landform.samples.iter().map(String::as_str).collect();
                samples::choose_built_in(&mut settings.samples, &tools.shared.samples, &names);
                (settings.landform, tools.look.colours) = (Some(landform.name), Colours::Own(landform.climate.palette));
                desk.start(&tools.shared, Vec::new());
            }
        }
    });
}

pub(super) fn cut_rows(ui: &mut Ui, names: [&str; 2], grid: &mut usize, overlap: &mut f32) {
    let tip = "Patches a side. Few keep the samples' landforms whole; many give finer control";
    row(ui, names[0], tip, |ui| ui.add(slider(grid, 2..=16).suffix(" a side")));
    let tip = "How far each patch reaches under the next. Little gives cliffs at the seams; much gives smooth ground";
    row(ui, names[1], tip, |ui| percent(ui, overlap, 0.0..=100.0));
}

fn stitching(settings: &mut Patches, ui: &mut Ui) {
    cut_rows(ui, ["Grid", "Overlap"], &mut settings.grid, &mut settings.overlap);
    row(ui, "Blend", "How one patch fades into the next. Linear leaves a crease", |ui| {
        choice(ui, &mut settings.blend, &[(Blend::Cubic, "Smooth"), (Blend::Linear, "Linear")])
    });
}

fn breeding(settings: &mut Patches, ui: &mut Ui) {
    row(ui, "Method", "A genetic algorithm mixes two parents and mutates. An evolution strategy only mutates", |ui| {
        choice(ui, &mut settings.is_strategy, &[(false, "Mix (GA)"), (true, "Mutate only (ES)")])
    });
    if !settings.is_strategy {
        let uniform =
            if let Crossover::Uniform(_) = settings.crossover { settings.crossover } else { Crossover::default() };
        let kinds = [(uniform, "Uniform"), (Crossover::OnePoint, "One cut"), (Crossover::TwoPoint, "Two cuts")];
        row(ui, "Crossover", "Whether a child takes single patches from its other parent, or whole rows", |ui| {
            choice(ui, &mut settings.crossover, &kinds)
        });
        if let Crossover::Uniform(rate) = &mut settings.crossover {
            row(ui, "Crossover rate", "The chance that a patch comes from the other parent", |ui| {
                percent(ui, rate, 0.0..=100.0)
            });
        }
    }
    let tip = "The chance that Breed replaces a patch. It rises as more are locked";
    row(ui, "Mutation rate", tip, |ui| percent(ui, &mut settings.mutation_rate, 0.0..=100.0));
    row(ui, "New patches", "Unticked, Breed takes any patch, as the papers' tools do", |ui| {
        ui.add(egui::Checkbox::new(&mut settings.matches_seams, "Match their neighbours"))
    });
    row(ui, "", "Gives eight times the choice", |ui| ui.checkbox(&mut settings.turns, "May be turned and mirrored"));
    controls::generations(ui, &mut settings.generations);
}
