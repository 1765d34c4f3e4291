//! From a game's command to changed ground.

use std::collections::VecDeque;
use std::ops::Range;

use bevy::prelude::*;

use super::measuring::Editable;
use crate::earthworks::Earthwork;
use crate::error::{Error, Result, check_range};
use crate::finish::MOST_EARTHWORKS;
use crate::heightmap::Window;
use crate::plugin::draft::Draft;
use crate::plugin::run::{Due, Run};
use crate::plugin::terrain::Terrain;
use crate::programs::Endless;
use crate::recipe::Recipe;

/// Makes earthworks on a terrain's entity while the game runs.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_landrace::prelude::*;
///
/// fn blast(commands: &mut Commands, (entity, terrain, transform): (Entity, &Terrain, &GlobalTransform), at: Vec3) {
///     if let Some(ground) = terrain.placed(transform).ground_at(at.xz()) {
///         commands.entity(entity).edit_terrain(Earthwork::crater(ground.place, 6.0, 2.0));
///     }
/// }
/// ```
pub trait EditTerrain {
    /// Changes the [`Terrain`], its colliders and its [`Recipe`] at once, and its meshes before the frame is drawn. It
    /// triggers [`Edited`] or [`EditRefused`], and later [`Measured`](super::Measured).
    ///
    /// If the entity's level is still on its way, the edit waits for it, and is made just before `Finished`. An
    /// edit of a child that draws the terrain or makes it solid, such as one that a ray has hit, goes to the terrain.
    fn edit_terrain(&mut self, earthwork: Earthwork) -> &mut Self;
}

impl EditTerrain for EntityCommands<'_> {
    fn edit_terrain(&mut self, earthwork: Earthwork) -> &mut Self {
        self.queue_silenced(|mut entity: EntityWorldMut| _ = entity.edit_terrain(earthwork))
    }
}

impl EditTerrain for EntityWorldMut<'_> {
    fn edit_terrain(&mut self, earthwork: Earthwork) -> &mut Self {
        #[cfg(any(feature = "render", feature = "avian"))]
        if let Ok((_, of)) = self.get_components::<(&crate::plugin::children::Spawned, &ChildOf)>() {
            let parent = of.parent();
            self.world_scope(|world| _ = world.entity_mut(parent).edit_terrain(earthwork));
            return self;
        }
        self.entry::<Waiting>().or_default().get_mut().0.push_back(earthwork);
        make_waiting(self);
        self
    }
}

/// An earthwork has been made on a terrain.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The entity of the terrain.
    pub entity: Entity,
    /// What was made. Another machine that makes the same edits in the same order gets the same level.
    pub earthwork: Earthwork,
    /// The columns of the vertices whose heights or covers have changed. It is empty if the ground needed no change.
    pub columns: Range<usize>,
    /// Their rows.
    pub rows: Range<usize>,
}

/// An earthwork could not be made, and nothing has changed.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct EditRefused {
    /// The entity that it was for.
    pub entity: Entity,
    /// What was asked for.
    pub earthwork: Earthwork,
    /// Why.
    pub error: Error,
}

/// Comes before [`Edited`], so that a game's observers find the colliders changed.
#[derive(EntityEvent)]
pub(crate) struct GroundMoved {
    pub entity: Entity,
}

/// The edits that have not been made yet, the oldest first.
#[derive(Component, Default)]
pub(super) struct Waiting(VecDeque<Earthwork>);

pub(super) fn catch_up(mut entity: EntityWorldMut) {
    make_waiting(&mut entity);
}

/// For a run that was cancelled, and an asset that has failed to load.
pub(super) fn catch_up_all(mut commands: Commands, all: Query<(Entity, &Waiting)>) {
    for (entity, _) in all.iter().filter(|(_, waiting)| !waiting.0.is_empty()) {
        commands.entity(entity).queue_silenced(catch_up);
    }
}

fn make_waiting(entity: &mut EntityWorldMut) {
    // An observer of one edit may despawn the entity, or start its run again.
    while !entity.is_despawned() && !is_level_on_its_way(entity) {
        let Some(earthwork) = entity.get_mut::<Waiting>().and_then(|mut waiting| waiting.0.pop_front()) else { return };
        let (id, made) = (entity.id(), make(entity, &earthwork));
        entity.world_scope(|world| {
            match made {
                Ok(changed) => {
                    let [columns, rows] = changed.map(Window::ranges).unwrap_or_default();
                    world.trigger(GroundMoved { entity: id });
                    world.flush();
                    world.trigger(Edited { entity: id, earthwork, columns, rows });
                }
                Err(error) => {
                    warn!("the terrain on {id} was not edited: {error}");
                    world.trigger(EditRefused { entity: id, earthwork, error });
                }
            }
            world.flush();
        });
    }
}

fn is_level_on_its_way(entity: &EntityWorldMut) -> bool {
    entity.contains::<Due>() || entity.get::<Run>().is_some_and(Run::is_live)
}

fn make(entity: &mut EntityWorldMut, earthwork: &Earthwork) -> Result<Option<Window>> {
    let wrong = |ground| Error::setting("the ground to edit", ground, "a finished terrain");
    let terrain = match entity.get::<Terrain>() {
        Some(_) if entity.contains::<Draft>() => Err(wrong("a draft")),
        None if entity.contains::<Endless>() => Err(wrong("endless")),
        terrain => terrain.ok_or_else(|| wrong("missing")),
    }?;
    // A recipe works its extent out in another way. With half the slack, it never refuses what was made here.
    earthwork.validate(terrain.heightmap().extent().map(|side| side / 1.0005))?;
    if let Some(mut recipe) = entity.get_mut::<Recipe>() {
        check_range("the number of earthworks", recipe.earthworks().len() + 1, 0..=MOST_EARTHWORKS)?;
        recipe.push(earthwork.clone());
    }
    let changed = entity.get_mut::<Terrain>().and_then(|mut terrain| terrain.edit(earthwork.clone()));
    if !entity.contains::<Editable>() {
        entity.insert(Editable);
    }
    Ok(changed)
}
