//! What a game can read of a battlefield.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::graph::BorderKind;
use super::layout::RegionKind;
use super::plan::Plan;
use super::resources::ResourceKind;
use super::symmetry::Symmetry;
use super::walks::LayoutReport;
use crate::error::{Error, Result};
use crate::goal::evenness;
use crate::planet_wars::{Game, Play};

/// A part of a battlefield. `P` is a place: a vertex as `[column, row]`, or a point of the world.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Region<P = [usize; 2]> {
    /// Water, rock or a tier.
    pub kind: RegionKind,
    /// Its middle.
    pub centre: P,
    /// The player whose base it is, as an index of the [starts](Battlefield::starts).
    pub base_of: Option<usize>,
}

/// Where two regions meet.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Border<P = [usize; 2]> {
    /// Indices of the [regions](Battlefield::regions). A ramp's lower one comes first.
    pub regions: [usize; 2],
    /// Whether it can be crossed, and how.
    pub kind: BorderKind,
    /// Where it is crossed, or the middle of a cliff.
    pub centre: P,
    /// The accessible ground across it at its narrowest, in the units of height. It is 0 for a cliff.
    pub width: f32,
    /// Whether it is a ramp, a gap, or an open border that is nearly as narrow.
    pub is_chokepoint: bool,
}

/// A place for whatever the game's players gather.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Resource<P = [usize; 2]> {
    /// Where it is.
    pub place: P,
    /// The player whom it was placed for, as an index of the [starts](Battlefield::starts).
    pub player: usize,
    /// How it lies for that player.
    pub kind: ResourceKind,
    /// The walk to it from each start, as seen from above, in the units of height.
    pub walks: Vec<f32>,
}

/// What there is on a battlefield, measured on its level. With the `plugin` feature it is a component beside the
/// `Terrain`, and `PlacedTerrain::battlefield` gives it in the world.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Battlefield<P = [usize; 2]> {
    /// How the players' parts relate.
    pub symmetry: Symmetry,
    /// Where the players start.
    pub starts: Vec<P>,
    /// The nodes of its graph.
    pub regions: Vec<Region<P>>,
    /// The edges of its graph.
    pub borders: Vec<Border<P>>,
    /// Each player's in turn, the nearest first.
    pub resources: Vec<Resource<P>>,
    /// The figures that strategy maps are compared by.
    pub layout: LayoutReport,
    /// How its [game](Self::game) went between erratic bots, if it has two players.
    pub play: Option<Play>,
    #[serde(skip)]
    pub(super) source: Source,
}

#[derive(Clone)]
pub(super) struct Source {
    pub plan: Arc<Plan>,
    pub sides: [usize; 2],
    pub game: Option<Game>,
}

/// All that it holds follows from the rest.
impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

impl<P> Battlefield<P> {
    /// The borders that are ramps.
    pub fn ramps(&self) -> impl Iterator<Item = &Border<P>> {
        self.borders.iter().filter(|border| border.kind == BorderKind::Ramp)
    }

    /// The borders that are [chokepoints](Border::is_chokepoint).
    pub fn chokepoints(&self) -> impl Iterator<Item = &Border<P>> {
        self.borders.iter().filter(|border| border.is_chokepoint)
    }

    /// The regions that can be walked to straight from one, each with the border that is crossed.
    pub fn ways_from(&self, region: usize) -> impl Iterator<Item = (usize, &Border<P>)> {
        let ways =
            self.borders.iter().filter(move |way| way.kind != BorderKind::Cliff && way.regions.contains(&region));
        ways.map(move |way| (way.regions[usize::from(way.regions[0] == region)], way))
    }

    /// The region that a vertex lies in. The rock or the sea round the map counts to the regions that it covers.
    pub fn region_at(&self, [column, row]: [usize; 2]) -> Option<usize> {
        let Source { plan, sides, .. } = &self.source;
        (column < sides[0] && row < sides[1]).then(|| plan.room_at(plan.arena.grid(*sides).point([column, row])))
    }

    /// For each player, the sum of the walks to the three nearest resources. This is the least of those over the most.
    pub fn resource_evenness(&self) -> f64 {
        evenness((0..self.starts.len()).map(|seat| {
            let mut walks: Vec<_> = self.resources.iter().filter_map(|found| found.walks.get(seat).copied()).collect();
            walks.sort_by(f32::total_cmp);
            walks.into_iter().take(3).sum::<f32>().min(f32::MAX).into()
        }))
    }

    /// A two-player battlefield as a game of Planet Wars. The starts and then the resources are its planets, and a trip
    /// takes as long as the walk.
    pub fn game(&self) -> Result<Game> {
        self.source.game.clone().ok_or_else(|| match self.starts.len() {
            2 => Error::Search("a start or a resource is cut off, so there is no trip to it".to_owned()),
            players => Error::setting("players", players, "2 for a game of Planet Wars"),
        })
    }

    /// The same battlefield with other places, and its lengths multiplied by `stretch`.
    #[cfg(feature = "plugin")]
    pub(crate) fn moved<Q>(&self, to: impl Fn(&P) -> Q, stretch: f32) -> Battlefield<Q> {
        let region = |old: &Region<P>| Region { kind: old.kind, centre: to(&old.centre), base_of: old.base_of };
        let border = |&Border { regions, kind, ref centre, width, is_chokepoint }: &Border<P>| Border {
            regions,
            kind,
            centre: to(centre),
            width: stretch * width,
            is_chokepoint,
        };
        let resource = |&Resource { ref place, player, kind, ref walks }: &Resource<P>| Resource {
            place: to(place),
            player,
            kind,
            walks: walks.iter().map(|walk| stretch * walk).collect(),
        };
        Battlefield {
            symmetry: self.symmetry,
            starts: self.starts.iter().map(&to).collect(),
            regions: self.regions.iter().map(region).collect(),
            borders: self.borders.iter().map(border).collect(),
            resources: self.resources.iter().map(resource).collect(),
            layout: self.layout,
            play: self.play,
            source: self.source.clone(),
        }
    }
}
