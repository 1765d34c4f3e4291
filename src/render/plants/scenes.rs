//! Hands a plant's range, layers and shadows down to the meshes of its scene, which Bevy does not do.

use bevy::camera::visibility::{RenderLayers, VisibilityRange};
use bevy::light::{NotShadowCaster, NotShadowReceiver};
use bevy::prelude::*;

use super::planted::Planted;
use crate::render::part::TerrainPart;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((follow::<RenderLayers>, follow::<NotShadowCaster>, follow::<NotShadowReceiver>));
}

fn follow<C: Component + Clone>(app: &mut App) {
    type Scenes<'w, 's, C> = Query<'w, 's, &'static C, (With<Planted>, With<Children>)>;
    app.add_observer(|on: On<Insert, C>, mut commands: Commands, scenes: Scenes<C>, links: Query<&Children>| {
        let Ok(value) = scenes.get(on.entity) else { return };
        links.iter_descendants(on.entity).for_each(|below| _ = commands.entity(below).try_insert(value.clone()));
    });
    app.add_observer(|on: On<Remove, C>, mut commands: Commands, scenes: Scenes<C>, links: Query<&Children>| {
        if scenes.contains(on.entity) {
            links.iter_descendants(on.entity).for_each(|below| _ = commands.entity(below).try_remove::<C>());
        }
    });
}

type Inherited<'a> = (&'a VisibilityRange, Option<&'a RenderLayers>, Has<NotShadowCaster>, Has<NotShadowReceiver>);

/// A scene's meshes may come many frames after its root.
pub(in crate::render) fn dress_new_meshes(
    mut commands: Commands,
    new: Query<Entity, (Added<Mesh3d>, Without<TerrainPart>)>,
    links: Query<&ChildOf>,
    roots: Query<Inherited, With<Planted>>,
) {
    for mesh in new.iter().take_while(|_| !roots.is_empty()) {
        let root = links.iter_ancestors(mesh).find_map(|above| roots.get(above).ok());
        let Some((range, layers, casts_none, takes_none)) = root else { continue };
        commands
            .entity(mesh)
            .try_insert_if_new((range.clone(), layers.cloned().unwrap_or_default()))
            .try_insert_if(NotShadowCaster, || casts_none)
            .try_insert_if(NotShadowReceiver, || takes_none);
    }
}
