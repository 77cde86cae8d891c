//! Answers questions about a hidden text and pattern, counts them, and judges the answer.
//!
//! It follows the Kattis convention: `interactor INPUT ANSWER FEEDBACK_DIR`, with the
//! submission on stdin and stdout. It finds the position itself, so the answer file is not read.

use std::error::Error;
use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

const ACCEPTED: u8 = 42;
const WRONG_ANSWER: u8 = 43;

// Repeats, spaces and blank lines are free, but an endless stream of them must end somehow.
const BUDGETS_WITH_REPEATS: usize = 10;
const LONGEST_LINE: usize = 1000;
const MOST_BLANK_LINES_IN_A_ROW: usize = 100;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [input, _answer, feedback, ..] = arguments.as_slice() else {
        return Err("usage: interactor INPUT ANSWER FEEDBACK_DIR".into());
    };
    let input = fs::read_to_string(input)?;
    let [text, pattern] = input.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err("the test is not T and P".into());
    };

    match interact(text, pattern) {
        Ok(()) => Ok(ACCEPTED.into()),
        Err(reason) => {
            fs::write(feedback.join("judgemessage.txt"), reason + "\n")?;
            Ok(WRONG_ANSWER.into())
        }
    }
}

fn interact(text: &str, pattern: &str) -> Result<(), String> {
    send(&format!("{} {}", text.len(), pattern.len()));
    let mut budget = Budget::new(2 * (text.len() + pattern.len()));
    loop {
        let line = receive()?.ok_or("the program ended without giving an answer, `! s`")?;
        let quoted = |reason| format!("{}: {reason}", quote(&line));
        match parse(&line, text.len(), pattern.len()).map_err(quoted)? {
            Message::Question(question) => {
                budget.spend(question)?;
                let (character, j) = match question {
                    Question::Text(i, j) => (text.as_bytes()[i], j),
                    Question::Pattern(i, j) => (pattern.as_bytes()[i], j),
                };
                send(if character == pattern.as_bytes()[j] { "1" } else { "0" });
            }
            Message::Answer(answer) => {
                check_answer(answer, text, pattern)?;
                return match receive()? {
                    None => Ok(()),
                    Some(extra) => Err(format!("{} follows the answer", quote(&extra))),
                };
            }
        }
    }
}

fn check_answer(answer: i64, text: &str, pattern: &str) -> Result<(), String> {
    match text.find(pattern) {
        Some(first) if answer != first as i64 => {
            Err(format!("the answer was {answer}, but P first occurs at {first}"))
        }
        None if answer != -1 => Err(format!("the answer was {answer}, but P does not occur")),
        _ => Ok(()),
    }
}

enum Message {
    Question(Question),
    Answer(i64),
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Text(usize, usize),
    Pattern(usize, usize),
}

fn parse(line: &str, n: usize, m: usize) -> Result<Message, String> {
    let question = match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
        ["T", i, j] => Question::Text(position(i, "T", n)?, position(j, "P", m)?),
        ["P", i, j] => Question::Pattern(position(i, "P", m)?, position(j, "P", m)?),
        ["!", answer] => {
            let answer = answer.parse().map_err(|_| "the answer must be a position or -1")?;
            return Ok(Message::Answer(answer));
        }
        _ => return Err("expected `T i j`, `P i j` or `! s` on a line of its own".into()),
    };
    Ok(Message::Question(question))
}

fn position(word: &str, string: &str, length: usize) -> Result<usize, String> {
    match word.parse() {
        Ok(position) if position < length => Ok(position),
        _ => Err(format!("a position in {string} must be from 0 to {}", length - 1)),
    }
}

struct Budget {
    limit: usize,
    counted: usize,
    asked: usize,
    previous: Option<Question>,
}

impl Budget {
    fn new(limit: usize) -> Self {
        Self { limit, counted: 0, asked: 0, previous: None }
    }

    fn spend(&mut self, question: Question) -> Result<(), String> {
        self.asked += 1;
        if self.previous.replace(question) != Some(question) {
            self.counted += 1;
        }
        if self.counted > self.limit {
            return Err(format!("more than the budget of 2(n + m) = {} questions", self.limit));
        }
        let most = BUDGETS_WITH_REPEATS * self.limit;
        if self.asked > most {
            return Err(format!("more than {most} questions with repeats: is a loop stuck?"));
        }
        Ok(())
    }
}

fn send(line: &str) {
    // Whether a write to a program that has ended fails is a matter of timing. So the
    // verdict rests only on what the program printed.
    let mut out = io::stdout().lock();
    let _ = out.write_all(format!("{line}\n").as_bytes()).and_then(|()| out.flush());
}

/// The next line that is not blank, or `None` at the end of the program's output.
fn receive() -> Result<Option<String>, String> {
    for _ in 0..=MOST_BLANK_LINES_IN_A_ROW {
        let mut line = Vec::new();
        let length = (io::stdin().lock().take(LONGEST_LINE as u64 + 1))
            .read_until(b'\n', &mut line)
            .map_err(|error| format!("cannot read the program's output: {error}"))?;
        if length == 0 {
            return Ok(None);
        }
        if length > LONGEST_LINE {
            return Err(format!("a line is longer than {LONGEST_LINE} bytes"));
        }
        if !line.iter().all(u8::is_ascii_whitespace) {
            return Ok(Some(String::from_utf8_lossy(&line).into_owned()));
        }
    }
    Err(format!("more than {MOST_BLANK_LINES_IN_A_ROW} blank lines in a row"))
}

/// The start of a line, safe to show in a terminal.
fn quote(line: &str) -> String {
    let mut characters = line.trim_ascii().chars();
    let start: String = characters.by_ref().take(40).flat_map(char::escape_default).collect();
    let ellipsis = if characters.next().is_some() { "..." } else { "" };
    format!("`{start}{ellipsis}`")
}
