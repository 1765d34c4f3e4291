//! What all the maps of one search have in common.

use std::ops::RangeInclusive;

use rand::RngExt;

use super::gene::{Gene, REACH};
use super::layout::{Layout, length};
use crate::math::random::stream;
use crate::planet_wars::{Map, Planet, PlanetSettings, Symmetry};

/// The paper's counts of planets, and those that a seed draws from.
const PLANETS: RangeInclusive<usize> = 15..=30;
const HOME_DISTANCES: RangeInclusive<f64> = 6.0..=28.0;
/// Just more than two homes and the gap between them take.
const NEAREST_HOMES: f64 = 3.21;
/// Between planets as they are drawn. It also makes every trip 2 turns or more.
const GAP: f64 = 0.6;
/// The contest keeps distances this clear of a whole number, so that no engine's rounding changes a trip.
const CLEARANCE: f64 = 0.002;

pub(super) struct Outline {
    pub layout: Layout,
    pub planets: RangeInclusive<usize>,
    home_distance: RangeInclusive<f64>,
}

impl Outline {
    pub fn new(settings: &PlanetSettings) -> Self {
        let layout = match settings.symmetry {
            Symmetry::Point => Layout::Point,
            Symmetry::Mirror => Layout::Mirror,
            Symmetry::None if settings.paper => Layout::Free,
            Symmetry::None => Layout::Scrambled,
        };
        if settings.paper {
            return Self { layout, planets: PLANETS, home_distance: 12.0..=f64::INFINITY };
        }
        // Left to evolve, every map would end with its homes in opposite corners, where games are the liveliest.
        let mut random = stream(settings.seed, u64::MAX, 0);
        let (count, distance) = (random.random_range(PLANETS), random.random_range(HOME_DISTANCES));
        let distance = settings.home_distance.unwrap_or(distance);
        let has_no_middle = layout == Layout::Point && distance < PlanetSettings::ROOM_FOR_A_MIDDLE;
        let count = settings.planets.unwrap_or(count + usize::from(has_no_middle) * (count % 2));
        Self { layout, planets: count..=count, home_distance: 0.901 * distance..=1.099 * distance }
    }

    /// The count of planets, if it may not evolve.
    pub fn fixed_count(&self) -> Option<usize> {
        (self.planets.start() == self.planets.end()).then_some(*self.planets.start())
    }

    /// Changes a gene so that it has a chance to fit, after the genes that are `kept` and their so many `planets`.
    pub fn steer(&self, gene: &mut Gene, kept: &[Gene], planets: usize) {
        let Some(count) = self.fixed_count() else { return };
        // Only poor planets break a scrambled map's symmetry, so about every other one is.
        let poor = kept.iter().skip(1).filter(|gene| gene.is_poor()).count();
        if self.layout == Layout::Scrambled && 2 * poor + 1 < kept.len() {
            gene.impoverish();
        }
        match kept.first() {
            None => {
                let is_mirror = self.layout == Layout::Mirror;
                let apart = 2.0 * if is_mirror { gene.place[0].abs() } else { length(gene.place) };
                // The rest of the tolerance is for where the field or the homes' own size is in the way.
                let aim = self.home_distance.start().midpoint(*self.home_distance.end());
                let stretch = apart.clamp(0.98 * aim, 1.02 * aim).max(NEAREST_HOMES) / apart.max(1e-9);
                let down = if is_mirror { gene.place[1] } else { gene.place[1] * stretch };
                gene.place = [gene.place[0] * stretch, down].map(|at| at.clamp(-REACH, REACH));
            }
            // An odd count needs a planet that the sides share. It comes first, while there is room.
            Some(home) if (count - planets) % 2 == 1 && (kept.len() == 1 || count - planets == 1) => {
                gene.place = self.layout.shared_place(gene, home);
            }
            Some(_) => {}
        }
    }

    pub fn fits(&self, planets: &[Planet], added: [Option<Planet>; 2]) -> bool {
        let are_apart = |one: &Planet, other: &Planet| {
            let (distance, are_homes) = (one.distance(other), one.owner.is_some() && other.owner.is_some());
            distance >= one.radius() + other.radius() + GAP
                && (!are_homes || self.home_distance.contains(&distance))
                && (distance - distance.round()).abs() > CLEARANCE
        };
        let is_inside =
            |planet: &Planet| planet.position.iter().all(|part| (part - Map::FIELD / 2.0).abs() <= REACH + 1e-9);
        let twins_match = match (added, planets) {
            ([Some(one), Some(other)], [first, second, ..]) => {
                are_apart(&one, &other) && self.layout.are_twins([one, other], [first, second])
            }
            ([Some(one), Some(other)], _) => are_apart(&one, &other),
            // A map with a point of symmetry has room for one planet there, which would make an even count odd.
            _ => self.layout != Layout::Point || self.fixed_count().is_none_or(|count| count % 2 == 1),
        };
        planets.len() + added.iter().flatten().count() <= *self.planets.end()
            && twins_match
            && added.iter().flatten().all(|new| is_inside(new) && planets.iter().all(|old| are_apart(old, new)))
    }
}
