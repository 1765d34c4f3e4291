//! A replay, with a slider for time.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key, RichText};
use bevy_landrace::editor::{Board, ShipChart};
use bevy_landrace::planet_wars::Replay;

use super::playing::{scores, speed};
use super::{Front, Table, announce, save_replay, screen};

#[derive(Component)]
pub struct Review {
    replay: Replay,
    /// In turns, with a fraction while fleets glide.
    time: f32,
    is_paused: bool,
    notice: String,
}

pub fn start(commands: &mut Commands, replay: Replay) {
    commands.spawn((Front, Review { replay, time: 0.0, is_paused: false, notice: String::new() }));
}

pub fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    clock: Res<Time>,
    mut table: ResMut<Table>,
    review: Single<(Entity, &mut Review)>,
    mut window: Single<&mut Window>,
) -> Result {
    let (entity, mut review) = review.into_inner();
    let Review { replay, time, is_paused, notice } = &mut *review;
    let last = (replay.frames().len() - 1) as f32;
    *time = (*time + if *is_paused { 0.0 } else { clock.delta_secs() * table.turns_per_second }).min(last);
    announce(&mut window, if *time == last { "end of the replay" } else { "replay" });
    let side = |ui: &mut egui::Ui, time: &mut f32| {
        ui.label(RichText::new(format!("Replay: turn {} of {last}", *time as usize)).heading().strong());
        scores(ui, &replay.frames()[*time as usize], ["Blue", "Orange"]);
        ui.add(ShipChart::new(replay, *time as usize));
        ui.scope(|ui| {
            ui.spacing_mut().slider_width = ui.available_width();
            *is_paused |= ui.add(egui::Slider::new(time, 0.0..=last).show_value(false)).changed();
        });
        ui.horizontal(|ui| {
            let name = if *time == last {
                "Again"
            } else if *is_paused {
                "Resume"
            } else {
                "Pause"
            };
            if ui.button(name).clicked() || ui.input(|input| input.key_pressed(Key::Space)) {
                (*time, *is_paused) = if *time == last { (0.0, false) } else { (*time, !*is_paused) };
            }
            if ui.button("Save").clicked() {
                *notice = save_replay(replay);
            }
            if ui.button("Leave").clicked() || ui.input(|input| input.key_pressed(Key::Escape)) {
                commands.entity(entity).despawn();
            }
        });
        speed(ui, &mut table);
        ui.label(&*notice);
    };
    screen(&mut contexts, time, side, |ui, time, ()| {
        _ = Board::new(&replay.frames()[*time as usize]).elapsed(time.fract()).show(ui)
    })
}
