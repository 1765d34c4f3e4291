//! A file for each command.

pub mod battlefield;
pub mod bot;
pub mod contest;
pub mod finish;
pub mod inspect;
pub mod open;
pub mod patches;
pub mod planets;
pub mod program;
pub mod render;
pub mod sketch;
pub mod sweep;
