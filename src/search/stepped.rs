//! Work with nothing to search for, run as a search.

use super::{Progress, Search, Step};
use crate::error::Result;

pub(crate) struct Stepped<T> {
    /// Gives the result at its last step.
    work: Box<dyn FnMut() -> Result<Option<T>> + Send>,
    result: Option<T>,
}

impl<T> Stepped<T> {
    pub fn new(work: impl FnMut() -> Result<Option<T>> + Send + 'static) -> Self {
        Self { work: Box::new(work), result: None }
    }
}

impl<T: Clone + Send + 'static> Search for Stepped<T> {
    type Output = T;

    fn step(&mut self) -> Result<Step> {
        if self.result.is_none() {
            self.result = (self.work)()?;
        }
        Ok(if self.result.is_some() { Step::Finished } else { Step::Working })
    }

    fn best(&self) -> Option<T> {
        self.result.clone()
    }

    fn progress(&self) -> Progress {
        let is_done = self.result.is_some();
        Progress { fraction: f32::from(u8::from(is_done)), finishing: !is_done, ..Progress::default() }
    }
}
