//! The evolution panel, with which a designer breeds levels by eye inside any game, and egui widgets for a game's own
//! windows.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_landrace::editor::{PanelPlugin, PlayLevel};
//!
//! App::new()
//!     .add_plugins((DefaultPlugins, PanelPlugin::default()))
//!     .add_observer(|play: On<PlayLevel>| {
//!         if let PlayLevel::Terrain(terrain) = play.event() {
//!             info!("the players start at {:?}", terrain.report().sites);
//!         }
//!     })
//!     .run();
//! ```

mod board;
mod egui_host;
mod input_guard;
mod panel;
mod panel_plugin;
mod run_widgets;
mod ship_chart;

/// The version whose types the widgets take.
pub use bevy_egui;
pub use board::{Board, Dispatch, Selection, owner_colour};
pub use panel::{EvolutionPanel, PanelSettings, PlayLevel, Tab, apply_style};
pub use panel_plugin::{PanelPlugin, PanelStage};
pub use run_widgets::{ReportTable, RunControls};
pub use ship_chart::ShipChart;
