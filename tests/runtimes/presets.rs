//! Python and Java, switched on by an empty table.

use serde_json::Value;

use crate::harness::*;
use crate::{course_with_presets, java};

/// The diagnosed report on a solution to `sum`.
fn diagnosed(course: &Course, file: &str, source: &str) -> Value {
    course.write(file, source);
    course.report(&["sum", file])
}

#[track_caller]
fn fails_at(report: &Value, line: usize, cause: &str) {
    let crash = &report["crash"];
    assert_eq!(crash["line"], line, "{report:#}");
    mentions(text(&crash["cause"]), &[cause]);
}

#[test]
fn the_manuals_example_works() {
    let printed = Course::empty().follow("docs/languages.md");
    mentions(&printed, &["Python has 3 s.", "Java has 2 s, and 64 MiB more", "Wrote sum.java"]);
}

#[test]
fn a_java_class_has_any_name_in_any_file_and_package() {
    let course = course_with_presets("limits.time = 10");
    let source = "package hw.one;\nclass Pair {}\npublic class ผลรวม {
        public static void main(String[] words) { System.out.println(Five.VALUE); } }";
    course.write("work/งาน 1-final.java", source);
    course.write("work/Five.java", "package hw.one; public class Five { static int VALUE = 5; }");
    accepted(&course.report(&["--quick", "sum", "work"]));
    // This time the classes come from the cache.
    accepted(&course.report(&["--quick", "--fresh", "sum", "work"]));
    expect(&course.submit("a.java", "public class Empty {}"), "RE", "no `public static void main");
}

#[test]
fn java_has_the_memory_limit_for_its_data_whatever_garbage_it_makes() {
    let course = course_with_presets("limits = { time = 20, memory = 128 }");
    let keeping = |mebibytes: usize| {
        java(&format!(
            "long[][] kept = new long[{mebibytes}][];
            for (int i = 0; i < 600; i++) kept[i % kept.length] = new long[1 << 17];
            System.out.println(5);"
        ))
    };
    accepted(&course.submit("a.java", keeping(100)));
    expect(&course.submit("a.java", keeping(135)), "MLE", "Java's heap");
    let deep = "class A { static int depth(int n) { return n == 0 ? 0 : depth(n - 1) + 1; }
        public static void main(String[] all) { System.out.println(depth(500000) / 100000); } }";
    accepted(&course.submit("a.java", deep));
    course.problem("sum", "limits = { time = 20, memory = 16 }", &[]);
    accepted(&course.submit("a.java", deep.replace("500000) / 100000", "5)")));
}

#[test]
fn the_line_at_fault_comes_from_the_traceback() {
    let course = course_with_presets("limits = { time = 10, memory = 64 }");
    let python = |source| diagnosed(&course, "a.py", source);
    fails_at(&python("import random\n\nrandom.choice([])"), 3, "IndexError");
    let endless = python("def f(n):\n    if n == -1: return\n    f(n + 1)\nf(0)");
    expect(&endless, "RE", "recursion");
    fails_at(&endless, 3, "sys.setrecursionlimit");

    let report = diagnosed(&course, "my sum.java", &java("\nList.of(1).get(7);"));
    expect(&report, "RE", "exception");
    fails_at(&report, 3, "out of range");
    fails_at(&diagnosed(&course, "a.java", &java("main(words);")), 2, "overflows the stack");
}

#[test]
fn a_traceback_on_a_hidden_test_shows_no_values() {
    let course = course_with_presets("");
    let groups = "groups = [{ name = 'secret', points = 100, hidden = true, tests = ['1'] }]";
    course.problem("sum", groups, &[("1", "zebra\n", "5\n")]);
    for (file, source, cause) in [
        ("a.py", "\n{}[input()]".into(), "a key that is not there"),
        ("a.py", "\nraise type(input(), (Exception,), {})()".into(), "fails with an exception"),
        ("a.java", java("Long.parseLong(new Scanner(System.in).next());"), "reads a number"),
    ] {
        let report = diagnosed(&course, file, &source);
        fails_at(&report, 2, cause);
        assert!(!report.to_string().contains("zebra"), "{report:#}");
    }
}

#[test]
fn a_failed_build_is_cut_to_its_first_error() {
    let course = course_with_presets("");
    let report = diagnosed(&course, "a.py", "x = 1\nprint(“five”)");
    assert_eq!(report["first_error"]["line"], 2, "{report:#}");
    mentions(&report["hints"].to_string(), &["curly quotes"]);
    let report = diagnosed(&course, "a.py", "if True:\nprint(5)");
    assert_eq!(report["first_error"]["line"], 2, "{report:#}");
    course.write("a.java", java("first();\nsecond();"));
    let shown = course.judge(&["test", "sum", "a.java"]).stdout;
    mentions(&shown, &["a.java:2: error", "first()"]);
    assert!(!shown.contains("second"), "{shown}");
}

#[test]
fn python_reads_a_source_in_the_encoding_that_it_was_saved_in() {
    let source = b"# coding: latin-1\r\nprint(len('caf\xe9s'))\r\n";
    accepted(&course_with_presets("").submit("a.py", source));
}

