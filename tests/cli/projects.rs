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

/// What sets a layout apart, and its files with their texts.
pub type Layout<'a> = (&'a str, &'a [(&'a str, &'a str)]);

/// A course with a second problem, `lab`, and a student named after each layout.
pub fn class(layouts: &[Layout]) -> Course {
    let course = Course::sum("");
    course.problem("lab", "", &[("1", "", "")]);
    for (layout, files) in layouts {
        for (name, text) in *files {
            course.write(&format!("class/{layout}/{name}"), text);
        }
    }
    course
}

#[track_caller]
pub fn student<'a>(results: &'a Value, id: &str) -> &'a Value {
    let mut students = results["students"].as_array().expect("a list").iter();
    students.find(|student| student["id"] == id).unwrap_or_else(|| panic!("no {id}: {results:#}"))
}

/// Asserts each student's total, and that `judge test` makes the same of their folder.
#[track_caller]
fn all_get(total: u32, course: &Course, flags: &[&str]) -> Value {
    let results = course.grade(&[&["class"], flags].concat());
    for student in results["students"].as_array().expect("a list") {
        assert_eq!(student["total"], total, "{student:#}");
        let folder = format!("class/{}", text(&student["id"]));
        if course.path(&folder).is_dir() {
            let tested = course.report(&["--quick", "sum", &folder]);
            assert_eq!(tested["verdict"], "AC", "{tested:#}");
        }
    }
    results
}

#[test]
fn a_program_gets_the_files_that_it_needs_and_no_others() {
    let main = |header: &str| including(&format!("{header:?}"));
    let (header, part) = (HEADER, solver());
    let right = c(SOLVE);
    let students: [Layout; 11] = [
        ("beside a test", &[("sum/sum.c", &right), ("sum/test.c", "int main() {}")]),
        ("beside a folder of tools", &[("Sum.c", &right), ("sum/gen.c", "int main() {}")]),
        (
            "a part named after another problem",
            &[("sum/main.c", &main("lab.h")), ("sum/lab.h", header), ("sum/lab.c", &part)],
        ),
        ("named by its part", &[("main.c", &main("sum.h")), ("sum.h", header), ("sum.c", &part)]),
        (
            "a part with a backup",
            &[("sum.c", &main("a.h")), ("a.h", header), ("a.c", &part), ("backup/a.c", &part)],
        ),
        (
            "parts in a shared folder",
            &[("sum/main.c", &main("../all/a.h")), ("all/a.h", header), ("all/a.c", &part)],
        ),
        ("a scratch file", &[("sum/main.c", &right), ("sum/scratch.c", "not C")]),
        (
            "a starter and a copy",
            &[("sum/main.c", &right), ("starter/sum.c", ""), ("sum - Copy/sum.c", "int main() {}")],
        ),
        (
            "a test of the named part",
            &[
                ("check.c", "#include \"sum.h\"\nint main() {}"),
                ("main.c", &main("sum.h")),
                ("sum.h", header),
                ("sum.c", &part),
            ],
        ),
        (
            "src and include",
            &[("src/sum.c", &main("a.h")), ("include/a.h", header), ("src/a.c", &part)],
        ),
        ("a header in another case", &[("sum.c", &main("a.h")), ("A.h", header), ("A.c", &part)]),
    ];
    let course = class(&students);
    course.write("class/x_20_1_sum.c", format!("#include \"a-2.h\"\n{right}"));
    course.write("class/x_20_2_a-2.h", header);
    let results = all_get(100, &course, &[]);
    assert_eq!(column(&results["problems"], "id"), "sum");
    mentions(
        text(&student(&results, "a scratch file")["submissions"][0]["notes"][0]),
        &["without scratch.c"],
    );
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
        ("a part beside it", &[("sum.c", main), ("any.h", HEADER), ("work.c", part)]),
        ("a part named after the problem", &[("main.c", main), ("any.h", HEADER), ("sum.c", part)]),
        (
            "parts in other folders",
            &[("app/sum.c", main), ("Inc/any.h", HEADER), ("lib/work.c", part), ("old/work.c", "")],
        ),
        (
            "a part called copy",
            &[
                ("sum/main.c", main),
                ("sum/any.h", HEADER),
                ("sum/copy.c", part),
                ("notes/a.c", "void solve() {}"),
            ],
        ),
        (
            "two parts of one name",
            &[
                ("sum/src/main.c", main),
                ("sum/any.h", HEADER),
                ("sum/src/a.c", ""),
                ("sum/x/a.c", part),
            ],
        ),
        (
            "a standard header in quotes",
            &[
                ("sum/main.c", &format!("#include \"string.h\"\n{}", c(SOLVE))),
                ("week0/String.h", "not C"),
            ],
        ),
        (
            "an old part",
            &[
                ("sum/main.c", main),
                ("sum/any.h", HEADER),
                ("sum/a.c", part),
                ("sum/a_old.c", part),
            ],
        ),
    ]);
    let results = all_get(100, &course, &["--problem", "sum"]);
    mentions(
        text(&student(&results, "a part beside it")["submissions"][0]["notes"][0]),
        &["judged with work.c"],
    );
    mentions(&column(&results["unmatched"], "reason"), &["only if the program does not compile"]);
}

