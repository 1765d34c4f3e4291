//! The sphere-of-influence graph, as a row of bits for each planet.

/// Circles that touch count as meeting. Symmetric maps have many such ties, and rounding must not decide them.
const TOUCHING: f64 = 1.0 + 1e-6;

/// A set of up to 64 × `WORDS` planets.
type Set<const WORDS: usize> = [u64; WORDS];

#[inline(always)]
fn each<const WORDS: usize>(set: Set<WORDS>, mut visit: impl FnMut(usize)) {
    for (word, mut bits) in set.into_iter().enumerate() {
        while bits != 0 {
            visit(64 * word + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

#[inline(always)]
fn combined<const WORDS: usize>(one: Set<WORDS>, other: Set<WORDS>, by: impl Fn(u64, u64) -> u64) -> Set<WORDS> {
    std::array::from_fn(|word| by(one[word], other[word]))
}

fn size<const WORDS: usize>(set: Set<WORDS>) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

pub(super) struct Influence<const WORDS: usize> {
    neighbours: Vec<Set<WORDS>>,
}

impl<const WORDS: usize> Influence<WORDS> {
    /// From the distance between each pair of `count` planets, row by row.
    pub fn new(distances: &[f64], count: usize) -> Self {
        let mut radii = vec![f64::MAX; count];
        for (own, row) in distances.chunks(count).enumerate() {
            let before = radii[own];
            radii
                .iter_mut()
                .zip(row)
                .for_each(|(radius, &distance)| *radius = if distance < *radius { distance } else { *radius });
            radii[own] = before;
        }
        let around = |(own, row): (usize, &[f64])| {
            let mut set = [0; WORDS];
            for (other, (distance, radius)) in row.iter().zip(&radii).enumerate() {
                set[other / 64 % WORDS] |= u64::from(*distance <= (radii[own] + radius) * TOUCHING) << (other % 64);
            }
            set[own / 64] &= !(1 << (own % 64));
            set
        };
        Self { neighbours: distances.chunks(count).enumerate().map(around).collect() }
    }

    pub fn degrees(&self) -> Vec<f64> {
        self.neighbours.iter().map(|&set| size(set).into()).collect()
    }

    /// Each edge once, the lower planet first.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        let mut edges = Vec::with_capacity(4 * self.neighbours.len());
        for (own, &set) in self.neighbours.iter().enumerate() {
            let later =
                std::array::from_fn(|word| u64::MAX.checked_shl(own.saturating_sub(64 * word) as u32).unwrap_or(0));
            each(combined(set, later, |set, later| set & later), |other| edges.push([own, other]));
        }
        edges
    }

    /// The mean share of the pairs of a planet's neighbours that are joined.
    pub fn clustering(&self, edges: &[[usize; 2]], degrees: &[f64]) -> f64 {
        let shares: Vec<_> = degrees.iter().map(|degree| 1.0 / (degree * (degree - 1.0)).max(1.0)).collect();
        let of_edge = |&[one, other]: &[usize; 2]| {
            f64::from(size(combined(self.neighbours[one], self.neighbours[other], |one, other| one & other)))
                * (shares[one] + shares[other])
        };
        edges.iter().map(of_edge).sum::<f64>() / degrees.len() as f64
    }

    /// Each planet's betweenness from 0 to 1, by Brandes's algorithm, and the number of components.
    pub fn betweenness_and_components(&self) -> (Vec<f64>, usize) {
        let count = self.neighbours.len();
        let (mut betweenness, mut components) = (vec![0.0; count], 0);
        let (mut paths, mut onward, mut steps) = (vec![0.0; count], vec![0.0; count], Vec::with_capacity(4 * count));
        for source in 0..count {
            let (mut ring, mut lowest) = ([0; WORDS], source);
            ring[source / 64] = 1 << (source % 64);
            let mut seen = ring;
            steps.clear();
            paths.fill(0.0);
            onward.fill(0.0);
            paths[source] = 1.0;
            // Only the edges that lead one ring further out lie on shortest paths.
            while ring != [0; WORDS] {
                let mut next = [0; WORDS];
                each(ring, |planet| {
                    let outer = combined(self.neighbours[planet], seen, |neighbours, seen| neighbours & !seen);
                    (next, lowest) = (combined(next, outer, |next, outer| next | outer), lowest.min(planet));
                    each(outer, |outer| steps.push((planet, outer)));
                });
                (seen, ring) = (combined(seen, next, |seen, next| seen | next), next);
            }
            components += usize::from(lowest == source);
            steps.iter().for_each(|&(inner, outer)| paths[outer] += paths[inner]);
            steps.iter().rev().for_each(|&(inner, outer)| onward[inner] += 1.0 / paths[outer] + onward[outer]);
            onward[source] = 0.0;
            betweenness
                .iter_mut()
                .zip(paths.iter().zip(&onward))
                .for_each(|(sum, (paths, onward))| *sum += paths * onward);
        }
        let pairs = ((count - 1) * (count - 2)).max(1) as f64;
        (betweenness.into_iter().map(|sum| sum / pairs).collect(), components)
    }
}
