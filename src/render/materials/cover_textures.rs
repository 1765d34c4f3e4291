//! A game's own images for the covers, packed into two arrays on a worker.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use image::RgbaImage;
use image::imageops::{FilterType, resize};

use super::layered::{Layer, layered};
use crate::error::{Error, Result, check_range};
use crate::plugin::{Pending, Workers};
use crate::surface::Cover;

/// The widest texture that WebGL2 is sure to have.
const WIDEST: u32 = 2048;

/// On a terrain's entity, draws some covers with the game's own images. The others keep the palette's colours.
///
/// Where two covers meet, the higher one shows first, and rock is laid on from three sides so that no cliff stretches
/// it. The images can have any sizes. They must be uncompressed and stay in the main world, as Bevy's PNG and JPEG do.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_landrace::Cover;
/// use bevy_landrace::render::{CoverTexture, CoverTextures};
///
/// fn textures(assets: &AssetServer) -> CoverTextures {
///     let granite = CoverTexture::new(assets.load("granite.png"))
///         .normal(assets.load("granite_normal.png"))
///         .roughness(assets.load("granite_roughness.png"))
///         .width(6.0);
///     CoverTextures::default().with(Cover::Rock, granite).with(Cover::Grass, CoverTexture::new(assets.load("turf.png")))
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq)]
pub struct CoverTextures([Option<CoverTexture>; Cover::ALL.len()]);

/// The images of one cover, which must repeat at their edges.
#[derive(Clone, Debug, PartialEq)]
pub struct CoverTexture {
    colour: Handle<Image>,
    normal: Option<Handle<Image>>,
    roughness: Option<Handle<Image>>,
    height: Option<Handle<Image>>,
    width: f32,
}

impl CoverTextures {
    /// Gives a cover its images.
    pub fn with(mut self, cover: Cover, texture: CoverTexture) -> Self {
        self.0[cover as usize] = Some(texture);
        self
    }

    fn images(&self) -> impl Iterator<Item = &Handle<Image>> {
        self.0.iter().flatten().flat_map(CoverTexture::images).flatten()
    }
}

impl CoverTexture {
    /// A smooth, dull cover that repeats every 4 metres.
    pub fn new(colour: Handle<Image>) -> Self {
        Self { colour, normal: None, roughness: None, height: None, width: 4.0 }
    }

    /// Sets a normal map in which green is up, as in glTF. It does not matter whether it was loaded as sRGB.
    pub fn normal(self, normal: Handle<Image>) -> Self {
        Self { normal: Some(normal), ..self }
    }

    /// Sets a roughness map, which is grey or has the roughness in its green, as in glTF.
    pub fn roughness(self, roughness: Handle<Image>) -> Self {
        Self { roughness: Some(roughness), ..self }
    }

    /// Sets a grey map of heights. Without one, the brighter parts of the colour count as the higher.
    pub fn height(self, height: Handle<Image>) -> Self {
        Self { height: Some(height), ..self }
    }

    /// Sets how wide the images are on the ground, in the world's units.
    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    fn images(&self) -> [Option<&Handle<Image>>; 4] {
        [Some(&self.colour), self.normal.as_ref(), self.roughness.as_ref(), self.height.as_ref()]
    }
}

/// A layer for each cover that has images, in their order.
pub(super) struct Sheets<I = Handle<Image>> {
    /// With the height in alpha.
    pub colours: I,
    /// The slope along each axis, and the roughness.
    pub surfaces: I,
    /// How often each cover repeats in a metre, or 0 if it has no images.
    pub repeats: [Vec4; 2],
}

/// It counts as changed only when its sheets are.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(in crate::render) struct Packed {
    pub(super) sheets: Option<Sheets>,
    asked: Option<CoverTextures>,
    is_due: bool,
    job: Option<Pending<Result<Sheets<Image>>>>,
}

impl Packed {
    pub fn is_busy(&self) -> bool {
        self.is_due || self.job.is_some()
    }
}

