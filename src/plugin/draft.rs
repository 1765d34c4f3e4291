//! The mark on a result that is not final.

use bevy::prelude::*;

use super::deliver::Delivery;
use super::terrain::Terrain;
use crate::planet_wars::Map;
use crate::programs::Endless;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Delivering>().add_observer(unmark_replaced);
}

/// On an entity whose terrain, endless ground or map is a preview, which a run is likely to replace.
///
/// It comes with the first preview, and has gone when the final result is inserted. It stays if the run fails or is
/// cancelled, until the game inserts something in the preview's place.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace"]
pub struct Draft;

/// The entity whose run is putting a result on it.
#[derive(Resource, Default)]
struct Delivering(Option<Entity>);

/// Puts a result on its entity. The mark is settled first, so that the observers of the result can go by it.
pub(super) fn deliver(world: &mut World, entity: Entity, delivery: Delivery, is_draft: bool) {
    world.resource_mut::<Delivering>().0 = Some(entity);
    let mut target = world.entity_mut(entity);
    if !(if is_draft { target.insert_if_new(Draft) } else { target.remove::<Draft>() }).is_despawned() {
        delivery(&mut target);
    }
    world.resource_mut::<Delivering>().0 = None;
}

fn unmark_replaced(
    old: On<Discard, (Terrain, Endless, Map)>,
    delivering: Res<Delivering>,
    drafts: Query<(), With<Draft>>,
    mut commands: Commands,
) {
    if delivering.0 != Some(old.entity) && drafts.contains(old.entity) {
        commands.entity(old.entity).try_remove::<Draft>();
    }
}
