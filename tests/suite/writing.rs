use std::fs;

use bevy_landrace::files::{Engine, HeightFile, ReadOptions, SurfaceMap, WriteOptions};
use bevy_landrace::prelude::*;
use tempfile::tempdir;

use crate::fixtures::{assert_says, hills};

pub const FORMATS: &[&str] = &[
    "png",
    "PNG",
    "raw",
    "r8",
    "r16",
    "r32",
    "asc",
    #[cfg(feature = "formats")]
    "tif",
    #[cfg(feature = "formats")]
    "exr",
];

#[test]
fn every_format_reads_back_within_its_precision_on_an_oblong_grid() {
    let (folder, map, mut reading) =
        (tempdir().unwrap(), hills(70, 45, 1).with_cell_size(2.5).unwrap(), ReadOptions::default());
    reading.raw_size = Some([70, 45]);
    for (extension, eight_bit) in FORMATS.iter().map(|&extension| (extension, false)).chain([("png", true)]) {
        let (path, mut options) = (folder.path().join(format!("a.{extension}")), WriteOptions::default());
        options.eight_bit = eight_bit;
        let (written, read) =
            (map.write_with(&path, &options).unwrap(), HeightFile::read(&path, &reading).unwrap().heightmap);
        let (zero, step) = written.range.map_or((0.0, 1.0), |[low, high]| (low, (high - low) / f32::from(written.top)));
        let slack = if written.range.is_some() { 0.52 * step } else { 0.0 };
        assert_eq!([read.width(), read.height()], [70, 45]);
        assert!(
            read.values().iter().zip(map.values()).all(|(stored, real)| (zero + stored * step - real).abs() <= slack),
            "{path:?}"
        );
        assert_eq!(read.cell_size() == 2.5, ["asc", "tif"].contains(&extension));
    }
}

#[test]
fn an_old_file_that_would_be_read_with_the_new_one_is_pointed_out() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.prj"), "Projection STATEPLANE\nUnits FEET").unwrap();
    assert_says(hills(9, 9, 1).write(folder.path().join("a.asc")).unwrap(), &["a.prj is from before"]);
    #[cfg(feature = "formats")]
    {
        assert!(hills(9, 9, 1).write(folder.path().join("a.tif")).unwrap().sidecars.is_empty());
        assert_eq!(Heightmap::read(folder.path().join("a.tif")).unwrap(), hills(9, 9, 1));
    }
}

#[test]
fn a_mesh_has_triangles_that_face_up_and_lie_where_the_height_queries_say() {
    let (folder, map) = (tempdir().unwrap(), hills(9, 6, 1).with_cell_size(2.0).unwrap());
    map.write(folder.path().join("a.glb")).unwrap();
    let bytes = fs::read(folder.path().join("a.glb")).unwrap();
    let words: Vec<_> = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let scene: serde_json::Value = serde_json::from_slice(&bytes[20..][..words[3] as usize]).unwrap();
    let (vertices, indices) = words[7 + words[3] as usize / 4..]
        .split_at(scene["bufferViews"][1]["byteOffset"].as_u64().unwrap() as usize / 4);
    assert_eq!(
        (words[2] as usize, indices.len(), &scene["accessors"][0]["count"]),
        (bytes.len(), 6 * 8 * 5, &54.into())
    );
    for triangle in indices.chunks(3) {
        let [a, b, c] = [0, 1, 2]
            .map(|corner| [0, 1, 2].map(|axis| f32::from_bits(vertices[8 * triangle[corner] as usize + axis])));
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
        assert!((map.height_at([x + 8.0, z + 5.0]).unwrap() - y).abs() < 1e-4);
        assert!((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]) > 0.0);
    }
}

#[test]
fn an_engine_gets_its_size_its_row_order_and_the_scale_to_type_in() {
    let folder = tempdir().unwrap();
    // It rises from 10 in the north to 138 in the south.
    let ramp =
        Heightmap::from_fn(253, 253, |_, row| 10.0 + 128.0 * row as f32 / 252.0).unwrap().with_extent(504.0).unwrap();
    let write = |engine, name: &str| {
        let mut options = WriteOptions::default();
        options.engine = Some(engine);
        let written = ramp.write_with(folder.path().join(name), &options);
        written.map(|written| (written.advice.unwrap(), Heightmap::read(folder.path().join(name)).unwrap()))
    };
    let (advice, unity) = write(Engine::Unity, "a.raw").unwrap();
    assert_eq!((unity.width(), unity.get([0, 0]), unity.get([0, 256])), (257, Some(65_535.0), Some(0.0)));
    assert_says(advice, &["Resolution 257", "X 504", "Z 504"]);
    assert_says(write(Engine::Unity, "a.r16").unwrap().0, &["Rename", ".raw"]);
    let (advice, unreal) = write(Engine::Unreal, "a.png").unwrap();
    assert_eq!((unreal.width(), unreal.get([0, 0]), unreal.get([0, 126])), (253, Some(0.0), Some(32_768.0)));
    assert_says(advice, &["X 200, Y 200, Z 25,", "Location Z 7400"]);
    assert_says(write(Engine::Godot, "a.png").unwrap_err(), &["a.png", ".exr", "Godot"]);
}

