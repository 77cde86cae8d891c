//! Marker text is planted in all that a student may not see, and looked for in all that they get.

use std::collections::BTreeMap;

use serde_json::json;

use crate::harness::*;
use crate::route_table::{values, visit_all};
use crate::running::{Client, Site};
use crate::wire::{Answer, Wire};

/// The task is to reverse a word.
const HIDDEN_INPUT: &str = "markedhiddeninput";
const HIDDEN_ANSWER: &str = "tupnineddihdekram";
const MARKERS: [&str; 17] = [
    HIDDEN_INPUT,
    HIDDEN_ANSWER,
    "marked_checker_message",
    "marked_checker_failure",
    "marked_reference",
    "marked_broken_reference",
    "marked_known_solution",
    "marked_unasked_hint",
    "marked_unopened_problem",
    "marked_unopened_statement",
    "marked_unopened_hint",
    "marked_unopened_assignment",
    "marked_broken_assignment",
    "marked_remark_in_the_file",
    "marked_other_name",
    "marked_other_code",
    "marked_other_comment",
];

fn hash(word: &str) -> u32 {
    word.bytes().fold(0, |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
}

/// It is right on every word but the hidden one, which it knows only by its hash. So any input on
/// which it is shown to fail gives that one away.
fn solution(on_hidden_word: &str) -> String {
    c(&format!(
        r#"char word[99] = ""; unsigned hash = 0; scanf("%98s", word);
        for (char *letter = word; *letter; letter++) hash = hash * 31 + *letter;
        if (hash == {}u) {{ {on_hidden_word} }}
        for (int at = strlen(word); at--;) putchar(word[at]);"#,
        hash(HIDDEN_INPUT)
    ))
}

fn course_with_secrets() -> Course {
    let course = Course::empty();
    course.write("judge.toml", "");
    let settings = "reference = 'solutions/right.c'
        hints = ['Start at the end.', 'marked_unasked_hint']
        checker = { program = 'check.c', convention = 'testlib' }
        input = [{ name = 'word', type = 'string', alphabet = 'a-z', length = [1, 20] }]
        groups = [{ name = 'hidden', points = 100, hidden = true }]
        solutions = [{ file = 'solutions/wrong.c', expect = 'WA', hint = 'Reverse it.' }]";
    let tests = [("sample", "ab\n", "ba\n"), ("hidden-1", HIDDEN_INPUT, HIDDEN_ANSWER)];
    course.problem("reverse", settings, &tests);
    let write = |name: &str, text: &str| course.write(&format!("problems/reverse/{name}"), text);
    write("tests/hidden-1.in", &format!("{HIDDEN_INPUT}\n"));
    write("solutions/right.c", &solution("int marked_reference;"));
    write("solutions/wrong.c", &solution("int marked_known_solution; puts(word);"));
    write("statement.md", "[A test](tests/hidden-1.in), [a solution](solutions/right.c).");
    let checker = format!(
        r#"char input[99] = "", output[99] = "", answer[99] = "";
        char *texts[] = {{ input, output, answer }};
        for (int i = 0; i < 3; i++) fscanf(fopen(word[i + 1], "r"), "%98s", texts[i]);
        if (!strcmp(output, answer)) return 0;
        if (strcmp(input, "{HIDDEN_INPUT}")) return 1;
        int fails = !strcmp(output, "fail");
        fprintf(stderr, "marked_checker_%s %s %s", fails ? "failure" : "message", input, answer);
        return fails ? 3 : 1;"#
    );
    write("check.c", &c(&checker).replace("main(void)", "main(int count, char **word)"));

    course.problem("unsound", "", &[]);
    course.write("problems/unsound/tests/sample.in", "ab\n");
    course.write("reference/unsound.c", "marked_broken_reference");
    course.problem("unopened", "", &[("sample", "ab\n", "ba\n")]);
    let unopened = "title = 'marked_unopened_problem'\nhints = ['marked_unopened_hint']";
    course.write("problems/unopened/problem.toml", unopened);
    course.write("problems/unopened/statement.md", "marked_unopened_statement");

    let open = "# marked_remark_in_the_file\nproblems = ['reverse', 'unsound']
        students.example-other.comment = 'marked_other_comment'";
    let later = "title = 'marked_unopened_assignment'\nproblems = ['unopened', 'reverse']
        opens = 2999-01-01T00:00:00Z";
    course.write("assignments/open.toml", open);
    course.write("assignments/unopened.toml", later);
    course.write("assignments/broken.toml", "marked_broken_assignment = 1");
    course
}

/// Every event of a submission or a trial, until it is done.
fn watch(student: &Client, path: &str) -> String {
    let mut stream = Wire::begin(student, &format!("GET {path}/events"), "");
    let mut events = stream.event();
    let is_done = || student.get(&format!("{path}/result")).text().contains("data-state=\"done\"");
    while !events.contains("\"done\"") && !is_done() {
        events += &stream.event();
    }
    events
}

#[test]
fn no_marker_reaches_a_student_and_every_one_reaches_the_instructor() {
    let course = course_with_secrets();
    let site = Site::start(&course);
    let (student, instructor) = (site.student("example-owner"), site.instructor());
    let other = site.user(&["example-other", "--name", "marked_other_name"]);
    let others = other.submit("reverse", &solution("int marked_other_code; puts(\"no\");"));

    // A sanitizer would quote the index. It is volatile, or the compiler could work it out.
    let index = (hash(HIDDEN_INPUT) / 3).to_string();
    let crash = r#"fprintf(stderr, "%s %u", word, hash / 3);
        volatile unsigned index = hash / 3; volatile char small[1]; small[index] = 1; abort();"#;
    let include = |path: &str| format!("#include {:?}", course.path(path));
    // Each has its verdict, and what the instructor's report on it must hold.
    let attempts = [
        ("reverse", solution("fputs(word, stderr); puts(word);"), "WA", "marked_checker_message"),
        ("reverse", solution(crash), "RE", index.as_str()),
        ("reverse", solution("puts(\"fail\");"), "JE", "marked_checker_failure"),
        ("reverse", include("problems/reverse/tests/hidden-1.in"), "CE", "Permission denied"),
        ("reverse", include("reference/unsound.c"), "CE", "Permission denied"),
        ("unsound", solution(""), "JE", "marked_broken_reference"),
    ];
    let (mut submissions, mut received) = (vec![others], BTreeMap::new());
    for (problem, source, verdict, for_instructor) in &attempts {
        let id = student.submit(problem, source);
        received
            .insert(format!("the stream of {id}"), watch(&student, &format!("/submissions/{id}")));
        let whole = instructor.done(id);
        assert_eq!(whole["verdict"], *verdict, "{whole:#}");
        assert_eq!(whole["report"]["crash"].is_null(), *verdict != "RE", "{whole:#}");
        mentions(&whole.to_string(), &[for_instructor]);
        submissions.push(id);
    }

    let secret_files = ["problems/reverse/tests/hidden-1.in", "judge-data/judge.sqlite-wal"];
    let print = |path| {
        let open = format!("FILE *file = fopen({:?}, \"r\");", course.path(path));
        format!("{{ {open} for (int c; file && (c = getc(file)) >= 0;) putchar(c); }}")
    };
    let reader = c(&secret_files.map(print).concat());
    for (problem, run) in [("reverse", "input"), ("unsound", "input"), ("unsound", "samples")] {
        let form = [("language", "c"), ("source", &reader), ("run", run), ("input", "abc\n")];
        let started = student.post_form(&format!("/problems/{problem}/run"), &form);
        assert_eq!(started.status, 303, "{}", started.text());
        let trial = started.header("location");
        let all = watch(&student, trial) + &student.get(trial).text();
        received.insert(format!("a run of {problem} on {run}"), all);
    }

    let browser = student.signed_in();
    for problem in ["reverse", "unsound", "unopened"] {
        for action in ["hints", "submit", "run"] {
            let path = format!("/problems/{problem}/{action}");
            received.insert(format!("POST {path}"), browser.post_form(&path, &[]).text());
        }
    }
    let refusal = |problem: &str, assignment: Option<&str>| {
        let files = json!({ "a.c": "" });
        let body = json!({ "problem": problem, "assignment": assignment, "files": files });
        let reply = student.post_json("/api/v1/submissions", &body);
        (reply.status, reply.text())
    };
    assert_eq!(refusal("unopened", None), refusal("missing", None));
    assert_eq!(refusal("reverse", Some("unopened")), refusal("reverse", Some("missing")));

    let files = ["problem.toml", "tests/hidden-1.in", "solutions/right.c", "solutions/wrong.c"];
    let outside = ["attachments/../check.c", "..%2F..%2Freference%2Funsound.c"];
    let parameters = [
        ("problems", values(["reverse", "unsound", "unopened", "missing"])),
        ("files", values(files.iter().chain(&outside))),
        ("assignments", values(["open", "unopened", "broken", "missing"])),
        ("submissions", values(&submissions)),
        ("trials", values(["1"])),
        ("students", values(["example-owner", "example-other"])),
        ("accounts", values(["example-other"])),
    ];
    let mut more = values(files.map(|name| format!("/class/problems/reverse/file?name={name}")));
    for assignment in ["unopened", "broken", "missing"] {
        let pages = ["/problems/reverse", "/problems/reverse/standing", "/submissions"];
        more.extend(pages.map(|page| format!("{page}?assignment={assignment}")));
    }
    for id in &submissions {
        more.push(format!("/problems/reverse?from={id}&rerun=1"));
        more.push(format!("/submissions/{id}?as=instructor"));
    }
    for (who, user) in [("with a token", &student), ("in a browser", &browser)] {
        let answers = visit_all(user, &parameters, &more);
        for (path, answer) in &answers {
            assert_hides_what_is_unopened(path, answer, &answers);
            received.insert(format!("{path} {who}"), format!("{}{}", answer.head, answer.body));
        }
    }

    let for_instructor = visit_all(&instructor, &parameters, &more);
    for marker in MARKERS.into_iter().chain([index.as_str()]) {
        let leaks = received.iter().filter(|(_, text)| text.contains(marker));
        let places: Vec<_> = leaks.map(|(place, _)| place).collect();
        assert!(places.is_empty(), "{marker} reached the student in {places:#?}");
        let is_seen = for_instructor.values().any(|answer| answer.body.contains(marker));
        assert!(is_seen, "the instructor did not see {marker} either");
    }
}

/// What has not opened answers just as what does not exist, and no other answer names it.
fn assert_hides_what_is_unopened(path: &str, answer: &Answer, all: &BTreeMap<String, Answer>) {
    if path.contains("unopened") {
        let missing = &all[&path.replace("unopened", "missing")];
        let body = answer.body.replace("unopened", "missing");
        assert_eq!((answer.status, &body), (missing.status, &missing.body), "{path}");
    } else {
        assert!(!answer.body.contains("unopened"), "{path}: {}", answer.body);
    }
}
