//! Reads calls and infix alike, by the shunting yard. It keeps its own stack, so no text can overflow the thread's.

use super::Fault;
use super::tokens::{Token, Tokens};
use crate::programs::function::Function;
use crate::programs::noise::{Fractal, PARAMETERS, Texture};
use crate::programs::program::{Node, Program};

/// What has been opened and not yet written out.
#[derive(Clone, Copy)]
enum Open {
    Operator { function: Function, binding: u8 },
    Bracket,
    Call { function: Function, arguments: usize },
}

/// How tightly a leading minus binds: less than a power, so that `-x^2` is negative.
const NEGATION: u8 = 3;

struct Parser<'a> {
    tokens: Tokens<'a>,
    open: Vec<(usize, Open)>,
    nodes: Vec<Node>,
    /// The depth of each value that waits to be an argument.
    depths: Vec<usize>,
}

pub(super) fn parse(text: &str) -> Result<Program, Fault> {
    if text.len() > Program::MAX_TEXT {
        return Err(Fault::new(
            0,
            format!("the text has {} bytes, and the limit is {}", text.len(), Program::MAX_TEXT),
        ));
    }
    let mut parser = Parser { tokens: Tokens::new(text), open: Vec::new(), nodes: Vec::new(), depths: Vec::new() };
    loop {
        while !parser.value_or_opening()? {}
        if parser.closings_and_operator()? {
            return Ok(Program { nodes: parser.nodes });
        }
    }
}

fn too_deep(at: usize) -> Fault {
    Fault::new(at, format!("the program is nested more than {} deep", Program::MAX_DEPTH))
}

