//! Makes the built-in samples from noise and erosion.
//!
//! `cargo run --example make_samples -- FOLDER [NAME]...` writes them as 16-bit PNGs. The crate embeds those in
//! `assets/samples`. One pixel is one metre, and 65535 is [`TALLEST`] metres.

mod field;
mod ground;
mod landforms;

use std::error::Error;
use std::path::PathBuf;

use image::{ImageBuffer, Luma};
use rayon::prelude::*;

const TALLEST: f32 = 160.0;

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("name the folder to write to")?);
    let names: Vec<_> = arguments.collect();
    let wanted =
        landforms::ALL.par_iter().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name));
    wanted.try_for_each(|(name, landform)| {
        let map = landform()?.cropped()?;
        // Steps of 2 cm are too fine to see, and make the files half the size.
        let levels = map.values().iter().map(|metres| (metres / TALLEST * 65535.0) as u16 & !7).collect();
        let picture = ImageBuffer::<Luma<u16>, Vec<_>>::from_raw(map.width() as u32, map.height() as u32, levels);
        let file = std::io::BufWriter::new(std::fs::File::create(folder.join(format!("{name}.png")))?);
        let (compression, filter) =
            (image::codecs::png::CompressionType::Best, image::codecs::png::FilterType::Adaptive);
        let encoder = image::codecs::png::PngEncoder::new_with_quality(file, compression, filter);
        picture.ok_or("the heights do not fill the picture")?.write_with_encoder(encoder)?;
        println!("{name}: {:.0?} m", map.range());
        Ok(())
    })
}
