//! What an export writes, and that importing it gives the same verdicts.

use std::fs::File;

use super::{ECHO, result, succeed};
use crate::harness::{Course, Ran, TWO_NUMBERS, c, mentions};

/// A workspace whose problem `echo` has these tests, and [`ECHO`] as its reference.
fn course(settings: &str, tests: &[(&str, &str, &str)]) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("echo", &format!("reference = 'echo.c'\n{settings}"), tests);
    course.write("problems/echo/echo.c", ECHO);
    course
}

/// Asserts what a solution gets on `echo`, and on its re-import `back`.
#[track_caller]
fn on_both(course: &Course, source: &str, wanted: &str) {
    course.write("try.c", source);
    assert_eq!(["echo", "back"].map(|id| result(&course.report(&[id, "try.c"]))), [wanted; 2]);
}

/// [`ECHO`], but for printing `to` in place of the character `from`.
fn swapping(from: char, to: &str) -> String {
    ECHO.replace("putchar(c)", &format!("c == {} ? printf(\"{to}\") : putchar(c)", from as u32))
}

/// The exit status of a program in the package on a given input, run as another judge would.
fn status(course: &Course, program: &str, arguments: &[&str], input: &str) -> i32 {
    let input = File::open(course.write("stdin", input)).expect("our file");
    Ran::of(course.program(course.path(program)).args(arguments).stdin(input)).status
}

#[test]
fn groups_scores_and_comparisons_survive_a_round_trip_through_a_zip() {
    let settings = "limits = { time = '1500ms', memory = 100 }
        groups = [
            { name = 'a', points = 10, compare = { mode = 'lines' } },
            { name = 'b', points = 30, scoring = 'each', \
            compare = { case_sensitive = false, float_absolute = 0.5 } },
            { name = 'ค c', points = 60, requires = ['a'], hidden = true, \
            compare = { mode = 'exact' } },
        ]
        solutions = [{ file = 'near.c', expect = 'WA' }]";
    let texts = [
        ("sample-1", "s\n"),
        ("a-1", "a a\n"),
        ("b-1", "b\n"),
        ("b-2", "1\n"),
        ("b-10", "2\n"),
        ("ค c-1", "c\n"),
    ];
    let course = course(settings, &texts.map(|(name, text)| (name, text, text)));
    course.write("problems/echo/near.c", swapping('1', "1.6"));
    mentions(
        &succeed(&course, &["export", "echo", "--out", "back.zip"]),
        &["6 tests and 2 solutions"],
    );
    mentions(&succeed(&course, &["import", "back.zip"]), &["1.5 s, 100 MiB"]);
    mentions(&course.read("problems/back/problem.toml"), &["solutions/partially_accepted/near.c"]);
    on_both(&course, ECHO, "AC 100/100");
    on_both(&course, &swapping('1', "1.6"), "WA 90/100");
    on_both(&course, &swapping('1', "1.4"), "AC 100/100");
    on_both(&course, &swapping('b', "B"), "AC 100/100");
    on_both(&course, &swapping('s', "S"), "WA 100/100");
    on_both(&course, &swapping(' ', "\\n"), "WA 30/100");
    on_both(&course, &swapping('\n', " \\n"), "WA 40/100");
}

#[test]
fn the_input_description_becomes_a_validator_with_each_groups_bounds() {
    let groups = "groups = [
        { name = 'small', points = 40, input = { a = { range = [0, 9] } }, random = { count = 1 } },
        { name = 'large', points = 60, requires = ['small'], random = { count = 1 } },
    ]";
    let course = course(&format!("{TWO_NUMBERS}\n{groups}"), &[]);
    succeed(&course, &["export", "echo"]);
    mentions(
        &course.read("echo/data/secret/1-small/testdata.yaml"),
        &["accept_score: 40", "\"bounds=1\""],
    );
    assert_eq!(
        Ran::of(course.program("gcc").args(["echo/input_validators/input.c", "-o", "valid"]))
            .status,
        0
    );
    assert_eq!(status(&course, "valid", &[], "10 15\n"), 42);
    assert_eq!(status(&course, "valid", &["bounds=1"], "10 15\n"), 43);
    for invalid in ["10 16\n", "1  2\n", "01 2\n", "1\n2\n", "1 2\n3\n", "1 2x\n", ""] {
        assert_eq!(status(&course, "valid", &[], invalid), 43, "{invalid}");
    }
    succeed(&course, &["import", "echo", "--id", "back"]);
    on_both(&course, &swapping(' ', "?"), "WA 0/100");
    mentions(&course.read("problems/back/problem.toml"), &["requires = [\"1-small\"]"]);
}

