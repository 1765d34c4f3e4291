//! The width at which the rows of a raw file meet.

use std::io::SeekFrom;

use crate::heightmap::formats::binary::{Number, Samples};
use crate::heightmap::formats::{MAX_SIDE, Problem, Source, damaged};

/// The longest that one side may be, in lengths of the other.
const MOST_OBLONG: u64 = 32;
const PLACES: u64 = 64;
const CELLS_A_PLACE: u64 = 128;
/// Cells in degrees are several times as long as they are wide, and their steps differ likewise. Rows that meet, or
/// neighbours in a row, differ by no more than this many usual steps.
const MEETING: f64 = 4.0;

/// An oblong size at which each row goes on smoothly from the last.
#[derive(Clone, Copy)]
pub(super) struct Oblong {
    pub size: [u64; 2],
    /// Otherwise it may be a square in which the same ground is seen twice.
    pub is_sure: bool,
}

/// If the cells also fill a `square` of some width, it is `None` unless that is worse.
pub(super) fn find(
    source: &mut impl Source,
    samples: Samples,
    cells: u64,
    square: Option<u64>,
) -> Result<Option<Oblong>, Problem> {
    let fits = |&width: &u64| {
        let height = cells / width;
        width * height == cells
            && (2..=MAX_SIDE as u64).contains(&height)
            && width.max(height) <= MOST_OBLONG * width.min(height)
    };
    let widths: Vec<u64> = (2..=MAX_SIDE as u64).filter(fits).collect();
    let Some(&widest) = widths.last() else { return Ok(None) };
    // Every width is tried on the same cells. The golden ratio spreads them over the columns as well as the rows.
    let count = CELLS_A_PLACE.min(cells - widest);
    let share = |place: u64| ((place as f64 + 0.5) * 0.618_033_988_749_895).fract();
    let starts: Vec<_> = (0..PLACES).map(|place| ((cells - widest - count) as f64 * share(place)) as u64).collect();
    let mut step = |lag: u64| typical_step(source, samples, &starts, count, lag);
    let (along, to_beat) = (step(1)?, square.map(&mut step).transpose()?.unwrap_or(f64::INFINITY));
    if to_beat <= along {
        return Ok(None);
    }
    let steps = widths.into_iter().map(|width| Ok((step(width)?, width))).collect::<Result<Vec<_>, Problem>>()?;
    let best = steps.into_iter().min_by(|one, other| one.0.total_cmp(&other.0));
    let Some((down, width)) = best.filter(|&(down, _)| down < 0.8 * to_beat && down <= MEETING * along) else {
        return Ok(None);
    };
    let size = [width, cells / width];
    match square.filter(|square| square.is_multiple_of(width)) {
        // Each row of the square would be several rows side by side, which meet the next row well enough. What tells is
        // the break between them.
        Some(square) => {
            let ends: Vec<_> = (0..PLACES).map(|place| place * square / PLACES * square + width - 1).collect();
            let has_break = typical_step(source, samples, &ends, 1, 1)? > MEETING * along;
            // A square of tiles has breaks too, but the same ground on each side of them.
            let firsts: Vec<_> = ends.iter().map(|end| end + 1 - width).collect();
            let is_tiled = typical_step(source, samples, &firsts, width.min(CELLS_A_PLACE), width)? == 0.0;
            Ok((!is_tiled).then_some(Oblong { size, is_sure: has_break }))
        }
        None => Ok((down < 0.6 * to_beat).then_some(Oblong { size, is_sure: true })),
    }
}

/// The step from each of `count` cells after each of `starts` to the cell that is `lag` further on. It is a mean of
/// roots, in which a few cliffs and holes count for little.
fn typical_step(
    source: &mut impl Source,
    samples: Samples,
    starts: &[u64],
    count: u64,
    lag: u64,
) -> Result<f64, Problem> {
    let (mut bytes, mut pair) = (vec![0; count as usize * samples.pixel_bytes()], [Vec::new(), Vec::new()]);
    for &first in starts {
        for (values, cell) in pair.iter_mut().zip([first, first + lag]) {
            let start = SeekFrom::Start(cell * samples.pixel_bytes() as u64);
            source.seek(start).and_then(|_| source.read_exact(&mut bytes)).map_err(damaged)?;
            samples.decode(&bytes, values);
        }
    }
    // Words may yet turn out to have a sign, so their steps wrap round.
    let wrapped = |step: f64| if samples.number == Number::U16 { step.min(65_536.0 - step) } else { step };
    let steps = pair[0].iter().zip(&pair[1]).map(|(one, other)| wrapped(f64::from(one - other).abs()));
    let roots: Vec<f64> = steps.filter(|&step| step < 1e9).map(f64::sqrt).collect();
    let mean = roots.iter().sum::<f64>() / roots.len().max(1) as f64;
    Ok(mean * mean)
}
