//! How the land lies at a point.

/// What the cover and the colour of a point depend on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lie {
    /// Above the sea, and below the ground around it, as shares of the map's side.
    pub altitude: f32,
    pub hollow: f32,
    /// From about −1 where turf is thin to 1 where it is lush. It is noise, unless the climate has a heath line.
    pub mottle: f32,
    /// As a share of the slope limit.
    pub steepness: f32,
    /// How much each of these would like to lie there, from 0 to 1. Rock and snow overrule the first three.
    pub sand: f32,
    pub forest: f32,
    pub scree: f32,
    pub road: f32,
    /// Of a river or a lake, as a share of the map's side.
    pub depth: f32,
}
