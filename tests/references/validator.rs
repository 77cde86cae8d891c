//! The validator of `rabin-karp`, which bounds the spurious hits in a test.

use proptest::prelude::*;

use crate::definitions::spurious_hits;
use crate::harness::{Program, for_all};
use crate::inputs;

#[test]
fn a_test_is_valid_up_to_the_bound_on_its_spurious_hits() {
    let validator = Program::compile("problems/rabin-karp/validator.rs");
    let values = (inputs::search(), inputs::hash_parameter(), inputs::hash_parameter());
    for_all(values, |((text, pattern), base, modulus)| {
        let input = format!("{text}\n{pattern}\n{base} {modulus}\n");
        let valid = |arguments: &[&str]| validator.run(arguments, &input).status.success();
        let within = |most: usize| valid(&["--max-spurious-hits", &most.to_string()]);
        let hits = spurious_hits(&text, &pattern, base, modulus);
        prop_assert!(valid(&[]));
        prop_assert!(within(hits));
        prop_assert!(hits == 0 || !within(hits - 1));
        Ok(())
    });
}
