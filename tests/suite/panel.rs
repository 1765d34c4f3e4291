//! The evolution panel, driven through its real widgets.

mod designer;
mod guest;
mod patches;
mod planets;
mod programs;
mod saving;
mod sketches;
