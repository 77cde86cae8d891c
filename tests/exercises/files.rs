//! Problems with `[io]`, and tests with arguments and extra files.

use crate::harness::*;
use crate::running::Site;

const IO: &str = "io = { input = 'SUM.INP', output = 'SUM.OUT' }";
const OPEN: &str = r#"freopen("sum.inp", "r", stdin); freopen("sum.out", "w", stdout);"#;

/// `sum` with its input described, and a reference whose `main` is `reference`.
fn with_reference(reference: &str) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("sum", &format!("{IO}\n{TWO_NUMBERS}"), &[("sample-1", "2 3\n", "5\n")]);
    course.write("problems/sum/statement.md", "Add two numbers.");
    course.write("reference/sum.c", c(reference));
    course
}

#[test]
fn the_manuals_examples_pass() {
    let printed = Course::empty().follow("docs/exercises/files.md");
    mentions(&printed, &["Read the input from the file SUM.INP.", "Sample 1 file my notes.txt"]);
}

#[test]
fn the_reference_may_use_the_files_or_the_streams_but_a_submission_may_not() {
    for reference in [SOLVE, &format!("{OPEN} {SOLVE}")] {
        let course = with_reference(reference);
        let verified = course.judge(&["verify", "sum"]);
        assert_eq!(verified.status, 0, "{}{}", verified.stdout, verified.stderr);
        accepted(&course.submit("a.c", c(&format!("{OPEN} {SOLVE}"))));
        expect(&course.submit("sum.c", c(SOLVE)), "WA", "it read the keyboard");
    }
    let course = with_reference(&format!(r#"freopen("SUM.ANS", "w", stdout); {SOLVE}"#));
    expect(&course.submit("a.c", c(OPEN)), "JE", "did not create the file SUM.OUT, only SUM.ANS");
}

#[test]
fn each_starter_opens_the_files() {
    let course = with_reference(SOLVE);
    assert_eq!(course.judge(&["pack", "--out", "handout"]).status, 0);
    for (extension, print) in [
        ("c", r#"printf("%lld\n", a + b);"#),
        ("cpp", "std::cout << a + b;"),
        ("rs", r#"writeln!(output_file, "{}", a + b);"#),
    ] {
        let starter = course.read(&format!("handout/problems/sum/starter.{extension}"));
        let source = starter.replace("// Work out the answer, and print it.", print);
        accepted(&course.submit(&format!("a.{extension}"), source));
    }
}

#[test]
fn case_does_not_matter_in_any_language() {
    let course = Course::sum(IO);
    let python = "[languages.script]\nextensions = ['script']\nrun = ['python3', '{main}']\n\
                  home = ['python3', '-c', 'import sys; print(sys.prefix)']";
    course.write("judge.toml", python);
    for (name, source) in [
        (
            "a.cpp",
            r#"#include <fstream>
            int main() { std::string task = "sUm"; std::fstream in(task + ".Inp"); int a, b;
                in >> a >> b; std::ofstream(task + ".Out") << a + b; }"#,
        ),
        (
            "a.rs",
            r#"fn main() { let text = std::fs::read_to_string("sum.inp").unwrap();
                let sum: i32 = text.split_whitespace().map(|n| n.parse::<i32>().unwrap()).sum();
                std::fs::write("sum.out", sum.to_string()).unwrap(); }"#,
        ),
        (
            "a.script",
            "print(sum(map(int, open('sum.inp').read().split())), file=open('sum.out', 'x'))\n\
             input('Press Enter')",
        ),
    ] {
        accepted(&course.submit(name, source));
    }
}

#[test]
fn a_wrong_program_gets_a_counterexample_and_no_word_against_its_files() {
    let course = with_reference(SOLVE);
    let body = r#"int a, b; scanf("%d %d", &a, &b); printf("%d", a * b);"#;
    course.write("a.c", c(&format!("{OPEN} {body}")));
    let report = course.report(&["sum", "a.c"]);
    assert_eq!(report["counterexample"]["actual"], "0", "{report:#}");
    assert_eq!(report["hints"].to_string(), "[]", "{report:#}");

    let misnamed = course.submit("a.c", c(&format!("{} {SOLVE}", OPEN.replace(".inp", ".in"))));
    mentions(&misnamed["hints"].to_string(), &["sum.in", "this problem's file is SUM.INP"]);
    let twice = format!(r#"{OPEN} {SOLVE} fputs("5", fopen("SUM.OUT", "w"));"#);
    expect(&course.submit("a.c", c(&twice)), "WA", "it wrote both");
}

#[test]
fn diagnoses_own_inputs_and_handouts_have_the_tests_arguments_and_files() {
    let course = Course::empty();
    course.write("judge.toml", "");
    let groups = "groups = [{ name = 'secret', points = 100, hidden = true }]";
    course.problem("sum", &format!("{TWO_NUMBERS}\n{groups}"), &[]);
    for (test, index) in [("sample-1", "7"), ("secret-1", "1")] {
        course.write(&format!("problems/sum/tests/{test}.in"), "2 3\n");
        course.write(&format!("problems/sum/tests/{test}.args"), "index.txt");
        course.write(&format!("problems/sum/tests/{test}.files/index.txt"), index);
    }
    let program = |size: u32| {
        format!(
            "#include <stdio.h>\n#include <stdlib.h>\nint main(int count, char **words) {{
            int at, a, *table = calloc({size}, sizeof(int));
            fscanf(fopen(words[1], \"r\"), \"%d\", &at); scanf(\"%d\", &a);
            table[at] = a;
            printf(\"%d\\n\", at < {size} ? table[at] + at : 0); }}"
        )
    };
    course.write("reference/sum.c", program(10));
    course.write("a.c", program(7));
    let report = course.report(&["sum", "a.c"]);
    assert_eq!(report["crash"]["line"], 6, "{report:#}");
    assert_eq!(report["counterexample"]["input"], "2 3\n");
    assert_eq!(column(&report["counterexample"]["given"], "title"), "arguments file index.txt");
    mentions(&course.judge(&["test", "sum", "a.c"]).stdout, &["file index.txt"]);

    course.write("own.in", "4 4\n");
    let own = course.judge(&["test", "sum", "reference/sum.c", "--input", "own.in"]).stdout;
    mentions(&own, &["11", "arguments and files of sample-1", "was not checked"]);

    course.write("class/example-a/sum.c", program(10));
    let fingerprint = || {
        let graded = course.judge(&["grade", "--json", "class"]);
        mentions(&graded.stderr, &["earlier releases of the judge ignored"]);
        graded.json()["problems"].to_string()
    };
    let before = fingerprint();
    course.write("problems/sum/tests/secret-1.files/index.txt", "2");
    assert_ne!(fingerprint(), before);

    assert_eq!(course.judge(&["pack", "--out", "handout"]).status, 0);
    assert!(!course.path("handout/problems/sum/tests/secret-1.files").exists());
    let mut in_handout = course.command(&["test", "--json", "sum", "../reference/sum.c"]);
    accepted(&Ran::of(in_handout.current_dir(course.path("handout"))).json());
}

#[test]
fn the_site_shows_what_a_sample_is_given_and_nothing_of_a_hidden_test() {
    let course = Course::empty();
    course.write("judge.toml", "");
    let groups = "groups = [{ name = 'secret', points = 100, hidden = true }]";
    let tests = [("sample-1", "2 3\n", "5\n"), ("secret-1", "4 4\n", "8\n")];
    course.problem("sum", &format!("{IO}\n{groups}\nfeedback.crash = false"), &tests);
    for (test, word) in [("sample-1", "<b>overt"), ("secret-1", "covert")] {
        course.write(&format!("problems/sum/tests/{test}.args"), format!("{word}-argument"));
        course
            .write(&format!("problems/sum/tests/{test}.files/{word}.txt"), format!("{word}-text"));
    }
    let site = Site::start(&course);
    let student = site.student("example-a");
    let right = c(&format!("{OPEN} {SOLVE}"));
    assert_eq!(student.done(student.submit("sum", &right))["verdict"], "AC");
    let wrong = student.submit("sum", &c(OPEN));
    assert!(!student.done(wrong).to_string().contains("covert"));

    let form = [("language", "c"), ("source", &c(OPEN))];
    let trial = student.upload("/problems/sum/run", &form, &[]).header("location").to_string();
    for page in ["/problems/sum", &format!("/submissions/{wrong}"), &format!("{trial}/result")] {
        wait_until("the sample is shown", || student.get(page).text().contains("overt-text"));
        let html = student.get(page).text();
        mentions(&html, &["overt-argument", "overt.txt"]);
        assert!(!html.contains("covert") && !html.contains("<b>overt"), "{html}");
    }
}

#[test]
fn the_presets_starters_open_the_files_in_any_case_and_their_crashes_are_traced() {
    let course = with_reference(SOLVE);
    course.write("judge.toml", "[languages.python]\n[languages.java]");
    assert_eq!(course.judge(&["pack", "--out", "handout"]).status, 0);
    for (extension, print) in [("py", "print(a + b)"), ("java", "out.println(a + b);")] {
        let starter = course.read(&format!("handout/problems/sum/starter.{extension}"));
        let starter = starter.replace("SUM.INP", "sum.inp").replace("SUM.OUT", "Sum.out");
        let work = starter.lines().find(|line| line.contains("Work out the answer")).unwrap();
        let name = format!("a.{extension}");
        accepted(&course.submit(&name, starter.replace(work.trim(), print)));

        let crash = print.replace("a + b", "a % (b - b)");
        course.write(&name, starter.replace(work.trim(), &crash));
        mentions(text(&course.report(&["sum", &name])["crash"]["code"]), &[&crash]);
    }
}

#[test]
fn a_groups_demands_are_checked_on_runs_that_have_the_files() {
    let groups = "groups = [{ name = 'answers', points = 70, tests = ['*'] }, \
                  { name = 'memory', points = 30, demands = ['no-leak'] }]";
    let course = Course::sum(&format!("{IO}\n{groups}"));
    assert_eq!(course.submit("a.c", c(&format!("{OPEN} {SOLVE}")))["score"], 100);
    let leak = "for (int at = 0; at < 9; at++) { char *volatile lost = malloc(9); *lost = 1; }";
    assert_eq!(course.submit("a.c", c(&format!("{OPEN} {SOLVE} {leak}")))["score"], 70);
}

#[test]
fn a_script_finds_the_files_beside_itself() {
    let course = Course::sum(IO);
    course.write("judge.toml", "[languages.python]");
    let source = "from pathlib import Path\nhere = Path(__file__).resolve().parent\n\
        a, b = (here / 'SUM.INP').read_text().split()\n\
        (here / 'SUM.OUT').write_text(str(int(a) + int(b)))";
    accepted(&course.submit("a.py", source));
}
