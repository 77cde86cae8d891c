//! The presets for Python and Java, and tables for other runtimes: `cargo test --test runtimes`. It
//! needs a JDK, PyPy and Node.js.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "../cli/harness.rs"]
mod harness;

mod containment;
mod presets;
mod tables;

use harness::Course;

/// The problem `sum` with these settings, in a workspace that has both presets.
fn course_with_presets(settings: &str) -> Course {
    let course = Course::sum(settings);
    course.write("judge.toml", "[languages.python]\n[languages.java]\n");
    course
}

/// A Java program whose `main` has this body, from its second line on.
fn java(body: &str) -> String {
    format!(
        "import java.util.*; class Main {{ \
         public static void main(String[] words) throws Exception {{\n{body} }} }}"
    )
}
