//! Downloads as the learning platforms name them, and archives as students make them.

use encoding_rs::{BIG5, WINDOWS_874};
use serde_json::Value;

use crate::harness::*;

pub fn right() -> Vec<u8> {
    c(SOLVE).into()
}

pub fn wrong() -> Vec<u8> {
    c("").into()
}

/// A line for each student: id, name, total and, if so, `late`.
pub fn marks(results: &Value) -> Vec<String> {
    let line = |student: &Value| {
        let late = if student["late"] == true { " late" } else { "" };
        format!("{} {} {}{late}", text(&student["id"]), text(&student["name"]), student["total"])
    };
    results["students"].as_array().expect("a list").iter().map(line).collect()
}

/// Grades the files as a zip and as a folder, which must agree.
pub fn graded(files: &[(&str, Vec<u8>)], flags: &[&str]) -> Value {
    let course = Course::sum("");
    course.write("class.zip", zip(files));
    files.iter().for_each(|(name, bytes)| drop(course.write(&format!("class/{name}"), bytes)));
    let [zipped, loose] =
        ["class.zip", "class"].map(|path| course.grade(&[&[path], flags].concat()));
    assert_eq!((marks(&zipped), &zipped["unmatched"]), (marks(&loose), &loose["unmatched"]));
    zipped
}

#[test]
fn moodles_three_spellings_are_read_and_namesakes_stay_two() {
    let results = graded(
        &[
            ("Example Twin_11_assignsubmission_file/sum.c", right()),
            ("Example Twin_12_assignsubmission_file_/Sum (1).C", wrong()),
            ("ตัวอย่าง หนึ่ง_13_assignsubmission_file_sum.c.txt", right()),
            ("Vi\u{301} dụ_14_assignsubmission_onlinetext_/onlinetext.html", vec![]),
            (
                "示例_15_assignsubmission_file/work.zip",
                zip(&[("work/src/sum.c", right()), ("__MACOSX/work/._sum.c", wrong())]),
            ),
        ],
        &[],
    );
    assert_eq!(
        marks(&results),
        [
            "11 Example Twin 100",
            "12 Example Twin 0",
            "13 ตัวอย่าง หนึ่ง 100",
            "14 Ví dụ 0",
            "15 示例 100"
        ]
    );
    assert_eq!(column(&results["unmatched"], "routine"), "false true");
}

#[test]
fn canvas_gives_lateness_and_the_latest_upload_wins_whatever_its_suffix() {
    let results = graded(
        &[
            ("exampleone_101_9001_sum-7.c", wrong()),
            ("exampleone_101_9002_sum-3f2a9c1e-0b7d-4c55-9a10-5e6f7a8b9c0d.c", right()),
            (
                "exampletwo_LATE_102_9003_sum.c",
                format!("#include \"own.h\"\n{}", c("SOLVE")).into(),
            ),
            ("exampletwo_LATE_102_9004_own-2.h", format!("#define SOLVE {SOLVE}\n").into()),
            ("LATE_anon_103_9005_sum.c-1.txt", right()),
            ("LATE_anon_103_9004_sum - Copy.c", wrong()),
            ("anon_104_9006_sum.c", right()),
            ("anon_104_9007_sum_1_2 - Copy.c", wrong()),
        ],
        &[],
    );
    assert_eq!(
        marks(&results),
        ["101 exampleone 100", "102 exampletwo 100 late", "103 103 100 late", "104 104 0"]
    );
}

#[test]
fn blackboards_latest_attempt_is_the_one_graded() {
    let results = graded(
        &[
            ("Lab_1_example_a_attempt_2026-03-01-10-00-00_sum.c", right()),
            ("Lab_1_example_a_attempt_2026-03-02-09-00-00_sum.c", wrong()),
            (
                "Lab_1_example_a_attempt_2026-03-02-09-00-00.txt",
                "Name: Example One (example_a)\r\nAssignment: Lab 1\r\n".into(),
            ),
            ("Lab_1_s2_attempt_2026-03-01-11-00-00_sum.c", right()),
        ],
        &[],
    );
    assert_eq!(marks(&results), ["example_a Example One 0", "s2 s2 100"]);
    mentions(&column(&results["unmatched"], "reason"), &["earlier attempt", "receipt"]);
}

