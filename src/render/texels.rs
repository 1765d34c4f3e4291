//! Tables of numbers for vertex shaders. They are textures, since WebGL2 has no storage buffers, and are written in
//! place, since to change a material would have Bevy prepare all of its meshes again.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{
    Extent3d, Origin3d, TexelCopyBufferLayout, TexelCopyTextureInfo, TextureDimension, TextureFormat,
};
use bevy::render::renderer::RenderQueue;
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};

pub(super) fn plugin(app: &mut App) {
    if !app.world().contains_resource::<Assets<Image>>() {
        app.init_asset::<Image>();
    }
    let renderer = app.get_sub_app_mut(RenderApp).map(|renderer| {
        renderer.insert_resource(Texels(Some(Vec::new()))).add_systems(ExtractSchedule, extract);
        renderer.add_systems(Render, upload.in_set(RenderSystems::PrepareResources));
    });
    app.insert_resource(Texels(renderer.map(|()| Vec::new())));
}

/// A table of four numbers a texel, which begins as zeros.
pub(super) fn table(width: u32, height: u32) -> Image {
    let size = Extent3d { width, height, ..default() };
    Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba32Float, RenderAssetUsages::RENDER_WORLD)
}

struct Write {
    table: Handle<Image>,
    start: UVec2,
    texels: Vec<[f32; 4]>,
}

/// What is on its way to the GPU, if there is one.
#[derive(Resource)]
pub(super) struct Texels(Option<Vec<Write>>);

impl Texels {
    /// Writes along one row, in time for this frame.
    pub fn write(&mut self, table: &Handle<Image>, start: UVec2, texels: Vec<[f32; 4]>) {
        if let Some(writes) = &mut self.0 {
            writes.push(Write { table: table.clone(), start, texels });
        }
    }
}

fn extract(mut main: ResMut<MainWorld>, mut own: ResMut<Texels>) {
    if let (Some(new), Some(all)) = (&mut main.resource_mut::<Texels>().0, &mut own.0) {
        all.append(new);
    }
}

fn upload(mut texels: ResMut<Texels>, images: Res<RenderAssets<GpuImage>>, queue: Res<RenderQueue>) {
    let Some(writes) = &mut texels.0 else { return };
    writes.retain(|Write { table, start, texels }| {
        let Some(image) = images.get(table) else { return true };
        let origin = Origin3d { x: start.x, y: start.y, z: 0 };
        queue.write_texture(
            TexelCopyTextureInfo { origin, ..image.texture.as_image_copy() },
            bytemuck::cast_slice(texels),
            TexelCopyBufferLayout::default(),
            Extent3d { width: texels.len() as u32, ..default() },
        );
        false
    });
}
