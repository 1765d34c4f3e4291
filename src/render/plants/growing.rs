//! Turns a terrain's rules into meshes, materials and beds, and has the beds sown.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;

use super::bed::Bed;
use super::material::PlantMaterial;
use super::natural::Plants;
use super::nursery::Nursery;
use super::plot::{Shapes, Stock};
use super::rules::Plant;
use super::sculpt::Sculpt;
use super::shapes::shape;
use super::sowing::{Kind, Sower};
use super::species::Species;
use super::table::BLOCK;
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
pub(super) struct Order {
    pub palette: Palette,
    pub surroundings: Option<Surroundings>,
    pub quality: Quality,
}

/// What a worker makes ready before any plot can be sown.
pub(super) struct Prepared {
    subject: Subject,
    sower: Sower,
    meshes: Vec<(Species, [Mesh; 4])>,
    parting: f32,
    /// The rules that cannot be used, by their numbers.
    pub refusals: Vec<(usize, Error)>,
}

pub(super) struct Growing {
    /// Endless ground. A level is asked for anew, since edits replace it.
    endless: Option<Subject>,
    sower: Arc<Sower>,
    pub stocks: Vec<Stock>,
    pub beds: Vec<Bed>,
}

pub(super) fn prepare(subject: Subject, plants: &Plants, order: Order) -> Result<Prepared> {
    let mut beyond = None;
    if let Subject::Level(level) = &subject {
        // The first look at a level's surface works it out, and the threads that sow would have to wait.
        level.surface([0, 0]);
        let asked = order.surroundings.filter(|_| order.quality != Quality::Low);
        beyond = asked.map(|asked| Beyond::new(level.clone(), asked)).transpose()?;
    }
    let (mut kinds, mut meshes) = (Vec::new(), Vec::<(Species, _)>::new());
    let mut refusals = Vec::new();
    for (rule, mut plant) in plants.on(&subject, &order.palette).into_iter().enumerate() {
        if let Err(error) = check(&plant, &subject) {
            refusals.push((rule, error));
            plant = Plant::nowhere();
        }
        if let Some(species) = plant.as_species().filter(|species| meshes.iter().all(|own| own.0 != *species)) {
            let [fine, middling, coarse] =
                [0, 1, 2].map(|level| shape(species, level)).map(|(own, sway)| own.copies(BLOCK, sway));
            meshes.push((species, [fine, middling, coarse, Sculpt::speck().copies(1, 0.0)]));
        }
        kinds.push(Kind { extent: plant.as_species().map_or(0.0, |species| shape(species, 1).0.extent()), plant });
    }
    Ok(Prepared {
        subject,
        sower: Sower { kinds, beyond, squares: default() },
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

impl Growing {
    pub fn new(
        nursery: &mut Nursery,
        Prepared { subject, sower, meshes, parting, .. }: Prepared,
        viewers: &Viewers,
        quality: Quality,
    ) -> Self {
        let meshes = Vec::from_iter(
            meshes.into_iter().map(|(species, own)| (species, own.map(|mesh| nursery.meshes.add(mesh)))),
        );
        let [reach_share, detail_share] = quality.plant_ranges();
        let furthest = if let Subject::Endless(ground) = &subject { ground.reach() } else { f32::MAX };
        let stock = |Kind { plant, .. }: &Kind| {
            let (reach, size) =
                ((reach_share * plant.reach).min(furthest), plant.sizes.start.midpoint(plant.sizes.end));
            let shapes = meshes.iter().find(|own| Some(own.0) == plant.as_species()).map(|(species, meshes)| Shapes {
                meshes: meshes.clone(),
                simpler_at: {
                    let [second, third] =
                        species.simpler_at().map(|distance| reach.min(distance * size * detail_share));
                    [second, third, reach]
                },
                material: nursery.materials.add(PlantMaterial {
                    measures: Vec4::new(reach, if species.is_undergrowth() { 0.0 } else { parting }, 0.0, 0.0),
                    viewers: viewers.table.clone(),
                    patterns: nursery.patterns.plain.clone(),
                    table: nursery.table.image(&mut nursery.images),
                    quality,
                }),
                part: if species.is_undergrowth() { TerrainPart::Undergrowth } else { TerrainPart::Plants },
            });
            Stock { plant: plant.clone(), reach, shapes, visibility: Visibility::Inherited }
        };
        let stocks: Vec<_> = sower.kinds.iter().map(stock).collect();
        let body = match &subject {
            Subject::Level(level) => level.body(),
            Subject::Endless(ground) => ground.pointwise().body,
        };
        let limits = limits(&subject, sower.beyond.as_ref());
        let bed = |kinds: Vec<usize>| {
            let plantings = sower.plantings(&sower.sown_with(&kinds));
            let margin = (margin_of(&plantings, subject.cell_size(), body) + body + 2.0) * subject.cell_size();
            let spacing = plantings.iter().map(|own| own.scatter.spacing).fold(f32::MAX, f32::min);
            Bed::new(stocks[kinds[0]].reach, kinds.into(), spacing, margin, subject.corner().into(), limits)
        };
        // Solid plants are found together, since they make room for one another. Those of one reach share that work.
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (kind, Stock { plant, reach, .. }) in stocks.iter().enumerate() {
            groups.entry((reach.to_bits(), (!plant.planting.is_solid()).then_some(kind))).or_default().push(kind);
        }
        let beds = groups.into_values().map(bed).collect();
        Self {
            endless: matches!(subject, Subject::Endless(_)).then_some(subject),
            sower: Arc::new(sower),
            stocks,
            beds,
        }
    }

    /// Whether these rules put the same plants in the same places.
    pub fn has_the_places_of(&self, rules: &[Plant]) -> bool {
        let place = |plant: &Plant| (plant.as_species(), plant.planting.clone());
        self.stocks.iter().map(|stock| place(&stock.plant)).eq(rules.iter().map(place))
    }

    pub fn show(&mut self, nursery: &mut Nursery, visibility: Visibility) {
        if self.stocks.iter().any(|stock| stock.visibility != visibility) {
            self.stocks.iter_mut().for_each(|stock| stock.visibility = visibility);
            let all = self.beds.iter().flat_map(Bed::entities);
            nursery.commands.try_insert_batch(Vec::from_iter(all.map(|entity| (entity, visibility))));
        }
    }

    /// Has the workers sow the nearest plots that are due, up to `pace` at a time.
    pub fn sow(
        &mut self,
        nursery: &Nursery,
        terrain: Option<&Terrain>,
        viewers: &Viewers,
        palette: Palette,
        pace: usize,
    ) {
        let room = pace.saturating_sub(self.beds.iter().map(Bed::jobs).sum());
        if room == 0 {
            return;
        }
        let state = terrain.map(|terrain| terrain.snapshot().1);
        let due = self
            .beds
            .iter()
            .enumerate()
            .flat_map(|(bed, own)| own.due(viewers, state).map(move |(away, at)| (away, bed, at)));
        let mut due: Vec<_> = due.collect();
        let Some(subject) = Subject::of(terrain, None).or(self.endless.clone()).filter(|_| !due.is_empty()) else {
            return;
        };
        due.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        due.truncate(room);
        let edits = terrain.zip(state).and_then(|(terrain, state)| edits_since(terrain, state)).unwrap_or_default();
        for (_, bed, at) in due {
            let (sower, subject) = (self.sower.clone(), subject.clone());
            self.beds[bed]
                .sow(nursery, at, state, &edits, move |kinds, area| sower.sow(&subject, &palette, kinds, area));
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
