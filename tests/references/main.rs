//! Checks each program in `reference/` against a brute force on small random inputs. Most
//! tests take their answers from these programs, so a mistake in one would fail correct work.
//!
//! To add a problem, write its definition in `definitions.rs` and one test here.

mod definitions;
mod generator;
mod harness;
mod inputs;

use harness::{Case, check_reference, spaced};

#[test]
fn find_all_lists_every_shift_at_which_the_pattern_matches() {
    check_reference("find-all", inputs::search(), |(text, pattern)| {
        let positions = definitions::occurrences(text, pattern);
        Case {
            input: format!("{text}\n{pattern}\n"),
            answer: format!("{}\n{}\n", positions.len(), spaced(&positions)),
        }
    });
}

#[test]
fn failure_function_gives_the_longest_border_of_every_prefix() {
    check_reference("failure-function", inputs::string("abc"), |pattern| Case {
        input: format!("{pattern}\n"),
        answer: format!("{}\n", spaced(&definitions::failure_function(pattern))),
    });
}

#[test]
fn count_comparisons_agrees_with_running_both_searches() {
    check_reference("count-comparisons", inputs::search(), |(text, pattern)| {
        let brute_force = definitions::brute_force_comparisons(text, pattern);
        let kmp = definitions::kmp_comparisons(text, pattern);
        Case { input: format!("{text}\n{pattern}\n"), answer: format!("{brute_force} {kmp}\n") }
    });
}

#[test]
fn z_array_gives_the_prefix_that_every_suffix_shares_with_the_string() {
    check_reference("z-array", inputs::string("ab$"), |string| Case {
        input: format!("{string}\n"),
        answer: format!("{}\n", spaced(&definitions::z_array(string))),
    });
}
