//! Gives each Planet Wars map a child entity for each planet.

use bevy::prelude::*;

use super::{LandraceSystems, component};
use crate::planet_wars::{Map, Planet};

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Map, PlanetEntities>();
    app.add_systems(PreUpdate, follow_maps.run_if(any_with_component::<Map>).in_set(LandraceSystems::Planets));
    app.add_observer(remove_planets);
}

component!(Map);
component!(Planet);

/// On a planet's entity, beside its [`Planet`]: its number on the map.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[type_path = "bevy_landrace::planet_wars"]
pub struct PlanetNumber(pub usize);

/// On the entity of a [`Map`]: its planets' entities, in order. They are reused as the map changes.
///
/// A planet at x, y on the map stands at x, 0, y in the entity's space.
#[derive(Component, Clone, Debug, Default, Deref)]
#[component(clone_behavior = Ignore)]
#[require(Transform)]
pub struct PlanetEntities(Vec<Entity>);

fn follow_maps(
    mut commands: Commands,
    mut maps: Query<(Entity, Ref<Map>, &mut PlanetEntities, Option<&Children>)>,
    living: Query<(Entity, &PlanetNumber)>,
) {
    for (owner, map, mut entities, children) in &mut maps {
        if !map.is_changed() && entities.iter().all(|&entity| living.contains(entity)) {
            continue;
        }
        if entities.is_added() {
            // A clone or a scene may have brought its planets along.
            let mut brought: Vec<_> = living.iter_many(children.into_iter().flatten()).collect();
            brought.sort_by_key(|(_, number)| number.0);
            entities.0 = brought.into_iter().map(|(entity, _)| entity).collect();
        }
        let (mut old, planets) = (std::mem::take(&mut entities.0).into_iter(), map.planets());
        for (number, planet) in planets.iter().enumerate() {
            let entity = old.next().filter(|&entity| living.contains(entity));
            let entity = entity.unwrap_or_else(|| commands.spawn((PlanetNumber(number), ChildOf(owner))).id());
            let place = Vec3::new(planet.position[0] as f32, 0.0, planet.position[1] as f32);
            // A game may have turned or scaled the planet, so only its place is set.
            commands
                .entity(entity)
                .entry::<Transform>()
                .and_modify(move |mut own| own.translation = place)
                .or_insert(Transform::from_translation(place));
            commands.entity(entity).try_insert(*planet);
            entities.0.push(entity);
        }
        old.for_each(|entity| commands.entity(entity).try_despawn());
    }
}

fn remove_planets(removal: On<Remove, Map>, mut commands: Commands, mut maps: Query<&mut PlanetEntities>) {
    if let Ok(mut entities) = maps.get_mut(removal.entity) {
        entities.0.drain(..).for_each(|entity| commands.entity(entity).try_despawn());
    }
}
