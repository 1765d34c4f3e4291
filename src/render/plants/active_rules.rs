//! Turns a terrain's rules into meshes, materials and grids, and has the grids filled.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;

use super::grid::TileGrid;
use super::material::PlantMaterial;
use super::placing::{Placer, SizedRule};
use super::request::Plants;
use super::rules::Plant;
use super::sculpt::Sculpt;
use super::shapes::shape;
use super::spawner::PlantSpawner;
use super::species::Species;
use super::table::BLOCK;
use super::tile::{DrawnRule, Shapes};
use crate::error::{Error, Result};
use crate::goal::{Soil, margin_of, plant};
use crate::heightmap::Window;
use crate::plugin::{GroundState, Terrain};
use crate::render::beyond::Beyond;
use crate::render::part::TerrainPart;
use crate::render::quality::Quality;
use crate::render::subject::Subject;
use crate::render::surroundings::Surroundings;
use crate::render::viewer::Viewers;
use crate::surface::Palette;

/// What the plants depend on besides their rules and their ground.
#[derive(Clone, Copy)]
pub(super) struct PlantOptions {
    pub palette: Palette,
    pub surroundings: Option<Surroundings>,
    pub quality: Quality,
}

/// What a worker makes ready before any tile can be filled.
pub(super) struct Prepared {
    subject: Subject,
    placer: Placer,
    meshes: Vec<(Species, [Mesh; 4])>,
    parting: f32,
    /// The rules that cannot be used, by their numbers.
    pub refusals: Vec<(usize, Error)>,
}

pub(super) struct ActiveRules {
    /// Endless ground. A level is asked for anew, since edits replace it.
    endless: Option<Subject>,
    placer: Arc<Placer>,
    pub rules: Vec<DrawnRule>,
    pub grids: Vec<TileGrid>,
}

pub(super) fn prepare(subject: Subject, plants: &Plants, options: PlantOptions) -> Result<Prepared> {
    let mut beyond = None;
    if let Subject::Level(level) = &subject {
        // The first look at a level's surface works it out, and the threads that fill tiles would have to wait.
        level.surface([0, 0]);
        let asked = options.surroundings.filter(|_| options.quality != Quality::Low);
        beyond = asked.map(|asked| Beyond::new(level.clone(), asked)).transpose()?;
    }
    let (mut kinds, mut meshes) = (Vec::new(), Vec::<(Species, _)>::new());
    let mut refusals = Vec::new();
    for (rule, mut plant) in plants.on(&subject, &options.palette).into_iter().enumerate() {
        if let Err(error) = check(&plant, &subject) {
            refusals.push((rule, error));
            plant = Plant::nowhere();
        }
        if let Some(species) = plant.as_species().filter(|species| meshes.iter().all(|own| own.0 != *species)) {
            let [fine, middling, coarse] =
                [0, 1, 2].map(|level| shape(species, level)).map(|(own, sway)| own.copies(BLOCK, sway));
            meshes.push((species, [fine, middling, coarse, Sculpt::speck().copies(1, 0.0)]));
        }
        kinds.push(SizedRule { extent: plant.as_species().map_or(0.0, |species| shape(species, 1).0.extent()), plant });
    }
    Ok(Prepared {
        subject,
        placer: Placer { kinds, beyond, squares: default() },
        meshes,
        parting: plants.parting,
        refusals,
    })
}

/// To plant no ground at all meets every error that a rule could cause on `subject`.
fn check(rule: &Plant, subject: &Subject) -> Result<()> {
    rule.validate()?;
    let (plantings, nowhere) = (std::slice::from_ref(&rule.planting), [0.0..0.0, 0.0..0.0]);
    match subject {
        Subject::Level(level) => plant(&**level, plantings, nowhere).map(drop),
        Subject::Endless(ground) => ground.plant(plantings, nowhere).map(drop),
    }
}

