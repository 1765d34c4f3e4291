//! `landrace planets`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::planet_wars::{
    BredPlanets, CarefulPlay, FeatureSet, Map, PlanetSearch, PlanetSettings, PlanetWarsGenerator, Play, Symmetry,
};
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::console::{counted, note, print, watch};
use crate::failure::Failure;
use crate::options::RunningOptions;
use crate::paths::{Output, check_outputs, files_in};

#[derive(Args)]
pub struct Arguments {
    /// How the two sides of the map relate [default: point, or none with --paper]
    #[arg(long)]
    symmetry: Option<SymmetryName>,
    /// How many planets there are, from 2 to 50 [default: 15 to 30, by the seed]
    #[arg(long, value_name = "N")]
    planets: Option<usize>,
    /// How far apart the homes are, to within 10%, from 3 to 30 [default: 6 to 28, by the seed]
    #[arg(long, value_name = "DISTANCE")]
    home_distance: Option<f64>,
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
            ("home_distance", json!(home_distance(&bred.map))),
            ("front", json!(bred.front)),
        ];
        run.into_iter().chain(more).for_each(|(key, value)| answer[key] = value);
        return print(answer);
    }
    print(format_args!("# seed {}, {}, {seconds:.2} s", settings.seed, counted(progress.generations, "generation")))?;
    describe(&bred)?;
    // With nowhere else to go the map is printed, and the lines above are comments in it.
    if arguments.out.is_empty() { print(bred.map.to_string().trim_end()) } else { Ok(()) }
}

fn home_distance(map: &Map) -> f64 {
    map.planets()[0].distance(&map.planets()[1])
}

fn describe(bred: &BredPlanets) -> Result<(), Failure> {
    let (planets, apart, front) = (bred.map.planets().len(), home_distance(&bred.map), bred.front.len());
    print(format_args!("# {planets} planets with homes {apart:.1} apart, picked from a front of {front}"))?;
    let Some(pick) = bred.front.first() else { return Ok(()) };
    if let Some(Play { games, wins: [first, second], lead_changes, reconquests, .. }) = pick.play {
        print(format_args!(
            "# erratic bots (skirmishers, investors and settlers): of {games} games the seats won {first} and {second}\n\
             # a game had {lead_changes:.1} lead changes and {reconquests:.1} reconquests"
        ))?;
    }
    let Some(CarefulPlay { pairings, decided_by_seat: [first, second], .. }) = pick.careful_play else { return Ok(()) };
    print(format_args!(
        "# strong bots (hard, with varied habits): of {pairings} pairs of games with the seats swapped, \
         the first seat won both in {first} and the second in {second}\n\
         # these games picked the map, so they flatter it"
    ))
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
        settings.planets(self.planets).home_distance(self.home_distance)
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
