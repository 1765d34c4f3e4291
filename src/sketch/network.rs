//! A feed-forward network of sigmoids from a point of the map to its height.

use fearless_simd::dispatch;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Sketch;
use super::grid::{midpoints, zone_of};
use crate::error::{Error, Result, check_range};
use crate::heightmap::Heightmap;
use crate::math::linear::Matrix;
use crate::math::random::Stream;
use crate::math::simd::widest;
use crate::parallel;

/// Nodes 0, 1 and 2 are the bias, x and y. The hidden nodes follow, and the output is last.
pub(super) const INPUTS: usize = 3;
const FIRST_HIDDEN: usize = 4;
const MOST_NODES: usize = 1000;
pub(super) const HEAVIEST: f32 = 1e4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub weight: f32,
}

/// A height from 0 to 1 for every point of a map, at any resolution.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<(usize, usize, f32)>", into = "Vec<(usize, usize, f32)>")]
pub struct Network {
    /// Each leads to a later node. They are in order of the node that they lead to, and every node has one.
    pub(super) links: Vec<Link>,
}

/// 1 / (1 + e⁻ˣ) from + − × ÷ alone, so that it has the same bits everywhere and loops over it compile to vectors.
#[inline(always)]
pub(super) fn sigmoid(x: f32) -> f32 {
    const ROUNDER: f32 = 12_582_912.0;
    let power = if x > 17.0 {
        17.0
    } else if x > -17.0 {
        x
    } else {
        -17.0
    } * -std::f32::consts::LOG2_E;
    let whole = power + ROUNDER;
    let rest = (power - (whole - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0
        + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0 + rest / 720.0)))));
    1.0 / (1.0 + series * f32::from_bits(whole.to_bits().wrapping_add(127) << 23))
}

/// The inputs run from −1 to 1 across the map.
pub(super) fn inputs([x, y]: [f32; 2]) -> [f32; INPUTS] {
    [1.0, 2.0 * x - 1.0, 2.0 * y - 1.0]
}

impl Network {
    /// Fully connected, with one hidden layer of four nodes.
    pub(super) fn random(random: &mut Stream) -> Self {
        let output = INPUTS + FIRST_HIDDEN;
        let hidden = (INPUTS..output).flat_map(|to| (0..INPUTS).map(move |from| (from, to)));
        let ends = hidden.chain([0].into_iter().chain(INPUTS..output).map(|from| (from, output)));
        Self { links: ends.map(|(from, to)| Link { from, to, weight: random.random_range(-1.0..1.0) }).collect() }
    }

    pub(super) fn output(&self) -> usize {
        self.links.last().map_or(INPUTS, |link| link.to)
    }

    /// How many hidden nodes it has.
    pub fn hidden_nodes(&self) -> usize {
        self.output() - INPUTS
    }

    /// The height at a point, whose x and y run from 0 to 1 across the map from its top left.
    pub fn height_at(&self, point: [f32; 2]) -> f32 {
        self.heights(&[point])[0]
    }

    /// The heights over `size` vertices a side, the first and the last on the map's edges, with a cell size of 1.
    pub fn heightmap(&self, size: usize) -> Result<Heightmap> {
        self.oblong_heightmap([size; 2])
    }

    /// The same, stretched over so many columns and rows.
    pub fn oblong_heightmap(&self, [width, height]: [usize; 2]) -> Result<Heightmap> {
        [width, height].into_iter().try_for_each(|side| check_range("size", side, 2..=8193))?;
        let share = |index: usize, side: usize| index as f32 / (side - 1) as f32;
        let points =
            |row: usize| (0..width).map(|column| [share(column, width), share(row, height)]).collect::<Vec<_>>();
        let heights = parallel::map(0..height, |row| self.heights(&points(row)));
        Ok(Heightmap::from_valid(width, height, 1.0, heights.concat()))
    }

    /// The zone of each tile's midpoint, and its height.
    pub(super) fn map(&self, (size, zones): ([usize; 2], u8)) -> (Sketch, Vec<f32>) {
        let heights = self.heights(&midpoints(size));
        (Sketch::from_fn(size, zones, |column, row| Some(zone_of(heights[row * size[0] + column], zones))), heights)
    }

    pub(super) fn heights(&self, points: &[[f32; 2]]) -> Vec<f32> {
        self.activity(points).row(self.output())[..points.len()].iter().map(|&sum| sigmoid(sum)).collect()
    }

