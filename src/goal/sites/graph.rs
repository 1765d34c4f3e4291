//! The accessible ground as a few thousand nodes, on which a set of sites is quick to judge.
//!
//! The map is cut into square blocks, and each joined part of a block is a node. So the graph keeps every pass and
//! every wall, however thin. It counts in whole numbers, whose sums are the same in any order and so run on vectors.

use std::sync::OnceLock;

use fearless_simd::dispatch;

use crate::goal::distances::Frontier;
use crate::goal::fairness::room_reach;
use crate::goal::survey::Survey;
use crate::heightmap::Cell;
use crate::math::simd::widest;

/// The length of a block's side, and what a whole block weighs.
const BLOCK: i16 = 16;
const FULL: f32 = 128.0;
/// Further than any walk.
const FAR: i16 = 30_000;
const NO_NODE: u32 = u32::MAX;

struct Node {
    block: Cell,
    middle: [f32; 2],
    neighbours: Vec<(u32, f32)>,
    /// The walk from it to each node, once that has been asked for.
    walks: OnceLock<Vec<i16>>,
}

pub(super) struct Graph {
    width: usize,
    /// Cells along a block's side.
    side: usize,
    node_of: Vec<u32>,
    nodes: Vec<Node>,
    /// For each node, how much ground and how much room to build it has.
    land: Vec<i16>,
    room: Vec<i16>,
    room_reach: i16,
}

/// A vertex, as the nodes round it and their weights, which add up to 256.
pub(super) type Blend = Vec<(u32, i32)>;

/// What each site of a set has, in the graph's own units.
pub(super) struct Shares {
    pub land: Vec<f32>,
    pub room: Vec<f32>,
    /// The share of all the land that two sites are about equally near to. A step either way would hand it over.
    pub contested: f32,
}

impl Graph {
    /// Its blocks are so large that about `blocks` of them would cover the accessible ground.
    pub fn new(survey: &Survey, blocks: usize) -> Self {
        let [width, height] = survey.accessible.size();
        let side = (survey.accessible.count() as f32 / blocks as f32).sqrt().round().max(1.0) as usize;
        let room_reach = (0.96 * room_reach([width, height]) / side as f32 * f32::from(BLOCK)) as i16;
        let (nodes, land, room) = Default::default();
        let mut graph = Self { width, side, node_of: vec![NO_NODE; width * height], nodes, land, room, room_reach };
        for (row, columns) in survey.accessible.runs() {
            for column in columns {
                if graph.node_of[row * width + column] == NO_NODE {
                    graph.add_node([column, row], survey);
                }
            }
        }
        graph.join(height);
        graph
    }

    /// Floods the part of a block that holds `first`.
    fn add_node(&mut self, first: Cell, survey: &Survey) {
        let (number, block) = (self.nodes.len() as u32, first.map(|at| at / self.side));
        let [columns, rows] = block.map(|index| index * self.side..(index + 1) * self.side);
        let (mut due, mut sums, mut count, mut room) = (vec![first], [0, 0], 0_usize, 0_usize);
        self.node_of[first[1] * self.width + first[0]] = number;
        while let Some(cell @ [column, row]) = due.pop() {
            (sums, count) = ([sums[0] + column, sums[1] + row], count + 1);
            room += usize::from(survey.buildable.contains(cell));
            for [x, y] in
                [[column + 1, row], [column, row + 1], [column.wrapping_sub(1), row], [column, row.wrapping_sub(1)]]
            {
                let is_open = columns.contains(&x) && rows.contains(&y) && survey.accessible.contains([x, y]);
                if is_open && std::mem::replace(&mut self.node_of[y * self.width + x], number) == NO_NODE {
                    due.push([x, y]);
                }
            }
        }
        let middle = sums.map(|sum| sum as f32 / count as f32);
        self.nodes.push(Node { block, middle, neighbours: Vec::new(), walks: OnceLock::new() });
        let weight = |cells: usize| (FULL * cells as f32 / (self.side * self.side) as f32).round() as i16;
        let (land, room) = (weight(count), weight(room));
        self.land.push(land);
        self.room.push(room);
    }

    /// Joins nodes that touch, and those that lie corner to corner with a node that touches both.
    fn join(&mut self, height: usize) {
        let mut touching = vec![Vec::new(); self.nodes.len()];
        let mut touch = |one: usize, other: usize| {
            let [one, other] = [one, other].map(|index| self.node_of[index]);
            if one != NO_NODE && other != NO_NODE && !touching[one as usize].contains(&other) {
                touching[one as usize].push(other);
                touching[other as usize].push(one);
            }
        };
        for row in 0..height {
            let first = row * self.width;
            (self.side..self.width).step_by(self.side).for_each(|column| touch(first + column - 1, first + column));
            if row > 0 && row % self.side == 0 {
                (first..first + self.width).for_each(|index| touch(index - self.width, index));
            }
        }
        for (number, beside) in touching.iter().enumerate() {
            let own = &self.nodes[number];
            let is_diagonal =
                |&other: &u32| (0..2).all(|axis| self.nodes[other as usize].block[axis] != own.block[axis]);
            let mut all: Vec<_> =
                beside.iter().flat_map(|&next| &touching[next as usize]).copied().filter(is_diagonal).collect();
            all.extend(beside);
            all.sort_unstable();
            all.dedup();
            let length = |other: u32| {
                let [across, down] =
                    [0, 1].map(|axis| (self.nodes[other as usize].middle[axis] - own.middle[axis]).abs());
                (across.max(down) + 0.414 * across.min(down)) / self.side as f32
            };
            self.nodes[number].neighbours = all.into_iter().map(|other| (other, length(other))).collect();
        }
    }

