//! `[forbid]` in C++ and Rust, with the list of the built-in `first-occurrence`.

use std::fs;

use crate::harness::*;

/// The problem `sum`, with that list.
fn course() -> Course {
    let manifest = fs::read_to_string(in_repository("problems/first-occurrence/problem.toml"));
    let manifest = manifest.expect("the problem exists");
    let from_table = &manifest[manifest.find("[forbid]").expect("it has the table")..];
    Course::sum(from_table.split("\n\n").next().expect("the table ends"))
}

fn program(name: &str) -> String {
    fs::read_to_string(in_repository("tests/programs/forbid").join(name)).expect("it exists")
}

/// The errors must be exactly those that the comments at the ends of its lines name, but for one.
#[track_caller]
fn check_uses(course: &Course, name: &str, left_out: &str) {
    let source = program(name);
    let marked = (1..).zip(source.lines()).filter_map(|(line, code)| {
        let forbidden = code.split_once(" // ").filter(|(_, name)| *name != left_out)?.1;
        Some(format!("{name}:{line}: error: this problem forbids `{forbidden}`"))
    });
    let report = course.submit(name, &source);
    expect(&report, "CE", "");
    let errors = text(&report["compile"]["message"]).lines().filter(|line| line.contains("error"));
    assert_eq!(Vec::from_iter(errors), Vec::from_iter(marked));
}

#[test]
fn the_manuals_example_is_refused_as_it_says() {
    let printed = Course::empty().follow("docs/exercises/restrictions.md");
    let error = "length.c:8: error: this problem forbids `strlen`";
    mentions(&printed, &["Write it in C or C++.", "Forbidden in C: strlen, strnlen.", error]);
}

#[test]
fn cpp_is_judged_by_what_gcc_resolved() {
    let course = course();
    check_uses(&course, "uses.cpp", "");
    accepted(&course.submit("free.cpp", program("free.cpp")));
    // This compiles only while `sqrt` is built in.
    let root = "#include <math.h>\n#include <stdio.h>\nconstexpr int find = sqrt(25.0);\n\
                int main() { printf(\"%d\", find); }";
    accepted(&course.submit("root.cpp", root));
}

#[test]
fn cpp_is_judged_by_what_clang_resolved() {
    let course = course();
    let compile = "['clang++', '-std=c++17', '-O2', '{sources}', '-o', '{binary}']";
    course.write("judge.toml", format!("languages.cpp.compile = {compile}"));
    check_uses(&course, "uses.cpp", "std::ranges::search");
    accepted(&course.submit("free.cpp", program("free.cpp")));
}

#[test]
fn rust_is_judged_by_what_rustc_resolved() {
    let course = course();
    check_uses(&course, "uses.rs", "");
    accepted(&course.submit("free.rs", program("free.rs")));
    let by_name = "fn apply<'a>(f: impl Fn(&'a str, char) -> Option<usize>) { f(\"a\", 'a'); }\n\
                   fn main() { apply(str::find) }";
    expect(
        &course.submit("a.rs", by_name),
        "CE",
        "a.rs:2: error: this problem forbids `str::find`",
    );

    course.write("crate/src/main.rs", "fn main() { println!(\"{}\", sum::five(\"12345b\")); }");
    course.write("crate/src/lib.rs", "pub fn five(a: &str) -> usize {\n a.find('b').unwrap() }");
    expect(&course.report(&["--quick", "sum", "crate"]), "CE", "lib.rs:2: error");
}

#[test]
fn a_function_exercise_forbids_the_student_and_not_the_grader() {
    let course =
        Course::sum("forbid = { c = ['strlen', 'atoi'], rust = ['str::len', 'str::find'] }");
    let grader = "#include <stdio.h>\n#include <string.h>\nint atoi(const char *text);\n\
                  int main(void) { printf(\"%d\", atoi(\"4\") + (int) strlen(\"a\")); }";
    course.write("problems/sum/grader/grader.c", grader);
    accepted(
        &course.submit(
            "a.c",
            "int atoi(const char *text) { int strlen = *text; return strlen - 48; }",
        ),
    );
    let uses = "#include <string.h>\nint atoi(const char *text) { return strlen(text); }";
    expect(&course.submit("a.c", uses), "CE", "a.c:2: error: this problem forbids `strlen`");

    let grader = "mod solution;\nconst FIND: fn(text: &str) -> usize = solution::find;\n\
                  fn main() { println!(\"{}\", FIND(\"4\") + \"ab\".find('b').unwrap()); }";
    course.write("problems/sum/grader/grader.rs", grader);
    let find = |body| format!("pub fn find(text: &str) -> usize {{\n{body} }}");
    accepted(&course.submit("a.rs", find("text.parse().unwrap()")));
    expect(&course.submit("a.rs", find("text.len()")), "CE", "a.rs:2: error");
}

#[test]
fn verify_knows_which_names_the_libraries_have() {
    let cpp = ["strstr", "std::sort", "std::string::find", "std::map::find", "std::regex"];
    let not_cpp = ["std::serch", "std::string::search", "std::sregex_iterator", "string::find"];
    let rust = ["str::find", "slice::sort", "Iterator::max", "mem::swap", "BinaryHeap", "memmem"];
    let not_rust = ["String::find", "Vec::sort", "str::fnd", "Heap", "find"];
    let lists = ([&cpp[..], &not_cpp].concat(), [&rust[..], &not_rust].concat());
    let course =
        Course::sum(&format!("[forbid]\nc = []\ncpp = {:?}\nrust = {:?}", lists.0, lists.1));
    let verified = course.judge(&["verify", "--json", "sum"]).json();
    let findings = verified["problems"][0]["findings"].as_array().expect("a list").iter();
    let named = findings
        .filter(|one| one["check"] == "forbid")
        .map(|one| text(&one["message"]).split('`').nth(1).unwrap_or(text(&one["message"])));
    assert_eq!(Vec::from_iter(named), [&not_cpp[..], &not_rust].concat());
}
