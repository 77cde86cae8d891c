//! Toolchains that are not the system's, that cannot start, or that change.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use crate::harness::*;

const IN_CPP: &str = "#include <iostream>\nint main() { std::cout << 5; }";

/// Makes `judge doctor` quick: it finds at once that these languages lack a tool.
fn without(ids: &[&str]) -> String {
    ids.iter().map(|id| format!("languages.{id}.needs = ['not-installed']\n")).collect()
}

fn shell(course: &Course, script: &str) {
    let ran = Ran::of(course.program("sh").args(["-ec", script]));
    assert_eq!(ran.status, 0, "{}", ran.stderr);
}

/// A `g++` in `../gcc/bin` that cannot link statically. Its programs need the C++ library in
/// `folder`, whose version the system's library lacks.
fn newer_gcc(course: &Course, folder: &str) -> PathBuf {
    course.write("versions", "GLIBCXX_99 { global: *; };");
    shell(
        course,
        &format!(
            "mkdir -p {folder}; ln -s libstdc++.so.6 {folder}/libstdc++.so
            gcc -shared -o {folder}/libstdc++.so.6 -Wl,-soname,libstdc++.so.6 \
                -Wl,--version-script=versions,--whole-archive \
                $(g++ -print-file-name=libstdc++.a) -Wl,--no-whole-archive -lm"
        ),
    );
    let no_static = "case \"$*\" in *-static*) exit 1; esac";
    let link = format!("exec /usr/bin/g++ -L{:?} \"$@\"", course.path(folder));
    course.script("../gcc/bin/g++", &format!("{no_static}\n{link}"))
}

/// A Python virtual environment in `../venv`, named by a table with no canary.
fn course_with_venv() -> Course {
    let course = Course::sum("limits.time = 10").with_empty_cache();
    shell(&course, "python3 -m venv --without-pip ../venv");
    let python = course.path("../venv/bin/python");
    let table = format!("[languages.python]\nextensions = ['py']\nrun = [{python:?}, '{{main}}']");
    course.write("judge.toml", table);
    course
}

#[test]
fn programs_get_the_cpp_library_of_a_gcc_in_its_own_prefix() {
    let course = Course::sum("").with_empty_cache();
    let compiler = newer_gcc(&course, "../gcc/lib64");
    let path = format!("{}:/usr/bin:/bin", compiler.parent().unwrap().display());
    course.write("sum.cpp", IN_CPP);
    accepted(&Ran::of(course.command(&["test", "--json", "sum.cpp"]).env("PATH", path)).json());
}

#[test]
fn a_cpp_library_that_programs_cannot_find_is_not_the_students_fault() {
    let course = Course::sum("").with_empty_cache();
    let compiler = newer_gcc(&course, "../elsewhere");
    let table = format!(
        "{}[languages.cpp]\ncompile = [{compiler:?}, '{{sources}}', '-o', '{{binary}}']
        readable = [{:?}]",
        without(&["c", "rust"]),
        course.path("../elsewhere"),
    );
    course.write("judge.toml", table);
    expect(&course.submit("a.cpp", IN_CPP), "JE", "GLIBCXX_99' not found");
    mentions(&course.judge(&["doctor"]).stdout, &["✗ C++ the tools for C++ cannot run"]);
}

#[test]
fn a_package_that_is_installed_after_a_failure_is_seen() {
    let course = course_with_venv();
    let source = "import five\nprint(five.FIVE)";
    expect(&course.submit("a.py", source), "RE", "exception");
    shell(&course, "cd ../venv/lib/python*/site-packages; echo 'FIVE = 5' > five.py");
    accepted(&course.submit("a.py", source));
}

#[test]
fn an_interpreter_with_no_canary_that_cannot_start_is_a_judge_error() {
    let course = course_with_venv();
    let broken = course.read("judge.toml") + "\nenv.PYTHONHOME = '/nowhere'";
    course.write("judge.toml", without(&["c", "cpp", "rust"]) + &broken);
    expect(&course.submit("a.py", "print(5)"), "JE", "cannot run an empty program");
    mentions(&course.judge(&["doctor"]).stdout, &["✗ python the tools for python cannot run"]);
}

#[test]
fn an_interpreter_that_passes_a_limit_before_it_reads_the_source_is_a_judge_error() {
    let course = course_with_venv();
    let greedy = "'-c', 'bytearray(1 << 46)', '{main}'";
    course.write("judge.toml", course.read("judge.toml").replace("'{main}'", greedy));
    expect(&course.submit("a.py", "print(5)"), "JE", "cannot run an empty program");
}

