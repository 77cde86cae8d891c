//! The routes that scripts use.

use crate::harness::*;
use crate::running::Site;

#[test]
fn a_submission_is_judged_and_only_its_student_and_the_instructor_see_it() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let owner = site.student("example-a");
    assert_eq!(owner.get("/api/v1/problems").json()["problems"][0]["id"], "sum");
    let id = owner.submit("sum", &c(SOLVE));
    assert_eq!(owner.done(id)["report"]["verdict"], "AC");

    let path = format!("/api/v1/submissions/{id}");
    let others = [site.nobody(), site.student("example-b"), site.instructor()];
    assert_eq!(others.map(|other| other.get(&path).status), [401, 404, 200]);
    assert_eq!(owner.get("/nowhere").status, 404);
    mentions(&owner.get("/nowhere").text(), &["Check the address", "Sign out"]);
}
