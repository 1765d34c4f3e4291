//! XYZ files: a line for each point of a grid, in any order. Points that are left out are holes.
//!
//! It is read in passes, so that it is never all in memory: for its columns, for its lattice, and for its heights.

mod axis;
mod heading;

use axis::Coordinates;
use heading::{Heading, WIDEST};

use super::cells::Separator;
use super::geo::Transform;
use super::numbers::{DecimalMark, Evidence, is_number, number, quoted};
use super::{Grid, MAX_SIDE, Problem, ReadOptions, Source, check_claim};

/// The lines by which the columns and the decimal mark are judged.
const SAMPLED_LINES: usize = 2000;
/// Three columns of this many numbers are no heightmap of their own.
const MANY_POINTS: usize = 64;
const FEW_POINTS: usize = 16;
/// Scattered points lie on some very fine lattice too, but fill less of it than this.
const LEAST_FILL: f64 = 0.02;

/// A text that may be a list of points.
pub(super) struct Table {
    separator: Separator,
    mark: Result<DecimalMark, Problem>,
    heading: Option<Heading>,
    first_line: usize,
    pub likelihood: Likelihood,
}

/// How surely a text is a list of points, before it is known whether they lie on a grid.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likelihood {
    Possible,
    /// It is far taller than a matrix of its width would be.
    Likely,
    Sure,
}

impl Table {
    /// `None` for a text that is no such list. `is_named_so` if its extension says that it is one.
    pub fn of(source: &mut impl Source, is_named_so: bool, options: &ReadOptions) -> Result<Option<Self>, Problem> {
        let heading = Heading::of(source)?;
        let separator = heading.as_ref().map_or_else(|| Separator::of(source), |heading| Ok(heading.separator))?;
        let (mut evidence, mut first_line, mut lines, mut points, mut widest) = (Evidence::default(), None, 0, 0, 0);
        separator.for_each_line(source, |line, cells| {
            let numbers = cells.iter().filter(|cell| !cell.is_empty() && is_number(cell)).count();
            // Under the names there may be a line of units, and above them a title.
            if heading.as_ref().map_or(numbers >= 3, |heading| line > heading.line && numbers > 0) {
                let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
                (first_line, points, widest) = (first_line.or(Some(line)), points + 1, widest.max(filled));
                cells.iter().for_each(|cell| _ = evidence.weigh(cell, line));
            }
            lines += 1;
            Ok(lines < SAMPLED_LINES && widest <= WIDEST)
        })?;
        let likelihood = match () {
            () if widest > WIDEST => return Ok(None),
            () if is_named_so || heading.is_some() || (widest == 3 && points >= MANY_POINTS) => Likelihood::Sure,
            () if points >= MANY_POINTS.max(20 * widest) => Likelihood::Likely,
            () if widest == 3 && points >= FEW_POINTS => Likelihood::Possible,
            () => return Ok(None),
        };
        let mark = options.decimal.map_or_else(|| evidence.verdict(separator == Separator::Sign(';')), Ok);
        Ok(first_line.map(|first_line| Self { separator, mark, heading, first_line, likelihood }))
    }

    pub fn decode(&self, source: &mut impl Source) -> Result<Grid, Problem> {
        let (mut seen, mut points) = ([Coordinates::default(), Coordinates::default()], 0_u64);
        self.for_each_point(source, |_, place, _| {
            points += 1;
            let has_room = seen[0].insert(place[0]) & seen[1].insert(place[1]);
            has_room.then_some(()).ok_or_else(|| too_many(&seen, points))
        })?;
        let [Some(across), Some(up)] = seen.each_ref().map(Coordinates::lattice) else { return Err(scattered()) };
        let cells = across.count as f64 * up.count as f64;
        if (points as f64) < LEAST_FILL * cells || (points > 4 && points <= across.count.max(up.count)) {
            return Err(scattered());
        }
        let size = check_claim([across.count, up.count], u64::MAX, 1.0)?;
        let mut grid = Grid::new(size, vec![f32::NAN; size[0] * size[1]]);
        self.for_each_point(source, |line, [x, y], height| {
            let cell = &mut grid.values[(size[1] - 1 - up.index(y)) * size[0] + across.index(x)];
            match std::mem::replace(cell, height) {
                before if before.is_nan() || before == height => Ok(()),
                _ => Err(format!("line {line}: has a second height for the point at {x}, {y}")),
            }
        })?;
        let steps = Transform::north_up([0.0; 2], [across.step, up.step]);
        grid.declared.transform = Some(steps.anchored([0.0, (size[1] - 1) as f64], [across.first, up.first]));
        if let Some(heading) = &self.heading {
            // Some write their depths as positive numbers, and some as negative ones.
            let counts_down = heading.is_depth && grid.range()[0] >= 0.0;
            let unit = if counts_down { Some(-heading.height_unit.unwrap_or(1.0)) } else { heading.height_unit };
            (grid.declared.crs, grid.declared.height_unit) = (heading.crs, unit);
            grid.notes.extend(heading.note.clone());
        }
        Ok(grid)
    }

    fn for_each_point(
        &self,
        source: &mut impl Source,
        mut visit: impl FnMut(usize, [f64; 2], f32) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let (mark, columns) = (self.mark.clone()?, self.heading.as_ref().map_or([0, 1, 2], |heading| heading.columns));
        self.separator.for_each_line(source, |line, cells| {
            if line < self.first_line || cells.iter().all(|cell| cell.is_empty()) {
                return Ok(true);
            }
            let [Some(x), Some(y), Some(z)] = columns.map(|column| cells.get(column)) else {
                return Err(format!(
                    "line {line}: has {} cells, too few for x, y and z: it may be cut off",
                    cells.len()
                ));
            };
            let fault = |cell: &str| format!("line {line}: {} is not a number", quoted(cell));
            let coordinate =
                |cell| number(cell, mark).filter(|place: &f64| place.is_finite()).ok_or_else(|| fault(cell));
            visit(line, [coordinate(x)?, coordinate(y)?], number(z, mark).ok_or_else(|| fault(z))?).map(|()| true)
        })
    }
}

fn scattered() -> Problem {
    "is a list of scattered points, not a grid: make one of it first, as gdal_grid does. \
     If its lines are rows of heights, say --index no"
        .to_owned()
}

/// One coordinate has taken more values than a side can have.
fn too_many(seen: &[Coordinates; 2], points: u64) -> Problem {
    let is_grid = seen.iter().all(|axis| axis.count() == 1 || axis.lattice().is_some())
        && points as f64 >= 0.5 * seen[0].count() as f64 * (seen[1].count() - 1) as f64;
    match is_grid {
        true => format!("is a grid of points past the limit of {MAX_SIDE}×{MAX_SIDE}: crop it or scale it down"),
        false => scattered(),
    }
}
