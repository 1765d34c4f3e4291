//! Godot's Terrain3D, whose world is 32×32 regions of 256 pixels, with the origin in its middle.

use crate::heightmap::{Heightmap, grid_values};

const REGION: usize = 256;
const MOST_REGIONS: usize = 32;
/// The distances between vertices that it takes.
const SPACINGS: [f32; 2] = [0.25, 100.0];
/// The shorter side is stretched by up to this share to fill its regions. Otherwise its edge is carried on.
const MOST_STRETCH: f32 = 0.01;

/// How a map fills whole regions. What a picture leaves of a region, Terrain3D fills with a plain at height 0.
pub(super) struct Regions {
    /// Of the file.
    pixels: [usize; 2],
    /// The vertices that the map is resampled to. Those past the pixels are cut off.
    vertices: [usize; 2],
    /// The true distance between them.
    spacing: f32,
}

impl Regions {
    pub fn of(map: &Heightmap) -> Self {
        let (own, length) = (map.width().max(map.height()), map.longer_side());
        // A level has one vertex more than its regions have pixels. Without its last it keeps its heights exactly.
        let vertices_in = |regions: usize| if own == regions * REGION + 1 { own } else { regions * REGION };
        let spacing_in = |regions: usize| length / (vertices_in(regions) - 1) as f32;
        let misfit = |&regions: &usize| 1000 * vertices_in(regions).max(own) / vertices_in(regions).min(own);
        let is_taken = |&regions: &usize| (SPACINGS[0]..=SPACINGS[1]).contains(&spacing_in(regions));
        let nearest = (1..=MOST_REGIONS).min_by_key(misfit).unwrap_or(1);
        let regions = (1..=MOST_REGIONS).filter(is_taken).min_by_key(misfit).unwrap_or(nearest);

        let spacing = spacing_in(regions);
        let along = |length: f32| {
            let wanted = ((length / spacing).round() as usize + 1).max(2);
            let whole = ((wanted + REGION / 2) / REGION).max(1) * REGION;
            match wanted.abs_diff(whole) {
                _ if wanted == whole + 1 => (whole, wanted),
                stretch if stretch as f32 <= MOST_STRETCH * whole as f32 && vertices_in(regions) != own => {
                    (whole, whole)
                }
                _ => (wanted.next_multiple_of(REGION), wanted),
            }
        };
        let [across, down] = map.extent().map(along);
        Self { pixels: [across.0, down.0], vertices: [across.1, down.1], spacing }
    }

    pub fn fill(&self, map: &Heightmap) -> Heightmap {
        let (resampled, [width, height]) = (map.resized(self.vertices[0], self.vertices[1]), self.pixels);
        let values = grid_values(width, height, |column, row| resampled.at_clamped(column as isize, row as isize));
        Heightmap::from_valid(width, height, self.spacing, values)
    }

    pub fn advice(&self) -> String {
        let spacing = self.spacing.clamp(SPACINGS[0], SPACINGS[1]);
        let scale = spacing / self.spacing;
        // From the origin there is room for only half of the regions.
        let [x, z] = self.pixels.map(|side| match side / REGION {
            regions if regions > MOST_REGIONS / 2 => -((regions / 2 * REGION) as f32) * spacing,
            _ => 0.0,
        });
        let mut advice = format!(
            "In Godot's Terrain3D, set Region Size to {REGION} and Vertex Spacing to {spacing}. \
             Then import it with Import Position {x}, {z}, Import Scale {scale} and Height Offset 0"
        );
        if scale != 1.0 {
            advice +=
                &format!(". It takes no spacing of {}, so the terrain is then {scale} times its size", self.spacing);
        }
        for (axis, lines) in ["columns", "rows"].into_iter().enumerate() {
            if let added @ 1.. = self.pixels[axis].saturating_sub(self.vertices[axis]) {
                advice += &format!(". Its last {added} {lines} only carry the edge on, to fill their regions");
            }
        }
        advice
    }
}
