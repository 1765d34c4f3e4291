//! Settings with their gaps filled in, in the arena's own lengths. What cannot fit is refused here.

use super::arena::{Arena, LOWLAND, MOST_RESOURCES, MOST_TIERS, Mark, OPENNESS, PLAYERS, Proportions, SEA_DEPTH, rim};
use super::polygon::Polygon;
use super::settings::BattlefieldSettings;
use super::symmetry::{Group, Symmetry, dot};
use crate::error::{Error, Result, check_range};
use crate::goal::{CLEARANCE, Conflict, Pin, PinKind};
use crate::math::random::{derive, unit};
use crate::math::{distance, square};
use crate::surface::Climate;

/// The fewest cells across a region at which its cliffs still hold.
const LEAST_CELLS: f32 = 13.5;
/// The usual width of a ramp or a gap, and the greatest, in regions.
const GATE: [f32; 2] = [0.27, 0.42];
const TIER_HEIGHT: f32 = 0.18;
/// A ramp's grade, at a slope limit of 58%.
const RAMP_GRADE: f32 = 0.37;
const LONGEST_RAMP: f32 = 0.7;
/// The usual share of the arena that is accessible, and the least and the greatest.
const ACCESSIBLE: f32 = 0.63;
const ACCESSIBLE_RANGE: [f32; 2] = [0.4, 0.85];
/// The least distance between two pinned starts, in regions.
const BASES_APART: f32 = 1.4;
const MOST_WATER: f64 = 0.4;

/// What the breeding aims at, besides the arena's proportions.
#[derive(Clone, Copy)]
pub(super) struct Aims {
    pub water: f32,
    /// As a share of the side.
    pub walk: f32,
    /// The loops in the graph of ways.
    pub loops: f32,
    pub edges: Option<f32>,
    /// How far the walks to rivals may stray from their mean, as a share of it.
    pub unevenness: f32,
}

pub(super) struct Brief {
    pub arena: Arena,
    pub aims: Aims,
    pub resources: usize,
    pub climate: Climate,
}

impl BattlefieldSettings {
    /// Refuses values that are out of range, and settings that cannot fit. The error says what would.
    pub fn validate(&self) -> Result<()> {
        self.brief().map(drop)
    }

