//! A problem on which it is easy to be slow: print the length of a word.

use serde_json::Value;

use crate::harness::*;

/// Its one large test is hidden, and is `b` and then `a` 999,999 times.
pub fn course(more: &str) -> Course {
    let course = Course::sum("");
    let settings = format!(
        "reference = 'length.c'
        limits = {{ time = '300ms', memory = '64MiB', output = '4MiB' }}
        input = [{{ name = 's', type = 'string', alphabet = 'ab', length = [1, 1e6] }}]
        groups = [
            {{ name = 'small', points = 1, tests = ['1', '2'] }},
            {{ name = 'large', points = 1, tests = ['3'], hidden = true }},
        ]
        {more}"
    );
    let large = format!("b{}\n", "a".repeat(999_999));
    let tests = [("1", "aa\n", "2\n"), ("2", "aabaa\n", "5\n"), ("3", &large, "1000000\n")];
    course.problem("sum", &settings, &tests);
    course.write("problems/sum/length.c", in_c(""));
    course
}

/// A C program with the word in `s` and its length in `n`, which it prints after `body`.
pub fn in_c(body: &str) -> String {
    let (before_main, body) = body.split_once("MAIN").unwrap_or(("", body));
    format!(
        "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\
         char s[1000001];\n{before_main}\nint main(void) {{\n\
         scanf(\"%s\", s);\nint n = strlen(s);\n{body}\nprintf(\"%d\\n\", n);\n}}\n"
    )
}

/// Judges a source, and checks that the report's `crash` or `growth` has the line that ends in
/// `// here`, and says all of `words`.
#[track_caller]
pub fn blames(
    course: &Course,
    (name, source): (&str, &str),
    (verdict, key): (&str, &str),
    words: &[&str],
) -> Value {
    course.write(name, source);
    let report = course.report(&["sum", name]);
    let marked = source.lines().position(|line| line.ends_with("// here")).expect("a marked line");
    assert_eq!(report["verdict"], verdict, "{source}");
    assert_eq!(report[key]["line"], marked + 1, "{source}\n{report:#}");
    mentions(text(&report[key][if key == "crash" { "cause" } else { "message" }]), words);
    report
}

#[track_caller]
pub fn never_ends(report: &Value, input: &str) {
    assert_eq!(report["counterexample"]["input"], input, "{report:#}");
    mentions(text(&report["counterexample"]["message"]), &["probably never ends"]);
    assert!(report["growth"].is_null(), "{report:#}");
}

/// Checks that a slow line is put down to a habit, and not to the algorithm.
#[track_caller]
pub fn is_slow_by_habit(source: (&str, &str), habit: &str) {
    let report = blames(&course(""), source, ("TLE", "growth"), &[habit]);
    assert!(!text(&report["growth"]["message"]).contains("faster algorithm"), "{report:#}");
    assert!(report["counterexample"].is_null(), "{report:#}");
}
