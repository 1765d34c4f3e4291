//! The Planet Wars tab's column.

use bevy_egui::egui::{self, Ui};

use super::Planets;
use crate::editor::panel::controls::{self, choice, fold, row};
use crate::editor::panel::desk::Desk;
use crate::editor::panel::plots;
use crate::editor::panel::tools::Tools;
use crate::planet_wars::{FeatureSet, Map, PlanetCandidate, PlanetSettings, Symmetry};

/// A name, a tip, and the symmetry of a default search or else the paper's search.
const PRESETS: [(&str, &str, Option<Symmetry>); 4] = [
    ("Duel", "Both sides are the same after half a turn", Some(Symmetry::Point)),
    ("Mirror", "Left and right are mirror images", Some(Symmetry::Mirror)),
    ("Wild", "No symmetry, and fair all the same by bot games", Some(Symmetry::None)),
    ("Looks only", "Lara-Cabrera's search, which plays no games and may be unfair", None),
];

pub(super) fn controls(desk: &mut Desk<Planets>, ui: &mut Ui, tools: &mut Tools) {
    let search = &mut desk.bench.settings.search;
    let current = (!search.paper).then_some(search.symmetry);
    if let Some(preset) = controls::presets(ui, &PRESETS, |preset| (preset.0, preset.1, preset.2 == current)) {
        *search = match preset.2 {
            Some(symmetry) if search.paper => PlanetSettings::default().symmetry(symmetry),
            Some(symmetry) => search.clone().symmetry(symmetry),
            None => PlanetSettings::paper(),
        };
        desk.start(&tools.shared, Vec::new());
    }
    controls::seed_row(desk, ui, &tools.shared);
    front(desk, ui, tools);
    verdict(desk, ui);
    ui.separator();
    controls::run(desk, ui, &tools.shared);
}

fn front(desk: &mut Desk<Planets>, ui: &mut Ui, tools: &mut Tools) {
    let candidates = &desk.bench.candidates;
    let was_played = candidates.iter().any(|candidate| candidate.play.is_some());
    let point = |candidate: &PlanetCandidate| {
        let liveliness = candidate.play.map_or(0.0, |play| play.dynamism());
        [candidate.liked_distance, if was_played { liveliness } else { candidate.disliked_distance }]
    };
    let points: Vec<_> = candidates.iter().map(point).collect();
    let aims = ["distance from the liked maps", if was_played { "liveliness" } else { "from the disliked" }];
    if let Some((index, is_clicked)) = plots::front(ui, aims, 190.0, &points, desk.bench.shown) {
        tools.hover(Some(index));
        if is_clicked {
            take_over(desk);
            desk.bench.shown = index;
        }
    }
    ui.weak("Each dot is a map, better up and to the left. Click one to see it.");
}

fn take_over(desk: &mut Desk<Planets>) {
    if desk.is_running() {
        desk.stop();
    }
}

fn verdict(desk: &mut Desk<Planets>, ui: &mut Ui) {
    let map = desk.bench.shown().map(|shown| shown.map.clone());
    ui.horizontal(|ui| {
        for (name, is_liked, tip) in [("Like", true, "more"), ("Dislike", false, "less")] {
            let Planets { liked, disliked, .. } = &mut desk.bench.settings;
            let is_in = map.as_ref().is_some_and(|map| if is_liked { &*liked } else { &*disliked }.contains(map));
            let button =
                ui.add_enabled(map.is_some(), egui::Button::new(name).selected(is_in).min_size(egui::vec2(70.0, 0.0)));
            if button.on_hover_text(format!("The next run breeds maps that are {tip} like this one")).clicked() {
                [&mut *liked, &mut *disliked]
                    .into_iter()
                    .for_each(|set| set.retain(|known| Some(known) != map.as_ref()));
                if is_liked { liked } else { disliked }.extend(map.clone().filter(|_| !is_in));
                take_over(desk);
            }
        }
        let Planets { liked, disliked, .. } = &desk.bench.settings;
        ui.weak(match (liked.len(), disliked.len()) {
            (0, 0) => "They steer the next run.".to_owned(),
            (liked, disliked) => format!("{liked} liked, {disliked} disliked. Press Next seed."),
        });
    });
}

pub(super) fn details(settings: &mut Planets, ui: &mut Ui) {
    fold(ui, "Taste", |ui| {
        row(ui, "Examples", "Ready-made liked and disliked maps. Yours outweigh them", |ui| {
            ui.checkbox(&mut settings.uses_references, "Count beside mine")
        });
        for (name, maps) in [("My likes", &mut settings.liked), ("My dislikes", &mut settings.disliked)] {
            row(ui, name, "To add a map of your own, open it and press Like or Dislike", |ui| forget(ui, name, maps));
        }
        let sets = [(FeatureSet::Geometric, "Spacing"), (FeatureSet::Topological, "Links"), (FeatureSet::Both, "Both")];
        let tip = "Distances and sizes of planets, or the shape of their sphere-of-influence graph";
        // The paper's search has one set a run.
        let offered = &sets[..if settings.search.paper { 2 } else { 3 }];
        row(ui, "Compare by", tip, |ui| choice(ui, &mut settings.search.features, offered));
    });
    fold(ui, "Breeding", |ui| {
        let kinds = [(Symmetry::Point, "Half turn"), (Symmetry::Mirror, "Mirror"), (Symmetry::None, "None")];
        row(ui, "Symmetry", "How the two sides relate", |ui| choice(ui, &mut settings.search.symmetry, &kinds));
        controls::generations(ui, &mut settings.search.generations);
    });
}

fn forget(ui: &mut Ui, name: &str, maps: &mut Vec<Map>) -> egui::Response {
    let button =
        ui.add_enabled(!maps.is_empty(), egui::Button::new(format!("Forget {} ({})", name.to_lowercase(), maps.len())));
    if button.clicked() {
        maps.clear();
    }
    button
}
