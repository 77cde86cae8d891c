//! Starters, hints and progress.

use crate::harness::*;

#[test]
fn a_starter_compiles_and_reads_every_kind_of_field() {
    let lines = "{ name = 'rows', type = 'lines', COUNT, fields = [
        { name = 'word', type = 'string', alphabet = 'a-z', length = [1, 9] },
        { name = 'type', type = 'integer', range = [0, 99] }] }";
    let by_word = format!(
        "{{ name = 'n', type = 'integer', range = [1, 9] }},
        {{ name = 'm', type = 'integer', range = [1, 9], same_line = true }},
        {{ name = 'items', type = 'list', length = 'n + 1', range = [0, 9] }}, {}",
        lines.replace("COUNT", "length = 'm'")
    );
    let by_line = format!(
        "{{ name = 'n', type = 'integer', range = [1, 9] }},
        {{ name = 'text', type = 'string', alphabet = 'a-z ', length = [0, 9] }},
        {{ name = 'items', type = 'list', length = [0, 9], range = [0, 9] }}, {}",
        lines.replace("COUNT", "length = [0, 9]")
    );
    // Each prints the last field of each line, which is only right if all before it was read.
    let languages = [
        ("c", "sum.c", "&type_);", "printf(\"%lld \", type_ + items[1]);"),
        ("cpp", "sum.cpp", ">> type_;", "std::cout << type_ + items[1] << ' ';"),
        (
            "rust",
            "sum.rs",
            "type_: i64 = parts.1.parse().unwrap();",
            "println!(\"{}\", type_ + items[1]);",
        ),
    ];
    let layouts =
        [(by_word, "2 2\n4 5 6\nab 10\ncd 20\n"), (by_line, "2\n a b\n4 5\nab 10\ncd 20\n")];
    in_parallel(layouts, |(fields, input)| {
        let course = Course::sum("");
        course.problem("sum", &format!("input = [{fields}]"), &[("1", input, "15 25")]);
        for (language, file, after, print) in languages {
            assert_eq!(course.judge(&["start", "sum", "--lang", language]).status, 0);
            assert!(course.read(file).contains(after), "{}", course.read(file));
            accepted(
                &course.submit(file, course.read(file).replace(after, &format!("{after} {print}"))),
            );
        }
    });
}

#[test]
fn start_never_overwrites_work_and_remembers_the_language() {
    let course = Course::empty();
    mentions(&course.judge(&["start", "find-all", "--lang", "c"]).stdout, &["Wrote find-all.c"]);
    mentions(&course.judge(&["start", "z-array"]).stdout, &["Wrote z-array.c."]);
    course.write("z-array.c", "my work");
    course.judge(&["start", "z-array"]).refused(&["z-array.c is already there"]);
    assert_eq!(course.read("z-array.c"), "my work");
    course.judge(&["start", "z-array", "--lang", "cobol"]).refused(&["c, cpp, rust"]);
}

#[test]
fn an_authors_own_starter_is_preferred() {
    let course = Course::sum("");
    course.write("problems/sum/starter.cpp", "// Yours.\n");
    course.judge(&["start", "sum"]);
    assert_eq!(course.read("sum.cpp"), "// Yours.\n");
}

#[test]
fn each_call_gives_one_more_hint() {
    let course = Course::sum("hints = ['First.', 'Second.']");
    let shown = [(); 3].map(|()| course.judge(&["hint", "sum"]).stdout);
    assert_eq!(shown[0], "Hint 1 of 2: First.\n");
    assert!(shown[1].ends_with("Hint 2 of 2: Second.\n") && shown[1] == shown[2]);
}

#[test]
fn the_current_exercise_moves_on_once_it_is_solved() {
    let course = Course::sum("order = 1\nhints = ['Add.']");
    course.problem("echo", "order = 2\nhints = ['Repeat.']", &[("1", "2 3", "5")]);
    let says =
        |command: &[&str], phrases: &[&str]| mentions(&course.judge(command).stdout, phrases);
    course.judge(&["test"]).refused(&["the current exercise is sum", "judge start"]);
    says(&["start", "--lang", "c"], &["Wrote sum.c"]);
    says(&["start"], &["Go on with sum.c"]);
    says(&["hint"], &["sum", "Add."]);
    course.write("sum.c", c(SOLVE));
    says(&["test", "--quick"], &["sum.c", "Accepted"]);

    says(&["hint"], &["echo", "Repeat."]);
    let again = course.judge(&["test", "--quick"]);
    mentions(&(again.stdout + &again.stderr), &["sum.c", "The next exercise is echo"]);
    says(&["start"], &["Wrote echo.c"]);
    says(&["start", "sum", "--lang", "rust"], &["Wrote sum.rs"]);
    says(&["hint"], &["Add."]);
    course.write("echo.c", c(SOLVE));
    says(&["test", "echo", "--quick"], &["echo.c", "Accepted"]);
    says(&["start"], &["Every problem is solved"]);
}

#[test]
fn the_list_shows_the_best_result_so_far() {
    let course = Course::sum("");
    let standing = || course.judge(&["list", "--json"]).json()["problems"][0]["progress"].clone();
    assert!(standing()["best"].is_null());
    for (body, best) in [("", "WA 0"), (SOLVE, "AC 100"), ("abort();", "AC 100")] {
        course.submit("a.c", c(body));
        assert_eq!(format!("{} {}", text(&standing()["verdict"]), standing()["best"]), best);
    }
    mentions(&course.judge(&["list"]).stdout, &["✓ sum Sum 100/100", "1 of 1 solved"]);
}

#[test]
fn a_newer_progress_file_is_refused_and_left_alone() {
    let course = Course::sum("");
    course.write(".judge-progress.toml", "format = 2\n");
    course.judge(&["list"]).refused(&[".judge-progress.toml:1", "newer judge"]);
    course.write("sum.c", c(SOLVE));
    let ran = course.judge(&["test", "sum.c"]);
    assert_eq!((ran.status, course.read(".judge-progress.toml").as_str()), (0, "format = 2\n"));
    mentions(&ran.stderr, &["progress was not saved"]);
}

#[test]
fn the_commands_in_the_students_manual_run() {
    mentions(
        &Course::empty().follow("docs/students.md"),
        &[
            "0 of 14 solved",
            "Wrote find-all.c",
            "Hint 1 of 3",
            "19 comparisons",
            "it fails",
            "The smallest failing case is test seed-",
        ],
    );
}
