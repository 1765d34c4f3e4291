//! The samples of the Patches tab: their list, and the ways in which one joins it.

use std::path::Path;

use bevy_egui::egui::{self, Align2, Color32, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use super::Candidate;
use super::controls::cut_rows;
use crate::editor::panel::controls::table;
use crate::editor::panel::files::Purpose;
use crate::editor::panel::gallery::Picture;
use crate::editor::panel::notices::Kind;
use crate::editor::panel::style::{ACCENT, ACTION, WELL, apply_style, prominent};
use crate::editor::panel::terrain_tab::{ByEye, badge};
use crate::editor::panel::tools::Tools;
use crate::editor::panel::{EvolutionPanel, Tab};
use crate::error::{Error, Result};
use crate::finish::Version;
use crate::goal::Goal;
use crate::patches::{PatchDatabase, SampleId, Tiling};
use crate::plugin::Pending;
use crate::recipe::Recipe;
use crate::shading::Preview;
use crate::surface::Palette;

const TILE: f32 = 76.0;
const PICTURE_SIDE: usize = 128;

#[derive(Default)]
pub(super) struct Pictures(Vec<(SampleId, Pending<Result<Picture>>, Option<Picture>)>);

impl Pictures {
    fn of(&mut self, id: SampleId, tools: &Tools) -> Option<&mut Picture> {
        let index = self.0.iter().position(|known| known.0 == id).unwrap_or_else(|| {
            let samples = tools.shared.samples.clone();
            let draw = move || {
                // All at one scale, so that plains look like plains beside the ranges.
                let shape = samples.likeness(id, PICTURE_SIDE)?.with_extent(7.0)?;
                let level = Goal::default().players(0).measure(shape, None)?;
                Ok(Picture::new(&Preview::new(&level, &Palette::TEMPERATE), PICTURE_SIDE))
            };
            self.0.push((id, tools.shared.workers.spawn(draw), None));
            self.0.len() - 1
        });
        let (_, job, picture) = &mut self.0[index];
        *picture = picture.take().or_else(|| job.take()?.flatten().ok());
        picture.as_mut()
    }
}

pub(super) fn list(chosen: &mut Vec<SampleId>, pictures: &mut Pictures, ui: &mut Ui, tools: &mut Tools) {
    ui.horizontal(|ui| {
        if ui.button("Add files").on_hover_text("Heightmaps of any size and unit, or folders of them").clicked() {
            tools.dialog.ask(Purpose::AddSamples);
        }
        ui.weak("or drop them on the window");
    });
    ui.weak("New terrains are cut from the outlined samples. Click one to take it in or leave it out.");
    ui.horizontal_wrapped(|ui| {
        // The designer's own come first, where they are in view.
        let mut samples: Vec<_> = tools.shared.samples.samples().collect();
        samples.sort_by_key(|sample| sample.heightmap().is_none());
        for sample in samples {
            let (id, is_chosen) = (sample.id(), chosen.contains(&sample.id()));
            let name =
                Path::new(&sample.name).file_stem().map_or(sample.name.as_str().into(), |stem| stem.to_string_lossy());
            let (area, response) = ui.allocate_exact_size(vec2(TILE, TILE), Sense::click());
            response.widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::Checkbox, true, is_chosen, &name));
            ui.painter().rect_filled(area, 4.0, WELL);
            if let Some(picture) = pictures.of(id, tools) {
                picture.paint(ui, &response);
            }
            mark(ui, area, &name, is_chosen);
            let size = sample.fixed_size().map_or("built in".to_owned(), |[width, height]| format!("{width}×{height}"));
            if response.on_hover_text(format!("{} ({size})", sample.name)).clicked() {
                chosen.retain(|&other| other != id);
                chosen.extend((!is_chosen).then_some(id));
            }
        }
    });
}

fn mark(ui: &Ui, area: Rect, name: &str, is_chosen: bool) {
    const MOST_LETTERS: usize = 11;
    if is_chosen {
        ui.painter().rect_stroke(area, 4.0, Stroke::new(2.0, ACCENT), StrokeKind::Inside);
    } else {
        ui.painter().rect_filled(area, 4.0, Color32::from_black_alpha(170));
    }
    let is_long = name.chars().count() > MOST_LETTERS;
    let short: String = name.chars().take(MOST_LETTERS - usize::from(is_long)).chain(is_long.then_some('…')).collect();
    badge(ui, area.left_bottom() + vec2(2.0, -2.0), Align2::LEFT_BOTTOM, &short, Color32::from_black_alpha(190));
}

/// Chooses the built-in samples of these names, or all of them for no names, unless only other samples are in use.
pub(super) fn choose_built_in(chosen: &mut Vec<SampleId>, all: &PatchDatabase, names: &[&str]) {
    let built_in = || all.samples().filter(|sample| sample.heightmap().is_none());
    let others: Vec<_> = chosen.iter().copied().filter(|&id| built_in().all(|sample| sample.id() != id)).collect();
    if others.is_empty() || others.len() < chosen.len() {
        let wanted = built_in().filter(|sample| names.is_empty() || names.contains(&sample.name.as_str()));
        *chosen = wanted.map(|sample| sample.id()).chain(others).collect();
    }
}

