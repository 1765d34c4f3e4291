//! Keeps each terrain's child entities in step with it and with its viewers.
//!
//! A new layout is meshed on the workers and uploaded out of sight, a few chunks a frame. When all of it is there it
//! takes the old one's place in one frame, so that there is never a hole, a crack or a mix of two terrains.

mod revision;

use std::sync::Arc;

use bevy::prelude::*;
use revision::{Revision, Stage};

use super::TerrainViewer;
use super::layout::{Bounds, CELLS, Eye};
use super::material::{Materials, OwnMaterial, TerrainMaterial};
use super::source::Subject;
use crate::plugin::{LandraceSystems, Terrain, Workers};
use crate::programs::Endless;
use crate::shading::Overlay;
use crate::surface::Palette;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TerrainDetail>();
    app.register_required_components::<Terrain, Meshing>().register_required_components::<Endless, Meshing>();
    app.add_systems(PostUpdate, (note_changes, revise).chain().in_set(LandraceSystems::Mesh));
    app.add_observer(remove_parts);
}

/// Marks the children that draw a terrain. They come and go as it changes and as viewers move.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerrainPart {
    /// A chunk of the surface.
    Ground,
    /// Some of the sea.
    Water,
    /// A wall from the map's rim down.
    Rim,
}

/// How much is drawn and uploaded. A chunk has 8192 triangles and takes about 280 kB.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TerrainDetail {
    /// About the most chunks that one terrain is drawn with, all round its viewers. 200 unless set.
    pub chunks: usize,
    /// The most chunks that are uploaded in a frame, over all terrains. 16 unless set.
    pub uploads_a_frame: usize,
}

impl Default for TerrainDetail {
    fn default() -> Self {
        Self { chunks: 200, uploads_a_frame: 16 }
    }
}

#[derive(Component, Default)]
#[require(Transform, Visibility)]
struct Meshing {
    /// What is to be drawn, and how. It is taken when its meshing begins.
    next: Option<(Subject, Palette, Overlay)>,
    look: (Palette, Overlay),
    materials: Option<Materials>,
    stage: Stage,
    revision: Option<Revision>,
}

type Looked<'a> = (
    Option<Ref<'a, Terrain>>,
    Option<Ref<'a, Endless>>,
    Option<&'a Palette>,
    Option<&'a Overlay>,
    Option<Ref<'a, OwnMaterial>>,
);

fn note_changes(mut terrains: Query<(Looked, &mut Meshing)>, mut assets: ResMut<Assets<TerrainMaterial>>) {
    for ((terrain, endless, palette, overlay, own), mut meshing) in &mut terrains {
        let own_palette = terrain.as_ref().map(|terrain| terrain.level().climate().palette);
        let look = (palette.copied().or(own_palette).unwrap_or_default(), overlay.copied().unwrap_or_default());
        let is_new_ground =
            terrain.as_ref().is_some_and(Ref::is_changed) || endless.as_ref().is_some_and(Ref::is_changed);
        let is_new_material = meshing.materials.as_ref().is_none_or(|materials| materials.is_own() != own.is_some());
        if !(is_new_ground
            || is_new_material
            || own.as_ref().is_some_and(Ref::is_changed)
            || !look.0.is_same(&meshing.look.0)
            || look.1 != meshing.look.1)
        {
            continue;
        }
        let subject = match (terrain, endless) {
            (Some(terrain), _) => Subject::Level(Terrain::clone(&terrain)),
            (None, Some(endless)) => Subject::Endless(Arc::new(Endless::clone(&endless))),
            (None, None) => continue,
        };
        meshing.materials = Some(Materials::new(&mut assets, &subject, look, own.as_deref()));
        (meshing.next, meshing.look) = (Some((subject, look.0, look.1)), look);
    }
}

/// One revision at a time for each terrain, so that a stream of changes costs no more than the workers can mesh.
fn revise(
    mut commands: Commands,
    (workers, detail): (Res<Workers>, Res<TerrainDetail>),
    mut meshes: ResMut<Assets<Mesh>>,
    mut terrains: Query<(Entity, &GlobalTransform, &mut Meshing)>,
    viewers: Query<&GlobalTransform, With<TerrainViewer>>,
    cameras: Query<(&GlobalTransform, &Camera), With<Camera3d>>,
) {
    let cameras = cameras.iter().filter(|(_, camera)| camera.is_active && viewers.is_empty()).map(|camera| camera.0);
    let points: Vec<_> = viewers.iter().chain(cameras).map(GlobalTransform::translation).collect();
    let mut uploads = detail.uploads_a_frame.max(1);
    for (entity, transform, meshing) in &mut terrains {
        let Meshing { next, materials, stage, revision, .. } = meshing.into_inner();
        if let Some(ongoing) = revision {
            match ongoing.advance(&mut commands, &workers, &mut meshes, entity, stage, &mut uploads) {
                Ok(false) => continue,
                Ok(true) => {}
                Err(error) => error!("the terrain on {entity} could not be meshed: {error}"),
            }
            revision.take().into_iter().for_each(|over| over.discard(&mut commands));
        }
        let (Some(subject), Some(materials)) = (next.as_ref().map(|next| &next.0).or(stage.subject()), materials)
        else {
            continue;
        };
        let to_own = transform.affine().inverse();
        let points = points.iter().map(|&point| to_own.transform_point3(point)).filter(|point| point.is_finite());
        let mut eyes: Vec<_> = points.map(|point| subject.eye(point)).collect();
        if eyes.is_empty() && matches!(subject.bounds(), Bounds::Endless(_)) {
            eyes.push(subject.eye(Vec3::ZERO));
        }
        if next.is_some() || has_moved(&stage.eyes, &eyes, subject.bounds()) || stage.most != detail.chunks {
            (stage.eyes, stage.most) = (eyes, detail.chunks);
            *revision = Revision::begin(&workers, next.take(), stage, materials.clone());
        }
    }
}

/// Whether a viewer has gone far enough, for its height, to be worth a new layout.
fn has_moved(then: &[Eye], now: &[Eye], bounds: Bounds) -> bool {
    let reach = if let Bounds::Endless(reach) = bounds { reach } else { f64::INFINITY };
    let is_far = |(then, now): (&Eye, &Eye)| {
        (0..3).any(|axis| (then[axis] - now[axis]).abs() > 0.25 * then[2].max(CELLS as f64).min(reach))
    };
    then.len() != now.len() || then.iter().zip(now).any(is_far)
}

fn remove_parts(removal: On<Remove, (Terrain, Endless)>, mut commands: Commands, mut terrains: Query<&mut Meshing>) {
    if let Ok(mut meshing) = terrains.get_mut(removal.entity) {
        let Meshing { stage, revision, .. } = std::mem::take(&mut *meshing);
        stage.clear(&mut commands);
        revision.into_iter().for_each(|revision| revision.discard(&mut commands));
    }
}
