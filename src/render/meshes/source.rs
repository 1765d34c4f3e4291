//! What all of a terrain's chunks are made from.

use std::sync::{Arc, OnceLock};

use super::courses::Courses;
use super::patch::Patch;
use crate::goal::Level;
use crate::render::beyond::Beyond;
use crate::render::layout::Bounds;
use crate::render::subject::{Look, Subject};
use crate::shading::Paint;

/// A subject with its colours worked out.
pub(in crate::render) struct Source {
    pub subject: Subject,
    pub look: Look,
    pub paint: Paint,
    lasting: Arc<OnceLock<Lasting>>,
    beyond: Arc<OnceLock<Option<Beyond>>>,
}

/// What is slow to work out of a level, and stays as it is under edits.
struct Lasting {
    floor: f32,
    courses: Courses,
}

impl Source {
    pub fn new(subject: Subject, look: Look) -> Self {
        let paint = Paint::new(&look.palette, subject.sea_level().is_some());
        Self { paint, subject, look, lasting: Arc::default(), beyond: Arc::default() }
    }

    /// The same for its level as that is after some edits.
    pub fn of_level(&self, level: Arc<Level>) -> Self {
        Self {
            lasting: self.lasting.clone(),
            beyond: self.beyond.clone(),
            ..Self::new(Subject::Level(level), self.look)
        }
    }

    /// Does the slow work that all chunks need, so that the threads which mesh them do not wait for one another.
    pub fn prepare(&self) {
        let Subject::Level(level) = &self.subject else { return };
        level.lie([0, 0]);
        self.prepare_surroundings();
        self.lasting
            .get_or_init(|| Lasting { floor: self.under(level.heightmap().range()[0]), courses: Courses::of(level) });
    }

    /// The part of that which a stand-in needs.
    pub(super) fn prepare_surroundings(&self) {
        if let Subject::Level(level) = &self.subject {
            self.beyond.get_or_init(|| Beyond::new(level.clone(), self.look.surroundings?).ok());
        }
    }

    pub fn bounds(&self) -> Bounds {
        match &self.subject {
            Subject::Level(level) => self.beyond().map_or(Bounds::Finite(last_of(level)), Beyond::bounds),
            Subject::Endless(ground) => Bounds::Endless(f64::from(ground.reach() / ground.cell_size())),
        }
    }

    pub(super) fn courses(&self) -> Option<&Courses> {
        self.lasting.get().map(|own| &own.courses)
    }

    pub(super) fn beyond(&self) -> Option<&Beyond> {
        self.beyond.get()?.as_ref()
    }

    pub fn sea_level(&self) -> Option<f32> {
        self.beyond().map_or(self.subject.sea_level(), |beyond| beyond.country.sea_level)
    }

    /// How far down the rim goes. A stand-in has only its own patch to go by.
    pub(super) fn floor(&self, patch: &Patch) -> f32 {
        let lowest = || patch.vertices.positions.iter().map(|position| position[1]).fold(f32::MAX, f32::min);
        self.lasting.get().map_or_else(|| self.under(lowest()), |own| own.floor)
    }

    fn under(&self, lowest: f32) -> f32 {
        lowest - 0.025 * self.subject.side()
    }
}

pub(super) fn last_of(level: &Level) -> [i64; 2] {
    level.heightmap().sides().map(|side| side as i64 - 1)
}
