//! Heights as text: matrices and ESRI grids, as people and their tools save them.

use bevy_landrace::files::{DecimalMark, HeightFile, ReadOptions};

use crate::fixtures::assert_says;

const ROWS: [[f32; 6]; 5] = [
    [12.5, -3.0, 1040.25, 7.0, 0.0, 18.0],
    [14.0, 2.5, 990.0, 8.75, 1.0, 11.0],
    [9.0, 4.0, 1200.5, 6.0, 3.0, 17.5],
    [8.5, 6.0, 870.0, 2.0, 4.0, 13.0],
    [7.0, 1.0, 1500.0, 9.0, 2.5, 12.0],
];

fn read(text: &str) -> bevy_landrace::Result<HeightFile> {
    HeightFile::decode(text.as_bytes(), "a.csv", &ReadOptions::default())
}

fn table(separator: &str, cell: impl Fn(f32) -> String, line: impl Fn(usize, String) -> String) -> String {
    ROWS.iter().enumerate().map(|(number, row)| line(number, row.map(&cell).join(separator))).collect()
}

fn plain(separator: &str) -> String {
    table(separator, |height| height.to_string(), |_, row| row + "\n")
}

fn indexed(separator: &str, name: impl Fn(usize) -> String) -> String {
    table(separator, |height| height.to_string(), |number, row| format!("{}{separator}{row}\n", name(number)))
}

fn in_thousands(height: f32) -> String {
    let whole = if height >= 1000.0 { format!("1,{:03}", height as u32 % 1000) } else { (height as i32).to_string() };
    format!("{whole}.{:02}", (100.0 * height.fract()) as u32)
}

fn esri() -> String {
    format!("ncols 6\nnrows 5\nxllcorner 400000.5\nyllcorner 5\ncellsize 2.5\nNODATA_value -9999\n{}", plain(" "))
}

#[test]
fn every_way_to_write_a_matrix_gives_the_same_heights() {
    let forms = [
        plain(" "),
        plain(", "),
        plain("\t").replace('.', ","),
        plain("   ").replace('.', ",").replace('\n', "\r"),
        plain(";").replace('.', ",").replace('\n', ";\r\n\r\n"),
        plain(" ").replace('\n', ";\n").replace('-', "−"),
        table(" ", |height| format!("{height:.6e}"), |_, row| format!(" {row}  # a row\n")),
        table(",", |height| format!("\"{}\"", in_thousands(height)), |_, row| row + "\n"),
        table(
            ";",
            |height| in_thousands(height).replace(',', " ").replace('.', ",").replace(' ', "."),
            |_, row| row + "\n",
        ),
        format!(
            "sep=;\nSurvey of 3.5 km, 2024;;;;;\n;;;;;\n{};;;;;\nSource: the county;;;;;\n",
            plain(";").replace('.', ",")
        ),
        format!("% Matlab\n# name: d\n5 6\n{}\u{1a}", plain(" ")),
        format!("V1,V2,V3,V4,V5,V6\n{}", plain(",")),
        format!("a,b,c,d,e,f\n-,-,-,-,-,-\n{}", plain(",")),
        format!("0,1,2,3,4,5\n{}", plain(",")),
        format!(",0,1,2,3,4,5\n{}", indexed(",", |row| row.to_string())),
        format!("y/x\t10\t20\t30\t40\t50\t60\n{}", indexed("\t", |row| (500 - 25 * row).to_string())),
        format!("\"\",\"a\",\"b\",\"c\",\"d\",\"e\",\"f\"\n{}", indexed(",", |row| format!("\"{}\"", row + 1))),
        format!("    0 1 2 3 4 5\n{}", indexed(" ", |row| row.to_string())),
        format!("name,a,b,c,d,e,f\n{}", indexed(",", |row| format!("row {row}"))),
        indexed(",", |_| String::new()),
        esri(),
        format!(
            "A title\n\n{}",
            esri().to_uppercase().replace('.', ",").replace("0 18\n", "0\n18 ").replace(' ', "\t")
        ),
        esri()
            .replace("cellsize 2.5", "dx 2.5\ndy 2.5\nbyteorder LSBFIRST")
            .replace("llcorner", "llcenter")
            .replace("-9999", "nan"),
    ];
    for text in forms {
        let utf_16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        let encodings = [
            text.clone().into_bytes(),
            format!("\u{feff}{text}").into_bytes(),
            utf_16("\u{feff}", u16::to_le_bytes),
            utf_16("", u16::to_be_bytes),
        ];
        for bytes in encodings {
            let file = HeightFile::decode(&bytes, "a.txt", &ReadOptions::default())
                .unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!((file.heightmap.width(), file.heightmap.values()), (6, ROWS.as_flattened()), "{text}");
        }
    }
}

