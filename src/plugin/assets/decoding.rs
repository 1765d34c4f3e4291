//! From an asset's bytes, and those of the files that go with it, to the asset.

use std::path::Path;

use bevy::asset::io::ErasedAssetReader;
use bevy::asset::{AssetPath, LoadContext};
use bevy::prelude::*;
use bevy::tasks::ConditionalSendFuture;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::heightmap::{HeightFile, Heightmap, ReadOptions, StoredFile, sidecar_names};
use crate::parallel;
use crate::planet_wars::Map;
use crate::recipe::{Recipe, Unresolved};
use crate::sketch::Sketch;
use crate::text::decode_text;

/// An asset's own file, and the way to others.
pub struct AssetFile<'a, 'b> {
    pub path: AssetPath<'static>,
    pub bytes: Vec<u8>,
    pub others: Files<'a, 'b>,
}

pub enum Files<'a, 'b> {
    /// A change to a file that is read in this way reloads the asset.
    Watched(&'a mut LoadContext<'b>),
    Plain(&'a dyn ErasedAssetReader),
}

impl Files<'_, '_> {
    pub async fn read(&mut self, path: &AssetPath<'static>) -> Option<Vec<u8>> {
        match self {
            Self::Watched(context) => context.read_asset_bytes(path.clone()).await.ok(),
            Self::Plain(files) => {
                let mut bytes = Vec::new();
                files.read(path.path()).await.ok()?.read_to_end(&mut bytes).await.ok()?;
                Some(bytes)
            }
        }
    }

    /// The files that go with a heightmap.
    async fn sidecars_of(&mut self, heightmap: &AssetPath<'_>) -> Vec<(String, Vec<u8>)> {
        let mut found = Vec::new();
        for name in sidecar_names(&heightmap.path().file_name().unwrap_or_default().to_string_lossy()) {
            let path = AssetPath::from_path_buf(heightmap.path().with_file_name(&name))
                .with_source(heightmap.source().clone_owned());
            found.extend(self.read(&path).await.map(|bytes| (name, bytes)));
        }
        found
    }
}

/// Public only so that it can be a bound: it cannot be named from outside.
pub trait Decode: Sized {
    type Options: Default + Send + Sync;

    fn decode(file: AssetFile, options: &Self::Options) -> impl ConditionalSendFuture<Output = Result<Self>>;
}

impl Decode for HeightFile {
    type Options = ReadOptions;

    async fn decode(AssetFile { path, bytes, mut others }: AssetFile<'_, '_>, options: &ReadOptions) -> Result<Self> {
        let beside = others.sidecars_of(&path).await;
        let file = parallel::alone(|| {
            StoredFile::InMemory { path: path.path(), bytes: &bytes, beside: &beside }.read(options)
        })?;
        file.notes.iter().for_each(|note| info!("{path}: {note}"));
        Ok(file)
    }
}

impl Decode for Heightmap {
    type Options = ReadOptions;

    async fn decode(file: AssetFile<'_, '_>, options: &ReadOptions) -> Result<Self> {
        <HeightFile as Decode>::decode(file, options).await.map(HeightFile::into_metres)
    }
}

impl Decode for Recipe {
    type Options = ();

    async fn decode(AssetFile { path: own, bytes, mut others }: AssetFile<'_, '_>, (): &()) -> Result<Self> {
        let (recipe, mut files) = (Unresolved::parse(&decode_text(&bytes), own.path())?, Vec::new());
        for place in recipe.sample_places() {
            let Ok(path) = own.resolve_embed_str(&place) else { continue };
            let Some(bytes) = others.read(&path).await else { continue };
            files.push((place, bytes, others.sidecars_of(&path).await));
        }
        parallel::alone(|| {
            recipe.resolve(own.path(), &|place| {
                let (place, bytes, beside) = files.iter().find(|file| file.0 == place)?;
                Some(StoredFile::InMemory { path: Path::new(place), bytes, beside })
            })
        })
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

impl Decode for Sketch {
    type Options = SketchOptions;

    async fn decode(file: AssetFile<'_, '_>, options: &SketchOptions) -> Result<Self> {
        Sketch::decode(&file.bytes, file.path.path(), options.zones)
    }
}

impl Decode for Map {
    type Options = ();

    async fn decode(file: AssetFile<'_, '_>, (): &()) -> Result<Self> {
        decode_text(&file.bytes).parse().map_err(|error| Error::file(file.path.path(), error))
    }
}
