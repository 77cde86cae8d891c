//! What the compiler adds to a diagnosis: its warnings, its first error, and the named causes.

use serde_json::{Value, json};

use crate::harness::*;

fn diagnosed(course: &Course, name: &str, source: &str) -> Value {
    course.write(name, source);
    course.report(&["sum", name])
}

const CARELESS: &str = r#"#include <stdio.h>
int sign(int n) {
    if (n < 0) return -1;
}
int main(void) {
    int a, b, unused;
    char word[9];
    if (scanf("%d %d", &a, &b) && scanf("%8s", &word) > 0) printf("%d", sizeof word);
    if (a = b) puts("equal");
    while (a = sign(a)) break;
    return 0;
}
"#;

#[test]
fn a_failure_comes_with_the_warnings_that_point_at_bugs_and_no_others() {
    let course = Course::sum("");
    let warnings = &diagnosed(&course, "a.c", CARELESS)["warnings"];
    assert_eq!([column(warnings, "file"), column(warnings, "line")], ["a.c a.c", "4 9"]);
    mentions(text(&warnings[0]["advice"]), &["the end of `sign`"]);
    assert_eq!(warnings[1]["code"], "if (a = b) puts(\"equal\");");
    mentions(
        &course.judge(&["test", "sum", "a.c"]).stdout,
        &["The compiler warns at a.c:9 9 │ if (a = b)", "`=` assigns and `==` compares"],
    );
    let right = c(&format!("int unset; if (unset = 0) return 1; {SOLVE}"));
    assert_eq!(diagnosed(&course, "a.c", &right)["warnings"], json!([]));
}

#[test]
fn either_switch_takes_the_warnings_away() {
    for switch in ["mistake", "crash"] {
        let course = Course::sum(&format!("feedback.{switch} = false"));
        assert_eq!(diagnosed(&course, "a.c", CARELESS)["warnings"], json!([]));
    }
}

#[test]
fn a_compile_error_is_cut_to_the_students_first_one_unless_all_is_asked_for() {
    let course = Course::sum("");
    // More warnings come first than a message has room for.
    let noise = "#warning noise\n".repeat(100);
    let source = format!("{noise}int main(void) {{\n  first = 1;\n  second = 2;\n}}\n");
    let error = &diagnosed(&course, "a.c", &source)["first_error"];
    assert_eq!((&error["line"], text(&error["code"])), (&json!(102), "first = 1;"));
    let shown = course.judge(&["test", "sum", "a.c"]).stdout;
    mentions(&shown, &["a.c:102:3: error", "`judge test -v` shows the rest"]);
    assert!(!shown.contains("noise") && !shown.contains("second"), "{shown}");
    mentions(&course.judge(&["test", "-v", "sum", "a.c"]).stdout, &["noise", "a.c:102:3: error"]);
}

#[test]
fn the_usual_causes_of_a_compile_error_are_named_only_where_they_are_the_cause() {
    let course = Course::sum("");
    for (name, source, hint) in [
        ("a.c", "#include <iostream>\nint main() {}", "compiled as C"),
        ("a.c", "#include <stdio>\nint main() {}", ""),
        ("a.c", "int main() { bool b; }", "`#include <stdbool.h>`"),
        ("a.c", "#include <stdio.h>\nint main() { puts(“a”); }", "curly quotes"),
        ("a.c", "#include <stdio.h>\nint main() { puts(\"“a”；\") } // ；", ""),
        ("a.c", "int main() { return 0；}", "full-width `；`"),
        ("a.c", "int main() { return\u{a0}0; }", if WITH_CLANG { "" } else { "no-break space" }),
        ("a.cpp", "#include <utility>\nint main() { pair<int, int> p; }", "using namespace std;"),
        ("a.cpp", "namespace std {}\nint main() { std::vector<int> v; }", "`#include <vector>`"),
        ("a.cpp", "struct {} cin;\nint main() { cin << 1; }", "`cin >> x` reads"),
        ("a.cpp", "int main() { count = 1; }", ""),
        ("a.cpp", "int main() { find(1); }\nint find(int a) { return a; }", ""),
    ] {
        course.write(name, source);
        let hints = &course.report(&["--quick", "sum", name])["hints"];
        assert_eq!(hints[0].is_null(), hint.is_empty(), "{source}: {hints}");
        mentions(&hints.to_string(), &[hint]);
    }
}

#[test]
fn a_habit_is_named_only_when_the_failure_shows_it() {
    let course = Course::sum("");
    course.problem("sum", "", &[("1", "abc\n", "3 yes -1\n")]);
    let printing = |arguments: &str| {
        let read = "char s[9]; fgets(s, 9, stdin); int n = strlen(s);";
        let source = c(&format!("{read} printf(\"%d %s %s\", {arguments});"));
        diagnosed(&course, "a.c", &source)["hints"].to_string()
    };
    mentions(&printing(r#"n, "yes", "-1""#), &["`fgets` keeps the newline"]);
    mentions(&printing(r#"n - 1, "Yes", "-1""#), &["prints `Yes` for `yes`"]);
    mentions(&printing(r#"3, "yes", "18446744073709551615""#), &["-1 in an unsigned type"]);
    assert_eq!(printing(r#"n - 1, "no", "-1""#), "[]");
}

#[test]
fn a_line_read_after_a_number_or_with_its_newline_is_named_in_cpp_and_rust() {
    let course = Course::sum("");
    course.problem("sum", "", &[("1", "1\nabc\n", "3\n")]);
    let cpp = "#include <iostream>\nint main() { int n; std::string s; std::cin >> n;
        std::getline(std::cin, s); std::cout << s.size(); }";
    let rust = "fn main() { let mut s = String::new();
        for _ in 0..2 { s.clear(); std::io::stdin().read_line(&mut s).unwrap(); }
        s.trim(); let mut t = String::new(); std::io::stdin().read_line(&mut t).unwrap();
        println!(\"{}\", s.len()); }";
    mentions(text(&diagnosed(&course, "a.cpp", cpp)["hints"][0]), &["getline(cin >> ws, line)"]);
    let report = diagnosed(&course, "a.rs", rust);
    mentions(text(&report["hints"][0]), &["`read_line` keeps the newline"]);
    assert_eq!(column(&report["warnings"], "line"), "3");
}

#[test]
fn a_long_counterexample_is_told_by_its_length_and_a_page_sets_the_outputs_side_by_side() {
    let course = Course::sum("");
    course.problem("sum", "", &[("1", &("a".repeat(3000) + "\n"), "2\n")]);
    let found = &diagnosed(&course, "class/ann/sum.c", &c("puts(\"1\");"))["counterexample"];
    assert_eq!(found["brief"]["input"], "`a` 3,000 times\n");
    mentions(&course.judge(&["test", "class/ann/sum.c"]).stdout, &["│ `a` 3,000 times │ 2 │ 1"]);
    course.judge(&["grade", "--feedback", "class"]);
    mentions(
        &course.read("judge-results/feedback/ann.html"),
        &[
            "<code>a</code> 3,000 times",
            "expected <code>2</code>",
            "<small>expected</small><pre class=\"diff\"><span class=\"expected\"><b>2</b>",
        ],
    );
    course.problem("sum", "feedback.diff = false", &[]);
    assert!(course.report(&["class/ann/sum.c"])["counterexample"].is_null());
}
