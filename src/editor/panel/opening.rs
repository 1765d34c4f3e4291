//! Files that the designer opens or drops, each taken to the tab where it belongs.

use std::path::{Path, PathBuf};

use super::notices::Kind;
use super::session::Reopened;
use super::tools::Colours;
use super::tools::{Change, Tools};
use super::{EvolutionPanel, PlayLevel, Tab, patches, planets, programs, sketches};
use crate::disk::files_in;
use crate::error::{Error, Result};
use crate::files::FileKind;
use crate::heightmap::{HeightFile, ReadOptions, is_sidecar};
use crate::patches::PatchDatabase;
use crate::planet_wars::{Map, Replay};
use crate::plugin::Terrain;
use crate::recipe::{Recipe, versioned};
use crate::sketch::Sketch;

/// Each file is a job of its own, so that one that fails stops no other. `tab` is the open one.
pub(super) fn open(tools: &mut Tools, paths: Vec<PathBuf>, tab: Tab) {
    for path in paths {
        tools.spawn(move || if path.is_dir() { list(&path) } else { read(&path, tab) });
    }
}

fn list(folder: &Path) -> Result<Change> {
    let mut heightmaps = files_in(folder)?;
    heightmaps.retain(|file| !is_sidecar(file) && FileKind::of(file) == Ok(FileKind::Heightmap));
    if heightmaps.is_empty() {
        return Err(Error::file(folder, "holds no heightmap"));
    }
    Ok(Box::new(|panel| open(&mut panel.tools, heightmaps, Tab::Patches)))
}

fn read(path: &Path, tab: Tab) -> Result<Change> {
    fn then<T: Send + 'static>(read: Result<T>, take: fn(&mut EvolutionPanel, T)) -> Result<Change> {
        read.map(|read| Box::new(move |panel: &mut EvolutionPanel| take(panel, read)) as Change)
    }
    match FileKind::of(path)? {
        FileKind::Panel => {
            let work = Reopened::parse(&versioned::read(path)?, path).map(|work| (work, path.to_owned()));
            then(work, |panel, (work, path)| {
                work.replace(panel);
                let is_restored = panel.is_autosave(&path);
                panel.tools.tell(
                    Kind::Done,
                    if is_restored { "Your work is back.".to_owned() } else { format!("Opened {}", path.display()) },
                );
            })
        }
        FileKind::Recipe => then(Recipe::read(path), |panel, recipe| {
            let climate = recipe.finishing().climate;
            if !climate.is_default() {
                panel.tools.look.colours = Colours::Own(climate.palette);
            }
            match recipe {
                Recipe::Patches(recipe) => patches::adopt(panel, recipe),
                Recipe::Program(recipe) => programs::adopt(panel, recipe),
                Recipe::Sketch(recipe) => sketches::adopt(panel, recipe),
                // No tab breeds these, so it goes straight into play.
                Recipe::Battlefield(_) | Recipe::Shape(_) => panel.tools.spawn(move || {
                    let level = PlayLevel::Terrain(Terrain::new(recipe.build()?));
                    Ok(|panel: &mut EvolutionPanel| panel.opened = Some(level))
                }),
            }
        }),
        FileKind::PlanetMap => then(Map::read(path), planets::adopt),
        FileKind::Replay => then(Replay::read(path).map(|replay| replay.frames()[0].clone()), planets::adopt),
        FileKind::Sketch => then(Sketch::read(path, None), sketches::start_on),
        // A small picture or a matrix of digits may be either, and is taken for what the designer is at.
        FileKind::Heightmap if tab == Tab::Sketch => then(Sketch::read(path, None), sketches::start_on),
        FileKind::Heightmap => {
            then(read_sample(path), |panel, (sample, notes)| patches::add_sample(panel, &sample, &notes))
        }
    }
}

fn read_sample(path: &Path) -> Result<(PatchDatabase, Vec<String>)> {
    let (mut sample, options) = (PatchDatabase::empty(), ReadOptions::default());
    let file = HeightFile::read(path, &options)?;
    let notes = file.notes.clone();
    sample.add_file(path, &options, file)?;
    sample.identify();
    Ok((sample, notes))
}