#[test]
fn a_compiler_with_no_canary_is_at_fault_only_if_it_cannot_start() {
    let course = Course::sum("").with_empty_cache();
    let with_flag = |flag: &str| {
        let compile = format!("['gcc', '{flag}', '-xc', '{{sources}}', '-o', '{{binary}}']");
        let table = format!("[languages.own]\nextensions = ['own']\ncompile = {compile}");
        course.write("judge.toml", without(&["c", "cpp", "rust"]) + &table);
    };
    with_flag("-O0");
    expect(&course.submit("a.own", "oops"), "CE", "a.own:1");
    expect(&course.submit("a.own", ""), "CE", "main");
    mentions(&course.judge(&["doctor"]).stdout, &["! own gcc", "no program was tried", "`canary`"]);

    with_flag("--no-such-flag");
    expect(&course.submit("a.own", c(SOLVE)), "JE", "--no-such-flag");
}

#[test]
fn a_change_behind_a_compilers_wrapper_builds_again() {
    let course = Course::sum("").with_empty_cache();
    let printing = |number| format!("exec gcc -DNUMBER={number} \"$@\"");
    let source = c("printf(\"%d\", NUMBER);");
    for number in [4, 5] {
        course.script(&format!("../real/{number}/bin/cc"), &printing(number));
    }
    let current = course.path("../real/current");
    let wrapper =
        course.script("../bin/wrapper", &format!("exec {}/bin/cc \"$@\"", current.display()));
    let table = format!("languages.c.compile = [{wrapper:?}, '{{sources}}', '-o', '{{binary}}']");
    course.write("judge.toml", table);

    symlink("4", &current).unwrap();
    expect(&course.submit("a.c", &source), "WA", "got `4`");
    fs::remove_file(&current).unwrap();
    symlink("5", &current).unwrap();
    accepted(&course.submit("a.c", &source));
    course.script("../real/5/bin/cc", &printing(55));
    expect(&course.submit("a.c", &source), "WA", "got `55`");
}

#[test]
fn a_library_that_is_installed_after_a_failure_is_seen() {
    let course = Course::sum("").with_empty_cache();
    let folder = course.path("../libraries");
    fs::create_dir(&folder).unwrap();
    let checks = format!("['-g1', '-fsanitize=address', '-L{}', '-lasan-more']", folder.display());
    course.write("judge.toml", format!("languages.c.checks = {checks}"));
    course.write("a.c", c("abort();"));
    // Without the sandbox the folder need not be `readable`, so it is no part of the toolchain.
    let report = || course.report(&["--no-sandbox", "sum", "a.c"]);
    mentions(text(&report()["notes"][0]), &["sanitizer libraries are missing"]);
    course.write("../libraries/libasan-more.a", "!<arch>\n");
    assert_eq!(report()["crash"]["code"], "abort();");
}

#[test]
fn a_table_sets_variables_and_gives_its_compiler_a_folder_to_write_in() {
    let course = Course::sum("").with_empty_cache();
    let compiler = course.script("../bin/caching", "mkdir \"$OWN_CACHE\" && exec gcc \"$@\"");
    let table = format!(
        "[languages.c]\ncompile = [{compiler:?}, '{{sources}}', '-o', '{{binary}}']
        env = {{ OWN_CACHE = '{{tmp}}/cache', FIVE = '5' }}"
    );
    course.write("judge.toml", table);
    accepted(&course.submit("a.c", c("if (!environ[1]) puts(getenv(\"FIVE\"));")));
}

#[test]
fn a_compiler_that_waits_for_its_own_output_is_stopped_long_before_its_time_limit() {
    let course = Course::sum("").with_empty_cache();
    course.write("judge.toml", "compile.time = 600");
    expect(&course.submit("a.c", "#include \"/dev/stdout\""), "CE", "waited for something");
}

#[test]
fn a_ulimit_that_stops_the_compiler_is_not_the_students_fault() {
    let course = Course::sum("").with_empty_cache();
    course.write("sum.c", format!("char table[8 << 20] = {{1}};\n{}", c(SOLVE)));
    let script = format!("ulimit -f 4000; exec {JUDGE} test --json sum.c");
    expect(&Ran::of(course.program("sh").args(["-c", &script])).json(), "JE", "`ulimit -f`");
    accepted(&course.report(&["sum.c"]));
}

/// GCC reads a device to its end, where clang takes it for an empty file.
#[test]
fn an_endless_include_names_the_limit() {
    let course = Course::sum("").with_empty_cache();
    course.write("judge.toml", "[compile]\nmemory = 128");
    expect(&course.submit("a.c", "#include \"/dev/urandom\""), "CE", "memory limit of 128 MiB");
    let unconfined = course.submit_with(&["--no-sandbox"], "a.c", "#include \"/dev/zero\"");
    expect(&unconfined, "CE", "memory limit of 128 MiB");
}

#[test]
fn doctor_gives_no_tick_to_checks_that_build_but_find_no_line() {
    let course = Course::sum("").with_empty_cache();
    course.write("judge.toml", without(&["cpp", "rust"]) + "languages.c.checks = ['-O0']");
    mentions(&course.judge(&["doctor"]).stdout, &["! C checks a crash cannot be traced"]);
}
