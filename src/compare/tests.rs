//! Checks the comparer on examples, and against a naive model of the manual's rules.

use proptest::prelude::*;

use super::*;

fn differ(comparison: Comparison, expected: &str, actual: &str) -> Option<Difference> {
    let [expected, actual] = [expected, actual].map(|text| Content::from(text.as_bytes()));
    comparison.difference(&expected, &actual).expect("memory can be read")
}

fn mode(mode: Mode) -> Comparison {
    Comparison { mode, ..Comparison::default() }
}

fn summary(expected: &str, actual: &str) -> String {
    differ(mode(Mode::Tokens), expected, actual).expect("they differ").summary
}

#[test]
fn only_decimals_are_numbers_and_only_with_a_tolerance() {
    let tolerant = Comparison { float_absolute: Some(1e-6), ..Comparison::default() };
    for (expected, actual) in [("1.5", "nan"), ("inf", "0"), ("16", "0x10"), ("1e999", "1e998")] {
        assert!(differ(tolerant, expected, actual).is_some(), "{expected} {actual}");
    }
    for (expected, actual) in [("nan", "nan"), ("1", "1.000001"), ("0", "-0.0"), ("100", "1e2")] {
        assert!(differ(tolerant, expected, actual).is_none(), "{expected} {actual}");
    }
    assert!(differ(tolerant, "1", "1.0000011").is_some());
    assert!(differ(Comparison::default(), "1", "1.0").is_some());
}

#[test]
fn a_relative_tolerance_is_a_share_of_the_answer() {
    let tolerant = Comparison { float_relative: Some(0.1), ..Comparison::default() };
    assert!(differ(tolerant, "100", "90").is_none());
    assert!(differ(tolerant, "90", "100").is_some());
}

#[test]
fn the_summary_names_the_line_and_the_token() {
    assert_eq!(summary("1\n2 3 4\n", "1\n2 3 5\n"), "line 2, token 3: expected `4`, got `5`");
    assert_eq!(summary("1 2\n", "1\n"), "line 1, token 2: expected `2`, but the output ends");
    assert_eq!(summary("1\n2\n", "1\n"), "line 2, token 1: expected `2`, but the output ends");
    assert_eq!(summary("1\n", "1 2\n"), "line 1, token 2: expected nothing more, got `2`");
    assert_eq!(summary("1\n", ""), "line 1, token 1: expected `1`, but nothing was printed");
}

#[test]
fn a_long_token_is_shown_around_its_first_wrong_byte() {
    let [expected, actual] = ["x", "y"].map(|odd| format!("{0}{odd}{0}\n", "a".repeat(9000)));
    let difference = differ(mode(Mode::Tokens), &expected, &actual).unwrap();
    assert!(difference.summary.contains("aaxaa") && difference.actual.contains("aayaa"));
    assert!(difference.actual.len() < 100);
}

/// The rules as the manual states them, on whole strings.
fn model(comparison: Comparison, expected: &str, actual: &str) -> bool {
    let pieces = |text: &str| -> Vec<String> {
        let text = match comparison.mode {
            Mode::Tokens => text.split_whitespace().collect::<Vec<_>>().join(" "),
            Mode::Lines => {
                text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
            }
            Mode::Exact => text.to_string(),
        };
        let runs =
            text.as_bytes().chunk_by(|a, b| a.is_ascii_whitespace() == b.is_ascii_whitespace());
        runs.map(|run| String::from_utf8_lossy(run).into_owned()).collect()
    };
    let same = |(a, b): (&String, &String)| {
        let close = match (a.parse::<f64>(), b.parse::<f64>(), comparison.float_absolute) {
            (Ok(a), Ok(b), Some(bound)) => (a - b).abs() <= bound,
            _ => false,
        };
        close || a == b || (!comparison.case_sensitive && a.eq_ignore_ascii_case(b))
    };
    let (expected, actual) = (pieces(expected), pieces(actual));
    expected.len() == actual.len() && expected.iter().zip(&actual).all(same)
}

proptest! {
    #![proptest_config(crate::seeded(20_000))]

    #[test]
    fn the_comparer_agrees_with_a_naive_model(
        expected in "[aA01. \n]{0,16}",
        edits in prop::collection::vec((0..17usize, 0..2usize, "[aA01 \t\r\n]{0,2}"), 0..3),
        mode in prop::sample::select(&[Mode::Tokens, Mode::Lines, Mode::Exact][..]),
        case_sensitive: bool,
        float_absolute in prop::option::of(Just(0.37)),
    ) {
        let mut actual = expected.clone();
        for (at, removed, inserted) in edits {
            actual.replace_range(at.min(actual.len())..(at + removed).min(actual.len()), &inserted);
        }
        let comparison = Comparison { mode, case_sensitive, float_absolute, float_relative: None };
        let accepted = differ(comparison, &expected, &actual).is_none();
        prop_assert_eq!(accepted, model(comparison, &expected, &actual));
    }
}
