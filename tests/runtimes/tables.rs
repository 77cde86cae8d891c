//! Tables that describe a whole language.

use crate::harness::*;
use crate::java;

#[test]
fn a_whole_java_table_takes_nothing_from_the_preset() {
    let course = Course::sum("limits.time = 10");
    course.write("judge.toml", include_str!("../formats/languages-1/java.toml"));
    let solve = "var in = new Scanner(System.in); System.out.println(in.nextInt() + in.nextInt());";
    accepted(&course.submit("sum.java", java(solve)));
    expect(&course.submit("sum.java", java("System.out.print(\"ห้า\");")), "WA", "got `ห้า`");
    expect(&course.submit("sum.java", "public class Main {}"), "CE", "sum.java:1");
    let hoard = "var all = new ArrayList<long[]>(); for (;;) all.add(new long[65536]);";
    expect(&course.submit("sum.java", java(hoard)), "MLE", "more than 256 MiB");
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
    let course = Course::sum("limits.time = 10");
    course.write("judge.toml", table_in_manual("javascript"));
    let solve = "const [a, b] = require('fs').readFileSync(0, 'utf8').split(' ').map(Number);
        console.log(a + b);";
    accepted(&course.submit("sum.js", solve));
    let by_line = "require('readline').createInterface({ input: process.stdin })
        .on('line', line => console.log(line.length + 2));";
    accepted(&course.submit("sum.js", by_line));
    expect(&course.submit("sum.js", "console.log(("), "CE", "sum.js:1");
    expect(&course.submit("sum.js", "null.oops"), "RE", "");
}
