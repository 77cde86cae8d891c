//! Which of a student's files make the program, in projects as people and their tools lay them out.

use serde_json::Value;

use crate::harness::*;

const HEADER: &str = "int solve(void);";
const WRONG: &str = "int main() {}";

fn including(header: &str) -> String {
    format!("#include {header}\n{}", c("solve();"))
}

fn solver() -> String {
    c(SOLVE).replace("int main(", "int solve(")
}

/// A course with a second problem, `lab`, and a folder for each student.
fn class(students: &[&[(&str, &str)]]) -> Course {
    let course = Course::sum("");
    course.problem("lab", "", &[("1", "", "")]);
    for (student, files) in students.iter().enumerate() {
        for (name, text) in *files {
            course.write(&format!("class/{student}/{name}"), text);
        }
    }
    course
}

#[track_caller]
fn all_get(total: &str, course: &Course, flags: &[&str]) -> Value {
    let results = course.grade(&[&["class"], flags].concat());
    let totals = column(&results["students"], "total");
    assert!(totals.split(' ').all(|one| one == total), "{totals}");
    results
}

#[test]
fn a_program_gets_the_files_that_it_needs_and_no_others() {
    let main = |header: &str| including(&format!("{header:?}"));
    let (header, part) = (HEADER, solver());
    let right = c(SOLVE);
    let students: [&[(&str, &str)]; 11] = [
        &[("sum/sum.c", &right), ("sum/test.c", "int main() {}")],
        &[("Sum.c", &right), ("sum/gen.c", "int main() {}")],
        &[("sum/main.c", &main("lab.h")), ("sum/lab.h", header), ("sum/lab.c", &part)],
        &[("main.c", &main("sum.h")), ("sum.h", header), ("sum.c", &part)],
        &[("sum.c", &main("a.h")), ("a.h", header), ("a.c", &part), ("backup/a.c", &part)],
        &[("sum/main.c", &main("../all/a.h")), ("all/a.h", header), ("all/a.c", &part)],
        &[("sum/main.c", &right), ("sum/scratch.c", "not C")],
        &[("sum/main.c", &right), ("starter/sum.c", ""), ("sum - Copy/sum.c", "int main() {}")],
        &[
            ("check.c", "#include \"sum.h\"\nint main() {}"),
            ("main.c", &main("sum.h")),
            ("sum.h", header),
            ("sum.c", &part),
        ],
        &[("src/sum.c", &main("a.h")), ("include/a.h", header), ("src/a.c", &part)],
        &[("sum.c", &main("a.h")), ("A.h", header), ("A.c", &part)],
    ];
    let course = class(&students);
    course.write("class/x_20_1_sum.c", format!("#include \"a-2.h\"\n{right}"));
    course.write("class/x_20_2_a-2.h", header);
    let results = course.grade(&["class"]);
    assert_eq!(column(&results["problems"], "id"), "sum");
    assert_eq!(column(&results["students"], "total"), ["100"; 12].join(" "));
    mentions(text(&results["students"][6]["submissions"][0]["notes"][0]), &["without scratch.c"]);
}

#[test]
fn a_handout_that_comes_back_with_the_work_is_not_graded() {
    let course = Course::sum("checker.program = 'check.c'");
    course.write("problems/sum/check.c", crate::checkers::helper("return number(stdin) != 5;"));
    course.problem("lab", "", &[("1", "", "")]);
    for student in ["a", "b"] {
        assert_eq!(course.judge(&["pack", "--out", &format!("class/{student}")]).status, 0);
    }
    course.write("class/a/problems/sum/starter.c", c(SOLVE));
    course.write("class/b/sum.rs", course.read("class/b/problems/sum/starter.rs"));
    let results = course.grade(&["class"]);
    assert_eq!(
        [column(&results["problems"], "id"), column(&results["students"], "missing")],
        ["sum", "[] [sum]"]
    );
    assert_eq!(results["students"][0]["total"], 100);
    mentions(&column(&results["unmatched"], "reason"), &["the starter, unchanged"]);
}

#[test]
fn a_program_that_does_not_compile_is_tried_with_more_of_its_students_files() {
    let (main, part) = (&including("\"any.h\"")[..], &solver()[..]);
    let course = class(&[
        &[("sum.c", main), ("any.h", HEADER), ("work.c", part)],
        &[("main.c", main), ("any.h", HEADER), ("sum.c", part)],
        &[("app/sum.c", main), ("Inc/any.h", HEADER), ("lib/work.c", part), ("old/work.c", "")],
        &[
            ("sum/main.c", main),
            ("sum/any.h", HEADER),
            ("sum/copy.c", part),
            ("notes/a.c", "void solve() {}"),
        ],
        &[
            ("sum/src/main.c", main),
            ("sum/any.h", HEADER),
            ("sum/src/a.c", ""),
            ("sum/x/a.c", part),
        ],
        &[
            ("sum/main.c", &format!("#include \"string.h\"\n{}", c(SOLVE))),
            ("week0/String.h", "not C"),
        ],
        &[("sum/main.c", main), ("sum/any.h", HEADER), ("sum/a.c", part), ("sum/a_old.c", part)],
    ]);
    let results = all_get("100", &course, &["--problem", "sum"]);
    mentions(text(&results["students"][0]["submissions"][0]["notes"][0]), &["judged with work.c"]);
    mentions(&column(&results["unmatched"], "reason"), &["only if the program does not compile"]);
}

