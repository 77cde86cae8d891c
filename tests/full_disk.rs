//! A disk that fills, as a small file system in a mount namespace of the test's own:
//! `cargo test --test full_disk`. It needs root, or user namespaces.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "site/running.rs"]
mod running;
#[path = "cli/trouble.rs"]
mod trouble;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use harness::*;
use running::Site;
use serde_json::json;

/// A command that runs `script` with `kib` of room in `folder`.
fn command_with_room(course: &Course, folder: &str, kib: u32, script: &str) -> Command {
    let script = format!(
        "mkdir -p {folder} && mount -t tmpfs -o size={kib}k none {folder} || exit 99\n{script}"
    );
    let mut unshare = course.program("unshare");
    unshare.args((!rustix::process::geteuid().is_root()).then_some("--map-root-user"));
    unshare.args(["--mount", "sh", "-c", &script]);
    unshare
}

fn with_room(course: &Course, folder: &str, kib: u32, script: &str) -> Ran {
    let ran = Ran::of(&mut command_with_room(course, folder, kib, script));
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

#[test]
fn a_site_with_a_full_disk_refuses_clearly_goes_on_serving_and_recovers() {
    let course = Course::sum("[limits]\ntime = '10s'");
    // Only a process in the site's namespace can fill its disk, so a shell there takes orders.
    let script = format!(
        "{JUDGE} users add example-a --json > account.json
        exec 3<&0
        while read -r order; do sh -c \"$order\" 2>/dev/null; echo; done <&3 &
        exec {JUDGE} serve --listen 127.0.0.1:0 2> serve.log"
    );
    let mut command = command_with_room(&course, "judge-data", 4096, &script);
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut orders = process.stdin.take().unwrap();
    let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
    let url = lines.next().expect("the site starts on a small disk").unwrap();
    let site = Site { course: &course, url, process };
    let mut order = |command: &str| {
        writeln!(orders, "{command}").unwrap();
        lines.next().unwrap().unwrap();
    };
    let account: serde_json::Value = serde_json::from_str(&course.read("account.json")).unwrap();
    let bearer = format!("Bearer {}", text(&account["token"]));
    let student = site.nobody().with_header("Authorization", &bearer);

    let unsaved = student.submit("sum", &c(&format!("sleep(3); {SOLVE}")));
    order("cat /dev/zero > judge-data/filler");
    let submission = json!({ "problem": "sum", "files": { "main.c": c(SOLVE) } });
    let refused = student.post_json("/api/v1/submissions", &submission);
    assert_eq!(refused.status, 507, "{}", refused.text());
    mentions(&refused.text(), &["disk is full", "nothing was stored"]);
    wait_until("saving the verdict fails", || site.log().contains("will be tried again"));
    let waiting = student.get(&format!("/api/v1/submissions/{unsaved}")).json();
    assert_eq!(waiting["state"], "running");

    order("rm judge-data/filler");
    accepted(&student.done(unsaved)["report"]);
    assert_eq!(student.submit("sum", &c(SOLVE)), unsaved + 1);
}

#[test]
fn a_disk_with_no_room_for_the_output_file_gives_a_judge_error() {
    let course = Course::sum("io.output = 'SUM.OUT'");
    let pad = r#"freopen("SUM.OUT", "w", stdout); printf("%*s", 24 << 20, "");"#;
    course.write("sum.c", c(&format!("{pad} {SOLVE}")));
    let test = format!("{JUDGE} test --json --quick sum.c");
    expect(&with_room(&course, "../tmp", 16 << 10, &test).json(), "JE", "no room");
    accepted(&with_room(&course, "../tmp", 256 << 10, &test).json());
}
