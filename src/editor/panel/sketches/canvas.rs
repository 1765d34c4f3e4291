//! The sketch that the designer paints on, and its brushes.

use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::{Sketches, controls};
use crate::editor::panel::controls::{choice, stroke_points};
use crate::editor::panel::desk::Desk;
use crate::editor::panel::style::GOLD;
use crate::editor::panel::terrain_tab;
use crate::editor::panel::tools::Tools;
use crate::sketch::Sketch;

const WILDCARD: Color32 = Color32::from_gray(16);
/// From the deepest to the shore, and from the shore to the summits.
const SEA: [Color32; 2] = [Color32::from_rgb(22, 62, 118), Color32::from_rgb(76, 156, 196)];
const LAND: [Color32; 4] = [
    Color32::from_rgb(108, 164, 80),
    Color32::from_rgb(176, 170, 96),
    Color32::from_rgb(140, 112, 88),
    Color32::from_rgb(236, 236, 240),
];

#[derive(Default)]
pub(in crate::editor::panel) struct Brush {
    /// The zone that was chosen, or a wildcard. Until there is a choice it is the lowest land.
    chosen: Option<Option<u8>>,
    fills: bool,
    /// Where the stroke under way last was.
    stroke: Option<Pos2>,
    has_painted: bool,
}

fn colour(sketch: &Sketch, tile: Option<u8>) -> Color32 {
    let (Some(zone), shore) = (tile, sketch.lowest_land()) else { return WILDCARD };
    let Some(rise) = zone.checked_sub(shore) else {
        return SEA[1].lerp_to_gamma(SEA[0], f32::from(shore - 1 - zone) / f32::from(shore - 1).max(1.0));
    };
    // Few zones stop short of the snow.
    let steps = f32::from(sketch.zones() - shore - 1);
    let place = f32::from(rise) * if steps >= 3.0 { 3.0 / steps } else { 2.0 / steps.max(1.0) };
    LAND[place as usize].lerp_to_gamma(LAND[(place as usize + 1).min(3)], place.fract())
}

fn tile_area(sketch: &Sketch, area: Rect, [column, row]: [usize; 2], length: usize) -> Rect {
    let tile = area.size() / vec2(sketch.size()[0] as f32, sketch.size()[1] as f32);
    Rect::from_min_size(area.min + tile * vec2(column as f32, row as f32), tile * vec2(length as f32, 1.0))
}

/// One mesh, with a rectangle for each run of like tiles.
pub(super) fn paint_tiles(sketch: &Sketch, ui: &Ui, area: Rect) {
    let mut mesh = egui::Mesh::default();
    for (row, tiles) in sketch.tiles().chunks(sketch.size()[0]).enumerate() {
        tiles.chunk_by(|one, other| one == other).fold(0, |column, run| {
            mesh.add_colored_rect(tile_area(sketch, area, [column, row], run.len()), colour(sketch, run[0]));
            column + run.len()
        });
    }
    ui.painter().add(mesh);
}

pub(super) fn inspector(desk: &mut Desk<Sketches>, ui: &mut Ui, tools: &mut Tools) {
    let is_finished =
        |shown: &super::Candidate| shown.suggestion.is_none() && shown.sketch == desk.bench.settings.sketch;
    if desk.bench.shown().is_some_and(is_finished) {
        terrain_tab::map(desk, ui, tools);
        if ui.button("Back to the sketch").on_hover_text("Paint and refine again, from this terrain").clicked() {
            controls::go_on(desk, &tools.shared);
        }
    } else {
        canvas(desk, ui, tools);
    }
    ui.separator();
    terrain_tab::report(desk, ui, tools);
}

