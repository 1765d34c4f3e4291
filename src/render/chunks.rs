//! Keeps each terrain's child entities in step with it and with its viewers.
//!
//! A new layout is meshed on the workers and uploaded out of sight, a few chunks a frame. When all of it is there it
//! takes the old one's place in one frame, so that there is never a hole, a crack or a mix of two terrains. An edit
//! cannot wait for the workers, so its few vertices are worked out on the main thread.

mod meshing;
mod revision;
mod stage;

use std::sync::Arc;

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use meshing::Meshing;
use stage::Spawner;

use super::material::{Materials, OwnMaterial, TerrainMaterial};
use super::part::TerrainPart;
use super::subject::{Look, Subject};
use super::viewer::TerrainViewer;
use crate::plugin::{Editable, LandraceSystems, Measured, Terrain, Workers};
use crate::programs::Endless;
use crate::shading::Overlay;
use crate::surface::Palette;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TerrainDetail>().register_type::<TerrainDetail>().register_type::<TerrainViewer>();
    app.register_required_components::<Terrain, Meshing>().register_required_components::<Endless, Meshing>();
    app.add_systems(PostUpdate, (note_changes, revise).chain_ignore_deferred().in_set(LandraceSystems::Mesh));
    app.add_observer(remove_parts).add_observer(follow_measurement);
}

/// How much is drawn and uploaded. A chunk has 8192 triangles and takes about 280 kB.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Default)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub struct TerrainDetail {
    /// About the most chunks that one terrain is drawn with, all round its viewers. 200 unless set.
    pub chunks: usize,
    /// The most chunks that are uploaded in a frame, over all terrains and apart from edits. 16 unless set.
    pub uploads_a_frame: usize,
    /// Whether meshes stay in the main world too, where `MeshRayCast` and other crates can read them. That takes their
    /// memory twice over, so it is off unless set.
    pub keeps_meshes: bool,
}

impl Default for TerrainDetail {
    fn default() -> Self {
        Self { chunks: 200, uploads_a_frame: 16, keeps_meshes: false }
    }
}

type Ground<'a> = (Option<&'a Terrain>, Option<Ref<'a, Endless>>, Has<Editable>);
type Appearance<'a> = (Option<&'a Palette>, Option<&'a Overlay>, Option<Ref<'a, OwnMaterial>>, &'a GlobalTransform);

fn note_changes(
    mut commands: Commands,
    mut terrains: Query<(Entity, Ground, Appearance, &mut Meshing)>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<TerrainMaterial>>),
    detail: Res<TerrainDetail>,
    (mut despawned, parts): (RemovedComponents<TerrainPart>, Query<(), With<TerrainPart>>),
) {
    let may_lack_parts = despawned.read().count() > 0;
    for (entity, (terrain, endless, is_editable), (palette, overlay, own, transform), mut meshing) in &mut terrains {
        if may_lack_parts {
            let lacks_one = |own: &stage::Uploaded| own.parts.iter().any(|&(_, part)| !parts.contains(part));
            meshing.stages().for_each(|stage| stage.mark_stale(|_, own| lacks_one(own)));
        }
        let mut spawner = Spawner { commands: &mut commands, meshes: &mut meshes, terrain: entity };
        let is_new_ground = match terrain {
            Some(terrain) => !meshing.follow_edits(&mut spawner, terrain),
            None => endless.as_ref().is_some_and(Ref::is_changed),
        };
        let overlay = overlay.copied().unwrap_or_default();
        let look = Look {
            palette: palette.copied().or(terrain.map(|terrain| terrain.level().climate().palette)).unwrap_or_default(),
            overlay,
            shows_masks: own.is_some() || overlay != Overlay::None,
            is_mirrored: transform.affine().matrix3.determinant() < 0.0,
            keeps_meshes: detail.keeps_meshes,
            keeps_patches: is_editable && terrain.is_some(),
        };
        let is_same_look = meshing.look.as_ref().is_some_and(|(old, materials)| {
            old.is_same(&look) && materials.is_own() == own.is_some() && !own.as_ref().is_some_and(Ref::is_changed)
        });
        if is_same_look && !is_new_ground {
            continue;
        }
        let subject = match (terrain, endless) {
            (Some(terrain), _) => Subject::Level(terrain.snapshot().0.clone()),
            (None, Some(endless)) => Subject::Endless(Arc::new(Endless::clone(&endless))),
            (None, None) => continue,
        };
        // A new entity's global transform is only known in its second frame, and faces that point down are never shown.
        if meshing.look.as_ref().is_some_and(|(old, _)| old.is_mirrored != look.is_mirrored) {
            meshing.abandon(&mut commands);
        }
        let materials = Materials::new(&mut materials, &subject, (look.palette, overlay), own.as_deref());
        meshing.draw_anew(subject, look, materials);
    }
}

fn revise(
    mut commands: Commands,
    (workers, detail): (Res<Workers>, Res<TerrainDetail>),
    mut meshes: ResMut<Assets<Mesh>>,
    mut terrains: Query<(Entity, Option<&Terrain>, &GlobalTransform, Option<&RenderLayers>, &mut Meshing)>,
    viewers: Query<&GlobalTransform, With<TerrainViewer>>,
    cameras: Query<(&GlobalTransform, &Camera, Option<&RenderLayers>), With<Camera3d>>,
) {
    let mut uploads = detail.uploads_a_frame.max(1);
    for (entity, terrain, transform, layers, mut meshing) in &mut terrains {
        let sees_it = |(_, camera, own): &(_, &Camera, Option<&RenderLayers>)| {
            viewers.is_empty() && camera.is_active && own.unwrap_or_default().intersects(layers.unwrap_or_default())
        };
        let (places, to_own) =
            (viewers.iter().chain(cameras.iter().filter(sees_it).map(|camera| camera.0)), transform.affine().inverse());
        let points = places.map(|place| to_own.transform_point3(place.translation())).filter(|point| point.is_finite());
        let mut spawner = Spawner { commands: &mut commands, meshes: &mut meshes, terrain: entity };
        meshing.revise(&mut spawner, &workers, terrain, (points, detail.chunks), &mut uploads);
    }
}

fn follow_measurement(measured: On<Measured>, workers: Res<Workers>, mut terrains: Query<(&Terrain, &mut Meshing)>) {
    if let Ok((terrain, mut meshing)) = terrains.get_mut(measured.entity) {
        meshing.follow_measurement(&workers, terrain, &measured.rejoined);
    }
}

fn remove_parts(removal: On<Remove, (Terrain, Endless)>, mut commands: Commands, mut terrains: Query<&mut Meshing>) {
    if let Ok(mut meshing) = terrains.get_mut(removal.entity) {
        meshing.clear(&mut commands);
    }
}
