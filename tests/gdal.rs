//! Files that GDAL writes, read by the command and by GDAL itself. It needs GDAL's programs on the path.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

const SIDES: [usize; 2] = [57, 43];
const UTM: &str = "-a_srs EPSG:32619 -a_ullr 307000 4913280 308710 4911990";

/// Runs a command line in `folder`. Its words are split at spaces, and a `~` stands for a space within one.
fn run(folder: &Path, line: &str, input: &str) -> Result<String, String> {
    let mut words = line.split_whitespace().map(|word| word.replace('~', " "));
    let program = words.next().unwrap().replace("landrace", env!("CARGO_BIN_EXE_landrace"));
    let mut command = Command::new(program);
    command.args(words).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("{line}: {error}"))?;
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    output.status.success().then(|| text(&output.stdout)).ok_or_else(|| format!("{line}: {}", text(&output.stderr)))
}

fn rows_of(text: &str) -> Vec<Vec<f64>> {
    text.lines().map(|line| line.split_whitespace().map(|word| word.parse().unwrap()).collect()).collect()
}

/// Writes `whole.tif` and `holed.tif`: lopsided ground from about 20 to 230, the second with a corner of nodata.
fn write_sources(folder: &Path) {
    for (name, has_holes) in [("whole", false), ("holed", true)] {
        let height = |column: usize, row: usize| {
            let (x, y) = (column as f64, row as f64);
            let ground = 90.0 + 45.0 * libm::sin(x / 7.0) * libm::cos(y / 5.0) + 1.3 * x + 0.4 * y;
            if has_holes && column + 2 * row < 30 { -9999.0 } else { (ground * 8.0).round() / 8.0 }
        };
        let row = |row| (0..SIDES[0]).map(|column| format!("{:.3} ", height(column, row))).collect::<String>() + "\n";
        let nodata = if has_holes { "nodata_value -9999\n" } else { "" };
        let header = format!("ncols {}\nnrows {}\nxllcorner 0\nyllcorner 0\ncellsize 1\n{nodata}", SIDES[0], SIDES[1]);
        std::fs::write(folder.join("source.asc"), header + &(0..SIDES[1]).map(row).collect::<String>()).unwrap();
        run(folder, &format!("gdal_translate -q {UTM} source.asc {name}.tif"), "").unwrap();
    }
}

/// A band as GDAL has it, north up.
fn band(folder: &Path, file: &str, band: &str, transform: [f64; 6]) -> Result<Vec<f64>, String> {
    run(folder, &format!("gdal_translate -q -of ENVI -ot Float64 -a_ullr 0 1 1 0 -b {band} {file} gdal.bin"), "")?;
    let bytes = std::fs::read(folder.join("gdal.bin")).unwrap();
    let place = |index: usize| {
        let [column, row] = [index % SIDES[0], index / SIDES[0]].map(|at| at as f64);
        // Only whole quarter turns are undone.
        let step = |own: f64, other: f64| if own.abs() > other.abs() { own } else { 0.0 };
        let [_, a, b, _, d, e] = transform;
        [-(step(d, a) * column + step(e, b) * row), step(a, d) * column + step(b, e) * row]
    };
    let mut cells: Vec<_> = bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).enumerate().collect();
    cells.sort_by(|one, other| place(one.0).partial_cmp(&place(other.0)).unwrap());
    Ok(cells.into_iter().map(|cell| cell.1).collect())
}

/// The metres along a grid's middle row and its middle column, through points that PROJ puts in space.
fn extent(folder: &Path, file: &str, has_system: bool) -> Result<[f64; 2], String> {
    let along = |axis: usize| {
        let point = |step: u32| {
            let at = [0, 1]
                .map(|own| 0.5 + (SIDES[own] - 1) as f64 * if own == axis { f64::from(step) / 20.0 } else { 0.5 });
            format!("{} {}\n", at[0], at[1])
        };
        let target = if has_system { "-t_srs EPSG:4978" } else { "" };
        let points =
            rows_of(&run(folder, &format!("gdaltransform {target} {file}"), &(0..=20).map(point).collect::<String>())?);
        let length = |pair: &[Vec<f64>]| {
            pair[0].iter().zip(&pair[1]).map(|(one, other)| (one - other) * (one - other)).sum::<f64>()
        };
        Ok::<_, String>(points.windows(2).map(|pair| length(pair).sqrt()).sum())
    };
    Ok([along(0)?, along(1)?])
}