pub(in crate::editor::panel) fn offer_samples(tools: &mut Tools, samples: PatchDatabase) {
    tools.spawn(move || {
        samples.identify();
        Ok(move |panel: &mut EvolutionPanel| {
            let known = panel.tools.shared.samples.ids();
            panel.tools.shared.samples.merge(&samples);
            panel.desks.patches.prepare(|settings, has_started| match has_started {
                true => settings.samples.extend(samples.ids().into_iter().filter(|id| !known.contains(id))),
                false => settings.samples = samples.ids(),
            });
        })
    });
}

/// Lists the one sample of `sample`, and breeds from it too if it is large enough.
pub(in crate::editor::panel) fn add_sample(panel: &mut EvolutionPanel, sample: &PatchDatabase, notes: &[String]) {
    panel.set_tab(Tab::Patches);
    let (settings, tools) = (&mut panel.desks.patches.bench.settings, &mut panel.tools);
    tools.shared.samples.merge(sample);
    let tiling = settings.tiling(settings.land.size, settings.grid);
    if let Err(error) = sample.check(tiling) {
        return tools.fail(&error);
    }
    settings.samples.retain(|id| !sample.ids().contains(id));
    settings.samples.extend(sample.ids());
    let notes: String = notes.iter().chain(&sample.shortages(tiling)).map(|note| format!(", and {note}")).collect();
    tools.tell(
        Kind::SampleAdded,
        format!("Added {} under Samples{notes}. Start mixes it with the others.", sample.names().collect::<String>()),
    );
}

/// Leaves the built-in samples out, and starts a run.
pub(in crate::editor::panel) fn breed_from_own_samples(panel: &mut EvolutionPanel) {
    let (desk, shared) = (&mut panel.desks.patches, &panel.tools.shared);
    let is_own = |id| shared.samples.samples().any(|sample| sample.id() == id && sample.heightmap().is_some());
    desk.bench.settings.samples.retain(|&id| is_own(id));
    desk.start(shared, Vec::new());
}

pub(in crate::editor::panel) fn use_as_sample_button(ui: &mut Ui, tools: &mut Tools, recipe: Recipe) {
    let button = ui.button("Use as a sample").on_hover_text("Cut this terrain into patches, and breed on from it");
    let popup =
        egui::Popup::from_toggle_button_response(&button).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        apply_style(ui);
        let (mut grid, mut overlap) =
            ui.data(|data| data.get_temp(button.id)).unwrap_or((8, Tiling::default().overlap));
        table(ui, "cut", |ui| cut_rows(ui, ["New grid", "New overlap"], &mut grid, &mut overlap));
        ui.data_mut(|data| data.insert_temp(button.id, (grid, overlap)));
        if ui.add(prominent("Cut it and go on", ACTION)).clicked() {
            use_as_sample(tools, recipe, grid, overlap);
            ui.close();
        }
    });
}

/// Raffe's section 4.4: a result becomes a sample, and its own patches in order lead the first generation of a new run.
fn use_as_sample(tools: &mut Tools, recipe: Recipe, grid: usize, overlap: f32) {
    let level = tools.scene.finished(&recipe);
    let name =
        (1..).map(|number| format!("result {number}")).find(|name| tools.shared.samples.names().all(|own| own != name));
    tools.spawn(move || {
        // Stitched ground is taken as it was before erosion, which it would otherwise get twice.
        let (ground, original) = match &recipe {
            Recipe::Patches(recipe) => (recipe.stitched()?, Some(Candidate::from(recipe.clone()))),
            _ => (level.map_or_else(|| recipe.build().map(Into::into), Ok)?.heightmap().clone(), None),
        };
        let (mut sample, size) = (PatchDatabase::empty(), ground.width().min(ground.height()));
        sample.add(name.unwrap_or_default(), ground)?;
        sample.identify();
        Ok(move |panel: &mut EvolutionPanel| {
            let settings = &mut panel.desks.patches.bench.settings;
            (settings.grid, settings.overlap) = (grid, overlap);
            go_on_from(panel, sample, size, original);
        })
    });
}

fn go_on_from(panel: &mut EvolutionPanel, sample: PatchDatabase, size: usize, original: Option<Candidate>) {
    panel.set_tab(Tab::Patches);
    panel.tools.shared.samples.merge(&sample);
    let desk = &mut panel.desks.patches;
    desk.bench.settings.samples.retain(|id| !sample.ids().contains(id));
    desk.bench.settings.samples.extend(sample.ids());
    desk.breed(&panel.tools.shared, move |bench, shared| {
        let patches = sample.cut(bench.settings.tiling(size, bench.settings.grid))?;
        let genome = patches.genome_of(0).ok_or(Error::EmptyDatabase)?;
        let fresh = (bench.seed, genome.grid(), 0, Version::LATEST);
        let (seed, bends, attempt, version) =
            original.map_or(fresh, |own| (own.seed, own.bends, own.attempt, own.version));
        let result = Candidate { genome, samples: sample.ids(), size, seed, bends, attempt, version };
        bench.settings.next_generation(shared, bench.seed, bench.generation, &[result])
    });
}
