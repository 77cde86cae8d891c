//! The numbers that `judge explain` draws, against those that the references print.

use std::process::Command;

use proptest::prelude::*;

use crate::harness::{Program, for_all, lines, spaced};
use crate::{definitions, inputs};

struct Drawing(String);

impl Drawing {
    /// Also checks that each comparison has its number, and that the pattern shifts as it says.
    fn of(arguments: &[&str]) -> Self {
        let mut judge = Command::new(env!("CARGO_BIN_EXE_judge"));
        let output = judge.arg("explain").args(arguments).env_remove("CLICOLOR_FORCE").output();
        let output = output.expect("the judge starts");
        assert!(output.status.success(), "{output:?}");
        let drawing = Self(String::from_utf8(output.stdout).expect("UTF-8"));

        let mut numbers = drawing.row("  # ");
        numbers.sort_unstable();
        assert!(numbers.into_iter().eq(1..=drawing.comparisons()), "{}", drawing.0);
        let (places, shifts) = (drawing.places(), drawing.after("shift by "));
        let moves: Vec<_> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
        assert!(shifts.starts_with(&moves), "{}", drawing.0);
        drawing
    }

    /// The number after each `phrase`, wherever the lines were wrapped.
    fn after(&self, phrase: &str) -> Vec<i64> {
        let flat = self.0.split_whitespace().collect::<Vec<_>>().join(" ");
        flat.split(phrase).skip(1).filter_map(leading_number).collect()
    }

    /// The numbers in all the rows with this label.
    fn row(&self, label: &str) -> Vec<i64> {
        let rows = self.0.lines().filter_map(|line| line.strip_prefix(label));
        rows.flat_map(str::split_whitespace).map(|cell| cell.parse().expect("a number")).collect()
    }

    fn places(&self) -> Vec<i64> {
        let mut places = self.after("P at ");
        places.dedup();
        places
    }

    fn comparisons(&self) -> i64 {
        self.after(" after ")[0]
    }

    fn position(&self) -> i64 {
        let none = self.0.contains("Not found").then_some(-1);
        self.after("Found at position ").pop().xor(none).expect("one result")
    }
}

fn leading_number(text: &str) -> Option<i64> {
    text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// The numbers that a reference prints for some lines of input.
fn reference(id: &str) -> impl Fn(&[&str]) -> Vec<i64> {
    let program = Program::compile(&format!("reference/{id}.rs"));
    move |input| {
        let answer = program.answer(&lines(input));
        answer.split_whitespace().map(|word| word.parse().expect("a number")).collect()
    }
}

#[test]
fn naive_and_kmp_have_the_counts_and_the_position_of_the_references() {
    let [counts, first] = ["count-comparisons", "first-occurrence"].map(reference);
    for_all(inputs::search(), |(text, pattern)| {
        let both = ["naive", "kmp"].map(|name| Drawing::of(&[name, &text, &pattern]));
        prop_assert_eq!(counts(&[&text, &pattern]), both.each_ref().map(Drawing::comparisons));
        prop_assert_eq!(
            first(&[&text, &pattern]).repeat(2),
            both.each_ref().map(Drawing::position)
        );
        Ok(())
    });
}

#[test]
fn the_failure_function_is_the_same_in_its_steps_its_table_and_kmp() {
    let failure = reference("failure-function");
    for_all(inputs::string("abc"), |string| {
        let (drawn, expected) = (Drawing::of(&["failure", &string]), failure(&[&string]));
        prop_assert_eq!(drawn.row("  F(i) "), &expected[1..]);
        prop_assert_eq!(&drawn.row("F(j)  "), &expected);
        prop_assert_eq!(Drawing::of(&["kmp", "a", &string]).row("F(j)  "), expected);
        Ok(())
    });
}

#[test]
fn the_z_array_is_the_same_in_its_steps_and_its_table_and_takes_linear_time() {
    let z = reference("z-array");
    for_all(inputs::string("ab$"), |string| {
        let (drawn, expected) = (Drawing::of(&["z", &string]), z(&[&string]));
        let steps = (1..string.len()).flat_map(|i| drawn.after(&format!(": z[{i}] = ")));
        prop_assert_eq!(steps.collect::<Vec<_>>(), &expected[1..]);
        prop_assert_eq!(drawn.row("z[i]  "), expected);
        prop_assert!(drawn.comparisons() < 2 * string.len() as i64);
        Ok(())
    });
}

#[test]
fn rabin_karp_has_the_hashes_and_the_spurious_hits_of_the_reference() {
    let search = reference("rabin-karp");
    let values = (inputs::search(), inputs::hash_parameter(), inputs::hash_parameter());
    for_all(values, |((text, pattern), base, modulus)| {
        let flags = [format!("--base={base}"), format!("--modulus={modulus}")];
        let drawn = Drawing::of(&["rabin-karp", &text, &pattern, &flags[0], &flags[1]]);
        let hits = drawn.after("comparison and ").pop().or(drawn.after("comparisons and ").pop());
        let result = [drawn.after("H(P) = ")[0], drawn.position(), hits.expect("a count")];
        prop_assert_eq!(search(&[&text, &pattern, &spaced(&[base, modulus])]), result);

        // The first of these is the weight, and the first window has nothing to roll from.
        let rolled = drawn.after(&format!("mod {modulus} = ")).split_off(1);
        let afresh = drawn.places().into_iter().skip(1).map(|at| {
            definitions::hash(&text[at as usize..][..pattern.len()], base, modulus) as i64
        });
        prop_assert_eq!(rolled, afresh.collect::<Vec<_>>());
        Ok(())
    });
}

#[test]
fn the_character_jump_has_the_table_and_the_count_of_the_references() {
    let [search, last] = ["boyer-moore-comparisons", "last-occurrence"].map(reference);
    for_all(inputs::search(), |(text, pattern)| {
        let drawn = Drawing::of(&["boyer-moore", &text, &pattern]);
        prop_assert_eq!(search(&[&text, &pattern]), [drawn.position(), drawn.comparisons()]);
        let present = last(&["abc", &pattern]).into_iter().filter(|&position| position >= 0);
        prop_assert_eq!(drawn.row("L(c)  "), present.collect::<Vec<_>>());
        Ok(())
    });
}

#[test]
fn both_rules_give_the_shifts_of_the_reference_and_the_table_agrees() {
    let shifts = reference("boyer-moore-shifts");
    for_all(inputs::search(), |(text, pattern)| {
        let drawn = Drawing::of(&["boyer-moore-full", &text, &pattern]);
        let [bad, good, mismatches] =
            [") = ", "gs = ", "at j = "].map(|phrase| drawn.after(phrase));
        let mut numbers = Vec::new();
        for (step, (at, j)) in drawn.places().into_iter().zip(mismatches).enumerate() {
            numbers.extend([at, bad[step], good[step]]);
            let character = &text[(at + j) as usize..][..1];
            let row = if pattern.contains(character) { character } else { "else" };
            prop_assert_eq!(drawn.row(&format!("bc({row})  "))[j as usize], bad[step]);
            prop_assert_eq!(drawn.row("gs  ")[j as usize], good[step]);
        }
        numbers.push(drawn.position());
        prop_assert_eq!(numbers, shifts(&[&text, &pattern]));
        Ok(())
    });
}