pub(in crate::render) fn pack_textures(
    mut terrains: Query<(Entity, Option<&CoverTextures>, &mut Packed)>,
    (mut images, mut events): (ResMut<Assets<Image>>, MessageReader<AssetEvent<Image>>),
    (server, workers): (Res<AssetServer>, Res<Workers>),
) {
    let events: Vec<_> = events.read().collect();
    for (entity, asked, mut packed) in &mut terrains {
        let own = packed.bypass_change_detection();
        let is_modified =
            |image: &Handle<Image>| events.iter().any(|event| event.is_modified(image) || event.is_added(image));
        if own.asked.as_ref() != asked || asked.is_some_and(|asked| asked.images().any(is_modified)) {
            (own.asked, own.is_due, own.job) = (asked.cloned(), asked.is_some(), None);
        }
        let Some(asked) = asked else {
            if own.sheets.take().is_some() {
                packed.set_changed();
            }
            continue;
        };
        if own.is_due && !asked.images().any(|image| !images.contains(image) && server.load_state(image).is_loading()) {
            let copy = |own: &CoverTexture| {
                (own.width, own.images().map(|image| image.map(|image| images.get(image).cloned())))
            };
            let copies = asked.0.each_ref().map(|texture| texture.as_ref().map(copy));
            (own.is_due, own.job) = (false, Some(workers.spawn(move || pack(copies))));
        }
        let Some(done) = own.job.as_ref().and_then(Pending::take) else { continue };
        own.job = None;
        let done = done.flatten().inspect_err(|error| error!("the textures on {entity} cannot be used: {error}"));
        packed.sheets = done.ok().map(|Sheets { colours, surfaces, repeats }| Sheets {
            colours: images.add(colours),
            surfaces: images.add(surfaces),
            repeats,
        });
    }
}

/// A cover's width, and each image that it names, if that was there to be copied.
type Copies = Option<(f32, [Option<Option<Image>>; 4])>;

fn pack(covers: [Copies; Cover::ALL.len()]) -> Result<Sheets<Image>> {
    let all = covers.iter().flatten().flat_map(|(_, images)| images.iter().flatten().flatten());
    let side = all.map(|image| image.size().max_element()).max().unwrap_or(1).min(WIDEST).next_power_of_two();
    let (area, mut repeats, mut layers) = ((side * side) as usize, [0.0; 8], (Vec::new(), Vec::new()));
    for (&cover, copies) in Cover::ALL.iter().zip(covers) {
        let Some((width, images)) = copies else { continue };
        check_range("a cover's width", width, 1e-3..=1e6)?;
        repeats[cover as usize] = 1.0 / width;
        let [colour, normal, roughness, height] =
            images.map(|image| image.map(|image| texels(cover, image, side)).transpose());
        let (colour, normal, roughness) = (colour?.unwrap_or_else(|| vec![[0; 4]; area]), normal?, roughness?);
        let mean = colour.iter().map(|texel| u64::from(texel[1])).sum::<u64>() as f32 / area as f32;
        let height = height?
            .unwrap_or_else(|| colour.iter().map(|texel| [(128.0 + f32::from(texel[1]) - mean) as u8; 4]).collect());
        layers.0.push(
            colour.iter().zip(height).map(|(&[red, green, blue, _], height)| [red, green, blue, height[0]]).collect(),
        );
        let surface = |at: usize| {
            let [right, up, ..] = normal.as_ref().map_or([127, 128, 0, 0], |normal| normal[at]);
            [255 - right, up, roughness.as_ref().map_or(230, |roughness| roughness[at][1]), 255]
        };
        layers.1.push((0..area).map(surface).collect());
    }
    Ok(Sheets {
        colours: layered(layers.0, side as usize, TextureFormat::Rgba8UnormSrgb),
        surfaces: layered(layers.1, side as usize, TextureFormat::Rgba8Unorm),
        repeats: [0, 4].map(|first| Vec4::from_slice(&repeats[first..])),
    })
}

/// The numbers that an image stores, whatever colour space it is said to be in, at another size.
fn texels(cover: Cover, image: Option<Image>, side: u32) -> Result<Layer> {
    let refuse = |found: String| {
        Error::setting("a cover's image", format!("{found}, for {cover:?}"), "uncompressed, and kept in the main world")
    };
    let image = image.filter(|image| image.size().min_element() > 0).ok_or_else(|| refuse("missing".into()))?;
    let mut stored = RgbaImage::new(image.width(), image.height());
    for (x, y, texel) in stored.enumerate_pixels_mut() {
        texel.0 = match image.get_color_at(x, y).map_err(|error| refuse(error.to_string()))? {
            Color::Srgba(own) => own.to_u8_array(),
            other => other.to_linear().to_u8_array(),
        };
    }
    let sized =
        if stored.dimensions() == (side, side) { stored } else { resize(&stored, side, side, FilterType::Triangle) };
    Ok(sized.pixels().map(|texel| texel.0).collect())
}
