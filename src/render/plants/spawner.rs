//! What it takes to put plants in the world.

use bevy::camera::visibility::VisibilityRange;
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::VISIBILITY_RANGES_STORAGE_BUFFER_COUNT;

use super::material::PlantMaterial;
use super::planted::Planted;
use super::table::Table;
use crate::plugin::Workers;
use crate::plugin::children::despawn_together;
use crate::render::materials::Patterns;
use crate::render::texels::Texels;

#[derive(SystemParam)]
pub(in crate::render) struct PlantSpawner<'w, 's> {
    pub(super) commands: Commands<'w, 's>,
    pub(super) workers: Res<'w, Workers>,
    pub(super) meshes: ResMut<'w, Assets<Mesh>>,
    pub(super) images: ResMut<'w, Assets<Image>>,
    pub(super) materials: ResMut<'w, Assets<PlantMaterial>>,
    pub(super) patterns: Res<'w, Patterns>,
    pub(super) table: ResMut<'w, Table>,
    pub(super) texels: ResMut<'w, Texels>,
    device: Option<Res<'w, RenderDevice>>,
    /// What is to be despawned.
    pub(super) to_despawn: Local<'s, Vec<Entity>>,
    /// What was despawned in the last frame.
    gone: Local<'s, EntityHashSet>,
    removed: RemovedComponents<'w, 's, Planted>,
}

impl PlantSpawner<'_, '_> {
    /// Whether the game has despawned any plants since this was last asked.
    pub(super) fn has_losses(&mut self) -> bool {
        let gone = std::mem::take(&mut *self.gone);
        self.removed.read().filter(|plant| !gone.contains(plant)).count() > 0
    }

    /// For a plant of the game's own. Bevy's shader for fading fails on a device with few storage buffers, as on WebGL2.
    pub(super) fn range(&self, reach: f32) -> VisibilityRange {
        let buffers = self.device.as_ref().map(|device| device.limits().max_storage_buffers_per_shader_stage);
        let can_fade = buffers.is_none_or(|count| count >= VISIBILITY_RANGES_STORAGE_BUFFER_COUNT);
        let fades_from = if can_fade { 0.8 * reach } else { reach };
        VisibilityRange { start_margin: 0.0..0.0, end_margin: fades_from..reach, use_aabb: false }
    }

    pub(super) fn despawn(&mut self, terrain: Entity) {
        self.gone.extend(self.to_despawn.iter());
        despawn_together(&mut self.commands, terrain, self.to_despawn.drain(..));
    }
}
