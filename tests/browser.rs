//! The report, in headless Chromium: `cargo test --test browser`.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;

use harness::*;
use serde_json::Value;

/// Opens the index, runs `steps` in it, and returns what they return.
fn in_browser(course: &Course, steps: &str) -> Value {
    let driver = format!(
        "<script type=module>
        const all = query => [...document.querySelectorAll(query)];
        const texts = query => all(query).map(one => one.textContent.trim());
        const choose = (id, value) => {{
            const field = document.getElementById(id);
            field.value = value;
            field.dispatchEvent(new Event(id == 'search' ? 'input' : 'change'));
        }};
        const names = () => texts('#grid tbody a').join();
        let result;
        try {{ result = (() => {{ {steps} }})(); }} catch (error) {{ result = String(error); }}
        const encoded = encodeURIComponent(JSON.stringify(result));
        document.documentElement.textContent = encoded.replaceAll('%', '_');
        </script>"
    );
    let page = course
        .write("judge-results/driven.html", course.read("judge-results/index.html") + &driver);
    let mut chromium =
        course.program(std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args([
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--dump-dom",
    ]);
    chromium.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    let ran = Ran::of(
        chromium.arg(format!("--user-data-dir={}", course.path("profile").display())).arg(page),
    );
    let encoded = ran
        .stdout
        .split_once("lang=\"en\">")
        .and_then(|(_, rest)| rest.split('<').next())
        .expect("the page");
    let mut pieces = encoded.split('_');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).expect("an escape"));
        bytes.extend(piece[2..].bytes());
    }
    serde_json::from_slice(&bytes).expect("JSON")
}

const HOSTILE: &str = "<img src=x onerror=window.hit=1>";

fn graded() -> Course {
    let course = Course::sum("");
    let copied = std::fs::read_to_string(in_repository("problems/find-all/solutions/kmp.c"))
        .expect("a solution");
    course.write("class/example-10/sum.c", c(SOLVE));
    course.write("class/example-2/sum.c", "oops");
    course.write("class/Ví-dụ/sum.c", &copied);
    course.write("class/example-3/sum.c", copied.replace("pattern", "needle"));
    course.write(
        &format!("class/{HOSTILE}/sum.c"),
        format!("int main() {{ __builtin_puts(\"</script><!--{HOSTILE}\"); }}"),
    );
    course.grade(&["class"]);
    course
}

#[test]
fn the_table_sorts_and_filters() {
    let steps = "const seen = [];
        choose('search', 'EXAMPLE'); seen.push(names());
        all('#grid th button')[0].click(); seen.push(names());
        all('#grid th button')[2].click(); seen.push(names().split(',')[0]);
        choose('verdict', 'CE'); seen.push(names());
        choose('verdict', ''); choose('search', 'vi-du'); seen.push(names());
        const notCompiling = one => one.closest('tr').textContent.includes('Does not compile');
        all('[data-group]').find(notCompiling).click(); seen.push(names());
        return seen;";
    let seen = [
        "example-2,example-3,example-10",
        "example-10,example-3,example-2",
        "example-10",
        "example-2",
        "Ví-dụ",
        "example-2",
    ];
    assert_eq!(in_browser(&graded(), steps), serde_json::json!(seen));
}

#[test]
fn a_submission_opens_with_its_source_and_diff_and_all_of_it_stays_text() {
    let steps = "choose('search', 'img'); all('#grid td button')[0].click();
        return [document.querySelector('dialog').open, all('img').length, names(),
            texts('.source .literal')[0], texts('.diff .actual')[0]];";
    let seen = in_browser(&graded(), steps);
    assert_eq!((&seen[0], &seen[1], text(&seen[2])), (&true.into(), &0.into(), HOSTILE), "{seen}");
    assert!(
        [&seen[3], &seen[4]]
            .iter()
            .all(|shown| text(shown).contains(&format!("</script><!--{HOSTILE}"))),
        "{seen}"
    );
}

#[test]
fn a_similar_pair_opens_side_by_side_with_its_shared_lines_marked() {
    let steps = "all('#similar-groups button')[0].click();
        const marked = all('.source').map(side => side.querySelectorAll('.marked').length > 10);
        return [texts('#similar-groups button'), marked];";
    assert_eq!(
        in_browser(&graded(), steps),
        serde_json::json!([["Ví-dụ and example-3"], [true, true]])
    );
}

#[test]
fn a_group_names_its_members_as_text_opens_its_pairs_and_says_what_is_left_out() {
    let course = Course::sum("");
    let copied = std::fs::read_to_string(in_repository("problems/find-all/solutions/kmp.c"))
        .expect("a solution");
    for student in (1..20).map(|number| format!("example-{number}")).chain([HOSTILE.into()]) {
        course.write(&format!("class/{student}/sum.c"), &copied);
    }
    course.grade(&["class"]);
    let steps = "all('#similar-groups summary')[0].click();
        const pairs = all('#similar-groups details[open] button');
        pairs[0].click();
        return {
            title: texts('#similar-groups h2'),
            members: texts('.members li'),
            pairs: pairs.length,
            sides: all('dialog[open] .source').length,
            images: all('img').length,
            notes: texts('#similar-left-out li'),
        };";
    let seen = in_browser(&course, steps);
    assert_eq!(seen["title"], serde_json::json!(["20 students, identical sum"]), "{seen}");
    let members = seen["members"].as_array().expect("a list");
    assert!(members.len() == 20 && members.contains(&HOSTILE.into()), "{seen}");
    assert_eq!([&seen["pairs"], &seen["sides"], &seen["images"]], [119, 2, 0]);
    mentions(text(&seen["notes"][0]), &["71 more pairs"]);
}
