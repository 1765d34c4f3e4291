//! How large a file's cells are, which way up it lies, and what its heights stand for.

use bevy_landrace::files::MapUnits;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, changed};
use crate::made_files::{assert_near, esri, grey_png, mountains, read, read_with};

const DEGREES: &[u8] = br#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],UNIT["Degree",0.0174532925199433]]"#;

#[test]
fn a_degree_is_as_long_as_tables_say_at_any_latitude() {
    // A tenth of a degree each way.
    for (latitude, known) in [(0.0, [11_132.0, 11_057.4]), (45.0, [7884.7, 11_113.2]), (-75.0, [2890.2, 11_161.8])] {
        let grid = esri(&mountains(101, 101), &format!("xllcenter 10\nyllcenter {}\ncellsize 0.001", latitude - 0.05));
        for projection in [DEGREES, b"Projection GEOGRAPHIC\nUnits DD", b"+proj=longlat +datum=WGS84"] {
            let file = read(&[("a.asc", &grid), ("a.prj", projection)]).unwrap();
            assert_near(file.extent(), known, 1e-4);
            assert!(file.notes.is_empty() && file.sidecars[0].ends_with("a.prj"));
            assert_near(Some(file.into_metres().extent()), known, 0.005);
        }
    }
}

#[test]
fn oblong_cells_are_made_square_and_a_plane_keeps_its_true_slope() {
    // It rises by 0.3 to the east and by 0.4 to the south.
    let plane = Heightmap::from_fn(81, 21, |column, row| 3.0 * column as f32 + 16.0 * row as f32).unwrap();
    let file = read(&[("a.asc", &esri(&plane, "dx 10\ndy 40"))]).unwrap();
    assert_eq!((file.heightmap.values(), file.extent()), (plane.values(), Some([800.0; 2])));
    let ground = file.into_metres();
    assert_eq!((ground.width(), ground.height(), ground.cell_size()), (81, 81, 10.0));
    assert!((ground.slope([40, 33]).unwrap() - 50.0).abs() < 0.01);
}

#[test]
fn an_srtm_tile_is_placed_by_its_name() {
    let tile: Vec<_> = mountains(61, 61).values().iter().flat_map(|&height| (height as i16).to_be_bytes()).collect();
    for name in ["N44W072.hgt", "s45_e170_1arc.HGT"] {
        assert_near(read(&[(name, &tile)]).unwrap().extent(), [79_530.0, 111_122.0], 1e-3);
    }
    assert_says(&read(&[("renamed.hgt", &tile)]).unwrap().notes[0], &["no latitude", "N44W072.hgt"]);
}

#[test]
fn small_numbers_are_degrees_only_if_as_metres_they_would_be_cliffs() {
    let (keys, map) = ("xllcorner 10\nyllcorner 20\ncellsize 0.05", mountains(41, 41));
    let survey = read(&[("a.asc", &esri(&changed(&map, |height| height / 1000.0), keys))]).unwrap();
    assert_eq!((survey.extent(), survey.notes.len()), (Some([2.0; 2]), 0));
    let guessed = read(&[("a.asc", &esri(&map, keys))]).unwrap();
    assert_near(guessed.extent(), [207_900.0, 221_400.0], 0.002);
    assert_says(&guessed.notes[0], &["degrees", "--map-units"]);
    let told = read_with(&[("a.asc", &esri(&map, keys))], |options| options.map_units = Some(MapUnits::Metres));
    assert_eq!(told.unwrap().extent(), Some([2.0; 2]));
    // As we write it ourselves.
    assert_eq!(
        read(&[("a.asc", &esri(&map, "xllcorner 0\nyllcorner 0\ncellsize 0.05"))]).unwrap().extent(),
        Some([2.0; 2])
    );
}

