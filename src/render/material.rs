//! The materials of ground and water: Bevy's standard one, with a shader that blends the palette on top.

use std::sync::Arc;

use bevy::asset::embedded_asset;
use bevy::pbr::{ExtendedMaterial, MaterialExtension};
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

use super::part::TerrainPart;
use super::subject::Subject;
use crate::shading::Overlay;
use crate::surface::Palette;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "terrain.wgsl");
    app.add_plugins(MaterialPlugin::<TerrainMaterial>::default());
}

type Dress = Arc<dyn Fn(&mut EntityCommands) + Send + Sync>;

fn dress<M: Material>(material: Handle<M>) -> Dress {
    Arc::new(move |part| _ = part.insert(MeshMaterial3d(material.clone())))
}

/// On a terrain's entity, draws it with materials of the game's own, of any type.
///
/// | Attribute of the ground's meshes | Holds |
/// |---|---|
/// | Colour | The palette's blend and the overlay, which a plain `StandardMaterial` shows as it is. Alpha is 1 or more: up to 2 under woods, scree and roads, and 3 under rivers and lakes |
/// | UV 0 | 1 where the ground is accessible, and 1 where it is walkable |
/// | UV 1 | Its height above the sea, and how far it lies below its surroundings, as shares of the map's side |
#[derive(Component, Clone)]
pub struct OwnMaterial {
    ground: Dress,
    water: Option<Dress>,
}

impl OwnMaterial {
    /// For the ground and the rim. The water keeps the crate's material.
    pub fn new<M: Material>(ground: Handle<M>) -> Self {
        Self { ground: dress(ground), water: None }
    }

    /// For the water too.
    pub fn water<M: Material>(self, water: Handle<M>) -> Self {
        Self { water: Some(dress(water)), ..self }
    }
}

pub(super) type TerrainMaterial = ExtendedMaterial<StandardMaterial, Blend>;

/// The numbers of `terrain.wgsl`'s `Look`.
#[derive(Asset, AsBindGroup, TypePath, Clone, Debug)]
pub(super) struct Blend {
    #[uniform(100)]
    colours: [Vec4; 9],
    /// The snow line, the slope limit as a rise over a run, the map's side, and 1 if there is a sea.
    #[uniform(100)]
    measures: Vec4,
    /// 1 for the walkable overlay, 1 for water, 1 to show the vertices' own colours, and the heath line or 0.
    #[uniform(100)]
    switches: Vec4,
}

impl MaterialExtension for Blend {
    fn fragment_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/terrain.wgsl".into()
    }
}

/// Those of one terrain with one look. They are freed with the last chunk that has them.
#[derive(Clone)]
pub(super) struct Materials {
    ground: Dress,
    water: Dress,
    is_own: bool,
}

impl Materials {
    pub fn new(
        assets: &mut Assets<TerrainMaterial>,
        subject: &Subject,
        (palette, overlay): (Palette, Overlay),
        own: Option<&OwnMaterial>,
    ) -> Self {
        let ((side, slope_limit, sea_level), flag) = (subject.measures(), |is_on: bool| f32::from(u8::from(is_on)));
        let measures = Vec4::new(palette.snow_line, slope_limit as f32 / 100.0, side, flag(sea_level.is_some()));
        let is_painted = matches!(overlay, Overlay::Slope | Overlay::Edges) && matches!(subject, Subject::Level(_));
        let heath_line = if let Subject::Level(level) = subject { level.climate().heath_line } else { None };
        let mut make = |base: StandardMaterial, is_water: bool| {
            let switches = Vec4::new(
                flag(overlay == Overlay::Walkable),
                flag(is_water),
                flag(is_painted),
                heath_line.unwrap_or(0.0),
            );
            let colours = palette.linear().map(|colour| Vec3::from(colour).extend(1.0));
            dress(assets.add(TerrainMaterial { base, extension: Blend { colours, measures, switches } }))
        };
        let opaque_render_method = bevy::material::OpaqueRendererMethod::Forward;
        let ground =
            || StandardMaterial { perceptual_roughness: 0.95, reflectance: 0.1, opaque_render_method, ..default() };
        let water = || StandardMaterial {
            perceptual_roughness: 0.2,
            reflectance: 0.35,
            alpha_mode: AlphaMode::Blend,
            ..default()
        };
        Self {
            ground: own.map_or_else(|| make(ground(), false), |own| own.ground.clone()),
            water: own.and_then(|own| own.water.clone()).unwrap_or_else(|| make(water(), true)),
            is_own: own.is_some(),
        }
    }

    pub fn is_own(&self) -> bool {
        self.is_own
    }

    pub fn put_on(&self, entity: &mut EntityCommands, part: TerrainPart) {
        if part == TerrainPart::Water { (self.water)(entity) } else { (self.ground)(entity) }
    }
}
