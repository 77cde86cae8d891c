//! Why a solution fails: the smallest input, the named mistake, the line and the growth.

use serde_json::Value;

use crate::harness::*;

/// `sum` with a description and a reference, and one stored test that `wrong_from` fails.
fn described(more: &str) -> Course {
    let course = Course::sum("");
    course.problem("sum", &format!("{TWO_NUMBERS}\n{more}"), &[("1", "900 77\n", "977\n")]);
    course.write("reference/sum.rs", REFERENCE);
    course
}

/// Prints `wrong` once `a` reaches `from`.
fn wrong_from(from: u32, wrong: &str) -> String {
    c(&SOLVE.replace("a + b", &format!("a >= {from} ? {wrong} : a + b")))
}

fn diagnosed(course: &Course, name: &str, source: impl AsRef<[u8]>) -> Value {
    course.write(name, source);
    course.report(&["sum", name])
}

#[test]
fn a_wrong_answer_comes_with_the_smallest_failing_input() {
    let course = described("");
    let report = diagnosed(&course, "a.c", wrong_from(13, "-1"));
    let found = &report["counterexample"];
    assert_eq!([&found["input"], &found["expected"], &found["actual"]], ["13 0\n", "13\n", "-1\n"]);
    assert_eq!(course.report(&["--fresh", "-j1", "sum", "a.c"])["counterexample"], *found);
    assert!(course.report(&["--quick", "sum", "a.c"])["counterexample"].is_null());
    let shown = course.judge(&["test", "sum", "a.c"]).stdout;
    mentions(&shown, &["input expected yours │ 13 0 │ 13 │ -1"]);
    assert_eq!(shown.lines().last(), Some("Wrong answer (WA)  0/100 points"));
}

#[test]
fn a_counterexample_passes_the_validator_and_is_never_a_hidden_test() {
    let course = described(
        "validator.program = 'odd.c'\n\
         groups = [{ name = 'g', points = 1, hidden = true, tests = ['*'] }]",
    );
    course.write("problems/sum/odd.c", c("int a, b; scanf(\"%d %d\", &a, &b); return b % 2 == 0;"));
    course.write("problems/sum/tests/2.in", "0 1\n");
    let report = diagnosed(&course, "a.c", wrong_from(0, "-1"));
    assert!(["1 1\n", "0 3\n"].contains(&text(&report["counterexample"]["input"])), "{report:#}");
    let wrong_on_hidden_test = c(&SOLVE.replace("a + b", "a == 900 && b == 77 ? 0 : a + b"));
    assert!(diagnosed(&course, "a.c", wrong_on_hidden_test)["counterexample"].is_null());
}

#[test]
fn with_only_a_generator_its_smallest_failing_test_is_taken() {
    let course = Course::sum(
        "groups = [{ name = '1', points = 1, generate = ['pair 5000', 'pair 7', 'pair 50'] }]",
    );
    course.write("reference/sum.rs", REFERENCE);
    course.write(
        "generators/pair.c",
        "int main(int n, char **v) { __builtin_printf(\"%s 1\\n\", v[1]); }",
    );
    assert_eq!(diagnosed(&course, "a.c", wrong_from(10, "0"))["counterexample"]["input"], "50 1\n");
}

#[test]
fn stress_looks_on_after_an_ac_and_leaves_the_verdict() {
    let course = described("");
    let report = diagnosed(&course, "a.c", c(&SOLVE.replace("a + b", "b > a ? 0 : a + b")));
    assert!(report["verdict"] == "AC" && report["counterexample"].is_null());
    let report = course.report(&["--stress", "sum", "a.c"]);
    assert_eq!([&report["verdict"], &report["counterexample"]["input"]], ["AC", "0 1\n"]);
    mentions(text(&report["notes"][0]), &["wrong on the input above"]);
    course.write("a.c", c(SOLVE));
    mentions(
        text(&course.report(&["--stress=200ms", "sum", "a.c"])["notes"][0]),
        &["It also passed"],
    );
}

#[test]
fn a_mistake_is_named_only_when_a_known_solution_does_just_the_same() {
    let listed = |file: &str| {
        format!("[[solutions]]\nfile = '{file}.c'\nexpect = 'WA'\nhint = 'It is {file}.'\n")
    };
    let course = described(&["less", "more", "rare"].map(listed).concat());
    let rare = c(&SOLVE.replace("a + b", "a == 900 && b == 77 ? 0 : a + b"));
    for (file, source) in [
        ("less", wrong_from(5, "a + b - 1")),
        ("more", wrong_from(5, "a + b + 1")),
        ("rare", rare.clone()),
    ] {
        course.write(&format!("problems/sum/{file}.c"), source);
    }
    let report = diagnosed(&course, "a.c", wrong_from(5, "1 + b + a"));
    assert_eq!([&report["mistake"], &report["hints"][0]], ["It is more."; 2]);
    // The same on the failing test, but not elsewhere; and the same, but on one input only.
    for other in [wrong_from(2, "a + b + 1"), wrong_from(5, "a + b + (b % 2 ? 1 : 2)"), rare] {
        assert_eq!(diagnosed(&course, "a.c", other)["hints"], serde_json::json!([]));
    }
}

