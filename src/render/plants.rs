//! Keeps the ground near each terrain's viewers planted.
//!
//! The ground is cut into square plots, which the workers plant one at a time. The crate's own plants are drawn in
//! blocks: an entity's mesh holds 32 copies of a plant, and its shader finds each one's place in a table. All blocks of
//! a kind share a mesh and a material, so Bevy draws them in one call.

mod bed;
mod garden;
mod growing;
mod material;
mod natural;
mod nursery;
mod planted;
mod plot;
mod rules;
mod scenes;
mod sculpt;
mod shapes;
mod sowing;
mod species;
mod squares;
mod table;

use bevy::prelude::*;
pub(super) use garden::Garden;
use growing::Order;
use material::PlantMaterial;
pub use natural::Plants;
use nursery::Nursery;
pub use planted::Planted;
pub use rules::Plant;
pub(super) use scenes::dress_new_meshes;
pub use species::Species;
use table::Table;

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
    app.register_required_components::<Terrain, Garden>().register_required_components::<Endless, Garden>();
}

type Ground<'a> = (Option<&'a Terrain>, Option<Ref<'a, Endless>>, Option<&'a Surroundings>, Has<Draft>);
type Wishes<'a> = (Option<Ref<'a, Plants>>, Option<&'a Palette>, Option<&'a Overlay>);

pub(super) fn tend(
    mut nursery: Nursery,
    mut terrains: Query<(Entity, Ground, Wishes, &Viewers, &mut Garden)>,
    (quality, detail): (Res<Quality>, Res<TerrainDetail>),
    parts: Query<(), With<Planted>>,
) {
    let may_lack_parts = nursery.has_losses();
    let pace = detail.uploads_a_frame.max(1);
    let mut spawns = pace.saturating_mul(2);
    for (entity, (terrain, endless, surroundings, is_draft), (plants, palette, overlay), viewers, mut garden) in
        &mut terrains
    {
        // A draft is soon replaced.
        let Some(plants) = plants.filter(|_| !is_draft && (terrain.is_some() || endless.is_some())) else {
            garden.clear(&mut nursery);
            nursery.despawn_uprooted(entity);
            continue;
        };
        let palette = palette_of(palette, terrain, endless.as_deref());
        let order = Order { palette, surroundings: terrain.and(surroundings).copied(), quality: *quality };
        let is_new_ground = match terrain {
            Some(terrain) => !garden.follow_edits(&mut nursery, terrain),
            None => endless.as_ref().is_some_and(Ref::is_changed),
        };
        if may_lack_parts {
            garden.notice_losses(|part| parts.contains(part));
        }
        let subject = || Subject::of(terrain, endless.as_deref());
        let rules = || subject().map_or(Vec::new(), |subject| plants.on(&subject, &palette));
        if (is_new_ground || plants.is_changed() || !garden.take_order(order, rules))
            && let Some(subject) = subject()
        {
            garden.begin(&mut nursery, subject, &plants, order);
        }
        let hides_nothing = overlay.is_none_or(|overlay| *overlay == Overlay::None);
        let visibility = if hides_nothing { Visibility::Inherited } else { Visibility::Hidden };
        garden.tend(&mut nursery, (entity, terrain), (viewers, visibility), pace, &mut spawns);
        nursery.despawn_uprooted(entity);
    }
}