    /// The side of a block, in cells.
    pub fn block_side(&self) -> usize {
        self.side
    }

    /// Whether a vertex is accessible.
    pub fn holds(&self, cell: Cell) -> bool {
        self.node_at(cell) != NO_NODE
    }

    /// The node that an accessible vertex is in.
    pub fn node_at(&self, [column, row]: Cell) -> u32 {
        self.node_of[row * self.width + column]
    }

    /// A blend that shifts smoothly as an accessible vertex moves.
    pub fn blend(&self, cell: Cell) -> Blend {
        let own = self.node_at(cell);
        let around = self.nodes[own as usize].neighbours.iter().map(|neighbour| neighbour.0);
        let tent = |node: u32| {
            let away =
                |axis: usize| (self.nodes[node as usize].middle[axis] - cell[axis] as f32).abs() / self.side as f32;
            (1.0 - away(0)).max(0.0) * (1.0 - away(1)).max(0.0)
        };
        let total = tent(own) + around.clone().map(tent).sum::<f32>();
        let mut blend: Blend =
            around.map(|node| (node, (256.0 * tent(node) / total) as i32)).filter(|part| part.1 > 0).collect();
        blend.push((own, 256 - blend.iter().map(|part| part.1).sum::<i32>()));
        blend
    }

    /// The walk from a node to each node.
    pub fn walks_from(&self, start: u32) -> &[i16] {
        self.nodes[start as usize].walks.get_or_init(|| {
            let (mut lengths, mut frontier) = (vec![f32::INFINITY; self.nodes.len()], Frontier::new());
            lengths[start as usize] = 0.0;
            frontier.push(start, 0.0);
            while let Some((node, so_far)) = frontier.pop() {
                let is_current = so_far <= lengths[node as usize];
                for &(next, step) in self.nodes[node as usize].neighbours.iter().take_while(|_| is_current) {
                    if so_far + step < lengths[next as usize] {
                        lengths[next as usize] = so_far + step;
                        frontier.push(next, so_far + step);
                    }
                }
            }
            lengths.into_iter().map(|length| ((length * f32::from(BLOCK) + 0.5) as i16).min(FAR)).collect()
        })
    }

    /// The walk from a vertex to each node.
    pub fn walks_from_blend(&self, blend: &Blend) -> Vec<i16> {
        let mut sums = vec![128; self.nodes.len()];
        for &(node, weight) in blend {
            sums.iter_mut().zip(self.walks_from(node)).for_each(|(sum, &walk)| *sum += weight * i32::from(walk));
        }
        sums.into_iter().map(|sum| (sum >> 8) as i16).collect()
    }

    /// Shares the nodes out among sites, given the walks from each. A node on a border is split.
    pub fn shares(&self, sites: &[&[i16]]) -> Shares {
        let count = self.nodes.len();
        let (mut nearest, mut second) = (vec![FAR; count], vec![FAR; count]);
        let mut shares = Shares { land: Vec::new(), room: Vec::new(), contested: 0.0 };
        let (land, room) = (&self.land[..count], &self.room[..count]);
        dispatch!(widest(), _ => {
            for walks in sites {
                for ((nearest, second), &walk) in nearest.iter_mut().zip(&mut second).zip(*walks) {
                    (*nearest, *second) = (walk.min(*nearest), walk.max(*nearest).min(*second));
                }
            }
            let (nearest, second) = (&nearest[..count], &second[..count]);
            for walks in sites {
                let (walks, mut sums) = (&walks[..count], [0_i32; 2]);
                for node in 0..count {
                    let (first, next) = (nearest[node], second[node]);
                    let rival = if walks[node] == first { next } else { first };
                    let own = rival.wrapping_sub(walks[node]).clamp(-BLOCK, BLOCK).wrapping_add(BLOCK);
                    let near = if walks[node] <= self.room_reach { own } else { 0 };
                    sums[0] = sums[0].wrapping_add(own.wrapping_mul(land[node]).into());
                    sums[1] = sums[1].wrapping_add(near.wrapping_mul(room[node]).into());
                }
                shares.land.push(sums[0] as f32);
                shares.room.push(sums[1] as f32);
            }
            let (mut contested, mut all) = (0_i32, 1_i32);
            for node in 0..count {
                let is_contested = i16::from(second[node].wrapping_sub(nearest[node]) < BLOCK);
                contested = contested.wrapping_add(is_contested.wrapping_mul(land[node]).into());
                all = all.wrapping_add(land[node].into());
            }
            shares.contested = contested as f32 / all as f32;
        });
        shares
    }

    /// What one cell counts for in [`Shares`].
    pub fn share_of_a_cell(&self) -> f32 {
        FULL * f32::from(2 * BLOCK) / (self.side * self.side) as f32
    }
}
