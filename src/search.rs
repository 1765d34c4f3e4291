//! What every breeder has in common: short steps, a best result so far, and progress.

mod pareto;
mod selection;
mod stepped;

pub(crate) use pareto::{pareto_front, sort_by_dominance};
pub(crate) use selection::tournament;
pub(crate) use stepped::Stepped;

use crate::error::{Error, Result};

/// A search that advances in short steps, so that it can be watched, paused and cancelled.
///
/// The built-in breeders implement it, and a game can run one of its own on the same workers.
pub trait Search: Send + 'static {
    /// What it looks for.
    type Output: Send + 'static;

    /// Does a few milliseconds of work. After [`Step::Finished`] it does nothing and says so again.
    fn step(&mut self) -> Result<Step>;

    /// The best result so far, built on demand. Once finished, the result.
    fn best(&self) -> Option<Self::Output>;

    /// How far it has come.
    fn progress(&self) -> Progress;

    /// Steps to the end on this thread.
    fn finish(&mut self) -> Result<Self::Output> {
        while self.step()? != Step::Finished {}
        self.best().ok_or_else(Error::no_result)
    }
}

impl Error {
    pub(crate) fn no_result() -> Self {
        Self::Search("the search finished with no result: its best() must give one by then".to_owned())
    }
}

/// What a step of a [`Search`] came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// There is more to do, and nothing new to show.
    Working,
    /// [`Search::best`] has changed.
    Improved,
    /// [`Search::best`] is final.
    Finished,
}

/// How far a [`Search`] has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Progress {
    /// The generations that are scored.
    pub generations: u32,
    /// The individuals that are scored.
    pub evaluations: u64,
    /// The best individual's fitness. Lower is better.
    pub fitness: Option<f64>,
    /// An estimate of the share of the work that is done, from 0 to 1.
    pub fraction: f32,
    /// Whether breeding is over and the winner is being built at full size.
    pub finishing: bool,
}
