//! What a solution and an interactor say to each other.
//!
//! Listening in slows both, so it is never done on a run that counts: the test is run again.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use crate::support::content::CHUNK;
use crate::support::text;

/// So many lines are kept from the start, and as many from the end.
const KEPT: usize = 8;
const WIDTH: usize = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dialogue {
    /// `None` on the counterexample, or on the student's own input.
    pub test: Option<String>,
    pub lines: Vec<Line<String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Line<Text> {
    /// From 1. The numbers jump where lines are left out.
    pub number: u64,
    pub from: Speaker,
    pub text: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Speaker {
    Judge,
    Solution,
}

#[derive(Default)]
pub struct Transcript(Mutex<Heard>);

#[derive(Default)]
struct Heard {
    lines: Vec<Line<Vec<u8>>>,
    /// For each speaker, the number of the line that it has not finished.
    open: [Option<u64>; 2],
    judge_left: bool,
}

impl Transcript {
    /// Passes on all that is said, until either end is closed.
    pub fn relay(&self, speaker: Speaker, mut from: File, mut to: File) {
        let mut buffer = vec![0; CHUNK];
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            // Noted first, so that no reply can come before its question.
            self.note(speaker, &buffer[..length]);
            if to.write_all(&buffer[..length]).is_err() {
                break;
            }
        }
    }

    /// What the solution says from now on is left out, or it could push out the rejected line.
    pub fn judge_left(&self) {
        self.heard().judge_left = true;
    }

    fn note(&self, from: Speaker, said: &[u8]) {
        let Heard { lines, open, judge_left } = &mut *self.heard();
        if *judge_left && from == Speaker::Solution {
            return;
        }
        let open = &mut open[from as usize];
        for piece in said.split_inclusive(|&byte| byte == b'\n') {
            let number = *open.get_or_insert_with(|| {
                let number = lines.last().map_or(1, |line| line.number + 1);
                if lines.len() == 2 * KEPT {
                    lines.remove(KEPT);
                }
                lines.push(Line { number, from, text: Vec::new() });
                number
            });
            let text = piece.strip_suffix(b"\n").inspect(|_| *open = None).unwrap_or(piece);
            if let Some(line) = lines.iter_mut().rfind(|line| line.number == number) {
                // Enough bytes for one character more than fits, so that the cut shows.
                line.text.extend(text.iter().take(4 * WIDTH + 4 - line.text.len()));
            }
        }
    }

    pub fn lines(&self) -> Vec<Line<String>> {
        let shown = |&Line { number, from, ref text }: &Line<Vec<u8>>| {
            let text = text::shorten(&text::one_line(text), 1, WIDTH);
            Line { number, from, text: text.trim_end_matches('\n').into() }
        };
        self.heard().lines.iter().map(shown).collect()
    }

    fn heard(&self) -> MutexGuard<'_, Heard> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::Speaker::{Judge, Solution};
    use super::*;

    fn texts(transcript: &Transcript) -> Vec<String> {
        transcript.lines().iter().map(|line| format!("{} {}", line.number, line.text)).collect()
    }

    #[test]
    fn a_line_said_in_pieces_is_one_line_whoever_speaks_between() {
        let transcript = Transcript::default();
        for (from, said) in [(Solution, "a"), (Judge, "x\n\ny"), (Solution, "b\x1b\nc")] {
            transcript.note(from, said.as_bytes());
        }
        assert_eq!(texts(&transcript), ["1 ab\\x1b", "2 x", "3 ", "4 y", "5 c"]);
    }

    #[test]
    fn of_a_long_dialogue_both_ends_are_kept_and_nothing_said_to_a_judge_that_left() {
        let transcript = Transcript::default();
        transcript.note(Solution, "q\n".repeat(999).as_bytes());
        (0..3).for_each(|_| transcript.note(Solution, "ก".repeat(50).as_bytes()));
        transcript.judge_left();
        transcript.note(Solution, b"\nmore\n");
        transcript.note(Judge, b"-1\n");
        let texts = texts(&transcript);
        assert_eq!(texts.len(), 2 * KEPT);
        assert_eq!(texts[KEPT - 1..=KEPT], ["8 q", "994 q"]);
        assert_eq!(texts[14..], [format!("1000 {}…", "ก".repeat(WIDTH)), "1001 -1".into()]);
    }
}
