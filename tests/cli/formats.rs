//! What users have stored opens whole in every later release. The files under
//! `tests/formats/` are never changed; a new format gets a new folder.

use crate::harness::*;

fn first_format() -> Course {
    with_stored(Course::empty(), "tests/formats/1")
}

fn with_stored(course: Course, folder: &str) -> Course {
    let stored = in_repository(folder);
    for (path, text) in files_in(&stored) {
        course.write(
            path.strip_prefix(&stored).expect("it is inside").to_str().expect("ASCII"),
            text,
        );
    }
    course
}

#[test]
fn a_workspace_and_progress_in_the_first_format_still_open() {
    let course = first_format();
    let listed = &course.judge(&["list", "--json"]).json()["problems"][0];
    assert_eq!(listed["progress"], serde_json::json!({ "best": 40, "verdict": "WA", "hints": 1 }));
    assert_eq!((&listed["time_limit_ms"], &listed["tests"]), (&1500.into(), &6.into()));
    let results = course.grade(&["class", "--out", "shard-1", "--shard", "1/1"]);
    assert_eq!(
        (column(&results["students"], "total"), &results["changes"]),
        ("100 40".into(), &serde_json::json!([]))
    );
    assert!(!course.path("shard-1/kept-1-results.json").exists());
    assert_eq!(course.judge(&["verify"]).status, 0);
}

#[test]
fn results_in_the_first_format_still_merge_and_lose_nothing() {
    let course = first_format();
    let stored: serde_json::Value =
        serde_json::from_str(&course.read("shard-1/results.json")).unwrap();
    let merged = course.judge(&["merge", "shard-1", "--json"]).json();
    assert!(
        contains(&merged["students"], &stored["students"])
            && contains(&merged["problems"], &stored["problems"])
    );
    assert_eq!(merged["problems"][0]["points"], 100);
    assert_eq!(merged["students"][1]["submissions"][0]["mark"], 40);
    assert_eq!(
        course.read("judge-results/grades.csv"),
        "\u{feff}student,sum,total\nexample-a,100,100\nexample-b,40,40\n"
    );
}

#[test]
fn an_assignment_and_its_results_in_the_first_format_keep_their_marks() {
    let course = with_stored(first_format(), "tests/formats/assignment-1");
    let stored: serde_json::Value =
        serde_json::from_str(&course.read("marked/results.json")).unwrap();
    let merged = course.judge(&["merge", "marked", "--json"]).json();
    for key in ["assignment", "problems", "students"] {
        assert!(contains(&merged[key], &stored[key]), "{key}");
    }
    let regraded = course.grade(&["download", "--assignment", "week"]);
    assert_eq!(column(&regraded["students"], "total"), "45 50 50 20 42.5");
    assert_eq!(regraded["changes"], serde_json::json!([]));
}

/// Keys may be added.
fn contains(new: &serde_json::Value, old: &serde_json::Value) -> bool {
    match (old.as_object(), old.as_array().zip(new.as_array())) {
        (Some(keys), _) => {
            keys.iter().all(|(key, value)| new.get(key).is_some_and(|new| contains(new, value)))
        }
        (_, Some((old, new))) => {
            old.len() == new.len() && new.iter().zip(old).all(|(new, old)| contains(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn the_shipped_schemas_are_those_that_the_code_makes() {
    let course = Course::empty();
    course.judge(&["init", "."]);
    for kind in ["judge", "problem", "assignment"] {
        let file = &format!("schemas/{kind}.schema.json");
        let shipped = std::fs::read_to_string(in_repository(file)).unwrap();
        assert!(
            course.read(file) == shipped,
            "{file} is out of date; copy it from the output of `judge init`"
        );
    }
}

#[test]
fn bash_completes_commands_and_flags() {
    let script = format!(
        "source <({JUDGE} completions bash); COMP_WORDS=(judge grade --ro); \
         COMP_CWORD=2; _judge judge --ro grade; echo $COMPREPLY"
    );
    assert_eq!(Ran::of(Course::empty().program("bash").args(["-c", &script])).stdout, "--roster\n");
}
