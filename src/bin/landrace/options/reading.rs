//! What a heightmap file does not say about itself.

use std::path::{Path, PathBuf};

use bevy_landrace::Recipe;
use bevy_landrace::files::{DecimalMark, Encoding, FileKind, HeightFile, ReadOptions};
use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum};

use crate::console::note;
use crate::failure::Failure;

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
    /// The decimal mark of a text file in which a number such as 1,234 could be either
    #[arg(long)]
    decimal: Option<DecimalName>,
    /// Whether the first row of numbers in a text matrix only names the columns [default: worked out]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// Whether its first column only names the rows [default: worked out]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    index: Option<bool>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DecimalName {
    Point,
    Comma,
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
        (options.header, options.index) = (self.header, self.index);
        options.decimal = self.decimal.map(|name| match name {
            DecimalName::Point => DecimalMark::Point,
            DecimalName::Comma => DecimalMark::Comma,
        });
        options
    }

    /// A heightmap, with its notes printed, or the level of a recipe.
    pub fn ground(&self, path: &Path) -> Result<Ground, Failure> {
        match FileKind::of(path)? {
            FileKind::Heightmap => {
                let file = HeightFile::read(path, &self.options())?;
                file.notes.iter().for_each(|remark| note(format!("{}: {remark}", path.display())));
                Ok(Ground::File(file))
            }
            FileKind::Recipe => Ok(Ground::Recipe(Box::new(Recipe::read(path)?))),
            other => Err(Failure::Failed(format!("{}: is {other}, not a heightmap or a recipe", path.display()))),
        }
    }
}

pub enum Ground {
    File(HeightFile),
    Recipe(Box<Recipe>),
}

impl Ground {
    /// `path`, and the other files that it needs.
    pub fn inputs(&self, path: &Path) -> Vec<PathBuf> {
        let samples = if let Self::Recipe(recipe) = self { recipe.sample_files() } else { Vec::new() };
        samples.into_iter().chain([path.to_owned()]).collect()
    }

    pub fn into_file(self) -> Result<HeightFile, Failure> {
        match self {
            Self::File(file) => Ok(file),
            Self::Recipe(recipe) => Ok(recipe.build()?.into_heightmap().into()),
        }
    }
}
