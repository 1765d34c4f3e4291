//! A file that has been read, and its ground in true metres.

use std::path::PathBuf;

use crate::heightmap::Heightmap;

/// Cells whose sides differ by less than this share are as good as square.
const SQUARE_ENOUGH: f64 = 0.01;
/// Making cells square multiplies their number by no more than this.
const MOST_GROWTH: f64 = 4.0;

/// The heights of a file, on its own grid and in its stored units, and what it says of them.
///
/// [`Self::into_metres`] gives the ground that they stand for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeightFile {
    /// The heights, north up, with each hole filled from the ground around it.
    pub heightmap: Heightmap,
    /// The holes, as rising indices into [`Heightmap::values`].
    pub holes: Vec<u32>,
    /// Whether the heightmap's cell size is the file's own, in metres from north to south. Otherwise it is 1.
    pub has_cell_size: bool,
    /// What the reader should be told: what was filled in, and what was guessed.
    pub notes: Vec<String>,
    /// The files beside it that were read too, such as a header or a world file.
    pub sidecars: Vec<PathBuf>,
    /// A cell's length from east to west, over its length from north to south.
    pub(super) aspect: f64,
    pub(super) heights: Heights,
}

/// What a file's numbers stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Heights {
    /// A number times `scale`, plus `offset`, is metres.
    Metres { scale: f64, offset: f64 },
    /// Shades from low to high.
    Shades,
    /// Heights in some unit that the file does not name.
    Unnamed,
}

impl From<Heightmap> for HeightFile {
    fn from(heightmap: Heightmap) -> Self {
        let (holes, notes, sidecars) = (Vec::new(), Vec::new(), Vec::new());
        let heights = Heights::Metres { scale: 1.0, offset: 0.0 };
        Self { heightmap, holes, has_cell_size: true, notes, sidecars, aspect: 1.0, heights }
    }
}

impl HeightFile {
    /// The metres on the ground from the first column to the last, and from the first row to the last, if the file says.
    pub fn extent(&self) -> Option<[f32; 2]> {
        let [across, down] = self.heightmap.extent();
        self.has_cell_size.then_some([(f64::from(across) * self.aspect) as f32, down])
    }

    /// The metres that a stored number stands for, if the file has units.
    pub fn in_metres(&self, stored: f32) -> Option<f32> {
        let Heights::Metres { scale, offset } = self.heights else { return None };
        Some((f64::from(stored) * scale + offset) as f32)
    }

    /// The lowest and the highest ground in metres, if the file has units.
    pub fn true_range(&self) -> Option<[f32; 2]> {
        let [one, other] = self.heightmap.range().map(|stored| self.in_metres(stored));
        Some([one?.min(other?), one?.max(other?)])
    }

    /// The ground on square cells, in metres as far as the file says. Where it does not, cells are 1 long, and heights
    /// are as they were stored. A file in metres on square cells keeps its heights bit for bit.
    ///
    /// Oblong cells are cut to the length of their shorter side.
    pub fn into_metres(self) -> Heightmap {
        let ([width, height], [across, down]) = (self.square_sides(), self.heightmap.extent().map(f64::from));
        let mut map = if [width, height] == self.heightmap.sides() {
            self.heightmap
        } else {
            self.heightmap.resized(width, height)
        };
        if self.aspect != 1.0 {
            map.cell_size = ((across * self.aspect + down) / (width + height - 2) as f64) as f32;
        }
        if let Heights::Metres { scale, offset } = self.heights
            && (scale, offset) != (1.0, 0.0)
        {
            map.values.iter_mut().for_each(|value| *value = (f64::from(*value) * scale + offset) as f32);
        }
        map.clamp_to_valid();
        map
    }

    /// Whether [`Self::into_metres`] gives the stored numbers on the file's own grid.
    pub fn is_plain(&self) -> bool {
        self.square_sides() == self.heightmap.sides()
            && self.in_metres(1.0).is_none_or(|one| one == 1.0)
            && self.in_metres(0.0).is_none_or(|zero| zero == 0.0)
    }

    /// Whether its numbers are mere shades from low to high, as those of a grey picture are.
    pub(crate) fn has_shades(&self) -> bool {
        self.heights == Heights::Shades
    }

    fn square_sides(&self) -> [usize; 2] {
        if (self.aspect - 1.0).abs() < SQUARE_ENOUGH {
            return self.heightmap.sides();
        }
        // In lengths of a cell from north to south.
        let lengths = [(self.heightmap.width() - 1) as f64 * self.aspect, (self.heightmap.height() - 1) as f64];
        let (finest, longest) = (self.aspect.min(1.0), lengths[0].max(lengths[1]) / (Heightmap::MAX_SIDE - 1) as f64);
        let cell = finest.max((self.aspect / MOST_GROWTH).sqrt()).max(longest);
        lengths.map(|length| ((length / cell).round() as usize + 1).clamp(2, Heightmap::MAX_SIDE))
    }
}
