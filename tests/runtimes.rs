//! The manual's tables for Java and JavaScript: `cargo test --test runtimes`. It needs a JDK and
//! Node.js.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;

use harness::*;

fn course_with(language: &str) -> Course {
    let course = Course::sum("limits.time = 10");
    course.write("judge.toml", table_in_manual(language));
    course
}

fn java(body: &str) -> String {
    format!(
        "import java.util.*;\nclass Main {{ public static void main(String[] words) {{ {body} }} }}"
    )
}

#[test]
fn the_manuals_java_table_gives_each_verdict() {
    let course = course_with("java");
    let solve = "var in = new Scanner(System.in); System.out.println(in.nextInt() + in.nextInt());";
    accepted(&course.submit("sum.java", java(solve)));
    expect(&course.submit("sum.java", java("System.out.print(\"ห้า\");")), "WA", "got `ห้า`");
    expect(&course.submit("sum.java", java("oops")), "CE", "sum.java:2");
    expect(&course.submit("sum.java", java("System.out.print(words[1]);")), "RE", "");
    let hoard = "var all = new ArrayList<long[]>(); for (;;) all.add(new long[65536]);";
    expect(&course.submit("sum.java", java(hoard)), "MLE", "");
}

#[test]
fn java_needs_no_canary_to_tell_whose_fault_a_failure_is() {
    let course = Course::sum("limits.time = 10");
    let table = "[languages.java]\nextensions = ['java']\ncompile = ['javac', '{sources}']
        run = ['java', 'Main']";
    course.write("judge.toml", table);
    accepted(&course.submit("sum.java", java("System.out.print(5);")));
    expect(&course.submit("sum.java", "class Other {}"), "RE", "");
    course.write("judge.toml", table.replace("'javac',", "'javac', '-J-Xoops',"));
    expect(&course.submit("sum.java", java("System.out.print(5);")), "JE", "-Xoops");
}

#[test]
fn the_manuals_javascript_table_gives_each_verdict() {
    let course = course_with("javascript");
    let solve = "const [a, b] = require('fs').readFileSync(0, 'utf8').split(' ').map(Number);
        console.log(a + b);";
    accepted(&course.submit("sum.js", solve));
    let by_line = "require('readline').createInterface({ input: process.stdin })
        .on('line', line => console.log(line.length + 2));";
    accepted(&course.submit("sum.js", by_line));
    expect(&course.submit("sum.js", "console.log(("), "CE", "sum.js:1");
    expect(&course.submit("sum.js", "null.oops"), "RE", "");
}
