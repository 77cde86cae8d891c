//! Builds that fail, and whose fault that is.

use crate::harness::*;

#[test]
fn a_compile_error_scores_zero_and_shows_the_students_own_file_name() {
    let course = Course::sum("");
    for (name, source) in [("my sum.c", "int main() { oops }"), ("my sum.rs", "fn main() { oops }")]
    {
        let report = course.submit(name, source);
        expect(&report, "CE", &format!("{name}:1:"));
        assert_eq!(
            (&report["score"], column(&report["tests"], "verdict")),
            (&0.into(), "SKIP".into())
        );
        assert!(!text(&report["compile"]["message"]).contains("judge-scratch"));
    }
    let unlinked = course.submit("a.c", "void missing(void); int main() { missing(); }");
    expect(&unlinked, "CE", "undefined reference to");
    assert!(!text(&unlinked["compile"]["message"]).contains("/tmp"), "{unlinked:#}");
}

#[test]
fn of_very_long_compiler_output_the_beginning_is_kept() {
    let warnings: String = (1..3000).map(|n| format!("#warning number {n}\n")).collect();
    let report = Course::sum("").submit("a.c", format!("#error number 0\n{warnings}"));
    let message = text(&report["compile"]["message"]);
    let first = message.lines().next().unwrap();
    assert!(first.starts_with("a.c:1:2: error: ") && first.ends_with("number 0"), "{message}");
    assert!(message.len() < 20_000 && message.ends_with("…\n"));
}

#[test]
fn an_include_that_is_out_of_reach_names_the_limit() {
    expect(&Course::sum("").submit("a.c", "#include \"/dev/zero\""), "CE", "file access limit");
}

#[test]
fn exploding_templates_name_the_limit() {
    let course = Course::sum("");
    // Enough for the canary, and soon used up.
    let memory = if WITH_CLANG { 384 } else { 128 };
    course.write("judge.toml", format!("[compile]\nmemory = {memory}"));
    let bomb = "template <int N, long M> struct T {
            enum { v = +T<N - 1, 2 * M>::v + T<N - 1, 2 * M + 1>::v };
        };
        template <long M> struct T<0, M> { enum { v = 0 }; };
        int main() { return T<40, 1>::v; }";
    expect(&course.submit("a.cpp", bomb), "CE", &format!("memory limit of {memory} MiB"));
}

#[test]
fn a_huge_binary_names_the_limit() {
    let course = Course::sum("");
    course.write("judge.toml", "[compile]\noutput = 8");
    expect(
        &course.submit("a.c", "int big[1 << 26] = {1}; int main() {}"),
        "CE",
        "size limit of 8 MiB",
    );
}

#[test]
fn a_missing_compiler_is_a_judge_error_that_names_the_package() {
    let course = Course::sum("");
    for (file, package) in [("sum.c", "`gcc`"), ("sum.cpp", "`g++`"), ("sum.rs", "rustup")] {
        course.write(file, "");
        let ran = Ran::of(course.command(&["test", "--json", file]).env("PATH", "/nowhere"));
        expect(&ran.json(), "JE", package);
        assert_eq!(ran.status, 3);
    }
}

#[test]
fn a_compiler_that_can_build_nothing_is_not_the_students_fault() {
    let course = Course::sum("");
    course.write(
        "judge.toml",
        "[languages.c]\ncompile = ['gcc', '-std=c99999', '{sources}', '-o', '{binary}']",
    );
    expect(&course.submit("a.c", c(SOLVE)), "JE", "cannot build an empty program");
}

#[test]
fn a_source_cannot_pass_its_error_off_as_the_machines() {
    let course = Course::sum("");
    expect(&course.submit("a.c", "#error No space left on device"), "CE", "#error");
    expect(&course.submit("a.c", "#include \"Input/output error\""), "CE", "Input/output error");
    let complaints = "Too many open files, Disk quota exceeded, Resource temporarily unavailable, \
        Killed signal terminated program, virtual memory exhausted, cannot execute 'cc1'";
    let source = format!("compile_error!({complaints:?}); fn main() {{}}");
    expect(&course.submit("a.rs", source), "CE", "Too many open files");
}

#[test]
fn a_source_that_keeps_its_compiler_from_writing_the_program_does_not_compile() {
    let course = Course::sum("");
    // As GHC does with a module that is not `Main`.
    let compiler = course.script("../bin/choosy", "grep -q library \"$1\" || exec gcc \"$@\"");
    let table = format!("languages.c.compile = [{compiler:?}, '{{sources}}', '-o', '{{binary}}']");
    course.write("judge.toml", table);
    expect(&course.submit("a.c", "int library;"), "CE", "the compiler made no program");
}

#[test]
fn a_folder_of_sources_is_one_program() {
    let course = Course::sum("");
    course.write(
        "c/main.c",
        format!(
            "#include \"lib/add.h\"\n#include \"two.c\"\n{}",
            c("printf(\"%d\", add(two, 3));")
        ),
    );
    course.write("c/two.c", "int two = 2;");
    course.write("c/lib/add.h", "int add(int, int);");
    course.write("c/lib/add.c", "int add(int a, int b) { return a + b; }");
    course.write("c/notes.txt", "not a source");
    course.write("sum/src/main.rs", "mod five; fn main() { println!(\"{}\", five::FIVE); }");
    course.write("sum/src/five.rs", "pub const FIVE: u8 = 5;");
    course.write("sum/target/debug/build/probe.c", "left by a build");
    accepted(&course.report(&["sum", "c"]));
    accepted(&course.report(&["sum/"]));
    accepted(&course.report(&["sum", "c/main.c"]));
    course.write("c/other.rs", "");
    accepted(&course.report(&["sum", "c"]));
    course.write("c/app/main.c", format!("#include \"../lib/add.h\"\n{}", c(SOLVE)));
    mentions(text(&course.report(&["sum", "c/app/main.c"])["hints"][0]), &["add.h", "folder"]);
}

#[test]
fn an_include_in_a_comment_does_not_keep_a_source_from_being_compiled() {
    let course = Course::sum("");
    course.write("a/five.c", "int five(void) { return 5; }");
    let main = c("int five(void); printf(\"%d\", five());");
    course.write("a/main.c", format!("/*\n#include \"five.c\"\n*/\n{main}"));
    accepted(&course.report(&["sum", "a"]));
}
