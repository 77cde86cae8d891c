//! Starting and stopping a site, its data folder, and its address.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::*;
use crate::running::{Client, Reply, Site};

fn mode(course: &Course, path: &str) -> u32 {
    fs::metadata(course.path(path)).expect("it exists").permissions().mode() & 0o777
}

fn sign_in(browser: Client, user: &Client) -> Reply {
    browser.post_form("/sign-in", &[("id", &user.id), ("password", &user.password)])
}

#[test]
fn a_site_does_not_start_without_the_whole_sandbox() {
    let course = Course::sum("");
    let mut gcc = course.program("gcc");
    gcc.arg(in_repository("tests/programs/deny.c")).args(["-o", "deny"]);
    assert_eq!(Ran::of(&mut gcc).status, 0);
    let serve = ["serve", "--listen", "127.0.0.1:0"];
    for (call, errno, cause) in [
        (libc::SYS_landlock_create_ruleset, libc::ENOSYS, "no Landlock"),
        (libc::SYS_landlock_restrict_self, libc::EPERM, "applying Landlock"),
        (libc::SYS_seccomp, libc::EPERM, "applying seccomp"),
    ] {
        let mut denied = course.program(course.path("deny"));
        let ran = Ran::of(denied.args([&call.to_string(), &errno.to_string(), JUDGE]).args(serve));
        ran.refused(&["needs the whole sandbox", cause]);
        assert!(!ran.stderr.contains("--no-sandbox"), "{}", ran.stderr);
    }
    for flag in ["--no-sandbox", "--fresh", "--url=judge.example", "--url=https://a.example/b"] {
        let name = flag.split('=').next().unwrap();
        course.judge(&[&serve[..], &[flag]].concat()).refused(&[name]);
    }
    assert!(!course.path("judge-data").exists());
}

#[test]
fn a_signal_stops_a_site_tidily_and_what_was_running_is_judged_later() {
    let course = Course::sum("limits.time = 30");
    course.write("problems/broken/problem.toml", "title = ");
    // The program runs until this file appears.
    fs::create_dir(course.path("../gate")).unwrap();
    course.write("judge.toml", format!("languages.c.readable = [{:?}]", course.path("../gate")));
    let gate = course.path("../gate/open");
    let waiting = c(&format!("while (!fopen({gate:?}, \"r\")) usleep(10000); {SOLVE}"));

    let mut site = Site::start(&course);
    mentions(&site.log(), &["problems/broken/problem.toml", "every problem is open"]);
    let student = site.student("example-a");
    let id = student.submit("sum", &waiting);
    for signal in [Signal::TERM, Signal::INT] {
        wait_until("it runs", || !course.processes().is_empty());
        kill_process(Pid::from_child(&site.process), signal).unwrap();
        assert_eq!(site.process.wait().unwrap().code(), Some(0), "{}", site.log());

        let mut more_output = String::new();
        site.process.stdout.take().unwrap().read_to_string(&mut more_output).unwrap();
        assert_eq!(more_output, "");
        wait_until("its programs have ended", || course.processes().is_empty());
        assert_eq!(fs::read_dir(course.path("../tmp")).unwrap().count(), 0);
        site = Site::start(&course);
    }
    fs::write(gate, "").unwrap();
    accepted(&student.at(&site).done(id)["report"]);
}

#[test]
fn the_data_folder_is_private_and_no_compiler_or_submission_can_read_it() {
    // An ordinary user runs it, where the tests can choose.
    let course = Course::sum("").run_by(*users().last().unwrap());
    let shared = course.write("../shared/five.h", "#define FIVE 5\n").with_file_name("");
    let shared = shared.canonicalize().unwrap();
    course.write("judge.toml", format!("languages.c.readable = [{shared:?}]"));
    let site = Site::start_with(&course, &["--data", "../shared/new/data"]);
    let student = site.user(&["example-a", "--data", "../shared/new/data"]);
    course.write("../shared/new/data/five.h", "#define FIVE 5\n");

    let verdict = |source: String| student.done(student.submit("sum", &source))["verdict"].clone();
    let including =
        |name| verdict(format!("#include {:?}\n{}", shared.join(name), c("printf(\"%d\", FIVE);")));
    assert_eq!([including("five.h"), including("new/data/five.h")], ["AC", "CE"]);
    let opens = |name: &str| format!("open({:?}, O_RDONLY) >= 0", shared.join(name));
    let hidden = ["", "five.h", "judge.sqlite", "judge.sqlite-wal"];
    let hidden = hidden.map(|name| opens(&format!("new/data/{name}"))).join(" || ");
    assert_eq!(verdict(c(&format!("if ({} && !({hidden})) puts(\"5\");", opens("five.h")))), "AC");

    assert_eq!(mode(&course, "../shared/new/data"), 0o700);
    assert_eq!(course.read("../shared/new/data/.gitignore"), "*\n");
}

#[test]
fn a_data_folder_that_holds_other_things_is_left_as_it_is_but_the_database_is_private() {
    let course = Course::sum("");
    for folder in ["empty", "."] {
        fs::create_dir_all(course.path(folder)).unwrap();
        fs::set_permissions(course.path(folder), fs::Permissions::from_mode(0o755)).unwrap();
        assert_eq!(course.judge(&["users", "add", "example-a", "--data", folder]).status, 0);
    }
    let modes = ["empty", ".", "judge.sqlite"].map(|path| mode(&course, path));
    assert_eq!(modes, [0o700, 0o755, 0o600]);
    assert!(!course.path(".gitignore").exists());
}

#[test]
fn a_site_answers_only_to_its_own_names_and_believes_only_its_own_proxy() {
    let course = Course::sum("");
    let status = |site: &Site, host| site.nobody().with_header("Host", host).get("/healthz").status;
    let cookie = |site: &Site, user: &Client| {
        let browser = site.nobody().with_header("X-Forwarded-Proto", "https");
        sign_in(browser, user).header("set-cookie").to_string()
    };

    let plain = Site::start(&course);
    let hosts = ["localhost:1", "[::1]:1", "judge.example", "localhost.example"];
    assert_eq!(hosts.map(|host| status(&plain, host)), [200, 200, 421, 421]);
    let plain_cookie = cookie(&plain, &plain.student("example-a"));
    mentions(&plain_cookie, &["HttpOnly", "SameSite=Lax"]);
    assert!(!plain_cookie.contains("Secure"), "{plain_cookie}");

    let flags = ["--data", "other", "--proxy", "127.0.0.1", "--url", "https://Judge.example:443/"];
    let proxied = Site::start_with(&course, &flags);
    assert_eq!(hosts.map(|host| status(&proxied, host)), [200, 200, 200, 421]);
    let user = proxied.user(&["example-a", "--data", "other"]);
    let secure_cookie = cookie(&proxied, &user);
    assert!(secure_cookie.starts_with("__Host-") && secure_cookie.ends_with("; Secure"));

    // A browser keeps one set of cookies for all the ports of a host.
    let name = |cookie: &str| cookie.split('=').next().unwrap().to_string();
    assert_ne!(name(sign_in(proxied.nobody(), &user).header("set-cookie")), name(&plain_cookie));
}
