//! The materials that a terrain's chunks wear.

mod cover_textures;
mod ground;
mod layered;
mod own;
mod patterns;
mod water;

use bevy::asset::embedded_asset;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::RenderApp;
pub use cover_textures::{CoverTexture, CoverTextures};
pub(super) use cover_textures::{Packed, pack_textures};
use ground::GroundMaterial;
pub use own::OwnMaterial;
pub(super) use own::{Dress, dress};
use water::WaterMaterial;

use super::part::TerrainPart;
use super::quality::Quality;
use super::subject::{Look, Subject};
use super::viewer::Viewers;
use crate::plugin::Terrain;
use crate::programs::Endless;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "shaders/clouds.wgsl");
    embedded_asset!(app, "shaders/ground.wgsl");
    embedded_asset!(app, "shaders/ground_look.wgsl");
    embedded_asset!(app, "shaders/ground_vertex.wgsl");
    embedded_asset!(app, "shaders/light.wgsl");
    embedded_asset!(app, "shaders/patterns.wgsl");
    embedded_asset!(app, "shaders/plant.wgsl");
    embedded_asset!(app, "shaders/plant_io.wgsl");
    embedded_asset!(app, "shaders/plant_prepass.wgsl");
    embedded_asset!(app, "shaders/plant_vertex.wgsl");
    embedded_asset!(app, "shaders/prepass.wgsl");
    embedded_asset!(app, "shaders/viewers.wgsl");
    embedded_asset!(app, "shaders/water.wgsl");
    app.add_plugins((MaterialPlugin::<GroundMaterial>::default(), MaterialPlugin::<WaterMaterial>::default()));
    app.register_required_components::<Terrain, Packed>().register_required_components::<Endless, Packed>();
    app.init_resource::<Patterns>();
}

/// What `patterns.wgsl` reads. Ground is mostly seen at a slant, where only the second stays sharp, at some cost.
#[derive(Resource, Default)]
pub(super) struct Patterns {
    pub plain: Handle<Image>,
    sharp: Handle<Image>,
    /// On a software GPU the cost is most of a frame, so only high quality pays it.
    is_software: bool,
}

pub(super) fn bake_patterns(app: &mut App) {
    if app.get_sub_app(RenderApp).is_some() {
        let plain = patterns::bake();
        let mut sharp = plain.clone();
        sharp.sampler.get_or_init_descriptor().set_anisotropic_filter(4);
        let [plain, sharp] = [plain, sharp].map(|image| app.world_mut().add_asset(image));
        let is_software = app.world().get_resource().map(Quality::suiting) == Some(Quality::Low);
        app.insert_resource(Patterns { plain, sharp, is_software });
    }
}

/// Those of one terrain with one look. They are freed with the last chunk that has them.
#[derive(Clone)]
pub(super) struct Materials {
    ground: Dress,
    water: Dress,
}

impl Materials {
    pub fn put_on(&self, entity: &mut EntityCommands, part: TerrainPart) {
        if part == TerrainPart::Water { (self.water)(entity) } else { (self.ground)(entity) }
    }
}

#[derive(SystemParam)]
pub(super) struct MaterialMaker<'w> {
    grounds: ResMut<'w, Assets<GroundMaterial>>,
    waters: ResMut<'w, Assets<WaterMaterial>>,
    patterns: Res<'w, Patterns>,
}

impl MaterialMaker<'_> {
    pub fn make(
        &mut self,
        subject: &Subject,
        look: &Look,
        viewers: &Viewers,
        textures: &Packed,
        own: Option<&OwnMaterial>,
    ) -> Materials {
        let is_sharp = look.quality == Quality::High || (look.quality == Quality::Medium && !self.patterns.is_software);
        let patterns = if is_sharp { &self.patterns.sharp } else { &self.patterns.plain };
        let ground =
            || dress(self.grounds.add(GroundMaterial::new(subject, look, [patterns, &viewers.table], textures)));
        let water = || dress(self.waters.add(WaterMaterial::new(subject, look, patterns)));
        Materials {
            ground: own.map_or_else(ground, |own| own.ground.clone()),
            water: own.and_then(|own| own.water.clone()).unwrap_or_else(water),
        }
    }
}
