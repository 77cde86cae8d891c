//! The notation of `generators/strings.rs`, in which the generated tests are written.

use crate::harness::Program;

#[test]
fn the_strings_generator_prints_the_line_that_each_argument_describes() {
    let (descriptions, lines): (Vec<_>, Vec<_>) = [
        ("abc$", "abc$"),
        ("3_11", "3 11"),
        ("ab*3+c", "abababc"),
        ("(a*2+b)*2", "aabaab"),
        ("cycle(a*2+b,7)", "aabaaba"),
        ("fibonacci(ab,14)", "abaababaabaaba"),
        ("fibonacci(xy,1)", "x"),
        ("thue-morse(ba,9)", "baababbaa"),
        ("line(1)+slice(line(3),4,3)", "abc$abc"),
        // The last hex digits of the first outputs of SplitMix64 from seed 0.
        ("random(0123456789abcdef,3,0)", "f4f"),
    ]
    .into_iter()
    .unzip();

    let output = Program::compile("generators/strings.rs").run(&descriptions, "");

    assert!(output.status.success());
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed, lines.join("\n") + "\n");
}

#[test]
fn the_strings_generator_says_what_is_wrong_with_a_description() {
    let strings = Program::compile("generators/strings.rs");
    for (description, reason) in [
        ("a+", "some text or a number is missing"),
        ("a*b", "`b` is not a number"),
        ("(a", "a `)` is missing"),
        ("a)", "unexpected `)`"),
        ("cycle(ab)", "no function `cycle` takes 1 argument(s)"),
        ("cycle(a*0,5)", "the period is empty"),
        ("random(a*0,5,1)", "the alphabet is empty"),
        ("fibonacci(abc,5)", "expected 2 letters, found 3"),
        ("line(1)", "line 1 is not an earlier line"),
        ("slice(abc,2,2)", "the slice overruns its 3 characters"),
    ] {
        let output = strings.run(&[description], "");

        assert!(!output.status.success(), "{description} was accepted");
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(message, format!("strings: in `{description}`: {reason}\n"));
    }
}
