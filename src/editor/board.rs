//! The Planet Wars board: planets, fleets and the mouse.

mod painting;

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, vec2};
use painting::paint_space;

use crate::planet_wars::{Map, Order, Player};

/// No planet is drawn too small for its count, in points.
const LEAST_RADIUS: f32 = 12.0;

/// An owner's colour.
pub fn owner_colour(owner: Option<Player>) -> Color32 {
    let [red, green, blue] = Player::colour(owner);
    Color32::from_rgb(red, green, blue)
}

/// The planets that a player has picked to send from. Keep it from frame to frame.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Their numbers.
    pub planets: BTreeSet<usize>,
    /// Where a drag began, and on which of the player's planets if it did on one.
    drag: Option<(Pos2, Option<usize>)>,
}

/// Ships that the player has asked to send.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dispatch {
    /// The planets to send from.
    pub sources: Vec<usize>,
    /// The planet to send to.
    pub destination: usize,
}

/// Draws a map in all the room that there is, and lets a player give orders on it.
///
/// A click picks one of the player's planets, and a drag over space picks several. A click on any other planet sends
/// to it. So does a right click or a drag from a planet, which can also send to the player's own.
pub struct Board<'a> {
    map: &'a Map,
    elapsed: f32,
    waiting: &'a [Order],
    shows_graph: bool,
    player: Option<(Player, &'a mut Selection)>,
}

/// From the map to the screen.
struct Lens {
    centre: Pos2,
    middle: [f64; 2],
    scale: f32,
}

impl Lens {
    fn new(map: &Map, room: Rect) -> Self {
        let [low, high] = map.bounds();
        let spans = [0, 1].map(|axis| (high[axis] - low[axis]).max(0.8 * Map::FIELD) as f32 + 2.0);
        Self {
            centre: room.center(),
            middle: [0, 1].map(|axis| low[axis].midpoint(high[axis])),
            scale: (room.width() / spans[0]).min(room.height() / spans[1]).max(0.0),
        }
    }

    fn at(&self, [x, y]: [f64; 2]) -> Pos2 {
        self.centre + self.scale * vec2((x - self.middle[0]) as f32, (y - self.middle[1]) as f32)
    }
}

impl<'a> Board<'a> {
    /// A board that only shows `map`.
    pub fn new(map: &'a Map) -> Self {
        Self { map, elapsed: 0.0, waiting: &[], shows_graph: false, player: None }
    }

    /// Draws the fleets this share of the way to the next turn.
    pub fn elapsed(self, elapsed: f32) -> Self {
        Self { elapsed, ..self }
    }

    /// Shows orders that wait for the next turn.
    pub fn waiting(self, orders: &'a [Order]) -> Self {
        Self { waiting: orders, ..self }
    }

    /// Shows or hides the sphere-of-influence graph.
    pub fn graph(self, shows_graph: bool) -> Self {
        Self { shows_graph, ..self }
    }

    /// Takes the mouse for `player`.
    pub fn played_by(self, player: Player, selection: &'a mut Selection) -> Self {
        Self { player: Some((player, selection)), ..self }
    }

    /// Draws the board, and gives what the player has asked for in this frame.
    pub fn show(mut self, ui: &mut Ui) -> Option<Dispatch> {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let lens = Lens::new(self.map, response.rect);
        let discs: Vec<_> = self
            .map
            .planets()
            .iter()
            .map(|planet| (lens.at(planet.position), (planet.radius() as f32 * lens.scale).max(LEAST_RADIUS)))
            .collect();
        paint_space(&painter, response.rect);
        for [one, other] in if self.shows_graph { self.map.influence_graph() } else { Vec::new() } {
            painter.line_segment([discs[one].0, discs[other].0], Stroke::new(1.0, Color32::from_rgb(44, 56, 86)));
        }
        let dispatch = self.take_mouse(&response, &painter, &discs);
        self.paint_planets(&painter, &discs);
        self.paint_fleets(&painter, &discs);
        self.paint_garrisons(&painter, &discs);
        dispatch
    }

    fn take_mouse(&mut self, response: &Response, painter: &Painter, discs: &[(Pos2, f32)]) -> Option<Dispatch> {
        let (planets, (player, selection)) = (self.map.planets(), self.player.as_mut()?);
        let is_own = |planet: usize| planets.get(planet).is_some_and(|planet| planet.owner == Some(*player));
        let under = |point: Pos2| {
            let gaps = discs.iter().map(|(centre, radius)| centre.distance(point) - radius).zip(0_usize..);
            gaps.filter(|gap| gap.0 < 8.0).min_by(|one, other| one.0.total_cmp(&other.0)).map(|nearest| nearest.1)
        };
        selection.planets.retain(|&planet| is_own(planet));
        let (pointer, origin, is_adding) = response
            .ctx
            .input(|input| (input.pointer.interact_pos(), input.pointer.press_origin(), input.modifiers.shift));
        let pointer = pointer.filter(|_| response.contains_pointer() || selection.drag.is_some())?;
        let target = under(pointer);

        if let Some(origin) = origin.filter(|_| response.drag_started_by(egui::PointerButton::Primary)) {
            let source = under(origin).filter(|&planet| is_own(planet));
            if !is_adding && !source.is_some_and(|source| selection.planets.contains(&source)) {
                selection.planets.clear();
            }
            selection.planets.extend(source);
            selection.drag = Some((origin, source));
        }
        let mut sends =
            response.secondary_clicked() || (response.clicked() && target.is_some_and(|target| !is_own(target)));
        if let Some((origin, None)) = selection.drag {
            let area = Rect::from_two_pos(origin, pointer);
            painter.rect(
                area,
                2.0,
                Color32::from_white_alpha(10),
                Stroke::new(1.0, Color32::GRAY),
                egui::StrokeKind::Inside,
            );
            let caught = (0..discs.len())
                .filter(|&planet| is_own(planet) && area.distance_to_pos(discs[planet].0) < discs[planet].1);
            selection.planets.extend(caught.filter(|_| response.drag_stopped()));
        } else if let Some(target) = target {
            for &source in selection.planets.iter().filter(|&&source| source != target) {
                painter
                    .line_segment([discs[source].0, discs[target].0], Stroke::new(1.5, Color32::from_white_alpha(110)));
            }
            let trip = selection
                .planets
                .iter()
                .map(|&source| planets[source].distance(&planets[target]).ceil())
                .fold(0.0, f64::max);
            let hint = format!(
                "grows {}{}",
                planets[target].growth,
                match trip as u32 {
                    0 => String::new(),
                    1 => ", 1 turn away".to_owned(),
                    turns => format!(", {turns} turns away"),
                }
            );
            painter.text(
                discs[target].0 - vec2(0.0, discs[target].1 + 7.0),
                Align2::CENTER_BOTTOM,
                hint,
                FontId::proportional(13.0),
                Color32::WHITE,
            );
        }
        if !response.dragged() {
            sends |= selection.drag.take().is_some_and(|(_, source)| source.is_some() && source != target);
        }
        if response.clicked() && !sends {
            match target {
                Some(planet) => _ = selection.planets.insert(planet) || selection.planets.remove(&planet),
                None => selection.planets.clear(),
            }
        }
        let destination = target.filter(|_| sends && !selection.planets.is_empty())?;
        Some(Dispatch { sources: std::mem::take(&mut selection.planets).into_iter().collect(), destination })
    }
}