    /// A row for each node, with its value at each point. The output's is its sum, before the sigmoid.
    pub(super) fn activity(&self, points: &[[f32; 2]]) -> Matrix {
        let (output, mut values) = (self.output(), Matrix::zeros(self.output() + 1, points.len()));
        for input in 0..INPUTS {
            values.row_mut(input).iter_mut().zip(points).for_each(|(value, &point)| *value = inputs(point)[input]);
        }
        dispatch!(widest(), _ => {
            for links in self.links.chunk_by(|one, other| one.to == other.to) {
                for link in links {
                    let [from, to] = values.rows_mut(link.from, link.to);
                    for (sum, value) in to.iter_mut().zip(from) {
                        *sum += link.weight * *value;
                    }
                }
                if links[0].to != output {
                    for value in values.row_mut(links[0].to) {
                        *value = sigmoid(*value);
                    }
                }
            }
        });
        values
    }

    /// The paper's mutation: a new node one time in ten, a new link three in twenty, and otherwise another weight.
    pub(super) fn mutated(mut self, random: &mut Stream) -> Self {
        let (draw, chosen) = (random.random::<f64>(), random.random_range(0..self.links.len()));
        let (link, weight) = (self.links[chosen], random.random_range(-1.0..1.0));
        if draw < 0.1 && self.output() + 1 < MOST_NODES {
            // As in NEAT, the node splits a link.
            self.links.remove(chosen);
            self.insert_node(link.to, &[(0, 0.0), (link.from, 1.0)], link.weight);
        } else if let Some((from, to)) = (draw < 0.25).then(|| self.gap(random)).flatten() {
            self.links.insert(self.links.partition_point(|link| link.to <= to), Link { from, to, weight });
        } else {
            self.links[chosen].weight = (link.weight + 2.0 * weight).clamp(-HEAVIEST, HEAVIEST);
        }
        self
    }

    /// Two nodes that could be linked and are not.
    fn gap(&self, random: &mut Stream) -> Option<(usize, usize)> {
        let pair = |_| {
            let to = random.random_range(INPUTS..=self.output());
            (random.random_range(0..to), to)
        };
        (0..32).map(pair).find(|&pair| self.links.iter().all(|link| (link.from, link.to) != pair))
    }

    /// Adds a node that feeds `target` with `weight`. It takes `target`'s number, and later nodes move up by one.
    pub(super) fn insert_node(&mut self, target: usize, sources: &[(usize, f32)], weight: f32) {
        for node in self.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
            *node += usize::from(*node >= target);
        }
        let first = self.links.partition_point(|link| link.to < target);
        let incoming = sources.iter().map(|&(from, weight)| Link { from, to: target, weight });
        self.links.splice(first..first, incoming.chain([Link { from: target, to: target + 1, weight }]));
    }
}

impl From<Network> for Vec<(usize, usize, f32)> {
    fn from(network: Network) -> Self {
        network.links.into_iter().map(|link| (link.from, link.to, link.weight)).collect()
    }
}

impl TryFrom<Vec<(usize, usize, f32)>> for Network {
    type Error = Error;

    /// From links as (from, to, weight).
    fn try_from(links: Vec<(usize, usize, f32)>) -> Result<Self> {
        check_range("the number of links", links.len(), 1..=MOST_NODES * 20)?;
        let mut nodes = INPUTS..=INPUTS;
        for &(from, to, weight) in &links {
            check_range("the node that a link leads to", to, nodes)?;
            check_range("the node that a link comes from", from, 0..=to - 1)?;
            check_range("a link's weight", weight, -HEAVIEST..=HEAVIEST)?;
            nodes = to..=(to + 1).min(MOST_NODES);
        }
        Ok(Self { links: links.into_iter().map(|(from, to, weight)| Link { from, to, weight }).collect() })
    }
}

impl std::fmt::Debug for Network {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Network({} hidden nodes, {} links)", self.hidden_nodes(), self.links.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::stream;

    #[test]
    fn mutations_come_at_the_papers_rates_and_leave_a_network_that_can_be_read_back() {
        let random = &mut stream(1, 0, 0);
        let parent = Network::random(random);
        let children: Vec<_> = (0..4000).map(|_| parent.clone().mutated(random)).collect();
        let share =
            |is_so: &dyn Fn(&Network) -> bool| children.iter().filter(|child| is_so(child)).count() as f64 / 4000.0;
        assert!((share(&|child| child.hidden_nodes() == 5) - 0.1).abs() < 0.015);
        assert!((share(&|child| child.links.len() == 18) - 0.15).abs() < 0.02);
        let descendant = (0..300).fold(parent, |network, _| network.mutated(random));
        assert_eq!(Network::try_from(Vec::from(descendant.clone())), Ok(descendant));
    }
}
