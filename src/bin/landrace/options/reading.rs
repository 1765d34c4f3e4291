//! What a heightmap file does not say about itself.

use std::path::{Path, PathBuf};

use bevy_landrace::Recipe;
use bevy_landrace::files::{DecimalMark, Encoding, FileKind, HeightFile, MapUnits, ReadOptions};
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
    /// A stored value that marks a hole, or none to keep even a fill value that lies far from all the ground
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = nodata)]
    nodata: Option<f32>,
    /// The heights of the lowest and the highest cell, in metres, for a file that has no units
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = height_range)]
    height_range: Option<[f32; 2]>,
    /// The unit of a file's x and y [default: what it says, or worked out]
    #[arg(long, value_name = "UNITS")]
    map_units: Option<MapUnitsName>,
    /// The band of a TIFF or .bil file, from 1, or the channel of an EXR
    #[arg(long, value_name = "N or NAME")]
    band: Option<String>,
    /// The columns and rows of a raw file that is not square
    #[arg(long, value_name = "WxH", value_parser = |text: &str| super::pair::<usize>(text, &['x', 'X', '×'], "512x256"))]
    raw_size: Option<[usize; 2]>,
    /// Read raw files as big-endian, whichever order looks like ground
    #[arg(long)]
    big_endian: bool,
    /// Read them as little-endian
    #[arg(long, conflicts_with = "big_endian")]
    little_endian: bool,
    /// Whether the whole numbers of a raw file have a sign [default: worked out]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    signed: Option<bool>,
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

fn nodata(text: &str) -> Result<f32, String> {
    let none = text.eq_ignore_ascii_case("none").then_some(f32::NAN);
    none.or(text.parse().ok()).ok_or_else(|| "expected a number, or none".to_owned())
}

fn height_range(text: &str) -> Result<[f32; 2], String> {
    let [low, high] = super::pair::<f32>(text, &[','], "0,850")?;
    let is_range = low < high && low.abs().max(high.abs()) <= 1e15;
    is_range
        .then_some([low, high])
        .ok_or_else(|| "expected a lower height and then a higher one, such as 0,850".to_owned())
}

#[derive(Clone, Copy, ValueEnum)]
enum MapUnitsName {
    #[value(alias = "meters")]
    Metres,
    Feet,
    Degrees,
    WebMercator,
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
        (options.little_endian, options.signed) = (self.little_endian, self.signed);
        (options.height_range, options.band) = (self.height_range, self.band.clone());
        options.map_units = self.map_units.map(|name| match name {
            MapUnitsName::Metres => MapUnits::Metres,
            MapUnitsName::Feet => MapUnits::Feet,
            MapUnitsName::Degrees => MapUnits::Degrees,
            MapUnitsName::WebMercator => MapUnits::WebMercator,
        });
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
        let others = match self {
            Self::File(file) => file.sidecars.clone(),
            Self::Recipe(recipe) => recipe.sample_files(),
        };
        others.into_iter().chain([path.to_owned()]).collect()
    }

    pub fn into_file(self) -> Result<HeightFile, Failure> {
        match self {
            Self::File(file) => Ok(file),
            Self::Recipe(recipe) => Ok(recipe.build()?.into_heightmap().into()),
        }
    }
}
