//! Heightmap files. One that is read is known by its content first and by its extension second.
//!
//! A decoder gives a [`Grid`]: the stored numbers, and what the file declares of them. Files beside it may declare
//! more. Only then is any of it interpreted, in one way for every format.

#[cfg(feature = "formats")]
mod archive;
mod bands;
mod binary;
mod cells;
mod colours;
mod detect;
mod engine;
mod esri;
#[cfg(feature = "formats")]
mod exr;
mod fill_values;
mod foreign;
mod geo;
mod gltf;
mod grid;
mod height_file;
mod interpret;
mod matrix;
mod numbers;
mod options;
mod orientation;
mod picture;
mod points;
mod raw;
mod reading;
mod sidecars;
mod surfer;
mod terragen;
#[cfg(feature = "formats")]
mod tiff;
mod version_1;
mod writing;
mod xml;

pub(crate) use detect::{OPENING, is_raw_extension};
pub use engine::Engine;
use grid::{Grid, MAX_SIDE, Problem, SRTM_VOID, Source, Version, check_claim, damaged, needs_formats};
pub use height_file::HeightFile;
pub use numbers::DecimalMark;
pub use options::{Encoding, MapUnits, ReadOptions};
pub(crate) use picture::{Pixels, is_picture, write_picture};
pub(crate) use reading::StoredFile;
pub use sidecars::is_sidecar;
#[cfg(feature = "plugin")]
pub(crate) use sidecars::sidecar_names;
pub use writing::{WriteOptions, Written};
