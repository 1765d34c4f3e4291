//! How a gene becomes a planet and its twin.

use super::gene::Gene;
use crate::math::square;
use crate::planet_wars::{Map, Planet, Player};

/// A gene this near to its own twin becomes one planet that the sides share.
const SHARED_WITHIN: f64 = 1.4;
/// A twin this near to its exact place looks as if it were there.
const LOOKS_EXACT_WITHIN: f64 = 1.5;
/// How far the twin of a poor planet is moved round its home, at the least and at the most.
const SWING: [f64; 2] = [3.0, 9.0];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A planet for each gene, as in the paper.
    Free,
    Point,
    Mirror,
    /// The planets that are worth taking early have exact twins, since strong players turn a single turn's difference
    /// between those into a win. The twin of a poor planet is only as far from its own home, in another direction.
    Scrambled,
}

impl Layout {
    /// The planet of the gene at `index`, and its twin if it has one.
    pub fn planets(self, gene: &Gene, index: usize, home: &Gene) -> [Option<Planet>; 2] {
        let planet = |[x, y]: [f64; 2], seat: usize| {
            let owner = Player::BOTH.get(seat).copied();
            let (ships, growth) = if owner.is_some() { (100, 5) } else { (gene.ships, gene.growth) };
            Some(Planet { position: [x + Map::FIELD / 2.0, y + Map::FIELD / 2.0], owner, ships, growth })
        };
        if self == Self::Free {
            return [planet(gene.place, index), None];
        }
        let twin = self.exact_twin(gene, index, home);
        if index > 0 && (0..2).all(|axis| (gene.place[axis] - twin[axis]).abs() < 2.0 * SHARED_WITHIN) {
            return [planet(self.shared_place(gene, home), 2), None];
        }
        let twin = if self == Self::Scrambled && index > 0 && gene.is_poor() { swung(twin, gene, home) } else { twin };
        [planet(gene.place, 2 * index), planet(twin, 2 * index + 1)]
    }

    /// The nearest place to a gene's where a planet is its own twin.
    pub fn shared_place(self, gene: &Gene, home: &Gene) -> [f64; 2] {
        let twin = self.exact_twin(gene, 1, home);
        [0, 1].map(|axis| gene.place[axis].midpoint(twin[axis]))
    }

    fn exact_twin(self, gene: &Gene, index: usize, home: &Gene) -> [f64; 2] {
        let [x, y] = gene.place;
        match self {
            Self::Mirror => [-x, y],
            Self::Scrambled if index > 0 && home.is_mirrored => mirrored(gene.place, home.place),
            Self::Free | Self::Point | Self::Scrambled => [-x, -y],
        }
    }

    /// Whether a planet and its twin are each as near to their own of the two `homes`.
    pub fn are_twins(self, pair: [Planet; 2], homes: [&Planet; 2]) -> bool {
        let standing = |planet: Planet, seats: [usize; 2]| {
            let [first, second] = seats.map(|seat| planet.distance(homes[seat]).ceil());
            (first.min(second), first.total_cmp(&second))
        };
        self != Self::Scrambled || standing(pair[0], [0, 1]) == standing(pair[1], [1, 0])
    }
}

/// The share of a map's neutral planets that lie about where a symmetric map would have a twin of another.
pub(super) fn twinned_share(map: &Map) -> f64 {
    let places = Vec::from_iter(map.planets.iter().map(|planet| planet.position.map(|at| at - Map::FIELD / 2.0)));
    let is_taken = |place: [f64; 2]| places.iter().any(|&other| length(between(other, place)) < LOOKS_EXACT_WITHIN);
    let has_twin = |&&[x, y]: &&[f64; 2]| is_taken([-x, -y]) || is_taken(mirrored([x, y], places[0]));
    places[2..].iter().filter(has_twin).count() as f64 / (places.len() - 2).max(1) as f64
}

fn between(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    [to[0] - from[0], to[1] - from[1]]
}

pub(super) fn length([x, y]: [f64; 2]) -> f64 {
    (square(x) + square(y)).sqrt()
}

/// In the line that is as far from one home as from the other.
fn mirrored([x, y]: [f64; 2], [across, down]: [f64; 2]) -> [f64; 2] {
    let share = 2.0 * (x * across + y * down) / (across * across + down * down);
    [x - share * across, y - share * down]
}

fn swung(twin: [f64; 2], gene: &Gene, home: &Gene) -> [f64; 2] {
    let homes = [home.place, home.place.map(|at| -at)];
    let pivot = homes[usize::from(length(between(homes[1], twin)) < length(between(homes[0], twin)))];
    let [x, y] = between(pivot, twin);
    let (arc, radius) = (SWING[0] + (SWING[1] - SWING[0]) * gene.drift[1].abs(), length([x, y]));
    let (sine, cosine) = libm::sincos(arc.copysign(gene.drift[0]) / radius.max(1.0));
    [pivot[0] + cosine * x - sine * y, pivot[1] + sine * x + cosine * y]
}
