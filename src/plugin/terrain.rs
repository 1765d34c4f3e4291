//! A level on an entity.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;

use super::placed::PlacedTerrain;
use crate::earthworks::Earthwork;
use crate::goal::{Findings, Level, Report};
use crate::heightmap::{Heightmap, Window};
use crate::parallel;

/// A level in the world. It is cheap to clone.
///
/// The middle of the map is at the entity's origin, with columns along +x and rows along +z. A bred level has its sea
/// at height 0. Runs insert it, and a game may too: see [`Goal::fit`](crate::Goal::fit). Its entity also gets a copy of
/// its [`Report`].
#[derive(Component, Clone, Debug)]
#[require(Transform)]
pub struct Terrain {
    /// The ground as it is now. The workers never get it, so that an edit need not copy it.
    level: Arc<Level>,
    /// The ground as it was last measured. Until an edit is expected, it is the same as `level`.
    measured: Arc<Level>,
    measured_state: GroundState,
    /// The edits since then.
    edits: Vec<Edit>,
    #[cfg(feature = "avian")]
    shape: Arc<std::sync::OnceLock<avian3d::parry::shape::SharedShape>>,
}

/// Tells the heights of a terrain from those of any other, and from its own before any edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GroundState(u64);

impl GroundState {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Debug)]
struct Edit {
    earthwork: Earthwork,
    changed: Option<Window>,
    state_after: GroundState,
}

impl Terrain {
    /// A terrain of `level`.
    pub fn new(level: impl Into<Arc<Level>>) -> Self {
        let level = level.into();
        Self {
            measured: level.clone(),
            measured_state: GroundState::new(),
            level,
            edits: Vec::new(),
            #[cfg(feature = "avian")]
            shape: Arc::default(),
        }
    }

    /// For a worker: also does what the main thread would otherwise have to when it is inserted.
    pub(super) fn prepared(level: Level) -> Self {
        let terrain = Self::new(level);
        #[cfg(feature = "avian")]
        terrain.shape();
        terrain
    }

    #[cfg(feature = "avian")]
    pub(crate) fn shape(&self) -> &avian3d::parry::shape::SharedShape {
        self.shape.get_or_init(|| super::shape::shape_of(self.heightmap().heightfield(), false))
    }

    #[cfg(feature = "avian")]
    pub(crate) fn forget_shape(&mut self) {
        self.shape = Arc::default();
    }

    /// The heights, the walkable ground and the report.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The level's heights.
    pub fn heightmap(&self) -> &Heightmap {
        self.level.heightmap()
    }

    /// The level's measurements.
    pub fn report(&self) -> &Report {
        self.level.report()
    }

    /// Whether the report has caught up with every [edit](super::EditTerrain).
    pub fn is_measured(&self) -> bool {
        self.edits.is_empty()
    }

    /// The terrain as it lies under its entity's transform, to ask about points of the world.
    pub fn placed(&self, transform: &GlobalTransform) -> PlacedTerrain<'_> {
        let corner = self.heightmap().corner();
        PlacedTerrain::new(&self.level, transform.affine() * bevy::math::Affine3A::from_translation(corner))
    }

    pub(crate) fn state(&self) -> GroundState {
        self.edits.last().map_or(self.measured_state, |edit| edit.state_after)
    }

    /// The level for a job on the workers, which may lack the latest edits.
    pub(crate) fn snapshot(&self) -> (&Arc<Level>, GroundState) {
        (&self.measured, self.measured_state)
    }

    /// The level for the main thread, which must let go of it before the next edit.
    #[cfg(feature = "render")]
    pub(crate) fn current(&self) -> &Arc<Level> {
        &self.level
    }

    /// The vertices that edits have changed since `state`, or `None` if this ground did not come of that.
    pub(crate) fn changed_since(&self, state: GroundState) -> Option<Vec<Window>> {
        Some(self.edits[self.edits_until(state)?..].iter().filter_map(|edit| edit.changed).collect())
    }

    fn edits_until(&self, state: GroundState) -> Option<usize> {
        let after = self.edits.iter().map(|edit| edit.state_after);
        std::iter::once(self.measured_state).chain(after).position(|own| own == state)
    }

    /// The earthworks that the [snapshot](Self::snapshot) lacks.
    pub(super) fn unmeasured(&self) -> Vec<Earthwork> {
        self.edits.iter().map(|edit| edit.earthwork.clone()).collect()
    }

    /// Whether it has no copy of the level to itself, so that an edit would have to make one.
    pub(super) fn shares_its_level(&self) -> bool {
        Arc::ptr_eq(&self.level, &self.measured)
    }

    pub(super) fn take_copy(&mut self, copy: Level) {
        self.level = Arc::new(copy);
    }

    /// Makes a valid earthwork, and gives the vertices that it has changed.
    pub(super) fn edit(&mut self, earthwork: Earthwork) -> Option<Window> {
        let changed = parallel::alone(|| Arc::make_mut(&mut self.level).edit(&earthwork));
        self.edits.push(Edit { earthwork, changed, state_after: GroundState::new() });
        #[cfg(feature = "avian")]
        self.forget_shape();
        changed
    }

    /// Swaps in the level as it was measured at `state`, and its findings. Returns false if this ground did not come of that.
    pub(super) fn adopt(&mut self, state: GroundState, measured: &mut Arc<Level>, findings: &mut Findings) -> bool {
        let Some(count) = self.edits_until(state) else { return false };
        self.edits.drain(..count);
        Arc::make_mut(&mut self.level).adopt(findings, self.edits.iter().filter_map(|edit| edit.changed));
        std::mem::swap(&mut self.measured, measured);
        self.measured_state = state;
        true
    }
}

impl Heightmap {
    /// Where column 0, row 0 lies at height 0, in the space of a terrain's entity.
    pub(crate) fn corner(&self) -> Vec3 {
        let [across, down] = self.extent();
        Vec3::new(across, 0.0, down) / -2.0
    }
}
