//! Checkers and validators, in both conventions.

use crate::harness::*;

/// `body` has the arguments in `word`, and `number(file)` reads an integer.
pub fn helper(body: &str) -> String {
    let start = r#"long number(FILE *from) {
            long n = -1; if (from) fscanf(from, "%ld", &n); return n;
        }
        FILE *feedback(char *folder, char *name) {
            char path[999]; sprintf(path, "%s%s", folder, name); return fopen(path, "w");
        }
        int main(int count, char **word)"#;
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
    let body = r#"long in = number(fopen(word[1], "r")),
            out = number(fopen(word[2], "r")), answer = number(fopen(word[3], "r"));
        if (in != 2 || answer != 5 || strcmp(word[4], "extra")) return 3;
        if (out % answer) {
            fprintf(stderr, "wrong answer %ld is no multiple\n", out); return 1;
        }"#;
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

/// The submission prints an exit status, and then what the checker is to say on stderr.
/// The word `partially` marks the checker as one that can give `_pc`.
const OBEYS: &str = r#"FILE *output = fopen(word[2], "r"); /* partially */
    int status = number(output);
    for (int next = fgetc(output); (next = fgetc(output)) != EOF;) fputc(next, stderr);
    return status;"#;

/// What a testlib checker ends with, and the score that it means.
const TESTLIB_ENDINGS: [(&str, u64); 10] = [
    ("0 n = 5\nok fine\n", 100),
    ("0 n = 5\npartially correct (0) nothing\n", 0),
    ("50 n = 5\npartially correct (50) half\n", 50),
    ("50 n = 5, partially correct (50) half\n", 50),
    ("3 n = 5\npartially correct (3) little\n", 3),
    ("7 n = 5\npartially correct (7) little\n", 7),
    ("7 the points are read\npoints 0.25 near\nExit code: 7\n", 25),
    ("7 points 0.25 found points 1\n", 25),
    ("1 wrong answer found\npartially correct (100) \n", 0),
    ("1 wrong answer found partially correct (1) \n", 0),
];

#[test]
fn a_testlib_result_is_found_among_debugging_lines_and_quoted_output() {
    let course =
        checked("testlib", "[[groups]]\nname = 'g'\npoints = 100\nscoring = 'each'", OBEYS);
    std::fs::remove_dir_all(course.path("problems/sum/tests")).unwrap();
    for (number, (ending, _)) in TESTLIB_ENDINGS.iter().enumerate() {
        course.write(&format!("problems/sum/tests/g-{number}.in"), ending);
    }
    let report =
        course.submit("a.c", c("for (int next; (next = getchar()) != EOF;) putchar(next);"));
    for (number, (ending, score)) in TESTLIB_ENDINGS.into_iter().enumerate() {
        assert_eq!(report["tests"][number]["share"], score as f64 / 100.0, "{ending}");
    }
    assert_eq!(report["needs_look"], serde_json::json!([]));
}

