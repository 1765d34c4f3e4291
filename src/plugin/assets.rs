//! Heightmaps, recipes, sketches and Planet Wars maps as assets.

mod decoding;
mod processed;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext, UntypedAssetId, VisitAssetDependencies};
use bevy::prelude::*;
pub(super) use decoding::Decode;
pub use decoding::SketchOptions;
use decoding::{AssetFile, Files};
pub(super) use processed::load_if_passed_over;

use crate::error::{Error, Result};
use crate::heightmap::{HeightFile, Heightmap};
use crate::planet_wars::Map;
use crate::recipe::Recipe;
use crate::sketch::Sketch;

/// Makes a type from the Bevy-free layers an asset, as Bevy's derive would, and makes its loader. A game's `.meta`
/// files name the loaders by their paths, so they must stay in this module.
macro_rules! assets {
    ($($type:ident by $loader:ident for $extensions:expr;)*) => {
        pub(super) fn plugin(app: &mut App) {
            $(app.init_asset::<$type>().register_asset_loader($loader);)*
        }

        $(
            impl Asset for $type {}

            impl VisitAssetDependencies for $type {
                fn visit_dependencies(&self, _: &mut impl FnMut(UntypedAssetId)) {}
            }

            #[derive(TypePath)]
            struct $loader;

            impl AssetLoader for $loader {
                type Asset = $type;
                type Settings = <$type as Decode>::Options;
                type Error = Error;

                async fn load(
                    &self,
                    reader: &mut dyn Reader,
                    options: &Self::Settings,
                    context: &mut LoadContext<'_>,
                ) -> Result<$type> {
                    <$type as Decode>::decode(file_of(reader, context).await?, options).await
                }

                fn extensions(&self) -> &[&str] {
                    &$extensions
                }
            }
        )*
    };
}

assets! {
    Heightmap by HeightmapLoader for ["r16", "r32", "hgt", "ter", "asc", "landrace.png", "landrace.tif", "landrace.exr"];
    HeightFile by HeightFileLoader for [];
    Recipe by RecipeLoader for ["recipe.ron"];
    Sketch by SketchLoader for ["sketch.txt"];
    Map by MapLoader for ["planets.txt"];
}

bevy::reflect::impl_type_path!((in bevy_landrace) Heightmap);
bevy::reflect::impl_type_path!((in bevy_landrace) HeightFile);

async fn file_of<'a, 'b>(reader: &mut dyn Reader, context: &'a mut LoadContext<'b>) -> Result<AssetFile<'a, 'b>> {
    let (path, mut bytes) = (context.path().clone(), Vec::new());
    let read = reader.read_to_end(&mut bytes).await;
    read.map_err(|error| Error::file(path.path(), format!("cannot be read: {error}")))?;
    Ok(AssetFile { path, bytes, others: Files::Watched(context) })
}
