//! Checks each program in `reference/` against a brute force on small random inputs. Most
//! tests take their answers from these programs, so a mistake in one would fail correct work.
//!
//! To add a problem, write its definition in `definitions.rs` and one test here. A problem
//! whose output is not fixed has a module of its own, which also tests its checker or interactor.

mod blind_search;
mod definitions;
mod explain;
mod generator;
mod harness;
mod inputs;
mod queries;
mod validator;
mod worst_case;

use harness::{Case, check_reference, lines, or_minus_one, spaced};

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
fn kmp_functions_give_the_table_and_every_match() {
    check_reference("kmp-functions", inputs::search(), |(text, pattern)| {
        let table = spaced(&definitions::failure_function(pattern));
        let positions = definitions::occurrences(text, pattern);
        let answer = lines([table, positions.len().to_string(), spaced(&positions)]);
        Case { input: lines([text, pattern]), answer }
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

#[test]
fn string_basics_tells_the_four_kinds_of_part_apart() {
    check_reference("string-basics", inputs::string_and_words(), |(string, words)| Case {
        input: format!("{string}\n{}\n{}", words.len(), lines(words)),
        answer: lines(words.iter().map(|word| {
            let kinds = [
                string.starts_with(word),
                string.ends_with(word),
                string.contains(word),
                definitions::is_subsequence(word, string),
            ];
            spaced(&kinds.map(u8::from))
        })),
    });
}

#[test]
fn first_occurrence_agrees_with_the_standard_library() {
    check_reference("first-occurrence", inputs::search(), |(text, pattern)| Case {
        input: lines([text, pattern]),
        answer: lines([or_minus_one(text.find(pattern))]),
    });
}

#[test]
fn rabin_karp_agrees_with_hashing_every_window_afresh() {
    let values = (inputs::search(), inputs::hash_parameter(), inputs::hash_parameter());
    check_reference("rabin-karp", values, |&((ref text, ref pattern), base, modulus)| {
        let hash = definitions::hash(pattern, base, modulus);
        let position = or_minus_one(text.find(pattern));
        let spurious_hits = definitions::spurious_hits(text, pattern, base, modulus);
        Case {
            input: format!("{text}\n{pattern}\n{base} {modulus}\n"),
            answer: format!("{hash} {position} {spurious_hits}\n"),
        }
    });
}

#[test]
fn substring_equality_agrees_with_comparing_the_substrings() {
    check_reference("substring-equality", inputs::string_and_queries(), |(string, queries)| {
        let query_lines = lines(queries.iter().map(|query| spaced(query)));
        Case {
            input: format!("{string}\n{}\n{query_lines}", queries.len()),
            answer: lines(queries.iter().map(|&[i, j, length]| {
                if string[i..][..length] == string[j..][..length] { "yes" } else { "no" }
            })),
        }
    });
}

#[test]
fn last_occurrence_agrees_with_searching_from_the_right() {
    let values = (inputs::string("azAZ09"), inputs::string("azAZ09"));
    check_reference("last-occurrence", values, |(characters, pattern)| {
        let last: Vec<_> = characters.chars().map(|c| or_minus_one(pattern.rfind(c))).collect();
        Case { input: lines([characters, pattern]), answer: lines([spaced(&last)]) }
    });
}

#[test]
fn boyer_moore_comparisons_agrees_with_sliding_the_pattern() {
    check_reference("boyer-moore-comparisons", inputs::search(), |(text, pattern)| {
        let position = or_minus_one(text.find(pattern));
        let comparisons = definitions::character_jump_comparisons(text, pattern);
        Case { input: lines([text, pattern]), answer: format!("{position} {comparisons}\n") }
    });
}

#[test]
fn boyer_moore_shifts_are_the_least_that_agree_with_the_text() {
    check_reference("boyer-moore-shifts", inputs::search(), |(text, pattern)| {
        let failures = definitions::boyer_moore_shifts(text, pattern);
        let trace = failures.iter().map(|failure| spaced(failure));
        Case {
            input: lines([text, pattern]),
            answer: lines(trace.chain([or_minus_one(text.find(pattern))])),
        }
    });
}
