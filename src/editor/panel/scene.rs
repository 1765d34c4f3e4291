//! The terrain on show: a draft at once, and the finished level when the workers have built it.

mod picturing;

use std::sync::Arc;

use picturing::Picturing;

use super::gallery::{Gallery, Picture};
use super::tools::Look;
use crate::error::{Error, Result};
use crate::goal::Level;
use crate::plugin::{Pending, Task, Workers};
use crate::recipe::Recipe;

/// The side of the drafts that are shown while the terrain keeps changing.
const DRAFT_SIDE: usize = 321;
const PICTURE_SIDE: usize = 640;
/// Finished levels are kept up to this many vertices in all, so that going back to one is instant.
const KEPT_VERTICES: usize = 1 << 22;
const MOST_KEPT: usize = 32;

#[derive(Default)]
pub(super) struct Scene {
    shown: Option<(Recipe, Arc<Level>)>,
    error: Option<Error>,
    /// Oldest first.
    built: Vec<(Recipe, Result<Arc<Level>>)>,
    building: Option<(Recipe, Task<Arc<Level>>)>,
    drafting: Option<(Recipe, Pending<Result<Level>>)>,
    picture: Option<Picture>,
    /// What the picture shows, or will when its job is done.
    pictured: Option<(Arc<Level>, Look)>,
    picturing: Option<Task<Picture>>,
}

impl Scene {
    pub fn level(&self) -> Option<&Arc<Level>> {
        self.shown.as_ref().map(|shown| &shown.1)
    }

    pub fn finished(&self, recipe: &Recipe) -> Option<Arc<Level>> {
        self.built(recipe)?.clone().ok()
    }

    pub fn is_draft(&self) -> bool {
        self.shown.as_ref().is_none_or(|(recipe, _)| self.finished(recipe).is_none())
    }

    /// Why the terrain that is wanted cannot be shown.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    pub fn picture(&mut self) -> Option<&mut Picture> {
        self.picture.as_mut()
    }

    pub fn is_busy(&self) -> bool {
        self.building.is_some() || self.drafting.is_some()
    }

    fn built(&self, recipe: &Recipe) -> Option<&Result<Arc<Level>>> {
        self.built.iter().find(|built| built.0 == *recipe).map(|built| &built.1)
    }

    /// Works toward showing `wanted`. While it `is_changing` it would be outdated before it was built, so drafts do.
    pub fn update(&mut self, workers: &Workers, wanted: Option<Result<Recipe>>, is_changing: bool, gallery: &Gallery) {
        self.collect(workers);
        self.error = wanted.as_ref().and_then(|wanted| wanted.as_ref().err().cloned());
        let Some(Ok(wanted)) = wanted else {
            (self.building, self.drafting) = (None, None);
            return;
        };
        self.building.take_if(|building| building.0 != wanted);
        let is_shown = self.shown.as_ref().is_some_and(|shown| shown.0 == wanted);
        if let Some(built) = self.built(&wanted).cloned() {
            self.drafting = None;
            match built {
                Ok(level) => self.shown = Some((wanted, level)),
                Err(error) => self.error = Some(error),
            }
        } else if is_changing {
            if !is_shown && self.drafting.is_none() {
                self.drafting = Some((wanted.clone(), workers.spawn(move || wanted.draft(DRAFT_SIDE))));
            }
        } else {
            self.drafting = None;
            if let Some(draft) = gallery.draft(&wanted).filter(|_| !is_shown) {
                self.shown = Some((wanted.clone(), draft.clone()));
            }
            self.building.get_or_insert_with(|| (wanted.clone(), Task::new(Ok(wanted.rebuild()), Arc::new)));
        }
    }

    fn collect(&mut self, workers: &Workers) {
        if let Some(draft) = self.drafting.as_ref().and_then(|drafting| drafting.1.take()) {
            let drafted = self.drafting.take().map(|drafting| drafting.0).zip(draft.flatten().ok().map(Arc::new));
            self.shown = drafted.or(self.shown.take());
        }
        let Some(news) = self.building.as_ref().map(|building| building.1.poll(workers)) else { return };
        let Some(outcome) = news.outcome else { return };
        let level = outcome.and_then(|()| news.best.ok_or_else(Error::no_result));
        self.built.extend(self.building.take().map(|building| (building.0, level)));
        let vertices =
            |built: &(_, Result<Arc<Level>>)| built.1.as_ref().map_or(0, |level| level.heightmap().values().len());
        while self.built.len() > MOST_KEPT
            || (self.built.len() > 2 && self.built.iter().map(vertices).sum::<usize>() > KEPT_VERTICES)
        {
            self.built.drain(..1);
        }
    }

    pub fn update_picture(&mut self, workers: &Workers, look: Look) {
        if let Some(news) = self.picturing.as_ref().map(|task| task.poll(workers)).filter(|news| news.outcome.is_some())
        {
            (self.picture, self.picturing) = (news.best, None);
        }
        let Some(level) = self.level().cloned() else { return };
        let is_current = self.pictured.as_ref().is_some_and(|(known, of)| Arc::ptr_eq(known, &level) && *of == look);
        if !is_current && self.picturing.is_none() {
            self.pictured = Some((level.clone(), look));
            let task = Task::new(Ok(Picturing::new(level, look)), |preview| Picture::new(&preview, PICTURE_SIDE));
            self.picturing.insert(task).start(workers);
        }
    }
}
