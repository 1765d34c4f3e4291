//! From a file's stored numbers and what it declares to heights that lie north up, with their true size.

use super::geo::{Crs, FOOT, Transform, spacing};
use super::grid::Declared;
use super::height_file::{HeightFile, Heights};
use super::{Grid, MapUnits, Problem, ReadOptions, fill_values};
use crate::heightmap::{Heightmap, is_height};

/// No planet has more relief than this, in metres.
const MOST_RELIEF: f64 = 32_000.0;
/// Filling this many holes takes seconds and gigabytes, which a few cells of ground are not worth.
const MANY_HOLES: usize = 1 << 25;

pub(super) fn interpret(mut grid: Grid, options: &ReadOptions) -> Result<HeightFile, Problem> {
    grid.mark_holes(|value| !is_height(value) || Some(value) == options.nodata);
    let holes = grid.values.iter().filter(|value| value.is_nan()).count();
    if holes == grid.values.len() {
        return Err("has no heights: every cell is nodata".to_owned());
    } else if holes > MANY_HOLES && holes / 99 > grid.values.len() - holes {
        return Err("is over 99% nodata: crop it to its ground".to_owned());
    }
    if !options.nodata.is_some_and(f32::is_nan) {
        fill_values::mark(&mut grid);
    }
    grid.declared.transform.take_if(|transform| transform.is_identity());
    let placed = place(&mut grid, options);
    let heights = heights(&mut grid, placed, options)?;

    let (sides, Grid { mut values, declared, mut notes, .. }) = (grid.sides(), grid);
    let (orientation, turn) = match declared.transform.filter(Transform::is_sound) {
        Some(transform) => transform.orientation(),
        None => (declared.orientation.unwrap_or_default(), 0.0),
    };
    if turn > 0.5 {
        notes.push(format!("its grid is turned {turn:.0}° from north, and was left so"));
    }
    let sides = orientation.apply(&mut values, sides);
    let [across, down] = placed.map_or(
        [1.0; 2],
        |Placed { spacing: [across, down], .. }| {
            if orientation.swaps { [down, across] } else { [across, down] }
        },
    );
    let filled = Heightmap::filling_holes(sides, down as f32, values, None);
    let (heightmap, holes) = filled.ok_or("has no heights: every cell is nodata")?;
    if !holes.is_empty() {
        notes.push(format!("filled {} nodata cells from the ground around them", holes.len()));
    }
    let (has_cell_size, sidecars) = (placed.is_some(), Vec::new());
    let mut file = HeightFile { heightmap, holes, has_cell_size, notes, sidecars, aspect: across / down, heights };
    if let Some(([across, down], [low, high])) = file.extent().zip(file.true_range())
        && high - low > 3.0 * across.max(down)
    {
        file.notes.push(format!(
            "it is {} m tall and only {} m wide: if that is wrong, see --map-units and --height-range",
            high - low,
            across.max(down)
        ));
    }
    Ok(file)
}

#[derive(Clone, Copy)]
struct Placed {
    /// The metres from a cell to the next in its row, and in its column.
    spacing: [f64; 2],
    /// The metres in a unit of the map.
    map_unit: Option<f64>,
}

fn place(grid: &mut Grid, options: &ReadOptions) -> Option<Placed> {
    let transform = grid.declared.transform?;
    let crs = match (options.map_units, grid.declared.crs) {
        (Some(MapUnits::Metres), _) => Crs::plane(1.0),
        (Some(MapUnits::Feet), _) => Crs::plane(FOOT),
        (Some(MapUnits::Degrees), _) => Crs::degrees(),
        (Some(MapUnits::WebMercator), _) => Crs::web_mercator(),
        (None, Some(crs)) => crs,
        (None, None) if is_in_degrees(grid, &transform) => {
            let note = "took its coordinates for degrees, since in metres all its ground would be cliffs \
                        (--map-units metres does not)";
            grid.notes.push(note.to_owned());
            Crs::degrees()
        }
        (None, None) => Crs::plane(1.0),
    };
    let (sides, is_length) = (grid.sides(), |length: &f64| (1e-9..=1e9).contains(length));
    let found = transform.is_sound().then(|| spacing(&transform, &crs, sides, &mut grid.notes)).flatten();
    let found =
        found.filter(|spacing| spacing.iter().all(is_length) && (1e-3..=1e3).contains(&(spacing[0] / spacing[1])));
    if found.is_none() {
        let note = "ignored the size of its cells, which cannot be right in its coordinate system: see --map-units";
        grid.notes.push(note.to_owned());
    }
    found.map(|spacing| Placed { spacing, map_unit: crs.length_unit() })
}

