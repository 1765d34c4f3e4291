//! Files that are not read, each named for what it is.

use super::Problem;

const CONVERT: &str = "convert it to GeoTIFF, as gdal_translate does";
const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export it as a grey PNG";
const RASTERISE: &str = "make a grid of heights from it first";
const DOWNLOAD: &str = "download the file itself";

/// Bytes that a file has at some place, what it then is, and what to do with it.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"PK\x03\x04", "a zip archive within an archive", UNPACK),
    (0, b"\x1f\x8b\x08", "a gzip archive within an archive", UNPACK),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (0, b"\xfd7zXZ\0", "an xz archive", UNPACK),
    (4, b"1AY&SY", "a bzip2 archive", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
    (0, b"CDF\x01", "a NetCDF file", CONVERT),
    (0, b"CDF\x02", "a NetCDF file", CONVERT),
    (0, b"CDF\x05", "a NetCDF file", CONVERT),
    (0, b"\x89HDF\r\n", "an HDF5 or NetCDF file", CONVERT),
    (0, b"\x0e\x03\x13\x01", "an HDF4 file", CONVERT),
    (0, b"GRIB", "a GRIB file", CONVERT),
    (0, b"UHL1", "a DTED file", CONVERT),
    (0, b"EHFA_HEADER_TAG", "an Erdas Imagine file", CONVERT),
    (0, b"binterr1.", "a VTP binary terrain", CONVERT),
    (0, b"\0\0\x27\x0a\xff\xff", "part of an ArcInfo binary grid", CONVERT),
    (0, b"GRID1.2\0", "part of an ArcInfo binary grid", CONVERT),
    (0, b"SQLite format 3", "a GeoPackage, MBTiles or other SQLite database", CONVERT),
    (0, b"PMTiles", "a PMTiles archive", CONVERT),
    (4, b"jP  \r\n", "a JPEG 2000 picture", CONVERT),
    (0, b"\xff\x4f\xff\x51", "a JPEG 2000 picture", CONVERT),
    (0, b"Lerc2 ", "a LERC tile", CONVERT),
    (0, b"CntZImage", "a LERC tile", CONVERT),
    (0, b"LASF", "a LAS or LAZ point cloud", RASTERISE),
    (0, b"\0\0\x27\x0a\0\0", "a shapefile", RASTERISE),
    (0, b"glTF", "a glTF mesh", RASTERISE),
    (0, b"Kaydara FBX", "an FBX mesh", RASTERISE),
    (0, b"ply\n", "a PLY mesh or point cloud", RASTERISE),
    (0, b"ply\r\n", "a PLY mesh or point cloud", RASTERISE),
    (0, b"\x93NUMPY", "a NumPy array", "save it with tofile as .raw, or with savetxt"),
    (0, b"MATLAB 5.0", "a Matlab file", "save it as text"),
    (0, b"8BPS", "a Photoshop document", EXPORT),
    (0, b"gimp xcf", "a GIMP document", EXPORT),
    (0, b"DDS |\0", "a DDS texture", EXPORT),
    (0, b"\xabKTX ", "a KTX texture", EXPORT),
    (4, b"ftyp", "an AVIF or HEIC picture, or a video", EXPORT),
    (4, b"JXL \r\n", "a JPEG XL picture", EXPORT),
    (0, b"#?RADIANCE", "a Radiance picture", "export it as EXR"),
    (0, b"#?RGBE", "a Radiance picture", "export it as EXR"),
    (0, b"Pf\n", "a portable float map", "export it as EXR"),
    (0, b"PF\n", "a portable float map", "export it as EXR"),
    (0, b"%PDF-", "a PDF document", EXPORT),
    (0, b"\xd0\xcf\x11\xe0", "an Office document", "save it as CSV"),
    (0, b"version https://git-lfs", "a Git LFS pointer", "run git lfs pull"),
];

fn refusal(what: &str, advice: &str) -> Problem {
    format!("is {what}, which is not read: {advice}")
}

/// The refusal of a file that begins as one of these does.
pub(super) fn by_signature(opening: &[u8]) -> Option<Problem> {
    let has =
        |(at, bytes, ..): &&(usize, &[u8], &str, &str)| opening.get(*at..).is_some_and(|rest| rest.starts_with(bytes));
    SIGNATURES.iter().find(has).map(|(_, _, what, advice)| refusal(what, advice))
}

/// The same for a text, by its `opening` and its extension.
pub(super) fn by_text(opening: &str, extension: &str) -> Option<Problem> {
    let start = opening.trim_start().chars().take(400).collect::<String>().to_ascii_lowercase();
    let has_lines = |word: &str| opening.lines().filter(|line| line.starts_with(word)).count() >= 3;
    // Its first record has fixed columns, and Fortran's exponents.
    let is_usgs = opening.get(546..1024).is_some_and(|record| record.matches("D+0").count() >= 4);
    let (what, advice) = match () {
        () if start.starts_with("<!doctype html") || start.starts_with("<html") => ("a web page", DOWNLOAD),
        () if start.contains("<vrtdataset") => ("a GDAL virtual raster", CONVERT),
        () if start.starts_with("<?xml") || start.contains(" xmlns") => ("an XML document", CONVERT),
        () if start.starts_with('{') && start.contains("\":") => ("a JSON document", RASTERISE),
        () if start.starts_with("solid") && opening.contains("facet normal") => ("an STL mesh", RASTERISE),
        () if has_lines("v ") && (extension == "obj" || has_lines("f ")) => ("an OBJ mesh", RASTERISE),
        () if opening.lines().any(|line| line.starts_with('@') && line.contains("GRID")) => ("a ZMap grid", CONVERT),
        () if start.starts_with("[general]") => ("the header of an R raster", CONVERT),
        () if is_usgs && !opening[..546].contains('\n') => ("a USGS DEM", CONVERT),
        () => return None,
    };
    Some(refusal(what, advice))
}

/// The same for a binary file that has no signature.
pub(super) fn by_extension(extension: &str) -> Problem {
    match extension {
        "sdat" => refusal("a SAGA grid", CONVERT),
        "rst" => refusal("an Idrisi raster", CONVERT),
        "adf" => refusal("part of an ArcInfo binary grid", CONVERT),
        "stl" => refusal("an STL mesh", RASTERISE),
        "terrain" => refusal("a quantized-mesh tile", RASTERISE),
        _ => "is no kind of heightmap that can be read: export it as .png, .tif, .exr or .asc, \
              or name it .raw if it has no header"
            .to_owned(),
    }
}
