//! A recorded game, and the contest's playback format.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::map_text::Reader;
use super::{Fleet, Map, Planet, Player};
use crate::disk::{read_parsed, replace_file};
use crate::error::{Error, Result};

/// The map at the start of a game and after each turn. It prints and parses in the contest's playback format.
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    frames: Vec<Map>,
}

impl Replay {
    /// A recording that has only its start.
    pub fn new(start: &Map) -> Self {
        Self { frames: vec![start.clone()] }
    }

    /// Adds the game as it stands after a turn.
    pub fn record(&mut self, game: &super::Game) {
        self.frames.push(game.map().clone());
    }

    /// The start, and then a frame for each turn.
    pub fn frames(&self) -> &[Map] {
        &self.frames
    }

    /// Reads a playback file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_parsed(path.as_ref())
    }

    /// Writes a playback file. One that was there is replaced only once the new one is whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        replace_file(path.as_ref(), self.to_string().as_bytes())
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.frames[0].planets.iter().map(|Planet { position: [x, y], owner, ships, growth }| {
            format!("{x},{y},{},{ships},{growth}", Player::number(*owner))
        });
        write!(formatter, "{}|", start.collect::<Vec<_>>().join(":"))?;
        self.frames[1..].iter().try_for_each(|frame| {
            let planets =
                frame.planets.iter().map(|planet| format!("{}.{}", Player::number(planet.owner), planet.ships));
            let fleets = frame.fleets.iter().map(|Fleet { owner, ships, source, destination, total, remaining }| {
                format!("{}.{ships}.{source}.{destination}.{total}.{remaining}", Player::number(Some(*owner)))
            });
            // The contest's server leaves off the last colon, and its viewer needs it.
            write!(formatter, "{}:", planets.chain(fleets).collect::<Vec<_>>().join(","))
        })
    }
}

/// The parts of `text` that are not empty.
fn parts(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(str::trim).filter(|part| !part.is_empty())
}

impl FromStr for Replay {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let reader = Reader(text);
        let (start, turns) =
            text.split_once('|').ok_or_else(|| reader.fault(text, "a playback has a '|' after its planets"))?;
        let planet = |item| reader.planet(fields(&reader, item, ',', "a planet is x,y,owner,ships,growth")?);
        let start = Map::new(parts(start, ':').map(planet).collect::<Result<_>>()?, Vec::new())
            .map_err(|error| reader.fault(text, error))?;
        let frame = |frame| {
            let mut items = parts(frame, ',');
            let planet = |known: &Planet| {
                let item = items
                    .next()
                    .ok_or_else(|| reader.fault(frame, "this turn has too few planets: the playback may be cut off"))?;
                let [owner, ships] = fields(&reader, item, '.', "a planet in a turn is owner.ships")?;
                Ok(Planet { owner: reader.owner(owner)?, ships: reader.whole(ships, "ships")?, ..*known })
            };
            let planets = start.planets.iter().map(planet).collect::<Result<_>>()?;
            let fleet = |item| {
                reader.fleet(
                    fields(&reader, item, '.', "a fleet is owner.ships.source.destination.total.remaining")?,
                    start.planets.len(),
                )
            };
            Map::new(planets, items.map(fleet).collect::<Result<_>>()?).map_err(|error| reader.fault(frame, error))
        };
        Ok(Self {
            frames: std::iter::once(Ok(start.clone())).chain(parts(turns, ':').map(frame)).collect::<Result<_>>()?,
        })
    }
}

fn fields<'a, const N: usize>(reader: &Reader, item: &'a str, separator: char, form: &str) -> Result<[&'a str; N]> {
    item.split(separator).map(str::trim).collect::<Vec<_>>().try_into().map_err(|_| reader.fault(item, form))
}
