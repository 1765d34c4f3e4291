//! Lists of points, Surfer's and GRASS's grids, files with a header beside them, and what is refused.

use bevy_landrace::Heightmap;

use crate::fixtures::assert_says;
use crate::made_files::{assert_near, mountains, read, read_with, rows_of};

/// The column, the row and the height of each vertex.
fn points(map: &Heightmap) -> Vec<(usize, usize, f32)> {
    map.values().iter().enumerate().map(|(index, &height)| (index % map.width(), index / map.width(), height)).collect()
}

#[test]
fn points_make_the_same_grid_in_any_order_and_spelling() {
    let map = mountains(9, 8).with_cell_size(2.5).unwrap();
    let mut shuffled = points(&map);
    shuffled.sort_by_key(|point| (point.0 * 37 + point.1 * 11) % 17);
    let forms: [(&str, &str, &dyn Fn(f64, f64, f32) -> String); 7] = [
        ("a.xyz", "", &|x, y, z| format!("{x} {y} {z}\n")),
        ("a.txt", "", &|x, y, z| format!("{x:.3}\t{y:.3}\t{z}\t7\n")),
        ("a.csv", "X,Y,Z\n", &|x, y, z| format!("{x},{y},{z}\r\n")),
        ("a.csv", "Survey of May\nname;Northing (m);Easting (m);Elevation\n", &|x, y, z| {
            format!("p;{y};{x};{z}\n").replace('.', ",")
        }),
        ("a.csv", "X,Y,fid,DN\n", &|x, y, z| format!("{x},{y},3,{z}\n")),
        ("a.csv", "OBJECTID,grid_code,POINT_X,POINT_Y\n", &|x, y, z| format!("1,{z},{x},{y}\n")),
        ("a.csv", "x,y,z,kind\n", &|x, y, z| format!("{x},{y},{z},ground\n")),
    ];
    for (name, heading, line) in forms {
        let line = |&(column, row, z): &_| line(4_312_000.0 + 2.5 * column as f64, 5_900_000.0 - 2.5 * row as f64, z);
        // Four columns with no names are only taken for points if they are many.
        let text = heading.to_owned() + &shuffled.iter().map(line).collect::<String>().repeat(2);
        assert_eq!(read(&[(name, text.as_bytes())]).unwrap().heightmap, map, "{heading}");
    }
}

#[test]
fn points_that_are_left_out_are_holes_and_rounded_degrees_still_make_a_grid() {
    let map = mountains(40, 30);
    let line =
        |(column, row, z)| format!("{:.5},{:.5},{z}\n", 45.0 - row as f64 / 3600.0, 7.0 + column as f64 / 3600.0);
    let kept = points(&map).into_iter().filter(|point| point.0 != 5);
    let file =
        read(&[("a.csv", ("lat,lon,elev\n".to_owned() + &kept.map(line).collect::<String>()).as_bytes())]).unwrap();
    assert_eq!(file.holes, (0..30).map(|row| 40 * row + 5).collect::<Vec<_>>());
    assert_eq!(file.heightmap.get([39, 29]), map.get([39, 29]));
    assert_near(file.extent(), [854.2, 895.2], 0.002);
}

#[test]
fn the_names_of_the_columns_give_their_units() {
    let file = read(&[("a.csv", b"X (ft),Y (ft),Depth (fathoms)\n0,0,1\n100,0,2\n0,50,3\n100,50,10\n")]).unwrap();
    assert_near(file.extent(), [30.48, 15.24], 1e-6);
    assert_near(file.true_range(), [-18.288, -1.8288], 1e-6);
}

#[test]
fn what_is_no_grid_of_points_is_named() {
    let scattered: String = (0..200_u32).map(|at| format!("{} {} 5\n", at * 7919 % 1009, at * at % 997)).collect();
    assert_says(read(&[("a.txt", scattered.as_bytes())]).unwrap_err(), &["scattered points", "--index no"]);
    assert_eq!(
        read_with(&[("a.txt", scattered.as_bytes())], |options| options.index = Some(false)).unwrap().heightmap.width(),
        3
    );
    assert_says(read(&[("a.xyz", b"0 0 1\n1 0 2\n0 1 3\n1 1 4\n1 0 9\n")]).unwrap_err(), &["line 5", "second height"]);
    assert_says(read(&[("a.csv", b"x,y,z\nabout 0,0,1\n1,0,2\n")]).unwrap_err(), &["line 2", "not a number"]);
}

