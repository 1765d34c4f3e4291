//! A contest bot in a child process. Each pipe has a thread, so a bot that stops reading or writing blocks nothing.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::spawn;
use std::time::{Duration, Instant};

use bevy_landrace::planet_wars::{Bot, Forfeit, Game, Order, Player};

use super::process::Process;

/// A longer line is passed on in pieces, which are no orders.
const LONGEST_LINE: u64 = 4096;
const LAST_LINES: usize = 8;
const MOST_LINES_A_TURN: usize = 50_000;
/// The time that a bot which has closed its output is given to finish dying.
const LAST_BREATH: Duration = Duration::from_millis(50);

pub struct ProcessBot {
    process: Process,
    states: Sender<String>,
    lines: Receiver<String>,
    /// The last lines on its standard error, which is where a crash is explained.
    last_words: Arc<Mutex<VecDeque<String>>>,
    turn_time: Duration,
    has_answered: bool,
}

fn lines_of(pipe: impl Read) -> impl Iterator<Item = String> {
    let mut pipe = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let length = pipe.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).ok()?;
        (length > 0).then(|| String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').trim().to_owned())
    })
}

/// Splits `command_line` as a shell would, but expands nothing in it. A file's path stays whole.
pub fn words_of(command_line: &str) -> Option<Vec<String>> {
    if Path::new(command_line).is_file() {
        return Some(vec![Path::new(".").join(command_line).to_string_lossy().into_owned()]);
    }
    let escaped = if cfg!(windows) { command_line.replace('\\', "\\\\") } else { command_line.to_owned() };
    shlex::split(&escaped)
}

impl ProcessBot {
    /// An error goes on from "the command".
    pub fn start(command_line: &str, turn_time: Duration) -> Result<Self, String> {
        let words = words_of(command_line).ok_or("has a quote that is never closed")?;
        let (program, arguments) = words.split_first().ok_or("is empty")?;
        let mut process =
            Process::start(Command::new(program).args(arguments)).map_err(|error| match error.kind() {
                ErrorKind::NotFound => format!("cannot be started: no program is called {program:?}"),
                _ => format!("cannot be started: {error}"),
            })?;
        let (Some(mut input), Some(output), Some(errors)) =
            (process.0.stdin.take(), process.0.stdout.take(), process.0.stderr.take())
        else {
            return Err("has no pipes".to_owned());
        };
        let ((states, to_write), (to_read, lines)) = (channel::<String>(), sync_channel(256));
        let last_words = Arc::<Mutex<VecDeque<String>>>::default();
        let heard = last_words.clone();
        spawn(move || to_write.into_iter().try_for_each(|state| input.write_all(state.as_bytes())));
        spawn(move || lines_of(output).try_for_each(|line| to_read.send(line)));
        spawn(move || {
            lines_of(errors).filter(|line| !line.is_empty()).for_each(|line| {
                let mut heard = heard.lock().unwrap_or_else(PoisonError::into_inner);
                heard.push_back(line.chars().take(160).collect());
                if heard.len() > LAST_LINES {
                    heard.pop_front();
                }
            })
        });
        Ok(Self { process, states, lines, last_words, turn_time, has_answered: false })
    }

    /// Why it gave no answer. One that has died may still have a child that holds its output open.
    fn silence(&mut self, timed_out_after: Option<Duration>) -> Forfeit {
        std::thread::sleep(LAST_BREATH);
        let status = self.process.end();
        let subject = if self.has_answered { "it" } else { "it never started to play, since it" };
        if let Some(allowed) = timed_out_after.filter(|_| status.is_none()) {
            return Forfeit::new(format!("{subject} timed out, with no \"go\" in {allowed:?}"));
        }
        let words = self.last_words.lock().unwrap_or_else(PoisonError::into_inner).make_contiguous().join(" / ");
        let ending = status.map_or("closed its output".to_owned(), |status| format!("crashed or quit ({status})"));
        Forfeit::new(format!(
            "{subject} {ending}{}",
            if words.is_empty() { words } else { format!(", saying {words:?}") }
        ))
    }
}

impl Bot for ProcessBot {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        let allowed = self.turn_time * if game.turn() < 2 { 3 } else { 1 };
        let deadline = Instant::now() + allowed;
        // A bot that has closed its input is judged by what it writes.
        let _ = self.states.send(format!("{}go\n", game.map().seen_by(player)));
        for _ in 0..MOST_LINES_A_TURN {
            match self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) if line.eq_ignore_ascii_case("go") => {
                    self.has_answered = true;
                    return Ok(());
                }
                Ok(line) if line.is_empty() => {}
                Ok(line) => orders.push(line.parse()?),
                Err(error) => return Err(self.silence((error == RecvTimeoutError::Timeout).then_some(allowed))),
            }
        }
        Err(Forfeit::new(format!("it flooded its output with over {MOST_LINES_A_TURN} lines in a turn")))
    }
}
