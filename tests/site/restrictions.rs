//! An assignment's `languages`, and a problem's `[forbid]`, on the site.

use crate::harness::*;
use crate::running::Site;

#[test]
fn an_assignment_offers_and_takes_only_its_languages() {
    let course = Course::sum("");
    course.problem("sum", "forbid.c = ['scanf']", &[("sample-1", "2 3\n", "5\n")]);
    course.write("assignments/week.toml", "problems = ['sum']\nlanguages = ['rust']\n");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let page = || student.get("/problems/sum").text();
    mentions(&page(), &["Write it in Rust.", r#"<option value="rust""#]);
    assert!(!page().contains(r#"<option value="c""#) && !page().contains("Forbidden"));

    let source = c(SOLVE);
    let try_out = || {
        let form = [("language", "c"), ("source", &source)];
        let run = student.upload("/problems/sum/run", &form, &[]);
        let result = || student.get(&format!("{}/result", run.header("location"))).text();
        wait_until("it is done", || result().contains(r#"data-state="done""#));
        result()
    };
    let submit = || student.done(student.submit("sum", &source)).to_string();
    [try_out(), submit()].iter().for_each(|said| mentions(said, &["Write it in Rust."]));

    course.write("assignments/week.toml", "problems = ['sum']\n");
    wait_until("C is allowed", || page().contains("Forbidden in C: scanf."));
    mentions(&site.instructor().get("/class/problems").text(), &["1 judged on an older version"]);
    [try_out(), submit()].iter().for_each(|said| mentions(said, &["this problem forbids"]));
}
