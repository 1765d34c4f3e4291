//! Planet Wars in the studio: choose the players, play, and look back over the game.

mod lobby;
mod playing;
mod review;

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::editor::apply_style;
use bevy_landrace::planet_wars::{BuiltInBot, Map, Player, Replay};
use bevy_landrace::prelude::*;

use super::Screen;
use crate::commands::open::Opened;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Planets), open_lobby);
    app.add_systems(
        EguiPrimaryContextPass,
        (lobby::show, playing::show, review::show).chain().run_if(in_state(Screen::Planets)),
    );
}

/// What the player has chosen, which lasts from game to game.
#[derive(Resource)]
pub struct Table {
    /// For the map on show. The next has the next seed.
    settings: PlanetSettings,
    /// `None` is the player, who can have only the first seat.
    seats: (Option<BuiltInBot>, BuiltInBot),
    /// The share of a planet's ships that an order sends.
    share: f32,
    turns_per_second: f32,
    /// The games that have been started, which gives each its own whims.
    games: u64,
    /// The file name that is being typed, and what came of the last opening or saving.
    path: String,
    notice: String,
    /// A file or the panel's map to start with, until it is shown.
    pub opened: Option<Opened>,
}

impl Table {
    pub fn new(settings: PlanetSettings, opened: Option<Opened>) -> Self {
        Self {
            settings,
            games: 0,
            notice: String::new(),
            path: String::new(),
            seats: (None, BuiltInBot::Normal),
            share: 0.5,
            turns_per_second: 2.0,
            opened,
        }
    }
}

/// On the one entity that holds the map, bred or opened. It stays while games are played on that map.
#[derive(Component)]
#[require(DespawnOnExit::<Screen>(Screen::Planets))]
struct Lobby;

/// On the entity of the game or the replay that is in front of the lobby.
#[derive(Component)]
#[require(DespawnOnExit::<Screen>(Screen::Planets))]
struct Front;

fn open_lobby(mut commands: Commands, mut table: ResMut<Table>) {
    if let Some(opened) = table.opened.take() {
        show_file(&mut commands, opened);
    }
}

/// Starts a lobby on a file's map.
fn show_file(commands: &mut Commands, opened: Opened) {
    match opened {
        Opened::Map(map) => _ = commands.spawn((Lobby, map)),
        Opened::Replay(replay) => {
            commands.spawn((Lobby, replay.frames()[0].clone()));
            review::start(commands, replay);
        }
        Opened::Level(_) | Opened::ForPanel(_) => {}
    }
}

fn breed_next(commands: &mut Commands, table: &mut Table, lobby: Entity) {
    table.settings.seed = table.settings.seed.wrapping_add(1);
    table.notice.clear();
    commands.entity(lobby).insert(table.settings.clone());
}

/// Lays out a column of controls beside the board. Both work on `subject`, and `side` passes its result on.
fn screen<S, T>(
    contexts: &mut EguiContexts,
    subject: &mut S,
    side: impl FnOnce(&mut egui::Ui, &mut S) -> T,
    board: impl FnOnce(&mut egui::Ui, &mut S, T),
) -> Result {
    let context = contexts.ctx_mut()?;
    let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let mut window = egui::Ui::new(context.clone(), "planets".into(), builder);
    let frame = egui::Frame::new().fill(Color32::from_rgb(22, 28, 40)).inner_margin(14);
    let column = egui::Panel::left("column").exact_size(270.0).resizable(false).frame(frame).show(&mut window, |ui| {
        apply_style(ui);
        egui::ScrollArea::vertical().show(ui, |ui| side(ui, subject)).inner
    });
    egui::CentralPanel::default().frame(egui::Frame::new()).show(&mut window, |ui| board(ui, subject, column.inner));
    Ok(())
}

/// Tells the window's title what is going on.
fn announce(window: &mut Mut<Window>, doing: &str) {
    super::set_title(window, format!("Planet Wars, {doing}"));
}

fn has_both_players(map: &Map) -> bool {
    Player::BOTH.into_iter().map(|player| map.totals(player)).all(|totals| totals.planets + totals.fleets > 0)
}

/// Writes a file in the current folder under the first free name, and says what happened.
fn save(stem: &str, write: impl FnOnce(&str) -> bevy_landrace::Result<()>) -> String {
    let name = (1..)
        .map(|number| format!("{stem}-{number}.txt"))
        .find(|name| !std::path::Path::new(name).exists())
        .unwrap_or_default();
    write(&name).map_or_else(
        |error| error.to_string(),
        |()| format!("Saved as {}", std::path::absolute(&name).unwrap_or(name.clone().into()).display()),
    )
}

fn save_replay(replay: &Replay) -> String {
    save("playback", |name| replay.write(name))
}
