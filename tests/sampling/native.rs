//! In C and C++.

use crate::harness::*;
use crate::length::*;

/// Like [`in_c`].
fn in_cpp(body: &str) -> String {
    let (before_main, body) = body.split_once("MAIN").unwrap_or(("", body));
    format!(
        "#include <algorithm>\n#include <iostream>\n#include <string>\n#include <vector>\n\
         using namespace std;\n{before_main}\nint main() {{\n\
         string s;\ncin >> s;\nint n = s.size();\n{body}\ncout << n << '\\n';\n}}\n"
    )
}

#[test]
fn the_loop_that_is_never_left_is_blamed_and_not_one_inside_it_or_around_it() {
    let source = in_c(
        "int run(int at) {
            int length = 0;
            while (s[at + length] == 'a')
                length++;
            return length;
        }
        MAIN
        for (int round = 0; round < 3; round++) {
            volatile int at = 0;
            while (at < n) // here
                at += run(at);
        }",
    );
    let report = blames(&course(""), ("a.c", &source), ("TLE", "crash"), &["this loop"]);
    never_ends(&report, "b\n");
    assert!(!text(&report["counterexample"]["message"]).contains("or else"), "{report:#}");
}

#[test]
fn endless_recursion_is_found_though_the_optimiser_makes_it_a_loop() {
    let source = in_c(
        "volatile int calls;
        int skip(int at) {
            calls++;
            if (s[at] != 'b') return at;
            return skip(at); // here
        }
        MAIN
        for (int i = 0; i < n; i++) skip(i);",
    );
    never_ends(&blames(&course(""), ("a.c", &source), ("TLE", "crash"), &["ever deeper"]), "b\n");
}

#[test]
fn endless_printing_shows_the_start_of_the_output() {
    let source = in_c("int i = 0;\nwhile (i < n) // here\nprintf(\"letter %c\\n\", s[i]);");
    let report = blames(&course(""), ("a.c", &source), ("OLE", "crash"), &["this loop"]);
    never_ends(&report, "a\n");
    assert!(text(&report["counterexample"]["actual"]).starts_with("letter a\nletter a\n"));
}

#[test]
fn a_loop_that_fills_the_memory_never_ends() {
    let source = in_cpp(
        "vector<long> found;
        for (size_t at = s.find('b'); at != s.npos; at = s.find('b', at)) // here
            found.push_back(at);
        n += found.size();",
    );
    never_ends(&blames(&course(""), ("a.cpp", &source), ("MLE", "crash"), &["this loop"]), "b\n");
}

#[test]
fn work_that_grows_with_a_number_is_slow_and_not_endless() {
    let course = Course::sum("");
    let settings = "reference = 'echo.c'\nlimits.time = '1s'
        input = [{ name = 'n', type = 'integer', range = [0, 1e12] }]";
    let tests = [("1", "3\n", "3\n"), ("2", "1000000000000\n", "1000000000000\n")];
    course.problem("sum", settings, &tests);
    let reading = |rest: &str| c(&format!("long n; scanf(\"%ld\", &n);\n{rest}"));
    course.write("problems/sum/echo.c", reading("printf(\"%ld\", n);"));
    let source = reading("volatile long i = 0; while (i < n) i++; // here\nprintf(\"%ld\", i);");
    let report = blames(&course, ("a.c", &source), ("TLE", "growth"), &["of the time"]);
    assert!(report["crash"].is_null() && !report.to_string().contains("never ends"), "{report:#}");
}

#[test]
fn a_slow_library_call_is_named_on_the_students_line() {
    let strlen = "for (int i = 0; i < strlen(s); i++) s[i] ^= 3; // here";
    is_slow_by_habit(("a.c", &in_c(strlen)), "`strlen`");
    let cpp = [
        ("string t;\nfor (char c : s) t = t + c; // here\nn = t.size();", "`+=`"),
        ("while (!s.empty()) s.erase(s.begin()); // here", "moves all that come after"),
        (
            "[[gnu::noinline]] int at(vector<int> all, int i) { return all[i]; }
            MAIN
            vector<int> zeros(n);
            for (int i = 0; i < n; i++) n += at(zeros, i); // here",
            "by value",
        ),
    ];
    for (body, habit) in cpp {
        is_slow_by_habit(("a.cpp", &in_cpp(body)), habit);
    }
}

