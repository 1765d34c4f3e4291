//! Sketch files: rows of digits, or a small grey picture.

use std::path::Path;
use std::str::FromStr;

use image::{DynamicImage, ImageFormat, ImageReader};

use super::Sketch;
use super::grid::zone_of;
use crate::disk::{has_extension, read_opening, replace_file};
use crate::error::{Error, Result};
use crate::heightmap::is_picture;
use crate::text::{decode_text, is_text, offset_in};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

impl FromStr for Sketch {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, None)
    }
}

impl Sketch {
    /// Reads rows of digits and `?`, with or without spaces, commas, semicolons or tabs between them. `#` starts a
    /// comment. The zones are `zones`, or those of a line `# zones: N`, or else [the usual ones](Self::usual_zones).
    pub fn parse(text: &str, zones: Option<u8>) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let declared = text.lines().find_map(|line| line.trim().strip_prefix('#')?.trim().strip_prefix("zones:"));
        let not_a_count =
            |count| Error::syntax(text, offset_in(text, count), "the zones must be a number from 2 to 10");
        let declared = declared.map(|count| count.trim().parse().map_err(|_| not_a_count(count.trim()))).transpose()?;
        // `sep=` is how a spreadsheet names its separator.
        let lines = text
            .lines()
            .map(|line| line.split('#').next().unwrap_or_default())
            .filter(|line| !line.starts_with("sep="));
        let rows: Vec<_> = lines.map(tiles_of).filter(|row| !row.is_empty()).take(Self::MAX_SIDE + 1).collect();
        let width =
            rows.first().ok_or_else(|| Error::syntax(text, 0, "there are no tiles: write rows of digits"))?.len();

        let zones = zones.or(declared).unwrap_or(Self::usual_zones(width));
        let mut sketch = Self::new([width, rows.len()].map(|side| side.min(Self::MAX_SIDE)), zones)?;
        for (row, words) in rows.iter().enumerate() {
            let fault = |column: usize, problem: String| {
                let at =
                    words.get(column).map_or_else(|| end_of(text, words[column - 1]), |word| offset_in(text, word));
                Error::syntax(text, at, format!("row {}, tile {} {problem}", row + 1, column + 1))
            };
            for (column, word) in words.iter().enumerate() {
                let zone = zone_named(word, zones).map_err(|problem| fault(column, problem))?;
                if column.max(row) >= Self::MAX_SIDE {
                    return Err(fault(column, format!("is past the limit of {} tiles a side", Self::MAX_SIDE)));
                }
                // A tile past the first row's width is refused below, once the row is known to hold nothing worse.
                _ = sketch.paint([column, row], zone);
            }
            if words.len() != width {
                let problem = if words.len() < width { "is missing" } else { "is one too many" };
                let counts = format!("the row has {} tiles, and the first has {width}", words.len());
                return Err(fault(words.len().min(width), format!("{problem}: {counts}")));
            }
        }
        Ok(sketch)
    }

    /// Reads a text file as [`Self::parse`] does, or a grey picture with a pixel for each tile: black is the lowest
    /// zone, white the highest, and a transparent pixel a wildcard.
    pub fn read(path: impl AsRef<Path>, zones: Option<u8>) -> Result<Self> {
        /// Far more than a sketch takes, and enough to find the size of a picture that is too large.
        const LARGEST: u64 = 16 << 20;
        Self::decode(&read_opening(path.as_ref(), LARGEST)?, path.as_ref(), zones)
    }

    pub(crate) fn decode(bytes: &[u8], name: &Path, zones: Option<u8>) -> Result<Self> {
        let is_tga = has_extension(name, "tga");
        let Some(format) =
            image::guess_format(bytes).ok().filter(|_| is_picture(bytes)).or(is_tga.then_some(ImageFormat::Tga))
        else {
            if !bytes.is_empty() && !is_text(bytes) {
                return Err(Error::file(name, "is no sketch: that is rows of digits, or a small grey picture"));
            }
            return Self::parse(&decode_text(bytes), zones).map_err(|error| Error::file(name, error));
        };
        let picture = || ImageReader::with_format(std::io::Cursor::new(bytes), format);
        let unreadable = |error| Error::file(name, format!("cannot be read as a picture: {error}"));
        let (width, height) = picture().into_dimensions().map_err(unreadable)?;
        if width.max(height) as usize > Self::MAX_SIDE {
            let problem = format!(
                "is {width}×{height}, but a sketch has a pixel a tile: shrink it to {} a side or less",
                Self::MAX_SIDE
            );
            return Err(Error::file(name, problem));
        }
        Self::from_picture(&picture().decode().map_err(unreadable)?, zones).map_err(|error| Error::file(name, error))
    }

    fn from_picture(picture: &DynamicImage, zones: Option<u8>) -> Result<Self> {
        /// JPEG and paint programs leave grey a little off.
        const TINT: u8 = 24;
        let (pixels, size) = (picture.to_rgba8(), [picture.width(), picture.height()].map(|side| side as usize));
        let mut sketch = Self::new(size, zones.unwrap_or(Self::usual_zones(size[0])))?;
        let painted = || pixels.enumerate_pixels().filter(|(.., pixel)| pixel[3] >= 128);
        // A picture that is all but black holds the zones' own numbers.
        let is_numbered = painted().all(|(.., pixel)| pixel[1] < sketch.zones());
        for (column, row, &image::Rgba([red, green, blue, _])) in painted() {
            if red.abs_diff(green).max(green.abs_diff(blue)) > TINT {
                let pixel = format!("the colour {red}, {green}, {blue} in row {}, column {}", row + 1, column + 1);
                return Err(Error::setting("a pixel", pixel, "grey or transparent"));
            }
            let zone = if is_numbered { green } else { zone_of(f32::from(green) / 255.0, sketch.zones()) };
            sketch.paint([column as usize, row as usize], Some(zone))?;
        }
        Ok(sketch)
    }

    /// Writes it as text.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        replace_file(path.as_ref(), self.to_string().as_bytes())
    }
}

