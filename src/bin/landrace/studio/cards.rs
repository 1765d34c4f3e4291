//! The card beside a level that is being watched, and the line of controls.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::editor::{ReportTable, RunControls, apply_style};
use bevy_landrace::prelude::*;
use bevy_landrace::render::Quality;

use super::course::Course;
use super::graphics::quality_row;
use super::levels::{PlayWhenReady, Seed, Shown};
use super::{Action, Screen};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (controls, level_card.run_if(in_state(Screen::Watching))).chain());
}

/// A dark, rounded box pinned to a side or a corner of the window.
pub fn card(context: &egui::Context, name: &str, corner: Align2, contents: impl FnOnce(&mut egui::Ui)) {
    let frame =
        egui::Frame::new().fill(Color32::from_rgba_unmultiplied(16, 22, 30, 242)).corner_radius(8).inner_margin(12);
    let area = egui::Area::new(egui::Id::new(name)).anchor(corner, -14.0 * corner.to_sign()).fade_in(false);
    area.show(context, |ui| {
        apply_style(ui);
        frame.show(ui, contents);
    });
}

pub fn play_button() -> egui::Button<'static> {
    egui::Button::new(RichText::new("Play").strong()).fill(Color32::from_rgb(38, 128, 72))
}

fn controls(mut contexts: EguiContexts, screen: Res<State<Screen>>) -> Result {
    let keys: &[_] = match screen.get() {
        Screen::Watching => {
            &[("Drag", "orbit"), ("Wheel", "zoom"), ("V", "walkable area"), ("N", "new level"), ("Enter", "play")]
        }
        Screen::Designing | Screen::Planets => return Ok(()),
        Screen::Flying => &[
            ("A D", "turn"),
            ("W S", "speed"),
            ("E Q", "height"),
            ("J", "leap 50 km"),
            ("N", "new world"),
            ("G", "graphics"),
            ("Esc", "panel"),
        ],
        Screen::Racing => &[
            ("W S", "run"),
            ("A D", "turn"),
            ("Drag", "look"),
            ("V", "walkable area"),
            ("R", "restart"),
            ("G", "graphics"),
            ("Esc", "panel"),
        ],
    };
    let context = contexts.ctx_mut()?;
    let keys_a_row = if context.content_rect().width() < 820.0 { 4 } else { keys.len() };
    card(context, "controls", Align2::CENTER_BOTTOM, |ui| keys.chunks(keys_a_row).for_each(|keys| key_row(ui, keys)));
    Ok(())
}

pub fn key_row(ui: &mut egui::Ui, keys: &[(&str, &str)]) {
    ui.horizontal(|ui| {
        for (key, effect) in keys {
            ui.strong(*key);
            ui.label(format!("{effect}    "));
        }
    });
}

type ShownLevel<'a> = (
    &'a Shown,
    Option<(&'a Seed, &'a Run, &'a Progress)>,
    Option<&'a Terrain>,
    Option<&'a Course>,
    &'a Overlay,
    Has<PlayWhenReady>,
);

fn level_card(
    mut contexts: EguiContexts,
    level: Single<ShownLevel>,
    mut actions: MessageWriter<Action>,
    mut quality: ResMut<Quality>,
) -> Result {
    let (shown, breeding, terrain, course, overlay, is_awaited) = *level;
    let mut shows_walkable = *overlay == Overlay::Walkable;
    card(contexts.ctx_mut()?, "level", Align2::LEFT_TOP, |ui| {
        ui.set_width(240.0);
        ui.label(RichText::new(format!("Level {}", shown.number)).heading().strong());
        if let Some((seed, run, progress)) = breeding {
            ui.label(format!("Seed {}", seed.0));
            ui.add(RunControls::new(run, progress));
        }
        if let Some(terrain) = terrain {
            ui.separator();
            ui.add(ReportTable::new(terrain.report()));
        }
        if ui.checkbox(&mut shows_walkable, "Show the walkable area").changed() {
            actions.write(Action::ToggleWalkable);
        }
        if shows_walkable {
            ui.label("Green is connected; amber is cut off.");
        }
        quality_row(ui, &mut quality);
        ui.separator();
        let is_playable = course.is_some_and(|course| !course.beacons.is_empty());
        ui.horizontal(|ui| {
            if ui.add_enabled(is_playable, play_button()).clicked() {
                actions.write(Action::Play);
            }
            if ui.button("New level").clicked() {
                actions.write(Action::NextLevel);
            }
            if ui.button("Panel").clicked() {
                actions.write(Action::Design);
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
