//! Heightmap files. The extension picks the format.

mod picture;
mod raw;

use std::path::Path;

pub use picture::Encoding;
pub(crate) use picture::write_picture;

use super::{Heightmap, check_sides};
use crate::error::{Error, Result};
use crate::files::{folder_of, replace_file};

/// What a file does not say about itself.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How a coloured picture holds its heights. Grey pictures ignore it.
    pub encoding: Option<Encoding>,
    /// The stored value that marks a hole. NaN always does.
    pub nodata: Option<f32>,
    /// The columns and rows of a raw file. Without it the file must be square.
    pub raw_size: Option<[usize; 2]>,
    /// Reads a raw file as big-endian. Without it the byte order that gives smooth ground is taken.
    pub big_endian: bool,
}

/// The heights of a file, in its stored units, and where it had none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeightFile {
    /// The heights, with each hole filled from the ground around it.
    pub heightmap: Heightmap,
    /// The holes, as rising indices into [`Heightmap::values`].
    pub holes: Vec<usize>,
}

/// How a written file's numbers relate to real heights.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Written {
    /// The file holds the heights themselves.
    RealHeights,
    /// The file holds whole numbers, stretched over their full range.
    Stretched {
        /// The real height of a stored 0.
        low: f32,
        /// The real height of a stored `top`.
        high: f32,
        /// The greatest stored number.
        top: u16,
    },
}

/// A decoded file, before its holes are found.
struct Grid {
    width: usize,
    height: usize,
    values: Vec<f32>,
}

#[derive(Clone, Copy)]
enum Format {
    Png,
    /// Read through the `formats` feature, and never written.
    OtherPicture,
    /// With the depth that the extension names, if it names one.
    Raw(Option<raw::Depth>),
}

impl Format {
    fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "png" => Self::Png,
            "bmp" | "jpeg" | "jpg" | "pgm" | "tga" if cfg!(feature = "formats") => Self::OtherPicture,
            "raw" => Self::Raw(None),
            "r8" => Self::Raw(Some(raw::Depth::Byte)),
            "r16" => Self::Raw(Some(raw::Depth::Word)),
            "r32" => Self::Raw(Some(raw::Depth::Float)),
            _ => return None,
        })
    }
}

/// Whether `path` has the extension of a format that [`HeightFile::read`] knows.
pub fn can_read(path: impl AsRef<Path>) -> bool {
    Format::of(path.as_ref()).is_some()
}

/// Refuses a path that [`Heightmap::write`] is sure to refuse, so that no work is spent before finding out.
pub fn check_writable(path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    if !matches!(Format::of(path), Some(Format::Png | Format::Raw(_))) {
        return Err(Error::file(path, "cannot write this format: end the name in .png, .raw, .r8, .r16 or .r32"));
    }
    if !folder_of(path).is_dir() {
        return Err(Error::file(path, "its folder does not exist: create it first"));
    }
    Ok(())
}

impl HeightFile {
    /// Reads PNG and raw files (`.raw`, `.r8`, `.r16`, `.r32`), and with the `formats` feature BMP, JPEG, PGM and TGA.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let unreadable = |error| Error::file(path, format!("cannot be read: {error}"));
        if std::fs::metadata(path).map_err(unreadable)?.is_dir() {
            return Err(Error::file(path, "is a folder: name a heightmap file in it"));
        }
        let format = Format::of(path).ok_or_else(|| {
            let others = if cfg!(feature = "formats") { ", .bmp, .jpg, .pgm, .tga" } else { "" };
            Error::file(path, format!("is not a known kind of heightmap: use .png{others}, .raw, .r8, .r16 or .r32"))
        })?;
        let bytes = std::fs::read(path).map_err(unreadable)?;
        match format {
            _ if bytes.is_empty() => Err("is empty: export or copy it again".to_owned()),
            Format::Png | Format::OtherPicture => picture::decode(&bytes, path, options.encoding),
            Format::Raw(depth) => raw::decode(&bytes, depth, options),
        }
        .and_then(|grid| Self::from_grid(grid, options.nodata))
        .map_err(|problem| Error::file(path, problem))
    }

    fn from_grid(grid: Grid, nodata: Option<f32>) -> Result<Self, String> {
        check_sides(grid.width, grid.height).map_err(|error| error.to_string())?;
        let filled = Heightmap::filling_holes([grid.width, grid.height], 1.0, grid.values, nodata);
        let (heightmap, holes) = filled.ok_or("has no heights: every cell is nodata")?;
        Ok(Self { heightmap, holes })
    }
}

/// Reads a grey picture that is already in memory.
pub(crate) fn decode_picture(bytes: &[u8], name: &Path) -> Result<Heightmap> {
    let grid = picture::decode(bytes, name, None).map_err(|problem| Error::file(name, problem))?;
    Heightmap::new(grid.width, grid.height, grid.values)
}

impl Heightmap {
    /// Reads a file that needs no [`ReadOptions`]. See [`HeightFile::read`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        HeightFile::read(path, &ReadOptions::default()).map(|file| file.heightmap)
    }

    /// Writes a 16-bit grey `.png`, or a little-endian raw file with the top row first: `.r8`, `.r16` or `.raw`
    /// (16 bits), or `.r32` (real heights). A file that was there is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Written> {
        self.write_with(path, &WriteOptions::default())
    }

    /// [`Self::write`], with options.
    pub fn write_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Written> {
        let path = path.as_ref();
        check_writable(path)?;
        let range = options.range.unwrap_or_else(|| self.range().into());
        let (bytes, written) = match Format::of(path) {
            Some(Format::Raw(depth)) => raw::encode(self, depth.unwrap_or(raw::Depth::Word), range),
            _ => picture::encode(self, if options.eight_bit { 255 } else { u16::MAX }, range)
                .map_err(|problem| Error::file(path, problem))?,
        };
        replace_file(path, &bytes).map(|()| written)
    }

    /// The heights as whole numbers from 0 to `top`.
    fn stretched(&self, top: u16, [low, high]: [f32; 2]) -> (impl Iterator<Item = u16>, Written) {
        let step = if high > low { f64::from(top) / (f64::from(high) - f64::from(low)) } else { 0.0 };
        let levels =
            self.values.iter().map(move |&value| (((f64::from(value) - f64::from(low)) * step + 0.5) as u16).min(top));
        (levels, Written::Stretched { low, high, top })
    }
}

impl From<Heightmap> for HeightFile {
    fn from(heightmap: Heightmap) -> Self {
        Self { heightmap, holes: Vec::new() }
    }
}

/// How [`Heightmap::write_with`] stores heights.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Gives a PNG 8 bits, for tools that take nothing finer. Its 256 levels show as terraces.
    pub eight_bit: bool,
    /// The heights that the least and the greatest whole number stand for. Without it they are the map's own.
    pub range: Option<[f32; 2]>,
}
