//! The eight ways in which a grid can lie.

/// What puts a grid the right way up: first the swap, then the flips.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Orientation {
    /// Rows become columns.
    pub swaps: bool,
    /// Left to right, and top to bottom.
    pub flips: [bool; 2],
}

impl Orientation {
    /// For a grid whose bottom row is first.
    pub const BOTTOM_UP: Self = Self { swaps: false, flips: [false, true] };

    /// By its number in TIFF and Exif.
    pub fn numbered(number: u16) -> Option<Self> {
        let flips = [[false, false], [true, false], [true, true], [false, true]];
        (1..=8).contains(&number).then(|| Self { swaps: number > 4, flips: flips[usize::from(number - 1) % 4] })
    }

    /// Turns the values, and gives their new sides.
    pub fn apply(self, values: &mut Vec<f32>, [mut width, mut height]: [usize; 2]) -> [usize; 2] {
        if self.swaps {
            *values = crate::heightmap::grid_values(height, width, |column, row| values[column * width + row]);
            (width, height) = (height, width);
        }
        if self.flips[1] {
            values.reverse();
        }
        if self.flips[0] != self.flips[1] {
            values.chunks_mut(width).for_each(<[f32]>::reverse);
        }
        [width, height]
    }
}
