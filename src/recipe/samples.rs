//! Patch samples in saved files: by name, by file and content, or whole.

use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::packing::{packed, unpacked};
use crate::error::{Error, Result};
use crate::heightmap::{ReadOptions, StoredFile};
use crate::patches::{PatchDatabase, Sample, SampleId};

/// Gives the file at one of a sample's places, or `None` if there is none.
pub(crate) type Fetch<'a> = dyn Fn(&str) -> Option<StoredFile<'a>> + 'a;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum SavedSample {
    BuiltIn(String),
    File {
        /// From the folder of the file that names it, with `/` between its parts on every system.
        path: String,
        /// The absolute path that the first release wrote. It is not written, since recipes ship inside games.
        #[serde(default, skip_serializing)]
        was_at: String,
        content: SampleId,
        options: ReadOptions,
    },
    Whole {
        name: String,
        size: [usize; 2],
        heights: String,
        /// The size and the packed heights of the coarse map of its wide holes.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        holes: Option<([usize; 2], String)>,
    },
}

impl SavedSample {
    /// The sample with its heights, so that no other file is needed.
    pub fn whole(sample: &Sample) -> Self {
        match sample.heightmap() {
            None => Self::BuiltIn(sample.name.clone()),
            Some(map) => {
                let heights = sample.packed.get_or_init(|| packed(map)).clone();
                let holes = sample.holes.as_ref().map(|holes| (holes.sides(), packed(holes)));
                // A name may be the path of a file, whose folders are its author's business.
                let own_name = Some(Path::new(&sample.name)).filter(|path| path.has_root()).and_then(Path::file_name);
                let name = own_name.map_or_else(|| sample.name.clone(), |name| name.to_string_lossy().into_owned());
                Self::Whole { name, size: map.sides(), heights, holes }
            }
        }
    }

    /// The sample as a file in `folder` names it: by its own file, if it has one. A way through the root folder spells
    /// out the file's absolute path, so it is only taken if the samples `are_large`.
    pub fn named(sample: &Sample, folder: &Path, are_large: bool) -> Self {
        let found =
            sample.file.as_ref().and_then(|(file, options)| Some((route(folder, file, are_large)?, options.clone())));
        found.map_or_else(
            || Self::whole(sample),
            |(path, options)| Self::File { path, was_at: String::new(), content: sample.id(), options },
        )
    }

    /// Where its file may be, from the folder of the file that names it: where it was put, beside that file, or
    /// where it used to be.
    pub fn places(&self) -> Vec<String> {
        let Self::File { path, was_at, .. } = self else { return Vec::new() };
        let mut places = vec![path.clone(), path.rsplit('/').next().unwrap_or_default().to_owned(), was_at.clone()];
        places.dedup();
        places.retain(|place| !place.is_empty());
        places
    }

    /// Reads samples that a file in `folder` names.
    pub fn load(saved: Vec<Self>, folder: &Path, fetch: &Fetch<'_>) -> Result<PatchDatabase> {
        saved.into_iter().map(|saved| saved.into_sample(folder, fetch)).collect::<Result<_>>().map(PatchDatabase::of)
    }

    fn into_sample(self, folder: &Path, fetch: &Fetch<'_>) -> Result<Sample> {
        let places = self.places();
        match self {
            Self::BuiltIn(name) => Sample::built_in(&name)
                .ok_or(Error::Sample { name, problem: "is not built into this release".to_owned() }),
            Self::Whole { name, size, heights, holes } => {
                match unpacked(&heights, size) {
                    Some(heightmap) => Ok(Sample::added(name, heightmap)?
                        .with_holes(holes.and_then(|(size, holes)| unpacked(&holes, size)))),
                    None => Err(Error::Sample { name, problem: "is damaged: its heights cannot be read".to_owned() }),
                }
            }
            Self::File { path, content, options, .. } => {
                let mut problem =
                    format!("is missing: put it at {}, or beside the recipe", folder.join(&path).display());
                for (place, file) in places.iter().filter_map(|place| Some((folder.join(place), fetch(place)?))) {
                    problem = match file.read(&options).and_then(|file| Sample::read(&place, &options, file)) {
                        Ok(sample) if sample.id() == content => return Ok(sample),
                        Ok(_) => format!(
                            "has changed: {} has other heights now, or has lost or gained a file beside it",
                            place.display()
                        ),
                        Err(error) => format!("has changed: {error}"),
                    };
                    let same =
                        |heights| Sample::of_file(&place, &options, heights).ok().filter(|old| old.id() == content);
                    if let Some(sample) = file.read_as_version_1(&options, same) {
                        return Ok(sample);
                    }
                }
                Err(Error::Sample { name: path, problem })
            }
        }
    }
}

/// The way from a folder to a file whose path is absolute. There is none to another drive.
fn route(folder: &Path, file: &Path, may_pass_root: bool) -> Option<String> {
    let folder = folder.canonicalize().unwrap_or_else(|_| PathBuf::from(folder));
    let shared = folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(file.components().skip(shared)).map(|part| part.as_os_str().to_str());
    let shares_a_folder = file.components().take(shared).any(|part| matches!(part, Component::Normal(_)));
    parts
        .collect::<Option<Vec<_>>>()
        .filter(|_| shares_a_folder || (shared > 0 && may_pass_root))
        .map(|parts| parts.join("/"))
}
