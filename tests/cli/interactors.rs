//! Interactive problems, and who is blamed when a conversation breaks down.

use crate::checkers::helper;
use crate::harness::*;

/// Says the two numbers, far more than a pipe holds of spaces between them, and wants the sum.
const ASKS: &str = r#"FILE *in = fopen(word[1], "r"); long a = number(in), b = number(in);
    printf("%ld %200000ld\n", a, b); fflush(stdout);
    int right = number(stdin) == a + b;"#;

fn interactive(convention: &str, body: &str) -> Course {
    let course = Course::sum(&format!(
        "limits.time = '200ms'\n[interactor]\nprogram = 'talk.c'\nconvention = '{convention}'"
    ));
    course.write("problems/sum/talk.c", helper(body));
    course
}

fn both_conventions() -> [Course; 2] {
    [
        interactive("testlib", &format!("{ASKS} return !right;")),
        interactive("kattis", &format!("{ASKS} return 43 - right;")),
    ]
}

#[test]
fn the_interactor_decides() {
    for course in both_conventions() {
        for flags in [&[][..], &["-j1"], &["--no-sandbox"]] {
            accepted(&course.submit_with(flags, "a.c", c(SOLVE)));
            expect(&course.submit_with(flags, "a.c", c(&SOLVE.replace('+', "*"))), "WA", "");
        }
    }
}

#[test]
fn once_the_interactor_has_rejected_it_is_wa_however_the_solution_ends() {
    let wrong =
        format!("{} fflush(stdout); while (getchar() != EOF) {{}}", SOLVE.replace('+', "*"));
    for course in both_conventions() {
        for ending in ["abort();", "for (;;) { puts(\"1\"); fflush(stdout); }", "for (;;) {}"] {
            expect(&course.submit("a.c", c(&format!("{wrong} {ending}"))), "WA", "");
        }
    }
}

#[test]
fn a_solution_that_leaves_early_or_never_reads_or_flushes_is_wa_or_tle() {
    let never_flushes = format!("{SOLVE} while (getchar() != EOF) {{}}");
    let cases = [
        ("for (;;) { puts(\"1\"); fflush(stdout); }", "TLE", "idle"),
        (&never_flushes, "TLE", "idle"),
        ("", "WA", ""),
    ];
    in_parallel(cases, |(body, verdict, message)| {
        let course = interactive("kattis", &format!("{ASKS} return 43 - right;"));
        expect(&course.submit("a.c", c(body)), verdict, message);
    });
}

#[test]
fn a_solution_that_crashes_first_or_after_being_accepted_is_re() {
    let course = interactive("kattis", &format!("{ASKS} assert(right); return 42;"));
    expect(&course.submit("a.c", c("abort();")), "RE", "abort");
    expect(
        &course.submit(
            "a.c",
            c(&format!("{SOLVE} fflush(stdout); while (getchar() != EOF) {{}} return 2;")),
        ),
        "RE",
        "status 2",
    );
}

#[test]
fn an_interactor_that_crashes_or_hangs_is_a_judge_error() {
    for (body, message) in [
        ("abort();", "talk.c failed on test 1"),
        ("return 9;", "status 9"),
        ("for (;;) {}", "CPU time"),
    ] {
        expect(
            &interactive("kattis", body).submit("a.c", c(&format!("{SOLVE} abort();"))),
            "JE",
            message,
        );
    }
}

#[test]
fn a_slow_interactor_is_not_held_against_the_solution() {
    accepted(
        &interactive("kattis", &format!("spend(1600); {ASKS} return 43 - right;"))
            .submit("a.c", c(SOLVE)),
    );
}

#[test]
fn waiting_for_a_slow_solution_is_not_held_against_the_interactor() {
    // Together these outlast the 6 s that the interactor may be idle by itself.
    let course = interactive("kattis", "while (getchar() != EOF) {} return 42;");
    let manifest = course.read("problems/sum/problem.toml").replace("200ms", "2500ms");
    course.write("problems/sum/problem.toml", manifest);
    expect(&course.submit("a.c", c("usleep(3000000); for (;;) {}")), "TLE", "CPU time");
}

#[test]
fn a_solution_that_floods_a_slow_interactor_gets_tle() {
    let replies = r#"char line[9];
        while (fgets(line, 9, stdin)) { usleep(1000); puts("no"); fflush(stdout); }
        return 43;"#;
    let floods = c("for (;;) { puts(\"?\"); fflush(stdout); }");
    let report = interactive("kattis", replies).submit("a.c", floods);
    expect(&report, "TLE", "");
    assert_eq!(report["needs_look"], serde_json::json!([]));
}

#[test]
fn what_a_solution_does_to_its_streams_is_no_judge_error() {
    let course = interactive("kattis", "usleep(50000); return number(stdin) == 5 ? 42 : 43;");
    for body in ["fcntl(0, F_SETFL, O_NONBLOCK);", "close(0); close(1); close(2);"] {
        expect(&course.submit("a.c", c(body)), "WA", "");
    }
}

