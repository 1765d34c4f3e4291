//! The Programs tab's column.

use bevy_egui::egui::Ui;

use super::{Programs, formula};
use crate::editor::panel::controls::{self, choice, fold, row};
use crate::editor::panel::desk::Desk;
use crate::editor::panel::land::{Land, PRESETS, Terms};
use crate::editor::panel::plots;
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::Tools;
use crate::finish::FinishSettings;
use crate::programs::{ProgramSettings, Terminals};

pub(super) fn controls(desk: &mut Desk<Programs>, ui: &mut Ui, tools: &mut Tools) {
    let goal = desk.bench.settings.land.goal;
    if let Some(preset) = controls::presets(ui, &PRESETS, |preset| (preset.name, preset.tip, preset.goal(goal) == goal))
    {
        let settings = &mut desk.bench.settings;
        set_terminals(settings, Terminals::Fractal);
        (settings.land.goal, tools.look.colours) = (preset.goal(settings.land.goal), preset.colours);
        desk.start(&tools.shared, Vec::new());
    }
    controls::seed_row(desk, ui, &tools.shared);
    terrain_tab::thumbnails(desk, ui, tools, |_, _, _| {});
    terrain_tab::breeding_row(desk, ui, &tools.shared);
    ui.separator();
    controls::run(desk, ui, &tools.shared);
    if desk.bench.settings.wants_front {
        front(desk, ui, tools);
    }
}

fn front(desk: &mut Desk<Programs>, ui: &mut Ui, tools: &mut Tools) {
    let Some(points) = desk.bench.candidates.iter().map(|candidate| candidate.objectives).collect::<Option<Vec<_>>>()
    else {
        ui.weak("The front is plotted after an automatic run.");
        return;
    };
    ui.weak("The front: nearer the bottom left is better. Click a dot.");
    let aims = match desk.bench.settings.terminals {
        Terminals::Fractal => ["lack of height", "lack of obstacles"],
        _ => ["fitness", "nodes"],
    };
    if let Some((index, is_clicked)) = plots::front(ui, aims, 150.0, &points, desk.bench.shown) {
        tools.hover(Some(index));
        if is_clicked {
            terrain_tab::choose(desk, index);
        }
    }
}

pub(super) fn details(desk: &mut Desk<Programs>, ui: &mut Ui, tools: &mut Tools) {
    let terms = if desk.bench.settings.terminals == Terminals::Fractal { Terms::All } else { Terms::Frades };
    desk.bench.settings.land.goal_fold(ui, terms);
    ui.collapsing("Formula", |ui| formula::editor(desk, ui, tools));
    let mut is_new_search = false;
    fold(ui, "Breeding", |ui| {
        let (settings, sets) =
            (&mut desk.bench.settings, [Terminals::Fractal, Terminals::T1, Terminals::T2, Terminals::T3]);
        let (mut terminals, names) = (settings.terminals, ["Fractals", "T1", "T2", "T3"]);
        let tip = "Fractals look like landscape. T1 to T3 are Frade's sets, and come with his goal and his small view";
        let options: Vec<_> = sets.into_iter().zip(names).collect();
        is_new_search |= row(ui, "Built from", tip, |ui| choice(ui, &mut terminals, &options)).changed();
        set_terminals(settings, terminals);
        let tip = "Breed to two aims that pull against each other, and choose from the best trade-offs";
        is_new_search |=
            row(ui, "Aims", tip, |ui| ui.checkbox(&mut settings.wants_front, "Two, with a front")).changed();
        controls::generations(ui, &mut settings.generations);
    });
    if is_new_search {
        desk.start(&tools.shared, Vec::new());
    }
    desk.bench.settings.land.map_fold(ui, &mut tools.look, None);
}

/// Frade's sets and the fractals work at different scales and to different goals.
fn set_terminals(settings: &mut Programs, terminals: Terminals) {
    if (terminals == Terminals::Fractal) != (settings.terminals == Terminals::Fractal) {
        let ProgramSettings { goal, view, generations, .. } = ProgramSettings::new(terminals);
        let usual = (Land::of(view.frame(), FinishSettings::default().goal(goal)), generations);
        let left = (terminals != Terminals::Fractal).then_some((settings.land.clone(), settings.generations));
        (settings.land, settings.generations) = std::mem::replace(&mut settings.set_aside, left).unwrap_or(usual);
        (settings.origin, settings.zoom) = ([0.0; 2], 1.0);
    }
    settings.terminals = terminals;
}
