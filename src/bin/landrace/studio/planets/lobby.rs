//! Before a game: the map, and the choice of players.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, RichText};
use bevy_landrace::editor::{Board, RunControls};
use bevy_landrace::planet_wars::{BuiltInBot, Map};
use bevy_landrace::prelude::*;

use super::{Front, Lobby, Screen, Table, announce, breed_next, has_both_players, playing, save, screen, show_file};
use crate::commands::open::Opened;
use crate::studio::cards::play_button;

type Shown<'a> = (Entity, Option<&'a Map>, Option<(&'a Run, &'a Progress)>);

pub fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut table: ResMut<Table>,
    lobby: Single<Shown, With<Lobby>>,
    front: Query<(), With<Front>>,
    mut window: Single<&mut Window>,
    mut drops: MessageReader<FileDragAndDrop>,
) -> Result {
    let dropped = drops
        .read()
        .filter_map(|drop| {
            if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop { Some(path_buf.clone()) } else { None }
        })
        .last();
    if !front.is_empty() {
        return Ok(());
    }
    let (entity, mut map, breeding) = lobby.into_inner();
    let is_ready =
        breeding.is_none_or(|(run, _)| run.state() != RunState::Running) && map.is_some_and(has_both_players);
    announce(
        &mut window,
        if is_ready {
            "ready"
        } else if breeding.is_some() {
            "breeding"
        } else {
            "a map that cannot be played"
        },
    );
    // Asked before the text field sees Enter and gives up the keyboard.
    let is_typing = contexts.ctx_mut()?.egui_wants_keyboard_input();
    let side = |ui: &mut egui::Ui, map: &mut Option<&Map>| {
        ui.label(RichText::new("Planet Wars").heading().strong());
        ui.horizontal(|ui| {
            if let Some(map) = map.filter(|_| {
                ui.add_enabled(is_ready, play_button()).clicked()
                    || (is_ready && !is_typing && ui.input(|input| input.key_pressed(egui::Key::Enter)))
            }) {
                playing::start(&mut commands, &mut table, map);
            }
            if ui.button("New map").clicked() {
                breed_next(&mut commands, &mut table, entity);
            }
            if ui.button("Panel").clicked() {
                commands.set_state(Screen::Designing);
            }
        });
        choose_seats(ui, &mut table);
        ui.separator();
        if let Some((run, progress)) = breeding {
            ui.label(format!("Seed {}", table.settings.seed));
            ui.add(RunControls::new(run, progress));
        }
        if let Some(map) = map {
            if !has_both_players(map) {
                ui.colored_label(ui.visuals().warn_fg_color, "This map cannot be played: each player needs a planet.");
            }
            if ui.add_enabled(is_ready, egui::Button::new("Save the map")).clicked() {
                table.notice = save("map", |name| map.write(name));
            }
        }
        if let Some(path) = choose_file(ui, &mut table.path).or(dropped) {
            table.notice = Opened::planet_wars(&path).map_or_else(
                |error| error.to_string(),
                |opened| {
                    commands.entity(entity).despawn();
                    show_file(&mut commands, opened);
                    format!("Opened {}", path.display())
                },
            );
        }
        ui.label(&table.notice);
    };
    screen(&mut contexts, &mut map, side, |ui, map, ()| _ = map.as_ref().map(|map| Board::new(map).show(ui)))
}

fn choose_seats(ui: &mut egui::Ui, table: &mut Table) {
    egui::Grid::new("seats").show(ui, |ui| {
        ui.label("Blue");
        egui::ComboBox::from_id_salt("first")
            .height(320.0)
            .selected_text(table.seats.0.map_or("you", BuiltInBot::name))
            .show_ui(ui, |ui| {
                ui.selectable_value(&mut table.seats.0, None, "you");
                BuiltInBot::ALL
                    .iter()
                    .for_each(|&bot| _ = ui.selectable_value(&mut table.seats.0, Some(bot), bot.name()));
            });
        ui.end_row();
        ui.label("Orange");
        egui::ComboBox::from_id_salt("second").height(320.0).selected_text(table.seats.1.name()).show_ui(ui, |ui| {
            BuiltInBot::ALL.iter().for_each(|&bot| _ = ui.selectable_value(&mut table.seats.1, bot, bot.name()));
        });
    });
}

fn choose_file(ui: &mut egui::Ui, path: &mut String) -> Option<PathBuf> {
    ui.separator();
    ui.label("Open a contest map or a playback, or drop one on the window.");
    let row = |ui: &mut egui::Ui| {
        let field = ui.add(egui::TextEdit::singleline(path).hint_text("file name").desired_width(160.0));
        ui.button("Open").clicked() || (field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)))
    };
    ui.horizontal(row).inner.then(|| path.trim().into())
}
