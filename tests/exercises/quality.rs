//! Groups' demands: what must not fool them, and what they mean in each language.

use serde_json::Value;

use crate::harness::*;

fn demanding(demands: &str, settings: &str) -> Course {
    let answers = "[[groups]]\nname = 'answers'\npoints = 60\ntests = ['*']";
    let quality = "[[groups]]\nname = 'quality'\npoints = 40";
    Course::sum(&format!("{settings}\n{answers}\n{quality}\ndemands = [{demands}]"))
}

/// A C program that answers the test, and then has `body` on line 7.
fn answering(globals: &str, body: &str) -> String {
    let headers = ["stdio", "stdlib", "pthread", "unistd"].map(|it| format!("#include <{it}.h>\n"));
    let start = "int main(void) { puts(\"5\"); fflush(stdout);";
    format!("{}{globals}\n{start}\n{body}\n}}\n", headers.concat())
}

/// Each demand's verdict, followed by its lines and by `?` if it needs a look.
fn outcome(report: &Value) -> String {
    let demands = report["demands"].as_array().unwrap_or_else(|| panic!("{report:#}"));
    let words = demands.iter().flat_map(|demand| {
        let look = if demand["needs_look"] == true { "?" } else { "" };
        [text(&demand["verdict"]).into(), column(&demand["lines"], "line"), look.into()]
    });
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(course: &Course, name: &str, source: &str, expected: &str) -> Value {
    let report = course.submit(name, source);
    assert_eq!(outcome(&report), expected, "{source}\n{report:#}");
    assert_eq!(report["needs_look"][0].is_string(), expected.contains('?'));
    report
}

#[test]
fn the_manuals_example_loses_the_points_for_memory() {
    let printed = Course::empty().follow("docs/exercises/quality.md");
    mentions(&printed, &["demands no compiler warning", "80/100 points", "reverse.c:6"]);
}

#[test]
fn a_leak_is_a_block_that_no_pointer_leads_to_however_the_program_ends() {
    let course = demanding("'no-leak'", "");
    let worker = "void *work(void *ends) { void *own = malloc(9); if (ends) exit(0); pause(); }";
    let with_threads = "pthread_t thread; void *held = malloc(1); \
        pthread_create(&thread, 0, work, 0); pthread_create(&thread, 0, work, held); pause();";
    for (globals, body, expected) in [
        ("void **all; __thread void *own;", "*(all = malloc(8)) = own = malloc(1);", "AC"),
        ("", "void *held = malloc(1); fputs(\"@leaks 1\\n\", stderr); exit(0);", "AC"),
        (worker, with_threads, "AC"),
        ("", "void **ring = malloc(24); *ring = ring; fclose(stderr);", "RE 7"),
        ("#pragma GCC optimize(\"O3\")", "malloc(1); _exit(0);", "RE 7"),
        ("", "malloc(1); for (int file = 2; file < 64; file++) close(file);", "RE ?"),
    ] {
        check(&course, "sum.c", &answering(globals, body), expected);
    }
}

#[test]
fn the_sanitizers_cannot_be_silenced_and_stderr_cannot_speak_for_them() {
    let course = demanding("'no-undefined-behaviour'", "");
    let imitation = "fputs(\"sum.c:1:1: runtime error: none\\n\", stderr);";
    let overflow = "volatile int large = 1 << 30; large *= 2;";
    let options = "const char *__asan_default_options(void) { return \"poison_heap=0\"; }";
    for (globals, body, expected) in [
        ("", imitation, "AC"),
        ("", &format!("{imitation} char *volatile few = malloc(2); few[2] = 0;"), "RE 7"),
        ("", &format!("close(2); {overflow} _exit(0);"), "RE"),
        (options, "", "RE 5"),
    ] {
        check(&course, "sum.c", &answering(globals, body), expected);
    }
}

#[test]
fn a_silenced_warning_still_counts_and_an_idle_pragma_does_not() {
    let course = demanding("'no-warning'", "");
    let pragma = "#pragma GCC diagnostic ignored \"-Wparentheses\"";
    check(&course, "sum.c", &answering(pragma, ""), "AC");
    let source = answering(pragma, "int a = 0; if (a = getchar()) return 0;");
    let report = check(&course, "sum.c", &source, "WA 7");
    mentions(text(&report["demands"][0]["message"]), &["sum.c -o program", "silence"]);
}

#[test]
fn checked_runs_have_wider_limits_and_passing_those_needs_a_look() {
    let course = demanding("'no-leak'", "limits.memory = '16MiB'");
    let greedy = |mebibytes: u32| {
        let fill = format!("for (long at = 0; at < {mebibytes}L << 20; at += 4096) large[at] = 1;");
        let globals = format!("static char large[{mebibytes}L << 20];");
        // The optimiser drops the array, which is never read.
        answering(&globals, &fill)
    };
    check(&course, "sum.c", &greedy(32), "AC");
    let report = check(&course, "sum.c", &greedy(700), "MLE ?");
    mentions(text(&report["needs_look"][0]), &["could not be checked", "576"]);
    assert_eq!(report["score"], 60);
}

#[test]
fn what_the_cpp_library_keeps_is_no_leak() {
    let course = demanding("'no-leak'", "");
    let source = |last: &str| {
        format!(
            "#include <iostream>\n#include <thread>\nstd::string global(99, 'a');\nint main() {{\n\
             std::ios::sync_with_stdio(false); std::thread([] {{ std::cout << 5; }}).join();\n\
             try {{ throw 1; }} catch (int) {{}}\n{last}\n}}"
        )
    };
    check(&course, "sum.cpp", &source("std::string local(99, 'b'); exit(0);"), "AC");
    check(&course, "sum.cpp", &source("new std::string(99, 'b');"), "RE 7");
}

#[test]
fn rust_can_leak_and_warn_and_may_not_be_unsafe() {
    let course = demanding("'no-leak', 'no-undefined-behaviour', 'no-warning'", "");
    let source = |rest: &str| {
        format!(
            "#![allow(warnings)]\nfn main() {{\nlet input = std::io::stdin().lines().count();\n\
             println!(\"{{}}\", input + 4); // unsafe\n{rest}\n}}"
        )
    };
    let exits =
        "std::thread::spawn(|| { let _held = vec![1]; std::process::exit(0) }).join().ok();";
    check(&course, "sum.rs", &source(exits), "AC AC AC");
    let sloppy = "std::mem::forget(vec![1]);\nunsafe { \"\".get_unchecked(..) };\nlet Big = 1;";
    check(&course, "sum.rs", &source(sloppy), "RE 5 RE 6 WA 7");
}

#[test]
fn a_check_that_cannot_be_made_is_a_judge_error_and_verify_says_so() {
    let course = demanding("'no-undefined-behaviour'", "");
    course.write("judge.toml", "languages.c.checks = ['-fsanitize=address', '-lmissing']");
    expect(&course.submit("sum.c", answering("", "")), "JE", "libasan");
    course.write("judge.toml", "languages.c.checks = []");
    expect(&course.submit("sum.c", answering("", "")), "JE", "cannot be checked in C");
    mentions(&course.judge(&["verify", "sum"]).stdout, &["cannot be checked in C"]);
}

#[test]
fn verify_faults_a_reference_that_does_not_meet_a_demand() {
    let course = demanding("'no-warning'", "");
    course.write("reference/sum.c", answering("", "int a = 0; if (a = getchar()) return 0;"));
    let ran = course.judge(&["verify", "sum"]);
    mentions(&ran.stdout, &["sum.c:7", "demands no compiler warning", "does nothing earns"]);
    assert_eq!(ran.status, 1);
}