#[test]
fn a_crash_is_traced_to_the_students_line() {
    let cpp = "#include <cstdio>\n#include <vector>\nint main() {\n  \
        std::vector<int> none;\n  printf(\"%d\", none[1]);\n}";
    let rust =
        "fn main() {\n    let n: u8 = std::hint::black_box(255);\n    println!(\"{}\", n + 1);\n}";
    let c_heap = "#include <stdlib.h>\n#include <string.h>\nint main(void) {\n  \
        char *s = malloc(2);\n  strcpy(s, getenv(\"NONE\") ? \"\" : \"too long\");\n  abort();\n}";
    let c_overflow = "#include <stdio.h>\nint main(void) {\n  \
        volatile int n = 2147483647;\n  printf(\"%d\", n + 1);\n}";
    let cases = [
        ("a.cpp", cpp, "RE", 5, "past the end of a vector"),
        ("a.rs", rust, "WA", 3, "attempt to add with overflow"),
        ("my a.c", c_heap, "RE", 5, "outside an array"),
        ("a.c", c_overflow, "WA", 4, "signed integer overflow"),
    ];
    let course = Course::sum("");
    for (name, source, verdict, line, cause) in cases {
        let report = diagnosed(&course, name, source);
        let crash = &report["crash"];
        assert_eq!(
            (text(&report["verdict"]), &crash["file"], &crash["line"]),
            (verdict, &name.into(), &line.into()),
            "{report:#}"
        );
        assert_eq!(crash["code"], source.lines().nth(line - 1).unwrap().trim());
        mentions(text(&crash["cause"]), &[cause]);
    }
    assert!(diagnosed(&course, "a.c", c("puts(\"4\");"))["crash"].is_null());
}

#[test]
fn the_sanitized_run_is_still_confined() {
    let course = Course::sum("");
    let reach = format!(
        "fopen({:?}, \"r\") || fopen(\"/proc/{}/cmdline\", \"r\")",
        course.path("judge.toml"),
        std::process::id()
    );
    course.write("a.c", c(&format!("if ({reach}) /* free */ abort();\n/* confined */ abort();")));
    for (flag, line) in [("-j1", "/* confined */"), ("--no-sandbox", "/* free */")] {
        mentions(text(&course.report(&[flag, "sum", "a.c"])["crash"]["code"]), &[line]);
    }
}

#[test]
fn without_the_sanitizer_libraries_the_judge_says_so_and_goes_on() {
    let course = described("");
    course.write("judge.toml", "languages.c.checks = ['-lasan-is-not-installed']");
    let report = diagnosed(&course, "a.c", c("abort();"));
    assert_eq!([&report["verdict"], &report["counterexample"]["input"]], ["RE", "0 0\n"]);
    mentions(text(&report["notes"][0]), &["sanitizer libraries are missing", "libasan"]);
}