#[cfg(feature = "formats")]
#[test]
fn terrain3d_gets_whole_regions_at_a_spacing_and_a_place_that_it_takes() {
    let (folder, mut options) = (tempdir().unwrap(), WriteOptions::default());
    options.engine = Some(Engine::Godot);
    let write = |map: &Heightmap| {
        let advice = map.write_with(folder.path().join("a.exr"), &options).unwrap().advice.unwrap();
        (Heightmap::read(folder.path().join("a.exr")).unwrap(), advice)
    };
    let level = hills(513, 513, 1);
    let (file, advice) = write(&level);
    assert_eq!(file, Heightmap::from_fn(512, 512, |column, row| level.get([column, row]).unwrap()).unwrap());
    assert_says(advice, &["Vertex Spacing to 1.", "Position 0, 0,", "Scale 1 "]);
    let cases = [
        ([300, 300], 510.0, [256, 256], "Spacing to 2."),
        ([513, 385], 512.0, [512, 512], "last 127 rows"),
        (
            [1025, 1025],
            127.75,
            [512, 512],
            "Spacing to 0.25. Then import it with Import Position 0, 0, Import Scale 1 ",
        ),
        ([257, 257], 8.0, [256, 256], "Scale 8 "),
        ([100, 100], 40_880.0, [512, 512], "Spacing to 80."),
        ([4097, 257], 4096.0, [4096, 256], "Position 0, 0,"),
        ([4609, 257], 9216.0, [4608, 256], "Position -4608, 0,"),
    ];
    for ([width, height], extent, size, words) in cases {
        let (file, advice) =
            write(&Heightmap::from_fn(width, height, |column, _| column as f32).unwrap().with_extent(extent).unwrap());
        assert_eq!([file.width(), file.height()], size);
        assert_says(advice, &[words]);
    }
}

#[test]
fn the_surface_maps_show_a_known_plane_and_the_reports_counts() {
    let folder = tempdir().unwrap();
    let written = |kind: SurfaceMap, level: &Level| {
        kind.write(level, folder.path().join("a.png")).unwrap();
        image::open(folder.path().join("a.png")).unwrap()
    };
    // At 45°, facing north.
    let plane = Goal::default().measure(Heightmap::from_fn(9, 7, |_, row| row as f32).unwrap(), None).unwrap();
    assert_eq!(written(SurfaceMap::Normal, &plane).to_rgb8()[(4, 3)].0, [128, 218, 218]);
    assert_eq!(written(SurfaceMap::DirectXNormal, &plane).to_rgb8()[(4, 3)].0, [128, 37, 218]);
    assert_eq!(written(SurfaceMap::Slope, &plane).to_luma16()[(4, 3)].0, [32_768]);
    let level = Goal::default().fit(hills(90, 60, 2)).unwrap();
    let mask = written(SurfaceMap::Walkable, &level).to_luma8();
    let counts = [255, 128].map(|least| mask.iter().filter(|&&grey| grey >= least).count());
    assert_eq!(counts, [level.report().accessible_cells, level.walkable().count()]);
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_permissions_and_its_links_and_a_read_only_one_is_left_alone() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempdir().unwrap();
    let [path, link] = ["a.r32", "link.r32"].map(|name| folder.path().join(name));
    fs::write(&path, "old").and_then(|()| std::os::unix::fs::symlink(&path, &link)).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o440)).unwrap();
    assert_says(hills(4, 4, 0).write(&path).unwrap_err(), &["read-only"]);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    hills(4, 4, 0).write(&link).unwrap();
    let file = path.metadata().unwrap();
    assert_eq!((file.len(), file.permissions().mode() & 0o777, link.is_symlink()), (64, 0o640, true));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
