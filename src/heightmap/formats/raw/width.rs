//! The width at which the rows of a raw file meet.

use std::io::SeekFrom;

use crate::heightmap::formats::binary::Samples;
use crate::heightmap::formats::{MAX_SIDE, Problem, Source, damaged};

/// The longest that one side may be, in lengths of the other.
const MOST_OBLONG: u64 = 32;
const PLACES: u64 = 32;
const CELLS_A_PLACE: u64 = 128;

/// The oblong size at which each row goes on smoothly from the last. If the cells also fill a `square` of some width,
/// it is `None` unless that is clearly worse.
pub(super) fn find(
    source: &mut impl Source,
    samples: Samples,
    cells: u64,
    square: Option<u64>,
) -> Result<Option<[u64; 2]>, Problem> {
    let fits = |&width: &u64| {
        let height = cells / width;
        width * height == cells
            && (2..=MAX_SIDE as u64).contains(&height)
            && width.max(height) <= MOST_OBLONG * width.min(height)
    };
    let widths: Vec<u64> = (2..=MAX_SIDE as u64).filter(fits).collect();
    if widths.is_empty() {
        return Ok(None);
    }
    let mut step = |lag: u64| typical_step(source, samples, cells, lag);
    let (along, to_beat) = (step(1)?, square.map(&mut step).transpose()?.unwrap_or(f64::INFINITY));
    if to_beat <= 2.0 * along {
        return Ok(None);
    }
    let steps = widths.into_iter().map(|width| Ok((step(width)?, width))).collect::<Result<Vec<_>, Problem>>()?;
    let best = steps.into_iter().min_by(|one, other| one.0.total_cmp(&other.0));
    // Cells in degrees are several times as long as they are wide, and their steps differ likewise.
    let meets = |&(down, _): &(f64, u64)| down < 0.5 * to_beat && down <= 4.0 * along;
    Ok(best.filter(meets).map(|(_, width)| [width, cells / width]))
}

/// The step between cells that are `lag` apart. It is a mean of roots, in which a few cliffs and holes count for little.
fn typical_step(source: &mut impl Source, samples: Samples, cells: u64, lag: u64) -> Result<f64, Problem> {
    let count = CELLS_A_PLACE.min(cells - lag);
    let (mut bytes, mut pair) = (vec![0; count as usize * samples.pixel_bytes()], [Vec::new(), Vec::new()]);
    for place in 0..PLACES {
        // The golden ratio spreads the places over the columns as well as the rows.
        let first = ((cells - lag - count) as f64 * ((place as f64 + 0.5) * 0.618_033_988_749_895).fract()) as u64;
        for (values, cell) in pair.iter_mut().zip([first, first + lag]) {
            let start = SeekFrom::Start(cell * samples.pixel_bytes() as u64);
            source.seek(start).and_then(|_| source.read_exact(&mut bytes)).map_err(damaged)?;
            samples.decode(&bytes, values);
        }
    }
    let steps = pair[0].iter().zip(&pair[1]).map(|(one, other)| f64::from(one - other).abs());
    let roots: Vec<f64> = steps.filter(|&step| step < 1e9).map(f64::sqrt).collect();
    let mean = roots.iter().sum::<f64>() / roots.len().max(1) as f64;
    Ok(mean * mean)
}
