//! Programs as text.

mod parse;
mod tokens;

use std::fmt;
use std::str::FromStr;

use super::program::{Node, Program};
use crate::error::{Error, Result};
use crate::text::serde_as_text;

impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        parse::parse(text).map_err(|fault| Error::syntax(text, fault.at, fault.problem))
    }
}

/// What is wrong with a text, and at which byte.
struct Fault {
    at: usize,
    problem: String,
}

impl Fault {
    fn new(at: usize, problem: impl Into<String>) -> Self {
        Self { at, problem: problem.into() }
    }
}

/// The shortest text that reads back as the same number.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:?}", self.0);
        formatter.write_str(text.strip_suffix(".0").unwrap_or(&text))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Next {
            Subtree(usize),
            Text(&'static str),
        }
        let mut waiting = vec![Next::Subtree(self.nodes.len() - 1)];
        while let Some(next) = waiting.pop() {
            let root = match next {
                Next::Subtree(root) => root,
                Next::Text(text) => {
                    formatter.write_str(text)?;
                    continue;
                }
            };
            match &self.nodes[root] {
                Node::Constant(value) => write!(formatter, "{}", Number(*value))?,
                Node::Fractal(fractal) => {
                    let parameters = fractal.parameters().map(|value| Number(value).to_string());
                    write!(formatter, "{}({})", fractal.texture.name(), parameters.join(", "))?;
                }
                Node::Call(function) => {
                    write!(formatter, "{}(", function.name())?;
                    waiting.extend([Next::Text(")"), Next::Subtree(root - 1)]);
                    if function.arity() == 2 {
                        waiting.extend([Next::Text(", "), Next::Subtree(self.subtree(root - 1).start - 1)]);
                    }
                }
                terminal => formatter.write_str(terminal.name())?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Program({self})")
    }
}

serde_as_text!(Program);
