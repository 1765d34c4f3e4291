//! The repeating patterns that give ground and water their detail, made when the app starts.
//!
//! There is one for each cover, then one of noise and one of waves. A texel holds a slope along each axis, a height
//! and a tone, all about a middle grey. The noise has four unrelated channels.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::layered::{Layer, layered};
use crate::math::random::{derive, unit};
use crate::math::{lerp, smoothstep};
use crate::surface::Cover;

const SIDE: usize = 256;

/// A height and a tone at each texel.
struct Relief(Vec<Vec2>);

pub(super) fn bake() -> Image {
    let noises =
        [1, 2, 3, 4].map(|seed| spread(&Relief::of(|at| Vec2::splat(fractal(at, 5, 6, 0.62, seed))).heights()));
    let noise = (0..SIDE * SIDE).map(|at| noises.each_ref().map(|noise| noise[at])).collect();
    let waves = Relief::of(|at| {
        let warped = at + 0.04 * Vec2::new(fractal(at, 6, 2, 0.5, 1), fractal(at, 6, 2, 0.5, 2));
        Vec2::new(fractal(warped, 7, 3, 0.42, 3), fractal(at, 12, 3, 0.7, 5) - 2.0 * facet(warped, [14, 14], 4).edge)
    });
    let covers = Cover::ALL.iter().map(|&cover| relief(cover).layer());
    layered(covers.chain([noise, waves.layer()]).collect(), SIDE, TextureFormat::Rgba8Unorm)
}

fn relief(cover: Cover) -> Relief {
    let soil =
        |height: f32| Relief::of(|at| Vec2::new(height * fractal(at, 6, 6, 0.6, 7), 0.3 * fractal(at, 16, 4, 0.9, 8)));
    match cover {
        Cover::Sand => Relief::of(|at| {
            let ripples =
                ops::sin(std::f32::consts::TAU * (11.0 * at.y + 3.0 * at.x + 1.3 * fractal(at, 4, 2, 0.5, 1)));
            let grains = fractal(at, 64, 2, 1.0, 3);
            Vec2::new(0.14 * ripples + fractal(at, 4, 3, 0.5, 2) + 0.05 * grains, grains + 0.15 * ripples)
        }),
        Cover::Grass => soil(3.0).strewn(7000, [3.0, 8.0], 0.14, 3.0),
        Cover::Forest => soil(5.0).strewn(2600, [2.0, 5.0], 0.55, 1.5).strewn(40, [10.0, 26.0], 0.05, 2.5),
        Cover::Scree => soil(2.0).strewn(2200, [2.0, 6.0], 0.8, 3.0).strewn(190, [5.0, 17.0], 0.7, 11.0),
        Cover::Road => soil(2.5).strewn(700, [1.0, 2.6], 0.8, 1.6).strewn(26, [3.0, 6.0], 0.7, 3.0),
        Cover::Snow => Relief::of(|at| Vec2::new(fractal(at, 4, 5, 0.45, 1), fractal(at, 32, 3, 0.9, 2))),
        Cover::Rock => Relief::of(|at| {
            let warped = at + 0.014 * Vec2::new(fractal(at, 8, 3, 0.55, 1), fractal(at, 8, 3, 0.55, 2));
            let ([blocks, chips], rough) =
                ([facet(warped, [4, 7], 3), facet(warped, [13, 19], 4)], fractal(at, 8, 5, 0.62, 5));
            // Only some joints have opened.
            let crack = smoothstep(0.07, 0.0, blocks.edge) * smoothstep(-0.15, 0.2, fractal(at, 5, 2, 0.5, 6));
            let height = blocks.height * smoothstep(0.0, 0.14, blocks.edge)
                + 0.3 * chips.height * smoothstep(0.0, 0.25, chips.edge);
            Vec2::new(
                height + 0.3 * rough - 0.15 * crack,
                0.35 * blocks.tone + 0.25 * chips.tone + 0.6 * rough - 0.8 * crack,
            )
        }),
    }
}