fn canvas(desk: &mut Desk<Sketches>, ui: &mut Ui, tools: &Tools) {
    let (sketch, brush) = (&mut desk.bench.settings.sketch, &mut desk.view);
    let before = sketch.clone();
    ui.strong(format!("Your sketch, {}×{}: paint on it", sketch.size()[0], sketch.size()[1]));
    let (area, response) = ui.allocate_exact_size(Vec2::splat(ui.available_width()), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Canvas"));
    let zone = brushes(sketch, brush, ui);
    let size = sketch.size();
    let tile_at = |point: Pos2| {
        let place = (point - area.min) / area.size();
        area.contains(point)
            .then(|| [0, 1].map(|axis| ((place[axis] * size[axis] as f32) as usize).min(size[axis] - 1)))
    };
    let is_new_stroke = brush.stroke.is_none();
    let tiles = stroke_points(&response, &mut brush.stroke).into_iter().filter_map(tile_at);
    // The tile and the zone are both in range.
    match brush.fills {
        true => tiles.take(usize::from(is_new_stroke)).for_each(|tile| _ = sketch.fill(tile, zone)),
        false => tiles.for_each(|tile| _ = sketch.paint(tile, zone)),
    }
    ui.horizontal(|ui| {
        choice(ui, &mut brush.fills, &[(false, "Brush"), (true, "Fill")]);
        if ui.button("Clear").on_hover_text("Make every tile a wildcard").clicked() {
            *sketch = Sketch::new(size, sketch.zones()).unwrap_or(before.clone());
        }
    });
    paint_canvas(sketch, ui, area, response.hover_pos().and_then(tile_at));

    let is_changed = *sketch != before;
    brush.has_painted |= is_changed;
    if brush.stroke.is_none() && std::mem::take(&mut brush.has_painted) {
        controls::go_on(desk, &tools.shared);
    } else if is_changed {
        desk.stop();
    }
}

fn paint_canvas(sketch: &Sketch, ui: &Ui, area: Rect, hovered: Option<[usize; 2]>) {
    paint_tiles(sketch, ui, area);
    let ([columns, rows], line) = (sketch.size(), Stroke::new(1.0, Color32::from_rgba_unmultiplied(70, 70, 70, 70)));
    for column in 1..columns {
        ui.painter().vline(tile_area(sketch, area, [column, 0], 1).left(), area.y_range(), line);
    }
    for row in 1..rows {
        ui.painter().hline(area.x_range(), tile_area(sketch, area, [0, row], 1).top(), line);
    }
    if let Some(tile) = hovered {
        ui.painter().rect_stroke(
            tile_area(sketch, area, tile, 1),
            0.0,
            Stroke::new(1.5, Color32::WHITE),
            StrokeKind::Inside,
        );
    }
}

/// A swatch for each zone and one for the wildcard. Gives the one in use.
fn brushes(sketch: &Sketch, brush: &mut Brush, ui: &mut Ui) -> Option<u8> {
    let shore = sketch.lowest_land();
    let in_use = brush.chosen.map_or(Some(shore), |chosen| chosen.map(|zone| zone.min(sketch.zones() - 1)));
    let width = (ui.available_width() + 2.0) / f32::from(sketch.zones() + 1) - 2.0;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for zone in (0..sketch.zones()).map(Some).chain([None]) {
            let (area, response) = ui.allocate_exact_size(vec2(width.floor(), 26.0), Sense::click());
            let (name, tip) = match zone {
                Some(zone) if zone < shore => (format!("Zone {zone}"), "Under water. The lower, the deeper"),
                Some(zone) => (format!("Zone {zone}"), "Land. The higher, the more mountainous"),
                None => ("Wildcard".to_owned(), "Any height: left to the breeder"),
            };
            response
                .widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::RadioButton, true, zone == in_use, &name));
            let fill = colour(sketch, zone);
            let outline =
                if zone == in_use { Stroke::new(2.5, GOLD) } else { Stroke::new(1.0, Color32::from_gray(70)) };
            ui.painter().rect(area, 3.0, fill, outline, StrokeKind::Inside);
            let ink = if zone.is_some_and(|zone| zone >= shore) { Color32::BLACK } else { Color32::WHITE };
            ui.painter().text(
                area.center(),
                Align2::CENTER_CENTER,
                caption(sketch, zone),
                FontId::proportional(12.0),
                ink,
            );
            if response.on_hover_text(format!("{name}. {tip}")).clicked() {
                brush.chosen = Some(zone);
            }
        }
    });
    in_use
}

fn caption(sketch: &Sketch, zone: Option<u8>) -> String {
    match (sketch.zones(), zone) {
        (..=4, None) => "any".to_owned(),
        (_, None) => "?".to_owned(),
        (2, Some(zone)) => ["sea", "land"][usize::from(zone)].to_owned(),
        (4, Some(zone)) => ["deep", "shallow", "plain", "hills"][usize::from(zone)].to_owned(),
        (_, Some(zone)) => zone.to_string(),
    }
}
