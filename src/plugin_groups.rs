//! The two ways to add the crate to an app.

use bevy::app::{PluginGroup, PluginGroupBuilder};

use crate::plugin::{LevelAssetPlugin, MatchPlugin, RunPlugin};

/// Everything that the enabled features have. Add it after Bevy's `DefaultPlugins`.
pub struct LandracePlugins;

impl PluginGroup for LandracePlugins {
    fn build(self) -> PluginGroupBuilder {
        let group = PluginGroupBuilder::start::<Self>().add_group(MinimalLandracePlugins);
        #[cfg(feature = "render")]
        let group = group.add(crate::render::TerrainRenderPlugin);
        group
    }
}

/// Runs, terrains, colliders and matches with nothing drawn, for servers and tests. It needs no other plugin.
pub struct MinimalLandracePlugins;

impl PluginGroup for MinimalLandracePlugins {
    fn build(self) -> PluginGroupBuilder {
        let group = PluginGroupBuilder::start::<Self>().add(RunPlugin).add(MatchPlugin).add(LevelAssetPlugin);
        #[cfg(feature = "avian")]
        let group = group.add(crate::physics::TerrainPhysicsPlugin);
        group
    }
}
