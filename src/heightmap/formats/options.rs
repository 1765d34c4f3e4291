//! What a file does not say about itself.

use serde::{Deserialize, Serialize};

use super::numbers::DecimalMark;

/// What a file does not say about itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How a coloured picture holds its heights. Grey pictures ignore it.
    pub encoding: Option<Encoding>,
    /// A stored value that marks a hole, besides NaN and what the file declares. A fill value that lies far from all
    /// the ground is taken for one too, unless this is NaN.
    pub nodata: Option<f32>,
    /// The columns and rows of a raw file. Without it the file must be as long as a square one.
    pub raw_size: Option<[usize; 2]>,
    /// Reads a raw file as big-endian. Without it the byte order that gives smooth ground is taken.
    pub big_endian: bool,
    /// Reads a raw file as little-endian.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub little_endian: bool,
    /// Whether the whole numbers of a raw file have a sign. Without it that is worked out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signed: Option<bool>,
    /// The decimal mark of a text file, where a number such as 1,234 leaves it in doubt.
    pub decimal: Option<DecimalMark>,
    /// Whether the first row of numbers in a text matrix only names the columns. Without it that is worked out.
    pub header: Option<bool>,
    /// The same for its first column.
    pub index: Option<bool>,
    /// The band of a TIFF or `.bil` file, counted from 1, or the name of an EXR's channel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<String>,
    /// The unit of the file's coordinates, in place of what it says or what is worked out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map_units: Option<MapUnits>,
    /// The heights, in metres, of the file's lowest and highest cells, in place of any units that it has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height_range: Option<[f32; 2]>,
}

/// A way of packing metres into red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Encoding {
    /// −10000 + (65536 R + 256 G + B) / 10.
    TerrainRgb,
    /// 256 R + G + B / 256 − 32768.
    Terrarium,
}

/// The unit of a file's x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MapUnits {
    /// Metres on the ground.
    Metres,
    /// Feet on the ground.
    Feet,
    /// Degrees of longitude and latitude on the Earth.
    Degrees,
    /// The units of EPSG:3857, which are metres only at the equator.
    WebMercator,
}

impl ReadOptions {
    /// The band that is asked for, counted from 0, in a file that has `count` and numbers them.
    pub(super) fn band_among(&self, count: usize) -> Result<usize, String> {
        let Some(band) = &self.band else { return Ok(0) };
        let number = band.parse().ok().filter(|number| (1..=count).contains(number));
        number.map(|number: usize| number - 1).ok_or_else(|| format!("has no band {band:?}: give --band 1 to {count}"))
    }
}
