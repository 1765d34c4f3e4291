//! Where a program is worked out.

use bevy_landrace::programs::View;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "View")]
pub struct ViewOptions {
    /// Vertices a side, or a width and a height
    #[arg(long, value_name = "N or WxH", value_parser = super::sides)]
    pub size: Option<[usize; 2]>,
    /// The longer side's length, in the units of height
    #[arg(long, value_name = "LENGTH")]
    pub extent: Option<f32>,
    /// Magnify a program's ground this many times [default: 1]
    #[arg(long, value_name = "TIMES")]
    zoom: Option<f64>,
    /// A program's X and Y at the top left [default: 0,0]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = |text: &str| super::pair::<f64>(text, &[','], "-10,2.5"))]
    origin: Option<[f64; 2]>,
}

impl ViewOptions {
    /// `base` with what was given.
    pub fn over(&self, mut base: View) -> View {
        base.size = self.size.unwrap_or(base.size);
        base.extent = self.extent.unwrap_or(base.extent);
        // A view's extent is its width.
        let [width, height] = base.size;
        if (2..height).contains(&width) {
            base.extent *= (width - 1) as f32 / (height - 1) as f32;
        }
        self.moved(base)
    }

    /// `base` with the zoom and the origin that were given.
    pub fn moved(&self, base: View) -> View {
        base.zoom(self.zoom.unwrap_or(1.0)).origin(self.origin.unwrap_or_default())
    }

    pub fn is_moved(&self) -> bool {
        self.zoom.is_some() || self.origin.is_some()
    }
}
