//! Files that the designer opens or drops, each taken to the tab where it belongs.

use std::path::{Path, PathBuf};

use super::session::{Reopened, Session};
use super::tools::{Change, Tools};
use super::{Tab, patches, planets, programs, sketches};
use crate::error::{Error, Result};
use crate::files::{files_in, has_extension, read_text};
use crate::heightmap::{HeightFile, ReadOptions, can_read};
use crate::patches::PatchDatabase;
use crate::planet_wars::Map;
use crate::recipe::Recipe;
use crate::recipe::versioned::{self, Versioned};
use crate::sketch::Sketch;

/// Each file is a job of its own, so that one that fails stops no other. `tab` is the open one.
pub(super) fn open(tools: &mut Tools, paths: Vec<PathBuf>, tab: Tab) {
    for path in paths {
        tools.spawn(move || if path.is_dir() { list(&path) } else { read(&path, tab) });
    }
}

fn list(folder: &Path) -> Result<Change> {
    let heightmaps: Vec<_> = files_in(folder)?.into_iter().filter(|file| can_read(file)).collect();
    if heightmaps.is_empty() {
        return Err(Error::file(folder, "holds no heightmap"));
    }
    Ok(Box::new(|panel| open(&mut panel.tools, heightmaps, Tab::Patches)))
}

fn read(path: &Path, tab: Tab) -> Result<Change> {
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
            Recipe::Sketch(recipe) => Box::new(|panel| sketches::adopt(panel, recipe)),
        });
    }
    let is_map = || read_text(path).is_ok_and(|text| text.lines().any(|line| line.trim_start().starts_with("P ")));
    let is_text = has_extension(path, "txt");
    if is_text && !is_map() || tab == Tab::Sketch && !is_text {
        let sketch = Sketch::read(path, None)?;
        return Ok(Box::new(|panel| sketches::start_on(panel, sketch)));
    }
    if is_text {
        let map = Map::read(path)?;
        return Ok(Box::new(|panel| planets::adopt(panel, map)));
    }
    let (mut sample, options) = (PatchDatabase::empty(), ReadOptions::default());
    sample.add_file(path, &options, HeightFile::read(path, &options)?)?;
    sample.identify();
    Ok(Box::new(move |panel| patches::add_sample(panel, &sample)))
}
