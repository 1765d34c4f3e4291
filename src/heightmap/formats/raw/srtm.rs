//! SRTM's `.hgt` tiles: one degree each way, placed by their names.

use crate::heightmap::formats::binary::{Number, Samples};
use crate::heightmap::formats::geo::{Crs, Transform};
use crate::heightmap::formats::{Grid, Problem, SRTM_VOID, Source};

/// Tiles beyond 50° may have half as many columns as rows.
pub(super) fn oblong_size(length: u64) -> Option<[u64; 2]> {
    [[1801, 3601], [601, 1201]].into_iter().find(|size| 2 * size[0] * size[1] == length)
}

pub(super) fn decode(source: &mut impl Source, size: [usize; 2], name: &str) -> Result<Grid, Problem> {
    let mut grid = Samples { number: Number::I16, is_big_endian: true, channels: 1 }.read(source, size, 0)?;
    grid.mark_holes(|value| value == SRTM_VOID);
    let south = southern_edge(name).unwrap_or_else(|| {
        let note = "its name has no latitude, so it was taken to lie on the equator, where tiles are widest: \
                    give it back its name, such as N44W072.hgt";
        grid.notes.push(note.to_owned());
        -0.5
    });
    grid.declared.transform = Some(Transform::north_up([0.0, south + 1.0], size.map(|side| 1.0 / (side - 1) as f64)));
    (grid.declared.crs, grid.declared.height_unit) = (Some(Crs::degrees()), Some(1.0));
    Ok(grid)
}

/// The latitude in a name that has a part such as `N44W072` or `s09_e120`.
fn southern_edge(name: &str) -> Option<f64> {
    let letters: Vec<u8> =
        name.bytes().filter(u8::is_ascii_alphanumeric).map(|sign| sign.to_ascii_uppercase()).collect();
    letters.windows(5).find_map(|part| match *part {
        [side @ (b'N' | b'S'), tens @ b'0'..=b'9', ones @ b'0'..=b'9', b'E' | b'W', b'0' | b'1'] => {
            let degrees = f64::from(10 * (tens - b'0') + ones - b'0');
            Some(if side == b'N' { degrees } else { -degrees }).filter(|south| (-90.0..90.0).contains(south))
        }
        _ => None,
    })
}
