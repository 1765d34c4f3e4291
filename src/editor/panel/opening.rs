//! Files that the designer opens or drops, each taken to the tab where it belongs.

use std::path::{Path, PathBuf};

use super::session::{Reopened, Session};
use super::tools::{Change, Tools};
use super::{EvolutionPanel, patches, planets, programs};
use crate::error::{Error, Result};
use crate::files::{files_in, has_extension};
use crate::heightmap::{HeightFile, ReadOptions, can_read};
use crate::patches::PatchDatabase;
use crate::planet_wars::Map;
use crate::recipe::Recipe;
use crate::recipe::versioned::{self, Versioned};

pub(super) fn open(tools: &mut Tools, paths: Vec<PathBuf>) {
    tools.spawn(move || {
        let changes: Vec<_> = paths.iter().flat_map(|path| read_all(path)).collect();
        Ok(move |panel: &mut EvolutionPanel| {
            for change in changes {
                match change {
                    Ok(change) => change(panel),
                    Err(error) => panel.tools.fail(&error),
                }
            }
        })
    });
}

/// A file, or the heightmaps of a folder.
fn read_all(path: &Path) -> Vec<Result<Change>> {
    if !path.is_dir() {
        return vec![read(path)];
    }
    match files_in(path).map(|files| files.into_iter().filter(|file| can_read(file)).collect::<Vec<_>>()) {
        Ok(files) if files.is_empty() => vec![Err(Error::file(path, "holds no heightmap"))],
        Ok(files) => files.iter().map(|file| read(file)).collect(),
        Err(error) => vec![Err(error)],
    }
}

fn read(path: &Path) -> Result<Change> {
    if has_extension(path, "ron") {
        let (text, name) = (versioned::read(path)?, path.display().to_string());
        if versioned::heading(&text).is_some_and(|(kind, _)| kind == Session::KIND) {
            let work = Reopened::parse(&text, path)?;
            return Ok(Box::new(move |panel| {
                work.replace(panel);
                panel.tools.tell(format!("Opened {name}"));
            }));
        }
        let recipe = Recipe::parse(&text, path)?;
        recipe.draft(8).map_err(|error| Error::file(path, error))?;
        return Ok(match recipe {
            Recipe::Patches(recipe) => Box::new(|panel| patches::adopt(panel, recipe)),
            Recipe::Program(recipe) => Box::new(|panel| programs::adopt(panel, recipe)),
        });
    }
    if has_extension(path, "txt") {
        let map = Map::read(path)?;
        return Ok(Box::new(|panel| planets::adopt(panel, map)));
    }
    let (mut sample, options) = (PatchDatabase::empty(), ReadOptions::default());
    sample.add_file(path, &options, HeightFile::read(path, &options)?)?;
    sample.identify();
    Ok(Box::new(move |panel| patches::add_sample(panel, &sample)))
}
