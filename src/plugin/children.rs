//! The children that draw ground or make it solid, and what they take from their parent.

use bevy::prelude::*;

use super::terrain::Terrain;
use crate::goal::Report;
use crate::programs::Endless;

/// On a child that we have spawned. Cloning and scenes leave it out, which tells a copy from the real one.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
pub(crate) struct Spawned;

type HasGround = Or<(With<Terrain>, With<Endless>)>;

/// Despawns the copies of children marked `Child` that came with a clone or a scene. Their parent makes its own.
pub(crate) fn despawn_copies<Child: Component>(
    mut commands: Commands,
    copies: Query<(Entity, &ChildOf), (With<Child>, Without<Spawned>)>,
    parents: Query<(), Or<(HasGround, With<Report>)>>,
) {
    for (copy, _) in copies.iter().filter(|(_, of)| parents.contains(of.parent())) {
        commands.entity(copy).try_despawn();
    }
}

/// Gives the children marked `Child` their parent's `C`, now and whenever it is inserted again. When the parent loses
/// it, `take_away` is called for each. A `C` that can be changed in place also needs [`pass_on_changes`].
pub(crate) fn inherit<Child: Component, C: Component + Clone>(
    app: &mut App,
    take_away: fn(&Child, &mut EntityCommands),
) {
    app.add_observer(
        |child: On<Add, Child>, mut commands: Commands, links: Query<&ChildOf>, parents: Query<&C, HasGround>| {
            if let Ok(value) = links.get(child.entity).and_then(|of| parents.get(of.parent())) {
                commands.entity(child.entity).try_insert(value.clone());
            }
        },
    );
    app.add_observer(
        |on: On<Insert, C>,
         mut commands: Commands,
         parents: Query<(&C, &Children), HasGround>,
         ours: Query<(), With<Child>>| {
            parents.get(on.entity).into_iter().for_each(|parent| pass_on(&mut commands, parent, &ours));
        },
    );
    app.add_observer(
        move |on: On<Remove, C>,
              mut commands: Commands,
              parents: Query<&Children, HasGround>,
              ours: Query<(Entity, &Child)>| {
            for (child, kind) in ours.iter_many(parents.get(on.entity).into_iter().flatten()) {
                take_away(kind, &mut commands.entity(child));
            }
        },
    );
}

/// The usual way to take a component away.
pub(crate) fn remove<Child, C: Component>(_: &Child, child: &mut EntityCommands) {
    child.try_remove::<C>();
}

pub(crate) fn pass_on_changes<Child: Component, C: Component + Clone>(
    mut commands: Commands,
    parents: Query<(&C, &Children), (HasGround, Changed<C>)>,
    ours: Query<(), With<Child>>,
) {
    parents.iter().for_each(|parent| pass_on(&mut commands, parent, &ours));
}

fn pass_on<Child: Component, C: Component + Clone>(
    commands: &mut Commands,
    (value, children): (&C, &Children),
    ours: &Query<(), With<Child>>,
) {
    for child in children.iter().filter(|&child| ours.contains(child)) {
        commands.entity(child).try_insert(value.clone());
    }
}

/// Despawns some of a parent's many children. Bevy looks for each from the end of the parent's list, so they are first
/// moved there together.
#[cfg(feature = "render")]
pub(crate) fn despawn_together(commands: &mut Commands, parent: Entity, children: impl IntoIterator<Item = Entity>) {
    let mut doomed = bevy::ecs::entity::EntityHashSet::from_iter(children);
    if doomed.is_empty() {
        return;
    }
    commands.queue(move |world: &mut World| {
        let mut last = Vec::new();
        if let Some(mut children) = world.get_mut::<Children>(parent) {
            let children = children.collection_mut_risky();
            last.extend(children.extract_if(.., |child| doomed.remove(child)));
            children.extend(last.iter().rev());
        }
        last.into_iter().chain(doomed).for_each(|child| _ = world.try_despawn(child));
    });
}
