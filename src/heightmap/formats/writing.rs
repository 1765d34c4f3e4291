//! Writing heightmaps. The extension picks the format.

use std::borrow::Cow;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::picture::{self, Pixels};
use super::{Engine, esri, gltf, sidecars};
use crate::disk::{check_replaceable, extension_of, replace_file_with};
use crate::error::{Error, Result};
use crate::heightmap::Heightmap;

/// How [`Heightmap::write_with`] stores heights.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Gives a PNG 8 bits, for tools that take nothing finer. Its 256 levels show as terraces.
    pub eight_bit: bool,
    /// The heights that the least and the greatest whole number stand for. Without it they are the map's own.
    pub range: Option<[f32; 2]>,
    /// Resamples and orders the heights as an engine wants them.
    pub engine: Option<Engine>,
}

/// What a written file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// Its columns and rows.
    pub size: [usize; 2],
    /// In a file of whole numbers, the real heights of 0 and of `top`. Any other file holds the heights themselves.
    pub range: Option<[f32; 2]>,
    /// The greatest whole number, or 0.
    pub top: u16,
    /// What to type into the [engine](field@WriteOptions::engine).
    pub advice: Option<String>,
    /// Files beside it, such as an old world file, that would change how it is read. They are left alone.
    pub sidecars: Vec<PathBuf>,
}

impl std::fmt::Display for Written {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.range {
            Some([low, high]) => write!(formatter, "0 is height {low} and {} is height {high}", self.top)?,
            None => formatter.write_str("real heights")?,
        }
        for sidecar in &self.sidecars {
            write!(formatter, ".\n{} is from before, and would be read with it: move it away", sidecar.display())?;
        }
        self.advice.iter().try_for_each(|advice| write!(formatter, ".\n{advice}"))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Png,
    Bytes,
    Words,
    Floats,
    Esri,
    Gltf,
    #[cfg(feature = "formats")]
    Tiff,
    #[cfg(feature = "formats")]
    Exr,
}

impl Format {
    /// The files beside `path` that have a say in how one of this format is read.
    fn sidecars_at(self, path: &Path) -> Vec<PathBuf> {
        use sidecars::Kind;
        let has_place = self == Self::Esri || extension_of(path).starts_with("tif");
        let has_say = |kind: Kind| match kind {
            Kind::Pam | Kind::Mask => self != Self::Gltf,
            Kind::World => self != Self::Gltf && !has_place,
            Kind::Projection => self == Self::Esri,
            Kind::Header => extension_of(path) == "raw",
        };
        let found = sidecars::candidates(&path.file_name().unwrap_or_default().to_string_lossy());
        found
            .into_iter()
            .filter(|own| has_say(own.0))
            .map(|own| path.with_file_name(own.1))
            .filter(|own| own.is_file())
            .collect()
    }
}

impl WriteOptions {
    /// Refuses a path that writing is sure to refuse, so that no work is spent before finding out.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        self.format(path.as_ref()).and_then(|_| check_replaceable(path))
    }

    fn format(&self, path: &Path) -> Result<Format> {
        let extension = extension_of(path);
        if let Some(engine) =
            self.engine.filter(|engine| !engine.extensions().contains(&extension.as_str()) || self.eight_bit)
        {
            let problem = if self.eight_bit {
                "cannot have 8 bits".to_owned()
            } else {
                format!("must end in .{}", engine.extensions().join(" or ."))
            };
            return Err(Error::file(path, format!("{problem} for {engine:?}")));
        }
        Ok(match extension.as_str() {
            "png" => Format::Png,
            "r8" => Format::Bytes,
            "raw" | "r16" => Format::Words,
            "r32" => Format::Floats,
            "asc" => Format::Esri,
            "glb" => Format::Gltf,
            #[cfg(feature = "formats")]
            "tif" | "tiff" => Format::Tiff,
            #[cfg(feature = "formats")]
            "exr" => Format::Exr,
            #[cfg(not(feature = "formats"))]
            "tif" | "tiff" | "exr" => return Err(Error::file(path, super::needs_formats(&extension.to_uppercase()))),
            _ => {
                let problem =
                    "cannot write this format: end the name in .png, .raw, .r8, .r16, .r32, .tif, .exr, .asc or .glb";
                return Err(Error::file(path, problem));
            }
        })
    }
}

impl Heightmap {
    /// Writes a file, which takes the place of one that was there only once it is whole.
    ///
    /// | Extension | Holds |
    /// |---|---|
    /// | `.png`, `.r16`, `.raw`; `.r8` | 16 or 8 bits, stretched over the map's range |
    /// | `.r32`, `.tif`, `.exr`, `.asc` | Real heights |
    /// | `.glb` | A mesh |
    ///
    /// Raw files are little-endian, with the top row first.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Written> {
        self.write_with(path, &WriteOptions::default())
    }

    /// [`Self::write`], with options.
    pub fn write_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Written> {
        let (path, format) = (path.as_ref(), options.format(path.as_ref())?);
        let map = options.engine.map_or(Cow::Borrowed(self), |engine| Cow::Owned(engine.arranged(self)));
        let (size, range) = ([map.width(), map.height()], options.range.unwrap_or_else(|| map.range()));
        let top = match format {
            Format::Png if options.eight_bit => 255,
            Format::Bytes => 255,
            Format::Png | Format::Words => u16::MAX,
            _ => 0,
        };
        let (words, bytes) =
            (|| map.stretched(top, range), || map.stretched(top, range).map(|level| level as u8).collect::<Vec<_>>());
        replace_file_with(path, |file| match format {
            Format::Png if options.eight_bit => picture::encode(file, size, Pixels::Grey(&bytes())),
            Format::Png => picture::encode(file, size, Pixels::DeepGrey(&words().collect::<Vec<_>>())),
            Format::Bytes => file.write_all(&bytes()),
            Format::Words => words().try_for_each(|level| file.write_all(&level.to_le_bytes())),
            Format::Floats => map.values().iter().try_for_each(|height| file.write_all(&height.to_le_bytes())),
            Format::Esri => esri::encode(file, &map),
            Format::Gltf => gltf::encode(file, &map),
            #[cfg(feature = "formats")]
            Format::Tiff => super::tiff::encode(file, &map).map_err(std::io::Error::other),
            #[cfg(feature = "formats")]
            Format::Exr => super::exr::encode(file, &map).map_err(std::io::Error::other),
        })?;
        let advice = options.engine.map(|engine| engine.advice(self, &extension_of(path), size[0], range));
        Ok(Written { size, range: (top > 0).then_some(range), top, advice, sidecars: format.sidecars_at(path) })
    }

    /// The heights as whole numbers from 0 to `top`.
    fn stretched(&self, top: u16, [low, high]: [f32; 2]) -> impl Iterator<Item = u16> {
        let step = if high > low { f64::from(top) / (f64::from(high) - f64::from(low)) } else { 0.0 };
        self.values().iter().map(move |&value| (((f64::from(value) - f64::from(low)) * step + 0.5) as u16).min(top))
    }
}
