//! The `.aux.xml` in which GDAL and QGIS keep what a format has no room for.

use crate::heightmap::formats::geo::{Definition, Transform};
use crate::heightmap::formats::grid::{Declared, Grid};
use crate::heightmap::formats::xml::{Element, elements};

/// Gives `None` if the text is no such file.
pub(super) fn declare(text: &str, grid: &mut Grid) -> Option<()> {
    let all = elements(text).filter(|all| all[0].name == "PAMDataset")?;
    let child = |parent: usize, name: &str| all.iter().find(|own| own.parent == Some(parent) && own.name == name);
    let number = (grid.band + 1).to_string();
    let band = all.iter().position(|own| own.name == "PAMRasterBand" && own.attribute("band") == Some(&number));
    let of_band = |name: &str| child(band?, name);

    let transform = child(0, "GeoTransform").and_then(|element| {
        let numbers = element.text.split(',').map(|word| word.trim().parse().ok()).collect::<Option<Vec<f64>>>()?;
        numbers.try_into().ok().map(Transform::from_gdal)
    });
    // ArcGIS keeps the system in a tree of its own.
    let system = child(0, "SRS").or_else(|| all.iter().find(|own| own.name == "WKT"));
    let Definition { crs, height_unit } = system.and_then(|system| Definition::parse(&system.text)).unwrap_or_default();
    let height_unit =
        of_band("UnitType").and_then(|unit| grid.height_unit_named(&unit.text, height_unit)).or(height_unit);
    let [scale, offset, nodata] =
        ["Scale", "Offset", "NoDataValue"].map(|name| of_band(name).and_then(Element::number));
    grid.declared = Declared { transform, crs, orientation: None, scale, offset, height_unit }.or(grid.declared);
    nodata.into_iter().for_each(|nodata| grid.mark_nodata(nodata));
    Some(())
}
