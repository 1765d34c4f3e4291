//! Heightmap files. One that is read is known by its content first and by its extension second.

mod engine;
mod esri;
#[cfg(feature = "formats")]
mod exr;
mod gltf;
mod matrix;
mod numbers;
mod picture;
mod raw;
mod terragen;
#[cfg(feature = "formats")]
mod tiff;
mod writing;

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

pub use engine::Engine;
pub use numbers::DecimalMark;
pub use picture::Encoding;
pub(crate) use picture::{Pixels, is_picture, write_picture};
use serde::{Deserialize, Serialize};
pub use writing::{WriteOptions, Written};

use super::Heightmap;
use crate::disk::extension_of;
use crate::error::{Error, Result};
use crate::text::{decode_text, is_text};

/// What a file does not say about itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How a coloured picture holds its heights. Grey pictures ignore it.
    pub encoding: Option<Encoding>,
    /// A stored value that marks a hole, besides NaN and what the file declares.
    pub nodata: Option<f32>,
    /// The columns and rows of a raw file. Without it the file must be square.
    pub raw_size: Option<[usize; 2]>,
    /// Reads a raw file as big-endian. Without it the byte order that gives smooth ground is taken.
    pub big_endian: bool,
    /// The decimal mark of a text file, where a number such as 1,234 leaves it in doubt.
    pub decimal: Option<DecimalMark>,
    /// Whether the first row of numbers in a text matrix only names the columns. Without it that is worked out.
    pub header: Option<bool>,
    /// The same for its first column.
    pub index: Option<bool>,
}

/// The heights of a file, in its stored units, and where it had none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeightFile {
    /// The heights, with each hole filled from the ground around it.
    pub heightmap: Heightmap,
    /// The holes, as rising indices into [`Heightmap::values`].
    pub holes: Vec<u32>,
    /// Whether the heightmap's cell size is the file's own. Otherwise it is 1.
    pub has_cell_size: bool,
    /// What the reader should be told: what was filled in, and what was taken for something other than heights.
    pub notes: Vec<String>,
}

impl From<Heightmap> for HeightFile {
    fn from(heightmap: Heightmap) -> Self {
        Self { heightmap, holes: Vec::new(), has_cell_size: true, notes: Vec::new() }
    }
}

/// A decoded file, with NaN for the holes that it declares.
#[derive(Default)]
struct Grid {
    width: usize,
    height: usize,
    values: Vec<f32>,
    cell_size: Option<f64>,
    notes: Vec<String>,
}

/// What is wrong with a file, as the rest of a sentence that begins with its name.
type Problem = String;

/// Files are streamed, since one may be several times the size of its heights.
trait Source: BufRead + Seek {}

impl<T: BufRead + Seek> Source for T {}

/// SRTM's hole, which files made from its tiles often keep without saying so.
const SRTM_VOID: f32 = -32_768.0;
const MAX_SIDE: usize = Heightmap::MAX_SIDE;
/// Along a meridian.
const METRES_A_DEGREE: f64 = 111_195.0;
/// Enough of a file to tell what it is.
pub(crate) const OPENING: u64 = 1 << 16;

impl Grid {
    fn new([width, height]: [usize; 2], values: Vec<f32>) -> Self {
        Self { width, height, values, ..Self::default() }
    }

    fn mark_holes(&mut self, is_hole: impl Fn(f32) -> bool) {
        self.values.iter_mut().filter(|value| is_hole(**value)).for_each(|value| *value = f32::NAN);
    }
}

/// Refuses a size that is past the limit, or that a file of `length` bytes cannot hold at `cells_a_byte`, before
/// anything is allocated for it.
fn check_claim([width, height]: [u64; 2], length: u64, cells_a_byte: f64) -> Result<[usize; 2], Problem> {
    if width.max(height) > MAX_SIDE as u64 {
        Err(format!("is {width}×{height}, past the limit of {MAX_SIDE}×{MAX_SIDE}: crop it or scale it down"))
    } else if width.min(height) < 2 {
        Err(format!("is {width}×{height}, and a heightmap is at least 2×2"))
    } else if (width * height) as f64 > length as f64 * cells_a_byte {
        Err(format!("is cut off: it claims {width}×{height} heights, which its {length} bytes cannot hold"))
    } else {
        Ok([width as usize, height as usize])
    }
}

pub(crate) fn is_raw_extension(extension: &str) -> bool {
    raw::Kind::of(extension).is_some()
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    format!("is cut off or damaged ({error}): export or copy it again")
}

