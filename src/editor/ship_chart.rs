//! Both players' ships over a game.

use bevy_egui::egui::{Align2, Color32, FontId, Response, Sense, Shape, Stroke, Ui, Widget, vec2};

use super::owner_colour;
use crate::planet_wars::{Player, Replay};

const HEIGHT: f32 = 110.0;

/// A chart of each player's ships in each turn of a replay. Player 2's line is dashed.
pub struct ShipChart<'a> {
    replay: &'a Replay,
    turn: usize,
}

impl<'a> ShipChart<'a> {
    /// The chart, with a mark at `turn`.
    pub fn new(replay: &'a Replay, turn: usize) -> Self {
        Self { replay, turn }
    }
}

impl Widget for ShipChart<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), HEIGHT), Sense::hover());
        painter.rect_filled(response.rect, 4.0, Color32::from_black_alpha(120));
        let (area, frames) = (response.rect.shrink(6.0), self.replay.frames());
        let turns = (0..frames.len()).step_by(frames.len().div_ceil(200)).chain([frames.len() - 1]);
        let lines = Player::BOTH
            .map(|player| turns.clone().map(|turn| (turn, frames[turn].totals(player).ships)).collect::<Vec<_>>());
        let most = lines.iter().flatten().map(|point| point.1).fold(1, i64::max);
        let at = |turn: usize, ships: i64| {
            area.lerp_inside(vec2(turn as f32 / (frames.len() - 1).max(50) as f32, 1.0 - ships as f32 / most as f32))
        };
        painter.line_segment([at(self.turn, 0), at(self.turn, most)], Stroke::new(1.0, Color32::DARK_GRAY));
        let [first, second] =
            lines.map(|line| line.into_iter().map(|(turn, ships)| at(turn, ships)).collect::<Vec<_>>());
        painter.add(Shape::line(first, Stroke::new(2.0, owner_colour(Some(Player::One)))));
        painter.extend(Shape::dashed_line(&second, Stroke::new(2.0, owner_colour(Some(Player::Two))), 5.0, 2.5));
        painter.text(
            area.left_top(),
            Align2::LEFT_TOP,
            format!("{most} ships"),
            FontId::proportional(11.0),
            Color32::GRAY,
        );
        response
    }
}
