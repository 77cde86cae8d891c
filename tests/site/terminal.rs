//! `judge login`, `judge submit` and `judge logout`, from a folder that is no workspace.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::json;

use crate::accounts::between;
use crate::harness::*;
use crate::running::Site;

const SAVED: &str = "settings/judge/login.toml";

/// The judge on a student's own computer, which has no compiler.
fn command(home: &Course, arguments: &[&str]) -> Command {
    let mut command = home.command(arguments);
    command.env("XDG_CONFIG_HOME", home.path("settings")).env("PATH", "");
    command.env_remove("JUDGE_URL").env_remove("JUDGE_TOKEN");
    command
}

fn run(home: &Course, arguments: &[&str]) -> Ran {
    Ran::of(&mut command(home, arguments))
}

fn log_in(home: &Course, arguments: &[&str], input: &str) -> Ran {
    let input = std::fs::File::open(home.write("typed", input)).expect("a file");
    Ran::of(command(home, &[&["login"], arguments].concat()).stdin(input))
}

#[test]
fn a_student_logs_in_submits_a_file_with_its_headers_and_logs_out() {
    let (course, home) = (Course::sum(""), Course::empty());
    let site = Site::start(&course);
    let student = site.student("example-a");
    home.write("sum.c", "#include \"lib/solve.h\"\n".to_string() + &c("SOLVE"));
    home.write("lib/solve.h", format!("#define SOLVE {SOLVE}\n"));
    home.write("wrong.c", c("puts(\"0\");"));
    run(&home, &["submit", "sum.c"]).refused(&["not logged in", "judge login URL"]);
    log_in(&home, &[&site.url], "example-a\nwrong\n").refused(&["password is wrong"]);
    let typed = format!("Example-A\r\n{}\r\n", student.password);
    mentions(&log_in(&home, &[&site.url], &typed).stdout, &["as example-a"]);
    assert_eq!(home.path(SAVED).metadata().unwrap().permissions().mode() & 0o777, 0o600);

    let right = run(&home, &["submit", "sum.c", "--json"]);
    let report = right.json();
    assert_eq!((right.status, &report["files"]), (0, &json!(["sum.c", "lib/solve.h"])));
    assert_eq!(report["url"], format!("{}/submissions/1", site.url));
    let wrong = run(&home, &["submit", "sum", "wrong.c"]);
    assert_eq!(wrong.status, 1);
    mentions(&wrong.stdout, &["Wrong answer on test", "Input"]);
    mentions(&wrong.stderr, &["/submissions/2"]);
    run(&home, &["submit", "sun", "sum.c"]).refused(&["did you mean `sum`"]);
    run(&home, &["submit", "sum.c", "--assignment", "week"]).refused(&["no assignment `week`"]);

    let token = between(&home.read(SAVED), "token = \"", "\"");
    assert_eq!((run(&home, &["logout"]).status, home.path(SAVED).exists()), (0, false));
    let mut script = command(&home, &["submit", "sum.c"]);
    script.env("JUDGE_URL", &site.url).env("JUDGE_TOKEN", token);
    Ran::of(&mut script).refused(&["revoked", "judge login"]);
}

#[test]
fn a_closed_assignment_says_so_and_a_saved_token_goes_to_no_other_site() {
    let (course, home) = (Course::sum(""), Course::empty());
    let closed = "title = 'Week'\nproblems = ['sum']\ndue = 2001-01-01T00:00:00Z\n\
        closes = 2001-01-01T00:00:00Z\n";
    course.write("assignments/week.toml", closed);
    let site = Site::start(&course);
    let account = course.judge(&["users", "add", "example-a", "--json"]).json();
    assert_eq!(log_in(&home, &[&site.url, "--token"], text(&account["token"])).status, 0);
    home.write("sum/main.c", c(SOLVE));
    run(&home, &["submit", "sum"]).refused(&["has closed"]);
    let first_format = include_str!("../formats/login-1/login.toml");
    let first_format = first_format.replace("http://127.0.0.1:8080", &site.url);
    home.write(SAVED, first_format.replace("example-token", text(&account["token"])));
    run(&home, &["submit", "sum"]).refused(&["has closed"]);
    home.write(SAVED, first_format.replace("format = 1", "format = 2"));
    run(&home, &["submit", "sum"]).refused(&["install a newer judge"]);
    home.write(SAVED, first_format);

    let elsewhere = TcpListener::bind("127.0.0.1:0").unwrap();
    let other_url = format!("http://{}", elsewhere.local_addr().unwrap());
    let mut script = command(&home, &["submit", "sum"]);
    Ran::of(script.env("JUDGE_URL", &other_url)).refused(&["not logged in to"]);

    let impostor = TcpListener::bind("127.0.0.1:0").unwrap();
    script.env("JUDGE_URL", format!("http://{}", impostor.local_addr().unwrap()));
    script.env("JUDGE_TOKEN", "secret");
    let moved = format!("307 Moved\r\nLocation: {other_url}/\r\n\r\n");
    let shouting = "403 No\r\n\r\n{\"message\": \"\\u001b[2J\"}".to_string();
    let answering = std::thread::spawn(move || {
        for (answer, stream) in [moved, shouting].iter().zip(impostor.incoming().flatten()) {
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            write!(&stream, "HTTP/1.1 {answer}").unwrap();
        }
    });
    Ran::of(&mut script).refused(&["was not followed"]);
    Ran::of(&mut script).refused(&["\\x1b[2J"]);
    answering.join().unwrap();
    elsewhere.set_nonblocking(true).unwrap();
    assert!(elsewhere.accept().is_err());
}
