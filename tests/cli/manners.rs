//! Help, errors, colour, exit statuses and the shape of the JSON.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::harness::*;

#[test]
fn the_report_has_every_fixed_key() {
    let report = Course::sum("").submit("a.c", c(SOLVE));
    let fixed = serde_json::json!({
        "schema": 1, "problem": "sum", "language": "c", "verdict": "AC",
        "score": 100, "max_score": 100, "counterexample": null, "hints": [],
    });
    for (key, value) in fixed.as_object().unwrap() {
        assert_eq!(report.get(key), Some(value), "{key}");
    }
    assert!(report["compile"]["ok"] == true && report["compile"]["message"].is_string());
    let test = &report["tests"][0];
    assert!(["name", "group", "verdict", "message"].iter().all(|key| test[key].is_string()));
    assert!(
        ["cpu_ms", "wall_ms", "memory_kib"].iter().all(|key| test[key].as_f64().unwrap() > 0.0)
    );
}

#[test]
fn a_bad_toml_file_gets_its_line_the_cause_and_a_suggestion() {
    let cases: [(&str, &[&str]); 7] = [
        (
            "[limits]\ntiem = 1",
            &["problem.toml:3:1", "tiem = 1", "unknown key `tiem`", "did you mean `time`"],
        ),
        ("[compare]\nmode = 'token'", &["problem.toml:3", "did you mean `tokens`"]),
        (
            "[limits]\nmemory = '1 ton'",
            &["problem.toml:3", "`1 ton` is not a size", "write \"256MiB\""],
        ),
        ("order = “3”", &["problem.toml:2", "straight \"quotes\""]),
        ("[[groups]]\npoints = 1", &["problem.toml:2", "`name` is missing"]),
        ("[[input]]\nname = 'n'\ntype = 'integer'", &["problem.toml:2", "`n` has no `range`"]),
        ("format = 2\nfuture = true", &["problem.toml:2", "format 2", "newer judge"]),
    ];
    for (settings, phrases) in cases {
        Course::sum(settings).judge(&["list", "--json"]).refused(phrases);
    }
    let course = Course::sum("");
    course.write("judge.toml", "format = 2");
    course.judge(&["list"]).refused(&["judge.toml:1", "newer judge"]);
}

#[test]
fn a_wrong_call_is_refused_with_a_way_forward() {
    let course = Course::empty();
    course.write("zarrey.c", "");
    course.write("z-array.java", "");
    course.judge(&["show", "z-aray"]).refused(&["no problem `z-aray`", "did you mean `z-array`"]);
    course.judge(&["show", "../x"]).refused(&["judge list"]);
    course
        .judge(&["test", "zarrey.c"])
        .refused(&["judge test ID zarrey.c", "did you mean `z-array`"]);
    course.judge(&["test", "z-array"]).refused(&["judge test z-array FILE"]);
    course.judge(&["test", "z-array", "gone.c"]).refused(&["cannot read gone.c"]);
    course.judge(&["test", "z-array.java"]).refused(&["known language", "judge.toml"]);
    course.judge(&["test", "-j0", "zarrey.c"]).refused(&["--jobs"]);
    course.judge(&["grade", "nowhere"]).refused(&["nowhere"]);
}

#[test]
fn every_command_has_help_with_an_example() {
    let course = Course::empty();
    let help = course.judge(&["--help"]).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"grade"), "{help}");
    for command in commands.into_iter().filter(|command| !["help", ""].contains(command)) {
        mentions(
            &course.judge(&[command, "--help"]).stdout,
            &["Example", &format!("  judge {command}")],
        );
    }
}

#[test]
fn colour_needs_a_terminal_and_no_no_color() {
    let course = Course::empty();
    let on_terminal = |no_color: &str| {
        let mut script = course.program("script");
        script
            .args(["-qec", &format!("{JUDGE} list"), "/dev/null"])
            .env("TERM", "xterm")
            .env("NO_COLOR", no_color);
        Ran::of(&mut script).stdout
    };
    assert!(on_terminal("").contains("\x1b["));
    for plain in [on_terminal("1"), course.judge(&["list"]).stdout] {
        assert!(plain.contains("z-array") && !plain.contains('\x1b'), "{plain}");
    }
}

#[test]
fn the_verdict_is_printed_while_the_diagnosis_goes_on() {
    let course = Course::sum(
        "input = [{ name = 'a', type = 'integer', range = [0, 1000000] },
        { name = 'b', type = 'integer', range = [0, 1000000], same_line = true }]",
    );
    course.write("reference/sum.c", c(SOLVE));
    course.write("sum.c", c(SOLVE));
    let mut command = course.command(&["test", "sum.c", "--stress=1min"]);
    let mut judge = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(judge.stdout.take().unwrap()).lines().map_while(Result::ok);
    assert!(lines.any(|line| line.starts_with("Accepted (AC)")));
    judge.kill().unwrap();
    judge.wait().unwrap();
    assert_eq!(lines.next(), None, "the search had ended and left its note");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = Ran::of(Course::empty().command(&["show", "z-array"]).stdout(writer));
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
}
