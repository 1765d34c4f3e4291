//! A sketch: tiles that each ask for a zone of height, or for nothing.

use std::fmt;

use crate::error::{Error, Result, check_range};
use crate::heightmap::grid_values;
use crate::text::serde_as_text;

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../assets/sketches/", $name, ".txt")))),*]
    };
}

const TEMPLATES: [(&str, &str); 7] =
    embedded!("island-1", "island-2", "archipelago-2", "shore-1", "shore-2", "land-1", "land-2");

/// A coarse drawing of a whole map. Of Z zones, zone i is the heights from i / Z up to (i + 1) / Z, and the lower half
/// of the zones is under water. A tile of `None` is a wildcard.
///
/// It prints and parses as rows of digits, with `?` for a wildcard.
#[derive(Clone, PartialEq, Eq)]
pub struct Sketch {
    size: [usize; 2],
    zones: u8,
    tiles: Vec<Option<u8>>,
}

serde_as_text!(Sketch);

impl Sketch {
    /// The most tiles a side.
    pub const MAX_SIDE: usize = 81;
    /// The most zones, since each is one digit.
    pub const MAX_ZONES: u8 = 10;

    /// Columns and rows of wildcards.
    pub fn new(size: [usize; 2], zones: u8) -> Result<Self> {
        check_range("a sketch's width", size[0], 1..=Self::MAX_SIDE)?;
        check_range("a sketch's height", size[1], 1..=Self::MAX_SIDE)?;
        check_range("zones", zones, 2..=Self::MAX_ZONES)?;
        Ok(Self::from_fn(size, zones, |_, _| None))
    }

    pub(super) fn from_fn(size: [usize; 2], zones: u8, tile: impl FnMut(usize, usize) -> Option<u8>) -> Self {
        Self { size, zones, tiles: grid_values(size[0], size[1], tile) }
    }

    /// The zones that go with a width: 2 up to 3 tiles, 4 up to 9, and 8 beyond.
    pub fn usual_zones(width: usize) -> u8 {
        match width {
            ..=3 => 2,
            4..=9 => 4,
            _ => 8,
        }
    }

    /// The sketches that come with the crate, by name. Those that end in 1 are 3×3, and those that end in 2 are 9×9.
    pub fn templates() -> impl Iterator<Item = (&'static str, Self)> {
        TEMPLATES.into_iter().filter_map(|(name, text)| Some((name, text.parse().ok()?)))
    }

    /// The columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// How many zones of height there are.
    pub fn zones(&self) -> u8 {
        self.zones
    }

    /// The tiles, row by row.
    pub fn tiles(&self) -> &[Option<u8>] {
        &self.tiles
    }

    /// The lowest zone that is dry.
    pub fn lowest_land(&self) -> u8 {
        self.zones / 2
    }

    /// Paints one tile.
    pub fn paint(&mut self, tile: [usize; 2], zone: Option<u8>) -> Result<()> {
        let index = self.index(tile, zone)?;
        self.tiles[index] = zone;
        Ok(())
    }

    /// Paints a tile, and all that are joined to it by their sides and are as it was.
    pub fn fill(&mut self, tile: [usize; 2], zone: Option<u8>) -> Result<()> {
        let (old, mut edge) = (self.tiles[self.index(tile, zone)?], vec![tile]);
        while let Some([column, row]) = edge.pop().filter(|_| old != zone) {
            if let Some(index) = self.index([column, row], zone).ok().filter(|&index| self.tiles[index] == old) {
                self.tiles[index] = zone;
                edge.extend([
                    [column + 1, row],
                    [column.wrapping_sub(1), row],
                    [column, row + 1],
                    [column, row.wrapping_sub(1)],
                ]);
            }
        }
        Ok(())
    }

    /// The same drawing on other tiles and in other zones. Water stays water, and land stays land.
    pub fn resampled(&self, size: [usize; 2], zones: u8) -> Result<Self> {
        let lowest_land = Self::new(size, zones)?.lowest_land();
        let nearest = |axis: usize, index: usize| (2 * index + 1) * self.size[axis] / (2 * size[axis]);
        // A zone in the middle of several goes to the one nearer the shore.
        let rezoned = |zone: u8| match zone.checked_sub(self.lowest_land()) {
            Some(rise) => lowest_land + rise * (zones - lowest_land) / (self.zones - self.lowest_land()),
            None => lowest_land - 1 - (self.lowest_land() - 1 - zone) * lowest_land / self.lowest_land(),
        };
        Ok(Self::from_fn(size, zones, |column, row| {
            self.tiles[nearest(1, row) * self.size[0] + nearest(0, column)].map(rezoned)
        }))
    }

    /// The size and zones of the next level of detail: three times the tiles a side, and twice the zones up to 8.
    pub(super) fn next_level(&self) -> ([usize; 2], u8) {
        let size = self.size.map(|side| if 3 * side <= Self::MAX_SIDE { 3 * side } else { side });
        (size, if self.zones <= 4 && self.zones.is_multiple_of(2) { 2 * self.zones } else { self.zones })
    }

    /// The share of the painted tiles whose heights are in their zones. It is 1 if none is painted.
    pub(super) fn conformity(&self, heights: &[f32]) -> f64 {
        let painted =
            self.tiles.iter().zip(heights).filter_map(|(zone, &height)| Some(zone_of(height, self.zones) == (*zone)?));
        let (right, all) = painted.fold((0, 0), |(right, all), is_right| (right + u32::from(is_right), all + 1_u32));
        if all == 0 { 1.0 } else { f64::from(right) / f64::from(all) }
    }

    fn index(&self, [column, row]: [usize; 2], zone: Option<u8>) -> Result<usize> {
        check_range("the zone", zone.unwrap_or(0), 0..=self.zones - 1)?;
        if column >= self.size[0] || row >= self.size[1] {
            let expected = format!("within {}×{}", self.size[0], self.size[1]);
            return Err(Error::setting("the tile", format!("column {column}, row {row}"), expected));
        }
        Ok(row * self.size[0] + column)
    }
}

pub(super) fn zone_of(height: f32, zones: u8) -> u8 {
    ((f64::from(height) * f64::from(zones)) as u8).min(zones - 1)
}

/// The middle of each tile of a grid, row by row, in shares of the map's side.
pub(super) fn midpoints(size: [usize; 2]) -> Vec<[f32; 2]> {
    grid_values(size[0], size[1], |column, row| {
        [(column as f32 + 0.5) / size[0] as f32, (row as f32 + 0.5) / size[1] as f32]
    })
}

impl fmt::Display for Sketch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.zones != Self::usual_zones(self.size[0]) {
            writeln!(formatter, "# zones: {}", self.zones)?;
        }
        let sign = |tile: &Option<u8>| tile.map_or('?', |zone| char::from(b'0' + zone));
        self.tiles
            .chunks(self.size[0])
            .try_for_each(|row| writeln!(formatter, "{}", row.iter().map(sign).collect::<String>()))
    }
}

impl fmt::Debug for Sketch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Sketch({:?})", self.to_string())
    }
}
