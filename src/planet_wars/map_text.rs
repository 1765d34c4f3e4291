//! The contest's text for a map, which is also what a bot is sent each turn.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::{Fleet, Map, Planet, Player};
use crate::disk::{read_parsed, replace_file};
use crate::error::{Error, Result};
use crate::text::{offset_in, serde_as_text};

impl Map {
    /// Reads a map file, in any usual encoding and with decimal points or commas.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_parsed(path.as_ref())
    }

    /// Writes the contest's format. A file that was there is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        replace_file(path.as_ref(), self.to_string().as_bytes())
    }

    /// The map as the protocol shows it to `player`, who always sees itself as player 1.
    pub fn seen_by(&self, player: Player) -> Self {
        let seen = |owner: Player| if player == Player::One { owner } else { owner.other() };
        Self {
            planets: self.planets.iter().map(|planet| Planet { owner: planet.owner.map(seen), ..*planet }).collect(),
            fleets: self.fleets.iter().map(|fleet| Fleet { owner: seen(fleet.owner), ..*fleet }).collect(),
        }
    }
}

/// Coordinates are written in full, since rounding them can change the length of a trip.
impl fmt::Display for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Planet { position: [x, y], owner, ships, growth } in &self.planets {
            writeln!(formatter, "P {x} {y} {} {ships} {growth}", Player::number(*owner))?;
        }
        self.fleets.iter().try_for_each(|Fleet { owner, ships, source, destination, total, remaining }| {
            writeln!(formatter, "F {} {ships} {source} {destination} {total} {remaining}", Player::number(Some(*owner)))
        })
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        let (reader, mut planets, mut fleets) = (Reader(text), Vec::new(), Vec::new());
        let mut words = Vec::with_capacity(8);
        for line in text.lines().flat_map(|line| line.split('\r')) {
            let values = line.split_once('#').map_or(line, |(values, _)| values);
            words.clear();
            // The quicker way knows only the usual spaces, and a spreadsheet may write others.
            if values.is_ascii() {
                words.extend(values.split_ascii_whitespace())
            } else {
                words.extend(values.split_whitespace())
            }
            match words[..] {
                [] => {}
                [kind @ ("P" | "p"), ..] if planets.len() == Self::MAX_PLANETS => {
                    return Err(reader.fault(kind, format!("a map may have up to {} planets", Self::MAX_PLANETS)));
                }
                ["P" | "p", x, y, owner, ships, growth] => planets.push(reader.planet([x, y, owner, ships, growth])?),
                ["F" | "f", owner, ships, source, destination, total, remaining] => {
                    fleets.push([owner, ships, source, destination, total, remaining]);
                }
                [first, ..] => {
                    let problem = match first {
                        "P" | "p" => format!("a planet is `P x y owner ships growth`, but this has {} values", words.len() - 1),
                        "F" | "f" => format!("a fleet is `F owner ships source destination total remaining`, but this has {} values", words.len() - 1),
                        _ if line.contains('|') => "this is a playback of a game, and not a map".to_owned(),
                        _ => "a line starts with P for a planet, F for a fleet or # for a comment, and has spaces between its values".to_owned(),
                    };
                    return Err(reader.fault(first, problem));
                }
            }
        }
        let fleets = fleets.into_iter().map(|words| reader.fleet(words, planets.len())).collect::<Result<_>>()?;
        Self::new(planets, fleets).map_err(|error| reader.fault(&text[text.trim_end().len()..], error))
    }
}

/// Reads values that are slices of one text, so that a fault can say where it is.
pub(super) struct Reader<'a>(pub &'a str);

impl Reader<'_> {
    pub fn fault(&self, word: &str, problem: impl fmt::Display) -> Error {
        Error::syntax(self.0, offset_in(self.0, word), problem)
    }

    pub fn planet(&self, [x, y, owner, ships, growth]: [&str; 5]) -> Result<Planet> {
        let planet = Planet {
            position: [self.real(x, "x")?, self.real(y, "y")?],
            owner: self.owner(owner)?,
            ships: self.whole(ships, "ships")?,
            growth: self.whole(growth, "growth")?,
        };
        planet.validate().map(|()| planet).map_err(|error| self.fault(x, error))
    }

    pub fn fleet(
        &self,
        [owner, ships, source, destination, total, remaining]: [&str; 6],
        planets: usize,
    ) -> Result<Fleet> {
        let fleet = Fleet {
            owner: self.owner(owner)?.ok_or_else(|| self.fault(owner, "a fleet's owner must be 1 or 2"))?,
            ships: self.whole(ships, "ships")?,
            source: self.whole(source, "the source")?,
            destination: self.whole(destination, "the destination")?,
            total: self.whole(total, "the trip's length")?,
            remaining: self.whole(remaining, "the turns remaining")?,
        };
        fleet.validate(planets).map(|()| fleet).map_err(|error| self.fault(owner, error))
    }

    pub fn owner(&self, word: &str) -> Result<Option<Player>> {
        match self.whole(word, "the owner")? {
            0_u64 => Ok(None),
            number @ 1..=2 => Ok(Some(Player::BOTH[number as usize - 1])),
            _ => Err(self.fault(word, "the owner must be 0, 1 or 2")),
        }
    }

    fn real(&self, word: &str, name: &str) -> Result<f64> {
        word.parse()
            .or_else(|_| word.replace(',', ".").replace('−', "-").parse())
            .map_err(|_| self.fault(word, format!("{name} must be a number, such as 12.5")))
    }

    pub fn whole<T: TryFrom<u64>>(&self, word: &str, name: &str) -> Result<T> {
        if let Some(number) = word.parse::<u64>().ok().and_then(|number| T::try_from(number).ok()) {
            return Ok(number);
        }
        // Spreadsheets write 100 as 100.0. Three zeros could as well be a thousands mark, and are refused.
        let digits = word
            .split_once(['.', ','])
            .filter(|(_, zeros)| zeros.len() != 3 && zeros.bytes().all(|digit| digit == b'0'));
        let number =
            digits.map_or(word, |(whole, _)| whole).parse::<u64>().ok().and_then(|number| T::try_from(number).ok());
        let is_digits = !word.is_empty() && word.bytes().all(|digit| digit.is_ascii_digit());
        number.ok_or_else(|| {
            self.fault(
                word,
                format!(
                    "{name} {}",
                    if is_digits { "is too large" } else { "must be a whole number from 0 up, with no thousands mark" }
                ),
            )
        })
    }
}

serde_as_text!(Map);
