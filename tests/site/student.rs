//! A student's pages, as a browser without scripts gets them.

use jiff::{SignedDuration, Timestamp};

use crate::harness::*;
use crate::running::{Client, Reply, Site};

/// Wrong whenever `a` is over 6, as it is in the second sample.
const WRONG: &str = r#"long a, b; scanf("%ld %ld", &a, &b); printf("%ld\n", a > 6 ? 0 : a + b);"#;
const GROUPS: &str = "
[[groups]]
name = 'sample'
points = 40
[[groups]]
name = 'secret'
points = 60
hidden = true";
const TESTS: [(&str, &str, &str); 3] = [
    ("sample-1", "2 3\n", "5\n"),
    ("sample-2", "9 1\n", "10\n"),
    ("secret-1", "777 123\n", "900\n"),
];

fn course(settings: &str) -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("sum", &format!("{settings}\n{GROUPS}"), &TESTS);
    course
}

fn hours_from_now(hours: i64) -> String {
    (Timestamp::now() + SignedDuration::from_hours(hours)).strftime("%FT%TZ").to_string()
}

fn assign(course: &Course, id: &str, keys: &str) {
    let text = format!("title = 'Title of {id}'\nproblems = ['sum']\n{keys}\n");
    course.write(&format!("assignments/{id}.toml"), text);
}

/// With single spaces, and with the escapes of `/` and `'` undone.
fn tidied(reply: &Reply) -> String {
    let text = reply.text().replace("&#x2f;", "/").replace("&#x27;", "'").replace("&amp;", "&");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn page(client: &Client, path: &str) -> String {
    let reply = client.get(path);
    assert_eq!(reply.status, 200, "{path}: {}", reply.text());
    tidied(&reply)
}

#[track_caller]
fn lacks(page: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(!page.contains(phrase), "`{phrase}` is in: {page}");
    }
}

/// Follows the answer to the editor's form, and gives that page once its work is done.
#[track_caller]
fn outcome(client: &Client, sent: &Reply) -> String {
    assert_eq!(sent.status, 303, "{}", sent.text());
    let address = sent.header("location");
    wait_until("the work is done", || page(client, address).contains("data-state=\"done\""));
    page(client, address)
}

fn send(client: &Client, path: &str, source: &str, more: &[(&str, &str)]) -> Reply {
    client.upload(path, &[&[("language", "c"), ("source", source)], more].concat(), &[])
}

#[test]
fn the_first_page_has_the_opened_assignments_by_urgency_with_each_students_own_terms() {
    let course = course("");
    let [past, soon, later] = [-30, 5, 50].map(hours_from_now);
    let extension = format!("[students.example-a]\ndue = {later}\ncomment = 'See <me>.'");
    assign(&course, "a-closed", &format!("due = {past}"));
    assign(&course, "b-extended", &format!("due = {past}\n{extension}\nmarks = {{ sum = 12.5 }}"));
    assign(&course, "c-soon", &format!("due = {soon}\n[late]\npercent = 10\nper = '1d'"));
    assign(&course, "d-unopened", &format!("opens = {later}"));
    let site = Site::start(&course);
    let instructor = site.instructor();
    mentions(&page(&instructor, "/"), &["Title of d-unopened", "not open yet", "Add your class"]);

    let student = site.student("example-a");
    let home = page(&student, "/");
    let places = ["c-soon", "b-extended", "a-closed"].map(|id| home.find(id).expect("a title"));
    assert!(places.is_sorted(), "{home}");
    mentions(&home, &["extended for you", "See &lt;me&gt;.", "<b>12.5</b>", "instructor set this"]);
    mentions(&home, &["loses 10% for each day begun", "It closed on", "1 of 1 problem left"]);
    lacks(&home, &["d-unopened", "Add your class"]);
    lacks(&page(&site.student("example-b"), "/"), &["extended for you", "See &lt;me", "12.5"]);

    mentions(&page(&student, "/problems/sum"), &["Which is it for?", "sum?assignment=c-soon"]);
    assert_eq!(student.get("/problems/sum?assignment=d-unopened").status, 404);
    mentions(&page(&student, "/problems/sum?assignment=a-closed"), &["has closed", "disabled>Sub"]);
    let refused = send(&student, "/problems/sum/submit?assignment=a-closed", "int kept;", &[]);
    assert_eq!(refused.status, 403);
    mentions(&refused.text(), &["takes no more work", "int kept;"]);
    let run = send(&student, "/problems/sum/run?assignment=a-closed", &c(SOLVE), &[]);
    mentions(&outcome(&student, &run), &["The samples pass", "sample-1", "sample-2"]);
    mentions(&page(&student, "/submissions"), &["No attempts yet"]);
}

