//! What an import keeps.

use std::io::Write;

use zip::write::{SimpleFileOptions, ZipWriter};

use super::{ECHO, add, add_tests, echo_on_import, package, result, succeed};
use crate::harness::{Course, accepted, c, column, expect, files_in, mentions};

/// A text that starts with `-> ` makes a link.
pub fn zip(course: &Course, name: &str, members: &[(&str, &str)]) {
    let mut zip = ZipWriter::new(std::fs::File::create(course.path(name)).expect("a writable zip"));
    for (name, text) in members {
        match text.strip_prefix("-> ") {
            Some(target) => {
                zip.add_symlink(name, target, SimpleFileOptions::default()).expect("a writable zip")
            }
            None => {
                zip.start_file(name, SimpleFileOptions::default()).expect("a writable zip");
                zip.write_all(text.as_bytes()).expect("a writable zip");
            }
        }
    }
    zip.finish().expect("a writable zip");
}

#[test]
fn a_legacy_package_becomes_a_problem_that_verifies_and_all_that_is_left_out_is_named() {
    let statement = "\\problemname{Echo \\& co}\nPrint $n \\le 10^{9}$ \
        \\textbf{again}. % aside\n\\section*{Input}\n\\odd{x}\n\\includegraphics{plot}";
    let course = package(
        "limits:\n  memory: 300\n  code: 64\n",
        &[
            ("problem_statement/problem.en.tex", statement),
            ("problem_statement/plot.png", ""),
            ("submissions/accepted/echo.c", ECHO),
            ("submissions/accepted/Echo.java", "class Echo {}"),
            ("submissions/wrong_answer/silent/main.c", "int main(void) {}"),
            ("submissions/run_time_error/three.c", "int main(void) { return 3; }"),
            ("submissions/ideas/echo.c", ECHO),
            ("input_validators/any.c", "int main(void) { return 42; }"),
            ("input_validators/shape.ctd", "EOF"),
            ("data/secret/1.desc", "small"),
        ],
    );
    add_tests(&course, "sample/1 secret/1 secret/2");
    std::fs::remove_file(course.path("sum/.timelimit")).unwrap();
    std::fs::remove_file(course.path("judge.toml")).unwrap();
    mentions(
        &succeed(&course, &["import", "sum"]),
        &[
            "3 tests in 2 groups, 100 points, 1 s, 300 MiB, 3 solutions",
            "skipped: submissions/accepted/Echo.java: its language is not configured",
            "skipped: submissions/ideas/echo.c: its folder names no verdict",
            "skipped: input_validators/shape.ctd",
            "gives no time limit",
            "stand in for these: code",
            "still holds \\odd",
            "Not imported: data/secret/1.desc",
        ],
    );
    mentions(
        &course.read("problems/sum/problem.toml"),
        &["title = \"Echo & co\"", "reference = \"solutions/accepted/echo.c\""],
    );
    mentions(
        &succeed(&course, &["show", "sum"]),
        &["Print n ≤ 10⁹ again. Input", "\\odd{x}", "[Image: plot.png]", "sample/1"],
    );
    let verified = course.judge(&["verify", "--json"]).json();
    assert_eq!(verified["ok"], true, "{verified:#}");
    assert_eq!(column(&verified["problems"][0]["solutions"], "ok"), "true true true true");
}

#[test]
fn the_default_validator_keeps_its_flags_group_by_group() {
    let course = package(
        "type: scoring\n",
        &[("data/testdata.yaml", "on_reject: continue\ngrader_flags: always_accept\n")],
    );
    let cases = [
        ("", "YES  no", "yes\nNO\n", "AC"),
        ("", "1.0", "1", "WA"),
        ("case_sensitive", "YES", "yes", "WA"),
        ("space_change_sensitive", "A b\n", "a B\n", "AC"),
        ("space_change_sensitive", "a b", "a b\n", "WA"),
        ("float_tolerance 0.1", "1.05e2 X", "100 x", "AC"),
        ("float_absolute_tolerance 0.1", "105", "100", "WA"),
        ("float_relative_tolerance 0.1", "0.01", "0", "WA"),
        ("float_tolerance 0.1", "0x10", "16", "WA"),
    ];
    for (number, (flags, output, answer, _)) in cases.iter().enumerate() {
        let flags = format!("output_validator_flags: {flags}\n");
        for (name, text) in [("testdata.yaml", flags.as_str()), ("1.in", output), ("1.ans", answer)]
        {
            course.write(&format!("sum/data/secret/{number}/{name}"), text);
        }
    }
    assert_eq!(
        column(&echo_on_import(&course)["tests"], "verdict"),
        cases.map(|case| case.3).join(" ")
    );
}

#[test]
fn tests_run_in_the_packages_order_and_one_may_have_flags_of_its_own() {
    let course = package(
        "problem_format_version: 2025-09\nname: 007\n",
        &[
            ("data/secret/9.in", "A"),
            ("data/secret/9.ans", "a"),
            ("data/secret/9.yaml", "output_validator_args: [case_sensitive]"),
        ],
    );
    add_tests(&course, "secret/10 secret/2 secret/-ignoredx");
    let report = echo_on_import(&course);
    assert_eq!(column(&report["tests"], "name"), "secret-1/1-10 secret-1/2-2 secret-2/9");
    assert_eq!(column(&report["tests"], "verdict"), "AC AC WA");
    assert_eq!(result(&report), "WA 0/100");
    mentions(&course.read("problems/sum/problem.toml"), &["title = \"007\""]);
}

