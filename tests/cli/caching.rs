//! What the cache remembers, and what it survives.

use std::fs;

use serde_json::Value;

use crate::harness::*;

/// Fails every test with a token that is new on every run, so a message that is repeated came from
/// the cache.
fn telltale() -> String {
    c(r#"struct timespec now; clock_gettime(CLOCK_REALTIME, &now);
        printf("%ld.%ld", now.tv_sec, now.tv_nsec);"#)
}

fn three_tests() -> Course {
    let course = Course::sum("").with_empty_cache();
    course.problem("sum", "", &[("2", "1 1\n", "2\n"), ("3", "4 4\n", "8\n")]);
    course
}

/// For each test, whether it ran anew.
fn ran(before: &Value, after: &Value) -> Vec<bool> {
    let [before, after] = [before, after].map(|report| report["tests"].as_array().expect("a list"));
    before.iter().zip(after).map(|(old, new)| old["message"] != new["message"]).collect()
}

fn entries(course: &Course) -> Vec<std::path::PathBuf> {
    fs::read_dir(course.cache().join("entries"))
        .expect("a cache")
        .flatten()
        .map(|entry| entry.path())
        .collect()
}

#[test]
fn a_result_holds_until_something_it_depends_on_changes() {
    let course = three_tests();
    course.write("sum/main.c", format!("#include \"own.h\"\n{}", telltale()));
    course.write("sum/own.h", "");
    let mut last = course.report(&["sum"]);
    let mut after = |path: &str, content: &str, flag: &str| {
        course.write(path, content);
        let report = course.report(&[flag, "sum"]);
        ran(&std::mem::replace(&mut last, report.clone()), &report)
    };
    let manifest = "problems/sum/problem.toml";
    assert_eq!(after(manifest, "title = 'Renamed'", "-j1"), [false; 3]);
    assert_eq!(after("problems/sum/tests/2.in", "2 0\n", "-j2"), [false, true, false]);
    assert_eq!(after("problems/sum/tests/3.ans", "9\n", "-j2"), [false, false, true]);
    assert_eq!(after("sum/own.h", "#define X", "-j2"), [true; 3]);
    assert_eq!(after(manifest, "title = ''\nlimits.time = 2", "-j2"), [true; 3]);
    assert_eq!(
        after(manifest, "title = ''\nlimits.time = 2\ncompare.mode = 'lines'", "-j2"),
        [true; 3]
    );
    assert_eq!(
        after("judge.toml", "languages.c.compile = ['gcc', '{sources}', '-o', '{binary}']", "-j2"),
        [true; 3]
    );
    assert_eq!(after("notes", "", "--fresh"), [true; 3]);
    assert_eq!(after("notes", "", "-j2"), [false; 3]);
    assert_eq!(after("notes", "", "--no-sandbox"), [true; 3]);
}

#[test]
fn a_warm_run_starts_no_compiler_and_a_changed_compiler_starts_afresh() {
    let course = Course::sum("").with_empty_cache();
    let logging = format!("echo \"$1\" >> {:?}; exec gcc \"$@\"", course.write("log", ""));
    let compiler = course.script("bin/compiler", &logging);
    course.write(
        "judge.toml",
        format!("languages.c.compile = [{compiler:?}, '-w', '{{sources}}', '-o', '{{binary}}']"),
    );
    let submit = |flag| course.submit_with(&["--no-sandbox", flag], "a.c", telltale());
    submit("-j1");
    submit("-j1");
    assert_eq!(course.read("log"), "--version\n-w\n");
    let fresh = submit("--fresh");
    assert_eq!(course.read("log"), "--version\n-w\n--version\n");
    course.write("log", "");
    course.script("bin/compiler", &format!("{logging} # upgraded"));
    assert_eq!(ran(&fresh, &submit("-j1")), [true]);
    assert_eq!(course.read("log"), "--version\n-w\n");
}

#[test]
fn a_changed_generator_or_reference_changes_the_tests() {
    let course = Course::sum("groups = [{ name = '1', points = 1, generate = ['pair'] }]")
        .with_empty_cache();
    for (pair, answer, verdict) in [("3 4", 7, "AC"), ("3 4", 8, "WA"), ("4 4", 8, "AC")] {
        course.write("generators/pair.c", c(&format!("puts(\"{pair}\");")));
        course.write("reference/sum.rs", format!("fn main() {{ print!(\"{answer}\") }}"));
        expect(&course.submit("a.c", c(SOLVE)), verdict, "");
    }
}

#[test]
fn a_borderline_time_is_not_kept() {
    let course = Course::sum("limits.time = '400ms'").with_empty_cache();
    let source = telltale().replace("struct timespec", "spend(340); struct timespec");
    assert_eq!(ran(&course.submit("a.c", &source), &course.submit("a.c", &source)), [true]);
}

#[test]
fn identical_submissions_are_judged_once() {
    let course = Course::sum("").with_empty_cache();
    for (student, end) in [("a", ""), ("b", ""), ("c", "\n")] {
        course.write(&format!("class/{student}/sum.c"), telltale() + end);
    }
    let results = course.judge(&["grade", "class", "--json", "--fresh", "-j2"]).json();
    let report = |student: usize| &results["students"][student]["submissions"][0];
    assert_eq!((ran(report(0), report(1)), ran(report(0), report(2))), (vec![false], vec![true]));
    assert_eq!(report(1)["file"], "b/sum.c");
}

#[test]
fn any_one_damaged_entry_is_rebuilt() {
    let course = Course::sum("groups = [{ name = '1', points = 1, generate = ['pair'] }]")
        .with_empty_cache();
    course.write("generators/pair.c", c("printf(\"3 4%900s\", \"\");"));
    course.write("reference/sum.rs", "fn main() { print!(\"7{:900}\", \"\") }");
    accepted(&course.submit("a.c", c(SOLVE)));
    for entry in entries(&course) {
        let whole = fs::read(&entry).unwrap();
        let flipped = |at: usize| [&whole[..at], &[whole[at] ^ 1], &whole[at + 1..]].concat();
        for damaged in [flipped(0), flipped(whole.len() - 1), whole[..whole.len() / 2].to_vec()] {
            fs::write(&entry, damaged).unwrap();
            accepted(&course.report(&["sum", "a.c"]));
            accepted(&course.report(&["--fresh", "sum", "a.c"]));
        }
    }
}

#[test]
fn the_judge_works_with_no_cache_to_write_to() {
    let course = Course::empty().with_empty_cache();
    fs::write(course.cache(), "a file, where the folder should be").unwrap();
    accepted(
        &course.report(&[
            "z-array",
            in_repository("problems/z-array/solutions/z.c").to_str().unwrap(),
        ]),
    );
}

#[test]
fn the_cache_keeps_to_its_limit_and_clearing_spares_other_files() {
    let course = Course::sum("").with_empty_cache();
    let size = || entries(&course).iter().map(|entry| entry.metadata().unwrap().len()).sum::<u64>();
    for variant in 0..8 {
        course.write(
            "sum.c",
            c(&format!(
                "static volatile char fill[200000] = {{{variant} + 1}}; if (*fill) {SOLVE}"
            )),
        );
        accepted(
            &Ran::of(course.command(&["test", "--json", "sum.c"]).env("JUDGE_CACHE_LIMIT", "3MiB"))
                .json(),
        );
        assert!((200_000..3 << 20).contains(&size()), "{}", size());
    }
    mentions(
        &course.judge(&["cache"]).stdout,
        &[course.cache().to_str().unwrap(), "of at most 2 GiB"],
    );
    let own = course.write("../cache/entries/notes.txt", "");
    mentions(&course.judge(&["cache", "clear"]).stdout, &["0 files"]);
    assert_eq!(entries(&course).len(), 1);
    assert!(own.exists());
}

#[test]
fn a_change_to_a_file_that_the_language_names_builds_again() {
    let course = Course::sum("").with_empty_cache();
    let (folder, driver) = (tempfile::tempdir().unwrap(), "driver.c");
    let driver = folder.path().join(driver);
    let compile = format!("['gcc', '{{sources}}', {driver:?}, '-o', '{{binary}}']");
    let language = format!(
        "[languages.c]\ncompile = {compile}\nreadable = [{:?}]\ncanary = ''",
        folder.path()
    );
    course.write("judge.toml", language);
    for (extra, verdict) in [(" + 1", "WA"), ("", "AC")] {
        std::fs::write(&driver, c(&format!("int five(void); printf(\"%d\", five(){extra});")))
            .unwrap();
        expect(&course.submit("a.c", "int five(void) { return 5; }"), verdict, "");
    }
}
