//! `--shard` and `judge merge`.

use crate::harness::*;

fn sharded() -> Course {
    let course = Course::sum("");
    course.problem("other", "", &[("1", "1 1\n", "2\n")]);
    for student in 1..=7 {
        course.write(&format!("class/s{student}/sum.c"), c(&format!("if ({student} % 3) {SOLVE}")));
    }
    course.write("class/s4/other.c", c(SOLVE));
    course.write("class/stray.txt", "");
    for shard in 1..=3 {
        course.grade(&[
            "class",
            "--shard",
            &format!("{shard}/3"),
            "--out",
            &format!("part{shard}"),
        ]);
    }
    course
}

#[test]
fn merged_shards_give_the_marks_of_one_run() {
    let course = sharded();
    assert_eq!(
        course.read("part2/grades.csv").lines().skip(1).collect::<Vec<_>>(),
        ["s2,,100,100", "s5,,100,100"]
    );
    let whole = course.grade(&["class", "--fresh"]);
    let merged =
        course.judge(&["merge", "part3", "part1", "part2", "--out", "merged", "--json"]).json();
    assert_eq!(course.read("merged/grades.csv"), course.read("judge-results/grades.csv"));
    assert!(
        ["problems", "unmatched", "similar", "made_with"]
            .iter()
            .all(|key| merged[key] == whole[key])
    );
    assert!(
        course.read("merged/index.html").contains("if (6 % 3)")
            && course.path("merged/feedback/s7.html").exists()
    );
}

#[test]
fn merge_refuses_shards_that_do_not_make_one_whole() {
    let course = sharded();
    let merge = |last: &str| course.judge(&["merge", "part1", "part2", last]);
    course.judge(&["merge", "part1", "part3"]).refused(&["missing: 2/3"]);
    merge("part1").refused(&["shard 1 a second time"]);
    merge("nowhere").refused(&["cannot read nowhere/results.json"]);

    let regrade = |flags: &[&str]| course.grade(&[&["class", "--out", "again"], flags].concat());
    regrade(&[]);
    merge("again").refused(&["not a shard"]);
    regrade(&["--shard", "3/4"]);
    merge("again").refused(&["another number of shards"]);
    course.write("class/s0/sum.c", c(SOLVE));
    regrade(&["--shard", "3/3"]);
    merge("again").refused(&["different submissions"]);
    course.write("problems/sum/tests/1.ans", "6\n");
    regrade(&["--shard", "3/3"]);
    merge("again").refused(&["different problems (sum)"]);
    assert!(!course.path("judge-results").exists());
}

#[test]
fn a_stray_file_stops_a_merged_gradebook_unless_the_problems_were_named() {
    let course = sharded();
    course.write("sheet.csv", "Identifier,Full name,Grade,Maximum Grade\nParticipant 1,s1,,10\n");
    course
        .judge(&["merge", "part1", "part2", "part3", "--gradebook", "sheet.csv"])
        .refused(&["only 1 of 7", "judge grade --problem other,sum"]);
    course.grade(&["class", "--shard", "1/1", "--out", "all", "--problem", "other,sum"]);
    assert_eq!(course.judge(&["merge", "all", "--gradebook", "sheet.csv"]).status, 0);
    mentions(&course.read("judge-results/gradebook.csv"), &["s1,5,10"]);
}