#[test]
fn an_interactive_package_keeps_its_validator_constants_dialogues_and_expectations() {
    let interactor = "#include <stdio.h>\nint main(int n, char **word) {\n\
        int reply = 0; puts(word[4]); fflush(stdout); scanf(\"%d\", &reply); \
        return reply == {{secret}} ? 42 : 43; }";
    let course = package(
        "problem_format_version: 2025-09\ntype: [interactive]\nname: {en: Say, sv: Säg}\n\
         constants: {secret: 7}\nlimits: {time_limit: 1.5}",
        &[
            ("output_validator/ask.c", interactor),
            ("statement/problem.en.md", "Say it."),
            ("statement/problem.sv.md", "Säg {{secret}}."),
            ("data/sample/1.interaction", "<7\n>7\n"),
            ("data/secret/1.in", ""),
            ("data/secret/test_group.yaml", "output_validator_args: ['{{secret}}']"),
            (
                "submissions/accepted/say.c",
                "#include <stdio.h>\nint main(void) { puts(\"{{secret}}\"); }",
            ),
            ("submissions/odd/eight.c", &c("puts(\"8\");")),
            (
                "submissions/submissions.yaml",
                "odd/{eight,nine}.*: {permitted: [AC, WA], required: [WA], message: wrong}",
            ),
        ],
    );
    let said = succeed(&course, &["import", "sum", "--language", "sv"]);
    mentions(&said, &["1.5 s, overrules the 1 s in .timelimit", "is not checked: message"]);
    mentions(&course.read("problems/sum/statement.md"), &["# Säg Säg 7.", "<7 >7"]);
    mentions(
        &course.read("problems/sum/problem.toml"),
        &["[interactor]", "eight.c\" expect = [\"WA\"]"],
    );
    accepted(&course.report(&["sum", "problems/sum/solutions/accepted/say.c"]));
    expect(&course.report(&["sum", "problems/sum/solutions/odd/eight.c"]), "WA", "");
}

#[test]
fn a_zip_from_domjudge_is_read_with_its_wrapper_links_and_limit() {
    let course = Course::empty();
    let members = [
        ("sum/domjudge-problem.ini", "name = 'Two; numbers'\r\ntimelimit='2.5'\r\n"),
        ("sum/data/sample/1.in", "A"),
        ("sum\\data\\sample\\1.ans", "a"),
        ("sum/data/secret/again", "-> ../sample"),
        ("sum/data/secret/2.in", "-> again/1.in"),
        ("sum/data/secret/2.ans", "b"),
        ("__MACOSX/sum/._x", ""),
    ];
    zip(&course, "download (1).zip", &members);
    mentions(
        &succeed(&course, &["import", "download (1).zip"]),
        &["problems/sum: 3 tests", "2.5 s"],
    );
    mentions(&course.read("problems/sum/problem.toml"), &["title = \"Two; numbers\""]);
    assert_eq!(column(&course.submit("echo.c", ECHO)["tests"], "verdict"), "AC WA SKIP");
}

#[test]
fn a_plain_folder_is_paired_up_in_each_usual_spelling() {
    let course = Course::empty();
    let pairs = [
        ("1.in", "1.out"),
        ("2.in", "2.ans"),
        ("3.in", "3.sol"),
        ("input4.txt", "output4.txt"),
        ("05", "05.a"),
    ];
    for (input, answer) in pairs {
        add(&course, &[(input, input), (answer, input)]);
    }
    add(&course, &[("notes.txt", ""), ("6.in", "")]);
    course.judge(&["import", "sum"]).refused(&["sum/6.in", "has no answer"]);
    add(&course, &[("6.out", "more")]);
    mentions(&succeed(&course, &["import", "sum"]), &["6 tests", "Not imported: notes.txt"]);
    assert_eq!(column(&course.submit("echo.c", ECHO)["tests"], "verdict"), "AC AC AC AC AC WA");
}

#[test]
fn settings_saved_on_windows_give_the_same_problem() {
    let yaml = "name: Säg \"hej\"\nvalidator_flags: float_tolerance 1e-3\n";
    let course = package(yaml, &[]);
    add_tests(&course, "secret/1");
    succeed(&course, &["import", "sum", "--id", "clean"]);
    let wide = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    course.write("sum/problem.yaml", wide(yaml));
    course.write("sum/.timelimit", wide("1\n"));
    succeed(&course, &["import", "sum"]);
    assert_eq!(
        course.read("problems/sum/problem.toml"),
        course.read("problems/clean/problem.toml")
    );
}

#[test]
fn tests_with_cr_are_reported_and_those_that_are_not_text_keep_their_bytes() {
    let course = package("", &[("data/secret/1.in", "a\r\n"), ("data/secret/1.ans", "a\n")]);
    mentions(
        &succeed(&course, &["import", "sum", "--id", "text"]),
        &["read as clean text", "data/secret/1.in"],
    );
    add(&course, &[("data/secret/1.in", "\x01\r\n")]);
    mentions(&succeed(&course, &["import", "sum"]), &["is not text"]);
    mentions(&course.read("problems/sum/problem.toml"), &["binary = true"]);
    assert!(
        files_in(&course.path("problems/sum/tests")).iter().any(|(_, text)| text == "\x01\r\n")
    );
}

#[test]
fn a_flat_domjudge_package_is_read_and_a_slow_solution_may_be_wrong_first() {
    let slow = "int getchar(void); int main(void) { while (getchar() != 'a') {} }";
    let files = [
        ("domjudge-problem.ini", "name = Flat"),
        ("1.in", "a"),
        ("1.out", "A"),
        ("submissions/time_limit_exceeded/a.c", slow),
        ("output_validators/old.c", ""),
    ];
    let course = package("validation: default", &files);
    accepted(&echo_on_import(&course));
    mentions(&succeed(&course, &["verify"]), &["✓ TLE/WA"]);
}
