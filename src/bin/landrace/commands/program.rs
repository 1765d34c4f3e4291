//! `landrace program`.

use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::programs::{BredProgram, Endless, ProgramEvaluator, ProgramSearch, ProgramSettings, Terminals};
use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::bred::Bred;
use crate::console::{print, warn_of, watch};
use crate::failure::Failure;
use crate::options::{OutputOptions, PinnedGoalOptions, RunningOptions, ViewOptions};

#[derive(Args)]
#[command(after_help = "t1, t2 and t3 are bred to the accessible share and the edges alone. \
    They default to --slope 27 --accessible 0.8 --edges 0.25 --size 128 --extent 10.")]
pub struct Arguments {
    /// What programs are built from [default: fractal, or t3 with --paper]
    #[arg(long, ignore_case = true)]
    terminals: Option<TerminalsName>,
    /// With t1, t2 or t3, the weight of the accessible area in the fitness; the edges have the rest [default: 0.5]
    #[arg(long, value_name = "SHARE")]
    weight: Option<f64>,
    /// Search exactly as Frade's paper does, with no fitted vertical scale
    #[arg(long)]
    paper: bool,
    /// Breed on several views, so that the goal roughly holds far from this one, and report how well it does
    #[arg(long)]
    endless: bool,
    /// The most generations to breed
    #[arg(long, value_name = "N")]
    generations: Option<u32>,
    /// Programs in a generation
    #[arg(long, value_name = "N")]
    population: Option<usize>,
    /// Breed to two objectives, and list up to this many programs from their front
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "8")]
    front: Option<usize>,
    /// Passes of erosion. With any, the program's text alone no longer gives the level [default: 0, or 10 with a landform]
    #[arg(long, value_name = "PASSES")]
    erosion: Option<u32>,
    #[command(flatten)]
    view: ViewOptions,
    #[command(flatten)]
    goal: PinnedGoalOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    running: RunningOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TerminalsName {
    /// Fractal noise, bred to look like landscape
    Fractal,
    /// myNoise and constants
    T1,
    /// X, Y and constants
    T2,
    /// myNoise, X, Y and constants
    T3,
}

impl TerminalsName {
    pub fn settings(self, paper: bool) -> ProgramSettings {
        let terminals = match self {
            Self::Fractal => Terminals::Fractal,
            Self::T1 => Terminals::T1,
            Self::T2 => Terminals::T2,
            Self::T3 => Terminals::T3,
        };
        if paper { ProgramSettings::paper(terminals) } else { ProgramSettings::new(terminals) }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (started, settings) = (Instant::now(), arguments.settings()?);
    let conflicts = settings.conflicts();
    warn_of(&conflicts);
    arguments.output.check([], true)?;
    let seed = arguments.running.seed()?;
    arguments.running.threads.install(|| {
        let mut search = ProgramSearch::new(&ProgramEvaluator::default(), settings.seed(seed))?;
        let bred = watch(&mut search)?;
        let away = bred.endless.as_ref().and_then(Endless::away);
        let more =
            json!({ "program": bred.program, "nodes": bred.program.node_count(), "front": bred.front, "away": away, "conflicts": conflicts });
        let (recipe, progress) = (Some(bred.recipe.clone().into()), search.progress());
        let outcome = Bred { level: &bred.level, recipe, seed, progress, started }.deliver(&arguments.output, more);
        // The program is the result, so it is printed even if a file could not be written.
        if !arguments.output.json {
            describe(&bred)?;
        }
        outcome
    })
}

impl Arguments {
    fn settings(&self) -> Result<ProgramSettings, Failure> {
        let terminals = self.terminals.unwrap_or(if self.paper { TerminalsName::T3 } else { TerminalsName::Fractal });
        if terminals == TerminalsName::Fractal && self.weight.is_some() {
            return Err(Failure::Usage("--weight is part of Frade's fitness: add --terminals t1, t2 or t3".to_owned()));
        }
        let usual = self.goal.landform.iter().fold(terminals.settings(self.paper), ProgramSettings::landform);
        let (sides, extent) =
            (self.view.size.unwrap_or(usual.view.size), self.view.extent.unwrap_or(usual.view.extent));
        let mut settings = usual.sides(sides).extent(extent).pins(self.goal.pins.iter().copied());
        (settings.goal, settings.view) = (self.goal.over(settings.goal), self.view.moved(settings.view));
        settings.weight = self.weight.unwrap_or(settings.weight);
        settings.generations = self.generations.unwrap_or(settings.generations);
        settings.population = self.population.unwrap_or(settings.population);
        settings.erosion.passes = self.erosion.unwrap_or(settings.erosion.passes);
        settings.front = self.front.unwrap_or(0);
        settings.endless = self.endless;
        settings.validate()?;
        Ok(settings)
    }
}

fn describe(bred: &BredProgram) -> Result<(), Failure> {
    if let Some(away) = bred.endless.as_ref().and_then(Endless::away) {
        let [accessible, water] =
            [away.accessible, away.water].map(|[mean, spread]| format!("{mean:.3} ± {spread:.3}"));
        print(format_args!("away        accessible {accessible}, water {water}, over {} far views", away.views))?;
    }
    print(format_args!("fitness     {:.6}\nprogram     {}", bred.fitness, bred.program))?;
    bred.front.iter().zip(1..).try_for_each(|(candidate, number)| {
        let (report, [first, second]) = (&candidate.report, candidate.objectives);
        let verdict = if report.goal_met { "met" } else { "missed" };
        let facts = format!("relief {:.3}, edges {:.3}, goal {verdict}", report.relief, report.edges);
        print(format_args!("\nfront {number}: costs {first:.3} and {second:.3}, {facts}\n{}", candidate.program))
    })
}
