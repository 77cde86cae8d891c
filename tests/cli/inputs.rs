//! Trees, graphs, grids and cases in `[[input]]`: their starters, their exported validator, and
//! the counterexamples that they give.

use std::fs::File;

use crate::harness::*;

/// Every kind of field that is made of several lines or has a rule of its own.
const CASES: &str = "input = [
    { name = 't', type = 'integer', range = [1, 9] },
    { name = 'cases', type = 'cases', length = 't', total = { n = 6 }, fields = [
        { name = 'n', type = 'integer', range = [1, 9] },
        { name = 'm', type = 'integer', range = [0, 9], same_line = true },
        { name = 'x', type = 'real', range = [-1, 9.5], decimals = 2, same_line = true },
        { name = 'order', type = 'permutation', length = 'n' },
        { name = 'sizes', type = 'list', length = 'n', range = [0, 9], decimals = 1, \
        sorted = true, distinct = true },
        { name = 'tree', type = 'tree', vertices = 'n', weight = [1, 9] },
        { name = 'dag', type = 'graph', vertices = 'n', edges = 'm', first = 0, directed = true, \
        acyclic = true, simple = true, connected = true },
        { name = 'maze', type = 'grid', rows = 2, columns = 'n', alphabet = '.#S', once = 'S' },
        { name = 'costs', type = 'grid', rows = 2, columns = 'n', range = [0, 9] },
    ] },
]";

const CASE: &str =
    "3 3 2.5\n3 1 2\n0.5 1 7.5\n1 2 4\n3 2 9\n0 1\n1 2\n0 2\n..#\nS..\n1 2 3\n4 5 6\n";

#[test]
fn a_starter_keeps_all_that_it_reads() {
    let languages = [
        (
            "c",
            "sum.c",
            "printf(\"%.1f\\n\", x + sizes[2] + order[0] + tree[1].weight + dag[2].to \
            + maze[1][0] + costs[1][2]);",
        ),
        (
            "cpp",
            "sum.cpp",
            "printf(\"%.1f\\n\", x + sizes[2] + order[0] + tree[1].weight \
            + dag[2].to + maze[1][0] + costs[1][2]);",
        ),
        (
            "rust",
            "sum.rs",
            "println!(\"{:.1}\", x + sizes[2] + (order[0] + tree[1].2 + dag[2].1 \
            + maze[1][0] as i64 + costs[1][2]) as f64);",
        ),
    ];
    // A space in an alphabet makes a starter read by line, and with no `t` it reads to the end.
    let by_line = CASES.replace(".#S", ".# S").replace("length = 't'", "length = [1, 9]");
    in_parallel([CASES.to_string(), by_line], |settings| {
        let course = Course::sum("");
        course.problem("sum", &settings, &[("1", &format!("2\n{CASE}{CASE}"), "113.0 113.0")]);
        for (language, file, print) in languages {
            assert_eq!(course.judge(&["start", "sum", "--lang", language]).status, 0);
            let place = "// Work out the answer to this case, and print it.";
            accepted(&course.submit(file, course.read(file).replace(place, print)));
        }
    });
}

#[test]
fn an_exported_validator_checks_every_rule() {
    let course = Course::empty();
    course.write("judge.toml", "");
    let valid = format!("1\n{CASE}");
    course.problem("sum", &format!("reference = 'a.c'\n{CASES}"), &[("1", &valid, "")]);
    course.write("problems/sum/a.c", "int main(void) {}");
    assert_eq!(course.judge(&["export", "sum"]).status, 0);
    let compile = ["-Wall", "-Werror", "sum/input_validators/input.c", "-o", "valid"];
    assert_eq!(Ran::of(course.program("gcc").args(compile)).stderr, "");
    let check = |input: &str| {
        let input = File::open(course.write("stdin", input)).expect("our file");
        Ran::of(course.program(course.path("valid")).stdin(input))
    };
    assert_eq!([&valid, &format!("2\n{CASE}{CASE}")].map(|input| check(input).status), [42; 2]);
    mentions(&check(&format!("3\n{CASE}{CASE}{CASE}")).stderr, &["a total"]);
    let faults = [
        ("2.5", "2.555", "decimals"),
        ("2.5", "9.51", "`x`"),
        ("3 1 2", "3 1 1", "a permutation"),
        ("0.5 1 ", "1.5 1 ", "sorted"),
        ("0.5 1 ", "1.0 1 ", "distinct"),
        ("3 2 9", "2 1 9", "`tree`: expected no cycle"),
        ("3 2 9", "3 2 10", "`tree`"),
        ("0 2\n", "2 0\n", "`dag`: expected no cycle"),
        ("0 2\n", "0 1\n", "no edge twice"),
        ("1 2\n0 2\n", "0 1\n0 1\n", "connected"),
        ("0 2\n", "0 3\n", "`dag`"),
        ("..#", "..", "`maze`"),
        ("..#", "..S", "once"),
        ("4 5 6\n", "", "another row"),
    ];
    for (right, wrong, cause) in faults {
        let ran = check(&valid.replace(right, wrong));
        assert_eq!(ran.status, 43, "{wrong}");
        mentions(&ran.stderr, &[cause]);
    }
}

#[test]
fn a_same_line_with_no_effect_still_loads_and_is_a_fault_in_verify() {
    let course = Course::sum("");
    let settings = "[[input]]\nname = 'pairs'\ntype = 'lines'\nlength = 1\nfields = [
        { name = 'a', type = 'integer', range = [0, 9] },
        { name = 'b', type = 'integer', range = [0, 9], same_line = false }]";
    course.problem("sum", settings, &[("1", "2 3\n", "5\n")]);
    accepted(&course.submit("sum.c", c(SOLVE)));
    let verified = course.judge(&["verify"]);
    assert_eq!(verified.status, 1);
    mentions(&verified.stdout, &["the field `b` has a `same_line` with no effect"]);
}

#[test]
fn a_shape_belongs_to_a_batch_and_a_wrong_solution_gets_a_small_tree() {
    let course = Course::empty();
    let example = |file: &str| {
        let folder = in_repository("examples/algorithms/problems/tree-diameter");
        std::fs::read_to_string(folder.join(file)).expect("the example has it")
    };
    let manifest = example("problem.toml").replace("200_000", "2000");
    let manifest = manifest.split("[[solutions]]").next().unwrap();
    course.write("judge.toml", "");
    course.write("problems/sum/problem.toml", manifest);
    let reference = "solutions/two-searches.c";
    course.write(&format!("problems/sum/{reference}"), example(reference));
    course.write("sum.c", example("solutions/twice-the-depth.c"));
    let report = course.report(&["sum", "sum.c"]);
    assert_eq!(report["counterexample"]["input"], "2\n1 2\n");

    let misplaced = manifest.replace("input = { n", "input = { edges = { shape = 'path' }, n");
    course.write("problems/sum/problem.toml", misplaced);
    course.judge(&["show", "sum"]).refused(&["the `shape` of `edges` has no effect here"]);
}
