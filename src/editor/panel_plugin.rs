//! Puts the panel in a Bevy app.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiPlugin, EguiPrimaryContextPass, PrimaryEguiContext};

use super::{EvolutionPanel, PanelSettings, egui_host, input_guard};
use crate::goal::Level;
use crate::parallel;
use crate::patches::PatchDatabase;
use crate::planet_wars::PlanetWarsGenerator;
use crate::plugin::{Draft, LevelAssetPlugin, MatchPlugin, RunPlugin, Terrain, Workers};
use crate::render::TerrainRenderPlugin;
use crate::shading::Overlay;
use crate::surface::Palette;

/// Adds the [`EvolutionPanel`] resource, draws it, and shows its terrain in the scene.
///
/// Add it after `DefaultPlugins`, and after [`LandracePlugins`](crate::LandracePlugins) if the game has those. It adds
/// them, and `EguiPlugin`, if the game does not.
#[derive(Default)]
pub struct PanelPlugin(pub PanelSettings);

/// Marks the entity on which the panel puts its [`Terrain`]. The plugin spawns one at the origin if there is none.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::editor"]
#[require(Transform, Visibility)]
pub struct PanelStage;

impl Plugin for PanelPlugin {
    fn build(&self, app: &mut App) {
        add_if_missing(app, RunPlugin);
        add_if_missing(app, MatchPlugin);
        add_if_missing(app, LevelAssetPlugin);
        add_if_missing(app, TerrainRenderPlugin);
        app.insert_resource(EvolutionPanel::new(self.0.clone(), app.world().resource::<Workers>()));
        app.register_type::<PanelStage>().add_plugins((egui_host::plugin, input_guard::plugin));
        let is_awake = |panel: Res<EvolutionPanel>| panel.is_visible() || panel.is_busy();
        let work = (share_resources, open_dropped_files, advance, stage).chain().run_if(is_awake);
        app.add_systems(Update, (toggle, work).chain());
        app.add_systems(EguiPrimaryContextPass, draw.run_if(is_visible));
        app.add_systems(Last, save_on_exit.run_if(on_message::<AppExit>).after(bevy::window::ExitSystems));
    }

    /// Only now is it known whether the game has egui, which it may add before this plugin or after.
    fn finish(&self, app: &mut App) {
        if add_if_missing(app, EguiPlugin::default()) {
            // Bevy finishes only the plugins that it had when it began to.
            EguiPlugin::default().finish(app);
            app.world_mut().resource_mut::<bevy_egui::EguiGlobalSettings>().auto_create_primary_context = false;
            app.init_resource::<egui_host::ChoosesCamera>();
        }
    }
}

fn add_if_missing<P: Plugin>(app: &mut App, plugin: P) -> bool {
    let is_missing = !app.is_plugin_added::<P>();
    if is_missing {
        app.add_plugins(plugin);
    }
    is_missing
}

pub(super) fn is_visible(panel: Res<EvolutionPanel>) -> bool {
    panel.is_visible()
}

fn toggle(keys: Res<ButtonInput<KeyCode>>, mut panel: ResMut<EvolutionPanel>) {
    if panel.key().is_some_and(|key| keys.just_pressed(key)) {
        let is_visible = panel.is_visible();
        panel.set_visible(!is_visible);
    }
}

fn share_resources(samples: Res<PatchDatabase>, maps: Res<PlanetWarsGenerator>, mut panel: ResMut<EvolutionPanel>) {
    if samples.is_changed() {
        panel.offer_samples(&samples);
    }
    if maps.is_changed() {
        panel.set_references(&maps);
    }
}

fn open_dropped_files(mut drops: MessageReader<FileDragAndDrop>, mut panel: ResMut<EvolutionPanel>) {
    let path = |drop: &FileDragAndDrop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    };
    let paths: Vec<_> = drops.read().filter_map(path).collect();
    if panel.is_visible() && !paths.is_empty() {
        panel.open(paths);
    }
}

fn advance(mut commands: Commands, mut panel: ResMut<EvolutionPanel>) {
    if let Some(play) = parallel::alone(|| panel.update()) {
        commands.trigger(play);
    }
}

fn stage(
    mut commands: Commands,
    panel: Res<EvolutionPanel>,
    stages: Query<(Entity, Has<Terrain>, Option<&Palette>, Option<&Overlay>), With<PanelStage>>,
    mut staged: Local<Weak<Level>>,
) {
    let Some(level) = panel.level() else { return };
    if stages.is_empty() {
        commands.spawn(PanelStage);
    }
    let is_new = !std::mem::replace(&mut *staged, Arc::downgrade(level)).ptr_eq(&Arc::downgrade(level));
    let look = (panel.palette(), panel.overlay());
    for (entity, has_terrain, palette, overlay) in &stages {
        if is_new || !has_terrain {
            commands
                .entity(entity)
                .try_insert(Terrain::new(level.clone()))
                .try_insert_if(Draft, || panel.shows_a_draft());
        }
        if (palette, overlay) != (Some(&look.0), Some(&look.1)) {
            commands.entity(entity).try_insert(look);
        }
    }
}

fn draw(mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>, mut panel: ResMut<EvolutionPanel>) {
    parallel::alone(|| panel.show(context.get_mut()));
}

fn save_on_exit(mut panel: ResMut<EvolutionPanel>) {
    if let Err(error) = panel.autosave_now() {
        warn!("the panel's work was not saved: {error}");
    }
}
