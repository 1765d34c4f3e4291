//! What inspectors, scenes and the remote protocol can see.
//!
//! Scenes hold type paths, so each type has one that names no private module. Whatever is registered as a component
//! must serialise, or a game could not save its world: so `Terrain`, `Endless` and `Run` are not.

use bevy::prelude::*;
use bevy::reflect::{GetTypeRegistration, impl_reflect_opaque};

use super::{Draft, Editable, FromAsset, PlanetNumber};
use crate::battlefield::BattlefieldSettings;
use crate::finish::FinishSettings;
use crate::goal::{Goal, Report};
use crate::heightmap::Heightmap;
use crate::patches::PatchSettings;
use crate::planet_wars::{Map, Planet, PlanetSettings};
use crate::programs::{Program, ProgramSettings};
use crate::recipe::Recipe;
use crate::search::Progress;
use crate::sketch::{Sketch, SketchSettings};

// Each of these is checked as a whole, so it is changed as a whole, by way of its text.
impl_reflect_opaque!((in bevy_landrace) Recipe(Clone, Debug, PartialEq, Serialize, Deserialize));
impl_reflect_opaque!((in bevy_landrace) Program(Clone, Debug, PartialEq, Serialize, Deserialize));
impl_reflect_opaque!((in bevy_landrace) Sketch(Clone, Debug, PartialEq, Serialize, Deserialize));
impl_reflect_opaque!((in bevy_landrace) Map(Clone, Debug, PartialEq, Serialize, Deserialize));

pub(super) fn plugin(app: &mut App) {
    register_with_default::<PatchSettings>(app);
    register_with_default::<ProgramSettings>(app);
    register_with_default::<BattlefieldSettings>(app);
    register_with_default::<PlanetSettings>(app);
    register_with_default::<FinishSettings>(app);
    register_with_default::<Goal>(app);
    register_with_default::<Progress>(app);
    register::<SketchSettings>(app);
    register::<Report>(app);
    register::<Recipe>(app);
    register::<Program>(app);
    register::<Map>(app);
    register::<Planet>(app);
    register::<FromAsset<Heightmap>>(app);
    register::<FromAsset<Recipe>>(app);
    register::<FromAsset<Sketch>>(app);
    register::<FromAsset<Map>>(app);
    app.register_type::<Draft>().register_type::<Editable>().register_type::<PlanetNumber>();
}

/// The layers below know nothing of components, so a type of theirs is told to be one here.
fn register<C: Component + Reflect + TypePath + GetTypeRegistration>(app: &mut App) {
    app.register_type::<C>().register_type_data::<C, ReflectComponent>();
}

pub(crate) fn register_with_default<C: Component + Reflect + TypePath + GetTypeRegistration + Default>(app: &mut App) {
    register::<C>(app);
    app.register_type_data::<C, ReflectDefault>();
}
