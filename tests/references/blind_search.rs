//! The two sides of `blind-search`, each tested with the other's part played here.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use proptest::prelude::*;

use crate::harness::{Program, for_all, lines, or_minus_one};
use crate::inputs;

const INTERACTOR: &str = "problems/blind-search/interactor.rs";
/// The budget is 10 questions, and the answer is 1.
const HIDDEN: &str = "aab\nab\n";

/// Replies to `solution`, and returns what it printed up to its answer or the end of its budget.
fn dialogue(solution: &Program, text: &str, pattern: &str) -> Vec<String> {
    let mut command = solution.command();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("a start");
    let mut replies = child.stdin.take().expect("a pipe");
    let questions = BufReader::new(child.stdout.take().expect("a pipe"));

    writeln!(replies, "{} {}", text.len(), pattern.len()).expect("a reader");
    let mut printed = Vec::new();
    for line in questions.lines().take(2 * (text.len() + pattern.len()) + 1) {
        let line = line.expect("a line of text");
        if let [name @ ("T" | "P"), i, j] = line.split(' ').collect::<Vec<_>>()[..] {
            let string = if name == "T" { text } else { pattern };
            let [i, j] = [i, j].map(|word| word.parse::<usize>().expect("a position"));
            writeln!(replies, "{}", u8::from(string[i..=i] == pattern[j..=j])).expect("a reader");
            printed.push(line);
        } else {
            printed.push(line);
            break;
        }
    }
    drop(replies);
    child.wait().expect("an exit status");
    printed
}

#[test]
fn the_reference_finds_the_first_occurrence_within_the_budget_and_is_accepted() {
    let reference = Program::compile("reference/blind-search.rs");
    let interactor = Program::compile(INTERACTOR);
    for_all(inputs::search(), |(text, pattern)| {
        let printed = dialogue(&reference, &text, &pattern);
        let answer = format!("! {}", or_minus_one(text.find(&pattern)));
        prop_assert_eq!(printed.last(), Some(&answer));
        prop_assert_eq!(interactor.judge(&lines([text, pattern]), lines(printed)), Ok(()));
        Ok(())
    });
}

#[test]
fn the_interactor_gives_the_lengths_and_then_a_reply_to_each_question() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("input");
    std::fs::write(&input, HIDDEN).unwrap();
    let arguments = [input.to_str().unwrap(), "unread", folder.path().to_str().unwrap()];

    let printed = "P 1 0\nP 1 1\nT 1 0\nT 1 1\nT 2 1\n! 1\n";
    let output = Program::compile(INTERACTOR).run(&arguments, printed);

    assert_eq!(output.stdout, b"3 2\n0\n1\n1\n0\n1\n");
}

#[test]
fn the_interactor_allows_the_whole_budget_with_repeats_and_loose_spacing() {
    let interactor = Program::compile(INTERACTOR);
    for printed in [
        "T 0 0\nP 0 0\n".repeat(5) + "! 1\n",
        ("T 0 0\n".repeat(10) + &"P 0 0\n".repeat(10)).repeat(5) + "! 1",
        "\n T  0\t0 \r\n\n! 1\r\n\n".into(),
    ] {
        assert_eq!(interactor.judge(HIDDEN, &printed), Ok(()), "{printed}");
    }
}

#[test]
fn the_interactor_says_what_is_wrong_with_a_dialogue() {
    let interactor = Program::compile(INTERACTOR);
    let cases: [(Vec<u8>, &str); 16] = [
        ("".into(), "ended without giving an answer"),
        ("! 0\n".into(), "the answer was 0, but P first occurs at 1"),
        ("! -1\n".into(), "the answer was -1, but P first occurs at 1"),
        ("! 99999999999999999999\n".into(), "must be a position or -1"),
        ("! 1 1\n".into(), "expected `T i j`"),
        ("! 1\nT 0 0\n".into(), "`T 0 0` follows the answer"),
        ("T 3 0\n".into(), "`T 3 0`: a position in T must be from 0 to 2"),
        ("T 0 2\n".into(), "a position in P must be from 0 to 1"),
        ("P 2 0\n".into(), "a position in P must be from 0 to 1"),
        ("T -1 0\n".into(), "a position in T"),
        ("T 99999999999999999999 0\n".into(), "a position in T"),
        (b"\xff\x1b\n".into(), "`\\u{fffd}\\u{1b}`: expected"),
        (("T 0 0\nP 0 0\n".repeat(5) + "T 0 0\n! 1\n").into(), "2(n + m) = 10 questions"),
        ("T 0 0\n".repeat(101).into(), "more than 100 questions with repeats"),
        ("T".repeat(1 << 20).into(), "a line is longer than"),
        ("\n".repeat(1 << 20).into(), "blank lines in a row"),
    ];
    for (printed, expected) in cases {
        let reason = interactor.judge(HIDDEN, printed).unwrap_err();
        assert!(reason.contains(expected), "{reason}");
    }
    let reason = interactor.judge("aab\nba\n", "! 0\n").unwrap_err();
    assert_eq!(reason, "the answer was 0, but P does not occur\n");
}
