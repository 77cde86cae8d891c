//! Languages are tables in `judge.toml`.

use crate::harness::*;

fn python_course() -> Course {
    let course = Course::sum("[limits]\ntime = 3\nmemory = 64");
    course.write("judge.toml", include_str!("../formats/languages-1/python.toml"));
    course
}

#[test]
fn a_python_table_gives_every_verdict() {
    let course = python_course();
    let report = course
        .submit("a.py", "import sys, math, collections\nprint(sum(map(int, input().split())))");
    accepted(&report);
    assert_eq!(report["language"], "python");
    expect(&course.submit("a.py", "print('ห้า')"), "WA", "got `ห้า`");
    expect(&course.submit("a.py", "1 / 0"), "RE", "exception");
    expect(&course.submit("a.py", "print(("), "CE", "a.py");
    expect(&course.submit("a.py", "x = [1] * 10**8"), "MLE", "");
    expect(&course.submit("a.py", "while True: print('x' * 99999)"), "OLE", "");
    course.write("two/main.py", "import five\nprint(five.FIVE)");
    course.write("two/five.py", "FIVE = 5");
    accepted(&course.report(&["sum", "two"]));
    accepted(&course.report(&["--fresh", "sum", "two"]));
}

#[test]
fn a_preset_is_off_until_a_table_names_it_and_a_whole_table_takes_nothing_from_it() {
    let course = Course::sum("limits.time = '20ms'");
    course.write("a.py", "while True: pass");
    course.judge(&["test", "sum", "a.py"]).refused(&["`[languages.python]` in judge.toml"]);
    course.judge(&["start", "sum", "--lang", "java"]).refused(&["`[languages.java]`"]);
    course.write("class/a/sum.py", "print(5)");
    mentions(&course.judge(&["grade", "class", "--dry-run"]).stdout, &["`[languages.python]`"]);
    for (table, limit, is_named) in [
        ("[languages.python]", "60 ms", true),
        ("[languages.python]\ntime_factor = 1.5", "30 ms", true),
        (include_str!("../formats/languages-1/python.toml"), "20 ms", false),
    ] {
        course.write("judge.toml", table);
        expect(&course.report(&["--quick", "sum", "a.py"]), "TLE", &format!("more than {limit}"));
        let shown = course.judge(&["show", "sum"]).stdout.replace('\n', " ");
        assert_eq!(shown.contains(&format!("Python has {limit}.")), is_named, "{shown}");
    }
    course.write("judge.toml", table_in_manual("python"));
    mentions(&course.judge(&["show", "sum"]).stdout, &["Python has 60 ms."]);
    course.problem("sum", "languages = ['c']", &[]);
    let shown = course.judge(&["show", "sum"]).stdout;
    assert!(shown.contains("Limits") && !shown.contains("Python"), "{shown}");
}

#[test]
fn python_is_confined_like_the_rest() {
    let course = python_course();
    let cheat = format!("print(open({:?}).read())", course.path("problems/sum/tests/1.ans"));
    expect(&course.submit("a.py", &cheat), "RE", "exception");
    accepted(&course.submit_with(&["--no-sandbox"], "a.py", &cheat));
}

#[test]
fn an_interpreter_that_cannot_run_confined_is_a_judge_error() {
    let course = Course::sum("");
    let wrapper = course.script("bin/wrapper", "exec python3 \"$@\"");
    course.write(
        "judge.toml",
        format!("[languages.python]\nextensions = ['py']\nrun = [{wrapper:?}, '{{main}}']"),
    );
    expect(&course.submit("a.py", "print(5)"), "JE", "wrapper script");

    let course = python_course();
    course.write(
        "judge.toml",
        course.read("judge.toml").replace("\"{main}\"", "'-W', '{main}', '--oops'"),
    );
    expect(&course.submit("a.py", "print(5)"), "JE", "cannot run an empty program");
}

#[test]
fn a_built_in_language_can_be_changed_key_by_key() {
    let course = Course::sum("");
    course.write(
        "judge.toml",
        "[languages.c]\ncompile = ['gcc', '-DFIVE=5', '{sources}', '-o', '{binary}']",
    );
    accepted(&course.submit("a.c", c("printf(\"%d\", FIVE);")));
}

#[test]
fn a_table_that_cannot_work_is_refused() {
    let tables = [
        ("run = ['x', '{main}']", "has no extensions"),
        ("extensions = ['x']\nrun = ['x', '{file}']", "unknown placeholder `{file}`"),
        ("extensions = ['x']\nrun = ['x', '{main}']\ntime_factor = nan", "from 0.1 to 100"),
        ("extensions = ['x']\ncompile = ['x', '{heap}']", "unknown placeholder `{heap}`"),
        ("extensions = ['x']", "has nothing to run"),
        ("extensions = ['x']\nrun = ['x', '{main}']\nenv.'A=B' = ''", "the variable `A=B`"),
    ];
    for (table, message) in tables {
        let course = Course::sum("");
        course.write("judge.toml", format!("[languages.x]\n{table}"));
        course.judge(&["list"]).refused(&["judge.toml:1", message]);
    }
}

#[test]
fn a_python_checker_that_dies_after_other_words_is_a_judge_error() {
    let course = python_course();
    course.problem("sum", "checker.program = 'check.py'", &[]);
    course.write("problems/sum/check.py", "import sys\nprint('checking', file=sys.stderr)\noops");
    expect(&course.submit("a.c", c(SOLVE)), "JE", "check.py failed");
}

#[test]
fn a_script_needs_no_main_to_be_the_one_graded() {
    let (course, helper) = (python_course(), "FIVE = 5\ndef main(): pass");
    for (path, text) in [
        ("a/sum/sum.py", "print(5)"),
        ("a/sum/stress.py", helper),
        ("b/sum/solution.py", "import utils\nprint(utils.FIVE)"),
        ("b/sum/utils.py", helper),
        ("b/sum/venv/lib/main.py", helper),
    ] {
        course.write(&format!("class/{path}"), text);
    }
    assert_eq!(column(&course.grade(&["class"])["students"], "total"), "100 100");
}