/// Small cells near the origin may be a fine survey. They are degrees only if as metres they are too steep to be ground.
fn is_in_degrees(grid: &Grid, transform: &Transform) -> bool {
    const SHEER: f64 = 5.0;
    let (corners, [across, down]) = (transform.corners(grid.sides()), transform.steps());
    let is_on_globe = corners.iter().all(|[x, y]| x.abs() <= 361.0 && y.abs() <= 90.01);
    // A grid that begins at the origin was never put anywhere.
    let is_unplaced = corners.iter().any(|[x, y]| x.abs() <= 0.51 * across && y.abs() <= 0.51 * down);
    let Declared { scale, height_unit, .. } = grid.declared;
    let step = || (grid.mean_step(None) * scale.unwrap_or(1.0) * height_unit.unwrap_or(1.0)).abs();
    across.max(down) <= 0.51 && is_on_globe && !is_unplaced && step() > SHEER * across
}

fn heights(grid: &mut Grid, placed: Option<Placed>, options: &ReadOptions) -> Result<Heights, Problem> {
    let [low, high] = grid.range().map(f64::from);
    let Declared { scale, offset, height_unit, .. } = grid.declared;
    if let Some(range) = options.height_range {
        if !(range[0] < range[1] && range.into_iter().all(is_height)) {
            return Err(format!(
                "cannot have the --height-range {},{}: give the lower height first",
                range[0], range[1]
            ));
        }
        let [bottom, top] = range.map(f64::from);
        // The stored numbers of depths fall as the ground rises.
        let (from, to) =
            if scale.unwrap_or(1.0) * height_unit.unwrap_or(1.0) < 0.0 { (high, low) } else { (low, high) };
        let scale = if high > low { (top - bottom) / (to - from) } else { 1.0 };
        return Ok(Heights::Metres { scale, offset: bottom - from * scale });
    }
    let is_scaled = scale.is_some_and(|scale| scale != 1.0) || offset.is_some_and(|offset| offset != 0.0);
    let is_declared = is_scaled || height_unit.is_some();
    let is_about_1 = low >= -0.01 && high <= 1.5;
    let unitless = match grid.level_bits.is_some() || is_about_1 || high - low > MOST_RELIEF {
        true => Heights::Shades,
        false => Heights::Unnamed,
    };
    let map_unit = placed.map(|placed| placed.map_unit.unwrap_or(1.0));
    let Some(unit) = height_unit.or(map_unit).or(is_declared.then_some(1.0)) else { return Ok(unitless) };

    let width = placed.map_or(0.0, |placed| placed.spacing[0] * grid.width as f64);
    let is_stretched = match grid.level_bits {
        Some(bits @ (8 | 16)) => low <= 1.0 && high >= f64::from((1 << bits) - 2),
        Some(_) => false,
        None => low.abs() < 0.02 && (high - 1.0).abs() < 0.02 && width > 20.0,
    };
    if !is_declared && (is_stretched || ((high - low) * unit > MOST_RELIEF && (high - low) * unit > 0.1 * width)) {
        grid.notes.push(format!("its numbers run from {low} to {high}, so they were not taken for metres: --height-range gives their heights"));
        return Ok(Heights::Shades);
    }
    if !is_declared && is_about_1 && width > 200.0 {
        let note =
            format!("it is only {} m tall on {width:.0} m: if that is wrong, see --height-range", (high - low) as f32);
        grid.notes.push(note);
    }
    if height_unit.is_none() && unit != 1.0 {
        grid.notes
            .push(format!("took its heights to be in the unit of its map, {unit:.4} m (--height-range sets them)"));
    }
    let (scale, offset) = (scale.unwrap_or(1.0) * unit, offset.unwrap_or(0.0) * unit);
    if !scale.is_normal() || ![low, high].iter().all(|stored| is_height((stored * scale + offset) as f32)) {
        grid.notes
            .push("ignored the scale of its heights, which cannot be right: --height-range gives them one".to_owned());
        return Ok(unitless);
    }
    Ok(Heights::Metres { scale, offset })
}
