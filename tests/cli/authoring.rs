//! `judge new`, the smallest problems, and `judge pack`.

use crate::harness::*;

#[test]
fn the_manuals_walk_from_new_to_pack_works() {
    let printed = Course::empty().follow("docs/authoring.md");
    mentions(
        &printed,
        &[
            "0 faults, 0 warnings",
            "left out 3 hidden tests",
            "only the visible tests ran",
            "40/40 points",
        ],
    );
}

#[test]
fn new_overwrites_nothing() {
    let course = Course::sum("");
    course.judge(&["new", "sum"]).refused(&["already there"]);
    course.judge(&["new", "a b"]).refused(&["cannot be an id"]);
    course.write("reference/mine.rs", "my work");
    course.judge(&["new", "mine"]).refused(&["reference/mine.rs is already there"]);
    assert!(
        course.read("reference/mine.rs") == "my work" && !course.path("problems/mine").exists()
    );
}

#[test]
fn a_description_and_a_reference_are_a_whole_problem_and_so_is_a_folder_of_tests() {
    let course = Course::sum("");
    course.problem("drawn", TWO_NUMBERS, &[]);
    course.write("reference/drawn.rs", REFERENCE);
    let summary = course.judge(&["verify", "--json"]).json();
    assert_eq!(
        (&summary["ok"], column(&summary["problems"], "tests")),
        (&true.into(), "21 1".into())
    );
    mentions(&course.judge(&["show", "drawn"]).stdout, &["Sample 1 output"]);
}

#[test]
fn a_handout_holds_nothing_secret_and_judges_the_visible_tests() {
    let settings = format!(
        "# SECRET remark\nhints = ['Add.']\nvalidator.program = 'valid.c'\n\
         checker.program = 'check.c'\n{TWO_NUMBERS}
        [[groups]]\nname = 'open'\npoints = 30\nrandom = {{ count = 1, seed = 8675309 }}\n\
        generate = ['pair 11']
        [[groups]]\nname = 'SECRET'\npoints = 70\nhidden = true\ntests = ['1']\n\
        generate = ['pair 987']
        [[solutions]]\nfile = 'solutions/a.c'\nexpect = 'WA'\nhint = 'SECRET hint'"
    );
    let course = Course::sum(&settings);
    course.write("judge.toml", "# SECRET setting\nlimits.time = 3");
    course.write("problems/sum/tests/1.in", "765 432\n");
    course.write("problems/sum/tests/1.ans", "1197\n");
    course.write("problems/sum/statement.md", "Add. ![A sum](sum.svg)");
    course.write(
        "problems/sum/check.c",
        crate::checkers::helper("return number(stdin) != number(fopen(word[3], \"r\"));"),
    );
    course.write(
        "generators/pair.c",
        "// SECRET\nint main(int n, char **v) { __builtin_printf(\"%s 1\\n\", v[1]); }",
    );
    course.write("reference/sum.rs", format!("// SECRET\n{REFERENCE}"));
    course.write("problems/sum/sum.svg", "<svg/>");
    for file in ["solutions/a.c", "valid.c", "notes.md", "proof.svg"] {
        course.write(&format!("problems/sum/{file}"), "int main() {} // SECRET");
    }
    assert_eq!(course.judge(&["pack"]).status, 0);

    let everything = format!("{:?}", files_in(&course.path("handout")))
        .replace(course.path("").to_str().unwrap(), "");
    mentions(
        &everything,
        &["starter.c", "starter.cpp", "starter.rs", "open-random-1.ans", "11 1", "Add.", "<svg/>"],
    );
    for secret in ["SECRET", "8675309", "987", "765 432", "1197", "pair", "reference/"] {
        assert!(!everything.contains(secret), "{secret} in {everything}");
    }
    course.write("handout/sum.c", c(SOLVE));
    let report =
        Ran::of(course.command(&["test", "--json", "sum.c"]).current_dir(course.path("handout")))
            .json();
    accepted(&report);
    assert_eq!(report["max_score"], 30);
    mentions(
        text(&report["notes"][0]),
        &["only the visible tests ran", "2 hidden tests, worth 70 points"],
    );
    course.write("class/a/sum.c", c(SOLVE));
    course.write("sheet.csv", "Identifier,Full name,Grade\n");
    let grade = |flags: &[&str]| {
        Ran::of(
            course.command(&["grade", "../class"]).args(flags).current_dir(course.path("handout")),
        )
    };
    mentions(&grade(&[]).stderr, &["not the final marks"]);
    grade(&["--gradebook", "../sheet.csv"]).refused(&["is a handout"]);
    course.judge(&["pack"]).refused(&["handout is already there"]);
}

#[test]
fn hidden_random_tests_get_a_seed_of_their_own_or_a_warning() {
    let course = Course::sum("");
    let [first, second] = ["a", "b"].map(|id| {
        course.judge(&["new", id]);
        let manifest = course.read(&format!("problems/{id}/problem.toml"));
        manifest.lines().find(|line| line.contains("seed =")).unwrap().to_string()
    });
    assert_ne!(first, second);
    let groups = "groups = [{ name = '1' }, { name = 'g', hidden = true, random.count = 1 }]";
    course.problem("sum", &format!("{TWO_NUMBERS}\n{groups}"), &[]);
    mentions(&course.judge(&["pack", "sum"]).stderr, &["group `g` of sum", "`seed`"]);
}

#[test]
fn a_visible_group_leaves_alone_the_tests_named_after_a_hidden_one() {
    let course = Course::sum("");
    let groups = "groups = [{ name = '1', points = 1 }, { name = '1-hidden', hidden = true }]";
    course.problem("sum", groups, &[("1-hidden-1", "765 432", "1197")]);
    assert_eq!(course.judge(&["pack"]).status, 0);
    assert!(!format!("{:?}", files_in(&course.path("handout"))).contains("765 432"));
}