/// The programs spend by the CPU clock, so a busy machine cannot bend their growth.
#[test]
fn a_slow_solution_is_told_how_it_grows() {
    let course = Course::sum("");
    let settings = "limits.time = '200ms'\n\
        input = [{ name = 's', type = 'string', alphabet = 'a', length = [1, 1e6] }]";
    course.problem("sum", settings, &[("1", &"a".repeat(1 << 16), "0")]);
    course.write(
        "problems/sum/problem.toml",
        format!("title = ''\nreference = 'linear.c'\n{settings}"),
    );
    let spending = |ms: &str| {
        c(&format!(
            "double n = 0; while (getchar() != EOF) n++; n /= 1 << 16; spend({ms}); puts(\"0\");"
        ))
    };
    course.write("problems/sum/linear.c", spending("n * 64"));
    let growth = &diagnosed(&course, "a.c", spending("n * n * 8000"))["growth"];
    mentions(
        text(&growth["message"]),
        &["about as n^2; the reference's about as n.", "faster algorithm"],
    );
    let growth = &diagnosed(&course, "a.c", spending("n * 640"))["growth"];
    assert!(growth["exponent"] == 1 && growth["flushing"] == false, "{growth}");
    for unclear in ["n < 0.1 ? 0 : 9999", "n < 0.4 ? 5 : 9999"] {
        let growth = &diagnosed(&course, "a.c", spending(unclear))["growth"];
        assert!(growth["exponent"] == 0 && !text(&growth["message"]).contains("n^"), "{growth}");
    }
    let flushing = "double n = 0; while (getchar() != EOF) n++;
        while (clock() < n * 10)
            for (int i = 0; i < 50; i++) { fputs(\" \\n\", stdout); fflush(stdout); }
        puts(\"0\");";
    mentions(
        text(&diagnosed(&course, "a.c", c(flushing))["growth"]["message"]),
        &["the output is flushed"],
    );
    let debugging = flushing.replace("stdout);", "stderr);");
    mentions(
        text(&diagnosed(&course, "a.c", c(&debugging))["growth"]["message"]),
        &["standard error"],
    );
}

#[test]
fn an_exam_can_switch_each_kind_of_help_off() {
    let known = "hints = ['Add.']\n[[solutions]]\nfile = 'known.c'\nexpect = 'RE'\nhint = 'Known.'";
    let source = wrong_from(0, "*(volatile long *)0");
    let course = described("");
    course.write("problems/sum/known.c", &source);
    let kinds = [
        ("counterexample", "/counterexample"),
        ("mistake", "/mistake"),
        ("crash", "/crash"),
        ("diff", "/tests/0/evidence"),
    ];
    for (off, _) in kinds {
        course.problem("sum", &format!("{TWO_NUMBERS}\nfeedback.{off} = false\n{known}"), &[]);
        let report = diagnosed(&course, "a.c", &source);
        for (kind, key) in kinds {
            assert_eq!(
                report.pointer(key).is_none_or(Value::is_null),
                kind == off,
                "{kind} with {off} off"
            );
        }
    }
    course.problem("sum", &format!("feedback = {{ hints = false, input = false }}\n{known}"), &[]);
    mentions(&course.judge(&["hint", "sum"]).stdout, &["switched off"]);
    course.write("a.c", wrong_from(0, "0"));
    let shown = course.judge(&["test", "sum", "a.c", "--input", "problems/sum/tests/1.in"]).stdout;
    assert!(shown.contains("switched off") && !shown.contains("977"), "{shown}");
}

#[test]
fn a_handout_says_what_cannot_work_without_the_reference() {
    let course = described("");
    course.judge(&["pack"]);
    course.write("handout/sum.c", wrong_from(13, "-1"));
    let test = |flags: &[&str]| {
        Ran::of(
            course
                .command(&["test", "--json", "sum.c"])
                .args(flags)
                .current_dir(course.path("handout")),
        )
        .json()
    };
    let report = test(&[]);
    assert_eq!(report["counterexample"]["input"], "900 77\n");
    mentions(&report["notes"].to_string(), &["needs the reference solution"]);
    let report = test(&["--input", "problems/sum/tests/1.in"]);
    assert_eq!([&report["verdict"], &report["output"]], ["SKIP", "-1\n"]);
    mentions(&report["notes"].to_string(), &["not checked", "needs the reference solution"]);
}

#[test]
fn a_students_own_input_is_checked_and_compared_with_the_reference() {
    let course = described("");
    course.write("sum.c", wrong_from(13, "-1"));
    let piped = |input: &str| {
        let script = format!("printf '{input}' | {JUDGE} test --json sum.c --input -");
        Ran::of(course.program("sh").args(["-c", &script]))
    };
    assert_eq!(
        [&piped("4 4\\r\\n").json()["verdict"], &piped("4 4").json()["output"]],
        ["AC", "8\n"]
    );
    expect(&piped("20 1\\n").json(), "WA", "expected `21`, got `-1`");
    piped("4\\n4\\n").refused(&["standard input:1", "expected a space after `a`"]);
    course.judge(&["test", "sum.c", "--input", "gone"]).refused(&["cannot read gone"]);
}

#[test]
fn a_hash_that_wraps_does_not_hide_the_line_that_panics() {
    let source = "fn main() {\n let h: u64 = std::hint::black_box(1 << 63);\n \
        let h = h * 6;\n Vec::<u8>::new()[h as usize];\n}";
    let crash = &diagnosed(&Course::sum(""), "a.rs", source)["crash"];
    assert!(crash["line"] == 4 && text(&crash["cause"]).contains("index out of bounds"), "{crash}");
}

#[test]
fn a_file_is_blamed_only_if_the_program_does_open_it() {
    let (course, open) = (Course::sum(""), r#"freopen("in.txt", "r", stdin);"#);
    let innocent = [
        format!("/*\n{open}\n*/"),
        format!(r#"if (fopen("in.txt", "r")) {open}"#),
        r#"int fopened = 0; if (fopened) puts("Failed to read.");"#.into(),
        format!("void never(void) {{ {open} }} {}", SOLVE.replace('+', "*")),
    ];
    for body in innocent {
        assert_eq!(course.submit("a.c", c(&body))["hints"], serde_json::json!([]), "{body}");
    }
    mentions(text(&course.submit("a.c", c(open))["hints"][0]), &["opens the file \"in.txt\""]);
    let made_up = r#"#include <cstdio>
        #include <string>
        int main() { std::string s = "a"; freopen((s + ".in").c_str(), "r", stdin); puts("0"); }"#;
    mentions(text(&course.submit("a.cpp", made_up)["hints"][0]), &["opens a file"]);
}

/// Its one test is hidden, and is `ab` 450,000 times. The answer is always 0.
fn with_one_large_test(input: &str) -> Course {
    let course = Course::sum("");
    let settings = "reference = 'zero.c'\ngroups = [{ name = '1', points = 1, hidden = true }]";
    course.problem("sum", &format!("{input}\n{settings}"), &[("1", &"ab".repeat(450_000), "0")]);
    course.write("problems/sum/zero.c", c("puts(\"0\");"));
    course
}

#[test]
fn a_failure_that_needs_size_is_shown_on_the_shortest_large_input_of_our_own() {
    let course = with_one_large_test(
        "input = [{ name = 's', type = 'string', alphabet = 'ab', length = [1, 1e6] }]",
    );
    let source = c("static char s[1000001];\nscanf(\"%s\", s);\n\
        if (s[32768]) abort();\nputs(\"0\");");
    let report = diagnosed(&course, "a.c", source);
    let found = text(&report["counterexample"]["input"]).trim_end();
    // A busy machine may end the shortening early.
    assert!(found.len() >= 32_769 && !found.contains('b'), "{report:#}");
    mentions(text(&report["crash"]["code"]), &["abort"]);
}

#[test]
fn a_fault_on_a_hidden_test_is_told_by_its_line_and_kind_and_none_of_its_values() {
    let course = with_one_large_test("");
    let counting = "volatile int n = 0; while (getchar() != EOF) n++;\n";
    let forged = r#"fprintf(stderr, "a.c:%d:1: runtime error: %d\n", __LINE__, n); return 1;"#;
    let cases = [
        ("volatile int big = 2147483647; big += n; puts(\"0\");", "AC", "too large for its type"),
        ("volatile int few[9]; few[n] = 1; abort();", "RE", "outside an array"),
        ("int shift = n; assert(shift < 1000);", "RE", "An assertion fails"),
        (forged, "RE", "undefined"),
    ];
    for (line, verdict, kind) in cases {
        let report = diagnosed(&course, "a.c", c(&format!("{counting}{line}")));
        assert_eq!([&report["verdict"], &report["crash"]["code"]], [verdict, line], "{report:#}");
        mentions(text(&report["crash"]["cause"]), &[kind, "no values"]);
        assert!(!report["crash"].to_string().contains("900000"), "{report:#}");
    }
}

#[test]
fn with_diffs_off_a_visible_test_shows_neither_as_a_counterexample_nor_in_a_fault() {
    let course = Course::sum("");
    let tests = [("1", "987654 1\n", "987655\n"), ("2", "4321 1\n", "4322\n")];
    course.problem("sum", "feedback.diff = false", &tests);
    let overflow = "int a; scanf(\"%d\", &a); volatile int big = a * 1000000;";
    for (printed, verdict) in [("a + 1", "AC"), ("a", "WA")] {
        let source = c(&format!("{overflow}\nprintf(\"%d\", {printed});"));
        let report = diagnosed(&course, "a.c", source);
        assert_eq!([&report["verdict"], &report["crash"]["code"]], [verdict, overflow]);
        let help = format!("{} {}", report["crash"], report["counterexample"]);
        assert!(!help.contains("4321") && !help.contains("98765"), "{report:#}");
    }
}

#[test]
fn much_stderr_in_the_likeness_of_reports_is_passed_over() {
    let noise = r#"for (int i = 0; i < 100; i++) fputs("runtime error: ", stderr);
        static char lines[4000000]; memset(lines, '\n', sizeof lines);
        fwrite(lines, 1, sizeof lines, stderr);"#;
    let report = diagnosed(&Course::sum(""), "a.c", c(&format!("{noise}\n{SOLVE}")));
    assert!(report["verdict"] == "AC" && report["crash"].is_null(), "{report:#}");
}

#[test]
fn undefined_behaviour_after_an_ac_is_noted_and_costs_nothing() {
    let course = Course::sum("");
    let lucky = c(&format!("volatile int few[4], at = 4;\nat = few[at];\n{SOLVE}"));
    let report = diagnosed(&course, "a.c", lucky);
    assert_eq!([&report["verdict"], &report["score"]], [&"AC".into(), &report["max_score"]]);
    assert_eq!(report["crash"]["code"], "at = few[at];");
    mentions(text(&report["crash"]["cause"]), &["index 4 out of bounds"]);
    assert!(course.report(&["--quick", "sum", "a.c"])["crash"].is_null());
    let harmless = c(&format!("char *volatile none = 0; memset(none, 0, !!none);\n{SOLVE}"));
    assert!(diagnosed(&course, "a.c", harmless)["crash"].is_null());
}

#[test]
fn the_line_that_ends_the_program_is_blamed_and_not_one_that_it_survives() {
    let course = Course::sum("");
    let overflow = "volatile int seed = 12345, zero = 0; seed = seed * 1103515245;";
    let crash = &diagnosed(&course, "a.c", c(&format!("{overflow}\nseed = 100 / zero;")))["crash"];
    assert_eq!(crash["code"], "seed = 100 / zero;");
    mentions(text(&crash["cause"]), &["division by zero"]);

    let outside = "volatile int a[4], at = 4;\nat = a[at];\n*(volatile int *)8 = 0;";
    assert_eq!(diagnosed(&course, "a.c", c(outside))["crash"]["code"], "at = a[at];");

    let address =
        "#include <vector>\nint main() { std::vector<int> a(1); int *end = &a[1]; return !!end; }";
    mentions(text(&diagnosed(&course, "a.cpp", address)["crash"]["cause"]), &["often harmless"]);
    let only_at_home = "fn main() { if cfg!(debug_assertions) { panic!() } }";
    assert!(diagnosed(&course, "a.rs", only_at_home)["crash"].is_null());
}

#[test]
fn a_new_input_is_judged_as_the_group_that_it_fits_would_judge_it() {
    let course = described(
        "[[groups]]\nname = 'small'\npoints = 1\ninput.a.range = [0, 10]\nrandom.count = 1
        [[groups]]\nname = 'large'\npoints = 1\ntests = ['1']\ncompare.float_absolute = 1.5",
    );
    course.write("a.c", wrong_from(0, "a + b + 1"));
    for (input, verdict) in [("10 0", "WA"), ("11 0", "AC")] {
        course.write("own", input);
        assert_eq!(course.report(&["sum", "a.c", "--input", "own"])["verdict"], verdict);
    }
}

#[test]
fn a_counterexample_is_sought_anew_when_the_reference_is_built_differently() {
    let course = Course::sum("");
    course.problem("sum", TWO_NUMBERS, &[("1", "900 77\n", "977\n")]);
    course.write("reference/sum.cc", "#include <cstdio>\nint main() { printf(\"%d\", N); }");
    for number in ["8", "9"] {
        let compile = format!("['g++', '-DN={number}', '{{sources}}', '-o', '{{binary}}']");
        course.write("judge.toml", format!("languages.cpp.compile = {compile}"));
        assert_eq!(diagnosed(&course, "a.c", c(""))["counterexample"]["expected"], number);
    }
}

#[test]
fn under_a_checker_the_references_answer_is_only_one_answer() {
    let course = described("checker.program = 'check.c'");
    let check = crate::checkers::helper(r#"return number(stdin) != number(fopen(word[3], "r"));"#);
    course
        .write("problems/sum/check.c", check.replacen("#include", "#include <own.h>\n#include", 1));
    course.write("include/own.h", "");
    course.write("sum.c", wrong_from(13, "-1"));
    mentions(
        &course.judge(&["test", "sum.c"]).stdout,
        &["input one answer yours │ 13 0 │ 13 │ -1"],
    );
}

#[test]
fn a_stricter_group_over_the_same_inputs_is_tried_too() {
    let course = described(
        "[[groups]]\nname = 'rough'\npoints = 1\nrandom.count = 1\ncompare.float_absolute = 1.5
        [[groups]]\nname = 'fine'\npoints = 1\nhidden = true\ntests = ['1']",
    );
    let report = diagnosed(&course, "a.c", wrong_from(13, "a + b + 1"));
    assert_eq!(report["counterexample"]["input"], "13 0\n");
    course.write("own", "20 1");
    let report = course.report(&["sum", "a.c", "--input", "own"]);
    mentions(&report["notes"].to_string(), &["rules of group fine"]);
}
