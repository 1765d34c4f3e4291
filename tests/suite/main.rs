//! The integration tests, in one binary because each binary links Bevy.

mod breeding;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod corpus;
mod erosion;
mod files;
mod fixtures;
mod goal;
#[cfg(feature = "render")]
mod meshes;
mod patch_search;
mod plain;
#[cfg(feature = "plugin")]
mod queries;
#[cfg(feature = "plugin")]
mod runs;
mod stitching;
#[cfg(feature = "plugin")]
mod test_app;
