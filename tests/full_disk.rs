//! A disk that fills, as a small file system in a mount namespace of the test's own:
//! `cargo test --test full_disk`. It needs root, or user namespaces.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[path = "cli/trouble.rs"]
mod trouble;

use harness::*;

/// Runs `script` with `kib` of room in `folder`.
fn with_room(course: &Course, folder: &str, kib: u32, script: &str) -> Ran {
    let script = format!(
        "mkdir -p {folder} && mount -t tmpfs -o size={kib}k none {folder} || exit 99\n{script}"
    );
    let mut unshare = course.program("unshare");
    unshare.args((!rustix::process::geteuid().is_root()).then_some("--map-root-user"));
    let ran = Ran::of(unshare.args(["--mount", "sh", "-c", &script]));
    assert!(
        ran.status != 99 && !ran.stderr.starts_with("unshare:"),
        "cannot mount: {}",
        ran.stderr
    );
    ran
}

const GRADE: &str = concat!(env!("CARGO_BIN_EXE_judge"), " grade class");

#[test]
fn a_full_temporary_folder_gives_judge_errors() {
    let course = Course::class(6);
    let troubles = [4, 16, 64, 256, 800, 1000, 1700, 2600, 65536].map(|kib| {
        let _ = std::fs::remove_dir_all(course.cache());
        course.survives(&with_room(&course, "../tmp", kib, GRADE))
    });
    assert!(troubles[0] > 0 && troubles[8] == 0, "{troubles:?}");
}

#[test]
fn a_disk_with_room_for_the_canary_but_not_for_the_program_gives_a_judge_error() {
    let course = Course::sum("");
    course.write("sum.c", format!("char table[20 << 20] = {{1}};\n{}", c(SOLVE)));
    let test = format!("{JUDGE} test --json sum.c");
    expect(&with_room(&course, "../tmp", 16 << 10, &test).json(), "JE", "the disk is full");
    accepted(&with_room(&course, "../tmp", 256 << 10, &test).json());
}

#[test]
fn a_full_cache_changes_no_mark() {
    let course = Course::class(6);
    for kib in [4, 32, 1000] {
        assert_eq!(course.survives(&with_room(&course, "../cache", kib, GRADE)), 0);
    }
}

#[test]
fn a_full_folder_of_results_keeps_the_old_ones_whole() {
    let course = Course::class(6);
    let script = format!(
        "{GRADE} --out small >/dev/null; cp -r small judge-results
        head -c 2000000 /dev/zero > small/filler 2>/dev/null
        {GRADE} --out small --fresh; status=$?
        diff -r -x filler small judge-results || exit 98
        exit $status"
    );
    let ran = with_room(&course, "small", 1024, &script);
    assert_eq!((ran.status, course.judge_errors()), (3, 0), "{}", ran.stdout);
    mentions(&ran.stderr, &["cannot write small/", "free some disk space"]);
}
