//! What a TIFF's tags say of its place and its units.

use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::geo_keys::GeoKeys;
use crate::heightmap::formats::geo::Transform;
use crate::heightmap::formats::orientation::Orientation;
use crate::heightmap::formats::xml::{Element, elements};
use crate::heightmap::formats::{Grid, Source};

/// The XML in which GDAL keeps what TIFF has no tag for.
const GDAL_METADATA: Tag = Tag::Unknown(42_112);

pub(super) fn declare(decoder: &mut Decoder<impl Source>, grid: &mut Grid) {
    let mut numbers = |tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
    let [scale, ties, matrix, doubles] =
        [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag, Tag::GeoDoubleParamsTag]
            .map(&mut numbers);
    let directory = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let keys =
        GeoKeys { directory, doubles, text: decoder.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default() };

    // The place in a cell that its whole column and row stand for.
    let anchor = if keys.has_points() { 0.0 } else { -0.5 };
    grid.declared.transform = match (&scale[..], &matrix[..]) {
        (&[across, down, ..], _) if across != 0.0 && down != 0.0 => {
            // Software that meant the opposite wrote most such files, so GDAL takes them for north up too.
            let note = "its scale from north to south is negative, and it was taken to lie north up all the same";
            grid.notes.extend((down < 0.0).then(|| note.to_owned()));
            let [column, row, _, x, y] = ties.first_chunk().copied().unwrap_or_default();
            Some(Transform::north_up([0.0; 2], [across, down.abs()]).anchored([column + anchor, row + anchor], [x, y]))
        }
        (_, &[across_x, down_x, _, x, across_y, down_y, _, y, ..]) => Some(
            Transform { first: [0.0; 2], across: [across_x, across_y], down: [down_x, down_y] }
                .anchored([anchor; 2], [x, y]),
        ),
        _ => None,
    };
    if grid.declared.transform.is_none() && ties.len() > 6 {
        grid.notes
            .push("it is placed by control points, which give no cell size: warp it, as gdalwarp does".to_owned());
    }
    grid.declared.crs = keys.crs(&mut grid.notes);
    grid.declared.orientation = decoder.get_tag_unsigned(Tag::Orientation).ok().and_then(Orientation::numbered);
    let of_system = keys.height_unit();
    // Many writers leave rubbish here, so like GDAL we heed it only beside a vertical coordinate system.
    if let (Some(_), Some(&scale), Some(&[_, _, stored, _, _, height])) = (of_system, scale.get(2), ties.first_chunk())
        && scale != 0.0
    {
        (grid.declared.scale, grid.declared.offset) = (Some(scale), Some(height - stored * scale));
    }

    let items = decoder.get_tag_ascii_string(GDAL_METADATA).ok().and_then(|text| elements(&text)).unwrap_or_default();
    let band = grid.band.to_string();
    let item = |role: &str| {
        items.iter().find(|item| item.attribute("role") == Some(role) && item.attribute("sample") == Some(&band))
    };
    grid.declared.scale = item("scale").and_then(Element::number).or(grid.declared.scale);
    grid.declared.offset = item("offset").and_then(Element::number).or(grid.declared.offset);
    let named = item("unittype").and_then(|unit| grid.height_unit_named(&unit.text, of_system));
    grid.declared.height_unit = named.or(of_system).or(grid.declared.height_unit);
}