#[test]
fn an_exported_testlib_checker_is_read_in_the_same_way() {
    let course = checked("testlib", "out_of = 100", OBEYS);
    course.write("reference/sum.c", c(r#"puts("0 ok");"#));
    assert_eq!(course.judge(&["export", "sum"]).status, 0);
    let run = |script: &str| Ran::of(course.program("sh").args(["-c", script])).status;
    assert_eq!(run("sum/output_validators/validator/build"), 0);
    for (ending, score) in TESTLIB_ENDINGS {
        course.write("output", ending.replace("0.25", "25"));
        let status = run("sum/output_validators/validator/run output output ./ 100 100 < output");
        assert_eq!(status, if score == 0 { 43 } else { 42 }, "{ending}");
        assert!(score == 0 || course.read("score.txt") == format!("{score}\n"), "{ending}");
    }
}

#[test]
fn a_package_with_the_first_version_of_the_adapter_is_still_imported() {
    let course = checked("testlib", "", r#"return number(fopen(word[2], "r")) != 5;"#);
    course.write("reference/sum.c", c(SOLVE));
    assert_eq!(course.judge(&["export", "sum"]).status, 0);
    for (path, text) in files_in(&in_repository("tests/formats/adapter-1")) {
        let name = path.file_name().unwrap().to_string_lossy();
        course.write(&format!("sum/output_validators/validator/{name}"), text);
    }
    let ran = course.judge(&["import", "sum", "--id", "back"]);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    course.write("a.c", c(SOLVE));
    accepted(&course.report(&["back", "a.c"]));
}

#[test]
fn two_scores_from_one_checker_need_a_look() {
    let body = r#"fputs("points 0.2 so far\npoints 0.5 in all\n", stderr); return 7;"#;
    let report = checked("testlib", "", body).submit("a.c", c(SOLVE));
    assert_eq!(report["score"], 50);
    mentions(text(&report["needs_look"][0]), &["the checker stated two results"]);
}

#[test]
fn verify_explains_an_argument_that_testlib_takes_for_its_report_file() {
    // As the library does: with a report file, it does not tell `_pc(0)` from `_ok`.
    let body = r#"if (!fopen(word[4], "w")) {
            fputs("FAIL Can not write to the result file\n", stderr);
            return 3;
        }
        fputs("See file to check exit message\n", stderr);"#;
    let course = checked("testlib", "arguments = ['1e-6']", body);
    let remedy = "call `registerTestlibCmd(4, argv)`";
    mentions(&course.judge(&["verify"]).stdout, &["a fourth one names a report file", remedy]);
    expect(&course.submit_with(&["--no-sandbox"], "a.c", c(SOLVE)), "JE", remedy);
}

#[test]
fn part_of_the_points_on_a_hidden_test_is_called_partly_right() {
    let hidden = "[[groups]]\nname = '1'\npoints = 100\nhidden = true";
    let course = checked("testlib", hidden, r#"fputs("points 0.29 secret", stderr); return 7;"#);
    let test = &course.submit("a.c", c(SOLVE))["tests"][0];
    assert_eq!((text(&test["message"]), &test["share"]), ("partly right (29%)", &0.29.into()));
    let shown = course.judge(&["test", "--quick", "sum", "a.c"]).stdout;
    mentions(&shown, &["1 in part", "Partly right on test 1", "29/100 points"]);
    assert!(!shown.contains("secret") && !shown.contains("rejected"), "{shown}");
}

#[test]
fn an_output_that_breaks_a_sound_checker_earns_nothing_and_needs_a_look() {
    let body = r#"switch (number(fopen(word[2], "r"))) {
        case 5: return 0;
        case 1: fputs("secret", stderr); abort();
        case 2: touch(malloc(1L << 45), 1); return 0;
        case 3: fputs("points nan", stderr); return 7;
        case 4: fputs("Traceback (most recent call last):\n  File \"x\"\n", stderr); return 1;
        default: return 99;
    }"#;
    let course = checked("testlib", "[[groups]]\nname = '1'\npoints = 100\nhidden = true", body);
    for printed in [1, 2, 3, 4, 6] {
        course.write(&format!("class/{printed}/sum.c"), c(&format!("puts(\"{printed}\");")));
    }
    let results = course.grade(&["class"]);
    assert_eq!(column(&results["students"], "total"), "0 0 0 0 0");
    for student in results["students"].as_array().unwrap() {
        let report = &student["submissions"][0];
        expect(report, "WA", "the checker could not judge this output");
        mentions(text(&report["needs_look"][0]), &["In group 1, the checker failed"]);
    }
    let concealed = course.report(&["--quick", "sum", "class/1/sum.c"]);
    assert!(!concealed.to_string().contains("secret"), "{concealed:#}");
}

#[test]
fn a_checker_that_also_fails_on_the_reference_or_blames_the_problem_is_a_judge_error() {
    let body =
        r#"long got = number(fopen(word[2], "r")); assert(got < 5); return got == 4 ? 3 : 1;"#;
    let course = checked("testlib", "", body);
    course.write("problems/sum/tests/1.ans", "notes");
    course.write("reference/sum.c", c(SOLVE));
    expect(&course.submit("a.c", c("puts(\"6\");")), "JE", "an assertion failed");
    expect(&course.submit("a.c", c("puts(\"4\");")), "JE", "status 3");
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
                "if (number(stdin) <= atol(word[1])) return {valid};
                fputs(\"too large\", stderr); return 42 - {valid};"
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
