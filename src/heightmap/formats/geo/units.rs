//! Units of length, by name.

pub const FOOT: f64 = 0.3048;
pub const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The metres in a unit, however its name is spelt.
pub fn unit_named(name: &str) -> Option<f64> {
    let name = name.to_ascii_lowercase();
    let words: Vec<_> = name.split(|sign: char| !sign.is_ascii_alphabetic()).filter(|word| !word.is_empty()).collect();
    let is_survey = words.iter().any(|word| matches!(*word, "us" | "survey" | "ftus" | "usft"));
    words.iter().find_map(|word| {
        Some(match word.replace("meter", "metre").trim_end_matches('s') {
            "m" | "metre" | "masl" => 1.0,
            "dm" | "decimetre" => 0.1,
            "cm" | "centimetre" => 0.01,
            "mm" | "millimetre" => 0.001,
            "km" | "kilometre" => 1000.0,
            "ft" | "foot" | "feet" | "ftu" | "usft" if is_survey => SURVEY_FOOT,
            "ft" | "foot" | "feet" => FOOT,
            "inch" | "inche" => FOOT / 12.0,
            "yd" | "yard" => 3.0 * FOOT,
            "fath" | "fathom" => 6.0 * FOOT,
            "link" => 0.66 * FOOT,
            "ch" | "chain" => 66.0 * FOOT,
            "mi" | "mile" => 5280.0 * FOOT,
            _ => return None,
        })
    })
}