#[test]
fn mercator_is_twice_too_long_at_60_degrees_and_feet_are_feet() {
    let map = mountains(41, 41);
    let mercator = br#"PROJCS["Web",GEOGCS["WGS 84"],PROJECTION["Mercator_Auxiliary_Sphere"],UNIT["Meter",1.0]]"#;
    let grid = esri(&map, "xllcenter 0\nyllcenter 8397738\ncellsize 100");
    assert_near(read(&[("a.asc", &grid), ("a.prj", mercator)]).unwrap().extent(), [2000.0; 2], 0.003);

    let (feet, [low, high]) = (r#"LOCAL_CS["Site",UNIT["Foot",0.3048]]"#, map.range());
    let all_in_feet = read(&[("a.asc", &grid), ("a.prj", feet.as_bytes())]).unwrap();
    assert_near(all_in_feet.extent(), [1219.2; 2], 1e-6);
    assert_near(all_in_feet.true_range(), [0.3048 * low, 0.3048 * high], 1e-6);
    assert_says(&all_in_feet.notes[0], &["unit of its map"]);
    let depths = format!(r#"{feet},VERTCS["Chart",PARAMETER["Direction",-1.0],UNIT["Meter",1.0]]"#);
    assert_eq!(read(&[("a.asc", &grid), ("a.prj", depths.as_bytes())]).unwrap().true_range(), Some([-high, -low]));
}

#[test]
fn a_world_file_turns_a_picture_north_up_whichever_way_it_lies() {
    let ground = |x: i32, y: i32| (500 + x + 10 * y) as f32;
    let steps = [1, -1].into_iter().flat_map(|one| [1, -1].map(|other| [one, other]));
    for [across, down] in steps.flat_map(|[one, other]| [[[one, 0], [0, other]], [[0, one], [other, 0]]]) {
        let place =
            |column: usize, row: usize| [0, 1].map(|axis| across[axis] * column as i32 + down[axis] * row as i32);
        let stored = Heightmap::from_fn(5, 3, |column, row| ground(place(column, row)[0], place(column, row)[1]));
        let world = [across[0], across[1], down[0], down[1], 0, 0].map(|part| format!("{}\n", 30 * part)).concat();
        let file = read(&[("a.png", &grey_png(&stored.unwrap())), ("a.pgw", world.as_bytes())]).unwrap();
        let (west, north, map) = (place(4, 2)[0].min(0), place(4, 2)[1].max(0), file.heightmap);
        let known = Heightmap::from_fn(map.width(), map.height(), |column, row| {
            ground(west + column as i32, north - row as i32)
        });
        assert_eq!(map, known.unwrap().with_cell_size(30.0).unwrap());
    }
}

#[test]
fn what_cannot_be_true_is_ignored_with_a_note() {
    let (map, picture) = (mountains(20, 20), grey_png(&mountains(20, 20)));
    let in_metres = esri(&map, "xllcorner 307000\nyllcorner 4900000\ncellsize 30");
    let cases: [(&[(&str, &[u8])], &str); 3] = [
        (&[("a.asc", &in_metres), ("a.prj", DEGREES)], "--map-units"),
        (&[("a.png", &picture), ("a.wld", b"30\n0\n0\n")], "ignored a.wld"),
        (&[("a.png", &picture), ("a.png.aux.xml", b"<PAMDataset><SRS>")], "ignored a.png.aux.xml"),
    ];
    for (files, words) in cases {
        let file = read(files).unwrap();
        assert_eq!(file.extent(), None);
        assert_says(&file.notes[0], &[words]);
    }
}

#[test]
fn heights_have_their_declared_scale_offset_and_unit_and_keep_their_stored_numbers() {
    let (map, [low, high]) = (mountains(20, 20), mountains(20, 20).range());
    let band = "<Offset>100</Offset><Scale>0.5</Scale><UnitType>ft</UnitType>";
    let metadata = format!(r#"<PAMDataset><PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>"#);
    let file = read(&[("a.png", &grey_png(&map)), ("a.png.aux.xml", metadata.as_bytes())]).unwrap();
    assert_eq!(file.heightmap, map);
    assert_near(Some(file.into_metres().range()), [low, high].map(|level| 0.3048 * (100.0 + level / 2.0)), 1e-6);

    // Units of 10 m, in which a height is 3 plus a quarter of the number.
    let scale = [10.0_f32; 3].map(f32::to_le_bytes);
    let numbers = [16_384, 3, -4, 0, 4, 8_i16].map(i16::to_le_bytes);
    let terrain =
        [b"TERRAGENTERRAIN SIZE\x01\0\0\0SCAL", scale.as_flattened(), b"ALTW", numbers.as_flattened()].concat();
    let ground = read(&[("a.ter", &terrain)]).unwrap().into_metres();
    assert_eq!((ground.values(), ground.cell_size()), (&[40.0, 50.0, 20.0, 30.0][..], 10.0));
}

#[test]
fn a_place_does_not_make_metres_of_numbers_that_are_stretched_from_black_to_white() {
    let slope = |top: f32| Heightmap::from_fn(21, 21, |column, row| top * ((column + row) as f32 / 40.0)).unwrap();
    let world = ("a.wld", &b"30 0 0 -30 0 0"[..]);
    assert_eq!(read(&[("a.png", &grey_png(&slope(255.0))), world]).unwrap().true_range(), Some([0.0, 255.0]));
    for file in [("a.png", &grey_png(&slope(65_535.0))[..]), ("a.asc", &esri(&slope(1.0), "cellsize 30"))] {
        let file = read(&[file, world]).unwrap();
        assert!(file.true_range().is_none() && file.notes[0].contains("--height-range"));
    }
}

#[test]
fn a_file_with_no_units_gets_a_believable_size_and_says_so() {
    let (map, goal) = (mountains(90, 90), Goal::default());
    let floats = |map: &Heightmap| map.values().iter().flat_map(|height| height.to_le_bytes()).collect::<Vec<_>>();
    let (stretched, tall) =
        (grey_png(&changed(&map, |height| 90.0 * (height - 600.0))), changed(&map, |height| 9.0 * height));
    let in_unit_range = floats(&changed(&map, |height| height / 2000.0));
    for file in [("a.png", &stretched[..]), ("a.r32", &in_unit_range), ("b.r32", &floats(&tall))] {
        let read = read(&[file]).unwrap();
        assert_eq!(read.true_range(), None);
        let scaled = read.into_scale(None, &goal).unwrap();
        assert_says(scaled.note.unwrap(), &["--height-range"]);
        // Real heights are kept, and the side gives way.
        assert_eq!(scaled.heightmap.values() == tall.values(), file.0 == "b.r32");
        let walkable = goal.measure(scaled.heightmap, None).unwrap().report().walkable;
        assert!((0.5..0.95).contains(&walkable), "{}: {walkable}", file.0);
    }
    let given = read_with(&[("a.png", &stretched)], |options| options.height_range = Some([-20.0, 80.0])).unwrap();
    let ground = given.into_scale(Some(700.0), &goal).unwrap();
    assert_eq!(
        (ground.heightmap.range(), ground.heightmap.extent()[0].round(), ground.note),
        ([-20.0, 80.0], 700.0, None)
    );
}
