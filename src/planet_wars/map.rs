//! Planets, fleets and the maps that they make.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_range};
use crate::math::square;

/// With these limits and [`Game::MAX_TURNS`](super::Game::MAX_TURNS), no count of ships can overflow.
const MOST_SHIPS: i64 = 1_000_000_000_000_000;
const MOST_GROWTH: i64 = 1_000_000;
const FURTHEST: f64 = 1e6;

/// One of the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::planet_wars")]
pub enum Player {
    /// Owner 1 in a map's text.
    One,
    /// Owner 2.
    Two,
}

impl Player {
    /// Both, in order.
    pub const BOTH: [Self; 2] = [Self::One, Self::Two];

    /// The opponent.
    #[inline]
    pub fn other(self) -> Self {
        Self::BOTH[1 - self.index()]
    }

    /// 0 or 1, for arrays that have a place for each.
    #[inline]
    pub fn index(self) -> usize {
        self as usize
    }

    /// An owner as the contest writes it: 1, 2, or 0 for none.
    pub fn number(owner: Option<Self>) -> usize {
        owner.map_or(0, |player| player.index() + 1)
    }
}

/// A planet. With the `plugin` feature it is also the component of a planet's entity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::planet_wars")]
pub struct Planet {
    /// x and y. A fleet covers one unit a turn.
    pub position: [f64; 2],
    /// `None` for a neutral planet, which does not grow.
    pub owner: Option<Player>,
    /// The garrison.
    pub ships: i64,
    /// The ships that it gains each turn while it is owned.
    pub growth: i64,
}

impl Planet {
    /// The distance between the two centres.
    #[inline]
    pub fn distance(&self, other: &Self) -> f64 {
        (square(self.position[0] - other.position[0]) + square(self.position[1] - other.position[1])).sqrt()
    }

    /// How large it is drawn. The rules take no account of this.
    pub fn radius(&self) -> f64 {
        0.55 + 0.15 * self.growth.min(8) as f64
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("x", self.position[0], -FURTHEST..=FURTHEST)?;
        check_range("y", self.position[1], -FURTHEST..=FURTHEST)?;
        check_range("ships", self.ships, 0..=MOST_SHIPS)?;
        check_range("growth", self.growth, 0..=MOST_GROWTH)
    }
}

/// Ships on their way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fleet {
    /// Whose they are.
    pub owner: Player,
    /// How many.
    pub ships: i64,
    /// The planet that they left.
    pub source: usize,
    /// The planet that they will reach.
    pub destination: usize,
    /// The turns that the whole trip takes.
    pub total: u32,
    /// The turns until they arrive.
    pub remaining: u32,
}

impl Fleet {
    /// How far along its way to draw it, `elapsed` of the way from this turn to the next.
    ///
    /// A fleet is first seen after its first turn of flight, so this starts from 0 then.
    pub fn progress(&self, elapsed: f32) -> f32 {
        (1.0 - (self.remaining as f32 - elapsed) / self.total.saturating_sub(1).max(1) as f32).clamp(0.0, 1.0)
    }

    pub(super) fn validate(&self, planets: usize) -> Result<()> {
        check_range("ships", self.ships, 0..=MOST_SHIPS)?;
        check_range("the source", self.source, 0..=planets.saturating_sub(1))?;
        check_range("the destination", self.destination, 0..=planets.saturating_sub(1))?;
        check_range("the turns remaining", self.remaining, 1..=self.total.max(1))
    }
}

/// The planets and fleets at one moment: usually the start of a game. Planets are numbered from 0.
///
/// It prints and parses in the contest's format. With the `plugin` feature it is a component, whose entity gets a
/// child for each planet.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub(super) planets: Vec<Planet>,
    pub(super) fleets: Vec<Fleet>,
}

impl Map {
    /// The most planets that a map may have.
    pub const MAX_PLANETS: usize = 500;
    /// The contest's maps lie between 0 and this on each axis.
    pub const FIELD: f64 = 30.0;

    /// A map of from 2 to [`Self::MAX_PLANETS`] planets, with at most 10¹⁵ ships in one place and twice that in all.
    pub fn new(planets: Vec<Planet>, fleets: Vec<Fleet>) -> Result<Self> {
        check_range("the number of planets", planets.len(), 2..=Self::MAX_PLANETS)?;
        planets.iter().try_for_each(Planet::validate)?;
        fleets.iter().try_for_each(|fleet| fleet.validate(planets.len()))?;
        let ships = planets.iter().map(|planet| planet.ships).chain(fleets.iter().map(|fleet| fleet.ships));
        if ships.map(i128::from).sum::<i128>() > 2 * i128::from(MOST_SHIPS) {
            return Err(Error::setting(
                "the number of ships in all",
                "too large",
                format!("at most {}", 2 * MOST_SHIPS),
            ));
        }
        Ok(Self { planets, fleets })
    }

    /// The planets.
    #[inline]
    pub fn planets(&self) -> &[Planet] {
        &self.planets
    }

    /// The fleets in flight.
    #[inline]
    pub fn fleets(&self) -> &[Fleet] {
        &self.fleets
    }

    /// The least and the greatest x and y that the planets cover as they are drawn.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let edges = |axis: usize, side: f64| {
            self.planets.iter().map(move |planet| planet.position[axis] + side * planet.radius())
        };
        [
            [0, 1].map(|axis| edges(axis, -1.0).fold(f64::MAX, f64::min)),
            [0, 1].map(|axis| edges(axis, 1.0).fold(f64::MIN, f64::max)),
        ]
    }
}
