//! Rivers and lakes as a level reports them.

use super::{Channel, Waters};
use crate::heightmap::{Cell, Heightmap};
use crate::surface::{Lake, Mouth, River, Sparse, Water};

impl Waters {
    /// The rivers that only fall, and reach the sea or the rim, as measured on `map`.
    pub fn rivers(
        &self,
        map: &Heightmap,
        water: &Water,
        sea_level: Option<f32>,
        is_walkable: impl Fn(Cell) -> bool,
    ) -> Vec<River> {
        let depth = |[column, row]: Cell| water.depth(row * map.width() + column);
        let surface = |cell: Cell| map.at(cell[0], cell[1]) + depth(cell);
        let is_sea = |cell: Cell| sea_level.is_some_and(|sea| surface(cell) < sea);
        let river = |Channel { cells, widths }: &Channel| {
            let points =
                cells[..cells.iter().position(|&cell| is_sea(cell)).map_or(cells.len(), |last| last + 1)].to_vec();
            let end = *points.last()?;
            let is_on_rim = (0..2).any(|axis| end[axis].is_multiple_of(map.sides()[axis] - 1));
            // A river that is still a little above the sea where its bed meets the sea's has reached it all the same.
            let is_in_sea = is_sea(end) || (!is_on_rim && map.get(end) < sea_level);
            let mouth = if is_in_sea { Mouth::Sea } else { is_on_rim.then_some(Mouth::Rim)? };
            let is_shallow = |cell: Cell| depth(cell) <= water.wading_depth;
            let stretches: Vec<_> = points.chunk_by(|&one, &next| is_shallow(one) == is_shallow(next)).collect();
            // A stream that is only just deep has shallows at every other vertex.
            let between_deeps = stretches.windows(3).filter(|three| three.iter().all(|stretch| stretch.len() > 2));
            let middles = between_deeps.map(|three| three[1][three[1].len() / 2]);
            let fords = middles.filter(|&middle| is_walkable(middle)).collect();
            let only_falls = points.len() > 1 && points.windows(2).all(|pair| surface(pair[1]) <= surface(pair[0]));
            only_falls.then(|| River { widths: widths[..points.len()].to_vec(), points: points.clone(), fords, mouth })
        };
        self.channels.iter().filter_map(river).collect()
    }

    /// The lakes that stand above the sea, and that one of `rivers` leaves.
    pub fn lakes(&self, width: usize, rivers: &[River], sea_level: Option<f32>) -> Vec<Lake> {
        let lake = |cells: &Sparse<()>| {
            let mut points = rivers.iter().flat_map(|river| river.points.iter().rev());
            let &outlet = points.find(|[column, row]| cells.get(row * width + column).is_some())?;
            let level = self.wet.get(outlet[1] * width + outlet[0])?.level;
            sea_level.is_none_or(|sea| level > sea).then(|| Lake { level, cells: cells.iter().count(), outlet })
        };
        self.lakes.iter().filter_map(lake).collect()
    }
}
