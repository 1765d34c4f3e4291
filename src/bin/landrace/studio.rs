//! The demo game: breed a level at the evolution panel, then race across it.

mod camera;
mod cards;
mod course;
mod designing;
mod flight;
mod graphics;
mod hud;
mod levels;
mod planets;
mod race;
mod runner;
mod sky;
mod start;

use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy_landrace::editor::{EvolutionPanel, PanelPlugin};
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;

use crate::commands::open::{Opened, Plans};

/// Every level is scaled to this side in the world, so that speeds, lights and cameras suit them all.
const WORLD_SIDE: f32 = 512.0;
/// How far behind the runner the camera is, until it is zoomed.
const CHASING_DISTANCE: f32 = 17.0;

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Screen {
    /// At the evolution panel.
    #[default]
    Designing,
    /// Orbiting a level that is to be raced on, finished or not.
    Watching,
    Racing,
    /// Over an endless world.
    Flying,
    /// Planet Wars, which covers the whole window.
    Planets,
}

/// What the player can ask for, by key or by button.
#[derive(Message, Clone, Copy, PartialEq)]
enum Action {
    /// Race on this level, from the start.
    Play,
    NextLevel,
    Design,
    ToggleWalkable,
}

/// The order of a frame's work in `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Frame {
    Input,
    Move,
    Look,
}

/// Opens the window on what was `opened`, or else on one that is bred to `plans`.
pub fn run(plans: Plans, opened: Option<Opened>, threads: Option<usize>) -> Result<(), String> {
    let (screen, level, for_panel, for_table) = match opened {
        None if plans.starts_flying => (Screen::Flying, None, None, None),
        None => (Screen::Designing, None, None, None),
        Some(Opened::ForPanel(file)) => (Screen::Designing, None, Some(file), None),
        Some(Opened::Level(level)) => (Screen::Watching, Some(*level), None, None),
        game => (Screen::Planets, None, None, game),
    };
    let mut panel = designing::settings(&plans);
    panel.is_visible = screen == Screen::Designing;
    let quality = plans.quality;
    start::run(|| {
        let window = Window { title: "Landrace".to_owned(), resolution: (1280, 720).into(), ..default() };
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: Some(window), ..default() })
            .set(LogPlugin { level: bevy::log::Level::WARN, ..default() });
        let mut app = App::new();
        app.insert_resource(threads.map_or_else(Workers::default, Workers::new))
            .insert_resource(planets::Table::new(plans.planets.clone().seed(plans.seed), for_table))
            .insert_resource(levels::Levels::new(plans, level))
            .add_plugins((plugins, bevy_egui::EguiPlugin::default(), LandracePlugins, PanelPlugin(panel)))
            .insert_state(screen)
            .add_message::<Action>()
            .configure_sets(Update, (Frame::Input, Frame::Move, Frame::Look).chain())
            .add_plugins((
                sky::plugin,
                camera::plugin,
                levels::plugin,
                runner::plugin,
                race::plugin,
                cards::plugin,
                designing::plugin,
                hud::plugin,
                planets::plugin,
                flight::plugin,
                graphics::plugin(quality),
            ))
            .add_systems(
                Update,
                (
                    read_keys.before(Frame::Input),
                    name_window.in_set(Frame::Look).run_if(not(in_state(Screen::Designing))),
                )
                    .run_if(not(in_state(Screen::Planets))),
            );
        if let Some(file) = for_panel {
            app.world_mut().resource_mut::<EvolutionPanel>().open([file]);
        }
        app
    })
}

fn read_keys(keys: Res<ButtonInput<KeyCode>>, race: Option<Res<race::Race>>, mut actions: MessageWriter<Action>) {
    let on_enter = match race {
        None => Some(Action::Play),
        Some(race) => race.is_over().then_some(Action::NextLevel),
    };
    actions.write_batch(keys.get_just_pressed().filter_map(|key| match key {
        KeyCode::Enter | KeyCode::NumpadEnter => on_enter,
        KeyCode::KeyR => Some(Action::Play),
        KeyCode::KeyN => Some(Action::NextLevel),
        KeyCode::KeyV => Some(Action::ToggleWalkable),
        KeyCode::Escape => Some(Action::Design),
        _ => None,
    }));
}

/// The title says what is going on, for a player who has turned to another window while a level is bred.
fn name_window(
    mut window: Single<&mut Window>,
    level: Single<(&levels::Shown, Has<course::Course>)>,
    race: Option<Res<race::Race>>,
) {
    let doing = match race {
        Some(race) if race.is_over() => "race over".to_owned(),
        Some(race) if race.has_started => format!("racing, {} beacons left", race.beacons_left),
        Some(_) => "at the start".to_owned(),
        None => if level.1 { "ready" } else { "breeding" }.to_owned(),
    };
    set_title(&mut window, format!("level {}, {doing}", level.0.number));
}

fn set_title(window: &mut Mut<Window>, doing: String) {
    let title = format!("Landrace: {doing}");
    if window.title != title {
        window.title = title;
    }
}
