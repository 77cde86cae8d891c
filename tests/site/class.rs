//! What instructors and assistants see and change.

use serde_json::{Value, json};

use crate::harness::*;
use crate::running::{Client, Reply, Site};

const FILE: &str = "assignments/w.toml";
const MARKS: &str = "/api/v1/assignments/w/marks";
const PROBLEMS: &str = "/api/v1/problems";
const HELP: [&str; 7] = ["hints", "diff", "counterexample", "mistake", "crash", "growth", "input"];

#[test]
fn the_marks_have_a_row_for_each_student_and_are_for_staff_alone() {
    let course = Course::sum("");
    let entry = "[students.exampel-b]\nmarks = { sum = 5 }\n";
    course.write("assignments/w.toml", format!("problems = ['sum']\npoints.sum = 10\n{entry}"));
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    site.student("example-b");
    student.done(student.submit("sum", &c(SOLVE)));

    let path = "/api/v1/assignments/w/marks";
    assert_eq!([site.nobody().get(path).status, student.get(path).status], [401, 403]);
    assert_eq!(teacher.get("/api/v1/assignments/x/marks").status, 404);
    let marks = teacher.get(path).json();
    assert_eq!(column(&marks["students"], "id"), "example-a example-b");
    assert_eq!(column(&marks["students"], "total"), "10 0");
    assert_eq!(marks["students"][0]["submissions"][0]["verdict"], "AC");
    mentions(text(&marks["warnings"][0]), &["w.toml:3", "did you mean `example-b`?"]);
}

#[test]
fn an_assignment_is_made_with_no_workspace_and_the_empty_pages_say_what_to_do() {
    let course = Course::empty();
    let site = Site::start(&course);
    let teacher = site.instructor();
    page(&teacher, "/class", &["Add your students", "Make an assignment", "Practice"]);
    page(&teacher, "/class/assignments/-practice", &["no students yet"]);
    page(&teacher, "/class/new-assignment", &["ends open practice"]);

    let create = |id, offset| {
        let fields = [("id", id), ("problem", "find-all"), ("points", "20"), ("help", "hints")];
        let due = [("due", "2090-03-08T23:59"), ("due_offset", offset), ("late.percent", "10")];
        teacher.post_form("/class/new-assignment", &[&fields[..], &due].concat())
    };
    refused(create("w", ""), &["no offset", "2090-03-08T23:59"]);
    refused(create("../w", "+07:00"), &["cannot be an assignment"]);
    assert!(!course.path("assignments").exists());
    assert_eq!(create("w", "+07:00").status, 303);
    refused(create("w", "+07:00"), &["already there"]);
    let file = course.read("assignments/w.toml");
    mentions(&file, &["due = 2090-03-08T23:59:00+07:00", "diff = false", "To use a key"]);
    assert!(course.path("judge.toml").exists());
    assert!(!teacher.get("/class").text().contains("notice bad"));
    assert_eq!(
        column(&site.student("example-a").get(PROBLEMS).json()["problems"], "id"),
        "find-all"
    );
    page(&teacher, "/class/changes", &["example-teacher", "created the assignment"]);
}

