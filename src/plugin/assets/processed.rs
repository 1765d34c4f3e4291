//! Loading the files that Bevy's asset processor has given to another loader, or to none.
//!
//! The processor chooses by the extension alone, and writes its choice in a `.meta` file that the asset server then
//! obeys. So it refuses `one.ron`, and takes `alps.png` for a texture, in which case the load neither ends nor fails.

use bevy::asset::AssetPath;
use bevy::asset::meta::{AssetActionMinimal, AssetMetaMinimal};
use bevy::prelude::*;

use super::decoding::{AssetFile, Decode, Files};
use crate::error::Result;

/// How the names of our loaders begin.
const OUR_LOADERS: &str = "bevy_landrace::plugin::assets::";

/// Gives `None` where the asset server will load the file, or will say why it cannot. It says so of one that is to be
/// ignored, which is then loaded here as one that `was_refused`.
pub(in crate::plugin) async fn load_if_passed_over<A: Decode>(
    server: AssetServer,
    path: AssetPath<'static>,
    was_refused: bool,
) -> Option<Result<A>> {
    let reader = server.get_source(path.source()).ok()?.processed_reader().ok()?;
    let meta: AssetMetaMinimal = ron::de::from_bytes(&reader.read_meta_bytes(path.path()).await.ok()?).ok()?;
    let is_for_another = matches!(meta.asset, AssetActionMinimal::Load { loader } if !loader.starts_with(OUR_LOADERS));
    if !(was_refused || is_for_another) {
        return None;
    }
    let mut others = Files::Plain(reader);
    let bytes = others.read(&path).await?;
    Some(A::decode(AssetFile { path: path.clone(), bytes, others }, &A::Options::default()).await)
}
