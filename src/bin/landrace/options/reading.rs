//! What a heightmap file does not say about itself.

use std::path::Path;

use bevy_landrace::{Encoding, HeightFile, Heightmap, ReadOptions, Recipe, Result, has_extension};
use clap::{Args, ValueEnum};

use crate::console::note;

#[derive(Args)]
#[command(next_help_heading = "Reading heightmaps")]
pub struct ReadingOptions {
    /// How a coloured picture holds its heights
    #[arg(long)]
    encoding: Option<EncodingName>,
    /// The stored value that marks a hole
    #[arg(long, value_name = "V")]
    nodata: Option<f32>,
    /// The columns and rows of a raw file that is not square
    #[arg(long, value_name = "WxH", value_parser = |text: &str| super::pair::<usize>(text, &['x', 'X', '×'], "512x256"))]
    raw_size: Option<[usize; 2]>,
    /// Read raw files as big-endian, whichever order looks like ground
    #[arg(long)]
    big_endian: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum EncodingName {
    TerrainRgb,
    Terrarium,
}

impl ReadingOptions {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.encoding = self.encoding.map(|name| match name {
            EncodingName::TerrainRgb => Encoding::TerrainRgb,
            EncodingName::Terrarium => Encoding::Terrarium,
        });
        (options.nodata, options.raw_size, options.big_endian) = (self.nodata, self.raw_size, self.big_endian);
        options
    }

    pub fn file(&self, path: &Path) -> Result<HeightFile> {
        if has_extension(path, "ron") {
            return Ok(Recipe::read(path)?.build()?.into_heightmap().into());
        }
        HeightFile::read(path, &self.options())
    }

    pub fn heightmap(&self, path: &Path) -> Result<Heightmap> {
        Ok(self.noted(path)?.heightmap)
    }

    /// The file, with a note if some heights had to be made up.
    pub fn noted(&self, path: &Path) -> Result<HeightFile> {
        let file = self.file(path)?;
        if !file.holes.is_empty() {
            note(format!("{}: filled {} nodata cells from the ground around them", path.display(), file.holes.len()));
        }
        Ok(file)
    }
}
