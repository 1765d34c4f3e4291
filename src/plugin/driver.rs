//! The worker's side of a run: one step at a time, leaving the latest news for the main thread to collect.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::workers::{Workers, guarded, lock};
use crate::error::{Error, Result};
use crate::search::{Progress, Search, Step};

/// A search's output as it is put on its entity. Every component is one, and a [`Level`](crate::Level) becomes a
/// [`Terrain`](super::Terrain).
pub trait Deliver: Send + 'static {
    /// What is inserted. This is called off the main thread.
    fn into_bundle(self) -> impl Bundle;
}

impl<C: Component> Deliver for C {
    fn into_bundle(self) -> impl Bundle {
        self
    }
}

/// Previews come no faster than this, and take at most a fifth of the search's time.
const LEAST_PREVIEW_GAP: Duration = Duration::from_millis(100);
const GAP_PER_PREVIEW_COST: u32 = 4;

pub(super) type Delivery = Box<dyn FnOnce(&mut EntityWorldMut) + Send>;

/// A [`Search`] with the type of its output erased.
trait AnySearch: Send {
    fn step(&mut self) -> Result<(Step, Progress)>;
    fn best(&self) -> Option<Delivery>;
}

impl<S: Search<Output: Deliver>> AnySearch for S {
    fn step(&mut self) -> Result<(Step, Progress)> {
        Ok((Search::step(self)?, self.progress()))
    }

    fn best(&self) -> Option<Delivery> {
        let bundle = Search::best(self)?.into_bundle();
        Some(Box::new(|entity| {
            entity.insert(bundle);
        }))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Pace {
    #[default]
    Free,
    Held,
    /// Runs for one generation, and is then held.
    OneGeneration,
}

/// What the two threads share. The run owns it, so the driver stops when the run is dropped.
#[derive(Default)]
pub(super) struct Mailbox {
    pub pace: Pace,
    /// The driver, while no worker has it.
    pub parked: Option<Driver>,
    pub progress: Progress,
    pub best: Option<Delivery>,
    pub outcome: Option<Result<()>>,
}

pub(super) struct Driver {
    search: Box<dyn AnySearch>,
    generations: u32,
    has_unsent_best: bool,
    next_preview: Instant,
}

impl Driver {
    pub fn new(search: impl Search<Output: Deliver>) -> Self {
        Self { search: Box::new(search), generations: 0, has_unsent_best: false, next_preview: Instant::now() }
    }

    pub fn queue(self, mailbox: Weak<Mutex<Mailbox>>, workers: &Workers) {
        let same_workers = workers.clone();
        workers.submit(move || {
            if let Some(driver) = mailbox.upgrade().and_then(|mailbox| self.take_turn(&mailbox)) {
                driver.queue(mailbox, &same_workers);
            }
        });
    }

    /// Takes one step, and returns the driver if it should take another.
    fn take_turn(mut self, mailbox: &Arc<Mutex<Mailbox>>) -> Option<Self> {
        let is_held = lock(mailbox).pace == Pace::Held;
        // A held run still shows where it stopped.
        let turn = guarded(|| if is_held { self.send_preview(mailbox).map(|()| None) } else { self.step(mailbox) });
        let mut mailbox = lock(mailbox);
        match turn {
            Ok(None) if is_held => mailbox.parked = Some(self),
            Ok(None) => return Some(self),
            Ok(Some(result)) => (mailbox.best, mailbox.outcome) = (Some(result), Some(Ok(()))),
            Err(error) => mailbox.outcome = Some(Err(error)),
        }
        None
    }

    /// Gives the final result, if this step was the last.
    fn step(&mut self, mailbox: &Mutex<Mailbox>) -> Result<Option<Delivery>> {
        let (step, progress) = self.search.step()?;
        let generation_ended = std::mem::replace(&mut self.generations, progress.generations) != progress.generations;
        self.has_unsent_best |= step == Step::Improved;
        let is_collected = {
            let mut mailbox = lock(mailbox);
            mailbox.progress = progress;
            if mailbox.pace == Pace::OneGeneration && (generation_ended || step == Step::Improved) {
                mailbox.pace = Pace::Held;
            }
            mailbox.best.is_none()
        };
        if step == Step::Finished {
            return self.search.best().ok_or_else(Error::no_result).map(Some);
        }
        if is_collected && Instant::now() >= self.next_preview {
            self.send_preview(mailbox)?;
        }
        Ok(None)
    }

    fn send_preview(&mut self, mailbox: &Mutex<Mailbox>) -> Result<()> {
        if std::mem::take(&mut self.has_unsent_best) {
            let started = Instant::now();
            let best = self.search.best();
            // Bound, so that it is dropped after the lock is released.
            let _replaced = std::mem::replace(&mut lock(mailbox).best, best);
            self.next_preview = Instant::now() + LEAST_PREVIEW_GAP.max(started.elapsed() * GAP_PER_PREVIEW_COST);
        }
        Ok(())
    }
}
