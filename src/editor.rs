//! egui widgets that any game can put in its own windows.

mod board;
mod run_widgets;
mod ship_chart;

pub use board::{Board, Dispatch, Selection, owner_colour};
pub use run_widgets::{ReportTable, RunControls};
pub use ship_chart::ShipChart;