#[test]
fn surfer_has_its_south_row_first_in_all_three_forms() {
    let (blank, doubles) =
        (1.701_41e38, |numbers: &[f64]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>());
    let heights = [1.0, 2.0, 3.0, 4.0, blank, 6.0];
    let floats = heights.map(|height| (height as f32).to_le_bytes());
    let forms = [
        b"DSAA\r\n3 2\r\n100 120\r\n50 60\r\n1 6\r\n1 2\r\n3\r\n\r\n4 1.70141e+038 6\r\n".to_vec(),
        [b"DSBB\x03\0\x02\0", &doubles(&[100.0, 120.0, 50.0, 60.0, 1.0, 6.0])[..], floats.as_flattened()].concat(),
        [
            &b"DSRB\x04\0\0\0\x01\0\0\0GRID\x48\0\0\0\x02\0\0\0\x03\0\0\0"[..],
            &doubles(&[100.0, 50.0, 10.0, 10.0, 1.0, 6.0, 0.0, blank]),
            b"DATA\x30\0\0\0",
            &doubles(&heights),
        ]
        .concat(),
    ];
    for form in forms {
        let file = read(&[("a.grd", &form)]).unwrap();
        assert_eq!(
            (&file.heightmap.values()[2..], file.extent(), &file.holes[..]),
            (&[6.0, 1.0, 2.0, 3.0][..], Some([20.0, 10.0]), &[1][..])
        );
        assert_says(read(&[("a.grd", &form[..form.len() - 5])]).unwrap_err(), &["cut off"]);
    }
}

#[test]
fn a_grass_grid_has_its_bounds_its_nulls_and_its_multiplier() {
    let text = b"north: 40\nsouth: 0\neast: 30\nwest: 0\nrows: 2\ncols: 3\nmultiplier: 2\n1 2 *\n4 5 6\n";
    let file = read(&[("a.txt", text)]).unwrap();
    assert_eq!((file.extent(), file.true_range(), file.holes), (Some([20.0; 2]), Some([2.0, 12.0]), vec![2]));
}

#[test]
fn a_header_gives_the_layout_of_the_file_beside_it() {
    let map = mountains(20, 15).with_cell_size(30.0).unwrap();
    let words = |row: &[f32]| row.iter().flat_map(|&height| (height as i16).to_be_bytes()).collect::<Vec<_>>();
    let floats: Vec<_> = map.values().iter().flat_map(|height| height.to_le_bytes()).collect();
    let by_lines: Vec<_> =
        map.values().chunks(20).flat_map(|row| [vec![7; 40], words(row), vec![9; 4]].concat()).collect();
    let by_pixels: Vec<_> = map.values().chunks(1).flat_map(|height| [vec![7; 2], words(height)].concat()).collect();
    let envi = "ENVI\nsamples = 20\nlines = 15\nbands = 2\ndata type = 2\ninterleave = bip\nbyte order = 1\nmap info = {UTM, 1, 1,\n 0, 0, 30, 30}";
    let cases = [
        (["a.flt", "a.hdr"], floats, "ncols 20\nnrows 15\ncellsize 30\nbyteorder LSBFIRST", None),
        (["W020N40.DEM", "W020N40.HDR"], words(map.values()), "NROWS 15\nNCOLS 20\nXDIM 30\nYDIM 30", None),
        (
            ["a.bil", "a.hdr"],
            by_lines,
            "NROWS 15\nNCOLS 20\nNBANDS 2\nNBITS 16\nBYTEORDER M\nTOTALROWBYTES 84\nXDIM 30\nYDIM 30",
            Some("2"),
        ),
        (["a.img", "a.img.hdr"], by_pixels, envi, Some("2")),
    ];
    for ([name, header_name], bytes, header, band) in cases {
        let files = |length: usize| [(name, &bytes[..length]), (header_name, header.as_bytes())];
        assert_eq!(
            read_with(&files(bytes.len()), |options| options.band = band.map(String::from)).unwrap().heightmap,
            map,
            "{name}"
        );
        if name != "W020N40.DEM" {
            assert_says(read(&files(bytes.len() - 9)).unwrap_err(), &["cut off", header_name]);
        }
    }
    assert_says(read(&[("a.bil", &[1; 600])]).unwrap_err(), &["needs its header"]);
    assert_says(read(&[("a.hdr", b"ncols 20\nnrows 15")]).unwrap_err(), &["describes another file"]);
}

#[test]
fn what_is_refused_is_named_for_what_it_is_and_never_as_too_large() {
    let (column, prose, mesh) = ("1.5\n".repeat(20_000), "some words\n".repeat(20_000), "v 1 2 3\n".repeat(20_000));
    let line = rows_of(&mountains(150, 150)).replace('\n', " ");
    let cases: [(&str, &[u8], &str); 9] = [
        ("a.grd", b"CDF\x01\0\0\0\0", "NetCDF"),
        ("a.laz", b"LASF\0\0\0\0", "point cloud"),
        ("a.raw", b"7z\xbc\xaf\x27\x1c\0", "7-Zip"),
        ("a.tif", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("a.hgt.zip", b"<!DOCTYPE html><title>Log in</title>", "web page"),
        ("a.obj", mesh.as_bytes(), "OBJ mesh"),
        ("a.txt", column.as_bytes(), "long list"),
        ("a.txt", prose.as_bytes(), "no rows of numbers"),
        ("a.txt", line.as_bytes(), "line of its own"),
    ];
    for (name, bytes, words) in cases {
        let message = read(&[(name, bytes)]).unwrap_err().to_string();
        assert!(message.contains(words) && !message.contains("limit"), "{message}");
    }
}
