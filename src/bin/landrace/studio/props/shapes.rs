//! Low-polygon trees and rocks, gathered into one mesh.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use bevy_landrace::Palette;

pub fn colour([red, green, blue]: [u8; 3]) -> Vec3 {
    Color::srgb_u8(red, green, blue).to_linear().to_vec3()
}

#[derive(Default)]
pub struct Shapes {
    positions: Vec<Vec3>,
    colours: Vec<Vec4>,
}

impl Shapes {
    pub fn tree(&mut self, place: Transform, palette: &Palette, whim: f32, is_conifer: bool) {
        self.spindle(place, 3, &[(0.32, -0.8), (0.2, 2.2)], colour([92, 68, 48]));
        if is_conifer {
            let needles = colour(palette.lush) * Vec3::new(0.5, 0.62, 0.8) * (0.75 + 0.5 * whim);
            self.spindle(place, 6, &[(1.9, 1.2), (0.0, 5.0)], needles);
            self.spindle(place, 6, &[(1.35, 3.2), (0.0, 7.0)], 1.25 * needles);
        } else {
            let leaves = colour(palette.lush).lerp(colour(palette.grass), 0.9 * whim) * 0.95;
            self.spindle(place, 5, &[(0.0, 1.4), (2.1, 2.5), (1.7, 4.2), (0.0, 5.1)], leaves);
        }
    }

    /// A shape with flat faces, through rings of a radius and a height. Each ring is turned half a face on the last.
    pub fn spindle(&mut self, place: Transform, faces: u8, rings: &[(f32, f32)], colour: Vec3) {
        let point = |ring: usize, face: u8| {
            let angle = (f32::from(face) + 0.5 * ring as f32) * std::f32::consts::TAU / f32::from(faces);
            place.transform_point(Quat::from_rotation_y(angle) * Vec3::new(rings[ring].0, rings[ring].1, 0.0))
        };
        for (ring, face) in (1..rings.len()).flat_map(|ring| (0..faces).map(move |face| (ring, face))) {
            if rings[ring - 1].0 > 0.0 {
                self.positions.extend([point(ring - 1, face), point(ring - 1, face + 1), point(ring, face)]);
            }
            if rings[ring].0 > 0.0 {
                self.positions.extend([point(ring, face), point(ring - 1, face + 1), point(ring, face + 1)]);
            }
        }
        self.colours.resize(self.positions.len(), colour.extend(1.0));
    }

    pub fn into_mesh(self) -> Option<Mesh> {
        let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD);
        (!self.positions.is_empty()).then(|| {
            let mesh = mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions);
            mesh.with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours).with_computed_flat_normals()
        })
    }
}
