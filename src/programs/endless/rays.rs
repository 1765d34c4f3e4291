//! Rays against ground that has no end, and so no bounds to search within.

use super::Endless;
use crate::heightmap::RayHit;

/// The steepest ground that a ray is sure to find, as a rise over a run.
const STEEPEST: f64 = 3.0;
/// The shortest step, as a share of how far the ray has come. Far ground is drawn no finer than that.
const COARSENING: f64 = 0.01;

impl Endless {
    /// The first triangle that a ray meets within [reach](Self::reach), from above or below. Both arguments are
    /// `[x, y, z]`. It can pass through a crest that is thinner than half a cell and a hundredth of its distance.
    pub fn raycast(&self, origin: [f64; 3], direction: [f64; 3]) -> Option<RayHit> {
        let length = direction.iter().map(|part| part * part).sum::<f64>().sqrt();
        if !(length.is_normal() && origin.iter().all(|part| part.is_finite())) {
            return None;
        }
        let ([x, y, z], cell) = (direction.map(|part| part / length), f64::from(self.cell_size()));
        let under = |distance: f64| [origin[0] + distance * x, origin[2] + distance * z];
        let above = |distance: f64| origin[1] + distance * y - f64::from(self.height_at(under(distance)));
        let (run, side) = ((x * x + z * z).sqrt(), above(0.0).signum());
        // The fastest that the gap between the ray and the ground can close.
        let closing = STEEPEST * run - side * y;
        let (mut near, mut far, mut gap) = (0.0, 0.0, side * above(0.0));
        while gap > 0.0 {
            if closing <= 0.0 || run * far > f64::from(self.reach) {
                return None;
            }
            (near, far) = (far, far + (gap / closing).max(0.5 * cell + COARSENING * far));
            gap = side * above(far);
        }
        for _ in 0..24 {
            let middle = near.midpoint(far);
            *(if side * above(middle) > 0.0 { &mut near } else { &mut far }) = middle;
        }
        let (corners, within) = self.pointwise().map_under(under(far));
        let normal = corners.spanning(self.cell_size()).normal_at(within.map(|share| share * self.cell_size()))?;
        (run * far <= f64::from(self.reach)).then_some(RayHit { distance: (far / length) as f32, normal })
    }
}
