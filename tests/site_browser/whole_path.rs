//! A class's first week, from the link that `judge serve` prints to the file of grades.

use std::collections::HashMap;

use serde_json::json;

use crate::chromium::Chromium;
use crate::harness::*;
use crate::running::Site;
use crate::tab::Tab;

const PROBLEM: &str = "Find all occurrences";
const ASSIGNMENT: &str = "Week 1";
const STUDENT: &str = "Example One";
const OTHER_STUDENT: &str = "ตัวอย่าง <b>สอง</b>";
const OWN_PASSWORD: &str = "four plain example words";

/// It skips past each match, and so misses those that overlap it. It is typed with no indentation,
/// and the compiler warns of line 10.
const WRONG_SOLUTION: &str = r#"#include <stdio.h>
#include <string.h>
char t[1000001], p[1000001];
int at[1000001], count;
int main(void) {
    scanf("%s %s", t, p);
    for (char *s = t; s = strstr(s, p); s += strlen(p)) {
        at[count++] = s - t;
    }
    printf("%d\n", count, 0);
    for (int i = 0; i < count; i++) printf("%d ", at[i]);
}"#;

#[test]
fn a_class_goes_from_the_first_link_to_its_grades() {
    let course = Course::empty();
    course.judge(&["init", "."]);

    let site = Site::start(&course);
    let browser = Chromium::start(&course);
    let (instructor, student) = (Tab::new(&browser, &site.url), Tab::new(&browser, &site.url));

    become_the_instructor(&instructor, &site);
    let [id, password] = import_a_roster(&instructor, &course);
    create_an_assignment(&instructor);

    student.open("/");
    student.sign_in(&id, &password);
    student.follow("Problems");
    student.sees("Jan 2, 2099");
    student.follow(PROBLEM);
    type_and_try_a_solution(&student);
    learn_why_it_is_wrong(&student);
    lose_the_sign_in(&student, &id, &password);
    instructor.wait_for("texts('#marks td').join().startsWith('WA 0')");
    upload_a_right_solution(&student);
    instructor.wait_for("texts('#marks td').join().startsWith('AC 100')");
    instructor.check();
    look_back_at_attempts(&student);

    look_at_the_class(&instructor);
    give_an_extension_and_a_mark(&instructor);
    student.follow("Problems");
    student.sees("Feb 3, 2099");
    compare_exactly_and_rejudge(&instructor);
    student.reload();
    student.sees("0 / 100 points");
    download_the_grades(&instructor, &course);

    student.follow(STUDENT);
    student.follow("Sign out");
}

fn become_the_instructor(tab: &Tab, site: &Site) {
    wait_until("the first link is printed", || site.log().contains("/setup?key="));
    let log = site.log();
    let link = log.split_whitespace().find(|word| word.contains("/setup?key="));
    tab.open(link.and_then(|link| link.strip_prefix(&site.url)).expect("a link to the site"));
    tab.type_in("example-teacher");
    tab.fill("Name", "Example Teacher");
    tab.fill("Password", OWN_PASSWORD);
    tab.fill("Password, again", OWN_PASSWORD);
    tab.follow("Become the instructor");
}

/// Returns the id and the password on the first slip.
fn import_a_roster(tab: &Tab, course: &Course) -> [String; 2] {
    let roster = format!("id,name\n6501,{STUDENT}\n6502,{OTHER_STUDENT}\n");
    tab.follow("People");
    tab.upload(&course.write("roster.csv", roster));
    tab.follow("Import");
    assert_eq!(tab.value("texts('.slip h2')"), json!([STUDENT, OTHER_STUDENT]));
    let slip = tab.value("texts('.slip code')");
    [0, 1].map(|place| text(&slip[place]).into())
}

/// It ends on the table of marks.
fn create_an_assignment(tab: &Tab) {
    tab.follow("Class");
    tab.follow("New assignment");
    tab.fill("Title", ASSIGNMENT);
    tab.fill("Id", "week1");
    tab.choose("Problem", "find-all");
    tab.set_time("Due: date", "2099-01-02T12:00");
    tab.follow("Make the assignment");
    tab.sees("missing");
}

fn type_and_try_a_solution(tab: &Tab) {
    tab.choose("Language", "Rust");
    tab.wait_for("control('Your program').value.includes('fn main')");
    tab.press(&["Home"]);
    tab.wait_for("control('Your program').value.includes('stdio.h')");
    tab.click("Your program");
    tab.press(&["Control+a"]);
    tab.type_in(&WRONG_SOLUTION.replace("    ", ""));
    assert_eq!(tab.value("control('Your program').value"), WRONG_SOLUTION);

    tab.press(&["Backspace", "Control+Enter"]);
    tab.wait_for("texts('.editor-numbers .marked').length === 1");
    tab.check();
    tab.press(&["Control+z"]);
    tab.click("Run samples");
    tab.sees("The samples pass");
    tab.check();

    tab.click("My input");
    tab.click_on("all('#input')[0]");
    tab.press(&["Control+a"]);
    tab.type_in("abxab\nab\n");
    tab.click("Run on my input");
    tab.sees("Right on your input");
    tab.check();
    assert_eq!(tab.value("shows('Recent attempts')"), false);
}

