//! Drives a search on the workers: one step at a time, leaving the latest news for the main thread to collect.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use bevy::platform::time::Instant;

use super::workers::{Workers, guarded, lock};
use crate::error::{Error, Result};
use crate::search::{Progress, Search, Step};

/// Previews come no faster than this, and take at most a fifth of the search's time.
const LEAST_PREVIEW_GAP: Duration = Duration::from_millis(100);
const GAP_PER_PREVIEW_COST: u32 = 4;

/// A [`Search`] on the workers, with results of type `T`. Dropping it cancels the search.
pub(crate) struct Task<T>(Arc<Mutex<Mailbox<T>>>);

/// What has come of a [`Task`] since it was last asked.
pub(crate) struct News<T> {
    pub progress: Progress,
    pub best: Option<T>,
    /// Given once, with the last `best`.
    pub outcome: Option<Result<()>>,
}

impl<T: Send + 'static> Task<T> {
    /// A task that starts when it is first polled, or one that fails at once. `convert` runs on the workers.
    pub fn new<S: Search>(search: Result<S>, convert: fn(S::Output) -> T) -> Self {
        let driver = |search| Driver {
            search: Box::new((search, convert)),
            generations: None,
            has_unsent_best: false,
            next_preview: Instant::now(),
        };
        let outcome = search.as_ref().err().cloned().map(Err);
        let news = News { progress: Progress::default(), best: None, outcome };
        Self(Arc::new(Mutex::new(Mailbox { pace: Pace::Free, parked: search.ok().map(driver), news })))
    }

    /// A task with nothing to do.
    pub fn idle() -> Self {
        let news = News { progress: Progress::default(), best: None, outcome: None };
        Self(Arc::new(Mutex::new(Mailbox { pace: Pace::Free, parked: None, news })))
    }

    pub fn pace(&self) -> Pace {
        lock(&self.0).pace
    }

    pub fn set_pace(&self, pace: Pace) {
        lock(&self.0).pace = pace;
    }

    /// Sets the search going, unless it is held or is going already.
    pub fn start(&self, workers: &Workers) {
        let mut mailbox = lock(&self.0);
        let is_held = mailbox.pace == Pace::Held;
        if let Some(driver) = mailbox.parked.take_if(|_| !is_held) {
            driver.queue(Arc::downgrade(&self.0), workers);
        }
    }

    /// Sets the search going if it should be, and collects its news.
    pub fn poll(&self, workers: &Workers) -> News<T> {
        self.start(workers);
        let news = &mut lock(&self.0).news;
        News { progress: news.progress, best: news.best.take(), outcome: news.outcome.take() }
    }

    /// Whether it is held, has stopped, and has no news.
    #[cfg(feature = "editor")]
    pub fn is_at_rest(&self) -> bool {
        let mailbox = lock(&self.0);
        mailbox.pace == Pace::Held && mailbox.parked.is_some() && mailbox.news.best.is_none()
    }

    /// Tells one task from another.
    pub fn identity(&self) -> Weak<dyn Send + Sync> {
        Arc::downgrade(&self.0) as _
    }
}

/// A [`Search`] with its own type erased.
trait AnySearch<T>: Send {
    fn step(&mut self) -> Result<Step>;
    fn progress(&self) -> Progress;
    fn best(&self) -> Option<T>;
}

impl<S: Search, T> AnySearch<T> for (S, fn(S::Output) -> T) {
    fn step(&mut self) -> Result<Step> {
        self.0.step()
    }

    fn progress(&self) -> Progress {
        self.0.progress()
    }

    fn best(&self) -> Option<T> {
        self.0.best().map(self.1)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    Free,
    Held,
    /// Runs for one generation, and is then held.
    OneGeneration,
}

/// What the two threads share. The task owns it, so the driver stops when the task is dropped.
struct Mailbox<T> {
    pace: Pace,
    /// The driver, while no worker has it.
    parked: Option<Driver<T>>,
    news: News<T>,
}

struct Driver<T> {
    search: Box<dyn AnySearch<T>>,
    /// As of the last step.
    generations: Option<u32>,
    has_unsent_best: bool,
    next_preview: Instant,
}

impl<T: Send + 'static> Driver<T> {
    fn queue(self, mailbox: Weak<Mutex<Mailbox<T>>>, workers: &Workers) {
        let same_workers = workers.clone();
        workers.submit(move || {
            if let Some(driver) = mailbox.upgrade().and_then(|mailbox| self.take_turn(&mailbox)) {
                driver.queue(mailbox, &same_workers);
            }
        });
    }

    /// Takes one step, and returns the driver if it should take another.
    fn take_turn(mut self, mailbox: &Mutex<Mailbox<T>>) -> Option<Self> {
        let is_held = lock(mailbox).pace == Pace::Held;
        // A held run still shows where it stopped.
        let turn = guarded(|| if is_held { self.send_preview(mailbox).map(|()| None) } else { self.step(mailbox) });
        let mut mailbox = lock(mailbox);
        match turn {
            Ok(None) if is_held => mailbox.parked = Some(self),
            Ok(None) => return Some(self),
            Ok(Some(result)) => (mailbox.news.best, mailbox.news.outcome) = (Some(result), Some(Ok(()))),
            Err(error) => mailbox.news.outcome = Some(Err(error)),
        }
        None
    }

    /// Gives the final result, if this step was the last.
    fn step(&mut self, mailbox: &Mutex<Mailbox<T>>) -> Result<Option<T>> {
        let before = self.generations.unwrap_or_else(|| self.search.progress().generations);
        let (step, progress) = (self.search.step()?, self.search.progress());
        let generation_ended = *self.generations.insert(progress.generations) != before;
        self.has_unsent_best |= step == Step::Improved;
        let is_collected = {
            let mut mailbox = lock(mailbox);
            mailbox.news.progress = progress;
            if mailbox.pace == Pace::OneGeneration && (generation_ended || step == Step::Improved) {
                mailbox.pace = Pace::Held;
            }
            mailbox.news.best.is_none()
        };
        if step == Step::Finished {
            return self.search.best().ok_or_else(Error::no_result).map(Some);
        }
        if is_collected && Instant::now() >= self.next_preview {
            self.send_preview(mailbox)?;
        }
        Ok(None)
    }

    fn send_preview(&mut self, mailbox: &Mutex<Mailbox<T>>) -> Result<()> {
        if std::mem::take(&mut self.has_unsent_best) {
            let started = Instant::now();
            let best = self.search.best();
            // Bound, so that it is dropped after the lock is released.
            let _replaced = std::mem::replace(&mut lock(mailbox).news.best, best);
            self.next_preview = Instant::now() + LEAST_PREVIEW_GAP.max(started.elapsed() * GAP_PER_PREVIEW_COST);
        }
        Ok(())
    }
}
