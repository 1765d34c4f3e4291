//! Loading the files that Bevy's asset processor has given to another loader, or to none.
//!
//! The processor chooses by the extension alone, and writes its choice in a `.meta` file that the asset server then
//! obeys. So it refuses `one.ron`, and takes `alps.png` for a texture, in which case the load neither ends nor fails.

use bevy::asset::AssetPath;
use bevy::prelude::*;

use super::decoding::{AssetFile, Decode, Files};
use crate::error::Result;

/// How the `.meta` file of an asset that one of our loaders is to load names that.
const OUR_LOADERS: &str = "bevy_landrace::plugin::assets::";

/// Gives `None` where the asset server will load the file, or will say why it cannot.
pub(in crate::plugin) async fn load_if_passed_over<A: Decode>(
    server: AssetServer,
    path: AssetPath<'static>,
) -> Option<Result<A>> {
    let reader = server.get_source(path.source()).ok()?.processed_reader().ok()?;
    if String::from_utf8_lossy(&reader.read_meta_bytes(path.path()).await.ok()?).contains(OUR_LOADERS) {
        return None;
    }
    let mut others = Files::Plain(reader);
    let bytes = others.read(&path).await?;
    Some(A::decode(AssetFile { path: path.clone(), bytes, others }, &A::Options::default()).await)
}