#[test]
fn git_clones_are_searched_and_their_litter_is_passed_over() {
    let results = graded(
        &[
            ("wrapper/example-a/.git/sum.c", wrong()),
            ("wrapper/example-a/a.exe", vec![]),
            ("wrapper/example-a/target/debug/sum.c", wrong()),
            ("wrapper/example-a/week 1/src/sum.c", right()),
            ("wrapper/-example b/sum/main.c", c("void solve(void); solve();").into()),
            ("wrapper/-example b/sum/old.c", wrong()),
            (
                "wrapper/-example b/sum/lib/solve.c",
                c(SOLVE).replace("int main(", "int solve(").into(),
            ),
        ],
        &[],
    );
    assert_eq!(marks(&results), ["-example b -example b 100", "example-a example-a 100"]);
    assert_eq!(column(&results["unmatched"], "routine"), "false true true true");
}

#[test]
fn one_student_alone_is_not_taken_for_a_wrapping_folder() {
    for path in ["example-a/sum.c", "example-a/sum/main.c", "example-a/src/sum.c"] {
        assert_eq!(marks(&graded(&[(path, right())], &[])), ["example-a example-a 100"], "{path}");
    }
}

#[test]
fn with_one_problem_any_name_will_do_and_a_pattern_covers_other_layouts() {
    let files = [
        ("example-a.zip", zip(&[("homework.c", right())])),
        ("example-b/project/Untitled1.c", right()),
    ];
    assert_eq!(
        marks(&graded(&files, &["--problem", "sum"])),
        ["example-a example-a 100", "example-b example-b 100"]
    );

    let results = graded(
        &[("mail/Sum/first.last.c", right()), ("mail/notes.txt", vec![])],
        &["--pattern", "{problem}/{student}.c"],
    );
    assert_eq!(marks(&results), ["first.last first.last 100"]);
    mentions(&column(&results["unmatched"], "reason"), &["does not fit --pattern"]);
    Course::sum("").judge(&["grade", ".", "--pattern", "{who}"]).refused(&["{student}"]);
}

#[test]
fn names_in_a_zip_may_use_backslashes_or_a_legacy_code_page() {
    let course = Course::sum("");
    for (page, name) in [(WINDOWS_874, "ตัวอย่างนักเรียน"), (BIG5, "範例學生成功")]
    {
        course.write("class.zip", zip(&[(page.encode(&format!("{name}\\sum.c")).0, right())]));
        assert_eq!(
            course.grade(&["class.zip", "--encoding", page.name()])["students"][0]["id"],
            name
        );
        let guessed = course.judge(&["grade", "class.zip"]);
        mentions(&(guessed.stdout + &guessed.stderr), &[name, "AC 100", "--encoding"]);
    }
}

#[test]
fn a_bad_archive_harms_only_its_student_and_leads_nowhere() {
    let course = Course::sum("");
    let nested =
        |depth| (0..depth).fold(zip(&[("sum.c", right())]), |inner, _| zip(&[("in.zip", inner)]));
    let crowd: Vec<_> = (0..10_001).map(|number| (format!("{number}.c"), "")).collect();
    let honest = course.write("elsewhere.c", right());
    course.write(
        "class.zip",
        zip(&[
            ("1-damaged/sum.zip", b"PK\x03\x04 and no more".to_vec()),
            ("2-bomb/a.zip", zip(&[("sum.c", vec![b' '; 64 << 20])])),
            ("3-crowd/a.zip", zip(&crowd)),
            ("4-deep/a.zip", nested(3)),
            (
                "5-escape/a.zip",
                zip(&[
                    ("../7-nested/sum.c", wrong()),
                    (course.path("escaped.c").to_str().unwrap(), wrong()),
                ]),
            ),
            ("6-link/a.zip", zip(&[("sum.c@", honest.to_str().unwrap())])),
            ("7-nested/a.zip", nested(2)),
        ]),
    );
    let results = course.grade(&["class.zip"]);
    assert_eq!(column(&results["students"], "total"), "null 0 null null null 0 100");
    expect(&results["students"][1]["submissions"][0], "CE", "64 MiB, over the limit of 4 MiB");
    let reasons = [
        "cannot be read as a zip",
        "10001 files",
        "3 other zips",
        "leads out of the zip",
        "it is a link",
    ];
    mentions(&column(&results["unmatched"], "reason"), &reasons);
    assert!(!course.path("escaped.c").exists());

    course.write("class.zip", "not a zip");
    course.judge(&["grade", "class.zip"]).refused(&["class.zip cannot be read as a zip"]);
}