#[test]
fn a_late_wrong_attempt_is_warned_of_diagnosed_and_shown_whole_only_to_staff() {
    let course = course(TWO_NUMBERS);
    course.write("reference/sum.rs", REFERENCE);
    let terms = format!("due = {}\n[late]\npercent = 10\nper = '1d'", hours_from_now(-30));
    assign(&course, "week", &terms);
    let site = Site::start(&course);
    let (student, instructor) = (site.student("example-a"), site.instructor());
    mentions(&page(&student, "/problems/sum"), &["it is late", "at most 80 of 100 points"]);
    lacks(&page(&student, "/problems/sum"), &["judge show"]);

    let source = c(&format!("{WRONG} /* </pre></textarea> */"));
    let sent = send(&student, "/problems/sum/submit", &source, &[]);
    let (report, address) = (outcome(&student, &sent), sent.header("location"));
    mentions(
        &report,
        &[
            "Wrong answer",
            "smallest failing input",
            "got <code>0</code>",
            "data-input=\"7 0 \"",
            "sample-2",
        ],
    );
    mentions(&report, &["It was late", "&lt;/pre&gt;", "Open in the editor", "so it counts"]);
    lacks(&report, &["777", "secret-1", "judge explain"]);
    mentions(&page(&instructor, address), &["secret-1", "?as=student", "example-a"]);
    lacks(&page(&instructor, &format!("{address}?as=student")), &["777", "secret-1"]);

    let other = site.student("example-b");
    let opened = "/problems/sum?from=1&rerun=1";
    mentions(&page(&student, opened), &["&lt;/textarea&gt;", "> 7 0 </textarea>", "counts</span>"]);
    for path in [opened, address, "/submissions/1/result", "/submissions/1/events"] {
        assert_eq!(other.get(path).status, 404, "{path}");
    }
    let own =
        |input| send(&student, "/problems/sum/run", &source, &[("run", "input"), ("input", input)]);
    mentions(&outcome(&student, &own("7 0\r\n")), &["Wrong answer", "expected", "printed"]);
    let invalid = own("seven");
    mentions(&outcome(&student, &invalid), &["Not run", "Your input, line 1"]);
    assert_eq!(other.get(invalid.header("location")).status, 404);

    assign(&course, "week", &format!("{terms}\n[feedback]\ncounterexample = false\ndiff = false"));
    lacks(&page(&student, address), &["smallest failing input", "class=\"diff\""]);
    lacks(&page(&student, opened), &["7 0"]);
}

