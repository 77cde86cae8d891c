//! The tests of languages, builds, checkers and diagnoses again, with clang as the C and C++
//! compiler: `cargo test --test clang`. It needs clang and its sanitizers, and root or user
//! namespaces.

#[path = "cli/checkers.rs"]
mod checkers;
#[path = "cli/compiler_help.rs"]
mod compiler_help;
#[path = "cli/compiling.rs"]
mod compiling;
#[path = "cli/demands.rs"]
mod demands;
#[path = "cli/diagnoses.rs"]
mod diagnoses;
#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[path = "cli/languages.rs"]
mod languages;
#[path = "sampling/length.rs"]
mod length;
#[path = "sampling/native.rs"]
mod native;
#[path = "exercises/quality.rs"]
mod quality;

use harness::*;

#[test]
fn gcc_and_gxx_are_clang_in_these_tests() {
    let source = "#include <stdio.h>\nint main(void) { printf(\"%d\", 4 + __clang__); }";
    for name in ["a.c", "a.cpp"] {
        accepted(&Course::sum("").submit(name, source));
    }
}

#[test]
fn doctor_traces_a_crash_with_clang() {
    let ran = Course::empty().judge(&["doctor"]);
    assert_eq!(ran.status, 0, "{}", ran.stdout);
    mentions(&ran.stdout, &["clang version", "✓ C checks", "✓ C++ checks"]);
}

#[test]
fn a_crash_gets_a_note_in_place_of_its_line_until_addr2line_is_installed() {
    let course = Course::sum("");
    let folder = course.path("../clang");
    let install = |tool| std::os::unix::fs::symlink(on_path(tool), folder.join(tool)).unwrap();
    let judge = || Ran::of(course.command(&["test", "--json", "sum.cpp"]).env("PATH", &folder));
    ["as", "ld"].into_iter().for_each(install);
    // It is long enough to have the line of <vector> on which the check fails.
    let source = "#include <vector>\nint main() {\n  return std::vector<int>()[1];\n}";
    course.write("sum.cpp", source.to_string() + &"\n".repeat(3000));
    mentions(text(&judge().json()["notes"][0]), &["`addr2line`", "binutils"]);
    install("addr2line");
    assert_eq!(judge().json()["crash"]["line"], 3);
}

/// `/etc` is replaced in a mount namespace of the test's own.
#[test]
fn clang_may_read_its_settings_in_etc() {
    let course = Course::sum("");
    let compile = "['gcc', '--config', '/etc/clang/own.cfg', '{sources}', '-o', '{binary}']";
    course.write("judge.toml", format!("languages.c.compile = {compile}"));
    course.write("../etc/clang/own.cfg", "-DFIVE=5");
    course.write("sum.c", c("printf(\"%d\", FIVE);"));
    let script = format!(
        "cp -a /etc/alternatives /etc/ld.so.cache ../etc
        mount --bind ../etc /etc && exec {JUDGE} test --json sum.c"
    );
    let mut unshare = course.program("unshare");
    unshare.args((!rustix::process::geteuid().is_root()).then_some("--map-root-user"));
    accepted(&Ran::of(unshare.args(["--mount", "sh", "-c", &script])).json());
}
