//! Function exercises in C. `tests/exercises` has C++, Rust and the diagnoses.

use crate::harness::*;

const HEADER: &str = "struct pair { int a, b; };\n// Adds.\nint add(struct pair p);\n";
const GRADER: &str = "#include <stdio.h>\n#include \"sum.h\"\nint calls;\nint main(void) {\n\
    struct pair p; scanf(\"%d %d\", &p.a, &p.b); printf(\"%d\\n\", add(p)); }\n";
const ADD: &str = "int add(struct pair p) { return p.a + p.b; }\n";

/// Its header has no guard.
fn exercise() -> Course {
    let course = Course::sum("");
    course.write("problems/sum/grader/sum.h", HEADER);
    course.write("problems/sum/grader/grader.c", GRADER);
    course
}

#[test]
fn a_function_that_does_not_fit_its_grader_is_told_so_in_plain_words() {
    let course = exercise();
    accepted(&course.submit("a.c", format!("#include \"grader/Sum.h\"\n{ADD}")));
    let wrong = "a.c:2: error: `add` has the wrong signature. The grader needs exactly: \
                 int add(struct pair p)";
    for (source, phrase) in [
        (format!("{ADD}int main() {{}}").as_str(), "a.c:2: error: remove `main`"),
        ("\nlong add(struct pair p) { return 5; }", wrong),
        ("#define int long long\nint add(struct pair p) { return 5; }", wrong),
        ("int Add(struct pair p) { return 5; }", "You have `Add`"),
        ("int add(struct pair p);", "the function `add` is missing"),
        (&format!("int calls;\n{ADD}"), "the grader has its own `calls`"),
    ] {
        expect(&course.submit("a.c", source), "CE", phrase);
    }
    expect(&course.submit("a.rs", ""), "CE", "Rust, which is not allowed here. Write it in C.");
    course.judge(&["export", "sum", "--out", "out"]).refused(&["function exercise", "`grader/`"]);
}

#[test]
fn a_changed_grader_is_used_at_once_and_a_broken_one_is_the_problems_fault() {
    let course = exercise();
    accepted(&course.submit("a.c", ADD));
    for (old, new, verdict, phrase) in [
        ("add(p)", "-add(p)", "WA", "-5"),
        ("add(p)", "add(q)", "JE", "grader/grader.c does not compile"),
        ("int calls;", "extern int n; int *calls = &n;", "JE", "does not build with a starter"),
    ] {
        course.write("problems/sum/grader/grader.c", GRADER.replace(old, new));
        expect(&course.submit("a.c", ADD), verdict, phrase);
    }
    expect(&course.submit("a.c", "int main() {}"), "JE", "grader.c");
}

#[test]
fn grading_takes_the_functions_and_passes_over_copies_of_the_grader_and_own_tests() {
    let course = exercise();
    course.problem("other", "", &[("1", "", "")]);
    let work = format!("#include \"sum.h\"\n{ADD}");
    for (path, text) in [
        ("copies/sum/work.c", work.as_str()),
        ("copies/sum/sum.h", "#error not this one"),
        ("copies/sum/grader.c", "int main() { add(); puts(\"5\"); }"),
        ("driver/sum/main.c", "int main() { return add(); }"),
        ("driver/sum/work.c", &work),
        ("handout/problems/sum/grader/grader.c", GRADER),
        ("handout/problems/sum/grader/sum.h", HEADER),
        ("handout/6501_sum.c", &work),
        ("idle/sum/grader.c", GRADER),
        ("unnamed/work.c", &work),
    ] {
        course.write(&format!("class/{path}"), text);
    }
    let results = course.grade(&["class", "--problem", "sum,other"]);
    let students = &results["students"];
    assert_eq!(column(students, "id"), "copies driver handout idle unnamed");
    for student in &students.as_array().unwrap()[..3] {
        let report = &student["submissions"][0];
        accepted(report);
        assert_eq!(report["files"].as_array().unwrap().len(), 1, "{report:#}");
    }
    assert_eq!(students[3]["submissions"], serde_json::json!([]));
    mentions(&students[4]["needs_look"].to_string(), &["work.c is a program"]);
    let shown = course.read("judge-results/sources.json");
    assert!(shown.contains("p.a + p.b") && !shown.contains("add(p)") && !shown.contains("#error"));
    accepted(&course.report(&["--quick", "sum", "class/copies"]));
}

#[test]
fn a_whole_program_in_that_folder_does_not_make_a_function_exercise() {
    let course = Course::sum("");
    course.write("problems/sum/grader/grader.c", "int main(void) { return 0; }");
    accepted(&course.submit("a.c", c(SOLVE)));
}
