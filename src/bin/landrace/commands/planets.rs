//! `landrace planets`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::planet_wars::{
    BredPlanets, FeatureSet, Map, PlanetSearch, PlanetSettings, PlanetWarsGenerator, Symmetry,
};
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::console::{note, print, watch};
use crate::failure::Failure;
use crate::options::RunningOptions;
use crate::paths::{Output, check_outputs, files_in};

#[derive(Args)]
pub struct Arguments {
    /// How the two sides of the map relate [default: point, or none with --paper]
    #[arg(long)]
    symmetry: Option<SymmetryName>,
    /// What maps are compared by [default: both, or geometric with --paper]
    #[arg(long)]
    features: Option<FeaturesName>,
    /// Maps to be like [default: ten built-in ones]
    #[arg(long, value_name = "FOLDER")]
    like: Option<PathBuf>,
    /// Maps to be unlike [default: ten built-in ones]
    #[arg(long, value_name = "FOLDER")]
    unlike: Option<PathBuf>,
    /// Search exactly as Lara-Cabrera's paper does, for looks alone
    #[arg(long)]
    paper: bool,
    /// Generations to breed; 0 gives a random legal map
    #[arg(long, value_name = "N")]
    generations: Option<u32>,
    /// Write the map in the contest's format. May be repeated
    #[arg(long, value_name = "FILE.txt")]
    out: Vec<PathBuf>,
    /// Write a picture of the map
    #[arg(long, value_name = "FILE.png")]
    preview: Option<PathBuf>,
    /// Write a self-organising map of where the front falls among the liked and the disliked maps
    #[arg(long, value_name = "FILE.png")]
    som: Option<PathBuf>,
    /// Print one JSON object, with the whole front
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    running: RunningOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum SymmetryName {
    Point,
    Mirror,
    None,
}

#[derive(Clone, Copy, ValueEnum)]
enum FeaturesName {
    Geometric,
    Topological,
    Both,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (started, settings) = (Instant::now(), arguments.settings());
    settings.validate()?;
    let (mut generator, mut read) = (PlanetWarsGenerator::default(), Vec::new());
    for (folder, maps) in [(&arguments.like, &mut generator.liked), (&arguments.unlike, &mut generator.disliked)] {
        if let Some(folder) = folder {
            *maps = maps_in(folder, &mut read)?;
        }
    }
    let pictures = [("--preview", &arguments.preview), ("--som", &arguments.som)];
    let pictures = pictures
        .into_iter()
        .filter_map(|(option, path)| Some(Output { option, path: path.as_ref()?, extension: Some("png") }));
    check_outputs(
        &read,
        arguments.out.iter().map(|path| Output { option: "--out", path, extension: Some("txt") }).chain(pictures),
    )?;
    let settings = settings.seed(arguments.running.seed()?);

    let mut search = PlanetSearch::new(&generator, settings.clone())?;
    let bred = arguments.running.threads.install(|| Ok(watch(&mut search)?))?;
    let (progress, seconds) = (search.progress(), started.elapsed().as_secs_f64());
    arguments.out.iter().try_for_each(|path| bred.map.write(path))?;
    arguments.preview.iter().try_for_each(|path| bred.map.preview().write(path))?;
    arguments.out.iter().chain(&arguments.preview).for_each(|path| note(format!("wrote {}", path.display())));
    if let Some(path) = &arguments.som {
        generator.organise(&settings, bred.front.iter().map(|candidate| &candidate.map))?.preview().write(path)?;
        note(format!(
            "wrote {}: green rings are liked, orange crosses disliked, and blue dots the front",
            path.display()
        ));
    }
    if arguments.json {
        let mut answer = json!(bred.front.first());
        let run = [
            ("seed", json!(settings.seed)),
            ("generations", json!(progress.generations)),
            ("evaluations", json!(progress.evaluations)),
            ("seconds", json!(seconds)),
        ];
        let more = [
            ("fitness", json!(progress.fitness)),
            ("planets", json!(bred.map.planets().len())),
            ("front", json!(bred.front)),
        ];
        run.into_iter().chain(more).for_each(|(key, value)| answer[key] = value);
        return print(answer);
    }
    print(format_args!("# seed {}, {} generations, {seconds:.2} s", settings.seed, progress.generations))?;
    describe(&bred)?;
    // With nowhere else to go the map is printed, and the lines above are comments in it.
    if arguments.out.is_empty() { print(bred.map.to_string().trim_end()) } else { Ok(()) }
}

fn describe(bred: &BredPlanets) -> Result<(), Failure> {
    print(format_args!("# {} planets, picked from a front of {}", bred.map.planets().len(), bred.front.len()))?;
    let Some(play) = bred.front.first().and_then(|pick| pick.play) else { return Ok(()) };
    print(format_args!("# of {} bot games the seats won {} and {}", play.games, play.wins[0], play.wins[1]))?;
    print(format_args!("# a game had {:.1} lead changes and {:.1} reconquests", play.lead_changes, play.reconquests))
}

impl Arguments {
    fn settings(&self) -> PlanetSettings {
        let mut settings = if self.paper { PlanetSettings::paper() } else { PlanetSettings::default() };
        settings.generations = self.generations.unwrap_or(settings.generations);
        settings.symmetry = self.symmetry.map_or(settings.symmetry, |name| match name {
            SymmetryName::Point => Symmetry::Point,
            SymmetryName::Mirror => Symmetry::Mirror,
            SymmetryName::None => Symmetry::None,
        });
        settings.features = self.features.map_or(settings.features, |name| match name {
            FeaturesName::Geometric => FeatureSet::Geometric,
            FeaturesName::Topological => FeatureSet::Topological,
            FeaturesName::Both => FeatureSet::Both,
        });
        settings
    }
}

/// The maps of a folder, or one map. Their files are added to `read`.
fn maps_in(folder: &Path, read: &mut Vec<PathBuf>) -> Result<Vec<Map>, Failure> {
    let files = if folder.is_file() { vec![folder.to_owned()] } else { files_in(folder)? };
    let readable =
        |file: PathBuf| Map::read(&file).map(|map| (map, file)).map_err(|error| note(format!("skipped {error}"))).ok();
    let (maps, files): (Vec<_>, Vec<_>) = files.into_iter().filter_map(readable).unzip();
    read.extend(files);
    if maps.is_empty() {
        Err(Failure::Failed(format!("{}: holds no Planet Wars map", folder.display())))
    } else {
        Ok(maps)
    }
}
