//! The files that a command writes.

use std::path::PathBuf;

use bevy_landrace::files::{Engine, SurfaceMap, WriteOptions};
use bevy_landrace::{Goal, Heightmap, Level, Palette, Preview, Recipe};
use clap::{ArgAction, ArgGroup, Args, ValueEnum};
use serde_json::{Value, json};

use crate::console::note;
use crate::failure::Failure;
use crate::paths::{Output, check_outputs, has_extension};

#[derive(Args)]
#[command(next_help_heading = "Output", group = ArgGroup::new("for_engine").args(["out", "normal_map"]).multiple(true))]
pub struct OutputOptions {
    /// Write .png, .raw, .r16 (16 bits), .r8, .r32, .tif, .exr, .asc (real heights), .glb (a mesh) or .ron (the recipe). May be repeated
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Give --out the size and row order that an engine wants and --normal-map its green, and say what to type into it
    #[arg(long, ignore_case = true, requires = "for_engine", conflicts_with = "eight_bit")]
    engine: Option<EngineName>,
    /// Write .png heights with 8 bits, not 16
    #[arg(long = "8-bit")]
    eight_bit: bool,
    /// Write a shaded picture
    #[arg(long, value_name = "FILE.png")]
    preview: Option<PathBuf>,
    /// Write the normals: red is east, green north (south for Unreal) and blue up
    #[arg(long, value_name = "FILE.png")]
    normal_map: Option<PathBuf>,
    /// Write the slope, from 0 degrees at black to 90 at white
    #[arg(long, value_name = "FILE.png")]
    slope_map: Option<PathBuf>,
    /// Write the walkable ground: white where it is connected, grey where it is cut off
    #[arg(long, value_name = "FILE.png")]
    walkable_map: Option<PathBuf>,
    /// Write the depth of rivers and lakes at each vertex, and 0 where there is none
    #[arg(long, value_name = "FILE.r32")]
    water_map: Option<PathBuf>,
    /// Write the covers' weights: sand, grass, forest and scree as the first file's RGBA, and rock, snow and road as the second's RGB
    #[arg(long, value_names = ["FIRST.png", "SECOND.png"], num_args = 2, action = ArgAction::Set)]
    splat_maps: Vec<PathBuf>,
    /// Write the moisture, from parched at black to sodden at white
    #[arg(long, value_name = "FILE.png")]
    moisture_map: Option<PathBuf>,
    /// Write the fourth root of the share of the map that drains through each vertex
    #[arg(long, value_name = "FILE.png")]
    flow_map: Option<PathBuf>,
    /// The colours of the preview [default: temperate, or the landform's]
    #[arg(long)]
    palette: Option<PaletteName>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum PaletteName {
    Temperate,
    Arid,
    Northern,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    /// .raw
    Unity,
    /// .png or .r16
    Unreal,
    /// .exr, for Terrain3D
    Godot,
}

impl OutputOptions {
    pub fn is_empty(&self) -> bool {
        self.out.is_empty() && !self.has_pictures()
    }

    pub fn has_heights(&self) -> bool {
        !self.out.is_empty()
    }

    pub fn has_pictures(&self) -> bool {
        self.pictures().next().is_some() || self.water_map.is_some()
    }

    /// The preview's file, if nothing else is asked for.
    pub fn only_preview(&self) -> Option<&PathBuf> {
        self.preview
            .as_ref()
            .filter(|_| !self.has_heights() && self.water_map.is_none() && self.pictures().count() == 1)
    }

    /// Each with its option, and `None` for the preview.
    fn pictures(&self) -> impl Iterator<Item = (&'static str, &PathBuf, Option<SurfaceMap>)> {
        let is_for_unreal = matches!(self.engine, Some(EngineName::Unreal));
        let normals = if is_for_unreal { SurfaceMap::DirectXNormal } else { SurfaceMap::Normal };
        let all = [
            ("--preview", self.preview.as_ref(), None),
            ("--normal-map", self.normal_map.as_ref(), Some(normals)),
            ("--slope-map", self.slope_map.as_ref(), Some(SurfaceMap::Slope)),
            ("--walkable-map", self.walkable_map.as_ref(), Some(SurfaceMap::Walkable)),
            ("--splat-maps", self.splat_maps.first(), Some(SurfaceMap::FirstSplat)),
            ("--splat-maps", self.splat_maps.get(1), Some(SurfaceMap::SecondSplat)),
            ("--moisture-map", self.moisture_map.as_ref(), Some(SurfaceMap::Moisture)),
            ("--flow-map", self.flow_map.as_ref(), Some(SurfaceMap::Flow)),
        ];
        all.into_iter().filter_map(|(option, path, kind)| Some((option, path?, kind)))
    }

