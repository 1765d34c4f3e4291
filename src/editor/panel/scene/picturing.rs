//! The picture of the terrain on show, drawn in short steps so that Breed never waits for it.

use std::sync::Arc;

use crate::editor::panel::tools::Look;
use crate::error::Result;
use crate::goal::Level;
use crate::search::{Progress, Search, Step};
use crate::shading::{Canvas, Preview};

/// A few milliseconds of work.
const PIXELS_A_STEP: usize = 1 << 13;

pub(super) struct Picturing {
    level: Arc<Level>,
    look: Look,
    /// It is made in the first step, and so on the workers.
    canvas: Option<Canvas<Arc<Level>>>,
}

impl Picturing {
    pub fn new(level: Arc<Level>, look: Look) -> Self {
        Self { level, look, canvas: None }
    }
}

impl Search for Picturing {
    type Output = Preview;

    fn step(&mut self) -> Result<Step> {
        let Self { level, look, canvas } = self;
        let canvas = canvas.get_or_insert_with(|| Canvas::new(level.clone(), &look.colours.palette(), look.overlay));
        canvas.paint_rows((PIXELS_A_STEP / level.heightmap().width()).max(1) * crate::parallel::threads());
        Ok(if canvas.finished().is_some() { Step::Finished } else { Step::Working })
    }

    fn best(&self) -> Option<Preview> {
        Some(self.canvas.as_ref()?.finished()?.clone().marked(&self.level.report().sites))
    }

    fn progress(&self) -> Progress {
        Progress::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::goal::Goal;
    use crate::heightmap::Heightmap;
    use crate::shading::Overlay;

    #[test]
    fn the_steps_add_up_to_the_picture_that_is_drawn_at_once() {
        let heights = crate::heightmap::grid_values(700, 301, |column, row| ((column * row) % 97) as f32);
        let level = Goal::default().fit(Heightmap::from_valid(700, 301, 1.0, heights)).unwrap();
        let look = Look { overlay: Overlay::Slope, ..Look::default() };
        let at_once = Preview::overlaid(&level, &look.colours.palette(), look.overlay).marked(&level.report().sites);
        let mut picturing = Picturing::new(Arc::new(level), look);
        rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
            assert_eq!((picturing.step().unwrap(), picturing.best()), (Step::Working, None));
            assert_eq!(picturing.finish().unwrap(), at_once);
        });
    }
}
