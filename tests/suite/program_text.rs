use bevy_landrace::__private::decode_text;
use bevy_landrace::Error;
use bevy_landrace::programs::Program;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::assert_says;
use crate::plain_program::Tree;

fn printed(text: &str) -> String {
    text.parse::<Program>().unwrap().to_string()
}

#[test]
fn any_program_prints_as_it_was_written_and_reads_the_same_in_infix() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for tree in (0..2000).map(|_| Tree::random(6, random)) {
        assert_eq!([printed(&tree.text(false)), printed(&tree.text(true))], [tree.text(false), tree.text(false)]);
    }
    for text in [
        "ridged(170.5, 6, 0.47, 0, 4294967295)",
        "plus(5e-324, 1.7976931348623157e308)",
        "negative(-0)",
        "0.30000000000000004",
    ] {
        assert_eq!(printed(text), text);
        assert_eq!(
            serde_json::from_value::<Program>(text.into()).map(|program| serde_json::json!(program)).unwrap(),
            text
        );
    }
}

#[test]
fn operators_bind_as_they_do_on_paper() {
    for (infix, calls) in [
        ("sin(x) + 0.5*y", "plus(sin(X), multiply(0.5, Y))"),
        ("x - y - 1", "minus(minus(X, Y), 1)"),
        ("x / y * 2", "multiply(myDivide(X, Y), 2)"),
        ("x^y**2", "myPower(X, myPower(Y, 2))"),
        ("-x^2 * -2^-y", "multiply(negative(myPower(X, 2)), negative(myPower(2, negative(Y))))"),
        ("-x*y - -.5E+1", "minus(multiply(negative(X), Y), -5)"),
        ("\u{feff}# hills\r\nSQRT(+X) × ln(myNoise(x, y)) − 1.\n", "minus(multiply(mySqrt(X), myLog(myNoise)), 1)"),
    ] {
        assert_eq!(printed(infix), calls);
    }
}

#[test]
fn a_mistake_is_named_at_its_line_and_column() {
    for (text, place, words) in [
        ("plus(X, wobble)", [1, 9], "'wobble' is unknown"),
        ("plus(X)", [1, 7], "plus takes 2 arguments"),
        ("1 +\n  sin(X, Y)", [2, 8], "sin takes 1 argument"),
        ("cos(sin(X)", [1, 1], "never closed"),
        ("x × y)", [1, 6], "closes nothing"),
        ("sin x", [1, 1], "brackets"),
        ("2 x", [1, 3], "operator"),
        ("0,5", [1, 2], "decimals"),
        ("x + \n", [1, 4], "ends"),
        ("", [1, 1], "ends"),
        ("sin()", [1, 5], "before ')'"),
        ("1.2.3", [1, 1], "not a number"),
        ("1e999", [1, 1], "too large"),
        ("x $ y", [1, 3], "'$'"),
        ("myNoise(y, x)", [1, 1], "no arguments"),
        ("fbm(1, 2)", [1, 1], "5 plain numbers"),
        ("fbm(1, 2.5, 0.5, 0, 1)", [1, 8], "octaves must be a whole number"),
    ] {
        let error = text.parse::<Program>().unwrap_err();
        assert!(matches!(error, Error::Syntax { line, column, .. } if [line, column] == place), "{text}: {error}");
        assert_says(error, &[words]);
    }
    assert_says("x + y + oops".parse::<Program>().unwrap_err(), &["\n  x + y + oops\n          ^"]);
}

#[test]
fn text_past_a_limit_is_refused_and_text_at_it_works_on_a_small_stack() {
    let nested = |depth: usize| format!("{}X{}", "sin(".repeat(depth), ")".repeat(depth));
    let check = move || {
        assert_eq!(printed(&nested(1000)), nested(1000));
        let wide = vec![format!("({})", ["x"; 100].join("+")); 51].join("*");
        for (text, words) in [
            (nested(1001), "1000 deep"),
            ("(".repeat(500_000), "1000 deep"),
            ("-".repeat(5000), "1000 deep"),
            (["x"; 1002].join("+"), "1000 deep"),
            (wide, "10000"),
            (" ".repeat(2 << 20), "limit"),
        ] {
            assert_says(text.parse::<Program>().unwrap_err(), &[words]);
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn damaged_text_is_refused_or_read_as_something_that_prints_back() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    let (pieces, mut read) = (["(", ")", ",", "-", "^", "e", ".", "9", "é", "×", "\n", "#", "fbm(", "\0", ""], 0);
    for _ in 0..20_000 {
        let mut text: Vec<_> = Tree::random(3, random).text(random.random()).chars().map(String::from).collect();
        for _ in 0..random.random_range(1..3) {
            let at = random.random_range(0..text.len());
            text[at] = pieces[random.random_range(0..pieces.len())].to_owned();
        }
        if let Ok(program) = text.concat().parse::<Program>() {
            assert_eq!(program.to_string().parse(), Ok(program));
            read += 1;
        }
    }
    assert!((500..10_000).contains(&read), "{read}");
}

#[test]
fn text_is_decoded_from_what_editors_and_shells_write() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for bytes in [
        b"\xef\xbb\xbfx\r\n\xc3\x97y".to_vec(),
        b"x\r\xd7y".to_vec(),
        utf16("\u{feff}x\n×y", u16::to_le_bytes),
        utf16("x\n×y", u16::to_le_bytes),
        utf16("x\r\n×y", u16::to_be_bytes),
    ] {
        assert_eq!(decode_text(&bytes), "x\n×y");
    }
}
