//! Requests that no level can meet, found before any work is done.

use std::f64::consts::PI;
use std::fmt;

use serde::Serialize;

use super::Goal;
use super::pin::{Pin, PinKind};
use super::report::Term;
use crate::math::square;

/// Terms of a request that contradict one another. A run goes on in spite of it, and delivers its nearest level.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The terms that cannot all be met.
    pub terms: Vec<Term>,
    /// What is wrong, and values that would work.
    pub message: String,
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// A valid request, on a map of some size.
pub(crate) struct Request<'a> {
    pub goal: &'a Goal,
    pub pins: &'a [Pin],
    pub sides: [usize; 2],
    pub cell_size: f32,
    /// Whether the goal's share of water counts. A sketch has its own.
    pub sets_water: bool,
}

/// Hundredths, rounded the way that keeps a suggestion true.
fn at_most(value: f64) -> f64 {
    (100.0 * value.max(0.0) + 1e-9).floor() / 100.0
}

fn at_least(value: f64) -> f64 {
    (100.0 * value - 1e-9).ceil() / 100.0
}

impl Request<'_> {
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut found = Vec::new();
        let mut note = |terms: &[Term], message: String| found.push(Conflict { terms: terms.to_vec(), message });
        self.of_shares(&mut note);
        self.of_players(&mut note);
        self.of_pins(&mut note);
        if let Some(lakes) = self.goal.lakes.filter(|&lakes| lakes > 0 && self.goal.rivers == 0) {
            note(
                &[Term::Lakes, Term::Rivers],
                format!("lakes lie on rivers, and there are none: raise rivers to {}", lakes.div_ceil(2)),
            );
        }
        for (index, one) in self.pins.iter().enumerate() {
            let clashes = self.pins[index + 1..].iter().filter_map(|other| self.clash(one, other));
            clashes.for_each(|message| note(&[Term::Pins], message));
        }
        found
    }

    /// The pins that construction should work on. Of two that clash it takes the first, or each would undo the other.
    pub fn workable_pins(&self) -> Vec<Pin> {
        let mut pins: Vec<Pin> = Vec::new();
        for pin in self.pins {
            if pins.iter().all(|earlier| self.clash(earlier, pin).is_none()) {
                pins.push(*pin);
            }
        }
        pins
    }

    /// The goal that construction should work to. It would level the whole map for a body that has no room on it.
    pub fn workable_goal(&self) -> Goal {
        let mut has_room = true;
        self.of_players(&mut |_, _| has_room = false);
        if has_room || self.body() <= 0.5 { *self.goal } else { self.goal.body(None) }
    }

    /// The body's radius in cells.
    fn body(&self) -> f32 {
        self.goal.body_radius(self.cell_size).map_or(0.0, |radius| radius / self.cell_size)
    }

    fn water(&self) -> f64 {
        if self.sets_water { self.goal.water } else { 0.0 }
    }

    /// The most that can be accessible, and the term that says so.
    fn land(&self) -> (f64, Term) {
        let dry = 1.0 - self.water();
        self.goal.accessible.filter(|&share| share <= dry).map_or((dry, Term::Water), |share| (share, Term::Accessible))
    }

    fn of_shares(&self, note: &mut impl FnMut(&[Term], String)) {
        let (water, (land, limit)) = (self.water(), self.land());
        if let Some(accessible) = self.goal.accessible.filter(|accessible| accessible + water > 1.01) {
            let (lower, drier) = (at_most(1.0 - water), at_most(1.0 - accessible));
            let message = format!(
                "{accessible} accessible and {water} water are more than the whole map: \
                 lower accessible to {lower}, or water to {drier}"
            );
            note(&[Term::Accessible, Term::Water], message);
        }
        for (term, share) in [(Term::Buildable, self.goal.buildable), (Term::Edges, self.goal.edges)] {
            if let Some(share) = share.filter(|&share| share > land + term.tolerance(share) + 0.01) {
                let (name, land) = (term.rule().name, at_most(land));
                let message = format!(
                    "{share} {name} is more than the {land} of the map that can be walked on: lower {name} to {}",
                    at_most(0.6 * land)
                );
                note(&[term, limit], message);
            }
        }
    }

    fn of_players(&self, note: &mut impl FnMut(&[Term], String)) {
        let (players, cell) = (self.goal.players, f64::from(self.cell_size));
        let radius = self.goal.body_radius(self.cell_size).map_or(0.0, f64::from);
        let shorter = (self.sides[0].min(self.sides[1]) - 1) as f64 * cell;
        if 2.0 * radius > shorter {
            let message = format!(
                "a body of radius {radius} is wider than the map, whose shorter side is {shorter:.2}: \
                 lower body to {}, or raise the extent",
                at_most(shorter / 20.0)
            );
            return note(&[Term::Body], message);
        }
        // Each site has ground of its own: 3×3 vertices, or as much as the body covers.
        let area = self.land().0 * (self.sides[0] * self.sides[1]) as f64;
        let fit = (area / square((2.0 * radius / cell).max(3.0))) as usize;
        if players > fit {
            let narrower = at_most((area / players as f64).sqrt() * cell / 8.0);
            let remedy = if fit < 4 && radius > cell {
                format!("body to {narrower}")
            } else {
                format!("players to {}", fit / 4)
            };
            let message = format!(
                "{players} players do not fit on {area:.0} accessible cells with a body of radius {radius}: \
                 lower {remedy}, or raise the size and the extent"
            );
            note(&[Term::Players, Term::Body], message);
        }
    }

    fn of_pins(&self, note: &mut impl FnMut(&[Term], String)) {
        let of_kind = |kind: PinKind| self.pins.iter().filter(move |pin| pin.kind == kind);
        let (starts, players) = (of_kind(PinKind::Start).count(), self.goal.players);
        if starts > players {
            let message = format!("{starts} starts are pinned, but players is {players}: raise players to {starts}");
            note(&[Term::Pins, Term::Players], message);
        }
        for pin in of_kind(PinKind::Start) {
            let disc = pin.on(self.sides);
            if disc.distance(disc.standing_place(self.body())) > disc.radius {
                let margin = at_least(f64::from(self.body() + 2.0) / (self.sides[0].min(self.sides[1]) - 1) as f64);
                let message =
                    format!("the pin {pin} leaves no room for the body: move it {margin} or more from the rim");
                note(&[Term::Pins, Term::Body], message);
            }
        }
        let (wet, flat) = (self.share_under(PinKind::Water), self.share_under(PinKind::Flat));
        if self.sets_water && of_kind(PinKind::Water).count() > 0 && (self.water() == 0.0 || wet > self.water() + 0.01)
        {
            let message = format!(
                "the water pins cover {wet:.3} of the map, but water is {}: raise water to {}",
                self.water(),
                at_least((1.5 * wet).clamp(0.02, 0.99))
            );
            note(&[Term::Pins, Term::Water], message);
        }
        let (land, limit) = self.land();
        if flat > land + 0.01 {
            let message = format!(
                "the flat pins cover {flat:.3} of the map, but only {} can be walked on: make their radii {} times as long",
                at_most(land),
                at_most((0.5 * land / flat).sqrt())
            );
            note(&[Term::Pins, limit], message);
        }
        if let Some(wanted) = self.goal.fairness.filter(|_| starts >= players && players > 2) {
            let starts: Vec<_> = of_kind(PinKind::Start).take(players).collect();
            let nearest = |own: usize| {
                let others = (0..players).filter(|&other| other != own);
                others.map(|other| self.gap(starts[own], starts[other])).fold(f64::MAX, f64::min)
            };
            // Obstacles can lengthen a walk by a little, but they cannot make up a large difference.
            let even = super::fairness::evenness((0..players).map(nearest));
            if even < wanted - 0.15 {
                let message = format!(
                    "the pinned starts are unevenly spaced, and the shortest distance to a rival is {even:.2} of the longest: \
                     lower fairness to {}, or space them evenly",
                    at_most(even - 0.05)
                );
                note(&[Term::Pins, Term::Fairness], message);
            }
        }
    }

    /// The share of the map that the pins of a kind cover between them.
    fn share_under(&self, kind: PinKind) -> f64 {
        const POINTS: usize = 96;
        let pins: Vec<_> = self.pins.iter().filter(|pin| pin.kind == kind).collect();
        let point =
            |at: usize| Pin::new(kind, [at % POINTS, at / POINTS].map(|index| (index as f64 + 0.5) / POINTS as f64));
        let is_covered = |&at: &usize| pins.iter().any(|pin| self.gap(pin, &point(at)) <= pin.radius);
        let counted = (0..POINTS * POINTS).filter(is_covered).count() as f64 / square(POINTS as f64);
        // A small pin may fall between the points.
        pins.iter().map(|pin| PI * square(pin.radius) / 16.0).fold(counted, f64::max)
    }

    /// The distance between two pins, as a share of the shorter side.
    fn gap(&self, one: &Pin, other: &Pin) -> f64 {
        let along = |axis: usize| square((one.place[axis] - other.place[axis]) * (self.sides[axis] - 1) as f64);
        (along(0) + along(1)).sqrt() / (self.sides[0].min(self.sides[1]) - 1) as f64
    }

    /// Why two pins cannot both be met, if they cannot.
    fn clash(&self, one: &Pin, other: &Pin) -> Option<String> {
        use PinKind::{Flat, Peak, Start, Water};
        let [one, other] = if (one.kind as u8) <= other.kind as u8 { [one, other] } else { [other, one] };
        let (gap, cells) = (self.gap(one, other), (self.sides[0].min(self.sides[1]) - 1) as f64);
        let body = f64::from(self.body());
        let (smaller, larger) = (one.radius.min(other.radius), one.radius.max(other.radius));
        let (problem, least) = match (one.kind, other.kind) {
            (Start, Water) => ("is inside", other.radius + (body + 1.0) / cells),
            (Flat, Water) => ("overlaps", one.radius + other.radius),
            (Water, Peak) => ("covers", one.radius - other.radius),
            (Flat, Peak) => ("leaves no room for the slopes of", one.radius + other.radius),
            (Start, Start) => ("leaves no room for a body at", (2.0 * body).max(1.0) / cells),
            // Each summit would have to be higher than the other. Pins that are nearer still can share one.
            (Peak, Peak) if gap > smaller => ("is too near", 3.0 * smaller),
            _ => return None,
        };
        let enough = at_least(if one.kind == Peak { 4.0 * larger } else { least + 2.0 * smaller });
        (gap < least).then(|| {
            format!("the pin {one} {problem} the pin {other}: move them {enough} of the map's shorter side apart")
        })
    }
}
