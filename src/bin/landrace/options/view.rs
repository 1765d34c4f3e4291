//! Where a program is worked out.

use bevy_landrace::programs::View;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "View")]
pub struct ViewOptions {
    /// Vertices a side
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    /// The side's length, in the units of height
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
        base.size = self.size.map_or(base.size, |size| [size; 2]);
        base.extent = self.extent.unwrap_or(base.extent);
        base.zoom(self.zoom.unwrap_or(1.0)).origin(self.origin.unwrap_or_default())
    }

    pub fn is_moved(&self) -> bool {
        self.zoom.is_some() || self.origin.is_some()
    }
}