#[test]
fn testlib_programs_get_an_adapter_that_works_and_that_an_import_takes_off_again() {
    let checker = "#include <stdio.h>\nint main(int n, char **word) {\n\
        int c = fgetc(fopen(word[2], \"r\")); if (c == '?') fputs(\"points 0.25 near\", stderr);\n\
        return c == word[4][0] ? 0 : c == '?' ? 7 : c == '!' ? 3 : 1; }";
    let settings = "checker = { program = 'check.c', arguments = [\"'; exit 9\"] }\n\
        validator = { program = 'valid.c' }";
    let course = course(settings, &[("1", "'\n", "")]);
    course.write("problems/echo/check.c", checker);
    course.write("problems/echo/valid.c", c("return getchar() != 39;"));
    succeed(&course, &["export", "echo"]);
    succeed(&course, &["import", "echo", "--id", "back"]);
    on_both(&course, &swapping('\'', "?"), "WA 25/100");

    let (input, output) = ("echo/input_validators/1-validator", "echo/output_validators/validator");
    for folder in [input, output] {
        assert_eq!(status(&course, &format!("{folder}/build"), &[], ""), 0);
    }
    assert_eq!(
        ["'", "x"].map(|test| status(&course, &format!("{input}/run"), &[], test)),
        [42, 43]
    );
    let check = |text| {
        status(&course, &format!("{output}/run"), &["stdin", "stdin", "./", "100", "100"], text)
    };
    assert_eq!(["'", "x", "!", "?"].map(check), [42, 43, 1, 42]);
    assert_eq!(course.read("score.txt"), "25\n");

    let script = format!("{output}/run");
    course.write(&script, course.read(&script).replace("exit 43", "exit 42"));
    course.judge(&["import", "echo", "--id", "edited"]).refused(&["build or run script"]);
}

#[test]
fn text_stays_text_in_yaml_and_latex_and_the_markdown_comes_back() {
    let course = course("", &[("1", "1\n", "1\n")]);
    let manifest =
        course.read("problems/echo/problem.toml").replace("\"Sum\"", r#"'50%: "a" \input{b} #1'"#);
    let statement = "# Echo\n\nPay $5 ≤ `\\x_y`.\n\n```\n\\end{verbatim}\n```\n";
    course.write("problems/echo/problem.toml", manifest);
    course.write("problems/echo/statement.md", statement);
    succeed(&course, &["export", "echo"]);
    mentions(
        &course.read("echo/problem.yaml"),
        &["type: pass-fail", r#"name: "50%: \"a\" \\input{b} #1""#],
    );
    let tex = "echo/problem_statement/problem.en.tex";
    let latex = course.read(tex);
    mentions(
        &latex,
        &[
            r#"\problemname{50\%: "a" \textbackslash{}input\{b\} \#1}"#,
            r"Pay \$5 \(\le\) \texttt{\textbackslash{}x\_y}",
        ],
    );
    assert!(!latex.contains("\\end{verbatim}"));
    succeed(&course, &["import", "echo", "--id", "back"]);
    assert_eq!(course.read("problems/back/statement.md"), statement);
    course.write(tex, latex.replace("Pay", "Owe"));
    succeed(&course, &["import", "echo", "--id", "edited"]);
    mentions(&course.read("problems/edited/statement.md"), &[r"Owe \$5 $\le$ `\x_y`"]);
}

#[test]
fn an_export_overwrites_nothing_and_writes_nothing_that_is_wrong() {
    let course = course("", &[("1", "1\n", "2\n")]);
    course.judge(&["export", "echo"]).refused(&["echo.c gets WA", "judge verify echo"]);
    course.problem("bare", "", &[("1", "1\n", "1\n")]);
    course.judge(&["export", "bare"]).refused(&["no accepted solution"]);
    assert!(!course.path("echo").exists() && !course.path("bare").exists());
    for (out, file) in [("mine", "mine/notes"), ("mine.zip", "mine.zip")] {
        course.write(file, "keep");
        course.judge(&["export", "echo", "--out", out]).refused(&["already there"]);
        assert_eq!(course.read(file), "keep");
    }
}

#[test]
fn an_attached_script_still_runs_after_an_import_a_handout_and_an_export() {
    let files =
        [("attachments/tool.sh", "#!/bin/sh\necho ran"), ("submissions/accepted/a.c", super::ECHO)];
    let course = super::package("", &files);
    super::add_tests(&course, "sample/1 secret/2");
    for command in [&["import", "sum"][..], &["pack"], &["export", "sum", "--out", "again"]] {
        succeed(&course, command);
    }
    for folder in ["problems/sum", "handout/problems/sum", "again"] {
        let mut tool = course.program(course.path(&format!("{folder}/attachments/tool.sh")));
        assert_eq!(Ran::of(&mut tool).stdout, "ran\n");
    }
}
