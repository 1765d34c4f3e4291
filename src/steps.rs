//! Long work in short steps.
//!
//! The work is written as an `async` function that calls [`pause`] between its steps. There is no executor and nothing
//! is waited for: `async` is only a way to have the compiler keep the work's place.

use std::ops::Range;
use std::pin::{Pin, pin};
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

/// Vertices that simple work goes over in one step.
pub(crate) const VERTICES_A_STEP: usize = 1 << 19;

/// Work that gives a `T` at its last step.
pub(crate) struct Steps<T> {
    /// The lock is never taken. It lets a search that holds this be shared between threads.
    work: Mutex<Option<Pin<Box<dyn Future<Output = T> + Send>>>>,
}

impl<T> Steps<T> {
    pub fn new(work: impl Future<Output = T> + Send + 'static) -> Self {
        Self { work: Mutex::new(Some(Box::pin(work))) }
    }

    /// Works up to the next pause. Gives the result at the last step, and nothing before or after.
    pub fn step(&mut self) -> Option<T> {
        let work = self.work.get_mut().unwrap_or_else(PoisonError::into_inner);
        let result = advance(work.as_mut()?.as_mut())?;
        *work = None;
        Some(result)
    }
}

fn advance<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Does all the steps of some work.
pub(crate) fn at_once<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(result) = advance(work.as_mut()) {
            return result;
        }
    }
}

/// Ends a step.
pub(crate) async fn pause() {
    let mut has_paused = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending })
        .await;
}

/// Whether a map of so many vertices is too large for a few passes over all of it to be one step.
pub(crate) fn is_large(vertices: usize) -> bool {
    vertices > 1025 * 1025
}

/// Ends a step, if the passes that were just made were over so many vertices that the map [`is_large`].
pub(crate) async fn pause_if_large(vertices: usize) {
    if is_large(vertices) {
        pause().await;
    }
}

/// The rows of a grid, in bands of about so many vertices.
pub(crate) fn bands([width, height]: [usize; 2], vertices: usize) -> impl Iterator<Item = Range<usize>> {
    let rows = (vertices / width).max(1);
    (0..height).step_by(rows).map(move |first| first..(first + rows).min(height))
}

/// `count` copies of `value`. Even that is long work for a large map, whose memory is slow to touch for the first time.
pub(crate) async fn repeated<T: Clone>(value: T, count: usize) -> Vec<T> {
    let mut values = Vec::with_capacity(count);
    loop {
        values.resize(count.min(values.len() + 4 * VERTICES_A_STEP), value.clone());
        if values.len() == count {
            return values;
        }
        pause().await;
    }
}

/// A copy of `values`, for the same reason.
pub(crate) async fn copied<T: Clone>(values: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(values.len());
    for part in values.chunks(4 * VERTICES_A_STEP) {
        copy.extend_from_slice(part);
        pause_if_large(values.len()).await;
    }
    copy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_at_each_pause_and_gives_its_result_once() {
        let mut steps = Steps::new(async {
            pause().await;
            pause().await;
            7
        });
        assert_eq!([(); 5].map(|()| steps.step()), [None, None, Some(7), None, None]);
    }
}