fn learn_why_it_is_wrong(tab: &Tab) {
    tab.click("Submit");
    // Naming the mistake has a budget of time, so a busy machine may leave it out.
    tab.wait_for("all('.result[data-state=done]').length > 0 && shows('Attempt #1')");
    tab.wait_for("texts('.editor-numbers .warned').join() === '10' && shows('Show line 10')");
    tab.check();
    let picture = tab.wait_for("control('Step through it')?.getAttribute('href')");
    let input = tab.value("control('Run on this input').dataset.input");
    tab.click("Run on this input");
    tab.wait_for("shows('A run, which does not count') && shows('Wrong answer')");
    assert_eq!(tab.value("all('#input')[0].value"), input);
    tab.check();

    let beside = tab.another();
    beside.open(text(&picture));
    let drawn = beside.value("`${control('Text').value}\n${control('Pattern').value}\n`");
    assert_eq!(drawn, input);
    beside.press(&["ArrowRight"]);
    beside.sees("Found at position");

    assert_eq!(tab.value("texts('#hints .hint').length"), 0);
    tab.click("Show hint 1 of 3");
    tab.wait_for("texts('#hints .hint').length === 1 && shows('Brute force forgets them')");
}

fn lose_the_sign_in(tab: &Tab, id: &str, password: &str) {
    tab.call("Network.clearBrowserCookies", json!({}));
    tab.click("Your program");
    tab.press(&["Control+End"]);
    tab.type_in(" // later");
    tab.click("Submit");
    tab.sees("Nothing was submitted");
    // The page's other requests are refused too, for as long as it is open.
    tab.leave_by(|| {
        tab.click("Sign in again");
        tab.wait_for("location.pathname === '/sign-in'");
        tab.was_refused(401);
    });
    tab.sign_in(id, password);
    assert_eq!(tab.value("control('Your program').value"), format!("{WRONG_SOLUTION} // later"));
}

fn upload_a_right_solution(tab: &Tab) {
    tab.upload(&in_repository("problems/find-all/solutions/kmp.c"));
    tab.sees("kmp.c");
    // What the line of progress says is gone in a moment, so the page keeps a record of it.
    tab.value(
        "window.said = [], new MutationObserver(() => said.push(...texts('#progress')))
            .observe(all('#progress')[0], { childList: true, subtree: true })",
    );
    tab.click("Submit");
    tab.sees("Your mark 100 / 100");
    let said = tab.value("said.join('\\n')");
    assert_eq!(tab.value(r"said.some(words => /\d+ of \d+/.test(words))"), true, "{said}");
    tab.check();
}

fn look_back_at_attempts(tab: &Tab) {
    tab.follow("Problems");
    tab.sees("2 attempts");
    tab.follow("My attempts");
    assert_eq!(tab.value("texts('td .tag')"), json!(["AC", "WA"]));
    tab.follow(&format!("{PROBLEM} attempt #1"));
    assert_eq!(tab.value("all('.listing')[0].textContent.trimEnd()"), WRONG_SOLUTION);
}

fn look_at_the_class(tab: &Tab) {
    tab.click_on("all('#marks td a')[0]");
    tab.sees("This is the whole report");
    tab.check();
    tab.follow("Class");
    tab.follow(ASSIGNMENT);
    for page in ["Common mistakes", "Similar", "Settings", "File", "Marks"] {
        tab.follow(page);
    }
}

fn give_an_extension_and_a_mark(tab: &Tab) {
    tab.follow(STUDENT);
    tab.click("Give an extension");
    tab.set_time("Extension until: date", "2099-02-03T12:00");
    tab.follow("Save");
    tab.follow(ASSIGNMENT);
    tab.sees("extension until Feb 3, 2099");

    tab.follow(OTHER_STUDENT);
    tab.click("Give an extension");
    tab.fill("Mark for find-all", "forty");
    tab.fill("Comment", "Shown in the lab.");
    tab.follow_to_refusal("Save");
    tab.fill("Mark for find-all", "40");
    tab.follow("Save");
    tab.sees("40 of 100");
    tab.sees("Shown in the lab.");
    tab.follow("Class");
    tab.follow("Log of changes");
    tab.sees("Example Teacher");
    tab.sees("Shown in the lab.");
}

/// The accepted solution ends a line with a space, which no longer passes.
fn compare_exactly_and_rejudge(tab: &Tab) {
    tab.follow("Class");
    tab.follow("Problems and rejudging");
    tab.follow(PROBLEM);
    tab.follow("problem.toml");
    tab.click("Contents");
    tab.press(&["Control+End"]);
    tab.type_in("\n[compare]\nmode = \"exact\"\n");
    tab.follow("Save");
    tab.follow("Rejudge 2 submissions");
    tab.sees("1 mark would move");
    tab.sees("100 → 0");
    tab.check();
    tab.follow("Apply");
}

fn download_the_grades(tab: &Tab, course: &Course) {
    tab.follow("Class");
    tab.follow(ASSIGNMENT);
    tab.follow("Downloads");
    let sheet = tab.download("Download grades.csv", &course.path("downloads"));
    let mut reader = csv::Reader::from_reader(sheet.as_bytes());
    let rows = reader.deserialize::<HashMap<String, String>>().map(|row| row.expect("a row"));
    let marks: Vec<_> = rows.map(|row| format!("{} {}", row["name"], row["total"])).collect();
    assert_eq!(marks, [format!("{STUDENT} 0"), format!("{OTHER_STUDENT} 40")], "{sheet}");
}
