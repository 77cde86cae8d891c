//! Problems with `[io]`, and tests with arguments and extra files. `tests/exercises` has more.

use crate::harness::*;

const IO: &str = "io = { input = 'SUM.INP', output = 'SUM.OUT' }";

#[test]
fn the_named_files_are_used_in_any_case_and_the_standard_streams_are_named() {
    let course = Course::sum(IO);
    let open = r#"freopen("Sum" ".inp", "r", stdin); puts("hi"); freopen("sum.out", "w", stdout);"#;
    accepted(&course.submit("a.c", c(&format!("{open} {SOLVE}"))));

    let streams = c(r#"int a = 0; scanf("%d", &a); printf("%d\n", a ? 5 : 0);"#);
    let report = course.submit("a.c", &streams);
    expect(&report, "WA", "it read the keyboard, but the input is in the file SUM.INP");
    expect(&report, "WA", "it printed on the screen, but the output goes in the file SUM.OUT");
    mentions(&report["hints"].to_string(), &["reads the keyboard", "prints on the screen"]);

    // Each key alone moves only its own stream, and no earlier result is reused.
    for (key, named, unnamed) in [("input", "keyboard", "screen"), ("output", "screen", "keyboard")]
    {
        course.problem("sum", &format!("io.{key} = 'SUM.TXT'"), &[]);
        let report = course.submit("a.c", &streams);
        expect(&report, "WA", named);
        assert!(!report.to_string().contains(unnamed), "{report:#}");
    }
}

#[test]
fn arguments_and_files_reach_the_program_and_are_shown_unless_the_test_is_hidden() {
    let course = Course::empty();
    course.write("judge.toml", "");
    let groups = "groups = [{ name = 'secret', points = 100, hidden = true }]";
    course.problem("sum", groups, &[("sample-1", "", "5"), ("secret-1", "", "5")]);
    let write = |path: &str, text: &str| course.write(&format!("problems/sum/tests/{path}"), text);
    write("sample-1.args", "\u{feff}'my data.txt' 3\r\n");
    write("sample-1.files/my data.txt", "2\r\n");
    write("secret-1.args", "deep/covert.txt 1");
    write("secret-1.files/deep/covert.txt", "4");
    let source = "#include <stdio.h>\n#include <stdlib.h>\nint main(int n, char **words) {
        int a; fscanf(fopen(words[1], \"r\"), \"%d\", &a); printf(\"%d\", a + atoi(words[2])); }";
    let report = course.submit("a.c", source);
    accepted(&report);
    mentions(&report["notes"].to_string(), &["earlier releases of the judge ignored"]);
    let shown = course.judge(&["show", "sum"]).stdout;
    mentions(&shown, &["Sample 1 arguments", "'my data.txt' 3", "Sample 1 file my data.txt"]);

    write("sample-1.args", "'my data.txt' 4");
    write("secret-1.files/deep/covert.txt", "7");
    let report = course.submit("a.c", source);
    assert_eq!(column(&report["tests"], "verdict"), "WA WA");
    let given = &report["tests"][0]["evidence"]["given"];
    assert_eq!(column(given, "title"), "arguments file my data.txt");
    assert_eq!(given[1]["text"], "2\n");
    assert!(!(shown + &report.to_string()).contains("covert"), "{report:#}");
}

#[test]
fn a_problem_from_before_arguments_and_files_still_opens() {
    for (file, text) in [("1.args", "it's"), ("1.files/2.in", "1 1\n")] {
        let course = Course::sum("");
        course.write(&format!("problems/sum/tests/{file}"), text);
        course.write("reference/sum.c", c(SOLVE));
        let report = course.submit("a.c", c(SOLVE));
        accepted(&report);
        mentions(&report["notes"].to_string(), &["are ignored"]);
    }
}

#[test]
fn a_mistake_in_the_files_of_a_problem_is_refused_by_name() {
    let with_interactor = "io.input = 'a'\ninteractor.program = 'tests/1.in'";
    for (settings, file, text, cause) in [
        ("io.input = '../a'", "1.ans", "5", "is not a plain file name"),
        ("io = { input = 'a', output = 'A' }", "1.ans", "5", "are the same file"),
        (with_interactor, "1.ans", "5", "an interactor cannot have [io]"),
        (IO, "1.args", "it's", "is not closed"),
        (IO, "2.args", "", "belongs to no test"),
        (IO, "1.files/sum.out", "", "[io] names SUM.OUT"),
    ] {
        let course = Course::sum(settings);
        course.write(&format!("problems/sum/tests/{file}"), text);
        course.judge(&["show", "sum"]).refused(&[cause]);
    }
    Course::sum(IO).judge(&["export", "sum"]).refused(&["[io]", "cannot carry"]);
}
