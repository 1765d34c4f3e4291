//! An array of square, repeating textures with their mipmaps.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};

pub(super) type Layer = Vec<[u8; 4]>;

/// `side` is a power of two.
pub(super) fn layered(mut layers: Vec<Layer>, side: usize, format: TextureFormat) -> Image {
    // On WebGL2, one layer would be taken for a plain texture, and six for a cube.
    while layers.len() < 2 || layers.len().is_multiple_of(6) {
        layers.push(vec![[0; 4]; side * side]);
    }
    let size = Extent3d { width: side as u32, height: side as u32, depth_or_array_layers: layers.len() as u32 };
    let mut image = Image::new_uninit(size, TextureDimension::D2, format, RenderAssetUsages::RENDER_WORLD);
    let levels = |layer: Layer| {
        std::iter::successors(Some((layer, side)), |(layer, side)| {
            (*side > 1).then(|| (halved(layer, *side), side / 2))
        })
    };
    image.data = Some(layers.into_iter().flat_map(levels).flat_map(|(level, _)| level).flatten().collect());
    image.texture_descriptor.mip_level_count = side.ilog2() + 1;
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    image.sampler = ImageSampler::Descriptor(sampler);
    image
}

fn halved(layer: &Layer, side: usize) -> Layer {
    let mean = |at: usize| {
        let first = at / (side / 2) * 2 * side + at % (side / 2) * 2;
        let four = [0, 1, side, side + 1].map(|step| layer[first + step]);
        // Rounding up and down in turn keeps the mean from drifting.
        [0, 1, 2, 3].map(|channel| {
            ((four.iter().map(|texel| usize::from(texel[channel])).sum::<usize>() + 1 + at % 2) / 4) as u8
        })
    };
    (0..side * side / 4).map(mean).collect()
}
