//! How a wrong answer is shown.

use crate::harness::*;

fn shown(settings: &str, answer: &str, body: &str) -> String {
    let course = Course::sum(settings);
    course.write("problems/sum/tests/1.ans", answer);
    course.write("sum.c", c(body));
    let ran = course.judge(&["test", "sum.c"]);
    assert_eq!(ran.status, 1, "{}{}", ran.stdout, ran.stderr);
    ran.stdout
}

#[test]
fn a_wrong_answer_shows_the_input_the_place_and_a_diff() {
    let shown = shown("", "a\nb\nc\n1 2 3\nd\n", r#"puts("a\nb\nc\n1 9 3\nd");"#);
    mentions(&shown, &["line 4, token 2: expected `2`, got `9`", "Input │ 2 3"]);
    assert!(shown.contains("  2   b\n  3   c\n    - 1 2 3\n  4 + 1 9 3\n  5   d\n"), "{shown}");
}

#[test]
fn a_line_that_the_cut_leaves_without_a_partner_is_not_shown_as_missing() {
    let body = r#"puts("extra"); for (int i = 1; i < 10; i++) printf("%d\n", i);"#;
    let shown = shown("", "1\n2\n3\n4\n5\n6\n7\n8\n9\n", body);
    assert!(shown.contains("+ extra\n") && !shown.contains("\n    - "), "{shown}");
}

#[test]
fn exact_mode_makes_the_stray_character_visible() {
    for (printed, visible) in [
        ("5 \\n", "+ 5·"),
        ("5\\r\\n", "+ 5\\r"),
        ("5\\t\\n", "+ 5→"),
        ("5", "no newline at the end"),
        ("5\\n\\n", "(empty line)"),
    ] {
        mentions(
            &shown("[compare]\nmode = 'exact'", "5\n", &format!("printf(\"{printed}\");")),
            &[visible],
        );
    }
}

#[test]
fn raw_bytes_reach_neither_the_terminal_nor_json() {
    let course = Course::sum("");
    let body = r#"for (int fd = 1; fd < 3; fd++) write(fd, "5\0\xff\x1b[2J\xc2\x9b\a", 10);"#;
    let report = course.submit("sum.c", c(body));
    expect(&report, "WA", r"`5\x00\xff\x1b[2J\u{9b}\x07`");
    let coloured = Ran::of(course.command(&["test", "sum.c"]).env("CLICOLOR_FORCE", "1")).stdout;
    assert!(coloured.contains("\x1b[31m") && !coloured.contains("\x1b[2J"));
    assert!(!coloured.contains(['\0', '\x07', '\u{9b}']));
}

#[test]
fn one_wrong_number_in_a_20_mb_line_gives_a_short_diff() {
    let course = Course::sum("");
    let line: String = (1_000_000..3_500_000).map(|n| format!("{n} ")).collect();
    course.problem("sum", "[limits]\ntime = 10", &[("1", &line, &line)]);
    course.write(
        "sum.c",
        c(r#"for (int n = 1000000; n < 3500000; n++) printf("%d ", n == 3400000 ? 7 : n);"#),
    );
    let shown = course.judge(&["test", "sum.c"]).stdout;
    mentions(
        &shown,
        &[
            "line 1, token 2400001: expected `3400000`, got `7`",
            "3399999 7 3400001",
            "the start of 19.1 MiB",
        ],
    );
    assert!(shown.lines().count() < 20 && shown.len() < 1000, "{shown}");
}

#[test]
fn a_hidden_test_shows_nothing_unless_asked() {
    let course = Course::sum("");
    course.problem(
        "sum",
        "[[groups]]\nname = 'secret'\npoints = 1\nhidden = true\ntests = ['*']",
        &[("1", "INPUT\n", "ANSWER\n")],
    );
    course.write("sum.c", c(r#"char s[9]; scanf("%s", s); puts(s); fputs(s, stderr);"#));
    for flag in ["--json", "-v"] {
        let shown = course.judge(&["test", flag, "sum.c"]).stdout;
        assert!(
            shown.contains("WA") && !shown.contains("INPUT") && !shown.contains("ANSWER"),
            "{shown}"
        );
        mentions(
            &course.judge(&["test", flag, "--show-hidden", "sum.c"]).stdout,
            &["INPUT", "ANSWER"],
        );
    }
}