#[test]
fn a_solution_that_breaks_a_sound_interactor_earns_nothing_and_needs_a_look() {
    let course = interactive("kattis", &format!("{ASKS} assert(right); return 42;"));
    course.write("reference/sum.c", c(SOLVE));
    for body in ["", "puts(\"junk\");"] {
        let report = course.submit("a.c", c(body));
        expect(&report, "WA", "the interactor could not judge this output");
        mentions(text(&report["needs_look"][0]), &["the interactor failed"]);
    }
}

#[test]
fn a_testlib_interactor_can_leave_the_verdict_to_a_checker() {
    let course = interactive(
        "testlib",
        r#"puts("2 3"); fflush(stdout); fprintf(fopen(word[2], "w"), "%ld", number(stdin));"#,
    );
    let manifest = course.read("problems/sum/problem.toml");
    course.write("problems/sum/problem.toml", manifest + "[checker]\nprogram = 'check.c'");
    course.write(
        "problems/sum/check.c",
        helper(r#"return number(fopen(word[2], "r")) != number(fopen(word[3], "r"));"#),
    );
    accepted(&course.submit("a.c", c(SOLVE)));
    expect(&course.submit("a.c", c("puts(\"6\");")), "WA", "");
}

#[test]
fn an_interactor_that_is_slower_to_exit_than_a_crash_still_rejects() {
    let course = interactive("testlib", r#"puts("-1"); fflush(stdout); usleep(20000); return 1;"#);
    expect(&course.submit("a.c", c("assert(getchar() != '-');")), "WA", "");
}

/// Each line of a report's dialogue, after the first letter of its speaker.
fn dialogue(report: &serde_json::Value) -> Vec<String> {
    let lines = report["dialogue"]["lines"].as_array().into_iter().flatten();
    lines.map(|line| format!("{} {}", &text(&line["from"])[..1], text(&line["text"]))).collect()
}

const ECHOES: &str = r#"long said; puts("go"); fflush(stdout);
    while (scanf("%ld", &said) == 1 && said >= 0) { printf("<b>%ld\n", said); fflush(stdout); }
    return said != -5;"#;

/// Counts up to `last`, ends on a wrong number, and then talks on for ever.
fn counting(last: u32) -> String {
    c(&format!(
        r#"char word[99]; scanf("%s", word);
        for (int i = 0; i <= {last}; i++) {{
            printf("%d\n", i); fflush(stdout); scanf("%s", word);
        }}
        signal(SIGPIPE, SIG_IGN); puts("-1"); fflush(stdout);
        while (getchar() != EOF) {{}}
        for (int i = 0; i < 99; i++) {{ puts("more"); fflush(stdout); }}"#
    ))
}

#[test]
fn a_failure_shows_the_dialogue_up_to_the_line_that_was_rejected() {
    let course = interactive("testlib", ECHOES);
    course.write("a.c", counting(0));
    let report = course.report(&["sum", "a.c"]);
    assert_eq!(dialogue(&report), ["j go", "s 0", "j <b>0", "s -1"]);

    course.write("class/example/sum.c", counting(99));
    let shown = course.judge(&["test", "sum", "class/example/sum.c"]).stdout;
    mentions(&shown, &["The dialogue on", "judge │ go", "┊ 186 lines", "judge │ <b>99 you │ -1"]);
    course.grade(&["class", "--feedback"]);
    let page = course.read("judge-results/feedback/example.html");
    mentions(&page, &["The dialogue on", "judge</i> &lt;b&gt;99", "…", "solution</i> -1"]);
}

#[test]
fn the_dialogue_shows_that_nothing_was_flushed_and_how_an_own_input_went() {
    let course = interactive("testlib", ECHOES);
    course.write("a.c", c("puts(\"1\"); for (;;) pause();"));
    let report = course.report(&["sum", "a.c"]);
    assert_eq!((dialogue(&report), text(&report["dialogue"]["test"])), (vec!["j go".into()], "1"));

    course.write("a.c", c("getchar(); puts(\"-5\");"));
    std::fs::remove_file(course.path("problems/sum/tests/1.ans")).unwrap();
    let report = course.report(&["sum", "a.c", "--input", "problems/sum/tests/1.in"]);
    accepted(&report);
    assert_eq!(dialogue(&report), ["j go", "s -5"]);
}

#[test]
fn there_is_no_dialogue_of_a_hidden_test_or_where_it_is_switched_off() {
    for (settings, is_shown) in [
        ("[feedback]\ncounterexample = false", true),
        ("[feedback]\ncounterexample = false\ndiff = false", false),
        ("[[groups]]\nname = 'all'\npoints = 100\nhidden = true\ntests = ['*']", false),
    ] {
        let course = interactive("testlib", ECHOES);
        course.write(
            "problems/sum/problem.toml",
            course.read("problems/sum/problem.toml") + "\n" + settings,
        );
        course.write("a.c", counting(0));
        let report = course.report(&["sum", "a.c"]);
        expect(&report, "WA", "");
        assert_eq!(!dialogue(&report).is_empty(), is_shown, "{settings}");
    }
}
