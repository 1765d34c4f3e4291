//! The definitions of a report, written the slow and obvious way in `f64`. It shares no code with the crate.

pub struct Plain {
    width: usize,
    pub slopes: Vec<f64>,
    pub accessible: Vec<bool>,
    pub accessible_cells: usize,
    pub edge_cells: usize,
    pub wet_cells: usize,
}

pub fn measure(heights: &[f32], width: usize, cell_size: f32, slope_limit: f64, sea_level: Option<f32>) -> Plain {
    measure_round(heights, width, cell_size, slope_limit, sea_level, |_| false)
}

/// The same for a map with water that `is_deep` at some indices.
pub fn measure_round(
    heights: &[f32],
    width: usize,
    cell_size: f32,
    slope_limit: f64,
    sea_level: Option<f32>,
    is_deep: impl Fn(usize) -> bool,
) -> Plain {
    let (columns, rows) = (width as i64, (heights.len() / width) as i64);
    let near = |index: usize, right: i64, down: i64| {
        let (column, row) = (index as i64 % columns + right, index as i64 / columns + down);
        (row.clamp(0, rows - 1) * columns + column.clamp(0, columns - 1)) as usize
    };
    let slope = |index: usize| {
        let z = |right, down| f64::from(heights[near(index, right, down)]);
        let east = (z(1, -1) + 2.0 * z(1, 0) + z(1, 1)) - (z(-1, -1) + 2.0 * z(-1, 0) + z(-1, 1));
        let south = (z(-1, 1) + 2.0 * z(0, 1) + z(1, 1)) - (z(-1, -1) + 2.0 * z(0, -1) + z(1, -1));
        100.0 * (east * east + south * south).sqrt() / (8.0 * f64::from(cell_size))
    };
    let cells = 0..heights.len();
    let slopes: Vec<_> = cells.clone().map(slope).collect();
    let is_wet = |index: usize| sea_level.is_some_and(|sea| heights[index] < sea);
    let walkable: Vec<_> =
        cells.clone().map(|index| slopes[index] < slope_limit && !is_wet(index) && !is_deep(index)).collect();

    let (mut is_seen, mut largest) = (vec![false; heights.len()], Vec::new());
    for start in cells.clone() {
        let (mut area, mut waiting) = (Vec::new(), vec![start]);
        while let Some(index) = waiting.pop() {
            if walkable[index] && !is_seen[index] {
                is_seen[index] = true;
                area.push(index);
                waiting.extend([near(index, -1, 0), near(index, 1, 0), near(index, 0, -1), near(index, 0, 1)]);
            }
        }
        if area.len() > largest.len() {
            largest = area;
        }
    }
    let mut accessible = vec![false; heights.len()];
    largest.iter().for_each(|&index| accessible[index] = true);
    let is_edge = |&index: &usize| walkable[index] && (0..9).any(|at| !walkable[near(index, at % 3 - 1, at / 3 - 1)]);
    let (edge_cells, wet_cells) = (cells.clone().filter(is_edge).count(), cells.filter(|&index| is_wet(index)).count());
    Plain { width, slopes, accessible, accessible_cells: largest.len(), edge_cells, wet_cells }
}

impl Plain {
    /// What is wrong with a map, against a goal's accessible share, water share and players.
    pub fn faults(&self, accessible: f64, water: f64, players: usize, sites: &[[usize; 2]]) -> Vec<String> {
        let (cells, mut faults) = (self.slopes.len(), Vec::new());
        for (name, count, wanted) in
            [("accessible", self.accessible_cells, accessible), ("water", self.wet_cells, water)]
        {
            if (count as f64 / cells as f64 - wanted).abs() > 0.01 {
                faults.push(format!("{name} is {count} of {cells}"));
            }
        }
        if sites.len() != players {
            faults.push(format!("{} sites", sites.len()));
        }
        for (number, &[column, row]) in sites.iter().enumerate() {
            let index = row * self.width + column;
            let is_near = |other: &[usize; 2]| {
                4 * players * (other[0].abs_diff(column).pow(2) + other[1].abs_diff(row).pow(2)) < self.accessible_cells
            };
            if !self.accessible[index] || self.slopes[index] > 30.0 || sites[..number].iter().any(is_near) {
                faults.push(format!("site {number} is cut off, steep or crowded"));
            }
        }
        faults
    }
}