impl Relief {
    /// `at` is given a place from 0 to 1.
    fn of(at: impl Fn(Vec2) -> Vec2) -> Self {
        Self(
            (0..SIDE * SIDE)
                .map(|index| at(Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) / SIDE as f32))
                .collect(),
        )
    }

    /// With stones, leaves or blades on it. `lengths` are in texels from the middle, and `width` is a share of that.
    fn strewn(mut self, count: u64, lengths: [f32; 2], width: f32, height: f32) -> Self {
        for number in 0..count {
            let [x, y, turn, size, tone, tilt] =
                [0, 1, 2, 3, 4, 5].map(|label| unit(derive(derive(count, number), label)));
            let (length, along) =
                (lerp(lengths[0], lengths[1], size * size), Vec2::from_angle(std::f32::consts::TAU * turn));
            let (middle, reach) = ((Vec2::new(x, y) * SIDE as f32).as_ivec2(), length as i32 + 1);
            for step in (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| IVec2::new(across, down))) {
                let own = along.rotate(step.as_vec2()) / Vec2::new(length, (width * length).max(0.9));
                let out = own
                    .abs()
                    .max_element()
                    .max((own.x + own.y * (0.4 + tilt)).abs() * 0.75)
                    .max((own.x - own.y).abs() * 0.65);
                let top = height * (0.4 + 0.6 * size) * (smoothstep(1.0, 0.55, out) + 0.4 * own.x + 0.4 * tilt);
                let at = (middle + step).rem_euclid(IVec2::splat(SIDE as i32));
                let texel = &mut self.0[at.y as usize * SIDE + at.x as usize];
                if out < 1.0 && top > texel.x {
                    *texel = Vec2::new(top, tone - 0.3 - 0.45 * smoothstep(0.7, 1.0, out));
                }
            }
        }
        self
    }

    fn heights(&self) -> Vec<f32> {
        self.0.iter().map(|texel| texel.x).collect()
    }

    fn layer(&self) -> Layer {
        let (heights, tones) = (self.heights(), Vec::from_iter(self.0.iter().map(|texel| texel.y)));
        let slopes = |[right, down]: [usize; 2]| {
            let at = |index: usize, by: usize| {
                heights[(index / SIDE + by * down) % SIDE * SIDE + (index + by * right) % SIDE]
            };
            Vec::from_iter((0..SIDE * SIDE).map(|index| at(index, 1) - at(index, SIDE - 1)))
        };
        let channels = [slopes([1, 0]), slopes([0, 1]), heights.clone(), tones].map(|channel| spread(&channel));
        (0..SIDE * SIDE).map(|at| channels.each_ref().map(|channel| channel[at])).collect()
    }
}

/// As bytes, with the mean in the middle and three standard deviations to each end.
fn spread(values: &[f32]) -> Vec<u8> {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let deviation =
        (values.iter().map(|value| (value - mean) * (value - mean)).sum::<f32>() / values.len() as f32).sqrt();
    values.iter().map(|value| (128.0 + 42.5 * (value - mean) / deviation) as u8).collect()
}

/// Two numbers from −0.5 to 0.5 for a corner of a lattice that repeats.
fn whims(corner: IVec2, period: IVec2, seed: u64) -> Vec2 {
    let corner = corner.rem_euclid(period);
    let hash = derive(seed, (corner.y * period.x + corner.x) as u64);
    Vec2::new(f32::from(hash as u16), f32::from((hash >> 16) as u16)) / 65535.0 - 0.5
}

/// Gradient noise that repeats, with so many cycles in its first octave.
fn fractal(at: Vec2, cycles: i32, octaves: u32, gain: f32, seed: u64) -> f32 {
    let octave = |octave: u32| {
        let (period, seed) = (cycles << octave, 16 * seed + u64::from(octave));
        let place = at * period as f32 + 0.37 * seed as f32;
        let (corner, within) = (place.floor().as_ivec2(), place - place.floor());
        let [a, b, c, d] = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]
            .map(|step| whims(corner + step, IVec2::splat(period), seed).dot(within - step.as_vec2()));
        let eased = within * within * (3.0 - 2.0 * within);
        2.0 * lerp(lerp(a, b, eased.x), lerp(c, d, eased.x), eased.y)
    };
    (0..octaves).rev().fold(0.0, |finer, own| octave(own) + gain * finer)
}

/// A point on one of the tilted plates that tile the plane.
struct Facet {
    height: f32,
    tone: f32,
    /// About how far it is from the next plate.
    edge: f32,
}

fn facet(at: Vec2, counts: [i32; 2], seed: u64) -> Facet {
    let (period, mut nearest) = (IVec2::from(counts), [(f32::MAX, IVec2::ZERO, Vec2::ZERO); 2]);
    let place = at * period.as_vec2();
    for corner in (0..9).map(|step| place.floor().as_ivec2() + IVec2::new(step % 3 - 1, step / 3 - 1)) {
        let offset = place - (corner.as_vec2() + 0.5 + 0.9 * whims(corner, period, seed));
        let own = (0.6 * offset.length() + 0.4 * offset.abs().max_element(), corner, offset);
        nearest = if own.0 < nearest[0].0 {
            [own, nearest[0]]
        } else if own.0 < nearest[1].0 {
            [nearest[0], own]
        } else {
            nearest
        };
    }
    let [(distance, corner, offset), (next, ..)] = nearest;
    let [tilt, own] = [1, 2].map(|label| whims(corner, period, 100 * seed + label));
    Facet { height: 0.35 + 0.5 * own.x + 1.3 * tilt.dot(offset), tone: own.y, edge: next - distance }
}
