//! Heightmaps, recipes, sketches and Planet Wars maps as assets.

use std::path::Path;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, LoadContext, UntypedAssetId, VisitAssetDependencies};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::heightmap::{HeightFile, Heightmap, ReadOptions, StoredFile, sidecar_names};
use crate::planet_wars::Map;
use crate::recipe::{Recipe, Unresolved};
use crate::sketch::Sketch;
use crate::text::decode_text;

/// Loads [`Heightmap`], [`HeightFile`], [`Recipe`], [`Sketch`] and [`Map`] assets, and keeps each [`FromAsset`](super::FromAsset) entity
/// in step with its own. It does nothing in an app that has no `AssetPlugin` yet.
///
/// A loader is chosen by the type that is asked for, as in `load::<Heightmap>("alps.png")`. None claims an extension
/// that a game's other assets have, so `load::<Image>` and untyped loads of a PNG give textures as before.
pub struct LevelAssetPlugin;

impl Plugin for LevelAssetPlugin {
    fn build(&self, app: &mut App) {
        if app.world().contains_resource::<AssetServer>() {
            app.init_asset::<Heightmap>().register_asset_loader(HeightmapLoader);
            app.init_asset::<HeightFile>().register_asset_loader(HeightFileLoader);
            app.init_asset::<Recipe>().register_asset_loader(RecipeLoader);
            app.init_asset::<Sketch>().register_asset_loader(SketchLoader);
            app.init_asset::<Map>().register_asset_loader(MapLoader);
            app.add_plugins(super::from_asset::plugin);
        }
    }
}

/// Makes a type from the Bevy-free layers an asset, as Bevy's derive would.
macro_rules! asset {
    ($($type:ident),*) => {$(
        impl Asset for $type {}

        impl VisitAssetDependencies for $type {
            fn visit_dependencies(&self, _: &mut impl FnMut(UntypedAssetId)) {}
        }

        impl TypePath for $type {
            fn type_path() -> &'static str {
                concat!("bevy_landrace::", stringify!($type))
            }

            fn short_type_path() -> &'static str {
                stringify!($type)
            }
        }
    )*};
}

asset!(Heightmap, HeightFile, Recipe, Sketch, Map);

async fn bytes_of(reader: &mut dyn Reader, context: &LoadContext<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = reader.read_to_end(&mut bytes).await;
    read.map(|_| bytes).map_err(|error| Error::file(context.path().path(), format!("cannot be read: {error}")))
}

/// The files that go with a heightmap. They are read through the context, so that a change to one reloads the asset.
async fn sidecars_of(heightmap: &AssetPath<'_>, context: &mut LoadContext<'_>) -> Vec<(String, Vec<u8>)> {
    let mut found = Vec::new();
    for name in sidecar_names(&heightmap.path().file_name().unwrap_or_default().to_string_lossy()) {
        let path = AssetPath::from_path_buf(heightmap.path().with_file_name(&name))
            .with_source(heightmap.source().clone_owned());
        found.extend(context.read_asset_bytes(path).await.ok().map(|bytes| (name, bytes)));
    }
    found
}

async fn height_file(
    reader: &mut dyn Reader,
    options: &ReadOptions,
    context: &mut LoadContext<'_>,
) -> Result<HeightFile> {
    let (own, bytes) = (context.path().clone(), bytes_of(reader, context).await?);
    let beside = sidecars_of(&own, context).await;
    let file = StoredFile::InMemory { path: own.path(), bytes: &bytes, beside: &beside }.read(options)?;
    file.notes.iter().for_each(|note| info!("{own}: {note}"));
    Ok(file)
}

#[derive(TypePath)]
struct HeightFileLoader;

impl AssetLoader for HeightFileLoader {
    type Asset = HeightFile;
    type Settings = ReadOptions;
    type Error = Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        options: &ReadOptions,
        context: &mut LoadContext<'_>,
    ) -> Result<HeightFile> {
        height_file(reader, options, context).await
    }
}

#[derive(TypePath)]
struct HeightmapLoader;

impl AssetLoader for HeightmapLoader {
    type Asset = Heightmap;
    type Settings = ReadOptions;
    type Error = Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        options: &ReadOptions,
        context: &mut LoadContext<'_>,
    ) -> Result<Heightmap> {
        height_file(reader, options, context).await.map(HeightFile::into_metres)
    }

    fn extensions(&self) -> &[&str] {
        &["r16", "r32", "hgt", "ter", "asc"]
    }
}

#[derive(TypePath)]
struct RecipeLoader;

impl AssetLoader for RecipeLoader {
    type Asset = Recipe;
    type Settings = ();
    type Error = Error;

    async fn load(&self, reader: &mut dyn Reader, (): &(), context: &mut LoadContext<'_>) -> Result<Recipe> {
        let own = context.path().clone();
        let recipe = Unresolved::parse(&decode_text(&bytes_of(reader, context).await?), own.path())?;
        // Read through the context, so that a change to a sample reloads the recipe.
        let mut files = Vec::new();
        for place in recipe.sample_places() {
            let Ok(path) = own.resolve_embed_str(&place) else { continue };
            let Ok(bytes) = context.read_asset_bytes(path.clone()).await else { continue };
            files.push((place, bytes, sidecars_of(&path, context).await));
        }
        recipe.resolve(own.path(), &|place| {
            let (place, bytes, beside) = files.iter().find(|file| file.0 == place)?;
            Some(StoredFile::InMemory { path: Path::new(place), bytes, beside })
        })
    }

    fn extensions(&self) -> &[&str] {
        &["recipe.ron"]
    }
}

/// The settings of a [`Sketch`] asset.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SketchOptions {
    /// As for [`Sketch::parse`].
    pub zones: Option<u8>,
}

#[derive(TypePath)]
struct SketchLoader;

impl AssetLoader for SketchLoader {
    type Asset = Sketch;
    type Settings = SketchOptions;
    type Error = Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        options: &SketchOptions,
        context: &mut LoadContext<'_>,
    ) -> Result<Sketch> {
        Sketch::decode(&bytes_of(reader, context).await?, context.path().path(), options.zones)
    }

    fn extensions(&self) -> &[&str] {
        &["sketch.txt"]
    }
}

#[derive(TypePath)]
struct MapLoader;

impl AssetLoader for MapLoader {
    type Asset = Map;
    type Settings = ();
    type Error = Error;

    async fn load(&self, reader: &mut dyn Reader, (): &(), context: &mut LoadContext<'_>) -> Result<Map> {
        decode_text(&bytes_of(reader, context).await?)
            .parse()
            .map_err(|error| Error::file(context.path().path(), error))
    }

    fn extensions(&self) -> &[&str] {
        &["planets.txt"]
    }
}