#[test]
fn a_dry_run_shows_who_matched_what_and_needs_no_compiler() {
    let course = Course::sum("");
    course.write("class/exampleone_LATE_1_2_Sum.c", "");
    course.write("class/exampleone_LATE_1_3_essay.pdf", "");
    let ran = Ran::of(course.command(&["grade", "class", "--dry-run"]).env("PATH", "/nowhere"));
    mentions(
        &ran.stdout,
        &["exampleone (1) late sum exampleone_LATE_1_2_Sum.c", "essay.pdf: it is not source code"],
    );
    assert_eq!(
        course.grade(&["class", "--dry-run"])["students"][0]["files"]["sum"],
        "exampleone_LATE_1_2_Sum.c"
    );
    assert!(!course.path("judge-results").exists());
}

#[test]
fn a_class_is_found_beside_a_starter_a_sheet_or_another_section() {
    let [a, b] = ["a_1_assignsubmission_file/sum.c", "b_2_assignsubmission_file/sum.c"];
    for (first, second, stray) in [
        ("hw/a/sum.c".into(), "hw/b/sum.c".into(), "hw/starter.c"),
        ("hw/a/sum.c".into(), "hw/b/sum.c".into(), "hw/.git/HEAD"),
        (format!("hw/{a}"), format!("hw/{b}"), "worksheet.csv"),
        (format!("one/{a}"), format!("two/{b}"), "worksheet.csv"),
    ] {
        let results = graded(&[(&first, right()), (&second, wrong()), (stray, vec![])], &[]);
        assert_eq!(column(&results["students"], "name"), "a b", "{first} {stray}");
    }
    let course = Course::sum("");
    course.write("class/download.zip", zip(&[("a/sum.c", ""), ("b/sum.c", ""), ("c/sum.c", "")]));
    mentions(
        &course.judge(&["grade", "class", "--dry-run"]).stderr,
        &["`download` was taken for one student"],
    );
}

#[test]
fn nobody_is_merged_or_dropped_for_an_unlucky_name() {
    let work = |source| zip(&[("sum.c", source)]);
    let files = [
        ("hw_2026_1_a.zip", work(right())),
        ("hw_2026_1_b.zip", work(wrong())),
        ("min.o/sum.c", right()),
        ("target/sum.c", right()),
    ];
    let results = graded(&files, &[]);
    assert_eq!(column(&results["students"], "total"), "100 0 100");
    assert_eq!(column(&results["unmatched"], "routine"), "false");

    let course = Course::sum("");
    let mut twice = zip(&[("a/sum.c", wrong()), ("a/SUM.c", right())]);
    for at in memchr::memmem::find_iter(&twice.clone(), b"SUM") {
        twice[at..at + 3].copy_from_slice(b"sum");
    }
    course.write("class.zip", twice);
    let results = course.grade(&["class.zip"]);
    assert_eq!(marks(&results), ["a a 100"]);
    mentions(&column(&results["unmatched"], "reason"), &["has it twice"]);

    course.write("class/a/sum.c", right());
    for out in ["class/a", "class", "class"] {
        assert_eq!(marks(&course.grade(&["class", "--out", out])), ["a a 100"], "{out}");
    }
}