    /// The terms that contradict one another. Settings that are not valid have none.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.validate().map_or_else(|_| Vec::new(), |()| self.finish_settings().conflicts_in(self.frame(), true))
    }

    pub(super) fn brief(&self) -> Result<Brief> {
        self.check_ranges()?;
        let (goal, frame, players) = (&self.goal, self.frame(), self.goal.players);
        let (symmetry, extents) = (self.chosen_symmetry()?, frame.extents());
        let outline = Polygon::within(extents, &rim(&Group::new(symmetry, players), extents));
        let (area, side) = (outline.area(), (extents[0] * extents[1]).sqrt());
        let resources = self.resources.unwrap_or([5, 4, 4, 3, 3, 3, 3][players - 2]);
        let (regions, widths) = self.regions_and_widths(area, resources)?;
        let (length, in_arena, water) = ((area / regions).sqrt(), area / square(side), goal.water as f32);
        // The corners outside a round arena can take water at no cost to it.
        let dry = in_arena - (water - 0.7 * (1.0 - in_arena)).max(0.0);
        let accessible = self.accessible_share(in_arena, dry)?;
        // A road must be able to take the ramps as they are.
        let grade = goal.roads.map_or(RAMP_GRADE, |grade| RAMP_GRADE.min(0.5 * (grade / goal.slope) as f32));
        let for_relief =
            goal.relief.map_or(1.0, |relief| (0.24 * relief * 58.0 / goal.slope) as f32 * frame.extent / length);
        let tier_height = (LONGEST_RAMP * grade).min(for_relief).clamp(0.11, TIER_HEIGHT);
        let sea_round_it = 1.0 - in_arena + SEA_DEPTH * length * outline.perimeter() / square(side);
        let proportions = Proportions {
            symmetry,
            sides: extents.map(|extent| extent / length),
            tiers: self.tiers,
            tier_height,
            ramp_length: (tier_height / grade).min(LONGEST_RAMP),
            ramp_width: widths[0].max(GATE[0] * length * f32::from(self.ramp_width.is_none())) / length,
            gap_width: widths[1].max(GATE[0] * length * f32::from(self.gap_width.is_none())) / length,
            openness: self.openness.map_or(OPENNESS, |share| share as f32 * side / length),
            accessible,
            is_island: water >= sea_round_it && (water > sea_round_it + 0.08 || unit(derive(self.seed, 1)) < 0.3),
        };
        self.check_pinned_starts(length)?;
        let usual_walk = match players {
            2 => 0.92 * distance(extents, [0.0; 2]),
            _ => (outline.perimeter() - 5.5 * length) / players.max(4) as f32 * if players == 3 { 1.35 } else { 1.2 },
        };
        let openness = (proportions.openness / OPENNESS).sqrt().clamp(1.0, 1.6);
        let aims = Aims {
            water,
            walk: self.walk.map_or(usual_walk / side, |share| share as f32),
            loops: 0.53 * regions * accessible / in_arena * openness,
            unevenness: goal.fairness.map_or(0.04, |least| (0.15 * (1.0 - least) as f32).clamp(0.005, 0.04)),
            edges: goal.edges.map(|share| share as f32),
        };
        let middle_tier = (LOWLAND + 0.5 * tier_height * f32::from(self.tiers - 1)) * goal.slope as f32 / 58.0;
        let heath_line = self.climate.heath_line.or(Some((middle_tier * length / frame.extent).max(1e-6)));
        let climate = Climate { heath_line, ..self.climate };
        Ok(Brief { climate, arena: Arena::new(proportions, players, &self.pins), aims, resources })
    }

    fn check_ranges(&self) -> Result<()> {
        self.finish_settings().validate_in(self.frame())?;
        check_range("players", self.goal.players, PLAYERS)?;
        check_range("a battlefield's water", self.goal.water, 0.0..=MOST_WATER)?;
        check_range("tiers", self.tiers, 1..=MOST_TIERS)?;
        check_range("resources", self.resources.unwrap_or(0), 0..=MOST_RESOURCES)?;
        self.asked().validate()?;
        check_range("ramp width", self.ramp_width.unwrap_or(0.0), 0.0..=f64::from(self.extent))?;
        check_range("gap width", self.gap_width.unwrap_or(0.0), 0.0..=f64::from(self.extent))?;
        check_range("generations", self.generations, 1..=1_000_000)
    }

    /// `length` is that of a region.
    fn check_pinned_starts(&self, length: f32) -> Result<()> {
        let extents = self.frame().extents();
        let starts: Vec<_> = self.pins.iter().filter(|pin| pin.kind == PinKind::Start).collect();
        let apart = |one: &Pin, other: &Pin| distance(Mark::of(one, extents).centre, Mark::of(other, extents).centre);
        for (number, pin) in starts.iter().enumerate() {
            if let Some(other) = starts[..number].iter().find(|other| apart(pin, other) < BASES_APART * length) {
                let least = (100.0 * BASES_APART * length / self.extent).ceil() / 100.0;
                let expected = format!("at least {least} of the longer side from {other}, so that each has a base");
                return Err(Error::setting("the pin", pin, expected));
            }
        }
        Ok(())
    }

    fn chosen_symmetry(&self) -> Result<Symmetry> {
        let first = if self.goal.players == 2 { Symmetry::Point } else { Symmetry::Rotation };
        let mut allowed = vec![first, Symmetry::Rotation, Symmetry::Mirror, Symmetry::Point, Symmetry::None];
        allowed.retain(|&symmetry| self.objection_to(symmetry).is_none());
        let Some(symmetry) = self.symmetry else { return Ok(allowed[0]) };
        let Some(objection) = self.objection_to(symmetry) else { return Ok(symmetry) };
        allowed.sort_by_key(|&symmetry| symmetry as u8);
        allowed.dedup();
        let names: Vec<_> = allowed.iter().map(Symmetry::to_string).collect();
        Err(Error::setting("symmetry", symmetry, format!("{}, since {objection}", names.join(" or "))))
    }

    fn objection_to(&self, symmetry: Symmetry) -> Option<String> {
        let (players, [width, height]) = (self.goal.players, self.sides);
        match symmetry {
            Symmetry::None => None,
            Symmetry::Point | Symmetry::Mirror if players % 2 == 1 => {
                Some(format!("{players} players cannot be paired"))
            }
            Symmetry::Rotation if players > 2 && width != height => {
                Some(format!("a turn between {players} players needs a square map, and this is {width}x{height}"))
            }
            _ if self.goal.rivers > 0 => Some("rivers go where the rain takes them".to_owned()),
            _ => self.objection_of_pins(&Group::new(symmetry, players)),
        }
    }

    fn objection_of_pins(&self, group: &Group) -> Option<String> {
        let sides = self.sides.map(|side| (side - 1) as f32 / (self.frame().size() - 1) as f32);
        let (rim, marks): (_, Vec<_>) = (rim(group, sides), self.pins.iter().map(|pin| Mark::of(pin, sides)).collect());
        let mut bases = 0;
        for (number, (mark, pin)) in marks.iter().zip(&self.pins).enumerate() {
            let is_start = mark.kind == PinKind::Start;
            let from_images = |other: &Mark| {
                group.images(mark.centre).skip(1).map(|image| distance(image, other.centre)).fold(f32::MAX, f32::min)
            };
            let is_outside = rim[4..].iter().any(|side| dot(side.0, mark.centre) > side.1 - 0.04);
            if is_outside && matches!(mark.kind, PinKind::Start | PinKind::Flat) {
                return Some(format!("the pin {pin} is in a corner, which the turn would carry off the map"));
            }
            let is_twin = |other: &Mark| other.kind == mark.kind && from_images(other) <= other.radius.min(mark.radius);
            let clashes = |other: &Mark| match (is_start, other.kind == mark.kind) {
                (true, true) => from_images(other) < 0.2 && (!is_twin(other) || std::ptr::eq(other, mark)),
                (_, is_alike) => !is_alike && from_images(other) < mark.radius + other.radius + 0.06,
            };
            if let Some((_, other)) = marks.iter().zip(&self.pins).find(|other| clashes(other.0)) {
                return Some(format!("an image of the pin {pin} would be too near the pin {other}"));
            }
            bases += if is_start && !marks[..number].iter().any(is_twin) { group.order() } else { 0 };
        }
        (bases > self.goal.players).then(|| "the pinned starts are not images of one another".to_owned())
    }

    /// The number of regions in an arena of this area, and the least widths of its ramps and gaps.
    fn regions_and_widths(&self, area: f32, resources: usize) -> Result<(f32, [f32; 2])> {
        let (frame, players) = (self.frame(), self.goal.players as f32);
        let (cell, body) = (frame.cell_size(), self.goal.body_radius(frame.cell_size()).unwrap_or(0.0));
        let for_body = 2.0 * (body + (CLEARANCE + 1.0) * cell);
        let widths = [self.ramp_width, self.gap_width].map(|width| (width.unwrap_or(0.0) as f32).max(for_body));
        let for_resources = 1.6 * players * (resources + 1) as f32;
        let (least, usual) = ((14.0 + 7.0 * players).max(for_resources), (24.0 + 8.0 * players).max(for_resources));
        let by_openness = |share: f64| area / square(share as f32 / OPENNESS) / frame.extents().iter().product::<f32>();
        let wanted = self.openness.map_or(usual, |share| by_openness(share).max(0.8 * usual).max(least));
        let (longest, whom) = ((area / least).sqrt(), format!("for {players} players with {resources} resources each"));
        if LEAST_CELLS * cell > longest {
            let sides = self.sides.map(|side| ((side - 1) as f32 * LEAST_CELLS * cell / longest).ceil() as usize + 1);
            let [size, needed] = [self.sides, sides].map(|[width, height]| format!("{width}x{height}"));
            return Err(Error::setting("size", size, format!("at least {needed} {whom}")));
        }
        let (widest, rounded) = (GATE[1] * longest, |most: f32| format!("{:.2e}", 0.99 * most).parse().unwrap_or(most));
        if for_body > widest {
            let most = rounded(body - 0.5 * (for_body - widest));
            return Err(Error::setting("body", body, format!("at most {most} {whom} on a map of this extent")));
        }
        if let Some((name, width)) = ["ramp width", "gap width"].into_iter().zip(widths).find(|gate| gate.1 > widest) {
            return Err(Error::setting(
                name,
                width,
                format!("at most {} {whom} on a map of this extent", rounded(widest)),
            ));
        }
        let shortest = (LEAST_CELLS * cell).max(widths[0].max(widths[1]) / GATE[1]);
        Ok((wanted.min(area / square(shortest)), widths))
    }

    /// `in_arena` is the share of the map that is in the arena, and `dry` the share that is also above water.
    fn accessible_share(&self, in_arena: f32, dry: f32) -> Result<f32> {
        let most = ACCESSIBLE_RANGE[1] * dry;
        let Some(share) = self.goal.accessible else { return Ok((ACCESSIBLE * in_arena).min(0.74 * dry)) };
        let [least, most] =
            [ACCESSIBLE_RANGE[0] * in_arena, most].map(|share| f64::from(100.0 * share).round() / 100.0);
        if (least..=most).contains(&share) {
            return Ok(share as f32);
        }
        let corners = if in_arena < 0.99 { ", and the corners that this symmetry leaves out" } else { "" };
        Err(Error::setting(
            "accessible",
            share,
            format!("from {least} to {most} on a battlefield with this much water{corners}"),
        ))
    }
}
