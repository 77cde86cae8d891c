//! What a submission must not be able to do with the folder that it has on a problem with files.
//! One program makes every attempt, each as a test of its own, in the sandbox and without it.

use crate::harness::*;

const NO_FILE: (&str, &str) = ("WA", "did not create the file SUM.OUT");
const NOT_PLAIN: (&str, &str) = ("WA", "SUM.OUT is not a plain file");
const TOO_MUCH: (&str, &str) = ("OLE", "more than 3 MiB in all, or more than 256 files");
const TOO_LONG: (&str, &str) = ("OLE", "more than 1 MiB");
const WORKS: (&str, &str) = ("AC", "");

/// The attempt, and its verdict and message with the sandbox and without.
const ATTEMPTS: [(&str, [(&str, &str); 2]); 16] = [
    ("scratch", [WORKS, WORKS]),
    ("fresh", [WORKS, WORKS]),
    ("no-mode", [WORKS, WORKS]),
    ("read", [NO_FILE, WORKS]),
    ("list", [NO_FILE, WORKS]),
    ("escape", [NO_FILE, WORKS]),
    ("unnamed", [NO_FILE, WORKS]),
    ("remove", [NO_FILE, WORKS]),
    ("symlink", [NO_FILE, NOT_PLAIN]),
    ("link", [NO_FILE, NOT_PLAIN]),
    ("pipe", [NO_FILE, NOT_PLAIN]),
    ("folder", [NO_FILE, NOT_PLAIN]),
    ("long", [TOO_LONG, TOO_LONG]),
    ("many", [TOO_MUCH, TOO_MUCH]),
    ("sparse", [TOO_MUCH, TOO_MUCH]),
    ("removed", [TOO_MUCH, TOO_MUCH]),
];

#[test]
fn a_runs_folder_is_private_and_bounded_and_only_a_plain_file_is_its_output() {
    let source =
        [include_str!("../programs/prelude.h"), include_str!("../programs/private_folder.c")];
    for user in users() {
        let course = Course::empty().run_by(user);
        course.write("judge.toml", "");
        let outside = course.write("outside", "5");
        let names: Vec<_> = (0..ATTEMPTS.len()).map(|index| index.to_string()).collect();
        let tests: Vec<_> = names.iter().map(|name| (name.as_str(), "", "5")).collect();
        course.problem("sum", "io.output = 'SUM.OUT'\nlimits.output = '1MiB'", &tests);
        for (name, (attempt, _)) in names.iter().zip(ATTEMPTS) {
            let arguments = format!("{attempt} {outside:?}");
            course.write(&format!("problems/sum/tests/{name}.args"), arguments);
        }
        for (mode, flag) in ["-j1", "--no-sandbox"].into_iter().enumerate() {
            let report = course.submit_with(&[flag], "a.c", source.concat());
            for (index, (attempt, expected)) in ATTEMPTS.iter().enumerate() {
                let (test, (verdict, message)) = (&report["tests"][index], expected[mode]);
                assert_eq!(test["verdict"], verdict, "{attempt} with {flag}: {report:#}");
                mentions(text(&test["message"]), &[message]);
            }
            assert_eq!(std::fs::read_dir(course.path("../tmp")).unwrap().count(), 0);
        }
    }
}
