//! A search breeds drafts, and a draft's winner can still miss the goal at full size. It then gets more tries.

use super::level::Level;

/// How many winners are built at full size before the nearest miss is delivered.
const MOST_ATTEMPTS: u32 = 6;

/// The finished level that is nearest to the goal so far, with what it was made from.
pub(crate) struct Attempts<T> {
    nearest: Option<(Level, T)>,
    made: u32,
    most: u32,
    are_over: bool,
    breed_until: u32,
    /// The generations that are bred after each miss.
    extension: u32,
}

impl<T> Attempts<T> {
    /// A goal that is known not to be possible gets one attempt.
    pub fn new(generations: u32, is_possible: bool) -> Self {
        Self {
            nearest: None,
            made: 0,
            most: if is_possible { MOST_ATTEMPTS } else { 1 },
            are_over: false,
            breed_until: generations,
            extension: generations.div_ceil(4).min(30),
        }
    }

    /// The generation at which the next winner is built.
    pub fn breed_until(&self) -> u32 {
        self.breed_until
    }

    pub fn made(&self) -> u32 {
        self.made
    }

    pub fn are_over(&self) -> bool {
        self.are_over
    }

    pub fn nearest(&self) -> Option<&(Level, T)> {
        self.nearest.as_ref()
    }

    /// Takes a finished level, and says whether it is the nearest yet.
    pub fn judge(&mut self, level: Level, source: T, can_retry: bool) -> bool {
        self.made += 1;
        self.are_over = level.report().goal_met || self.made == self.most || !can_retry;
        if !self.are_over {
            self.breed_until += self.extension;
        }
        let is_nearer =
            self.nearest.as_ref().is_none_or(|nearest| level.report().shortfall() < nearest.0.report().shortfall());
        if is_nearer {
            self.nearest = Some((level, source));
        }
        is_nearer
    }
}