fn decode(source: &mut impl Source, name: &Path, options: &ReadOptions) -> Result<Grid, Problem> {
    let (length, mut opening) = (source.seek(SeekFrom::End(0)).map_err(damaged)?, Vec::new());
    source
        .rewind()
        .and_then(|()| source.take(OPENING).read_to_end(&mut opening))
        .and_then(|_| source.rewind())
        .map_err(damaged)?;
    let extension = extension_of(name);
    let raw = raw::Kind::of(&extension);
    let signed = match &opening[..] {
        [] => return Err("is empty: export or copy it again".to_owned()),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] | [0x76, 0x2f, 0x31, 0x01, ..] => {
            Some(decode_heavy(source, length, opening[0] == 0x76, options))
        }
        _ if opening.starts_with(terragen::SIGNATURE) => Some(terragen::decode(source, length)),
        _ if let Some(format) = picture::format_of(&opening) => Some(picture::decode(source, length, format, options)),
        _ if is_text(&opening) && esri::is_header(&decode_text(&opening)) => {
            Some(esri::decode(source, length, options))
        }
        _ => None,
    };
    let is_named_picture = picture::EXTENSIONS.contains(&extension.as_str());
    match (signed, raw) {
        (Some(Ok(grid)), _) => Ok(grid),
        // Raw heights can spell one of the shorter signatures by chance.
        (Some(Err(_)), Some(kind)) if matches!(opening[0], b'B' | b'P' | b'I' | b'M' | 0xff) => raw::decode(source, length, kind, options),
        (Some(Err(problem)), _) => Err(problem),
        (None, Some(_)) if is_text(&opening) && let Ok(grid) = matrix::decode(source, options) => Ok(grid),
        (None, Some(kind)) => raw::decode(source, length, kind, options),
        _ if is_text(&opening) => matrix::decode(source, options).map_err(|problem| match is_named_picture {
            true => "is not a picture, whatever its name says, but text: export or download it again".to_owned(),
            false => problem,
        }),
        _ if matches!(opening[..], [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..]) => Err("is an archive: unpack it first".to_owned()),
        // TGA has no signature.
        _ if extension == "tga" => picture::decode(source, length, image::ImageFormat::Tga, options),
        _ if options.raw_size.is_some() => raw::decode(source, length, raw::Kind::Unknown, options),
        _ if is_named_picture => Err("is not a picture, whatever its name says: export the heightmap as a grey PNG".to_owned()),
        _ => Err("is no kind of heightmap that can be read: export it as .png, .tif, .exr or .asc, or name it .raw if it has no header".to_owned()),
    }
}

#[cfg(feature = "formats")]
fn decode_heavy(source: &mut impl Source, length: u64, is_exr: bool, options: &ReadOptions) -> Result<Grid, Problem> {
    if is_exr { exr::decode(source, length) } else { tiff::decode(source, length, options) }
}

#[cfg(not(feature = "formats"))]
fn decode_heavy(_: &mut impl Source, _: u64, is_exr: bool, _: &ReadOptions) -> Result<Grid, Problem> {
    Err(needs_formats(if is_exr { "EXR" } else { "TIFF" }))
}

fn needs_formats(format: &str) -> Problem {
    format!("is {format}, which needs the formats feature of bevy_landrace")
}

impl HeightFile {
    /// Reads PNG, raw (`.raw`, `.r8`, `.r16`, `.r32`), SRTM `.hgt`, Terragen, ESRI ASCII and text matrices, and with
    /// the `formats` feature TIFF, EXR, BMP, JPEG, PGM and TGA.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let unreadable = |error| Error::file(path, format!("cannot be read: {error}"));
        if std::fs::metadata(path).map_err(unreadable)?.is_dir() {
            return Err(Error::file(path, "is a folder: name a heightmap file in it"));
        }
        Self::from_source(&mut BufReader::with_capacity(1 << 16, File::open(path).map_err(unreadable)?), path, options)
    }

    /// Like [`Self::read`], for a file that is already in memory. `name` gives the extension, and is put in errors.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Self::from_source(&mut Cursor::new(bytes), name.as_ref(), options)
    }

    fn from_source(source: &mut impl Source, name: &Path, options: &ReadOptions) -> Result<Self> {
        let grid = decode(source, name, options).map_err(|problem| Error::file(name, problem))?;
        let Grid { width, height, values, cell_size, mut notes } = grid;
        let cell_size = cell_size.map(|length| length as f32).filter(|length| (1e-9..=1e9).contains(length));
        let filled = Heightmap::filling_holes([width, height], cell_size.unwrap_or(1.0), values, options.nodata);
        let (heightmap, holes) = filled.ok_or_else(|| Error::file(name, "has no heights: every cell is nodata"))?;
        if !holes.is_empty() {
            notes.push(format!("filled {} nodata cells from the ground around them", holes.len()));
        }
        Ok(Self { heightmap, holes, has_cell_size: cell_size.is_some(), notes })
    }
}

impl Heightmap {
    /// Reads a file that needs no [`ReadOptions`]. See [`HeightFile::read`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        HeightFile::read(path, &ReadOptions::default()).map(|file| file.heightmap)
    }
}
