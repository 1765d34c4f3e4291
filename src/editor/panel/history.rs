//! Undo and redo, by whole states.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// The most steps that can be undone.
const MOST_STEPS: usize = 200;

/// States are shared, so that a copy for saving costs the main thread next to nothing.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct History<T> {
    present: Arc<T>,
    past: Vec<Arc<T>>,
    future: Vec<Arc<T>>,
}

impl<T> History<T> {
    pub fn new(state: T) -> Self {
        Self { present: Arc::new(state), past: Vec::new(), future: Vec::new() }
    }

    pub fn present(&self) -> &T {
        &self.present
    }

    pub fn states(&self) -> impl Iterator<Item = &T> {
        self.past.iter().chain([&self.present]).chain(&self.future).map(|state| &**state)
    }

    /// Makes a step that can be undone.
    pub fn record(&mut self, state: T) {
        self.past.push(std::mem::replace(&mut self.present, Arc::new(state)));
        self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        self.future.clear();
    }

    /// Changes the present with no step of its own.
    pub fn amend(&mut self, state: T) {
        self.present = Arc::new(state);
    }

    pub fn can_go(&self, way: Way) -> bool {
        !if way == Way::Back { &self.past } else { &self.future }.is_empty()
    }

    pub fn go(&mut self, way: Way) {
        let (from, to) = match way {
            Way::Back => (&mut self.past, &mut self.future),
            Way::Forward => (&mut self.future, &mut self.past),
        };
        to.extend(from.pop().map(|state| std::mem::replace(&mut self.present, state)));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Back,
    Forward,
}
