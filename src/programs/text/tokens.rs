//! Splits a program's text into numbers, names and signs.

use super::Fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// One of `+ - * / ^ ( ) ,`.
    Sign(char),
    End,
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The next token and the byte at which it starts.
    pub fn next(&mut self) -> Result<(usize, Token<'a>), Fault> {
        let last_end = self.at;
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|next| next != '\n' && next != '\r').trim_start();
        }
        let start = self.text.len() - rest.len();
        let (length, token) = match rest.chars().next() {
            None => return Ok((last_end, Token::End)),
            Some('0'..='9' | '.') => number(rest).map_err(|problem| Fault::new(start, problem))?,
            Some(first) if first.is_alphabetic() => {
                let name = rest.split(|next: char| !next.is_alphanumeric() && next != '_').next().unwrap_or(rest);
                (name.len(), Token::Name(name))
            }
            Some('*') if rest.starts_with("**") => (2, Token::Sign('^')),
            Some(sign) => (
                sign.len_utf8(),
                Token::Sign(
                    plain_sign(sign)
                        .ok_or_else(|| Fault::new(start, format!("{sign:?} has no meaning in a program")))?,
                ),
            ),
        };
        self.at = start + length;
        Ok((start, token))
    }

    /// Takes the next token if it is `sign`.
    pub fn take(&mut self, sign: char) -> bool {
        let is_next = self.is_next(sign);
        is_next && self.next().is_ok()
    }

    pub fn is_next(&self, sign: char) -> bool {
        self.clone().next().is_ok_and(|(_, token)| token == Token::Sign(sign))
    }
}

/// Text that is pasted from a paper has typeset signs.
fn plain_sign(sign: char) -> Option<char> {
    match sign {
        '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' => Some(sign),
        '−' => Some('-'),
        '×' | '·' => Some('*'),
        '÷' => Some('/'),
        _ => None,
    }
}

fn number(text: &str) -> Result<(usize, Token<'static>), String> {
    let digits_from =
        |start: usize| start + text[start..].bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    let mantissa = digits_from(0);
    let length = match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(mantissa + 2),
        _ => mantissa,
    };
    match text[..length].parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((length, Token::Number(value))),
        Ok(_) => Err("this number is too large: the limit is about 1e308".to_owned()),
        Err(_) => Err("this is not a number: write it like 0.5 or 2e-3".to_owned()),
    }
}
