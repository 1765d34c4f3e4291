//! Work that is spread over threads. Results never depend on how many there are.
//!
//! Rayon uses the pool that the calling thread belongs to, and starts a global one for any other thread. A game's own
//! threads must not do that, so what runs on them is wrapped in [`alone`], and only this file spreads work.

use std::cell::Cell;
use std::ops::Range;

use rayon::prelude::*;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Does all of `work` on this thread.
#[cfg(any(feature = "plugin", test))]
pub(crate) fn alone<T>(work: impl FnOnce() -> T) -> T {
    /// Puts the flag back, even after a panic.
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }

    let _restore = Restore(IS_ALONE.replace(true));
    work()
}

/// How many threads work would be spread over.
pub(crate) fn threads() -> usize {
    if IS_ALONE.get() { 1 } else { rayon::current_num_threads() }
}

pub(crate) fn join<A: Send, B: Send>(one: impl FnOnce() -> A + Send, other: impl FnOnce() -> B + Send) -> (A, B) {
    if IS_ALONE.get() { (one(), other()) } else { rayon::join(one, other) }
}

/// The results are in the order of the items.
pub(crate) fn map<T: Send, R: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    if IS_ALONE.get() {
        return items.into_iter().map(work).collect();
    }
    Vec::from_iter(items).into_par_iter().map(work).collect()
}

/// [`map`] for very many quick items, of which a thread takes at `least` so many at a time.
pub(crate) fn map_range<R: Send>(range: Range<usize>, least: usize, work: impl Fn(usize) -> R + Send + Sync) -> Vec<R> {
    if IS_ALONE.get() {
        range.map(work).collect()
    } else {
        range.into_par_iter().with_min_len(least).map(work).collect()
    }
}

pub(crate) fn for_each<T: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) + Send + Sync) {
    for_each_in_runs(items, 1, work);
}

/// A thread takes at `least` so many items at a time.
pub(crate) fn for_each_in_runs<T: Send>(
    items: impl IntoIterator<Item = T>,
    least: usize,
    work: impl Fn(T) + Send + Sync,
) {
    if IS_ALONE.get() {
        return items.into_iter().for_each(work);
    }
    Vec::from_iter(items).into_par_iter().with_min_len(least).for_each(work);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stays_on_its_thread_only_while_it_is_alone() {
        let is_in_pool = || map(0..4, |_| rayon::current_thread_index().is_some());
        assert_eq!(alone(is_in_pool), [false; 4]);
        assert!(std::panic::catch_unwind(|| alone(|| panic!("on purpose"))).is_err());
        assert!(threads() == 1 || is_in_pool() == [true; 4]);
    }
}
