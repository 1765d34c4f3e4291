//! A map as a picture, drawn with no GPU.

use super::{Map, Player};
use crate::shading::Preview;

const SIDE: usize = 640;
pub(super) const SPACE: [u8; 3] = [12, 16, 30];

impl Player {
    /// An owner's colour in sRGB: sky blue, orange, or grey for none. Colour-blind players can tell these apart.
    pub fn colour(owner: Option<Self>) -> [u8; 3] {
        [[150, 154, 166], [86, 180, 233], [230, 159, 0]][Self::number(owner)]
    }
}

impl Map {
    /// The planets with their ships, joined by their [sphere-of-influence graph](Self::influence_graph).
    pub fn preview(&self) -> Preview {
        let [low, high] = self.bounds();
        let scale = SIDE as f64 / (2.0 + (high[0] - low[0]).max(high[1] - low[1]).max(Self::FIELD));
        let at = |planet: usize| {
            [0, 1].map(|axis| {
                (SIDE as f64 / 2.0 + (self.planets[planet].position[axis] - low[axis].midpoint(high[axis])) * scale)
                    as f32
            })
        };
        let mut picture = Preview::blank([SIDE; 2], SPACE);
        self.influence_graph().into_iter().for_each(|ends| picture.stroke(ends.map(at), 0.6, [40, 50, 76]));
        for (index, planet) in self.planets.iter().enumerate() {
            picture.stroke([at(index); 2], (planet.radius() * scale).max(2.0) as f32, Player::colour(planet.owner));
            picture.number(at(index), planet.ships.unsigned_abs(), SPACE);
        }
        picture
    }
}
