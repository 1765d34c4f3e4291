//! Builds a plant out of limbs, lumps and blades.

use std::f32::consts::TAU;

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use crate::math::random::{derive, unit};

/// A colour in linear light, and how much of the plant's own tint it is multiplied by.
pub(super) type Coat = Vec4;

/// The plant's own tint, this bright.
pub(super) fn tinted(brightness: f32) -> Coat {
    Vec3::splat(brightness).extend(1.0)
}

/// Level, at a share of a full turn.
pub(super) fn outward(turns: f32) -> Vec3 {
    Quat::from_rotation_y(TAU * turns) * Vec3::X
}

#[derive(Default)]
pub(super) struct Sculpt {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    coats: Vec<Coat>,
    indices: Vec<u32>,
    draws: u64,
}

impl Sculpt {
    /// One triangle with no area.
    pub fn speck() -> Self {
        let mut own = Self::default();
        let point = own.point(Vec3::ZERO, Vec3::Y, Coat::ZERO);
        own.face([point; 3]);
        own
    }

    /// The next of a fixed row of numbers from 0 to 1.
    pub fn whim(&mut self) -> f32 {
        self.draws += 1;
        unit(derive(5, self.draws))
    }

    /// A direction.
    pub fn any_way(&mut self) -> Vec3 {
        let up = 2.0 * self.whim() - 1.0;
        outward(self.whim()) * (1.0 - up * up).sqrt() + Vec3::Y * up
    }

    pub fn point(&mut self, position: Vec3, normal: Vec3, coat: Coat) -> u32 {
        self.positions.push(position);
        self.normals.push(normal.normalize_or(Vec3::Y));
        self.coats.push(coat);
        self.positions.len() as u32 - 1
    }

    pub fn face(&mut self, corners: [u32; 3]) {
        self.indices.extend(corners);
    }

    /// A tube through some points, each with its radius.
    pub fn limb(&mut self, path: &[(Vec3, f32)], sides: u32, coat: impl Fn(usize, u32) -> Coat) {
        let first = self.positions.len() as u32;
        for (ring, &(middle, radius)) in path.iter().enumerate() {
            let along = path[(ring + 1).min(path.len() - 1)].0 - path[ring.saturating_sub(1)].0;
            let turn = Quat::from_rotation_arc(Vec3::Y, along.normalize_or(Vec3::Y));
            for side in 0..sides {
                let out = turn * outward(side as f32 / sides as f32);
                self.point(middle + radius * out, out + 0.2 * Vec3::Y, coat(ring, side));
            }
        }
        for at in 0..sides * (path.len() as u32 - 1) {
            let [own, next] = [at, at / sides * sides + (at + 1) % sides].map(|corner| first + corner);
            self.indices.extend([own, next, next + sides, own, next + sides, own + sides]);
        }
    }

    /// A closed, uneven ball with so many rings of so many points. `finish` gives a point its normal and its coat.
    pub fn lump(
        &mut self,
        middle: Vec3,
        radii: Vec3,
        [rings, sides]: [u32; 2],
        rough: f32,
        finish: impl Fn(Vec3, Vec3) -> (Vec3, Coat),
    ) {
        let first = self.positions.len() as u32;
        let on_ring = |at: u32| {
            let (across, up) = ops::sin_cos(0.5 * TAU * (at / sides + 1) as f32 / (rings + 1) as f32);
            outward(((at % sides) as f32 + 0.5 * (at / sides) as f32) / sides as f32) * across + Vec3::Y * up
        };
        for way in (0..rings * sides).map(on_ring).chain([Vec3::Y, Vec3::NEG_Y]) {
            let position = middle + way * radii * (1.0 + rough * (self.whim() - 0.5));
            let (normal, coat) = finish(position, way);
            self.point(position, normal, coat);
        }
        let (top, corner) = (first + rings * sides, |ring: u32, side: u32| first + ring * sides + side % sides);
        for side in 0..sides {
            self.face([top, corner(0, side), corner(0, side + 1)]);
            self.face([top + 1, corner(rings - 1, side + 1), corner(rings - 1, side)]);
            for ring in 1..rings {
                self.face([corner(ring - 1, side), corner(ring, side), corner(ring - 1, side + 1)]);
                self.face([corner(ring - 1, side + 1), corner(ring, side), corner(ring, side + 1)]);
            }
        }
    }

    /// A pointed strip that rises along `reach` and sags by `droop` at its tip. It is lit as the ground under it is.
    pub fn blade(&mut self, root: Vec3, reach: Vec3, [width, droop]: [f32; 2], joints: u32, [low, high]: [Coat; 2]) {
        let aside = reach.cross(Vec3::Y).normalize_or(Vec3::X) * width / 2.0;
        let (first, normal) = (self.positions.len() as u32, Vec3::Y + 0.3 * reach.with_y(0.0).normalize_or_zero());
        for joint in 0..joints {
            let share = joint as f32 / joints as f32;
            let middle = root + reach * share - Vec3::Y * droop * share * share;
            for side in [-1.0, 1.0] {
                self.point(middle + side * aside * (1.0 - share * share), normal, low.lerp(high, share));
            }
        }
        self.point(root + reach - Vec3::Y * droop, normal, high);
        (first..first + 2 * joints - 1).for_each(|at| self.face([at, at + 1, at + 2]));
    }

    /// Gives each face a normal of its own, as a broken stone has.
    pub fn facet(&mut self) {
        let mut flat = Self::default();
        for face in self.indices.chunks(3) {
            let [a, b, c] = [0, 1, 2].map(|corner| face[corner] as usize);
            let normal = (self.positions[b] - self.positions[a])
                .cross(self.positions[c] - self.positions[a])
                .normalize_or_zero();
            let corners =
                [a, b, c].map(|at| flat.point(self.positions[at], normal + 0.4 * self.normals[at], self.coats[at]));
            flat.face(corners);
        }
        *self = flat;
    }

    /// How far it reaches from its foot.
    pub fn extent(&self) -> f32 {
        self.positions.iter().map(|position| position.length()).fold(0.0, f32::max)
    }

    /// So many copies in one place. The wind moves its top by `sway`.
    pub fn copies(&self, count: usize, sway: f32) -> Mesh {
        let top = self.positions.iter().map(|position| position.y).fold(1e-6, f32::max);
        let of_copy = |copy: usize| {
            self.positions.iter().map(move |own| [copy as f32, sway * crate::math::square(own.y.max(0.0) / top)])
        };
        let indices =
            (0..count).flat_map(|copy| self.indices.iter().map(move |at| at + (copy * self.positions.len()) as u32));
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions.repeat(count))
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals.repeat(count))
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.coats.repeat(count))
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, Vec::from_iter((0..count).flat_map(of_copy)))
            .with_inserted_indices(Indices::U32(indices.collect()))
    }
}
