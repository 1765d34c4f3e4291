//! Keeps each terrain's child entities in step with it.

use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::material::Materials;
use super::meshes::{self, PartMesh};
use crate::plugin::{LandraceSystems, Pending, Terrain, Workers};
use crate::shading::{Overlay, Palette};

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Terrain, Meshing>();
    app.add_systems(PostUpdate, (show_meshes, request_meshes).chain().in_set(LandraceSystems::Mesh));
    app.add_observer(remove_parts);
}

/// Marks the children that draw a terrain. They are reused as it changes, and go when it does.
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

#[derive(Component, Default)]
#[require(Visibility)]
struct Meshing {
    job: Option<Pending<Vec<PartMesh>>>,
    /// The terrain has changed since the last job was given out.
    is_stale: bool,
    palette: Palette,
    /// The overlay that is painted into the meshes. The walkable one is a material, so that its outline is sharp.
    painted: Overlay,
    shows_walkable: bool,
    parts: Vec<(Entity, TerrainPart)>,
}

/// One job at a time for each terrain, so that a stream of changes costs no more than the workers can mesh.
fn request_meshes(
    workers: Res<Workers>,
    mut terrains: Query<(Ref<Terrain>, Option<&Palette>, Option<&Overlay>, &mut Meshing)>,
) {
    for (terrain, palette, overlay, mut meshing) in &mut terrains {
        let palette = palette.copied().unwrap_or_default();
        let painted = overlay.copied().filter(|&overlay| overlay != Overlay::Walkable).unwrap_or_default();
        // Compared by its bits, so that a NaN does not count as a change in every frame.
        let is_recoloured = Palette { snow_line: 0.0, ..palette } != Palette { snow_line: 0.0, ..meshing.palette }
            || palette.snow_line.to_bits() != meshing.palette.snow_line.to_bits();
        meshing.is_stale |= terrain.is_changed() || is_recoloured || painted != meshing.painted;
        if meshing.is_stale && meshing.job.is_none() {
            let terrain = Terrain::clone(&terrain);
            meshing.job =
                Some(workers.spawn_cancellable(move |is_wanted| meshes::build(&terrain, &palette, painted, is_wanted)));
            (meshing.is_stale, meshing.palette, meshing.painted) = (false, palette, painted);
        }
    }
}

fn show_meshes(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    materials: Res<Materials>,
    mut terrains: Query<(Entity, &mut Meshing, Option<&Overlay>)>,
    children: Query<(), With<TerrainPart>>,
) {
    for (terrain, mut meshing, overlay) in &mut terrains {
        let shows_walkable = overlay == Some(&Overlay::Walkable);
        if std::mem::replace(&mut meshing.shows_walkable, shows_walkable) != shows_walkable {
            for &(entity, part) in &meshing.parts {
                commands.entity(entity).try_insert(materials.of(part, shows_walkable));
            }
        }
        let Some(built) = meshing.job.as_ref().and_then(Pending::take) else { continue };
        meshing.job = None;
        let Ok(built) = built.inspect_err(|error| error!("the terrain on {terrain} could not be meshed: {error}"))
        else {
            continue;
        };
        let mut spare = std::mem::take(&mut meshing.parts);
        spare.retain(|&(entity, _)| children.contains(entity));
        for PartMesh { part, mesh, bounds } in built {
            let reused = spare.iter().rposition(|&(_, kind)| kind == part).map(|index| spare.swap_remove(index).0);
            let entity = reused.unwrap_or_else(|| {
                let mut child =
                    commands.spawn((part, NoAutoAabb, materials.of(part, shows_walkable), ChildOf(terrain)));
                child.insert_if(NotShadowCaster, || part == TerrainPart::Water).id()
            });
            commands.entity(entity).try_insert((Mesh3d(meshes.add(mesh)), bounds));
            meshing.parts.push((entity, part));
        }
        spare.into_iter().for_each(|(entity, _)| commands.entity(entity).try_despawn());
    }
}

fn remove_parts(removal: On<Remove, Terrain>, mut commands: Commands, mut terrains: Query<&mut Meshing>) {
    if let Ok(mut meshing) = terrains.get_mut(removal.entity) {
        std::mem::take(&mut *meshing).parts.into_iter().for_each(|(entity, _)| commands.entity(entity).try_despawn());
    }
}