#[test]
fn edits_keep_the_file_as_it_was_written_and_lose_nothing_that_others_changed() {
    let course = Course::sum("");
    let as_saved = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let original = "# Ours.\nproblems = ['sum']\ndue = 2090-01-01T10:00:00+07:00  # firm\n\n\
                    [students.example-a]\ndue = 2090-01-05T10:00:00\n";
    course.write(FILE, as_saved(original));
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    student.done(student.submit("sum", &c(SOLVE)));
    let (form, raw) = ("/class/assignments/w/edit", "/class/assignments/w/file");
    let (shown, version) =
        (field(&teacher.get(form), "shown"), field(&teacher.get(raw), "version"));
    let save = |shown: &str, more: &[(&str, &str)]| {
        let help = HELP.map(|key| ("help", key));
        let usual = [("shown", shown), ("problem", "sum"), ("due", "2090-01-02T10:00")];
        teacher.post_form(form, &[more, &usual, &help].concat())
    };

    // The title is changed on disk while the form is open. The extension does not move with `due`.
    course.write(FILE, as_saved(&original.replace("problems", "title = 'Disk'\nproblems")));
    assert_eq!(save(&shown, &[("due_offset", "+01:00")]).status, 303);
    let expected = "# Ours.\ntitle = 'Disk'\nproblems = ['sum']\n\
                    due = 2090-01-02T10:00:00+01:00  # firm\n\n\
                    [students.example-a]\ndue = 2090-01-05T10:00:00+07:00\n";
    assert_eq!(course.read(FILE), as_saved(expected));

    let mine = [("title", "Mine"), ("points", "50")];
    let conflict = save(&shown, &mine);
    let shown = field(&conflict, "shown");
    refused(conflict, &["meanwhile changed the title to “Disk”", "Mine"]);
    let question = save(&shown, &mine);
    mentions(&question.text(), &["this change moves 1 mark"]);
    refused(teacher.post_form(raw, &[("version", &version), ("text", original)]), &["Disk"]);
    let version = field(&teacher.get(raw), "version");
    let mistyped = [("version", version.as_str()), ("text", "problems = ['sun']")];
    refused(teacher.post_form(raw, &mistyped), &["w.toml:1", "Did you mean `sum`?"]);
    assert_eq!(course.read(FILE), as_saved(expected));

    let confirmed = field(&question, "confirmed");
    assert_eq!(save(&shown, &[mine[0], mine[1], ("confirmed", &confirmed)]).status, 303);
    assert_eq!(teacher.get(MARKS).json()["students"][0]["total"], 50);
    page(&teacher, "/class/changes", &["“Disk” → “Mine”", "example-a, sum, 100 → 50"]);
}

#[test]
fn the_zip_of_all_submissions_is_graded_to_the_marks_that_the_site_gives() {
    let course = Course::sum("");
    course.problem("other", "", &[("1", "2 3\n", "5\n")]);
    let terms = "problems = ['sum', 'other']\npoints = { sum = 50 }\ncounts = 'last'\n\
                 due = 2020-01-01T00:00:00Z\n\n[late]\npercent = 10\n";
    course.write(FILE, terms);
    let site = Site::start(&course);
    let teacher = site.instructor();
    let ids = ["example-a", "example-b", "example-c", "ตัวอย่าง", "target"];
    let [late, extended, changeable, _, _] = ids.map(|id| site.student(id));
    let (right, wrong) = (c(SOLVE), c("puts(\"0\");"));
    let hand_in = |who: &Client, problem, files: Value| {
        let submission = json!({ "problem": problem, "assignment": "w", "files": files });
        who.post_json("/api/v1/submissions", &submission).json()["id"].as_i64().expect("an id")
    };
    let mut sent = vec![
        hand_in(&late, "sum", json!({ "other.c": right })),
        hand_in(&extended, "sum", json!({ "งาน/a b.c": wrong })),
        hand_in(&extended, "sum", json!({ "งาน/a b.c": right, "judge-site.json": "{}" })),
        hand_in(&changeable, "other", json!({ "main.c": right })),
        hand_in(&teacher, "sum", json!({ "main.c": right })),
    ];
    // Which attempt is the last is decided to the second.
    std::thread::sleep(std::time::Duration::from_secs(1));
    sent.push(hand_in(&changeable, "other", json!({ "main.c": wrong })));
    sent.into_iter().for_each(|id| drop(teacher.done(id)));
    let settle = |student: &str, fields: &[(&str, &str)]| {
        let path = format!("/class/students/{student}");
        let shown = field(&teacher.get(&path), "shown");
        teacher.post_form(&path, &[&[("assignment", "w"), ("shown", &shown)], fields].concat())
    };
    refused(settle("target", &[("marks.sum", "51")]), &["more than the 50 points", "\"51\""]);
    assert_eq!(settle("target", &[("marks.sum", "12.5"), ("comment", "<b>Oral")]).status, 303);
    assert_eq!(settle("example-b", &[("due", "2090-01-01T00:00")]).status, 303);

    let marks = teacher.get(MARKS).json();
    assert_eq!(column(&marks["students"], "total"), "45 50 0 12.5 0");
    course.write("all.zip", teacher.get("/class/assignments/w/submissions.zip").bytes);
    let mut zip =
        zip::ZipArchive::new(std::fs::File::open(course.path("all.zip")).unwrap()).unwrap();
    zip.extract(course.path("unpacked")).unwrap();
    for download in ["all.zip", "unpacked"] {
        let graded = course.grade(&[download, "--assignment", "w"]);
        assert_eq!(without_reports(&graded), without_reports(&marks));
        let sheet = teacher.get("/class/assignments/w/grades.csv").text();
        assert_eq!(course.read("judge-results/grades.csv"), sheet);
    }
    course.write("unpacked/example-z/sum.c", &right);
    course.judge(&["grade", "unpacked"]).refused(&["does not list example-z/sum.c"]);

    page(&teacher, "/class/assignments/w", &[">late<", "extension until", "by hand", "missing"]);
    page(&teacher, "/class/students/example-a", &["10% off", "Mark: 45 of 50"]);
    page(&teacher, "/class/students/target", &["&lt;b&gt;Oral", "Remove the mark for sum"]);
    wait_until("the mistakes", || {
        teacher.get("/class/assignments/w/mistakes").text().contains("Students by mistake")
    });
    assert_eq!(settle("target", &[("remove", "marks.sum")]).status, 303);
    assert_eq!(settle("target", &[]).status, 303);
    assert_eq!(settle("example-b", &[("remove", "due")]).status, 303);
    assert_eq!(course.read(FILE), terms);
    page(&teacher, "/class/changes", &["mark by hand of target for sum: 12.5 → none"]);
}

