//! A file for each command.

pub mod inspect;
pub mod open;
pub mod patches;
pub mod program;
pub mod render;
pub mod sweep;