    fn write_options(&self, range: Option<[f32; 2]>) -> WriteOptions {
        let mut options = WriteOptions::default();
        (options.eight_bit, options.range) = (self.eight_bit, range);
        options.engine = self.engine.map(|name| match name {
            EngineName::Unity => Engine::Unity,
            EngineName::Unreal => Engine::Unreal,
            EngineName::Godot => Engine::Godot,
        });
        options
    }

    /// Refuses, before any work is done, names that cannot be written or that would overwrite one of `inputs`.
    pub fn check<'a>(&'a self, inputs: impl IntoIterator<Item = &'a PathBuf>, has_recipe: bool) -> Result<(), Failure> {
        let heights = self.out.iter().map(|path| Output { option: "--out", path, extension: None });
        let pictures = self.pictures().map(|(option, path, _)| Output { option, path, extension: Some("png") });
        let water = self.water_map.iter().map(|path| Output { option: "--water-map", path, extension: Some("r32") });
        check_outputs(inputs, heights.chain(pictures).chain(water))?;
        let fault = |path: &PathBuf| match has_extension(path, "ron") {
            true => (!has_recipe)
                .then(|| format!("{}: these heights have no recipe: name a heightmap file", path.display())),
            false => self.write_options(None).check(path).err().map(|error| error.to_string()),
        };
        self.out.iter().find_map(fault).map_or(Ok(()), |fault| Err(Failure::Usage(fault)))
    }

    /// Writes every `--out`, and describes the files for the JSON answer. Whole numbers span `range`, or the map's own.
    pub fn write_heights(
        &self,
        heightmap: &Heightmap,
        recipe: Option<&Recipe>,
        range: Option<[f32; 2]>,
    ) -> Result<Value, Failure> {
        let write = |path: &PathBuf| {
            let name = path.display().to_string();
            if let Some(recipe) = recipe.filter(|_| has_extension(path, "ron")) {
                recipe.write(path)?;
                note(format!("wrote {name}: the recipe"));
                return Ok(json!({ "path": name }));
            }
            let written = heightmap.write_with(path, &self.write_options(range))?;
            note(format!("wrote {name}: {written}"));
            let mut facts = json!({ "path": name, "width": written.size[0], "height": written.size[1] });
            written.range.into_iter().for_each(|[low, high]| (facts["low"], facts["high"]) = (json!(low), json!(high)));
            written.advice.into_iter().for_each(|advice| facts["advice"] = json!(advice));
            Ok(facts)
        };
        self.out.iter().map(write).collect()
    }

    /// The preview marks the sites, and the resources of a battlefield's `recipe`.
    pub fn write_pictures(&self, level: &Level, recipe: Option<&Recipe>) -> Result<(), Failure> {
        let palette = match self.palette {
            None => level.climate().palette,
            Some(PaletteName::Temperate) => Palette::TEMPERATE,
            Some(PaletteName::Arid) => Palette::ARID,
            Some(PaletteName::Northern) => Palette::NORTHERN,
        };
        if let Some(path) = &self.water_map {
            level.water_map().write(path)?;
            note(format!("wrote {}", path.display()));
        }
        let resources = if let Some(Recipe::Battlefield(recipe)) = recipe { recipe.resources() } else { Vec::new() };
        for (_, path, kind) in self.pictures() {
            match kind {
                Some(kind) => kind.write(level, path)?,
                None => Preview::new(level, &palette).marked(&level.report().sites).dotted(&resources).write(path)?,
            }
            note(format!("wrote {}", path.display()));
        }
        Ok(())
    }

    /// The report is of the real heights, and 256 levels are too few to keep their slopes.
    pub fn warn_of_terraces(&self, level: &Level) -> Result<(), Failure> {
        let is_coarse = |path: &&PathBuf| (self.eight_bit && has_extension(path, "png")) || has_extension(path, "r8");
        let Some(path) = self.out.iter().find(is_coarse) else { return Ok(()) };
        let (map, report, [low, high]) = (level.heightmap(), level.report(), level.heightmap().range());
        let step = ((high - low) / 255.0).max(f32::MIN_POSITIVE);
        let stepped = map.values().iter().map(|height| low + ((height - low) / step).round() * step).collect();
        let stepped = Heightmap::new(map.width(), map.height(), stepped)?.with_cell_size(map.cell_size())?;
        // The file has no rivers or lakes, so they are left out of both figures.
        let bare = Goal::default().slope(report.slope_limit).players(0);
        let [accessible, exact] = [stepped, map.clone()]
            .map(|map| bare.measure(map, report.sea_level).map(|level| level.report().accessible));
        let (accessible, exact) = (accessible?, exact?);
        note(format!(
            "warning: {} has 8 bits, and with its terraces {accessible:.3} is accessible, not {exact:.3}: use 16 bits to keep the goal",
            path.display()
        ));
        Ok(())
    }
}
