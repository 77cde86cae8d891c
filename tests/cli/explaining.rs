//! How `judge explain` looks, and what it refuses. `tests/references` checks its numbers.

use textwrap::core::display_width;

use crate::harness::*;

const SEARCHES: [&str; 5] = ["naive", "rabin-karp", "kmp", "boyer-moore", "boyer-moore-full"];

fn explain(arguments: &[&str]) -> String {
    let ran = Course::empty().judge(&[&["explain"], arguments].concat());
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    ran.stdout
}

/// The drawing of every algorithm.
fn all(text: &str, pattern: &str) -> Vec<String> {
    let searches = SEARCHES.map(|name| explain(&[name, "--", text, pattern]));
    searches.into_iter().chain(["failure", "z"].map(|name| explain(&[name, "--", text]))).collect()
}

#[test]
fn the_textbook_search_ends_at_comparison_19() {
    let drawn = explain(&["kmp", "abacaabaccabacabaabb", "abacab"]);
    let slide = "
T         a  b  a  c  a  a  b  a  c  c  a  b  a  c  a  b  a  a  b  b
P at 0    a  b  a  c  a [b]
  #       1  2  3  4  5  6
          T[5] ≠ P[5] with 5 matched; keep F(4) = 1 of them: shift by 4

P at 4               (a)[b] a  c  a  b
  #                      7
";
    assert!(drawn.contains(slide), "{drawn}");
    mentions(&drawn, &["F(j) 0 0 1 0 1 2", "# 14 15 16 17 18 19"]);
    assert!(drawn.ends_with("\nFound at position 10 after 19 comparisons.\n"), "{drawn}");
}

#[test]
fn with_all_a_search_goes_on_to_every_match() {
    mentions(&explain(&["kmp", "aaa", "aa", "--all"]), &["keep F(1) = 1 of it: found at 0, and"]);
    for name in SEARCHES {
        let drawn = explain(&[name, "--all", "abababcabaaba", "aba"]);
        mentions(&drawn, &["Found at positions 0 2 7 10 after"]);
    }
    Course::empty().judge(&["explain", "z", "ab", "--all"]).refused(&["leave out --all"]);
}

#[test]
fn the_hash_has_small_defaults_and_shows_its_working() {
    mentions(
        &explain(&["rabin-karp", "ababbaabaaab", "abaa"]),
        &[
            "base 3, modulo 11. H(P) = 6.",
            "H(T[1..4]) = ((7 - 97·5)·3 + 98) mod 11 = 6",
            "1 spurious hit.",
        ],
    );
}

#[test]
fn the_longest_strings_fit_80_columns() {
    let text = "ab".repeat(99) + "漢c";
    for drawn in [all(&text, "b漢c"), all(&text, &text[150..]), all("ab", &text)].concat() {
        assert!(drawn.lines().all(|line| display_width(line) <= 80), "{drawn}");
    }
    mentions(&explain(&["kmp", &text, "b漢c"]), &["197 198 199 T …", "Found at position 197"]);
}

#[test]
fn any_character_stays_text() {
    let text = "-\x1b[2J\n\t \u{202e}น้ำ\u{fe0f}";
    for drawn in all(text, "\u{fe0f}") {
        assert!(!drawn.contains(['\x1b', '\t', '\u{202e}', '\u{fe0f}']), "{drawn}");
        mentions(&drawn, &["\\x1b", "\\n", "\\t", "␣", "\\u{202e}", "◌้", "\\u{fe0f}"]);
    }
}

#[test]
fn wide_characters_keep_their_columns() {
    let drawn = explain(&["naive", "漢字a漢b", "漢b"]);
    let width =
        |label: &str| drawn.lines().rfind(|line| line.starts_with(label)).map(display_width);
    assert_eq!(["T ", "P at 3", "  #"].map(width), [width("i "); 3], "{drawn}");
}

#[test]
fn a_wrong_call_says_how_to_mend_it() {
    let long = "a".repeat(201);
    let cases: [(&[&str], &[&str]); 7] = [
        (&["kmp", "abc"], &["needs a pattern", "judge explain kmp TEXT PATTERN"]),
        (&["z", "abc", "a"], &["takes one string"]),
        (&["naive", "abc", ""], &["the pattern is empty"]),
        (&["failure", &long], &["201 characters", "at most 200"]),
        (&["kmp", "abc", "a", "--base", "5"], &["only `rabin-karp`", "leave out --base"]),
        (&["rabin-karp", "abc", "a", "--modulus", "0"], &["--modulus", "2..2147483648"]),
        (&["knp", "abc", "a"], &["knp", "boyer-moore-full"]),
    ];
    for (arguments, phrases) in cases {
        Course::empty().judge(&[&["explain"], arguments].concat()).refused(phrases);
    }
}
