//! The card beside a level that is being watched, and the line of controls.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::editor::{ReportTable, RunControls};
use bevy_landrace::prelude::*;

use super::course::Course;
use super::levels::{Levels, PlayWhenReady, Seed, Shown};
use super::{Action, Screen};
use crate::commands::open::Breeder;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (controls, level_card.run_if(in_state(Screen::Watching))).chain());
}

/// A dark, rounded box pinned to a side or a corner of the window.
pub fn card(context: &egui::Context, name: &str, corner: Align2, contents: impl FnOnce(&mut egui::Ui)) {
    let frame =
        egui::Frame::new().fill(Color32::from_rgba_unmultiplied(16, 22, 30, 242)).corner_radius(8).inner_margin(12);
    let area = egui::Area::new(egui::Id::new(name)).anchor(corner, -14.0 * corner.to_sign()).fade_in(false);
    area.show(context, |ui| {
        brighten(ui);
        frame.show(ui, contents);
    });
}

/// egui's own dark style is too dim and tight for a game.
pub fn brighten(ui: &mut egui::Ui) {
    ui.visuals_mut().widgets.noninteractive.fg_stroke.color = Color32::from_gray(205);
    ui.visuals_mut().widgets.inactive.fg_stroke.color = Color32::from_gray(230);
    ui.visuals_mut().widgets.inactive.bg_fill = Color32::from_gray(110);
    ui.visuals_mut().widgets.inactive.weak_bg_fill = Color32::from_gray(90);
    ui.style_mut().interaction.selectable_labels = false;
    ui.spacing_mut().item_spacing.y = 6.0;
    ui.spacing_mut().button_padding = egui::vec2(10.0, 4.0);
}

pub fn play_button() -> egui::Button<'static> {
    egui::Button::new(RichText::new("Play").strong()).fill(Color32::from_rgb(38, 128, 72))
}

fn controls(mut contexts: EguiContexts, screen: Res<State<Screen>>) -> Result {
    let keys: &[_] = match screen.get() {
        Screen::Watching => {
            &[("Drag", "orbit"), ("Wheel", "zoom"), ("V", "walkable area"), ("N", "new level"), ("Enter", "play")]
        }
        Screen::Planets => return Ok(()),
        Screen::Racing => &[
            ("W S", "run"),
            ("A D", "turn"),
            ("Drag", "look"),
            ("V", "walkable area"),
            ("R", "restart"),
            ("Esc", "overview"),
        ],
    };
    card(contexts.ctx_mut()?, "controls", Align2::CENTER_BOTTOM, |ui| {
        ui.horizontal(|ui| {
            for (key, effect) in keys {
                ui.strong(*key);
                ui.label(format!("{effect}    "));
            }
        });
    });
    Ok(())
}

type ShownLevel<'a> = (
    &'a Shown,
    Option<(&'a Seed, &'a Run, &'a Progress)>,
    Option<&'a Program>,
    Option<&'a Terrain>,
    Option<&'a Course>,
    Has<ShowWalkable>,
    Has<PlayWhenReady>,
);

fn level_card(
    mut commands: Commands,
    mut contexts: EguiContexts,
    level: Single<ShownLevel>,
    levels: Res<Levels>,
    mut actions: MessageWriter<Action>,
) -> Result {
    let (shown, breeding, program, terrain, course, mut shows_walkable, is_awaited) = *level;
    card(contexts.ctx_mut()?, "level", Align2::LEFT_TOP, |ui| {
        ui.set_width(240.0);
        ui.label(RichText::new(format!("Level {}", shown.number)).heading().strong());
        ui.horizontal(|ui| {
            ui.label("Breed from");
            for (breeder, name) in [(Breeder::Patches, "patches"), (Breeder::Program, "a formula")] {
                if ui.selectable_label(levels.plans.breeder == breeder, name).clicked() {
                    actions.write(Action::Switch(breeder));
                }
            }
        });
        if let Some((seed, run, progress)) = breeding {
            ui.label(format!("Seed {}", seed.0));
            ui.add(RunControls::new(run, progress));
        }
        if let Some(terrain) = terrain {
            ui.separator();
            ui.add(ReportTable::new(terrain.report()));
        }
        if let Some(program) = program {
            ui.collapsing("Formula", |ui| {
                egui::ScrollArea::vertical()
                    .max_height(150.0)
                    .show(ui, |ui| ui.label(RichText::new(program.to_string()).monospace()));
            });
        }
        if ui.checkbox(&mut shows_walkable, "Show the walkable area").changed() {
            actions.write(Action::ToggleWalkable);
        }
        if shows_walkable {
            ui.label("Green is connected; amber is cut off.");
        }
        ui.separator();
        let is_playable = course.is_some_and(|course| !course.beacons.is_empty());
        ui.horizontal(|ui| {
            if ui.add_enabled(is_playable, play_button()).clicked() {
                actions.write(Action::Play);
            }
            if ui.button("New level").clicked() {
                actions.write(Action::NextLevel);
            }
            if ui.button("Planet Wars").clicked() {
                commands.set_state(Screen::Planets);
            }
        });
        ui.label(match course {
            None if is_awaited => "The race starts when the level is bred.".to_owned(),
            None => "Play once the level is bred.".to_owned(),
            Some(course) if is_playable => {
                format!("Collect {} beacons in {} seconds.", course.beacons.len(), course.seconds)
            }
            Some(_) => "There is too little walkable ground to play on.".to_owned(),
        });
    });
    Ok(())
}
