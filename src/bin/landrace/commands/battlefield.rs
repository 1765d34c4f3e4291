//! `landrace battlefield`.

use std::path::PathBuf;
use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::battlefield::{Battlefield, BattlefieldSearch, BattlefieldSettings, Symmetry};
use bevy_landrace::patches::Tiling;
use clap::Args;
use serde_json::{Value, json};

use crate::bred::Bred;
use crate::console::{note, print, warn_of, watch};
use crate::failure::Failure;
use crate::options::{OutputOptions, PinnedGoalOptions, ReadingOptions, RunningOptions, sides};

#[derive(Args)]
#[command(
    after_help = "A battlefield has from 2 to 8 players. Unless --accessible is given, about 0.63 of the map is \
    accessible, or of the disc that a turn between 3 or more than 4 players leaves. A landform brings no rivers."
)]
pub struct Arguments {
    /// Heightmaps or recipes to take the relief from, or folders of heightmaps. The seed picks one [default: built-in mountains]
    #[arg(value_name = "SAMPLE or FOLDER")]
    samples: Vec<PathBuf>,
    /// Vertices a side, or a width and a height of up to 4:1
    #[arg(long, value_name = "N or WxH", default_value = "513", value_parser = sides)]
    size: [usize; 2],
    /// The longer side's length, in the units of height
    #[arg(long, value_name = "LENGTH", default_value_t = BattlefieldSettings::default().extent)]
    extent: f32,
    /// How the players' parts relate [default: point for two players and rotation for more, if the map and the pins allow]
    #[arg(long, value_name = "point|mirror|rotation|none")]
    symmetry: Option<Symmetry>,
    /// Resources for each player, besides the start [default: 5 for two players, 4 for up to four, 3 for more]
    #[arg(long, value_name = "N")]
    resources: Option<usize>,
    /// Heights of walkable ground, from 1 to 3
    #[arg(long, value_name = "N", default_value_t = BattlefieldSettings::default().tiers)]
    tiers: u8,
    /// The width of the largest empty disc, as a share of the side [default: 0.18 for two players]
    #[arg(long, value_name = "SHARE")]
    openness: Option<f64>,
    /// The shortest walk between two starts, as a share of the side [default: 1.3 for two players]
    #[arg(long, value_name = "SHARE")]
    walk: Option<f64>,
    /// In the units of height, and never narrower than the body and 3.5 cells more [default: a 23rd of the side for two players]
    #[arg(long, value_name = "LENGTH")]
    ramp_width: Option<f64>,
    /// The same for the gaps in ridges
    #[arg(long, value_name = "LENGTH")]
    gap_width: Option<f64>,
    /// Generations to breed
    #[arg(long, value_name = "N", default_value_t = BattlefieldSettings::default().generations)]
    generations: u32,
    /// Passes of erosion on the mountains; 0 for none
    #[arg(long, value_name = "PASSES", default_value_t = BattlefieldSettings::default().erosion.passes)]
    erosion: u32,
    #[command(flatten)]
    goal: PinnedGoalOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    running: RunningOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (started, settings) = (Instant::now(), arguments.settings());
    settings.validate()?;
    let conflicts = settings.conflicts();
    warn_of(&conflicts);
    let (database, read) = arguments.reading.database(&arguments.samples, |_| Ok(()))?;
    // A battlefield needs only one piece of real ground, and not a large one.
    database.shortages(Tiling::new(64, 1)).iter().for_each(|shortage| note(format!("warning: {shortage}")));
    arguments.output.check(&read, true)?;
    let seed = arguments.running.seed()?;
    arguments.running.threads.install(|| {
        let mut search = BattlefieldSearch::new(&database, settings.seed(seed))?;
        let bred = watch(&mut search)?;
        let (field, mut more) = (&bred.battlefield, facts(&bred.battlefield));
        more["conflicts"] = json!(conflicts);
        let (recipe, progress) = (Some(bred.recipe.into()), search.progress());
        let outcome = Bred { level: &bred.level, recipe, seed, progress, started }.deliver(&arguments.output, more);
        if !arguments.output.json && matches!(outcome, Ok(()) | Err(Failure::GoalMissed(_))) {
            describe(field, 12)?;
        }
        outcome
    })
}

/// The keys that a battlefield adds to a level's JSON.
pub fn facts(field: &Battlefield) -> Value {
    let play = field.play.map(|play| {
        let mut facts = json!(play);
        (facts["imbalance"], facts["dynamism"]) = (json!(play.imbalance()), json!(play.dynamism()));
        facts
    });
    json!({
        "symmetry": field.symmetry, "layout": field.layout, "play": play,
        "resources": field.resources.iter().map(|resource| resource.place).collect::<Vec<_>>(),
        "ramps": field.ramps().map(|ramp| ramp.centre).collect::<Vec<_>>(),
        "resource_details": field.resources, "resource_evenness": field.resource_evenness(),
        "chokepoints": field.chokepoints().collect::<Vec<_>>(), "regions": field.regions, "borders": field.borders,
    })
}

/// Prints its figures, after labels of this `width`.
pub fn describe(field: &Battlefield, width: usize) -> Result<(), Failure> {
    let (layout, resources) = (&field.layout, field.resources.len());
    let mut rows = vec![
        ("symmetry", field.symmetry.to_string()),
        ("territory", format!("{:.3}", layout.territory)),
        ("walk", format!("{:.3}", layout.walk)),
        ("openness", format!("{:.3}", layout.openness)),
        ("obstacles", layout.obstacles.to_string()),
        ("chokepoints", format!("{}, of which {} are ramps", field.chokepoints().count(), field.ramps().count())),
        ("resources", format!("{resources}, {:.3} even by walk", field.resource_evenness())),
    ];
    rows.extend(field.play.map(|play| {
        let ([first, second], games, dynamism) = (play.wins, play.games, play.dynamism());
        ("play", format!("the seats won {first} and {second} of {games} games, with a dynamism of {dynamism:.2}"))
    }));
    rows.iter().try_for_each(|(label, value)| print(format_args!("{label:width$}{value}")))
}

impl Arguments {
    fn settings(&self) -> BattlefieldSettings {
        let usual = self.goal.landform.iter().fold(BattlefieldSettings::default(), BattlefieldSettings::landform);
        let goal = self.goal.over(usual.goal);
        let mut settings = usual
            .goal(goal)
            .pins(self.goal.pins.iter().copied())
            .sides(self.size)
            .extent(self.extent)
            .symmetry(self.symmetry)
            .resources(self.resources)
            .tiers(self.tiers)
            .openness(self.openness)
            .walk(self.walk)
            .ramp_width(self.ramp_width)
            .gap_width(self.gap_width)
            .generations(self.generations);
        settings.erosion.passes = self.erosion;
        settings
    }
}
