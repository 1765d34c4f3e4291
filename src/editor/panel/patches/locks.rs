//! Gene selection: the patch grid over the chosen terrain, on which the designer locks what is to stay.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::{Patches, View};
use crate::editor::panel::controls::stroke_points;
use crate::editor::panel::desk::Desk;
use crate::editor::panel::style::GOLD;
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::Tools;
use crate::patches::Genome;

/// Where a genome's patches lie on its picture.
struct Grid {
    area: Rect,
    side: usize,
    /// A patch gives way to the next halfway across their overlap, which shifts every seam by this share of a patch.
    shift: f32,
}

impl Grid {
    fn cell(&self, [column, row]: [usize; 2]) -> Rect {
        let seam =
            |index: usize| if index == 0 { 0.0 } else { ((index as f32 + self.shift) / self.side as f32).min(1.0) };
        let corner = |step: usize| self.area.lerp_inside(vec2(seam(column + step), seam(row + step)));
        Rect::from_min_max(corner(0), corner(1))
    }

    fn cell_at(&self, point: Pos2) -> Option<[usize; 2]> {
        let place = (point - self.area.min) / self.area.size() * self.side as f32;
        self.area.contains(point).then(|| [place.x, place.y].map(|at| ((at - self.shift) as usize).min(self.side - 1)))
    }
}

fn locked_count(genome: &Genome) -> usize {
    genome.genes().iter().filter(|gene| gene.locked).count()
}

/// Says on a thumbnail how much of it is locked.
pub(super) fn mark(genome: &Genome, ui: &Ui, area: Rect) {
    if let count @ 1.. = locked_count(genome) {
        let (corner, fill) = (area.right_bottom() - vec2(3.0, 3.0), Color32::from_rgb(120, 84, 0));
        terrain_tab::badge(ui, corner, Align2::RIGHT_BOTTOM, &format!("{count} locked"), fill);
    }
}

pub(super) fn inspector(desk: &mut Desk<Patches>, ui: &mut Ui, tools: &mut Tools) {
    let map = terrain_tab::map(desk, ui, tools);
    let index = tools.hovered().unwrap_or(desk.bench.shown);
    if let Some(mut genome) = desk.bench.candidates.get(index).map(|candidate| candidate.genome.clone()) {
        let grid = Grid { area: map.rect, side: genome.grid(), shift: desk.bench.settings.overlap / 2.0 };
        take_mouse(&mut genome, &grid, &map, &mut desk.view);
        paint(&genome, &grid, ui, map.hover_pos());
        ui.weak("Click or drag to lock what should stay.");
        ui.horizontal(|ui| {
            for (name, locked) in [("Lock all", true), ("Free all", false)] {
                if ui.button(name).clicked() {
                    genome.set_all_locked(locked);
                }
            }
            ui.label(format!("{} of {} locked", locked_count(&genome), genome.genes().len()));
        });
        if genome != desk.bench.candidates[index].genome {
            desk.stop();
            desk.bench.candidates[index].genome = genome;
            // Locks count only in a parent.
            desk.bench.pick(index);
        }
    }
    ui.separator();
    terrain_tab::report(desk, ui, tools);
}

/// A stroke locks if it begins on a free patch, and frees if it begins on a locked one.
fn take_mouse(genome: &mut Genome, grid: &Grid, map: &egui::Response, view: &mut View) {
    let is_new_stroke = view.stroke.is_none();
    let cells: Vec<_> =
        stroke_points(map, &mut view.stroke).into_iter().filter_map(|point| grid.cell_at(point)).collect();
    if let Some([column, row]) = cells.first().filter(|_| is_new_stroke) {
        view.is_locking = !genome.genes()[row * grid.side + column].locked;
    }
    cells.into_iter().for_each(|cell| _ = genome.set_locked(cell, view.is_locking));
}

fn paint(genome: &Genome, grid: &Grid, ui: &Ui, pointer: Option<Pos2>) {
    let painter = ui.painter();
    for (slot, gene) in genome.genes().iter().enumerate() {
        let cell = grid.cell([slot % grid.side, slot / grid.side]);
        if gene.locked {
            painter.rect(cell.shrink(1.0), 2.0, GOLD.gamma_multiply(0.2), Stroke::new(2.0, GOLD), StrokeKind::Inside);
            padlock(painter, cell.left_top() + vec2(10.0, 12.0));
        } else {
            painter.rect_stroke(cell, 0.0, Stroke::new(1.0, Color32::from_black_alpha(60)), StrokeKind::Middle);
        }
    }
    if let Some(cell) = pointer.and_then(|pointer| grid.cell_at(pointer)) {
        painter.rect_stroke(grid.cell(cell), 2.0, Stroke::new(1.5, Color32::WHITE), StrokeKind::Inside);
    }
}

fn padlock(painter: &egui::Painter, centre: Pos2) {
    painter.circle_stroke(centre - vec2(0.0, 3.5), 2.6, Stroke::new(1.5, GOLD));
    painter.rect(
        Rect::from_center_size(centre, vec2(9.0, 7.0)),
        1.0,
        GOLD,
        Stroke::new(0.5, Color32::BLACK),
        StrokeKind::Outside,
    );
}
