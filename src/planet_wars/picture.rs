//! A map as a picture, drawn with no GPU.

use super::{Map, Player};
use crate::shading::Preview;

const SIDE: usize = 640;
/// The rows at the bottom that the legend takes.
const LEGEND: usize = 48;
const LINK: [u8; 3] = [48, 60, 90];
pub(super) const SPACE: [u8; 3] = [12, 16, 30];

impl Player {
    /// An owner's colour in sRGB: sky blue, orange, or grey for none. Colour-blind players can tell these apart.
    pub fn colour(owner: Option<Self>) -> [u8; 3] {
        [[150, 154, 166], [86, 180, 233], [230, 159, 0]][Self::number(owner)]
    }
}

impl Map {
    /// The planets with their ships, joined by their [sphere-of-influence graph](Self::influence_graph), over a
    /// legend.
    pub fn preview(&self) -> Preview {
        let [low, high] = self.bounds();
        let middle = [SIDE, SIDE - LEGEND].map(|side| side as f64 / 2.0);
        let scale = 2.0 * middle[1] / (2.0 + (high[0] - low[0]).max(high[1] - low[1]).max(Self::FIELD));
        let at = |planet: usize| {
            [0, 1].map(|axis| {
                (middle[axis] + (self.planets[planet].position[axis] - low[axis].midpoint(high[axis])) * scale) as f32
            })
        };
        let mut picture = Preview::blank([SIDE; 2], SPACE);
        self.influence_graph().into_iter().for_each(|ends| picture.stroke(ends.map(at), 0.6, LINK));
        for (index, planet) in self.planets.iter().enumerate() {
            let (radius, ships) = ((planet.radius() * scale).max(2.0) as f32, planet.ships.to_string());
            picture.stroke([at(index); 2], radius, Player::colour(planet.owner));
            // A number that ran over the rim would read as another.
            if (Preview::LETTER * ships.len()) as f32 <= 2.0 * radius {
                picture.centred_text(at(index), &ships, SPACE);
            }
        }
        add_legend(&mut picture);
        picture
    }
}

fn add_legend(picture: &mut Preview) {
    let (top, neutral) = ((SIDE - LEGEND) as f32, Player::colour(None));
    picture.legend(top + 12.0, &["player 1", "player 2", "neutral"], |picture, index, at| {
        picture.stroke([at; 2], 7.0, Player::colour(Player::BOTH.get(index).copied()));
    });
    picture.legend(top + 34.0, &["ships", "larger grows faster", "neighbours"], |picture, index, [x, y]| match index {
        0 => picture.centred_text([x, y], "42", neutral),
        1 => {
            [(-7.0, 3.0), (4.0, 6.0)].into_iter().for_each(|(by, size)| picture.stroke([[x + by, y]; 2], size, neutral))
        }
        _ => picture.stroke([[x - 9.0, y], [x + 9.0, y]], 0.9, LINK),
    });
}