#[test]
fn a_stored_download_is_read_by_its_manifest_which_no_student_can_supply() {
    let course = Course::sum("");
    let stored = in_repository("tests/formats/site-download-1");
    let ran = course.judge(&["grade", "--json", stored.to_str().unwrap()]);
    assert_eq!(column(&ran.json()["students"], "total"), "100 0");
    mentions(&ran.stderr, &["pass --assignment week"]);

    let manifest = std::fs::read(stored.join("judge-site.json")).unwrap();
    course.write("class/example-z/judge-site.json", &manifest);
    course.write("class/example-z/sum.c", c(SOLVE));
    assert_eq!(column(&course.grade(&["class"])["students"], "id"), "example-z");
    course.write("class/judge-site.json", "{\"schema\": 2}");
    course.judge(&["grade", "class"]).refused(&["judge-site.json is format 2"]);
}

#[test]
fn a_gradebook_is_shown_before_it_is_downloaded_and_only_as_it_was_shown() {
    let course = Course::sum("");
    let terms = |mark| format!("problems = ['sum']\nstudents.example-a.marks.sum = {mark}\n");
    course.write(FILE, terms(50));
    let site = Site::start(&course);
    let (_, teacher) = (site.student("example-a"), site.instructor());
    let sheet = "Student,ID,SIS Login ID,Section,Lab 1 (11),Lab 2 (12)\nPoints Possible,,,,10,20\n\
                 \"A, Example\",1,example-a,S,,\n\"Z, Example\",2,example-z,S,,\n";
    let path = "/class/assignments/w/gradebook";
    let unclear = teacher.upload(path, &[], &[("canvas.csv", sheet.as_bytes())]);
    let sheet = field(&unclear, "sheet");
    refused(unclear, &["which column of canvas.csv", "<option value=\"Lab 2 (12)\""]);

    let fill = |download: &str| {
        let fields = [("name", "canvas.csv"), ("sheet", &sheet), ("column", "Lab 2 (12)")];
        teacher.upload(path, &[&fields[..], &[("download", download)]].concat(), &[])
    };
    let preview = fill("");
    mentions(&preview.text(), &["1 mark in the column", "Z, Example, matches no submission"]);
    mentions(&fill(&field(&preview, "download")).text(), &["example-a,S,,10"]);
    course.write(FILE, terms(100));
    mentions(&fill(&field(&preview, "download")).text(), &["have changed since you last looked"]);
}