/// Makes a file with some command lines, and holds what the command finds in it against what GDAL does.
fn compare(file: &str, making: &str) -> Result<(), String> {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    write_sources(folder);
    let making =
        format!(" {making}").replace(" tr ", " gdal_translate -q ").replace('@', file.split('/').next().unwrap());
    making.split(';').try_for_each(|line| run(folder, line, "").map(drop))?;
    let for_gdal = match file.rsplit('.').next() {
        Some("gz") => format!("/vsigzip/{file}"),
        _ if file.contains('/') => format!("/vsizip/{file}"),
        _ => file.to_owned(),
    };
    let (file, json) = (file.split('/').next().unwrap(), |text: String| serde_json::from_str::<Value>(&text).unwrap());
    let (theirs, ours) = (
        json(run(folder, &format!("gdalinfo -json {for_gdal}"), "")?),
        json(run(folder, &format!("landrace inspect {file} --json"), "")?),
    );
    let transform: Option<[f64; 6]> = serde_json::from_value(theirs["geoTransform"].clone()).unwrap();
    let [values, mask] =
        ["1", "mask"].map(|name| band(folder, &for_gdal, name, transform.unwrap_or([0.0, 1.0, 0.0, 0.0, 0.0, -1.0])));
    let (values, mask) = (values?, mask?);
    run(folder, &format!("landrace render {file} --stored --out ours.r32"), "")?;
    let found = std::fs::read(folder.join("ours.r32")).unwrap();
    let found = found.as_chunks().0.iter().map(|&bytes| f64::from(f32::from_le_bytes(bytes)));
    let valid: Vec<_> =
        found.zip(values).zip(mask).filter(|cell| cell.1 > 0.0 && !cell.0.1.is_nan()).map(|cell| cell.0).collect();

    let check = |what: &str, found: Option<f64>, known: f64, slack: f64| match found {
        Some(found) if (found - known).abs() <= slack => Ok(()),
        _ => Err(format!("{what} is {found:?}, where GDAL has {known}")),
    };
    check("nodata_cells", ours["nodata_cells"].as_f64(), (SIDES[0] * SIDES[1] - valid.len()) as f64, 0.0)?;
    // JPEG decoders may round differently.
    let slack = if making.contains("JPEG") { 2.0 } else { 1e-3 };
    valid.iter().try_for_each(|&(found, known)| check("a height", Some(found), known, slack))?;
    let Some(transform) = transform else {
        return ours["extent"].is_null().then_some(()).ok_or("it has an extent".to_owned());
    };
    let system = theirs["coordinateSystem"]["wkt"].as_str().unwrap_or_default();
    let mut lengths = extent(folder, &for_gdal, !system.is_empty() && !system.starts_with("ENGCRS"))?;
    lengths.rotate_left(usize::from(transform[2].abs() > transform[1].abs()));
    (0..2).try_for_each(|axis| check("extent", ours["extent"][axis].as_f64(), lengths[axis], 0.007 * lengths[axis]))?;

    let declared = &theirs["bands"][0];
    let unit = match declared["unit"].as_str() {
        Some("ft" | "foot" | "US survey foot") => 0.3048,
        Some("cm") => 0.01,
        Some(_) => 1.0,
        // GDAL leaves this to its user. Its own slopes take heights to be in the unit of the map.
        None => {
            if system.to_lowercase().contains("foot") {
                0.3048
            } else {
                1.0
            }
        }
    };
    let (scale, offset) = (declared["scale"].as_f64().unwrap_or(1.0), declared["offset"].as_f64().unwrap_or(0.0));
    let metres = || valid.iter().map(|cell| (cell.1 * scale + offset) * unit);
    let range = [metres().fold(f64::MAX, f64::min), metres().fold(f64::MIN, f64::max)];
    (0..2).try_for_each(|end| {
        check("true_range", ours["true_range"][end].as_f64(), range[end], slack + 1e-4 * range[end].abs())
    })
}

