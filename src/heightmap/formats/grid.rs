//! What every decoder gives, and the checks that they share.

use std::io::{BufRead, Seek};

use super::geo::{Crs, Transform, unit_named};
use super::numbers::quoted;
use super::orientation::Orientation;
use crate::heightmap::Heightmap;

/// What is wrong with a file, as the rest of a sentence that begins with its name.
pub(super) type Problem = String;

/// Files are streamed, since one may be several times the size of its heights.
pub(super) trait Source: BufRead + Seek {}

impl<T: BufRead + Seek> Source for T {}

/// Which release's rules a decoder keeps to. A recipe knows its sample by the heights that its own release read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    First,
    Latest,
}

/// SRTM's hole, which files made from its tiles often keep without saying so.
pub(super) const SRTM_VOID: f32 = -32_768.0;
pub(super) const MAX_SIDE: usize = Heightmap::MAX_SIDE;

/// A decoded file: its stored numbers in the order of a picture, with NaN for the holes that it marks.
#[derive(Default)]
pub(super) struct Grid {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
    /// The bits of each, if they are stored as whole numbers, which may be mere shades of grey.
    pub level_bits: Option<usize>,
    /// The band that they are of, counted from 0.
    pub band: usize,
    pub declared: Declared,
    pub notes: Vec<String>,
}

/// What a file says of the place and the units of its numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Declared {
    pub transform: Option<Transform>,
    pub crs: Option<Crs>,
    /// How a picture that has no place on a map is to be turned.
    pub orientation: Option<Orientation>,
    /// A height is the stored number times `scale`, plus `offset`.
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    /// The metres in a unit of that height. It is negative for depths.
    pub height_unit: Option<f64>,
}

impl Declared {
    /// These, and `other` where these are silent.
    pub fn or(self, other: Self) -> Self {
        Self {
            transform: self.transform.or(other.transform),
            crs: self.crs.or(other.crs),
            orientation: self.orientation.or(other.orientation),
            scale: self.scale.or(other.scale),
            offset: self.offset.or(other.offset),
            height_unit: self.height_unit.or(other.height_unit),
        }
    }
}

impl Grid {
    pub fn new([width, height]: [usize; 2], values: Vec<f32>) -> Self {
        Self { width, height, values, ..Self::default() }
    }

    /// One whose heights are still to be [pushed](Self::push).
    pub fn empty(size: [usize; 2]) -> Self {
        Self::new(size, Vec::with_capacity(size[0] * size[1]))
    }

    /// Adds the next height of a text, which is on `line`.
    pub fn push(&mut self, height: f32, line: usize) -> Result<(), Problem> {
        if self.values.len() == self.width * self.height {
            return Err(format!("line {line}: has more than the {}×{} heights of its header", self.width, self.height));
        }
        self.values.push(height);
        Ok(())
    }

    /// Refuses one that has not had all its heights.
    pub fn filled(self) -> Result<Self, Problem> {
        let (count, [width, height]) = (self.values.len(), self.sides());
        let problem = || format!("is cut off: it has {count} of the {width}×{height} heights of its header");
        Some(self).filter(|_| count == width * height).ok_or_else(problem)
    }

    pub fn sides(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    pub fn mark_holes(&mut self, is_hole: impl Fn(f32) -> bool) {
        self.values.iter_mut().filter(|value| is_hole(**value)).for_each(|value| *value = f32::NAN);
    }

    /// Marks the cells that hold a nodata value which was written as text, and may have lost its last digits.
    pub fn mark_nodata(&mut self, nodata: f64) {
        self.mark_holes(|value| (f64::from(value) - nodata).abs() <= 5e-7 * nodata.abs());
    }

    /// Tells of the bands that were not read, unless one was asked for.
    pub fn note_bands(&mut self, count: usize, is_chosen: bool) {
        let note = || format!("took the first of its {count} bands (--band N takes another)");
        self.notes.extend((count > 1 && !is_chosen).then(note));
    }

    /// Warns of heights that were decoded from colours which `is_lossy` compression has changed.
    pub fn note_loss(&mut self, is_lossy: bool) {
        if is_lossy && self.declared.height_unit.is_some() {
            let note = "its compression is lossy, and one level of red is hundreds of metres: use a lossless copy";
            self.notes.push(note.to_owned());
        }
    }

    /// The metres in a unit of height, by its name. It counts down if `of_system`, the coordinate system's own, does.
    pub fn height_unit_named(&mut self, name: &str, of_system: Option<f64>) -> Option<f64> {
        let (name, unit) = (name.trim(), unit_named(name));
        if unit.is_none() && !name.is_empty() {
            self.notes.push(format!("ignored its unit of height, {}, which is no known length", quoted(name)));
        }
        unit.map(|unit| unit.copysign(of_system.unwrap_or(1.0)))
    }

    /// The mean step between neighbours along some of the rows, leaving out holes and cells that hold `skipped`.
    pub fn mean_step(&self, skipped: Option<f32>) -> f64 {
        let rows = self.values.chunks(self.width).step_by(self.height.div_ceil(256));
        let pairs =
            rows.flat_map(|row| row.windows(2)).filter(|pair| !pair.iter().any(|&value| Some(value) == skipped));
        let steps = pairs.map(|pair| f64::from(pair[0] - pair[1]).abs()).filter(|step| step.is_finite());
        let (sum, count) = steps.fold((0.0, 0_u32), |(sum, count), step| (sum + step, count + 1));
        sum / f64::from(count.max(1))
    }

    /// The least and the greatest number that is no hole.
    pub fn range(&self) -> [f32; 2] {
        let start = [f32::INFINITY, f32::NEG_INFINITY];
        self.values.iter().fold(start, |[low, high], &value| [low.min(value), high.max(value)])
    }
}

/// Refuses a size that is past the limit, or that a file of `length` bytes cannot hold at `cells_a_byte`, before
/// anything is allocated for it.
pub(super) fn check_claim([width, height]: [u64; 2], length: u64, cells_a_byte: f64) -> Result<[usize; 2], Problem> {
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

/// The cells that a byte is allowed in a format that can pack flat ground into next to nothing. A tile of open sea is
/// such a file, but so is a header that asks for gigabytes.
pub(super) fn tightest_packing(length: u64) -> f64 {
    (4097.0 * 4097.0 / length.max(1) as f64).max(8300.0)
}

pub(super) fn damaged(error: impl std::fmt::Display) -> Problem {
    format!("is cut off or damaged ({error}): export or copy it again")
}

pub(super) fn needs_formats(format: &str) -> Problem {
    format!("is {format}, which needs the formats feature of bevy_landrace")
}
