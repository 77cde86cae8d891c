//! Groups' demands in a function exercise, and on the site.

use crate::harness::*;
use crate::running::Site;

const GROUPS: &str = "groups = [
    { name = 'secret', points = 60, hidden = true, tests = ['*'] },
    { name = 'quality', points = 40, demands = [
        'no-leak', 'no-undefined-behaviour', 'no-warning',
    ] },
]";

#[test]
fn a_graders_warnings_are_not_the_students_and_a_leak_is_traced_to_the_function() {
    let course = Course::sum(GROUPS);
    let grader = "#include <stdio.h>\nint sum(int a, int b);\nint main(void) {\n\
        int a, b; if (b = scanf(\"%d\", &a)) scanf(\"%d\", &b); printf(\"%d\", sum(a, b));\n}";
    course.write("problems/sum/grader/grader.c", grader);
    let source = "#include <stdlib.h>\nint sum(int a, int b) {\n\
        int *total = malloc(sizeof *total);\nreturn *total = a + b;\n}";
    let demands = &course.submit("sum.c", source)["demands"];
    assert_eq!(column(demands, "verdict"), "RE AC AC", "{demands:#}");
    assert_eq!(column(&demands[0]["lines"], "line"), "3");
}

#[test]
fn the_site_shows_the_line_of_an_unmet_demand_and_nothing_of_the_hidden_test() {
    let course = Course::empty();
    course.write("judge.toml", "");
    course.problem("sum", GROUPS, &[("covert", "77777 1\n", "77778\n")]);
    let site = Site::start(&course);
    let student = site.student("example-a");
    let source = "#include <stdio.h>\nint main(void) { int a, b;\n\
        if (scanf(\"%d %d\", &a, &b) == 2) printf(\"%d\", a + b);\nvolatile int large = a * a;\n}";
    let id = student.submit("sum", source);
    let judged = student.done(id);
    assert_eq!((text(&judged["verdict"]), &judged["score"]), ("RE", &60.into()), "{judged:#}");
    let page = student.get(&format!("/submissions/{id}")).text();
    mentions(&page, &["Quality check failed", "3 demands met", "line 4", "too large for its"]);
    for shown in [judged.to_string(), page] {
        assert!(!shown.contains("77777") && !shown.contains("covert"), "{shown}");
    }
    mentions(&student.get("/problems/sum").text(), &["demands no memory leak"]);
}
