//! Prints one line for each argument, which describes it in this notation:
//!
//! ```text
//! abc                   the text itself; `_` prints a space
//! X+Y                   X, then Y
//! X*N                   X, N times over: `ab*3` is ababab
//! (X)                   grouping, since `*` binds tighter than `+`
//! cycle(X,N)            the first N characters of XXX...
//! fibonacci(ab,N)       the first N characters of abaababaabaab...
//! thue-morse(ab,N)      the first N characters of abbabaabbaab...
//! random(X,N,SEED)      N characters, each drawn from those of X
//! line(K)               the K-th line printed, counting from 1
//! slice(X,START,N)      N characters of X from START, counting from 0
//! ```
//!
//! X and Y are descriptions themselves, and any two letters may stand for `ab`.
//! So `strings a*4+b slice(line(1),2,3) 3_11` prints `aaaab`, `aab` and `3 11`.
//!
//! The same arguments print the same bytes on every platform.

use std::io::{self, Write};
use std::process::ExitCode;

type Text = Vec<u8>;

fn main() -> ExitCode {
    match print_lines() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("strings: {message}");
            ExitCode::FAILURE
        }
    }
}

fn print_lines() -> Result<(), String> {
    let mut lines = Vec::new();
    for description in std::env::args().skip(1) {
        let parser = Parser { rest: &description, earlier_lines: &lines };
        let line = parser.line().map_err(|reason| format!("in `{description}`: {reason}"))?;
        lines.push(line);
    }
    let mut out = io::stdout().lock();
    for line in &mut lines {
        line.push(b'\n');
        out.write_all(line).map_err(|error| format!("cannot print: {error}"))?;
    }
    Ok(())
}

/// Builds the text of one description while reading it, by recursive descent.
struct Parser<'a> {
    rest: &'a str,
    earlier_lines: &'a [Text],
}

impl<'a> Parser<'a> {
    fn line(mut self) -> Result<Text, String> {
        let text = self.concatenation()?;
        match self.rest {
            "" => Ok(text),
            rest => Err(format!("unexpected `{rest}`")),
        }
    }

    fn concatenation(&mut self) -> Result<Text, String> {
        let mut text = self.repetition()?;
        while self.accept('+') {
            text.extend(self.repetition()?);
        }
        Ok(text)
    }

    fn repetition(&mut self) -> Result<Text, String> {
        let mut text = self.atom()?;
        while self.accept('*') {
            text = text.repeat(number(self.word()?.as_bytes())?);
        }
        Ok(text)
    }

    fn atom(&mut self) -> Result<Text, String> {
        if self.accept('(') {
            let text = self.concatenation()?;
            self.close()?;
            return Ok(text);
        }
        let word = self.word()?;
        if !self.accept('(') {
            return Ok(word.replace('_', " ").into_bytes());
        }
        let mut arguments = vec![self.concatenation()?];
        while self.accept(',') {
            arguments.push(self.concatenation()?);
        }
        self.close()?;
        self.call(word, &arguments)
    }

    fn call(&self, name: &str, arguments: &[Text]) -> Result<Text, String> {
        match (name, arguments) {
            ("cycle", [period, length]) => cycle(period, number(length)?),
            ("fibonacci", [letters, length]) => Ok(fibonacci(pair(letters)?, number(length)?)),
            ("thue-morse", [letters, length]) => Ok(thue_morse(pair(letters)?, number(length)?)),
            ("random", [alphabet, length, seed]) => {
                random(alphabet, number(length)?, number(seed)?)
            }
            ("line", [k]) => self.earlier_line(number(k)?),
            ("slice", [text, start, length]) => slice(text, number(start)?, number(length)?),
            _ => Err(format!("no function `{name}` takes {} argument(s)", arguments.len())),
        }
    }

    fn earlier_line(&self, k: usize) -> Result<Text, String> {
        k.checked_sub(1)
            .and_then(|index| self.earlier_lines.get(index).cloned())
            .ok_or_else(|| format!("line {k} is not an earlier line"))
    }

    fn word(&mut self) -> Result<&'a str, String> {
        let end = self.rest.find(['+', '*', '(', ')', ',']);
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err("some text or a number is missing".into());
        }
        self.rest = rest;
        Ok(word)
    }

    fn close(&mut self) -> Result<(), String> {
        if self.accept(')') {
            Ok(())
        } else {
            Err("a `)` is missing".into())
        }
    }

    fn accept(&mut self, symbol: char) -> bool {
        let rest = self.rest.strip_prefix(symbol);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }
}

fn number<N: std::str::FromStr>(digits: &[u8]) -> Result<N, String> {
    let digits = String::from_utf8_lossy(digits);
    digits.parse().map_err(|_| format!("`{digits}` is not a number"))
}

fn pair(letters: &[u8]) -> Result<[u8; 2], String> {
    letters.try_into().map_err(|_| format!("expected 2 letters, found {}", letters.len()))
}

fn slice(text: &[u8], start: usize, length: usize) -> Result<Text, String> {
    text.get(start..start.saturating_add(length))
        .map(Vec::from)
        .ok_or_else(|| format!("the slice overruns its {} characters", text.len()))
}

fn cycle(period: &[u8], length: usize) -> Result<Text, String> {
    if period.is_empty() {
        return Err("the period is empty".into());
    }
    Ok(period.iter().copied().cycle().take(length).collect())
}

fn fibonacci(letters: [u8; 2], length: usize) -> Text {
    // Each Fibonacci word is the last one followed by the one before, which is its prefix.
    let mut word = letters.to_vec();
    let mut previous_length = 1;
    while word.len() < length {
        let current_length = word.len();
        word.extend_from_within(..previous_length);
        previous_length = current_length;
    }
    word.truncate(length);
    word
}

fn thue_morse(letters: [u8; 2], length: usize) -> Text {
    (0..length).map(|i| letters[i.count_ones() as usize % 2]).collect()
}

fn random(alphabet: &[u8], length: usize, mut state: u64) -> Result<Text, String> {
    if alphabet.is_empty() {
        return Err("the alphabet is empty".into());
    }
    let size = alphabet.len() as u64;
    Ok((0..length).map(|_| alphabet[(split_mix(&mut state) % size) as usize]).collect())
}

/// SplitMix64, which gives unrelated streams even for seeds as alike as 1 and 2.
fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mut bits = *state;
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
