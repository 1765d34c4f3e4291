//! Keeps the ground near each terrain's viewers planted.
//!
//! The ground is cut into square tiles, which the workers plant one at a time. The crate's own plants are drawn in
//! blocks: an entity's mesh holds 32 copies of a plant, and its shader finds each one's place in a table. All blocks of
//! a kind share a mesh and a material, so Bevy draws them in one call.

mod active_rules;
mod grid;
mod material;
mod natural;
mod placing;
mod planted;
mod request;
mod rules;
mod scenes;
mod sculpt;
mod shapes;
mod spawner;
mod species;
mod squares;
mod table;
mod tile;
mod vegetation;

use active_rules::PlantOptions;
use bevy::prelude::*;
use material::PlantMaterial;
pub use planted::Planted;
pub use request::Plants;
pub use rules::Plant;
pub(super) use scenes::dress_new_meshes;
use spawner::PlantSpawner;
pub use species::Species;
use table::Table;
pub(super) use vegetation::Vegetation;

use super::quality::{Quality, TerrainDetail};
use super::subject::{Subject, palette_of};
use super::surroundings::Surroundings;
use super::viewer::Viewers;
use crate::plugin::{Draft, Terrain};
use crate::programs::Endless;
use crate::shading::Overlay;
use crate::surface::Palette;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((MaterialPlugin::<PlantMaterial>::default(), scenes::plugin)).init_resource::<Table>();
    app.register_type::<Species>().register_type::<Planted>();
    app.register_required_components::<Terrain, Vegetation>().register_required_components::<Endless, Vegetation>();
}

type Ground<'a> = (Option<&'a Terrain>, Option<Ref<'a, Endless>>, Option<&'a Surroundings>, Has<Draft>);
type Wishes<'a> = (Option<Ref<'a, Plants>>, Option<&'a Palette>, Option<&'a Overlay>);

pub(super) fn update(
    mut spawner: PlantSpawner,
    mut terrains: Query<(Entity, Ground, Wishes, &Viewers, &mut Vegetation)>,
    (quality, detail): (Res<Quality>, Res<TerrainDetail>),
    parts: Query<(), With<Planted>>,
) {
    let may_lack_parts = spawner.has_losses();
    let pace = detail.uploads_a_frame.max(1);
    let mut spawns = pace.saturating_mul(2);
    for (entity, (terrain, endless, surroundings, is_draft), (plants, palette, overlay), viewers, mut vegetation) in
        &mut terrains
    {
        // A draft is soon replaced.
        let Some(plants) = plants.filter(|_| !is_draft && (terrain.is_some() || endless.is_some())) else {
            vegetation.clear(&mut spawner);
            spawner.despawn(entity);
            continue;
        };
        let palette = palette_of(palette, terrain, endless.as_deref());
        let options = PlantOptions { palette, surroundings: terrain.and(surroundings).copied(), quality: *quality };
        let is_new_ground = match terrain {
            Some(terrain) => !vegetation.follow_edits(&mut spawner, terrain),
            None => endless.as_ref().is_some_and(Ref::is_changed),
        };
        if may_lack_parts {
            vegetation.notice_losses(|part| parts.contains(part));
        }
        let subject = || Subject::of(terrain, endless.as_deref());
        let rules = || subject().map_or(Vec::new(), |subject| plants.on(&subject, &palette));
        if (is_new_ground || plants.is_changed() || !vegetation.take_options(options, rules))
            && let Some(subject) = subject()
        {
            vegetation.begin(&mut spawner, subject, &plants, options);
        }
        let hides_nothing = overlay.is_none_or(|overlay| *overlay == Overlay::None);
        let visibility = if hides_nothing { Visibility::Inherited } else { Visibility::Hidden };
        vegetation.update(&mut spawner, (entity, terrain), (viewers, visibility), pace, &mut spawns);
        spawner.despawn(entity);
    }
}
