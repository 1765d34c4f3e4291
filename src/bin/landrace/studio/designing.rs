//! The evolution panel in the studio, and the way from it into the games.

use bevy::prelude::*;
use bevy_egui::egui::Align2;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_landrace::editor::{EvolutionPanel, PanelSettings, PanelStage, PlayLevel, Tab};
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Plants, Quality, Surroundings};

use super::cards::card;
use super::graphics::quality_row;
use super::levels::{Given, Levels, longer_side, plants_for, scaled_to_world, toggled};
use super::planets::Table;
use super::{Action, Frame, Screen, set_title};
use crate::commands::open::{Breeder, Opened, Plans};

pub fn plugin(app: &mut App) {
    app.add_observer(play);
    app.add_systems(OnEnter(Screen::Designing), |mut panel: ResMut<EvolutionPanel>| panel.set_visible(true));
    app.add_systems(OnExit(Screen::Designing), |mut panel: ResMut<EvolutionPanel>| panel.set_visible(false));
    app.add_systems(Update, (take_actions, name_window).in_set(Frame::Input).run_if(in_state(Screen::Designing)));
    app.add_systems(Update, come_back.run_if(not(in_state(Screen::Designing))));
    app.add_systems(PostUpdate, set_stage.before(LandraceSystems::Mesh));
    app.add_systems(EguiPrimaryContextPass, hint.run_if(in_state(Screen::Designing)));
}

pub fn settings(plans: &Plans) -> PanelSettings {
    let tab = match plans.breeder {
        Breeder::Patches => Tab::Patches,
        Breeder::Program => Tab::Programs,
        Breeder::Sketch => Tab::Sketch,
        Breeder::Planets => Tab::Planets,
    };
    let settings = PanelSettings::default().tab(tab).seed(plans.seed).generations(plans.generations);
    settings.goal(plans.patches.goal).size(plans.patches.tiling.size).extent(plans.patches.extent)
}

fn play(
    play: On<PlayLevel>,
    mut commands: Commands,
    panel: Res<EvolutionPanel>,
    mut levels: ResMut<Levels>,
    mut table: ResMut<Table>,
) {
    match play.event() {
        PlayLevel::Terrain(terrain) => {
            levels.plans.breeder = if panel.tab() == Tab::Programs { Breeder::Program } else { Breeder::Patches };
            levels.given = Some(Given { terrain: terrain.clone(), palette: panel.palette(), plays_at_once: true });
            commands.set_state(Screen::Watching);
        }
        PlayLevel::Planets(map) => {
            table.opened = Some(Opened::Map(map.clone()));
            commands.set_state(Screen::Planets);
        }
        _ => {}
    }
}

fn take_actions(mut actions: MessageReader<Action>, mut panel: ResMut<EvolutionPanel>) {
    for action in actions.read() {
        let overlay = panel.overlay();
        match action {
            Action::Play => {
                panel.set_visible(true);
                panel.play();
            }
            Action::NextLevel => panel.next_seed(),
            Action::Design => panel.set_visible(true),
            Action::ToggleWalkable => panel.set_overlay(toggled(overlay)),
        }
    }
}

/// The panel's own key brings it up in a game too.
fn come_back(mut commands: Commands, panel: Res<EvolutionPanel>) {
    if panel.is_visible() {
        commands.set_state(Screen::Designing);
    }
}

fn set_stage(
    mut commands: Commands,
    screen: Res<State<Screen>>,
    stage: Single<(Entity, &Terrain, &mut Transform, &mut Visibility, Has<Plants>), With<PanelStage>>,
) {
    let (entity, terrain, mut transform, mut visibility, has_plants) = stage.into_inner();
    let is_resized = transform.set_if_neq(scaled_to_world(longer_side(terrain)));
    if *screen != Screen::Designing {
        // Out of sight, it would go on being planted round the camera.
        commands.entity(entity).remove::<Plants>();
    } else if is_resized || !has_plants {
        commands.entity(entity).insert((plants_for(longer_side(terrain)), Surroundings::ranges().outlined()));
    }
    visibility.set_if_neq(if *screen == Screen::Designing { Visibility::Inherited } else { Visibility::Hidden });
}

fn name_window(mut window: Single<&mut Window>, panel: Res<EvolutionPanel>) {
    let is_empty = if panel.tab() == Tab::Planets { panel.map().is_none() } else { panel.level().is_none() };
    let doing = if panel.is_busy() || is_empty { "working" } else { "ready" };
    set_title(&mut window, format!("{} panel, {doing}", format!("{:?}", panel.tab()).to_lowercase()));
}

fn hint(
    mut commands: Commands,
    mut contexts: EguiContexts,
    panel: Res<EvolutionPanel>,
    mut quality: ResMut<Quality>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let has_room = context.content_rect().width() > 1130.0 && panel.tab() != Tab::Planets;
    if has_room || !panel.is_visible() {
        card(context, "hint", Align2::CENTER_BOTTOM, |ui| {
            let keys = [("Drag", "orbit"), ("Wheel", "zoom"), ("F1", "panel"), ("Enter", "play")];
            super::cards::key_row(ui, &keys);
            ui.horizontal(|ui| {
                if ui.button("Fly over an endless world").clicked() {
                    commands.set_state(Screen::Flying);
                }
                quality_row(ui, &mut quality);
            });
        });
    }
    Ok(())
}