#[test]
fn a_broken_file_is_reported_and_leaves_the_site_working() {
    let course = Course::sum("");
    course.write(FILE, "problems = ['sum']\n");
    course.write("assignments/never.toml", "problems = ['sum']\ndue = soon\n");
    course.write("assignments/next.toml.txt", "problems = ['sum']\n");
    course.problem("sum copy", "", &[]);
    course.problem("odd", "nonsense = 1", &[]);
    let site = Site::start(&course);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    let faults = ["never.toml:2", "next.toml.txt", "sum copy", "problem.toml:2", "Students do not"];
    page(&teacher, "/class", &faults);
    mentions(&site.log(), &faults);
    assert_eq!(teacher.get("/api/v1/assignments/never/marks").status, 409);
    page(&teacher, "/class/assignments/never/file", &["due = soon"]);

    for (path, what) in [
        (FILE, "the assignment w"),
        ("problems/sum/problem.toml", "the problem sum"),
        ("judge.toml", "judge.toml"),
    ] {
        let good = course.read(path);
        course.write(path, "broken = [\n");
        page(&teacher, "/class", &[&format!("The last good version of {what} is still in use")]);
        let id = student.submit("sum", &c(SOLVE));
        assert_eq!(teacher.get("/class/assignments/w/grades.csv").status, 409);
        assert_eq!(teacher.get("/class/assignments/w/grades.csv?anyway").status, 200);
        course.write(path, good);
        wait_until("a verdict", || student.done(id)["verdict"] == "AC");
    }
    assert_eq!(teacher.get("/class/assignments/w/grades.csv").status, 200);
}

#[test]
fn work_that_waits_is_not_missing_and_marks_of_an_older_problem_are_not_given_in_silence() {
    let course = Course::sum("[limits]\ntime = '60s'");
    course.write(FILE, "problems = ['sum']\n");
    let site = Site::start_with(&course, &["-j", "2"]);
    let (student, teacher) = (site.student("example-a"), site.instructor());
    site.student("example-b").submit("sum", &c("sleep(600);"));
    let waiting = &teacher.get(MARKS).json()["students"][1];
    assert_eq!([&waiting["total"], &waiting["missing"]], [&Value::Null, &json!([])]);
    page(&teacher, "/class/assignments/w", &[">waiting<", "no verdict yet on 1 submission"]);

    student.done(student.submit("sum", &c(SOLVE)));
    course.write("problems/sum/tests/1.ans", "6\n");
    let held = teacher.get("/class/assignments/w/results.json");
    assert_eq!(held.status, 409);
    mentions(&held.text(), &["older version of sum", "results.json anyway"]);
    page(&teacher, "/class", &["older version of their problem"]);
}

#[test]
fn an_attempt_in_doubt_needs_a_look_as_in_judge_grade_until_a_mark_by_hand_settles_it() {
    let course = Course::sum("");
    course.write(FILE, "problems = ['sum']\n");
    let site = Site::start(&course);
    let teacher = site.instructor();
    let (right, wrong) = (c(SOLVE), c("puts(\"0\");"));
    let pair = json!({ "problem": "sum", "files": { "a.c": right, "b.c": wrong } });
    // The pair counts; could beat the attempt that counts; and cannot change the mark.
    for (id, first) in
        [("example-a", None), ("example-b", Some(&wrong)), ("example-c", Some(&right))]
    {
        let student = site.student(id);
        if let Some(source) = first {
            student.done(student.submit("sum", source));
        }
        let sent = student.post_json("/api/v1/submissions", &pair).json();
        assert_eq!(student.done(sent["id"].as_i64().unwrap())["verdict"], "WA");
    }
    let download = |name: &str| teacher.get(&format!("/class/assignments/w/{name}"));
    assert_eq!(download("grades.csv").status, 409);
    course.write("all.zip", download("submissions.zip?anyway").bytes);
    let graded = course.grade(&["all.zip", "--assignment", "w"]);
    assert_eq!(course.read("judge-results/grades.csv"), download("grades.csv?anyway").text());
    assert_eq!(graded["students"][2]["needs_look"], json!([]));
    page(&teacher, "/class", &["2 marks need a look"]);
    page(&teacher, "/class/assignments/w", &[">needs a look<", "is on 2 marks"]);
    page(&teacher, "/class/students/example-a", &["Needs a look", "b.c"]);
    page(&teacher, "/class/students/example-b", &["Needs a look", "In the attempt of"]);

    let by_hand = "students.example-a.marks.sum = 100\nstudents.example-b.marks.sum = 0\n";
    course.write(FILE, format!("problems = ['sum']\n{by_hand}"));
    assert_eq!(download("grades.csv").status, 200);
}

