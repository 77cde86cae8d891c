//! The reference and the checker of `worst-case`, which has many right answers.

use proptest::prelude::*;

use crate::definitions::brute_force_comparisons;
use crate::harness::{Program, for_all, lines};
use crate::inputs;

const CHECKER: &str = "problems/worst-case/checker.rs";

#[test]
fn the_reference_makes_brute_force_compare_all_of_the_pattern_at_every_shift() {
    let reference = Program::compile("reference/worst-case.rs");
    for_all(inputs::lengths(), |(n, m)| {
        let answer = reference.answer(&format!("{n} {m}\n"));
        let strings: Vec<&str> = answer.lines().collect();
        prop_assert_eq!(strings.iter().map(|string| string.len()).collect::<Vec<_>>(), [n, m]);
        prop_assert_eq!(brute_force_comparisons(strings[0], strings[1]), m * (n - m + 1));
        Ok(())
    });
}

#[test]
fn the_checker_accepts_exactly_the_strings_that_reach_the_bound() {
    let checker = Program::compile(CHECKER);
    for_all(("[ab]{3,5}", "[ab]{1,3}"), |(text, pattern)| {
        let (n, m) = (text.len(), pattern.len());
        let verdict = checker.judge(&format!("{n} {m}\n"), lines([&text, &pattern]));
        let worst = brute_force_comparisons(&text, &pattern) == m * (n - m + 1);
        prop_assert_eq!(verdict.is_ok(), worst);
        Ok(())
    });
}

#[test]
fn the_checker_says_what_is_wrong_with_an_output() {
    let checker = Program::compile(CHECKER);
    let endless = vec![b'a'; 2 << 20];
    let cases: [(&[u8], &str); 9] = [
        (b"", "T is missing"),
        (b"aaa\n", "P is missing"),
        (b"ab\naaa\n", "T has length 2, but must have length 3"),
        (b"aaa\na$\n", "P[1] is `$`"),
        (b"a\xffa\nab\n", "T[1] is `\\xff`"),
        (b"aaa\nab\n4\n", "more output after T and P"),
        (b"aaa\naa\n", "2 of the 4 comparisons: it finds P at shift 0"),
        (b"aba\nac\n", "3 of the 4 comparisons: shift 1 ends early, as T[1] differs from P[0]"),
        (&endless, "far too long"),
    ];
    for (output, expected) in cases {
        let reason = checker.judge("3 2\n", output).unwrap_err();
        assert!(reason.contains(expected), "{reason}");
    }
}
