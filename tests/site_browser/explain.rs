//! Stepping through an algorithm's picture.

use serde_json::json;

use crate::chromium::Chromium;
use crate::harness::Course;
use crate::running::Site;
use crate::tab::Tab;

/// The signs under the pattern, the text's cell that the pattern starts under, and the entries of
/// the table that are in use.
const DRAWN: &str = "[
    all('#pattern i').map(sign => sign.textContent || '.').join(''),
    all('#text > span').findIndex(cell => cell.offsetLeft === all('#pattern')[0].offsetLeft),
    all('.in-use').map(cell => `${cell.parentElement.cells[0].textContent} ${cell.cellIndex - 1}`),
].join(' ')";

#[track_caller]
fn draws(tab: &Tab, expected: &str) {
    tab.wait_for(&format!("{DRAWN}.trim() === {}", json!(expected)));
}

#[test]
fn a_trace_is_stepped_through_by_buttons_keys_slider_and_play() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let browser = Chromium::start(&course);
    let tab = Tab::signed_in(&browser, &site.student("example-1"));
    draws(&tab, "✓✓✓✓✓✗ 0 F(j) 4");
    tab.click("Next");
    draws(&tab, "=✗.... 4 F(j) 0");
    let said = "Step 2 of 5, at position 4, with 7 comparisons so far. \
                T[5] ≠ P[1] with 1 matched; keep F(0) = 0 of them: shift by 1";
    assert_eq!(tab.value("texts('[role=status]')"), json!([said]));
    tab.press(&["ArrowRight", "ArrowRight", "ArrowLeft"]);
    tab.sees("Step 3 of 5");
    tab.check();
    tab.click("Last");
    draws(&tab, "✓✓✓✓✓✓ 10");
    assert_eq!(
        tab.value("texts('#result')"),
        json!(["Found at position 10 after 19 comparisons."])
    );
    tab.click("Step");
    tab.press(&["End", "ArrowLeft"]);
    tab.sees("Step 4 of 5");
    tab.click("Play");
    tab.wait_for("shows('Step 5 of 5') && !!control('Play')");
    tab.click("First");
    tab.click("Back");
    tab.sees("Step 1 of 5");
}

#[test]
fn each_algorithm_marks_the_entries_that_it_reads() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let browser = Chromium::start(&course);
    let tab = Tab::signed_in(&browser, &site.student("example-1"));
    tab.choose("Algorithm", "Z");
    assert_eq!(tab.value("!control('Pattern')"), true);
    tab.fill("Text", "aaab");
    tab.follow("Draw");
    tab.click("Next");
    draws(&tab, "=✗.. 2 z[i] 1");
    assert_eq!(tab.value("texts('.values td:not(.unknown)')"), json!(["4", "2", "1"]));

    for (query, first) in [
        ("naive&text=<b>ก&pattern=<ก", "✓✗ 0"),
        ("failure&text=aab", "✓✗. 1 F(j) 0"),
        ("boyer-moore&text=abbab&pattern=abc", "..✗ 0 L(c) 1"),
        ("boyer-moore-full&text=axcab&pattern=abc", ".✗✓ 0 bc(else) 1,gs 1"),
        ("rabin-karp&text=cbab&pattern=ab&base=10&modulus=13", ".. 0 code 1,code 2"),
    ] {
        tab.open(&format!("/explain?algorithm={query}"));
        draws(&tab, first);
    }

    let long = "a".repeat(199);
    tab.open(&format!("/explain?algorithm=naive&text={long}b&pattern=b"));
    tab.click("Last");
    tab.wait_for("all('#pattern .same')[0].getBoundingClientRect().right < innerWidth");
}
