//! Checkers and validators, in both conventions.

use crate::harness::*;

/// `body` has the arguments in `word`, and `number(file)` reads an integer.
pub fn helper(body: &str) -> String {
    let start = "long number(FILE *from) { long n = -1; if (from) fscanf(from, \"%ld\", &n); return n; }
        FILE *feedback(char *folder, char *name) { char path[999]; sprintf(path, \"%s%s\", folder, name); return fopen(path, \"w\"); }
        int main(int count, char **word)";
    c(body).replace("int main(void)", start)
}

fn checked(convention: &str, more: &str, body: &str) -> Course {
    let course = Course::sum(&format!(
        "[checker]\nprogram = 'check.c'\nconvention = '{convention}'\n{more}"
    ));
    course.write("problems/sum/check.c", helper(body));
    course
}

#[test]
fn a_testlib_checker_gets_input_output_and_answer() {
    let body = r#"long in = number(fopen(word[1], "r")), out = number(fopen(word[2], "r")), answer = number(fopen(word[3], "r"));
        if (in != 2 || answer != 5 || strcmp(word[4], "extra")) return 3;
        if (out % answer) { fprintf(stderr, "wrong answer %ld is no multiple\n", out); return 1; }"#;
    let course = checked("testlib", "arguments = ['extra']", body);
    accepted(&course.submit("a.c", c("puts(\"15\");")));
    let report = course.submit("a.c", c("puts(\"16\");"));
    expect(&report, "WA", "16 is no multiple");
    assert_eq!(report["tests"][0]["evidence"]["output"], "16\n");
    expect(&course.submit("a.c", c("puts(\"15\"); return 1;")), "RE", "status 1");
}

#[test]
fn a_kattis_checker_gets_input_answer_and_a_feedback_folder() {
    let body = r#"if (number(fopen(word[1], "r")) != 2 || strcmp(word[4], "group")) return 1;
        if (number(stdin) % number(fopen(word[2], "r")) == 0) return 42;
        fputs("no \033[2Jmultiple", feedback(word[3], "judgemessage.txt"));
        return 43;"#;
    let course = checked(
        "kattis",
        "[[groups]]\nname = '1'\npoints = 1\nchecker_arguments = ['group']",
        body,
    );
    accepted(&course.submit("a.c", c("puts(\"15\");")));
    expect(&course.submit("a.c", c("puts(\"16\");")), "WA", "no \\x1b[2Jmultiple");
}

#[test]
fn partial_points_are_read_in_each_conventions_way() {
    let cases = [
        ("testlib", "", r#"fputs("points 0.25 so-so", stderr); return 7;"#, 25),
        ("testlib", "out_of = 8", r#"fputs("points 6", stderr); return 7;"#, 75),
        ("testlib", "", r#"fputs("partially correct (40) so-so", stderr); return 40;"#, 40),
        ("testlib", "", r#"fputs("partially correct (0) nothing", stderr); return 0;"#, 0),
        ("testlib", "", "return 2;", 0),
        (
            "kattis",
            "",
            r#"fputs("0.5\n", feedback(word[3], "score_multiplier.txt")); return 42;"#,
            50,
        ),
        ("kattis", "", r#"fputs("30", feedback(word[3], "score.txt")); return 42;"#, 30),
    ];
    for (convention, more, body, score) in cases {
        let report = checked(convention, more, body).submit("a.c", c(SOLVE));
        assert_eq!((text(&report["verdict"]), &report["score"]), ("WA", &score.into()), "{body}");
    }
}

#[test]
fn an_all_or_nothing_group_earns_its_smallest_share() {
    let body = r#"fprintf(stderr, "points 0.%ld", number(fopen(word[3], "r"))); return 7;"#;
    let course = checked("testlib", "[[groups]]\nname = 'g'\npoints = 10\ntests = ['*']", body);
    course.write("problems/sum/tests/2.in", "");
    course.write("problems/sum/tests/2.ans", "2");
    assert_eq!(course.submit("a.c", c(""))["score"], 2);
}

#[test]
fn a_checker_that_crashes_hangs_or_answers_nonsense_is_a_judge_error() {
    let cases = [
        ("testlib", "abort();", "check.c failed on test 1: it called abort"),
        ("testlib", "for (;;) {}", "CPU time"),
        ("testlib", "fputs(\"FAIL bad answer\", stderr); return 3;", "bad answer"),
        ("testlib", "return 42;", "check `convention`"),
        ("kattis", "return 0;", "status 0"),
        ("testlib", "fputs(\"points 12\", stderr); return 7;", "out_of"),
        ("kattis", "fputs(\"nan\", feedback(word[3], \"score.txt\")); return 42;", "`nan`"),
        ("testlib", "syntax error", "check.c does not compile"),
    ];
    for (convention, body, message) in cases {
        expect(&checked(convention, "", body).submit("a.c", c(SOLVE)), "JE", message);
    }
}

#[test]
fn a_checker_is_confined_and_takes_shared_headers() {
    let course = checked("testlib", "", "");
    let peeks = format!("return fopen({:?}, \"r\") ? 0 : WRONG;", course.path("judge.toml"));
    course.write("problems/sum/check.c", format!("#include \"shared.h\"\n{}", helper(&peeks)));
    course.write("include/shared.h", "#define WRONG 1");
    expect(&course.submit("a.c", c(SOLVE)), "WA", "");
    accepted(&course.submit_with(&["--no-sandbox"], "a.c", c(SOLVE)));
    course.write("include/shared.h", "#define WRONG 0");
    accepted(&course.submit("a.c", c(SOLVE)));
}

#[test]
fn a_validator_gets_its_groups_arguments() {
    for (convention, valid) in [("testlib", 0), ("kattis", 42)] {
        for (most, verdict, message) in [(2, "AC", ""), (1, "JE", "valid.c rejects it: too large")]
        {
            let settings = format!(
                "validator = {{ program = 'valid.c', convention = '{convention}' }}
                groups = [{{ name = '1', points = 1, validator_arguments = ['{most}'] }}]"
            );
            let course = Course::sum(&settings);
            let body = format!(
                "if (number(stdin) <= atol(word[1])) return {valid}; fputs(\"too large\", stderr); return 42 - {valid};"
            );
            course.write("problems/sum/valid.c", helper(&body));
            expect(&course.submit("a.c", c(SOLVE)), verdict, message);
        }
    }
}

#[test]
fn a_problems_programs_stay_in_its_folder() {
    Course::sum("checker.program = '../../judge.toml'")
        .judge(&["list"])
        .refused(&["problem.toml:2", "not inside"]);
    Course::sum("checker.program = 'gone.c'")
        .judge(&["list"])
        .refused(&["there is no problems/sum/gone.c"]);
}

#[test]
fn a_checker_is_never_given_an_empty_answer_where_it_may_read_one() {
    let body = r#"return number(stdin) != number(fopen(word[3], "r"));"#;
    let course = checked("testlib", "", body);
    accepted(&course.submit("a.c", c(SOLVE)));
    course.write("own.in", "1 1\n");
    let own = course.judge(&["test", "--json", "sum", "a.c", "--input", "own.in"]).json();
    assert_eq!(own["verdict"], "SKIP", "{own:#}");
    course.write("problems/sum/tests/2.in", "1 1\n");
    expect(&course.submit("a.c", c(SOLVE)), "JE", "test 2 has no answer, although test 1 has one");
}

#[test]
fn an_own_input_may_be_valid_for_any_group() {
    let group =
        |name, most| format!("{{ name = '{name}', points = 1, validator_arguments = ['{most}'] }}");
    let settings =
        format!("validator.program = 'valid.c'\ngroups = [{}, {}]", group(1, 10), group(2, 100));
    let course = Course::sum("");
    course.problem("sum", &settings, &[("2", "50 1\n", "51\n")]);
    course.write("problems/sum/valid.c", helper("return number(stdin) > atol(word[1]);"));
    course.write("a.c", c(SOLVE));
    for (input, status) in [("60 1\n", 0), ("600 1\n", 2)] {
        course.write("own.in", input);
        assert_eq!(course.judge(&["test", "sum", "a.c", "--input", "own.in"]).status, status);
    }
}

#[test]
fn a_checkers_reference_may_be_in_any_language_and_is_missed_when_absent() {
    let course =
        checked("testlib", "", r#"return number(fopen(word[3], "r")) != 5 || number(stdin) != 5;"#);
    std::fs::remove_file(course.path("problems/sum/tests/1.ans")).unwrap();
    mentions(
        &course.judge(&["verify"]).stdout,
        &["nothing shows that problems/sum/check.c accepts"],
    );
    course.write("reference/sum.c", c(SOLVE));
    accepted(&course.submit("a.c", c(SOLVE)));
    course.problem("sum", "reference = 'typo.c'", &[]);
    course.judge(&["list"]).refused(&["there is no problems/sum/typo.c"]);
}