#[test]
fn headers_and_their_sources_are_found_however_they_are_named_and_copies_are_not() {
    let (main, part) = (&including("\"a.h\"")[..], &solver()[..]);
    let self_test = format!("#include \"a.h\"\n{part}\n#ifdef TEST\n{WRONG}\n#endif\n");
    let chosen = format!("#ifdef LOCAL\nint check() {{}}\n#else\n{}\n#endif\n", c(SOLVE));
    let course = class(&[
        (
            "source and include",
            &[("source/sum.c", main), ("include/a.h", HEADER), ("source/a.c", part)],
        ),
        (
            "a header in angle brackets",
            &[("sum.c", &including("<a.h>")), ("a.h", HEADER), ("a.c", part)],
        ),
        (
            "backslashes",
            &[("src/sum.c", &including(r#""..\inc\a.h""#)), ("Inc/a.h", HEADER), ("src/a.c", part)],
        ),
        (
            "an old folder",
            &[("src/sum.c", main), ("src/a.h", HEADER), ("src/a.c", part), ("old/a.c", part)],
        ),
        (
            "a starter folder",
            &[
                ("sum.c", main),
                ("x/a.h", HEADER),
                ("x/y/a.c", part),
                ("starter/a.c", "void solve() {}"),
            ],
        ),
        (
            "a backup of the header",
            &[("sum.c", main), ("x/a.h", HEADER), ("x/a.c", part), ("backup/a.h", "not C")],
        ),
        ("a part that tests itself", &[("sum.c", main), ("a.h", HEADER), ("a.c", &self_test)]),
        ("saved by Notepad", &[("sum.c.txt", main), ("a.h.txt", HEADER), ("a.c.txt", part)]),
        ("numbered by a browser", &[("sum.c", main), ("a (1).h", HEADER), ("a (2).c", part)]),
        (
            "originals beside their copies",
            &[
                ("sum.c", main),
                ("a.h", HEADER),
                ("a.h.txt", "no"),
                ("a.c", part),
                ("a (1).c", "void solve() {}"),
            ],
        ),
        (
            "a header in a template folder",
            &[
                ("sum/main.c", &including("\"../template/a.h\"")),
                ("template/a.h", &format!("#define solve() {SOLVE}")),
                ("lab/a.h", "void solve() {}"),
            ],
        ),
        (
            "a stray stdint.h",
            &[
                ("sum/main.c", &including("\"stdint.h\"")),
                ("sum/b.c", part),
                ("x/stdint.h", "not C"),
            ],
        ),
        ("main under an else", &[("sum/a.c", &chosen), ("sum/test.c", WRONG)]),
    ]);
    all_get(100, &course, &[]);
}

#[test]
fn backups_scratch_files_and_other_problems_are_not_taken_for_the_solution() {
    let right = &c(SOLVE)[..];
    let course = class(&[
        ("a scratch file of the editor", &[("hw.c", right), ("tempCodeRunnerFile.c", WRONG)]),
        ("a numbered test", &[("solution.c", right), ("test2.c", WRONG)]),
        ("an old project", &[("hw/main.c", right), ("hw_old/main.c", WRONG)]),
        ("a backup", &[("hw.c", right), ("hw_backup.c", WRONG)]),
        ("an old version inside", &[("sum/main.c", right), ("sum/old_version/sum.c", WRONG)]),
        ("a folder called a test", &[("Practical Test 1/sum.c", right), ("scratch.c", WRONG)]),
        (
            "ids among words",
            &[("6501_a_lab.c", WRONG), ("6501_Sum_final.c", right), ("6501_x_lab.c", WRONG)],
        ),
        ("only another id", &[("using-lab.c", right)]),
        ("a generator among tools", &[("sum/main.c", right), ("sum/tools/sum_gen.c", WRONG)]),
        ("drafts", &[("Lab Test 1/sum.c", right), ("drafts/v1/sum.c", WRONG)]),
        ("the id first", &[("sum/attempt.c", WRONG), ("sum/sum_all_tests_pass.c", right)]),
        ("two ids", &[("sum/gen.c", WRONG), ("sum/sum_from_lab.c", right)]),
    ]);
    for (name, text) in [("1_hw.c", WRONG), ("2_hw copy.c", right), ("3_test.c", WRONG)] {
        course.write(&format!("class/example_90_{name}"), text);
    }
    all_get(100, &course, &["--problem", "sum"]);

    let course = class(&[
        ("a copied project", &[("sum/sum.c", right), ("lab/sum.c", WRONG)]),
        (
            "a stray in another folder",
            &[("sum/a.c", right), ("sum/lab.c", WRONG), ("lab/lab.c", WRONG)],
        ),
        ("ids among words of both", &[("6501_sum.c", right), ("6501_lab.c", WRONG)]),
    ]);
    all_get(200, &course, &[]);

    let results =
        all_get(100, &class(&[("notes", &[("sum.c", right), ("lab_notes.c", WRONG)])]), &[]);
    assert_eq!(column(&results["problems"], "id"), "sum");
}

#[test]
fn a_cargo_project_may_have_a_library() {
    let sum = "use my_work::sum::five; fn main() { println!(\"{}\", five()); }";
    let (lab, five) = ("fn main() { my_work::lab::nothing() }", "pub fn five() -> u8 { 5 }");
    let course = class(&[
        (
            "a library with modules",
            &[
                ("sum/src/main.rs", sum),
                ("sum/src/lib.rs", "pub mod sum;"),
                ("sum/src/sum/mod.rs", five),
                ("lab.c", WRONG),
            ],
        ),
        (
            "two programs and a library",
            &[
                ("work/src/bin/sum.rs", sum),
                ("work/src/bin/lab/main.rs", lab),
                ("work/src/lib.rs", "pub mod lab;\npub mod sum;"),
                ("work/src/lab.rs", "pub fn nothing() {}"),
                ("work/src/sum.rs", five),
            ],
        ),
    ]);
    all_get(200, &course, &[]);

    course.write(
        "class/a library with modules/sum/src/sum/mod.rs",
        "pub fn five() -> u8 {\n[5][std::env::args().count()] }",
    );
    let report = course.report(&["class/a library with modules/sum"]);
    assert_eq!(
        (text(&report["crash"]["file"]), &report["crash"]["line"]),
        ("src/sum/mod.rs", &2.into())
    );
    course.write("class/a library with modules/sum/src/sum/mod.rs", "pub fn five() -> u8 { six }");
    expect(&course.report(&["class/a library with modules/sum"]), "CE", "src/sum/mod.rs:1");
}

#[test]
fn thousands_of_unrelated_sources_do_not_change_a_mark() {
    let course = class(&[("0", &[("sum/main.c", &c(SOLVE))])]);
    for number in 0..2000 {
        course.write(
            &format!("class/0/vendor/v{number}.c"),
            format!("#include \"v{}.h\"", number + 1),
        );
        course.write(&format!("class/0/vendor/v{number}.h"), "");
    }
    all_get(100, &course, &[]);
}

#[test]
fn comments_and_directives_are_read_by_each_languages_own_rules() {
    let five = "#[allow(unused)] fn main(){ print!(\"5\") }";
    let course = class(&[
        ("an attribute", &[("sum/main.rs", five), ("sum/gen.rs", "fn main() {}")]),
        ("nested comments", &[("sum/a.rs", five), ("sum/b.rs", "/* /* */ fn main() {} */")]),
        ("disabled", &[("sum/a.c", &c(SOLVE)), ("sum/b.c", "#if 0\nint main() {}\n#endif")]),
    ]);
    let results = all_get(100, &course, &[]);
    assert_eq!(column(&results["students"], "needs_look"), "[] [] []");
}

#[test]
fn a_file_takes_the_headers_that_it_includes_and_none_of_its_neighbours() {
    let course = class(&[(
        "solutions",
        &[
            ("sum.cpp", "#include \"debug.h\"\nint main() { puts(FIVE); }"),
            ("debug.h", "#include <cstdio>\n#include \"own/five.h\""),
            ("own/five.h", "#define FIVE \"5\""),
            ("lab.cpp", WRONG),
            ("other.rs", "fn main() {}"),
            ("unfinished.cpp", "not C++"),
        ],
    )]);
    let files = ["sum.cpp", "debug.h", "own/five.h"].map(|name| format!("class/solutions/{name}"));
    for path in ["class/solutions/sum.cpp", "class/solutions"] {
        let report = course.report(&["sum", path]);
        accepted(&report);
        assert_eq!(report["files"], serde_json::json!(files));
    }
}

#[test]
fn a_file_that_is_added_or_dropped_after_a_compile_error_is_shown_as_such_everywhere() {
    let (main, part) = (&including("\"any.h\"")[..], &solver()[..]);
    let course = class(&[
        ("added", &[("sum.c", main), ("any.h", HEADER), ("work.c", part)]),
        ("dropped", &[("sum/main.c", &c(SOLVE)), ("sum/scratch.c", "not C")]),
    ]);
    course.grade(&["class", "--shard", "1/2", "--out", "one"]);
    course.grade(&["class", "--shard", "2/2", "--out", "two"]);
    let merged = course.judge(&["merge", "two", "one", "--json", "--out", "merged"]).json();
    for results in [course.grade(&["class"]), merged] {
        let files = &student(&results, "added")["submissions"][0]["files"];
        assert_eq!(*files, serde_json::json!(["added/sum.c", "added/any.h", "added/work.c"]));
        assert_eq!(column(&results["unmatched"], "path"), "dropped/sum/scratch.c");
    }
    for page in ["sources.json", "index.html"] {
        let page = course.read(&format!("judge-results/{page}"));
        assert!(page.contains("int solve(void) {") && !page.contains("not C"));
    }
    mentions(&course.read("judge-results/feedback/added.html"), &["work.c"]);
}

#[test]
fn a_capital_c_is_cpp_as_gcc_has_it_unless_the_file_is_c() {
    let course = Course::sum("");
    for (name, source, language) in [
        ("sum.C", "#include <iostream>\nint main() { std::cout << 5; }", "cpp"),
        (
            "sum.C",
            "#include <stdio.h>\nint main() { int a = 5, &b = a; printf(\"%d\", b); }",
            "cpp",
        ),
        ("SUM.C", &c("char *new = malloc(2); strcpy(new, \"5\"); puts(new);"), "c"),
    ] {
        let report = course.submit(name, source);
        accepted(&report);
        assert_eq!(report["language"], language);
    }
}