/// The words of a row, or its characters if nothing separates them.
fn tiles_of(line: &str) -> Vec<&str> {
    let bare = |word| str::trim(word).trim_matches('"').trim();
    let line = line
        .trim_end_matches(|sign: char| sign.is_whitespace() || sign == '\u{1a}' || SEPARATORS.contains(&sign))
        .trim_start();
    let words: Vec<_> = match SEPARATORS.into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => line.split(separator).map(bare).collect(),
        None => bare(line).split_whitespace().collect(),
    };
    match words[..] {
        [only] => only.split_inclusive(|_| true).collect(),
        _ => words,
    }
}

fn end_of(text: &str, word: &str) -> usize {
    offset_in(text, word) + word.len()
}

fn zone_named(word: &str, zones: u8) -> Result<Option<u8>, String> {
    // NumPy and spreadsheets write whole numbers as 2.0 or 2e0.
    let whole = word.parse::<f64>().ok().filter(|number| number.fract() == 0.0 && *number >= 0.0);
    match whole.map(|number| number as u64).ok_or(()) {
        _ if word == "?" => Ok(None),
        _ if word.is_empty() => Err("is empty: write ? for any height".to_owned()),
        Ok(zone) if zone < zones.into() => Ok(Some(zone as u8)),
        Ok(zone @ ..10) => {
            Err(format!("is zone {zone}, but the {zones} zones run from 0 to {}: ask for more zones", zones - 1))
        }
        Ok(zone) => Err(format!("is zone {zone}, but the {zones} zones run from 0 to {}", zones - 1)),
        Err(()) => Err(format!("is {:?}, which is neither a digit nor ?", word.chars().take(12).collect::<String>())),
    }
}