impl ActiveRules {
    pub fn new(
        spawner: &mut PlantSpawner,
        Prepared { subject, placer, meshes, parting, .. }: Prepared,
        viewers: &Viewers,
        quality: Quality,
    ) -> Self {
        let meshes = Vec::from_iter(
            meshes.into_iter().map(|(species, own)| (species, own.map(|mesh| spawner.meshes.add(mesh)))),
        );
        let [reach_share, detail_share] = quality.plant_ranges();
        let furthest = if let Subject::Endless(ground) = &subject { ground.reach() } else { f32::MAX };
        let rule = |SizedRule { plant, .. }: &SizedRule| {
            let (reach, size) =
                ((reach_share * plant.reach).min(furthest), plant.sizes.start.midpoint(plant.sizes.end));
            let shapes = meshes.iter().find(|own| Some(own.0) == plant.as_species()).map(|(species, meshes)| Shapes {
                meshes: meshes.clone(),
                simpler_at: {
                    let [second, third] =
                        species.simpler_at().map(|distance| reach.min(distance * size * detail_share));
                    [second, third, reach]
                },
                material: spawner.materials.add(PlantMaterial {
                    measures: Vec4::new(
                        reach,
                        if species.is_undergrowth() { 0.0 } else { parting },
                        species.is_stone().into(),
                        0.0,
                    ),
                    viewers: viewers.table.clone(),
                    patterns: spawner.patterns.plain.clone(),
                    table: spawner.table.image(&mut spawner.images),
                    quality,
                }),
                part: if species.is_undergrowth() { TerrainPart::Undergrowth } else { TerrainPart::Plants },
            });
            DrawnRule { plant: plant.clone(), reach, shapes, visibility: Visibility::Inherited }
        };
        let rules: Vec<_> = placer.kinds.iter().map(rule).collect();
        let body = match &subject {
            Subject::Level(level) => level.body(),
            Subject::Endless(ground) => ground.pointwise().body,
        };
        let limits = limits(&subject, placer.beyond.as_ref());
        let grid = |kinds: Vec<usize>| {
            let plantings = placer.plantings(&placer.placed_with(&kinds));
            let margin = (margin_of(&plantings, subject.cell_size(), body) + body + 2.0) * subject.cell_size();
            let spacing = plantings.iter().map(|own| own.scatter.spacing).fold(f32::MAX, f32::min);
            TileGrid::new(rules[kinds[0]].reach, kinds.into(), spacing, margin, subject.corner().into(), limits)
        };
        // Solid plants are found together, since they make room for one another. Those of one reach share that work.
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (kind, DrawnRule { plant, reach, .. }) in rules.iter().enumerate() {
            groups.entry((reach.to_bits(), (!plant.planting.is_solid()).then_some(kind))).or_default().push(kind);
        }
        let grids = groups.into_values().map(grid).collect();
        Self {
            endless: matches!(subject, Subject::Endless(_)).then_some(subject),
            placer: Arc::new(placer),
            rules,
            grids,
        }
    }

    /// Whether these rules put the same plants in the same places.
    pub fn has_the_places_of(&self, rules: &[Plant]) -> bool {
        let place = |plant: &Plant| (plant.as_species(), plant.planting.clone());
        self.rules.iter().map(|rule| place(&rule.plant)).eq(rules.iter().map(place))
    }

    pub fn show(&mut self, spawner: &mut PlantSpawner, visibility: Visibility) {
        if self.rules.iter().any(|rule| rule.visibility != visibility) {
            self.rules.iter_mut().for_each(|rule| rule.visibility = visibility);
            let all = self.grids.iter().flat_map(TileGrid::entities);
            spawner.commands.try_insert_batch(Vec::from_iter(all.map(|entity| (entity, visibility))));
        }
    }

    /// Has the workers fill the nearest tiles that are due, up to `pace` at a time.
    pub fn fill(
        &mut self,
        spawner: &PlantSpawner,
        terrain: Option<&Terrain>,
        viewers: &Viewers,
        palette: Palette,
        pace: usize,
    ) {
        let room = pace.saturating_sub(self.grids.iter().map(TileGrid::jobs).sum());
        if room == 0 {
            return;
        }
        let state = terrain.map(|terrain| terrain.snapshot().1);
        let due = self
            .grids
            .iter()
            .enumerate()
            .flat_map(|(grid, own)| own.due(viewers, state).map(move |(away, at)| (away, grid, at)));
        let mut due: Vec<_> = due.collect();
        let Some(subject) = Subject::of(terrain, None).or(self.endless.clone()).filter(|_| !due.is_empty()) else {
            return;
        };
        due.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        due.truncate(room);
        let edits = terrain.zip(state).and_then(|(terrain, state)| edits_since(terrain, state)).unwrap_or_default();
        for (_, grid, at) in due {
            let (placer, subject) = (self.placer.clone(), subject.clone());
            self.grids[grid]
                .fill(spawner, at, state, &edits, move |kinds, area| placer.fill(&subject, &palette, kinds, area));
        }
    }
}

/// The ground that there is to plant, if it ends.
fn limits(subject: &Subject, beyond: Option<&Beyond>) -> Option<Rect> {
    let Subject::Level(level) = subject else { return None };
    let corner = level.heightmap().corner().xz();
    Some(Rect::from_corners(corner, -corner).inflate(beyond.map_or(0.0, Beyond::land) * subject.side()))
}

/// The areas that have been edited, in the terrain's own space.
pub(super) fn edits_since(terrain: &Terrain, state: GroundState) -> Option<Vec<Rect>> {
    let (map, changed) = (terrain.heightmap(), terrain.changed_since(state)?);
    let area = |Window { origin, size }: Window| {
        let [first, size] = [origin, size].map(|cells| Vec2::from(cells.map(|count| count as f32)) * map.cell_size());
        Rect::from_corners(map.corner().xz() + first - map.cell_size(), map.corner().xz() + first + size)
    };
    Some(changed.into_iter().map(area).collect())
}