/// Each case is a file's name, and the command lines that make it. In those, `tr` is `gdal_translate` and `@` the name.
fn assert_agree(cases: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) {
    let fault =
        |(file, making): (&str, &str)| compare(file, making).err().map(|fault| format!("{file} by {making}: {fault}"));
    let faults: Vec<_> = cases.into_iter().map(|case| fault((case.0.as_ref(), case.1.as_ref()))).collect();
    println!("{} files", faults.len());
    let faults: Vec<_> = faults.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs GDAL"]
fn every_coordinate_system_has_its_true_size_wherever_it_is_written() {
    let places = [
        "EPSG:4326 -a_ullr 20.7 69.1 20.8 69.0",
        "EPSG:4326 -a_ullr 170 -44 170.3 -44.1",
        "EPSG:4269 -a_ullr -0.1 0.1 0.1 -0.1",
        "EPSG:4326 -a_ullr 10 82 11 81.9",
        "EPSG:3857 -a_ullr 2309754 10780485 2324000 10769000",
        "EPSG:3857 -a_ullr 100000 -7000000 600000 -7400000",
        "EPSG:3395 -a_ullr 2309754 10780485 2324000 10769000",
        "EPSG:3994 -a_ullr 5800000 -4800000 5810000 -4808000",
        "EPSG:2263 -a_ullr 980000 200000 985700 195700",
        "EPSG:2992 -a_ullr 980000 900000 985700 895700",
        "EPSG:4087 -a_ullr 1000000 7000000 1005700 6995700",
        "EPSG:6933 -a_ullr 1000000 6000000 1005700 5995700",
        "EPSG:3413 -a_ullr 100000 -200000 105700 -204300",
        "EPSG:3031 -a_ullr 2500000 1800000 2505700 1795700",
        "EPSG:3034 -a_ullr 4000000 2800000 4005700 2795700",
        "EPSG:3112 -a_ullr 0 -3100000 5700 -3104300",
        "EPSG:3035 -a_ullr 2600000 1900000 2605700 1895700",
        "EPSG:3577 -a_ullr 1200000 -4800000 1205700 -4804300",
        "EPSG:25833 -a_ullr -600000 6800000 -594300 6795700",
        "EPSG:2056 -a_ullr 2600000 1200000 2600285 1199570",
        "+proj=merc~+lat_ts=30~+y_0=500000~+units=us-ft~+datum=WGS84 -a_ullr 0 30000000 57000 29957000",
        "+proj=eqc~+lat_ts=20~+datum=WGS84 -a_ullr 0 6000000 5700 5995700",
        "+proj=sinu~+datum=WGS84 -a_ullr 200000 6000000 205700 5995700",
    ];
    let forms = [
        ("a.tif", "", ""),
        ("a.tif", "-co GEOTIFF_VERSION=1.1 -mo AREA_OR_POINT=Point", ""),
        ("a.tif", "-co PROFILE=BASELINE -co TFW=YES", ""),
        ("a.asc", "", ""),
        ("a.bil", "-of EHdr", "; rm -f a.bil.aux.xml"),
        ("a.dat", "-of ENVI", "; rm -f a.dat.aux.xml"),
    ];
    let case = |place, (file, form, after)| (file, format!("tr -a_srs {place} {form} whole.tif @{after}"));
    // It counts in grads, which PROJ cannot follow in a `.prj`.
    let paris = forms[..3].iter().map(|&form| case("EPSG:4807 -a_ullr 1 52.1 1.1 52", form));
    assert_agree(places.into_iter().flat_map(|place| forms.map(|form| case(place, form))).chain(paris));
}

#[test]
#[ignore = "needs GDAL"]
fn a_grid_is_turned_north_up() {
    let corners = [
        "0 0 570 0 0 860",
        "570 860 0 860 570 0",
        "570 0 0 0 570 860",
        "0 0 0 570 860 0",
        "0 570 0 0 860 570",
        "860 0 860 570 0 0",
        "860 570 860 0 0 570",
        "0 800 540 990 280 0",
    ];
    let turned = |corners| format!("cp whole.tif b.tif; gdal_edit.py -a_ulurll {corners} b.tif");
    let forms = [
        ("a.tif", "", ""),
        ("a.png", "-ot UInt16 -co WORLDFILE=YES", "; rm a.png.aux.xml"),
        ("a.png", "-ot UInt16", ""),
    ];
    let case = |corners, (file, form, after)| (file, format!("{}; tr {form} b.tif @{after}", turned(corners)));
    assert_agree(corners.into_iter().flat_map(|corners| forms.map(|form| case(corners, form))));
}

#[test]
#[ignore = "needs GDAL"]
fn heights_have_their_scale_their_offset_and_their_unit() {
    assert_agree([
        ("a.tif", "tr -ot Int16 -a_scale 0.25 -a_offset -30 holed.tif @"),
        ("a.tif", "tr -ot Int16 -a_scale -2 whole.tif @"),
        ("a.tif", "tr -ot Byte -a_offset 1200 whole.tif @"),
        ("a.tif", "tr -a_srs EPSG:32619+5773 -a_scale 0.5 -a_offset 7 whole.tif @"),
        ("a.tif", "tr -a_srs EPSG:6348+6360 whole.tif @"),
        ("a.tif", "tr -a_srs EPSG:6348+8228 -co GEOTIFF_VERSION=1.0 whole.tif @"),
        ("a.tif", "tr -a_srs EPSG:2263+5703 whole.tif @"),
        ("a.tif", "tr whole.tif @; gdal_edit.py -units ft @"),
        ("a.tif", "tr -a_scale 10 whole.tif @; gdal_edit.py -units cm @"),
        ("a.tif", "tr -a_scale 3 -a_offset 5 -co PROFILE=GeoTIFF whole.tif @"),
        ("a.png", "tr -ot UInt16 -a_scale 0.1 -a_offset 100 whole.tif @"),
        ("a.asc", "tr -a_scale 0.1 -a_offset 100 whole.tif @"),
        ("a.dat", "tr -of ENVI -a_scale 0.1 -a_offset 100 whole.tif @; rm a.dat.aux.xml"),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn the_result_does_not_depend_on_the_compression() {
    let packings =
        ["NONE", "LZW", "LZW -co PREDICTOR=2", "DEFLATE -co PREDICTOR=2", "PACKBITS", "ZSTD -co PREDICTOR=2"];
    let kinds = [
        "-ot Byte -co PHOTOMETRIC=MINISWHITE whole.tif",
        "-ot Int16 -co ENDIANNESS=BIG -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16 holed.tif",
        "-ot UInt16 -co PHOTOMETRIC=MINISWHITE whole.tif",
        "-ot Int32 -b 1 -b mask -b 1 -co BIGTIFF=YES holed.tif",
        "-ot Int64 -b 1 -b mask -co INTERLEAVE=BAND holed.tif",
        "-ot Float32 -co PHOTOMETRIC=MINISWHITE holed.tif",
        "-ot Float64 holed.tif",
        "-ot Byte -b 1 -b 1 -b 1 -co TILED=YES whole.tif",
    ];
    let mut cases: Vec<_> =
        packings.iter().flat_map(|packing| kinds.map(|kind| format!("-co COMPRESS={packing} {kind}"))).collect();
    let others = [
        "-co COMPRESS=ZSTD -co PREDICTOR=3 -co ZSTD_LEVEL=22 holed.tif",
        "-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float64 -b 1 -b 1 holed.tif",
        "-co COMPRESS=LZW -co NBITS=16 whole.tif",
        "-co COMPRESS=ZSTD -ot UInt16 -co NBITS=11 whole.tif",
        "-co COMPRESS=JPEG -ot Byte whole.tif",
        "-co COMPRESS=JPEG -ot Byte -co PHOTOMETRIC=MINISWHITE whole.tif",
        "-co COMPRESS=WEBP -co WEBP_LOSSLESS=YES -ot Byte -b 1 -b 1 -b 1 -co TILED=YES whole.tif",
        "-of COG -co COMPRESS=ZSTD -co BLOCKSIZE=16 holed.tif",
        "-co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -srcwin -20 -20 57 43 holed.tif",
        "-co SPARSE_OK=YES -co BLOCKYSIZE=1 -scale 100 230 0 200 -ot Byte -srcwin 0 -9 57 43 whole.tif",
    ];
    cases.extend(others.map(String::from));
    assert_agree(cases.into_iter().map(|case| ("a.tif", format!("tr {case} @"))));
}

#[test]
#[ignore = "needs GDAL"]
fn holes_are_where_gdal_masks_them() {
    let inside = "--config GDAL_TIFF_INTERNAL_MASK YES -a_nodata none -mask mask -ot UInt16";
    let alpha = "-a_nodata none -b 1 -b mask -colorinterp gray,alpha";
    let rgba = "-a_nodata none -ot Byte -b 1 -b 1 -b 1 -b mask -colorinterp red,green,blue,alpha";
    assert_agree([
        ("a.tif", format!("tr {inside} holed.tif @")),
        ("a.tif", format!("tr {inside} -co TILED=YES -co COMPRESS=LZW holed.tif @; gdaladdo -q @ 2 4")),
        ("a.tif", format!("tr {inside} holed.tif b.tif; tr -of COG -co BLOCKSIZE=16 b.tif @")),
        ("a.tif", format!("tr {} holed.tif @", inside.replace("YES", "NO"))),
        ("a.tif", format!("tr {alpha} -ot Byte -co COMPRESS=DEFLATE holed.tif @")),
        ("a.tif", format!("tr {alpha} -ot Byte -co INTERLEAVE=BAND -co ALPHA=PREMULTIPLIED holed.tif @")),
        ("a.tif", format!("tr {rgba} -co COMPRESS=ZSTD holed.tif @")),
        ("a.tif", format!("tr {rgba} -co COMPRESS=WEBP -co WEBP_LOSSLESS=YES holed.tif @")),
        ("a.tif", "tr -ot Byte -b 1 -b 1 -b 1 -a_nodata 0 holed.tif @".to_owned()),
        ("a.tif", "gdalwarp -q -dstnodata nan holed.tif @".to_owned()),
        ("a.tif", "gdalwarp -q -dstnodata -3.4028234663852886e38 holed.tif @".to_owned()),
        ("a.tif", "gdalwarp -q -ot UInt32 -dstnodata 4294967295 holed.tif @".to_owned()),
        ("a.tif", "gdalwarp -q -dstnodata 1 holed.tif b.tif; tr -co PROFILE=GeoTIFF b.tif @".to_owned()),
        ("a.png", format!("tr {alpha} -ot Byte holed.tif @")),
        ("a.png", format!("tr {rgba} holed.tif @")),
        ("a.png", "tr -ot UInt16 -a_nodata 0 holed.tif @; rm a.png.aux.xml".to_owned()),
        ("a.png", "tr -ot Byte -b 1 -b 1 -b 1 -a_nodata 0 holed.tif @; rm a.png.aux.xml".to_owned()),
        ("a.webp", format!("tr {rgba} -co LOSSLESS=YES holed.tif @")),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn downloads_are_read_as_gdal_reads_them() {
    let bare = "--config GDAL_PAM_ENABLED NO";
    let degrees = "-a_srs EPSG:4326 -a_ullr -72 45 -71.9 44.9";
    let cases = [
        ("a.xyz", "whole.tif"),
        ("a.xyz", "-co COLUMN_SEPARATOR=, -co ADD_HEADER_LINE=YES -co DECIMAL_PRECISION=3 whole.tif"),
        ("a.csv", "-of XYZ -co COLUMN_SEPARATOR=, -a_ullr 100 0 385 430 whole.tif"),
        ("a.grd", "-of GSAG holed.tif"),
        ("a.grd", "-of GSBG holed.tif"),
        ("a.grd", "-of GS7BG holed.tif"),
        ("a.asc", "-a_ullr 0 860 570 0 holed.tif"),
        ("a.bil", "-of EHdr -ot Int16 holed.tif"),
        ("a.bil", "-of EHdr -ot UInt16 -b 1 -b mask -b 1 whole.tif"),
        ("a.bil", "-of EHdr -ot Byte whole.tif"),
        ("a.bil", "-of EHdr -ot Int32 holed.tif"),
        ("a.flt", "-of EHdr holed.tif"),
        ("a.bip", "-of ENVI -co INTERLEAVE=BIP -ot Float64 -b 1 -b mask holed.tif"),
        ("a.bsq", "-of ENVI -co INTERLEAVE=BSQ -ot Int16 -b 1 -b mask -co SUFFIX=ADD holed.tif"),
        ("a.img", "-of ENVI -ot UInt32 -a_ullr 100 0 385 430 whole.tif"),
    ];
    let mut cases: Vec<_> = cases.into_iter().map(|(file, form)| (file, format!("tr {bare} {form} @"))).collect();
    cases.extend([
        ("a.tif.gz", "tr holed.tif a.tif; gzip a.tif".to_owned()),
        ("a.xyz.gz", "tr whole.tif a.xyz; gzip a.xyz".to_owned()),
        ("a.zip/b.bil", format!("tr -of EHdr {degrees} holed.tif b.bil; zip -q @ b.bil b.hdr b.prj")),
        (
            "a.zip/in/b.asc",
            format!("mkdir in; tr {degrees} holed.tif in/b.asc; cp source.asc in/readme.txt; zip -qr0 @ in"),
        ),
    ]);
    assert_agree(cases);
}
