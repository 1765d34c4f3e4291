//! The chosen map: on its board, in figures, and among the liked and disliked maps.

use bevy_egui::egui::{self, Color32, Sense, Stroke, Ui, Vec2, vec2};

use super::Planets;
use crate::editor::Board;
use crate::editor::panel::desk::Desk;
use crate::editor::panel::gallery::Picture;
use crate::editor::panel::style::{GOLD, WELL};
use crate::editor::panel::tools::Tools;
use crate::error::Result;
use crate::planet_wars::{Map, OrganisedMap, PlanetCandidate};
use crate::plugin::Pending;

#[derive(Default)]
pub(in crate::editor::panel) struct View {
    hides_graph: bool,
    /// The self-organising map, with the unit of each candidate on it.
    sheet: Option<(Picture, Vec<[usize; 2]>)>,
    /// What the sheet shows, or will when its job is done.
    organised: Option<(Planets, Vec<Map>)>,
    organising: Option<Pending<Result<(Picture, Vec<[usize; 2]>)>>>,
}

fn in_view<'a>(desk: &'a Desk<Planets>, tools: &Tools) -> Option<&'a PlanetCandidate> {
    desk.bench.candidates.get(tools.hovered().unwrap_or(desk.bench.shown))
}

pub(in crate::editor::panel) fn board(desk: &Desk<Planets>, ui: &mut Ui, tools: &Tools) {
    if let Some(candidate) = in_view(desk, tools) {
        Board::new(&candidate.map).graph(!desk.view.hides_graph).show(ui);
    }
}

pub(super) fn inspector(desk: &mut Desk<Planets>, ui: &mut Ui, tools: &mut Tools) {
    let number = tools.hovered().unwrap_or(desk.bench.shown) + 1;
    ui.strong(format!("Map {} of {}", number.min(desk.bench.candidates.len()), desk.bench.candidates.len()));
    in_view(desk, tools).into_iter().for_each(|candidate| report(candidate, ui));
    let mut shows_graph = !desk.view.hides_graph;
    let tip = "Joins planets whose circles meet, where each circle reaches to its planet's nearest neighbour";
    ui.checkbox(&mut shows_graph, "Show spheres of influence").on_hover_text(tip);
    desk.view.hides_graph = !shows_graph;
    ui.separator();
    ui.strong("Where the maps fall").on_hover_text("A self-organising map: maps with like features lie together");
    organise(desk, tools);
    sheet(desk, ui, tools);
    ui.weak(
        "Green rings are liked maps and orange crosses disliked, the examples among them. Blue dots are this run's.",
    );
}

fn report(candidate: &PlanetCandidate, ui: &mut Ui) {
    let mut rows = vec![
        ("Planets", candidate.map.planets().len().to_string()),
        ("Distance from the liked", format!("{:.2}", candidate.liked_distance)),
        ("From the disliked", format!("{:.2}", candidate.disliked_distance)),
    ];
    rows.extend(candidate.play.into_iter().flat_map(|play| {
        [
            ("Bot games won", format!("{} to {}", play.wins[0], play.wins[1])),
            ("Lead changes a game", format!("{:.1}", play.lead_changes)),
            ("Reconquests a game", format!("{:.0}", play.reconquests)),
        ]
    }));
    rows.extend(candidate.careful_play.map(|play| {
        ("Seat decided for strong bots", format!("{} of {}", play.decided_by_seat.iter().sum::<u32>(), play.pairings))
    }));
    egui::Grid::new("map report").min_row_height(16.0).show(ui, |ui| {
        for (name, value) in rows {
            ui.label(name);
            ui.strong(value);
            ui.end_row();
        }
    });
    if candidate.play.is_none() {
        ui.weak("No games were played, so it may be unfair.");
    }
}

fn organise(desk: &mut Desk<Planets>, tools: &Tools) {
    let is_running = desk.is_running();
    let (bench, view) = (&desk.bench, &mut desk.view);
    if let Some(sheet) = view.organising.as_ref().and_then(Pending::take) {
        (view.sheet, view.organising) = (sheet.flatten().ok(), None);
    }
    let maps = || bench.candidates.iter().map(|candidate| &candidate.map);
    let is_current =
        view.organised.as_ref().is_some_and(|known| known.0 == bench.settings && known.1.iter().eq(maps()));
    if !is_current && !is_running && view.organising.is_none() {
        let (settings, maps) = view.organised.insert((bench.settings.clone(), maps().cloned().collect())).clone();
        let shared = tools.shared.clone();
        view.organising = Some(tools.shared.workers.spawn(move || {
            let organised = settings.generator(&shared, false)?.organise(&settings.search, &maps)?;
            Ok((Picture::new(&organised.preview(), 640), organised.generated))
        }));
    }
}

fn sheet(desk: &mut Desk<Planets>, ui: &mut Ui, tools: &Tools) {
    let (area, response) = ui.allocate_exact_size(Vec2::splat(ui.available_width()), Sense::click());
    ui.painter().rect_filled(area, 4.0, WELL);
    let is_outdated = desk.is_running() || desk.view.organising.is_some();
    let Some((picture, units)) = &mut desk.view.sheet else { return };
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Self-organising map"));
    picture.paint(ui, &response);
    if is_outdated {
        ui.painter().rect_filled(area, 4.0, Color32::from_black_alpha(150));
        return;
    }
    let place = |&[column, row]: &[usize; 2]| {
        area.lerp_inside(vec2(column as f32 + 0.5, row as f32 + 0.5) / OrganisedMap::SIDE as f32)
    };
    if let Some(chosen) = units.get(tools.hovered().unwrap_or(desk.bench.shown)) {
        ui.painter().circle_stroke(place(chosen), 6.5, Stroke::new(2.0, GOLD));
    }
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let distances = units.iter().map(|unit| place(unit).distance(pointer)).zip(0..);
        desk.bench.shown = distances.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(0, |nearest| nearest.1);
    }
}