impl Parser<'_> {
    /// Reads where a value is due, and says whether that value is whole.
    fn value_or_opening(&mut self) -> Result<bool, Fault> {
        let (at, token) = self.tokens.next()?;
        let opening = match token {
            Token::Number(value) => return self.write(at, Node::Constant(value)).map(|()| true),
            Token::Name(name) => match self.terminal(at, name)? {
                Some(node) => return self.write(at, node).map(|()| true),
                None => self.call(at, name)?,
            },
            Token::Sign('(') => Open::Bracket,
            Token::Sign('+') => return Ok(false),
            Token::Sign('-') => {
                let mut ahead = self.tokens.clone();
                if let (_, Token::Number(value)) = ahead.next()?
                    && !ahead.is_next('^')
                {
                    self.tokens = ahead;
                    return self.write(at, Node::Constant(-value)).map(|()| true);
                }
                Open::Operator { function: Function::Negative, binding: NEGATION }
            }
            Token::Sign(sign) => {
                return Err(Fault::new(at, format!("expected a number, a name or '(' before '{sign}'")));
            }
            Token::End => return Err(Fault::new(at, "the text ends where a number, a name or '(' is due")),
        };
        self.push(at, opening).map(|()| false)
    }

    /// Reads what follows a value, up to where the next is due, and says whether the text has ended instead.
    fn closings_and_operator(&mut self) -> Result<bool, Fault> {
        loop {
            let (at, token) = self.tokens.next()?;
            let (function, binding) = match token {
                Token::Sign('+') => (Function::Plus, 1),
                Token::Sign('-') => (Function::Minus, 1),
                Token::Sign('*') => (Function::Multiply, 2),
                Token::Sign('/') => (Function::Divide, 2),
                Token::Sign('^') => (Function::Power, 4),
                Token::Sign(')') => {
                    self.close(at)?;
                    continue;
                }
                Token::Sign(',') => return self.next_argument(at).map(|()| false),
                Token::End => {
                    self.write_operators(0)?;
                    return self
                        .open
                        .pop()
                        .map_or(Ok(true), |(at, _)| Err(Fault::new(at, "this bracket is never closed: add a ')'")));
                }
                _ => return Err(Fault::new(at, "expected an operator such as + or *, a ',' or a ')' before this")),
            };
            // Powers group from the right, and the rest from the left.
            self.write_operators(binding + u8::from(function == Function::Power))?;
            return self.push(at, Open::Operator { function, binding }).map(|()| false);
        }
    }

    fn close(&mut self, at: usize) -> Result<(), Fault> {
        self.write_operators(0)?;
        match self.open.pop() {
            Some((_, Open::Call { function, arguments })) if arguments < function.arity() => {
                Err(wrong_count(at, function, "1"))
            }
            Some((at, Open::Call { function, .. })) => self.write(at, Node::Call(function)),
            Some(_) => Ok(()),
            None => Err(Fault::new(at, "this ')' closes nothing")),
        }
    }

    fn next_argument(&mut self, at: usize) -> Result<(), Fault> {
        self.write_operators(0)?;
        match self.open.last_mut() {
            Some((_, Open::Call { function, arguments })) if *arguments == function.arity() => {
                Err(wrong_count(at, *function, "more"))
            }
            Some((_, Open::Call { arguments, .. })) => {
                *arguments += 1;
                Ok(())
            }
            _ => Err(Fault::new(at, "a ',' belongs between a function's arguments; decimals take a point")),
        }
    }

    /// Writes out the waiting operators that bind at least as tightly as `least`.
    fn write_operators(&mut self, least: u8) -> Result<(), Fault> {
        while let Some(&(at, Open::Operator { function, binding })) = self.open.last()
            && binding >= least
        {
            self.open.pop();
            self.write(at, Node::Call(function))?;
        }
        Ok(())
    }

    fn push(&mut self, at: usize, opening: Open) -> Result<(), Fault> {
        self.open.push((at, opening));
        if self.open.len() > Program::MAX_DEPTH { Err(too_deep(at)) } else { Ok(()) }
    }

    fn write(&mut self, at: usize, node: Node) -> Result<(), Fault> {
        let depth = self.depths.drain(self.depths.len() - node.arity()..).max().map_or(0, |deepest| deepest + 1);
        self.depths.push(depth);
        self.nodes.push(node);
        if self.nodes.len() > Program::MAX_NODES {
            return Err(Fault::new(
                at,
                format!("the program has more than {} functions and terminals", Program::MAX_NODES),
            ));
        }
        if depth > Program::MAX_DEPTH { Err(too_deep(at)) } else { Ok(()) }
    }

    fn terminal(&mut self, at: usize, name: &str) -> Result<Option<Node>, Fault> {
        Ok(Some(match name.to_lowercase().as_str() {
            "x" => Node::X,
            "y" => Node::Y,
            "pi" | "π" => Node::Constant(std::f64::consts::PI),
            "mynoise" | "noise" => {
                // The paper writes it `myNoise(x, y)`, though it can take no other arguments.
                let is_named = |tokens: &mut Tokens, wanted| matches!(tokens.next(), Ok((_, Token::Name(name))) if name.eq_ignore_ascii_case(wanted));
                let tokens = &mut self.tokens;
                if tokens.take('(')
                    && !(is_named(tokens, "x") && tokens.take(',') && is_named(tokens, "y") && tokens.take(')'))
                {
                    return Err(Fault::new(at, "myNoise takes no arguments: it is the noise at X and Y"));
                }
                Node::MyNoise
            }
            name => match Texture::ALL.into_iter().find(|texture| texture.name() == name) {
                Some(texture) => Node::Fractal(self.fractal(at, texture)?),
                None => return Ok(None),
            },
        }))
    }

    fn fractal(&mut self, at: usize, texture: Texture) -> Result<Fractal, Fault> {
        let usage = |at| {
            let (name, parameters) = (texture.name(), PARAMETERS.map(|parameter| parameter.0).join(", "));
            Fault::new(at, format!("{name} takes 5 plain numbers ({parameters}), such as {name}(200, 6, 0.5, 0.3, 1)"))
        };
        let mut values = [0.0; 5];
        for (index, (name, least, most, is_whole)) in PARAMETERS.into_iter().enumerate() {
            if !self.tokens.take(if index == 0 { '(' } else { ',' }) {
                return Err(usage(at));
            }
            let sign = if self.tokens.take('-') { -1.0 } else { 1.0 };
            values[index] = match self.tokens.next()? {
                (_, Token::Number(value))
                    if (least..=most).contains(&(sign * value)) && (!is_whole || value.fract() == 0.0) =>
                {
                    value
                }
                (at, Token::Number(_)) => {
                    let kind = if is_whole { "a whole number " } else { "" };
                    return Err(Fault::new(at, format!("{name} must be {kind}from {least} to {most}")));
                }
                (at, _) => return Err(usage(at)),
            };
        }
        if self.tokens.take(')') { Ok(Fractal::new(texture, values)) } else { Err(usage(at)) }
    }

    fn call(&mut self, at: usize, name: &str) -> Result<Open, Fault> {
        let lower = name.to_lowercase();
        let own_name = match lower.as_str() {
            "log" | "ln" => "myLog",
            "sqrt" => "mySqrt",
            "pow" | "power" => "myPower",
            "divide" => "myDivide",
            other => other,
        };
        let Some(&function) = Function::ALL.iter().find(|function| function.name().eq_ignore_ascii_case(own_name))
        else {
            let known = Function::ALL.iter().map(|function| function.name()).chain(Texture::ALL.map(Texture::name));
            let (name, known): (String, Vec<_>) = (name.chars().take(40).collect(), known.collect());
            return Err(Fault::new(
                at,
                format!("'{name}' is unknown: the names are X, Y, myNoise, pi, {}", known.join(", ")),
            ));
        };
        if !self.tokens.take('(') {
            return Err(Fault::new(
                at,
                format!("{} is a function: put its arguments in brackets after it", function.name()),
            ));
        }
        Ok(Open::Call { function, arguments: 1 })
    }
}

fn wrong_count(at: usize, function: Function, given: &str) -> Fault {
    let wanted = ["1 argument", "2 arguments"][function.arity() - 1];
    Fault::new(at, format!("{} takes {wanted}, but has {given}", function.name()))
}
