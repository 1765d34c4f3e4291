//! The genome: regions, and what lies between them. Each gene stands for all its images under the symmetry.

use serde::{Deserialize, Serialize};

use super::arena::Arena;
use crate::error::{Error, Result, check_range};
use crate::math::line::Point;

const MOST_REGIONS: usize = 1000;

/// What a region of a battlefield is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RegionKind {
    /// The sea, or a lake at sea level.
    Water,
    /// A mountain.
    Rock,
    /// Ground to walk on. Tier 0 is the lowest.
    Tier(u8),
}

impl RegionKind {
    /// `None` for water and rock.
    pub fn tier(self) -> Option<u8> {
        if let Self::Tier(tier) = self { Some(tier) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Gene {
    pub place: Point,
    /// Pushes its borders out: it is taken from the square of a point's distance.
    pub weight: f32,
    pub kind: RegionKind,
}

/// What is wished of a border. The ground on either side decides what comes of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Passage {
    Shut,
    Narrow,
    Wide,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Layout {
    /// The bases come first, and a start is at the place of each.
    pub genes: Vec<Gene>,
    /// By the numbers of two genes, the lesser first, in order. Any other pair's is wide.
    pub passages: Vec<([u16; 2], Passage)>,
}

impl Layout {
    fn find(&self, [one, other]: [usize; 2]) -> (Result<usize, usize>, [u16; 2]) {
        let pair = [one.min(other) as u16, one.max(other) as u16];
        (self.passages.binary_search_by_key(&pair, |passage| passage.0), pair)
    }

    pub fn passage(&self, genes: [usize; 2]) -> Passage {
        self.find(genes).0.map_or(Passage::Wide, |index| self.passages[index].1)
    }

    pub fn set_passage(&mut self, genes: [usize; 2], passage: Passage) {
        match (self.find(genes), passage) {
            ((Ok(index), _), Passage::Wide) => _ = self.passages.remove(index),
            ((Ok(index), _), _) => self.passages[index].1 = passage,
            ((Err(_), _), Passage::Wide) => {}
            ((Err(index), pair), _) => self.passages.insert(index, (pair, passage)),
        }
    }

    pub fn validate(&self, arena: &Arena) -> Result<()> {
        let bases = arena.players / arena.group.order();
        check_range("the number of regions", self.genes.len(), bases..=MOST_REGIONS / arena.group.order())?;
        for (number, gene) in self.genes.iter().enumerate() {
            check_place("a region's place", gene.place, arena)?;
            check_range("a region's weight", gene.weight, -10.0..=1000.0)?;
            check_range("a region's tier", gene.kind.tier().unwrap_or(0), 0..=arena.tiers - 1)?;
            let has_images = arena.group.distinct_images(gene.place).count() == arena.group.order();
            if number < bases && (gene.kind.tier().is_none() || !has_images) {
                let expected = "ground to walk on, away from the axes, since it is a base";
                return Err(Error::setting("one of the first regions", format!("{gene:?}"), expected));
            }
        }
        let is_known = |[one, other]: [u16; 2]| one <= other && usize::from(other) < self.genes.len();
        if self.passages.is_sorted_by(|one, other| one.0 < other.0) && self.passages.iter().all(|pair| is_known(pair.0))
        {
            return Ok(());
        }
        Err(Error::setting("the list of passages", "damaged", "pairs of regions in rising order"))
    }
}

pub(super) fn check_place(name: &'static str, place: Point, arena: &Arena) -> Result<()> {
    (0..2).try_for_each(|axis| check_range(name, place[axis], -arena.sides[axis]..=arena.sides[axis]))
}
