//! When the machine fails, the outcome is the right marks, or a clear `JE` or error.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::harness::*;

fn start(course: &Course, flags: &[&str]) -> Child {
    course
        .command(&["grade", "class"])
        .args(flags)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("it starts")
}

#[test]
fn a_judge_killed_fifty_times_leaves_whole_results_and_goes_on() {
    let course = Course::class(12);
    let mut random = proptest::test_runner::TestRng::deterministic_rng(
        proptest::test_runner::RngAlgorithm::ChaCha,
    );
    let mut longest = Duration::from_millis(400);
    for round in 0..50 {
        // Some rounds start from nothing, so that kills fall on every stage.
        if round % 10 == 0 {
            let _ = fs::remove_dir_all(course.cache());
        }
        let (mut judge, started) =
            (start(&course, if round % 2 == 0 { &["--fresh"] } else { &[] }), Instant::now());
        let delay = longest.mul_f64(
            f64::from(proptest::prelude::Rng::next_u32(&mut random)) / f64::from(u32::MAX),
        );
        while started.elapsed() < delay && judge.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        let finished = judge.try_wait().unwrap().is_some();
        longest = if finished {
            started.elapsed()
        } else {
            (longest * 3 / 2).min(Duration::from_millis(400))
        };
        judge.kill().unwrap();
        judge.wait().unwrap();
        if course.path("judge-results/results.json").exists() {
            assert_eq!(course.judge_errors(), 0);
        }
    }
    assert_eq!(course.survives(&course.judge(&["grade", "class"])), 0);
    assert!(
        files_in(&course.path("judge-results"))
            .iter()
            .all(|(path, _)| !path.to_string_lossy().contains("kept-"))
    );
}

#[test]
fn an_interrupted_run_does_not_judge_again_what_it_had_finished() {
    let course = Course::sum("limits.time = 100");
    let prints_the_time = r#"struct timespec now; clock_gettime(CLOCK_REALTIME, &now);
        printf("%ld%09ld", now.tv_sec, now.tv_nsec);"#;
    course.write("class/a/sum.c", c(prints_the_time));
    course.write("class/b/sum.c", c(r#"pthread_setname_np(pthread_self(), "second"); pause();"#));
    let mut judge = start(&course, &["-j1"]);
    wait_until("the second is running", || course.processes() == ["second"]);
    judge.kill().unwrap();
    judge.wait().unwrap();
    let stopped = std::time::UNIX_EPOCH.elapsed().unwrap().as_nanos();
    course.write("class/b/sum.c", c(SOLVE));
    let results = course.grade(&["class"]);
    let printed = text(
        &results["students"][0]["submissions"][0]["tests"][0]["evidence"]["difference"]["actual"],
    );
    assert!(printed.trim().parse::<u128>().unwrap() < stopped);
}

#[test]
fn a_cache_that_is_deleted_or_damaged_during_a_run_changes_no_mark() {
    for damage in [false, true] {
        let course = Course::class(12);
        let mut judge = start(&course, &[]);
        while judge.try_wait().unwrap().is_none() {
            for entry in
                fs::read_dir(course.cache().join("entries")).into_iter().flatten().flatten()
            {
                let _ = if damage {
                    fs::write(entry.path(), "damaged")
                } else {
                    fs::remove_dir_all(course.cache())
                };
            }
            std::thread::sleep(Duration::from_millis(40));
        }
        course.survives(&Ran::from(judge.wait_with_output().unwrap()));
        assert_eq!(course.survives(&course.judge(&["grade", "class"])), 0);
    }
}

#[test]
fn a_read_only_cache_changes_no_mark() {
    // Root can write anywhere.
    let course = Course::class(3).run_by(users().pop().unwrap());
    course.judge(&["test", "class/1/sum.c"]);
    let set = |mode| {
        fs::set_permissions(course.cache().join("entries"), fs::Permissions::from_mode(mode))
            .unwrap()
    };
    set(0o500);
    assert_eq!(course.survives(&course.judge(&["grade", "class"])), 0);
    set(0o700);
}

#[test]
fn two_judges_can_share_a_cache_and_a_folder_of_results() {
    let course = Course::class(9);
    let outputs = [start(&course, &[]), start(&course, &[])]
        .map(|judge| Ran::from(judge.wait_with_output().unwrap()));
    for ran in outputs {
        assert_eq!((course.survives(&ran), ran.stderr.as_str()), (0, ""));
    }
}

#[test]
fn a_compiler_that_vanishes_gives_judge_errors() {
    let course = Course::class(12);
    let compiler = course.script("../bin/compiler", "exec gcc \"$@\"");
    course.write(
        "judge.toml",
        format!("languages.c.compile = [{compiler:?}, '{{sources}}', '-o', '{{binary}}']"),
    );
    let judge = start(&course, &["-j1"]);
    wait_until("it compiles", || !course.processes().is_empty());
    fs::remove_file(compiler).unwrap();
    assert!(course.survives(&Ran::from(judge.wait_with_output().unwrap())) > 0);
}

#[test]
fn too_few_descriptors_never_give_a_wrong_mark() {
    let course = Course::class(3);
    let mut troubles = Vec::new();
    for limit in (4..30).chain([200]) {
        let _ = fs::remove_dir_all(course.path("judge-results"));
        if limit % 3 == 0 {
            let _ = fs::remove_dir_all(course.cache());
        }
        let script = format!("ulimit -n {limit}; exec {JUDGE} grade class --fresh -j2");
        troubles.push(course.survives(&Ran::of(course.program("sh").args(["-c", &script]))));
    }
    assert!(troubles[0] > 0 && troubles.pop() == Some(0));
}

#[test]
fn a_closed_or_full_stdout_loses_no_marks() {
    let course = Course::class(3);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(
        course.survives(&Ran::of(course.command(&["grade", "class", "--json"]).stdout(writer))),
        0
    );
    fs::remove_dir_all(course.path("judge-results")).unwrap();
    let ran =
        Ran::of(course.command(&["grade", "class"]).stdout(fs::File::create("/dev/full").unwrap()));
    assert_eq!((ran.status, course.judge_errors()), (3, 0));
    mentions(&ran.stderr, &["cannot write to standard output"]);
}
