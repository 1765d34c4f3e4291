//! The files beside a heightmap that say more of it.

mod pam;

use std::path::Path;

use super::geo::{Definition, Transform};
use super::grid::{Declared, Grid, Problem};
use crate::disk::extension_of;
use crate::text::decode_text;

/// Room for the mask of the largest heightmap.
pub(super) const LARGEST: u64 = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Six numbers that place a picture.
    World,
    Projection,
    /// GDAL's `.aux.xml`.
    Pam,
    Mask,
    Header,
}

/// Each name at which a heightmap called `name` may have one, the likelier first.
pub(super) fn candidates(name: &str) -> Vec<(Kind, String)> {
    let name = if extension_of(Path::new(name)) == "gz" { &name[..name.len() - 3] } else { name };
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let ends = extension.chars().next().zip(extension.chars().last());
    let worlds = ends.into_iter().flat_map(|(first, last)| [format!("{first}{last}w"), format!("{extension}w")]);
    let others = [
        (Kind::World, stem, "wld"),
        (Kind::Projection, stem, "prj"),
        (Kind::Pam, name, "aux.xml"),
        (Kind::Mask, name, "msk"),
        (Kind::Header, stem, "hdr"),
        (Kind::Header, name, "hdr"),
    ];
    let all =
        worlds.map(|end| (Kind::World, stem, end)).chain(others.map(|(kind, start, end)| (kind, start, end.into())));
    let has_capitals = extension.contains(char::is_uppercase);
    let spellings = |(kind, start, end): (Kind, &str, String)| {
        let ends = std::iter::once(end.to_lowercase()).chain(has_capitals.then(|| end.to_uppercase()));
        ends.map(|end| (kind, format!("{start}.{end}"))).collect::<Vec<_>>()
    };
    all.flat_map(spellings).filter(|found| found.1 != name).collect()
}

/// The names of the files that are read with a heightmap called `name`, if they lie beside it.
#[cfg(feature = "plugin")]
pub(crate) fn sidecar_names(name: &str) -> impl Iterator<Item = String> + use<> {
    candidates(name).into_iter().map(|found| found.1)
}

/// Whether a file, by its name, only goes with a heightmap: a world file, a header, a projection, a mask or overviews.
pub fn is_sidecar(path: impl AsRef<Path>) -> bool {
    let known = "tfw tifw tiffw pgw pngw jgw jpgw jpegw bpw bmpw blw bilw wpw wld prj hdr msk ovr aux stx";
    let extension = extension_of(path.as_ref());
    known.split(' ').any(|own| own == extension)
        || path.as_ref().to_string_lossy().to_ascii_lowercase().ends_with(".aux.xml")
}

/// Refuses one that is longer than [`LARGEST`].
pub(super) fn within_limit(name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Problem> {
    let problem =
        || format!("has {name} beside it, which is over {} MB and so cannot be what its name says", LARGEST >> 20);
    Some(bytes).filter(|bytes| bytes.len() as u64 <= LARGEST).ok_or_else(problem)
}

/// Those that were found for one heightmap.
#[derive(Clone)]
pub(super) struct Sidecars {
    found: Vec<(Kind, String, Vec<u8>)>,
    /// The names of those that have had a say.
    pub used: Vec<String>,
}

impl Sidecars {
    /// `read` gives the bytes of a file beside the one called `name`, if there is one.
    pub fn find<E>(name: &str, mut read: impl FnMut(&str) -> Result<Option<Vec<u8>>, E>) -> Result<Self, E> {
        let mut found: Vec<(Kind, String, Vec<u8>)> = Vec::new();
        for (kind, name) in candidates(name) {
            if found.iter().all(|known| known.0 != kind) {
                found.extend(read(&name)?.map(|bytes| (kind, name, bytes)));
            }
        }
        Ok(Self { found, used: Vec::new() })
    }

    /// Its name and its bytes.
    pub fn take(&mut self, kind: Kind) -> Option<(String, Vec<u8>)> {
        let (_, name, bytes) = self.found.swap_remove(self.found.iter().position(|found| found.0 == kind)?);
        Some((name, bytes))
    }

    /// Adds what they declare to what the file does. As in GDAL, an `.aux.xml` overrules the file, and the others give
    /// way to it.
    pub fn declare(&mut self, grid: &mut Grid) {
        self.read(Kind::Pam, "GDAL's metadata", grid, pam::declare);
        if grid.declared.transform.is_none() {
            self.read(Kind::World, "a world file of six numbers", grid, |text, grid| {
                world_file(text).map(|transform| grid.declared.transform = Some(transform))
            });
        }
        if grid.declared.transform.is_some() && grid.declared.crs.is_none() {
            self.read(Kind::Projection, "a coordinate system", grid, |text, grid| {
                let Definition { crs, height_unit } = Definition::parse(text)?;
                grid.declared = grid.declared.or(Declared { crs, height_unit, ..Declared::default() });
                Some(())
            });
        }
    }

    fn read(&mut self, kind: Kind, what: &str, grid: &mut Grid, declare: impl Fn(&str, &mut Grid) -> Option<()>) {
        let Some((name, bytes)) = self.take(kind) else { return };
        match declare(&decode_text(&bytes), grid) {
            Some(()) => self.used.push(name),
            None => grid.notes.push(format!("ignored {name} beside it, which cannot be read as {what}")),
        }
    }
}

fn world_file(text: &str) -> Option<Transform> {
    let words = text.split(|sign: char| sign.is_whitespace() || sign == '\u{1a}').filter(|word| !word.is_empty());
    let numbers: Vec<f64> = words.take(6).map(|word| word.replace(',', ".").parse().ok()).collect::<Option<_>>()?;
    let [across_x, across_y, down_x, down_y, x, y] = numbers.try_into().ok()?;
    Some(Transform { first: [x, y], across: [across_x, across_y], down: [down_x, down_y] }).filter(Transform::is_sound)
}