#[test]
fn headers_and_their_sources_are_found_however_they_are_named_and_copies_are_not() {
    let (main, part) = (&including("\"a.h\"")[..], &solver()[..]);
    let self_test = format!("#include \"a.h\"\n{part}\n#ifdef TEST\n{WRONG}\n#endif\n");
    let chosen = format!("#ifdef LOCAL\nint check() {{}}\n#else\n{}\n#endif\n", c(SOLVE));
    let course = class(&[
        &[("source/sum.c", main), ("include/a.h", HEADER), ("source/a.c", part)],
        &[("sum.c", &including("<a.h>")), ("a.h", HEADER), ("a.c", part)],
        &[("src/sum.c", &including(r#""..\inc\a.h""#)), ("Inc/a.h", HEADER), ("src/a.c", part)],
        &[("src/sum.c", main), ("src/a.h", HEADER), ("src/a.c", part), ("old/a.c", part)],
        &[
            ("sum.c", main),
            ("x/a.h", HEADER),
            ("x/y/a.c", part),
            ("starter/a.c", "void solve() {}"),
        ],
        &[("sum.c", main), ("x/a.h", HEADER), ("x/a.c", part), ("backup/a.h", "not C")],
        &[("sum.c", main), ("a.h", HEADER), ("a.c", &self_test)],
        &[("sum.c.txt", main), ("a.h.txt", HEADER), ("a.c.txt", part)],
        &[("sum.c", main), ("a (1).h", HEADER), ("a (2).c", part)],
        &[
            ("sum.c", main),
            ("a.h", HEADER),
            ("a.h.txt", "no"),
            ("a.c", part),
            ("a (1).c", "void solve() {}"),
        ],
        &[
            ("sum/main.c", &including("\"../template/a.h\"")),
            ("template/a.h", &format!("#define solve() {SOLVE}")),
            ("lab/a.h", "void solve() {}"),
        ],
        &[("sum/main.c", &including("\"stdint.h\"")), ("sum/b.c", part), ("x/stdint.h", "not C")],
        &[("sum/a.c", &chosen), ("sum/test.c", WRONG)],
    ]);
    all_get("100", &course, &[]);
}

#[test]
fn backups_scratch_files_and_other_problems_are_not_taken_for_the_solution() {
    let right = &c(SOLVE)[..];
    let course = class(&[
        &[("hw.c", right), ("tempCodeRunnerFile.c", WRONG)],
        &[("solution.c", right), ("test2.c", WRONG)],
        &[("hw/main.c", right), ("hw_old/main.c", WRONG)],
        &[("hw.c", right), ("hw_backup.c", WRONG)],
        &[("sum/main.c", right), ("sum/old_version/sum.c", WRONG)],
        &[("Practical Test 1/sum.c", right), ("scratch.c", WRONG)],
        &[("6501_a_lab.c", WRONG), ("6501_Sum_final.c", right), ("6501_x_lab.c", WRONG)],
        &[("using-lab.c", right)],
        &[("sum/main.c", right), ("sum/tools/sum_gen.c", WRONG)],
        &[("Lab Test 1/sum.c", right), ("drafts/v1/sum.c", WRONG)],
        &[("sum/attempt.c", WRONG), ("sum/sum_all_tests_pass.c", right)],
        &[("sum/gen.c", WRONG), ("sum/sum_from_lab.c", right)],
    ]);
    for (name, text) in [("1_hw.c", WRONG), ("2_hw copy.c", right), ("3_test.c", WRONG)] {
        course.write(&format!("class/example_90_{name}"), text);
    }
    all_get("100", &course, &["--problem", "sum"]);

    let course = class(&[
        &[("sum/sum.c", right), ("lab/sum.c", WRONG)],
        &[("sum/a.c", right), ("sum/lab.c", WRONG), ("lab/lab.c", WRONG)],
        &[("6501_sum.c", right), ("6501_lab.c", WRONG)],
    ]);
    all_get("200", &course, &[]);

    let results = all_get("100", &class(&[&[("sum.c", right), ("lab_notes.c", WRONG)]]), &[]);
    assert_eq!(column(&results["problems"], "id"), "sum");
}

#[test]
fn a_cargo_project_may_have_a_library() {
    let sum = "use my_work::sum::five; fn main() { println!(\"{}\", five()); }";
    let (lab, five) = ("fn main() { my_work::lab::nothing() }", "pub fn five() -> u8 { 5 }");
    let course = class(&[
        &[
            ("sum/src/main.rs", sum),
            ("sum/src/lib.rs", "pub mod sum;"),
            ("sum/src/sum/mod.rs", five),
            ("lab.c", WRONG),
        ],
        &[
            ("work/src/bin/sum.rs", sum),
            ("work/src/bin/lab/main.rs", lab),
            ("work/src/lib.rs", "pub mod lab;\npub mod sum;"),
            ("work/src/lab.rs", "pub fn nothing() {}"),
            ("work/src/sum.rs", five),
        ],
    ]);
    all_get("200", &course, &[]);

    course.write(
        "class/0/sum/src/sum/mod.rs",
        "pub fn five() -> u8 {\n[5][std::env::args().count()] }",
    );
    let report = course.report(&["class/0/sum"]);
    assert_eq!(
        (text(&report["crash"]["file"]), &report["crash"]["line"]),
        ("src/sum/mod.rs", &2.into())
    );
    course.write("class/0/sum/src/sum/mod.rs", "pub fn five() -> u8 { six }");
    expect(&course.report(&["class/0/sum"]), "CE", "src/sum/mod.rs:1");
}

#[test]
fn thousands_of_unrelated_sources_do_not_change_a_mark() {
    let course = class(&[&[("sum/main.c", &c(SOLVE))]]);
    for number in 0..2000 {
        course.write(
            &format!("class/0/vendor/v{number}.c"),
            format!("#include \"v{}.h\"", number + 1),
        );
        course.write(&format!("class/0/vendor/v{number}.h"), "");
    }
    all_get("100", &course, &[]);
}
