//! The threads that searches and meshing run on.
//!
//! They are the crate's own: Bevy's async pool has a single thread on small machines, and compiles shaders on it.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::LandraceSystems;
use crate::error::{Error, Result};
use crate::parallel;
use crate::steps::Steps;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Workers>();
    let work_inline = work_inline.run_if(|workers: Res<Workers>| workers.pool.is_none());
    app.add_systems(PreUpdate, work_inline.after(LandraceSystems::Start).before(LandraceSystems::Deliver));
}

/// With no threads, a frame starts no further job once it has spent this long.
const INLINE_BUDGET: Duration = Duration::from_millis(4);

type Job = Box<dyn FnOnce() + Send>;

/// The threads that every run shares, taking turns step by step. By default they leave one core for the game.
///
/// Insert your own before the plugins to have another number. The number never changes a level.
#[derive(Resource, Clone)]
pub struct Workers {
    pool: Option<Arc<ThreadPool>>,
    queue: Arc<Mutex<VecDeque<Job>>>,
}

impl Default for Workers {
    fn default() -> Self {
        Self::new(std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1)))
    }
}

impl Workers {
    /// Starts `threads` threads. With 0, or where there are none, the work is done a slice a frame on the main thread.
    pub fn new(threads: usize) -> Self {
        let start =
            || ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("landrace {index}")).build();
        let pool = (threads > 0).then(start).and_then(|pool| {
            pool.inspect_err(|error| warn!("levels are bred on the main thread, since no other would start: {error}"))
                .ok()
        });
        Self { pool: pool.map(Arc::new), queue: default() }
    }

    /// How many threads there are.
    pub fn threads(&self) -> usize {
        self.pool.as_ref().map_or(0, |pool| pool.current_num_threads())
    }

    /// Does a short job of the game's own, such as placing props on a new level, between the steps of the runs.
    pub fn spawn<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Pending<T> {
        self.spawn_cancellable(|_| job())
    }

    /// Like [`Self::spawn`], for a job that asks from time to time whether its result is still wanted.
    pub(crate) fn spawn_cancellable<T: Send + 'static>(
        &self,
        job: impl FnOnce(&(dyn Fn() -> bool + Sync)) -> T + Send + 'static,
    ) -> Pending<T> {
        let pending = Pending(default());
        let slot = Arc::downgrade(&pending.0);
        self.submit(move || {
            let is_wanted = || slot.strong_count() > 0;
            let outcome = is_wanted().then(|| guarded(|| Ok(job(&is_wanted))));
            if let Some(slot) = slot.upgrade() {
                *lock(&slot) = outcome;
            }
        });
        pending
    }

    /// Does long work a step at a time, taking turns with everything else. Dropping its result stops it.
    pub(super) fn spawn_in_steps<T: Send + 'static>(
        &self,
        work: impl Future<Output = T> + Send + 'static,
    ) -> Pending<T> {
        let pending = Pending(default());
        self.submit_step(Steps::new(work), Arc::downgrade(&pending.0));
        pending
    }

    fn submit_step<T: Send + 'static>(&self, mut work: Steps<T>, slot: Weak<Mutex<Option<Result<T>>>>) {
        let workers = self.clone();
        self.submit(move || {
            let Some(wanted) = slot.upgrade() else { return };
            match guarded(|| Ok(work.step())).transpose() {
                None => workers.submit_step(work, slot),
                outcome => *lock(&wanted) = outcome,
            }
        });
    }

    /// Does a short job whose result is needed by a given frame, however busy the workers are.
    #[cfg(feature = "render")]
    pub(crate) fn promise<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Promised<T> {
        let job = move || Mutex::new(Some(guarded(|| Ok(job()))));
        let promised = Promised(Arc::new(std::sync::LazyLock::new(Box::new(job))));
        let wanted = Arc::downgrade(&promised.0);
        self.submit(move || wanted.upgrade().iter().for_each(|job| _ = std::sync::LazyLock::force(job)));
        promised
    }

    /// Frees something large, which would take a millisecond of a frame.
    pub(crate) fn discard(&self, large: impl Send + 'static) {
        self.submit(move || drop(large));
    }

    pub(super) fn submit(&self, job: impl FnOnce() + Send + 'static) {
        lock(&self.queue).push_back(Box::new(job));
        // Rayon puts a thread's own jobs first, so a run that queues its next step would starve the others. Rayon is
        // only told that there is a job, and the oldest is taken.
        if let Some(pool) = &self.pool {
            let queue = self.queue.clone();
            pool.spawn(move || {
                run_oldest(&queue);
            });
        }
    }
}

fn run_oldest(queue: &Mutex<VecDeque<Job>>) -> bool {
    let job = lock(queue).pop_front();
    // Rayon aborts on a panic that escapes a job, as one from the `Drop` of a game's search would.
    job.map(|job| catch_unwind(AssertUnwindSafe(job))).is_some()
}

fn work_inline(workers: Res<Workers>) {
    let started = Instant::now();
    parallel::alone(|| while run_oldest(&workers.queue) && started.elapsed() < INLINE_BUDGET {});
}

/// The result of a job on the [`Workers`]. Dropping it cancels a job that has not started.
pub struct Pending<T>(Arc<Mutex<Option<Result<T>>>>);

impl<T> Pending<T> {
    /// The result, the first time that it is asked for after the job ends. A panic is an error.
    pub fn take(&self) -> Option<Result<T>> {
        lock(&self.0).take()
    }
}

/// A job that is done by whoever comes to it first: a worker, or the thread that needs its result.
#[cfg(feature = "render")]
pub(crate) struct Promised<T>(Arc<std::sync::LazyLock<Slot<T>, Box<dyn FnOnce() -> Slot<T> + Send>>>);

#[cfg(feature = "render")]
type Slot<T> = Mutex<Option<Result<T>>>;

#[cfg(feature = "render")]
impl<T> Promised<T> {
    /// Waits for a worker that has begun it, or else does it here. A panic is an error.
    pub fn claim(self) -> Result<T> {
        lock(&self.0).take().expect("only its one claim takes the result")
    }
}

/// No code of a game's runs under these locks, so a poisoned one still holds sound data.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns a panic into an error.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Err(Error::Panicked(message.unwrap_or("no message").to_owned()))
    })
}
