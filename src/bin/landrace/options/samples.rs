//! The samples that a command is given.

use std::path::{Path, PathBuf};

use bevy_landrace::files::{FileKind, is_sidecar};
use bevy_landrace::patches::PatchDatabase;

use super::reading::{Ground, ReadingOptions};
use crate::console::note;
use crate::failure::Failure;
use crate::paths::files_in;

impl ReadingOptions {
    /// The samples, and the files that they came from. With none named, the built-in ones. Each must pass `check`.
    pub fn database(
        &self,
        samples: &[PathBuf],
        check: impl Fn(&PatchDatabase) -> bevy_landrace::Result<()>,
    ) -> Result<(PatchDatabase, Vec<PathBuf>), Failure> {
        if samples.is_empty() {
            return Ok((PatchDatabase::built_in(), Vec::new()));
        }
        let (mut database, mut read) = (PatchDatabase::empty(), Vec::new());
        let mut add = |path: &Path| -> Result<(), Failure> {
            let mut larger = database.clone();
            let ground = self.ground(path)?;
            // Even a file that is passed over is the user's own, and no output may take its place.
            read.extend(ground.inputs(path));
            match ground {
                Ground::File(file) => larger.add_file(path, &self.options(), file)?,
                recipe => larger.add(path.display().to_string(), recipe.into_file()?.heightmap)?,
            }
            check(&larger)?;
            database = larger;
            Ok(())
        };
        for sample in samples {
            if !sample.is_dir() {
                add(sample)?;
                continue;
            }
            // A folder holds other things too, so a file that will not do is passed over.
            let mut add_heightmap = |file: &PathBuf| match FileKind::of(file)? {
                FileKind::Heightmap => add(file),
                other => Err(Failure::Failed(format!("{}: is {other}", file.display()))),
            };
            let added = files_in(sample)?
                .into_iter()
                .filter(|file| !is_sidecar(file))
                .filter(|file| add_heightmap(file).map_err(|error| note(format!("skipped {error}"))).is_ok());
            if added.count() == 0 {
                let folder = sample.display();
                return Err(Failure::Failed(format!("{folder}: holds no usable heightmap")));
            }
        }
        Ok((database, read))
    }
}