#[test]
fn work_that_a_renamed_or_missing_file_leaves_out_of_the_marks_is_not_left_out_in_silence() {
    let course = Course::sum("");
    course.write(FILE, "problems = ['sum']\n");
    let site = Site::start(&course);
    let teacher = site.instructor();
    let [right, wrong] = ["example-a", "example-b"].map(|id| site.student(id));
    right.done(right.submit("sum", &c(SOLVE)));
    wrong.done(wrong.submit("sum", &c("puts(\"0\");")));
    page(&teacher, "/class", &["median 50"]);
    let rename = |from, to| std::fs::rename(course.path(from), course.path(to)).unwrap();
    let held = |teacher: &Client, id: &str, phrase: &str| {
        let reply = teacher.get(&format!("/class/assignments/{id}/grades.csv"));
        assert_eq!(reply.status, 409);
        mentions(&reply.text(), &[phrase]);
    };

    rename(FILE, "assignments/x.toml");
    held(&teacher, "x", "(2 submissions) earns nothing in x");
    rename("assignments/x.toml", FILE);

    rename("problems/sum", "problems/add");
    course.write(FILE, "problems = ['add']\n");
    held(&teacher, "w", "sum is no longer in w");
    page(&teacher, "/class", &["sum is no longer in w"]);
    rename("problems/add", "problems/sum");
    course.write(FILE, "problems = ['sum']\n");

    drop(site);
    rename("assignments", "away");
    let site = Site::start(&course);
    let [teacher, wrong] = [teacher, wrong].map(|one| one.at(&site));
    wrong.done(wrong.submit("sum", &c(SOLVE)));
    rename("away", "assignments");
    held(&teacher, "w", "(1 submission) was taken as practice");
    wrong.done(wrong.submit("sum", &c(SOLVE)));
    assert_eq!(teacher.get(MARKS).json()["warnings"], Value::Null);
}

#[track_caller]
fn page(client: &Client, path: &str, phrases: &[&str]) {
    let reply = client.get(path);
    assert_eq!(reply.status, 200, "{}", reply.text());
    mentions(&reply.text(), phrases);
}

#[track_caller]
fn refused(reply: Reply, phrases: &[&str]) {
    assert_eq!(reply.status, 422, "{}", reply.text());
    mentions(&reply.text(), phrases);
}

/// The value of the page's first field or button of this name.
#[track_caller]
fn field(reply: &Reply, name: &str) -> String {
    let page = reply.text();
    let start = format!("name=\"{name}\" value=\"");
    let (_, rest) = page.split_once(&start).unwrap_or_else(|| panic!("no {name} in {page}"));
    let value = rest.split('"').next().unwrap_or_default();
    value.replace("&quot;", "\"").replace("&#x2f;", "/").replace("&lt;", "<").replace("&gt;", ">")
}

/// The students of some results, less what differs from run to run or is known to only one side.
fn without_reports(results: &Value) -> Value {
    let mut students = results["students"].clone();
    for student in students.as_array_mut().expect("a list") {
        student["submissions"] = column(&student["submissions"], "file").into();
        for mark in student["marks"].as_object_mut().expect("a table").values_mut() {
            let attempts = mark["attempts"].as_array_mut().expect("a list");
            attempts.iter_mut().for_each(|attempt| attempt["file"] = Value::Null);
        }
    }
    students
}
