//! Keeps each terrain's child entities in step with it and with its viewers.
//!
//! A new layout is meshed on the workers and uploaded out of sight, a few chunks a frame. When all of it is there it
//! takes the old one's place in one frame, so that there is never a hole, a crack or a mix of two terrains. Only
//! the main thread has an edited level, so it works out an edit's few vertices, and their meshes are due in the next
//! frame. It also makes the rough stand-in that a new entity has until its first layout is there.

mod meshing;
mod revision;
mod stage;

use bevy::prelude::*;
pub(super) use meshing::Meshing;
use stage::Spawner;

use super::layout::{View, is_small};
use super::materials::{MaterialMaker, OwnMaterial, Packed};
use super::part::TerrainPart;
use super::quality::{Quality, TerrainDetail};
use super::subject::{Look, Subject, palette_of};
use super::surroundings::Surroundings;
use super::texels::Texels;
use super::viewer::Viewers;
use crate::plugin::{Editable, Measured, Terrain, Workers};
use crate::programs::Endless;
use crate::shading::Overlay;
use crate::surface::Palette;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Terrain, Meshing>().register_required_components::<Endless, Meshing>();
    app.add_observer(remove_parts).add_observer(follow_measurement);
}

type Ground<'a> = (Option<&'a Terrain>, Option<Ref<'a, Endless>>, Has<Editable>, Option<&'a Surroundings>);
type Appearance<'a> = (Option<&'a Palette>, Option<&'a Overlay>, Option<Ref<'a, OwnMaterial>>, Ref<'a, Packed>);

pub(super) fn note_changes(
    mut commands: Commands,
    mut terrains: Query<(Entity, Ground, Appearance, &Viewers, &mut Meshing)>,
    (mut meshes, mut maker): (ResMut<Assets<Mesh>>, MaterialMaker),
    (workers, detail, quality): (Res<Workers>, Res<TerrainDetail>, Res<Quality>),
    (mut despawned, parts): (RemovedComponents<TerrainPart>, Query<(), With<TerrainPart>>),
) {
    let may_lack_parts = despawned.read().count() > 0;
    for (entity, ground, (palette, overlay, own, textures), viewers, mut meshing) in &mut terrains {
        let (terrain, endless, is_editable, surroundings) = ground;
        if may_lack_parts {
            let lacks_one = |own: &stage::Uploaded| own.parts.iter().any(|&(_, part)| !parts.contains(part));
            meshing.stages().for_each(|stage| stage.mark_stale(|_, own| lacks_one(own)));
        }
        let mut spawner = Spawner { commands: &mut commands, meshes: &mut meshes, workers: &workers, terrain: entity };
        let is_new_ground = match terrain {
            Some(terrain) => !meshing.follow_edits(&mut spawner, terrain),
            None => endless.as_ref().is_some_and(Ref::is_changed),
        };
        let is_small = terrain.is_some_and(|terrain| is_small(terrain.heightmap().sides(), detail.chunks));
        let look = Look {
            palette: palette_of(palette, terrain, endless.as_deref()),
            overlay: overlay.copied().unwrap_or_default(),
            surroundings: terrain.and(surroundings).copied(),
            quality: *quality,
            coarsest: is_small.then_some(u32::from(*quality == Quality::Low)),
            has_own_material: own.is_some(),
            is_mirrored: viewers.transform.affine().matrix3.determinant() < 0.0,
            keeps_meshes: detail.keeps_meshes,
            keeps_patches: is_editable && terrain.is_some(),
        };
        let is_same_look = meshing.look.as_ref().is_some_and(|(old, _)| old.is_same(&look));
        if is_same_look && !is_new_ground && !textures.is_changed() && !own.as_ref().is_some_and(Ref::is_changed) {
            continue;
        }
        let Some(subject) = Subject::of(terrain, endless.as_deref()) else { continue };
        let materials = maker.make(&subject, &look, viewers, &textures, own.as_deref());
        meshing.draw_anew(&mut spawner, (subject, look, materials), terrain, &viewers.eyes);
    }
}

pub(super) fn revise(
    mut commands: Commands,
    (workers, detail): (Res<Workers>, Res<TerrainDetail>),
    mut meshes: ResMut<Assets<Mesh>>,
    mut terrains: Query<(Entity, Option<&Terrain>, &Viewers, &mut Meshing)>,
) {
    let mut uploads = detail.uploads_a_frame.max(1);
    for (entity, terrain, viewers, mut meshing) in &mut terrains {
        let mut spawner = Spawner { commands: &mut commands, meshes: &mut meshes, workers: &workers, terrain: entity };
        let view = View { eyes: viewers.eyes.clone(), most_chunks: detail.chunks };
        meshing.revise(&mut spawner, terrain, view, &mut uploads);
    }
}

pub(super) fn tell_shaders(
    time: Option<Res<Time>>,
    mut texels: ResMut<Texels>,
    mut terrains: Query<(&Viewers, &mut Meshing)>,
) {
    let Some(time) = time else { return };
    for (viewers, mut meshing) in &mut terrains {
        viewers.tell(&mut texels, meshing.ease_range(time.delta_secs()), &time);
    }
}

fn follow_measurement(measured: On<Measured>, workers: Res<Workers>, mut terrains: Query<(&Terrain, &mut Meshing)>) {
    if let Ok((terrain, mut meshing)) = terrains.get_mut(measured.entity) {
        meshing.follow_measurement(&workers, terrain, &measured.rejoined);
    }
}

fn remove_parts(removal: On<Remove, (Terrain, Endless)>, mut commands: Commands, mut terrains: Query<&mut Meshing>) {
    if let Ok(mut meshing) = terrains.get_mut(removal.entity) {
        meshing.clear(&mut commands, removal.entity);
    }
}
