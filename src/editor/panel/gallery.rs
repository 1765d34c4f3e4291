//! The candidates' thumbnails, drawn on the workers.

use std::sync::Arc;

use bevy_egui::egui::{self, ColorImage, TextureHandle};

use super::bench::CANDIDATES;
use super::tools::Colours;
use crate::error::Result;
use crate::goal::Level;
use crate::parallel;
use crate::plugin::{Pending, Workers};
use crate::recipe::Recipe;
use crate::shading::Preview;

/// A few more vertices a side than a thumbnail has points. More would keep the designer waiting.
pub(super) const SIDE: usize = 96;
/// Enough that undo and changing tabs find their thumbnails still there.
const KEPT: usize = 5 * CANDIDATES;

/// Pixels from the workers, which become a texture when they are first drawn.
pub(super) struct Picture {
    pixels: Arc<ColorImage>,
    texture: Option<TextureHandle>,
}

impl Picture {
    /// `preview`, averaged down by a whole factor to at most `side` pixels a side.
    pub fn new(preview: &Preview, side: usize) -> Self {
        let [width, height] = preview.size();
        let step = width.max(height).div_ceil(side).min(width.min(height));
        let mean = |column: usize, row: usize| {
            let block = (0..step * step)
                .map(|at| preview.pixels()[(row * step + at / step) * width + column * step + at % step]);
            let sums =
                block.fold([0; 3], |sums, pixel| [0, 1, 2].map(|channel| sums[channel] + usize::from(pixel[channel])));
            let [red, green, blue] = sums.map(|sum| (sum / (step * step)) as u8);
            egui::Color32::from_rgb(red, green, blue)
        };
        let size = [width / step, height / step];
        let pixels = ColorImage::new(size, crate::heightmap::grid_values(size[0], size[1], mean));
        Self { pixels: Arc::new(pixels), texture: None }
    }

    /// Paints over a widget. A new texture reaches the GPU a frame late, so the widget's last one is painted under it.
    pub fn paint(&mut self, ui: &egui::Ui, widget: &egui::Response) {
        let load = || ui.ctx().load_texture("landrace", self.pixels.clone(), egui::TextureOptions::LINEAR);
        let texture = self.texture.get_or_insert_with(load);
        let layers = ui.data_mut(|data| {
            let layers = data.get_temp_mut_or_insert_with(widget.id, || [texture.clone(), texture.clone()]);
            if layers[1] != *texture {
                *layers = [layers[1].clone(), texture.clone()];
            }
            layers.each_ref().map(TextureHandle::id)
        });
        // An oblong level lies in the top left of the square that it is cut from.
        let size = texture.size_vec2();
        let area = egui::Rect::from_min_size(widget.rect.min, widget.rect.size() * size / size.max_elem());
        for layer in layers {
            egui::Image::new((layer, area.size())).corner_radius(4).paint_at(ui, area);
        }
    }
}

struct Thumbnail {
    recipe: Recipe,
    colours: Colours,
    drawn: Result<(Arc<Level>, Picture)>,
}

#[derive(Default)]
pub(super) struct Gallery {
    /// Oldest first.
    thumbnails: Vec<Thumbnail>,
    /// For each candidate, its thumbnail, or until that is drawn the one that stood in its place.
    slots: Vec<Option<usize>>,
    job: Option<Pending<Vec<Thumbnail>>>,
}

impl Gallery {
    pub fn update(&mut self, workers: &Workers, recipes: Vec<Result<Recipe>>, colours: Colours) {
        if let Some(drawn) = self.job.as_ref().and_then(Pending::take) {
            self.job = None;
            self.keep(drawn.unwrap_or_default());
        }
        self.slots.resize(recipes.len(), None);
        let mut missing = Vec::new();
        for (slot, recipe) in self.slots.iter_mut().zip(recipes) {
            let Ok(recipe) = recipe.inspect_err(|_| *slot = None) else { continue };
            match self.thumbnails.iter().position(|known| known.colours == colours && known.recipe == recipe) {
                Some(index) => *slot = Some(index),
                None => missing.push(recipe),
            }
        }
        if self.job.is_none() && !missing.is_empty() {
            self.job = Some(workers.spawn(move || parallel::map(missing, |recipe| draw(recipe, colours))));
        }
    }

    /// Makes room by dropping the oldest thumbnails that are in no slot.
    fn keep(&mut self, drawn: Vec<Thumbnail>) {
        while self.thumbnails.len() + drawn.len() > KEPT {
            let Some(spare) = (0..self.thumbnails.len()).find(|&index| !self.slots.contains(&Some(index))) else {
                break;
            };
            self.thumbnails.remove(spare);
            self.slots.iter_mut().flatten().filter(|index| **index > spare).for_each(|index| *index -= 1);
        }
        self.thumbnails.extend(drawn);
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// A candidate's draft and its picture, or why it has none.
    pub fn slot(&mut self, index: usize) -> Option<&mut Result<(Arc<Level>, Picture)>> {
        Some(&mut self.thumbnails[(*self.slots.get(index)?)?].drawn)
    }

    pub fn draft(&self, recipe: &Recipe) -> Option<&Arc<Level>> {
        let thumbnail = self.thumbnails.iter().find(|known| known.recipe == *recipe)?;
        thumbnail.drawn.as_ref().ok().map(|(draft, _)| draft)
    }
}

fn draw(recipe: Recipe, colours: Colours) -> Thumbnail {
    let drawn = recipe.draft(SIDE).map(|draft| {
        let picture = Picture::new(&Preview::new(&draft, &colours.palette()), SIDE);
        (Arc::new(draft), picture)
    });
    Thumbnail { recipe, colours, drawn }
}