#[test]
fn a_pattern_knows_the_ids_and_keeps_the_folders_after_it() {
    let found = |pattern: &str, files: &[&str]| {
        let course = Course::empty();
        files.iter().for_each(|file| drop(course.write(&format!("class/{file}"), "")));
        let students = &course.grade(&["class", "--dry-run", "--pattern", pattern])["students"];
        [column(students, "id"), column(students, "files")].join(" ")
    };
    assert_eq!(found("{student}-{problem}.*", &["a-b-z-array.c"]), "a-b {z-array:a-b-z-array.c}");
    assert_eq!(found("{student}/**", &["a/z-array/main.c"]), "a {z-array:a/z-array/main.c}");
    assert_eq!(
        found("{problem}/{student}.*", &["z-array/a (1).c.txt"]),
        "a {z-array:z-array/a (1).c.txt}"
    );
}

#[test]
fn canvas_is_taken_only_when_the_whole_download_fits_it() {
    for names in [
        ["one_12_03_hw", "three_11_30_hw", "two_12_04_hw"],
        ["one_12_13_hw", "three_11_30_hw", "two_12_14_hw"],
        ["one_12_13_hw", "three", "two"],
    ] {
        let work = [right(), right(), wrong()].map(|source| zip(&[("sum.c", source)]));
        let files = names.map(|name| format!("{name}.zip"));
        let files: Vec<_> = files.iter().map(String::as_str).zip(work).collect();
        let results = graded(&files, &[]);
        assert_eq!(column(&results["students"], "id"), names.join(" "));
        assert_eq!(column(&results["students"], "total"), "100 100 0");
    }
}

#[test]
fn two_names_never_share_an_id_in_silence() {
    let course = Course::sum("");
    course.write("class/one/Example A_7_assignsubmission_file/sum.c", right());
    course.write("class/two/Example B_7_assignsubmission_file/sum.c", wrong());
    let ran = course.judge(&["grade", "class", "--json"]);
    assert_eq!(marks(&ran.json()), ["Example A_7 Example A 100", "Example B_7 Example B 0"]);
    mentions(&ran.stderr, &["Example A and Example B have the same id, 7"]);

    course.write("mail/a-7/sum.c", right());
    course.write("mail/b-7/notes.md", "");
    let ran = course.judge(&["grade", "mail", "--pattern", "{name}-{student}"]);
    mentions(&ran.stdout, &["Needs a look", "different names share this id"]);
}

#[test]
fn moodles_default_group_is_a_team_with_no_id() {
    let files = [
        ("Default group_assignsubmission_file_sum.c", right()),
        ("Team Example_2_assignsubmission_file_sum.c", wrong()),
    ];
    assert_eq!(
        marks(&graded(&files, &[])),
        ["2 Team Example 0", "Default group Default group 100"]
    );
}

#[test]
fn pasted_code_is_judged_where_its_problem_and_language_are_clear() {
    let page =
        |body: &str| format!("<html><head><title>x</title></head><body>{body}</body></html>");
    let block = "<p>Mine:</p><pre><code>#include &lt;iostream&gt;\n\
        int main() { std::cout &lt;&lt; 5; }</code></pre>";
    let paragraphs = "<p>#include &lt;stdio.h&gt;</p>\
        <p>int main() {<br>&nbsp;\u{a0}puts(&quot;&#53;&quot;); }</p>";
    let course = Course::sum("");
    course.problem("lab", "", &[("1", "", "")]);
    for (id, body) in [block, paragraphs, "<p>print(5)</p>", "<p>see files</p>"].iter().enumerate()
    {
        let folder = format!("class/Example_{id}_assignsubmission_onlinetext");
        course.write(&format!("{folder}/onlinetext.html"), page(body));
    }
    course.write("class/Example_3_assignsubmission_file/sum.c", right());
    course.write("class/example_4_text.html", page("<pre>fn main() { print!(\"5\") }</pre>"));

    let clear = course.grade(&["class", "--problem", "sum"]);
    assert_eq!(column(&clear["students"], "total"), "100 100 null 100 100");
    assert_eq!(clear["students"][3]["needs_look"], serde_json::json!([]));
    let unclear = course.grade(&["class", "--problem", "sum,lab"]);
    assert_eq!(column(&unclear["students"], "total"), "null null null 100 null");
    mentions(text(&unclear["students"][0]["needs_look"][0]["reason"]), &["which problem"]);
}
