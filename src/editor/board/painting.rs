//! Draws the board's planets, fleets and stars.

use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::{Board, owner_colour};
use crate::math::random::{derive, unit};
use crate::planet_wars::Player;

const SPACE: Color32 = Color32::from_rgb(10, 14, 26);

impl Board<'_> {
    pub(super) fn paint_planets(&self, painter: &Painter, discs: &[(Pos2, f32)]) {
        for (index, (planet, &(centre, radius))) in self.map.planets().iter().zip(discs).enumerate() {
            let colour = owner_colour(planet.owner);
            if planet.owner.is_some() {
                (1..=4).for_each(|ring| {
                    _ = painter.circle_filled(centre, radius + 2.5 * ring as f32, colour.gamma_multiply(0.07))
                });
            }
            painter.circle_filled(centre, radius, colour.lerp_to_gamma(SPACE, 0.3));
            painter.circle_filled(centre - Vec2::splat(0.07 * radius), 0.89 * radius, colour);
            // Player 2's planets have a dark ring too, so that the sides differ by more than colour.
            if planet.owner == Some(Player::Two) {
                painter.circle_stroke(centre, radius - 2.5, Stroke::new(1.5, SPACE));
            }
            if self.player.as_ref().is_some_and(|(_, selection)| selection.planets.contains(&index)) {
                painter.circle_stroke(centre, radius + 4.0, Stroke::new(2.5, Color32::WHITE));
            }
        }
    }

    /// Last, so that no fleet hides a count.
    pub(super) fn paint_garrisons(&self, painter: &Painter, discs: &[(Pos2, f32)]) {
        for (index, (planet, &(centre, radius))) in self.map.planets().iter().zip(discs).enumerate() {
            let leaving: i64 = self.waiting.iter().filter(|order| order.source == index).map(|order| order.ships).sum();
            label(painter, centre, planet.ships - leaving, (0.62 * radius).clamp(14.0, 19.0).round(), Color32::BLACK);
        }
    }

    pub(super) fn paint_fleets(&self, painter: &Painter, discs: &[(Pos2, f32)]) {
        // From rim to rim, so that no fleet covers its own planets.
        let route = |source: usize, destination: usize| {
            let ((from, near), (to, far)) = (*discs.get(source)?, *discs.get(destination)?);
            let ahead = (to - from).normalized();
            Some([from + near * ahead, to - far * ahead])
        };
        for route in self.waiting.iter().filter_map(|order| route(order.source, order.destination)) {
            painter.extend(Shape::dashed_line(&route, Stroke::new(1.5, Color32::from_white_alpha(150)), 6.0, 5.0));
        }
        // The largest fleets are labelled first, and a label that would cover another is left out.
        let (mut fleets, mut labelled) = (self.map.fleets().to_vec(), Vec::<Pos2>::new());
        fleets.sort_by_key(|fleet| -fleet.ships);
        for fleet in fleets {
            let Some([from, to]) = route(fleet.source, fleet.destination) else { continue };
            let (ahead, colour) = ((to - from).normalized(), owner_colour(Some(fleet.owner)));
            // Fleets keep to the right, so that two that pass each other can both be read.
            let (at, size) = (
                from.lerp(to, fleet.progress(self.elapsed)) + 4.0 * ahead.rot90(),
                (4.0 + 0.6 * (fleet.ships as f32).sqrt()).min(13.0),
            );
            painter.line_segment([at, to], Stroke::new(1.0, colour.gamma_multiply(0.12)));
            let corners = vec![
                at + size * ahead,
                at - 0.7 * size * (ahead + ahead.rot90()),
                at - 0.7 * size * (ahead - ahead.rot90()),
            ];
            painter.add(Shape::convex_polygon(corners, colour, Stroke::new(1.0, SPACE)));
            let beside = at + (size + 9.0) * ahead.rot90();
            if labelled.iter().all(|other| other.distance(beside) > 19.0) {
                // Backed, since it may be over a planet of its own colour.
                painter.circle_filled(beside, 10.0, SPACE.gamma_multiply(0.85));
                label(painter, beside, fleet.ships, 14.0, colour);
                labelled.push(beside);
            }
        }
    }
}

/// Drawn twice, a hair apart, since egui's own font has no bold.
fn label(painter: &Painter, centre: Pos2, ships: i64, size: f32, colour: Color32) {
    let text = match ships {
        ..10_000 => ships.to_string(),
        10_000..10_000_000 => format!("{}k", ships / 1000),
        _ => format!("{:.0e}", ships as f64),
    };
    for shift in [-0.3, 0.3] {
        painter.text(centre + vec2(shift, 0.0), Align2::CENTER_CENTER, &text, FontId::proportional(size), colour);
    }
}

pub(super) fn paint_space(painter: &Painter, room: Rect) {
    painter.rect_filled(room, 0.0, SPACE);
    for star in 0..160 {
        let [x, y, glow] = [0, 1, 2].map(|part| unit(derive(star, part)));
        painter.circle_filled(
            room.lerp_inside(vec2(x, y)),
            0.5 + 0.7 * glow * glow,
            Color32::from_white_alpha((20.0 + 70.0 * glow) as u8),
        );
    }
}