#[test]
fn a_slow_start_is_not_taken_for_an_endless_loop() {
    let course = course_with_presets(&format!("limits.time = '100ms'\n{TWO_NUMBERS}"));
    course.write("reference/sum.rs", REFERENCE);
    let slow_start = "import time\nwhile time.process_time() < 0.8: pass\n\
        print(sum(map(int, input().split())))";
    let report = diagnosed(&course, "a.py", slow_start);
    expect(&report, "TLE", "300 ms of CPU time, the limit for Python");
    assert!(report["counterexample"].is_null(), "{report:#}");
    let report = diagnosed(&course, "a.py", "while True: pass");
    mentions(&report["counterexample"].to_string(), &["probably never ends"]);
}

#[test]
fn verify_holds_a_solution_to_its_languages_limit() {
    let settings = "limits.time = '200ms'\nsolutions = [{ file = 'slow.py', expect = 'AC' }]";
    let course = course_with_presets(settings);
    course.write("judge.toml", "[languages.python]\ntime_factor = 50");
    let slow = "import time\nwhile time.process_time() < 0.3: pass\nprint(5)";
    course.write("problems/sum/slow.py", slow);
    let shown = course.judge(&["verify"]).stdout;
    mentions(&shown, &["slow.py, whose limit is 10 s"]);
    assert!(!shown.contains("too near"), "{shown}");
}

#[test]
fn pypy_is_one_changed_line() {
    let course = Course::sum("limits.time = 10");
    course.write("judge.toml", table_in_manual("python"));
    accepted(&course.submit("a.py", "import sys\nprint(len(sys.implementation.name) + 1)"));
    fails_at(&diagnosed(&course, "a.py", "x = 0\n1 / x"), 2, "divides by zero");
}

#[test]
fn doctor_and_a_handout_know_the_presets() {
    let course = course_with_presets(TWO_NUMBERS);
    let traced = ["Python", "Java"].map(|name| format!("✓ {name} checks a crash can be traced"));
    mentions(&course.judge(&["doctor"]).stdout, &traced.each_ref().map(String::as_str));
    course.problem("sum", TWO_NUMBERS, &[("sample-1", "2 3\n", "5\n")]);
    assert_eq!(course.judge(&["pack", "--out", "handout"]).status, 0);
    mentions(&course.read("handout/judge.toml"), &["[languages.python]", "[languages.java]"]);
    mentions(&course.read("handout/problems/sum/starter.py"), &["b = int(parts[1])"]);
    mentions(&course.read("handout/problems/sum/starter.java"), &["long b ="]);
}

#[test]
fn a_starter_reads_every_kind_of_field() {
    let settings = "limits.time = 10\ninput = [
        { name = 'cases', type = 'cases', length = [1, 9], fields = [
            { name = 'n', type = 'integer', range = [1, 9] },
            { name = 'class', type = 'real', range = [0, 9], decimals = 1, same_line = true },
            { name = 'text', type = 'string', alphabet = 'a ', length = [0, 9], same_line = true },
            { name = 'order', type = 'permutation', length = 'n' },
            { name = 'sizes', type = 'list', length = [0, 9], range = [0, 9], decimals = 1 },
            { name = 'tree', type = 'tree', vertices = 'n', weight = [1, 9] },
            { name = 'maze', type = 'grid', rows = 2, columns = 'n', alphabet = '. S' },
            { name = 'costs', type = 'grid', rows = 1, columns = 'n', range = [0, 9] },
            { name = 'asks', type = 'lines', length = 'n - 1', fields = [
                { name = 'at', type = 'integer', range = [0, 9] }] },
        ] }]";
    let case = "2 0.5  a a\n2 1\n1.5 7.5\n1 2 4\n .\nS \n3 6\n9\n";
    let course = course_with_presets("");
    course.problem("sum", settings, &[("1", &case.repeat(2), "116.0 116.0")]);
    let place = "Work out the answer to this case, and print it.";
    for (language, file, comment, print) in [
        (
            "python",
            "sum.py",
            "#",
            "print(class_ + len(text) + order[0] + sizes[1] + tree[0][2] + ord(maze[1][0]) \
             + costs[0][1] + asks[0])",
        ),
        (
            "java",
            "sum.java",
            "//",
            "out.println(class_ + text.length() + order[0] + sizes[1] + tree.get(0).weight \
             + maze.get(1).charAt(0) + costs.get(0)[1] + asks.get(0).at);",
        ),
    ] {
        assert_eq!(course.judge(&["start", "sum", "--lang", language]).status, 0);
        let solution = course.read(file).replace(&format!("{comment} {place}"), print);
        accepted(&course.submit(file, solution));
    }
}

#[test]
fn a_problems_named_files_are_read_and_written() {
    let io = "limits.time = 10\nio = { input = 'SUM.INP', output = 'SUM.OUT' }";
    let course = course_with_presets(&format!("{io}\n{TWO_NUMBERS}"));
    for (file, comment, print) in [("py", "#", "print(a + b)"), ("java", "//", "out.print(a + b);")]
    {
        assert_eq!(course.judge(&["start", "sum", "--lang", file]).status, 0);
        let (file, place) = (format!("sum.{file}"), "Work out the answer, and print it.");
        let solution = course.read(&file).replace(&format!("{comment} {place}"), print);
        accepted(&course.submit(&file, solution));
    }
    let with_nio = "String input = Files.readString(Path.of(\"sum.inp\"));
        Files.writeString(Path.of(\"sum.out\"), input.length() + 1 + \"\");";
    accepted(&course.submit("a.java", format!("import java.nio.file.*; {}", java(with_nio))));
    fails_at(&diagnosed(&course, "a.py", "line = open('SUM.INP').read()\nline[9]"), 2, "range");
}
