//! What instructors and assistants see and change.

use crate::harness::*;
use crate::running::Site;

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