#[test]
fn plain_loops_are_put_down_to_no_habit() {
    let source = in_c(
        "int same(int from, int n) {
            volatile int i = from; while (i < n && s[i] == s[from]) i++; // here
            return i;
        }
        MAIN
        for (int i = 0; i < n; i++) same(i, n);",
    );
    let report = blames(&course(""), ("a.c", &source), ("TLE", "growth"), &["reached from line"]);
    assert!(!text(&report["growth"]["message"]).contains('`'), "{report:#}");

    let body = "double fmod(double, double);
        for (int i = 0; i < n; i++) for (int j = 1; j < n; j++)
            if (fmod(1e15 + i, j) == 0.5) n = 0; // here";
    let report = blames(&course(""), ("a.c", &in_c(body)), ("TLE", "growth"), &[]);
    assert!(!text(&report["growth"]["message"]).contains("strings"), "{report:#}");
}

#[test]
fn the_array_or_the_allocation_that_takes_the_memory_is_shown() {
    let fill = "for (int i = 0; i < n; i++) table[i][7] = s[i];";
    let cases = [
        (
            format!("volatile int table[1000000][50]; // here\nMAIN\n{fill}"),
            "`table` takes 190 MiB",
        ),
        (format!("volatile int table[n][20]; // here\n{fill}"), "Local arrays"),
        (
            format!("volatile int (*table)[50] = malloc(200L * n); // here\n{fill}"),
            "more than the limit of 64 MiB at once",
        ),
        (
            "static char *volatile rest;
            for (int i = 0; i < n; i++)
                rest = strdup(s + i); // here"
                .into(),
            "most of the memory",
        ),
        (
            "int count(int at) {
                volatile char copy[200] = {0};
                return s[at] ? count(at + 1) + 1 + copy[0] : 0; // here
            }
            MAIN
            n = count(0);"
                .into(),
            "goes so deep",
        ),
    ];
    in_parallel(cases, |(body, words)| {
        let report = blames(&course(""), ("a.c", &in_c(&body)), ("MLE", "crash"), &[words]);
        assert!(!report.to_string().contains("never ends"), "{report:#}");
    });
}

#[test]
fn too_much_output_on_a_large_test_is_traced_to_the_line_that_prints() {
    let source = in_c(
        "for (int i = 0; i < n; i++)
            fprintf(stderr, \"the letter at %d is %c\\n\", i, s[i]); // here",
    );
    blames(&course(""), ("a.c", &source), ("OLE", "crash"), &["lines that print"]);
}

#[test]
fn a_crash_that_the_checks_do_not_have_still_gets_its_line() {
    let source = in_c("#ifdef __OPTIMIZE__\n*(volatile int *)16 = n; // here\n#endif");
    blames(&course(""), ("a.c", &source), ("RE", "crash"), &["It crashes here"]);
}

#[test]
fn a_program_that_waits_after_going_outside_an_array_is_shown_that_line() {
    let source = in_c(
        "int pause(void);
        MAIN
        volatile char few[5];
        if (n == 5) n += few[n] & 0; // here
        if (n == 5) pause();",
    );
    blames(&course(""), ("a.c", &source), ("TLE", "crash"), &["out of bounds"]);
}

#[test]
fn the_switches_hold_for_a_program_that_is_stopped() {
    let endless =
        in_c("volatile int at = 0;\nwhile (s[at] != 'b' && at < n) at++;\nwhile (s[at]);");
    for (off, on) in [("counterexample", "crash"), ("crash", "counterexample")] {
        let course = course(&format!("feedback.{off} = false"));
        course.write("a.c", &endless);
        let report = course.report(&["sum", "a.c"]);
        assert!(report[off].is_null() && !report[on].is_null(), "{report:#}");
    }
    let course = course("feedback.growth = false");
    course.write("a.c", in_c("for (int i = 0; i < strlen(s); i++) s[i] ^= 3;"));
    let report = course.report(&["sum", "a.c"]);
    assert!(report["verdict"] == "TLE" && report["growth"].is_null(), "{report:#}");
}
