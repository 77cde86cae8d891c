//! Reads the result of a checker or interactor that follows `testlib.h`.
//!
//! The library ends with a prefix such as `wrong answer ` and a message on stderr, and an exit
//! status. Neither is enough alone. `_pc(N)` exits with N, which may also be the status of another
//! result; and stderr may hold debugging lines, and quote whatever a submission printed. So a
//! prefix counts only if it agrees with the exit status.
//!
//! `formats/kattis/templates/run.jinja` applies the same rule in exported packages.

use crate::toolchain::Source;

const PARTIAL: &str = "partially correct (";
const POINTS: &str = "points ";
const FAIL: &str = "FAIL ";
const REJECTIONS: [&str; 3] = ["wrong answer ", "wrong output format ", "unexpected eof "];

/// What the library prints when it has taken a fourth argument for its report file, or has been
/// given more arguments than it knows.
const ARGUMENT_COMPLAINTS: [&str; 3] = [
    "See file to check exit message",
    "FAIL Can not write to the result file",
    "FAIL Program must be run with the following arguments",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome<'a> {
    Accepted,
    Rejected,
    /// `_fail`: the program declares that the problem itself is at fault.
    Fail,
    /// `quitp`, with its number as printed.
    Points(&'a str),
    /// `quitpi`, which gives words for a scorer in place of a number.
    PointsInfo,
    /// `_pc`, with its number as printed.
    Partial(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading<'a> {
    pub outcome: Outcome<'a>,
    pub message: &'a str,
    /// Stderr also states another result that agrees with the exit status.
    pub is_ambiguous: bool,
}

/// `None` if the status means nothing. Unless the program [`may_be_partial`], a rejection stays
/// one whatever its message quotes.
pub fn read(status: i32, stderr: &str, may_be_partial: bool) -> Option<Reading<'_>> {
    let by_status = match status {
        0 => Some(Outcome::Accepted),
        // A wrong answer, a wrong format, extra output, and an early end.
        1 | 2 | 4 | 8 => Some(Outcome::Rejected),
        3 => Some(Outcome::Fail),
        7 => Some(Outcome::Points(first_word(stderr).0)),
        _ => None,
    };
    let is_negative = matches!(by_status, Some(Outcome::Rejected | Outcome::Fail));
    let stated_at = |start: usize| {
        let text = &stderr[start..];
        if let Some((number, message)) = partial(text) {
            // A program without the library may open with these words, and exit as it likes.
            let opens = start == 0 && !is_negative;
            let counts = agrees(number, status) && (may_be_partial || !is_negative);
            return (opens || counts).then_some((Outcome::Partial(number), message));
        }
        match by_status? {
            Outcome::Rejected => {
                let message = REJECTIONS.iter().find_map(|prefix| text.strip_prefix(prefix))?;
                Some((Outcome::Rejected, message))
            }
            Outcome::Fail => Some((Outcome::Fail, text.strip_prefix(FAIL)?)),
            Outcome::Points(_) => {
                let (number, message) = first_word(text.strip_prefix(POINTS)?);
                if number.starts_with("points_info=") {
                    return Some((Outcome::PointsInfo, message));
                }
                number.parse::<f64>().is_ok().then_some((Outcome::Points(number), message))
            }
            Outcome::Accepted | Outcome::PointsInfo | Outcome::Partial(_) => None,
        }
    };

    // The library speaks last, and its prefix comes before its message. So the result is the first
    // one on the last line that has any. It is mid-line after a debugging line that was not ended.
    let (mut chosen, mut outcomes, mut line_start) = (None, Vec::new(), 0);
    for line in stderr.split_inclusive('\n') {
        let mut on_this_line = line
            .char_indices()
            .filter_map(|(column, _)| Some((column, stated_at(line_start + column)?)));
        if let Some((column, (outcome, message))) = on_this_line.next() {
            outcomes.push(outcome);
            if column > 0 {
                outcomes.extend(on_this_line.map(|(_, (other, _))| other));
            }
            // Mid-line, "wrong answer" is as likely to be a part of the author's own sentence.
            let is_sentence = column > 0 && outcome == Outcome::Rejected;
            chosen = Some((outcome, if is_sentence { &stderr[line_start..] } else { message }));
        }
        line_start += line.len();
    }
    let (outcome, message) = chosen.or(by_status.map(|outcome| match outcome {
        Outcome::Points(_) => (outcome, first_word(stderr).1),
        _ => (outcome, stderr),
    }))?;
    let is_ambiguous = outcomes.iter().any(|&other| other != outcome);
    Some(Reading { outcome, message, is_ambiguous })
}

/// Whether the library took the problem's own arguments for options of its own.
pub fn misread_arguments(stderr: &str) -> bool {
    let complains = |line: &str| ARGUMENT_COMPLAINTS.iter().any(|words| line.starts_with(words));
    stderr.lines().any(complains)
}

/// Whether a program can give the result `_pc`, which the library offers to all.
pub fn may_be_partial(source: &Source) -> bool {
    let mut own = source.files().iter().filter(|(name, _)| !name.ends_with("testlib.h"));
    own.any(|(_, text)| text.contains("_pc") || text.contains("partially"))
}

/// The number and the message of a text that starts as the result `_pc` does.
fn partial(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix(PARTIAL)?;
    let length = rest.find(|character: char| !character.is_ascii_digit() && character != '.')?;
    let (number, rest) = rest.split_at(length);
    Some((number, rest.strip_prefix(')')?))
}

/// `_pc(N)` exits with N, or with 50 + N in a build for TESTSYS. A status keeps only eight bits.
fn agrees(number: &str, status: i32) -> bool {
    let exits_so = |n: u32| [0, 50].iter().any(|base| (base + n % 256) % 256 == status as u32);
    number.parse().is_ok_and(exits_so)
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::Outcome::{Accepted, Fail, Partial, Points, PointsInfo, Rejected};
    use super::*;

    /// Each result as the library gives it: the status, the prefix, and what they mean.
    const RESULTS: [(i32, &str, Outcome); 15] = [
        (0, "ok ", Accepted),
        (1, "wrong answer ", Rejected),
        (2, "wrong output format ", Rejected),
        (3, "FAIL ", Fail),
        (4, "wrong output format ", Rejected),
        (7, "points 0.5 ", Points("0.5")),
        (7, "points points_info=a ", PointsInfo),
        (8, "unexpected eof ", Rejected),
        (0, "partially correct (0) ", Partial("0")),
        (1, "partially correct (1) ", Partial("1")),
        (3, "partially correct (3) ", Partial("3")),
        (7, "partially correct (7) ", Partial("7")),
        (50, "partially correct (50) ", Partial("50")),
        (90, "partially correct (40) ", Partial("40")),
        (44, "partially correct (300) ", Partial("300")),
    ];

    #[test]
    fn a_result_is_read_alike_whatever_is_printed_around_it() {
        for (status, prefix, outcome) in RESULTS {
            for before in ["", "n = 5\n", "n = 5, ", "ok so far\nthe points are read\n"] {
                for after in ["\n", "\nsecond line\n", "\nChecker: \"sum\"\nExit code: 1\n"] {
                    let stderr = format!("{before}{prefix}why{after}");
                    let reading = read(status, &stderr, true).unwrap();
                    assert_eq!(reading.outcome, outcome, "{stderr}");
                    assert!(reading.message.contains("why") && !reading.is_ambiguous, "{stderr}");
                }
            }
        }
    }

    #[test]
    fn a_submissions_words_in_the_message_change_nothing() {
        for (status, prefix, outcome) in RESULTS {
            for quoted in ["partially correct (100)", "\npartially correct (100)", "points 1"] {
                let stderr = format!("{prefix}found {quoted} here\n");
                let reading = read(status, &stderr, true).unwrap();
                assert!(reading.outcome == outcome || reading.is_ambiguous, "{stderr}");
                assert!(!reading.is_ambiguous || quoted.starts_with('\n'), "{stderr}");
            }
        }
        for stderr in ["partially correct (100) is no number", "got\npartially correct (1) "] {
            assert_eq!(read(1, stderr, false).unwrap().outcome, Rejected);
        }
    }

    #[test]
    fn of_two_scores_the_last_counts_and_is_called_ambiguous() {
        let reading = read(7, "points 0.2 so far\npoints 0.5 in all\n", false).unwrap();
        assert_eq!((reading.outcome, reading.is_ambiguous), (Points("0.5"), true));
    }

    #[test]
    fn a_program_without_the_library_may_be_brief() {
        assert_eq!(read(7, "0.25 near", false).unwrap().outcome, Points("0.25"));
        assert_eq!(read(7, "partially correct (40)", true).unwrap().outcome, Partial("40"));
        assert_eq!(read(1, "a wrong answer here", false).unwrap().message, "a wrong answer here");
        assert_eq!(read(50, "", true), None);
    }
}