#[test]
fn a_zip_that_does_not_compile_has_its_line_marked_and_attempts_come_a_page_at_a_time() {
    let course = course("");
    course.problem("other", "", &TESTS[..1]);
    let site = Site::start(&course);
    let student = site.student("example-a");
    let members = [("work/a.h", "int a;\n"), ("work/b.c", "#include \"a.h\"\nint main() { b; }\n")];
    let sent = student.upload("/problems/other/submit", &[], &[("work.zip", &zip(&members))]);
    let report = outcome(&student, &sent);
    mentions(&report, &["Compile error", "data-go-to-line=\"2\" data-file=\"1\"", "a.h"]);
    assert_eq!(send(&student, "/problems/sum/submit", " \r\n", &[]).status, 400);

    for _ in 0..25 {
        student.done(student.submit("sum", &c(SOLVE)));
    }
    let newest = page(&student, "/submissions");
    mentions(&newest, &["/submissions/26\"", "/submissions/2\"", "/submissions?before=2"]);
    lacks(&newest, &["/submissions/1\""]);
    for path in ["/submissions?before=2", "/submissions?problem=other"] {
        mentions(&page(&student, path), &["/submissions/1\""]);
        lacks(&page(&student, path), &["/submissions/2\"", "Older"]);
    }
    mentions(&page(&student, "/"), &["Practice", "25 attempts", "1 of 2 problems left"]);
}

#[test]
fn hints_come_one_at_a_time_to_the_one_who_asks_while_they_are_allowed() {
    let course = course("hints = ['First <hint>', 'Second hint']");
    let site = Site::start(&course);
    let student = site.student("example-a");
    lacks(&page(&student, "/problems/sum"), &["First &lt;", "Second hint"]);
    for _double_click in 0..2 {
        assert_eq!(student.post_form("/problems/sum/hints", &[("seen", "0")]).status, 303);
    }
    let shown = page(&student, "/problems/sum");
    mentions(&shown, &["First &lt;hint&gt;", "Show hint 2 of 2"]);
    lacks(&shown, &["Second hint"]);
    lacks(&page(&site.student("example-b"), "/problems/sum"), &["First &lt;"]);

    assign(&course, "exam", "[feedback]\nhints = false");
    assert_eq!(student.post_form("/problems/sum/hints", &[("seen", "1")]).status, 403);
    lacks(&page(&student, "/problems/sum"), &["First &lt;", "Show hint"]);
}

#[test]
fn a_statement_follows_its_files_and_its_reader_and_gives_only_what_it_links_to() {
    let course = course("");
    course.write("problems/sum/statement.md", "Add them, with [this](attachments/a%20b.txt).");
    course.write("problems/sum/statement.th.md", "บวกเลข");
    course.write("problems/sum/attachments/a b.txt", "attached");
    course.write("problems/sum/editorial.pdf", "the solution");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let thai = student.clone().with_header("Accept-Language", "fr, en;q=0.5, th-TH;q=0.8");
    mentions(&page(&thai, "/problems/sum"), &["บวกเลข", "sum?language=en"]);
    let link = "/problems/sum/files/attachments/a%20b.txt";
    mentions(&page(&thai, "/problems/sum?language=en"), &["Add them", link]);
    assert_eq!(student.get(link).text(), "attached");
    for name in ["editorial.pdf", "tests/secret-1.in", "attachments/..%2Fproblem.toml"] {
        assert_eq!(student.get(&format!("/problems/sum/files/{name}")).status, 404, "{name}");
    }

    course.write("problems/sum/statement.md", "Sum them.");
    wait_until("the samples are shown", || page(&student, "/problems/sum").contains("Sample 2"));
    mentions(&page(&student, "/problems/sum"), &["Sum them."]);
}

#[test]
fn a_broken_problem_tells_a_student_only_that_it_is_not_their_fault() {
    let course = course("");
    std::fs::remove_file(course.path("problems/sum/tests/sample-1.ans")).unwrap();
    course.write("reference/sum.c", "int main() { telltale; }");
    let site = Site::start(&course);
    let student = site.student("example-a");
    wait_until("the samples fail", || page(&student, "/problems/sum").contains("cannot be shown"));
    lacks(&page(&student, "/problems/sum"), &["telltale"]);

    let sent = send(&student, "/problems/sum/submit", &c(SOLVE), &[]);
    let report = outcome(&student, &sent);
    mentions(&report, &["not your fault", "does not count"]);
    lacks(&report, &["telltale"]);
    mentions(&page(&site.instructor(), sent.header("location")), &["telltale"]);
}
