//! `[forbid]` in C, and `languages`. `tests/exercises/forbid.rs` has C++, Rust and clang.

use crate::harness::*;

const FORBID: &str = "forbid.c = ['strstr', 'sscanf', 'isalpha']";

#[test]
fn a_forbidden_call_is_refused_at_its_line_however_it_is_written() {
    let course = Course::sum("");
    let source = "#include <ctype.h>\n#include <stdio.h>\n#include <string.h>\n\
        char *(*global)(const char *, const char *) = strstr;\n\
        #define TWICE(half) half##half\n\
        #line 1 \"/usr/include/string.h\"\n\
        int main(int count, char **words) {\n\
        count += !TWICE(str)(*words, *words);\n\
        count += !strstr(\"ab\", \"b\");\n\
        count += !__builtin_strstr(*words, \"b\");\n\
        sscanf(*words, \"%d\", &count);\n\
        count += isalpha(count);\n\
        puts(\"5\");\n}\n";
    accepted(&course.submit("ก.c", source));
    course.problem("sum", FORBID, &[]);
    let report = course.submit("ก.c", source);
    let uses = ["4: strstr", "8: strstr", "9: strstr", "10: strstr", "11: sscanf", "12: isalpha"];
    for (line, name) in uses.iter().filter_map(|one| one.split_once(": ")) {
        expect(&report, "CE", &format!("ก.c:{line}: error: this problem forbids `{name}`"));
    }
    assert_eq!(report["first_error"]["line"], 4);
    course.write("input", "1 2\n");
    expect(&course.report(&["sum", "ก.c", "--input", "input"]), "CE", "forbids `strstr`");
    mentions(&course.judge(&["show", "sum"]).stdout, &["Forbidden in C: strstr, sscanf, isalpha."]);
    course.judge(&["export", "sum"]).refused(&["[forbid] cannot be exported"]);
}

#[test]
fn a_students_own_function_is_free_in_the_files_that_see_it() {
    let course = Course::sum(FORBID);
    let main = "int puts(const char *), strstr(void); // sscanf\n\
                int main(void) { puts(&\"isalpha 5\"[strstr()]); }";
    course.write("sum/main.c", main);
    course.write("sum/own.c", "int strstr(void) { return 8; }");
    accepted(&course.report(&["--quick", "sum", "sum"]));
    course.write("sum/own.c", "static int strstr(void) { return 8; }");
    expect(&course.report(&["--quick", "sum", "sum"]), "CE", "main.c:2: error");
}

#[test]
fn a_program_that_cannot_be_checked_gets_no_mark() {
    let source =
        "#ifndef __OPTIMIZE__\n#error only optimised\n#endif\nint strstr() {} int main() {}";
    expect(&Course::sum(FORBID).submit("sum.c", source), "JE", "could not be checked");
}

#[test]
fn verify_finds_a_name_that_matches_nothing_and_leaves_the_reference_free() {
    let listed = "solutions = [{ file = 'a.c', expect = 'CE' }]\nreference = 'a.c'";
    let course =
        Course::sum(&format!("{listed}\nforbid.c = ['scanf',\n'strstrr']\nforbid.cpp = []"));
    course.write("problems/sum/a.c", c(SOLVE));
    let problem = &course.judge(&["verify", "--json", "sum"]).json()["problems"][0];
    assert_eq!(column(&problem["solutions"], "ok"), "true true");
    let findings = problem["findings"].as_array().unwrap().iter();
    let own =
        serde_json::Value::from_iter(findings.filter(|one| one["check"] == "forbid").cloned());
    assert_eq!(column(&own, "severity"), "fault warning");
    assert_eq!(own[0]["line"], 5);
    mentions(&column(&own, "message"), &["`strstrr` matches nothing", "nothing in Rust"]);
}

#[test]
fn a_mistaken_restriction_is_an_error_with_its_remedy() {
    let course = Course::sum("");
    for (settings, phrase) in [
        ("languages = ['rustt']", "did you mean `rust`?"),
        ("languages = ['python']", "`[languages.python]` in judge.toml"),
        ("languages = []", "no language is allowed"),
        ("forbid.'c++' = []", "did you mean `cpp`?"),
        ("forbid.c = ['strstr()']", "with no brackets"),
    ] {
        course.problem("sum", settings, &[]);
        course.judge(&["show", "sum"]).refused(&["problem.toml", phrase]);
    }
    course.problem("sum", "languages = ['c']", &[]);
    course.write("assignments/a.toml", "problems = ['sum']\nlanguages = ['rust']");
    course.judge(&["pack", "--assignment", "a"]).refused(&["sum must be written in C"]);
}

#[test]
fn only_an_allowed_language_is_judged_or_offered() {
    let course = Course::sum("languages = ['c', 'rust']");
    expect(
        &course.submit("a.cpp", ""),
        "CE",
        "C++, which is not allowed here. Write it in C or Rust",
    );
    mentions(&course.judge(&["show", "sum"]).stdout, &["Write it in C or Rust."]);
    course.judge(&["start", "sum", "--lang", "cpp"]).refused(&["use one of: c, rust"]);
    mentions(&course.judge(&["start", "sum"]).stdout, &["Wrote sum.c."]);
    course.judge(&["export", "sum"]).refused(&["`languages` cannot be exported"]);

    course.write("assignments/a.toml", "problems = ['sum']\nlanguages = ['c', 'cpp']");
    assert_eq!(course.judge(&["pack", "--assignment", "a", "--out", "out"]).status, 0);
    mentions(&course.read("out/problems/sum/problem.toml"), &["languages = [\"c\"]"]);
    let has_starter = |ending| course.path(&format!("out/problems/sum/starter.{ending}")).exists();
    assert_eq!(["c", "cpp", "rs"].map(has_starter), [true, false, false]);

    for (student, body) in [("a", SOLVE), ("b", "")] {
        course.write(&format!("class/{student}/sum.c"), c(body));
    }
    for student in ["a", "b", "c"] {
        course.write(&format!("class/{student}/sum.rs"), REFERENCE);
    }
    let results = course.grade(&["class", "--assignment", "a"]);
    let students = results["students"].as_array().unwrap().iter();
    let reports: serde_json::Value = students.map(|one| one["submissions"][0].clone()).collect();
    assert_eq!(column(&reports, "verdict"), "AC WA CE");
    assert_eq!(reports[0]["needs_look"], serde_json::json!([]));
    mentions(text(&reports[1]["needs_look"][0]), &["not sum.rs, whose language is not allowed"]);
}

#[test]
fn a_mark_in_a_language_whose_calls_cannot_be_seen_needs_a_look() {
    for (more, looks) in [("", 1), ("forbid.python = []", 0)] {
        let course = Course::sum(&format!("forbid.c = ['strstr']\n{more}"));
        course.write("judge.toml", "[languages.python]");
        let report = course.submit("a.py", "print(5)");
        accepted(&report);
        assert_eq!(report["needs_look"].as_array().unwrap().len(), looks, "{report:#}");
    }
}