#[test]
fn a_ramp_is_not_taken_for_a_header_and_a_guess_is_noted_and_can_be_overruled() {
    let ramp = read("0 1 2 3 4 5\n1 2 3 4 5 6\n2 3 4 5 6 7\n3 4 5 6 7 8\n4 5 6 7 8 9\n5 6 7 8 9 10").unwrap();
    assert!(ramp.heightmap.values().len() == 36 && ramp.notes.is_empty());
    let (text, mut options) = (format!("0,1,2,3,4,5\n{}", plain(",")), ReadOptions::default());
    assert_says(&read(&text).unwrap().notes[0], &["first row", "--header no"]);
    (options.header, options.index) = (Some(false), Some(true));
    assert_eq!(
        HeightFile::decode(text.as_bytes(), "a", &options).unwrap().heightmap.values()[..6],
        [1.0, 2.0, 3.0, 4.0, 5.0, -3.0]
    );
}

#[test]
fn a_number_that_could_be_decimals_or_thousands_needs_its_option() {
    let (text, mut options) = ("998;1,002\n1,010;999", ReadOptions::default());
    assert_says(read(text).unwrap_err(), &["line 1", "1,002", "--decimal"]);
    for (mark, height) in [(DecimalMark::Point, 1002.0), (DecimalMark::Comma, 1.002)] {
        options.decimal = Some(mark);
        assert_eq!(HeightFile::decode(text.as_bytes(), "a", &options).unwrap().heightmap.get([1, 0]), Some(height));
    }
    assert_eq!(read("1,250;2,500\n3,750;4").unwrap().heightmap.get([0, 0]), Some(1.25));
    assert_eq!(read("1.250 998\n3.750 4").unwrap().heightmap.get([0, 0]), Some(1.25));
}

#[test]
fn empty_cells_and_the_usual_words_are_holes() {
    assert_eq!(read("#DIV/0!,NA,5,5\n,5,#N/A,5\n5,5,nan,\n5,5,5,5").unwrap().holes, [0, 1, 4, 6, 10, 11]);
    let grid = read(&esri().replace("-9999", "0")).unwrap();
    assert_eq!((grid.holes, grid.heightmap.cell_size()), (vec![4], 2.5));
    let in_degrees = esri().replace("400000.5", "-105.5").replace("cellsize 2.5", "cellsize 0.000833333");
    // A degree of latitude is 110,583 m long at 5° north.
    assert!((read(&in_degrees).unwrap().heightmap.cell_size() - 92.152).abs() < 0.01);
}

#[test]
fn faulty_text_is_refused_with_its_line() {
    let points: String = (0..25).map(|at| format!("{} {} 7.5\n", at % 5, at / 5)).collect();
    let faults = [
        (plain(",").replace("870", "87o"), &["line 4, cell 3", "87o"][..]),
        (plain(",").replace("8.5,", "oops,"), &["line 4", "first cell"]),
        (plain(",").replace("990,", ""), &["line 2", "5 cells", "have 6"]),
        (plain(",").replace("990,", "990,1,"), &["line 2", "7 cells"]),
        (plain(",").replacen("12.5,", "", 1), &["line 1", "5 cells"]),
        (plain(",").replace(",2.5,12\n", ""), &["line 5", "cut off"]),
        (plain(";").replace("8.75", "8,75"), &["mixes", "8,75"]),
        (esri().replace(" 12\n", ""), &["cut off", "29 of the 6×5"]),
        (esri() + "4", &["line 12", "more than"]),
        (esri().replace('\n', "\r\n").replace("870", "x"), &["line 10", "\"x\""]),
        (esri().replace("nrows 5", "nrows 2.5"), &["whole number for nrows"]),
        (points + "2.3 1.7 7.5\n", &["x, y and z"]),
        ("1 2 3".to_owned(), &["3×1"]),
        ("Dear diary,\nnothing happened.".to_owned(), &["no rows of numbers"]),
    ];
    for (text, words) in faults {
        assert_says(read(&text).map(|file| file.heightmap).expect_err(&text), words);
    }
}
