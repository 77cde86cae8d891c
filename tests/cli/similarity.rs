//! Similar submissions: groups, and what is said of all that was left out.

use serde_json::{Value, json};

use crate::harness::*;

fn solution(path: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("problems/{path}"))).expect("a solution")
}

fn kmp() -> String {
    solution("find-all/solutions/kmp.c")
}

/// A class of `example-1` onwards. They hand in for `sum`, which is quick to judge.
fn class_of(programs: impl IntoIterator<Item = String>) -> Course {
    let course = Course::sum("");
    for (number, program) in (1..).zip(programs) {
        course.write(&format!("class/example-{number}/sum.c"), program);
    }
    course
}

fn unrelated(count: usize) -> impl Iterator<Item = String> {
    let operator = |byte: u8| ["+", "-", "*", "&", "|", "^", "<", ">"][usize::from(byte % 8)];
    (0..count).map(move |seed| {
        let bytes = *blake3::hash(&seed.to_le_bytes()).as_bytes();
        let steps =
            bytes.map(|byte| format!("x = x {} x {} 3;", operator(byte), operator(byte / 8)));
        c(&format!("unsigned x = 1; {} return x == 5;", steps.join("\n")))
    })
}

fn students(count: usize) -> Value {
    (1..=count).map(|number| format!("example-{number}")).collect()
}

fn only_group(results: &Value) -> (&Value, &str) {
    let groups = &results["similar_groups"];
    assert_eq!(column(groups, "problem"), "sum", "{groups}");
    (&groups[0]["students"], text(&groups[0]["kind"]))
}

fn written_results(course: &Course) -> Value {
    serde_json::from_str(&course.read("judge-results/results.json")).expect("JSON")
}

#[test]
fn a_renamed_copy_is_a_lead_and_changes_no_mark() {
    let course = Course::empty();
    course.write("class/example-a/find-all.c", kmp());
    let copy = kmp().replace("pattern", "needle").replace("    ", "\t");
    course.write("class/example-b/find-all.c", copy);
    let other = solution("find-all/solutions/hash-overflow-odd-base.c");
    course.write("class/example-c/find-all.c", other);
    let results = course.grade(&["class"]);
    assert_eq!(column(&results["similar"], "students"), "[example-a,example-b]");
    assert_eq!(column(&results["students"], "total"), "100 100 0");
}

#[test]
fn seven_identical_files_of_ten_are_one_group_of_seven() {
    let course = class_of(vec![kmp(); 7].into_iter().chain(unrelated(3)));
    let printed = course.judge(&["grade", "class"]).stdout;
    mentions(&printed, &["Similar submissions: 1 group", "sum: 7 students, identical (100%)"]);
    mentions(&course.read("judge-results/index.html"), &["Similar submissions (1)"]);
    let results = written_results(&course);
    assert_eq!(only_group(&results), (&students(7), "identical"));
    assert_eq!(results["similar_left_out"], json!([]));
}

#[test]
fn fourteen_renamed_copies_of_twenty_are_one_group_across_merged_shards() {
    let copies = (0..14).map(|number| kmp().replace("pattern", &format!("needle{number}")));
    let course = class_of(copies.chain(unrelated(6)));
    course.grade(&["class", "--shard", "1/2", "--out", "first"]);
    course.grade(&["class", "--shard", "2/2", "--out", "second"]);
    let printed = course.judge(&["merge", "second", "first"]).stdout;
    mentions(&printed, &["sum: 14 students, the same but for names", "example-8 and 6 more"]);
    assert_eq!(only_group(&written_results(&course)), (&students(14), "renamed"));
}

#[test]
fn pairs_that_are_not_listed_are_counted() {
    let course = class_of(vec![kmp(); 20]);
    let printed = course.judge(&["grade", "class"]).stdout;
    let results = written_results(&course);
    assert_eq!(only_group(&results), (&students(20), "identical"));
    // Of the 190 pairs, 19 link the group and 100 more are listed.
    assert_eq!(results["similar"].as_array().unwrap().len(), 119);
    assert_eq!(results["similar_left_out"][0]["pairs"], 71);
    for shown in [printed, course.read("judge-results/index.html")] {
        mentions(&shown, &["sum: 71 more pairs"]);
    }
}

#[test]
fn a_copy_is_identical_whatever_its_layout_encoding_or_kind_of_space() {
    let is_code = |line: &&str| !line.starts_with('#') && !line.contains("//");
    let code: Vec<_> = kmp().lines().filter(is_code).map(String::from).collect();
    let plain = code.join("\n");
    let course = class_of([plain.clone(), code.join(" "), "\n".repeat(2000) + &plain]);
    let wide = format!("\u{feff}{}", code.join("\r\n"));
    let wide: Vec<_> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    course.write("class/example-4/sum.c", wide);
    course.write("class/example-5/sum.c", plain.replace("    ", &"\u{a0}".repeat(4)));
    assert_eq!(only_group(&course.grade(&["class"])), (&students(5), "identical"));
}

#[test]
fn submissions_too_short_or_too_long_to_compare_in_full_are_named() {
    let long = format!("{}/*{}*/", kmp(), " ".repeat(200_000));
    let short = String::from("int main(void) { return 0; }");
    let left_out = long.len() - 128 * 1024;
    let course = class_of([short.clone(), short, long]);
    let printed = course.judge(&["grade", "class"]).stdout;
    let expected = json!([{
        "problem": "sum",
        "pairs": 0,
        "too_short": students(2),
        "truncated": [{ "student": "example-3", "bytes_left_out": left_out }],
    }]);
    assert_eq!(written_results(&course)["similar_left_out"], expected);
    let notes = [
        "2 submissions too short to compare: example-1, example-2",
        &format!("the last {left_out} bytes of a long submission: example-3"),
    ];
    for shown in [printed, course.read("judge-results/index.html")] {
        mentions(&shown, &notes);
    }
}
