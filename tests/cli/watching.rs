//! `judge watch`, in a real pseudo-terminal.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Child;
use std::sync::{Arc, Mutex};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcgetattr, tcsetwinsize};

use crate::harness::*;

struct Terminal {
    keyboard: File,
    judge: Child,
    output: Arc<Mutex<Vec<u8>>>,
    settings: String,
}

impl Terminal {
    fn watch(course: &Course, arguments: &[&str]) -> Self {
        let keyboard = File::from(
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).expect("a pty"),
        );
        grantpt(&keyboard).and_then(|()| unlockpt(&keyboard)).expect("our pty");
        tcsetwinsize(&keyboard, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 })
            .expect("our pty");
        let name = ptsname(&keyboard, Vec::new()).expect("a name").into_string().expect("ASCII");
        let side = || File::options().read(true).write(true).open(&name).expect("the other side");
        let settings = format!("{:?}", tcgetattr(&keyboard).expect("our pty"));
        let mut command = course.program("setsid");
        command
            .args(["--ctty", JUDGE, "watch"])
            .args(arguments)
            .env("NO_COLOR", "1")
            .stdin(side())
            .stdout(side())
            .stderr(side());
        let (judge, output) =
            (command.spawn().expect("it starts"), Arc::new(Mutex::new(Vec::new())));
        let (mut screen, seen) = (keyboard.try_clone().expect("a descriptor"), output.clone());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                seen.lock().expect("no panic").extend(&buffer[..count]);
            }
        });
        Self { keyboard, judge, output, settings }
    }

    fn printed(&self) -> String {
        String::from_utf8_lossy(&self.output.lock().expect("no panic")).into()
    }

    /// Waits until the last frame drawn, which starts at the top left, has all of `phrases`.
    #[track_caller]
    fn shows(&self, phrases: &[&str]) {
        wait_until(&format!("it shows {phrases:?}"), || {
            self.printed()
                .rsplit("\x1b[1;1H")
                .next()
                .is_some_and(|frame| phrases.iter().all(|phrase| frame.contains(phrase)))
        });
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).expect("our pty");
    }

    /// Asserts that the judge ends well, and leaves the terminal as it found it.
    fn ends(&mut self) {
        assert!(self.judge.wait().expect("our child").success());
        wait_until("the screen is given back", || {
            self.printed().ends_with("\x1b[?25h\x1b[?7h\x1b[?1049l")
        });
        assert_eq!(format!("{:?}", tcgetattr(&self.keyboard).expect("our pty")), self.settings);
        assert!(!self.printed().contains("\x1b[25;1H"), "it drew below the screen");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.judge.kill();
        let _ = self.judge.wait();
    }
}

#[test]
fn a_student_goes_from_a_starter_to_the_next_problem() {
    let course = Course::sum("order = 1\nhints = ['Try adding.']");
    course.write("problems/sum/statement.md", "Add them.\n\n".repeat(30));
    course.problem("zebra", "", &[("1", "", "")]);
    let mut terminal = Terminal::watch(&course, &[]);
    terminal.shows(&["no solution to sum here yet", "q quit"]);
    terminal.press("n");
    terminal.shows(&["Edit sum.cpp", "Add them."]);

    course.write("sum.c", c("puts(\"4\");"));
    terminal.shows(&["sum.c", "Wrong answer (WA)", "smallest failing input"]);
    terminal.press("h");
    terminal.shows(&["Hint 1 of 1: Try adding."]);

    course.write("sum.c", "#error unfinished\n");
    terminal.shows(&["Compile error", "unfinished"]);
    terminal.press("s");
    terminal.shows(&["Add them.", "↓"]);

    // As editors do that write a new file and rename it.
    fs::rename(course.write(".sum.c.new", c(SOLVE)), course.path("sum.c")).unwrap();
    terminal.shows(&["Accepted (AC)", "Press n"]);
    terminal.press("l");
    terminal.shows(&["1 of 2 solved"]);
    terminal.press("n");
    terminal.shows(&["Edit zebra.c;"]);
    terminal.press("q");
    terminal.ends();
}

#[test]
fn a_solution_from_elsewhere_is_judged_again_when_it_or_a_test_is_saved() {
    let course = Course::empty();
    course.write("1.in", "2 3\n");
    course.write("1.out", "4\n");
    course.write("sol.c", c(SOLVE));
    let mut terminal = Terminal::watch(&course, &["sol.c"]);
    terminal.shows(&["sol.c", "Wrong answer (WA)", "q quit"]);
    course.write("1.out", "005\n");
    terminal.shows(&["005"]);
    course.write("sol.c", c("puts(\"005\");"));
    terminal.shows(&["Accepted (AC)"]);
    terminal.press("q");
    terminal.ends();
    assert!(!terminal.printed().contains("Press n"));
}

#[test]
fn ctrl_c_or_a_signal_ends_it_cleanly_in_the_middle_of_a_run() {
    for by_key in [true, false] {
        let course = Course::sum("limits.time = 100");
        course.write("sum.c", c("pause();"));
        let mut terminal = Terminal::watch(&course, &[]);
        wait_until("the program runs", || course.processes() == [".program"]);
        if by_key {
            terminal.press("\x03")
        } else {
            kill_process(Pid::from_child(&terminal.judge), Signal::TERM).unwrap()
        }
        terminal.ends();
        wait_until("the program has gone", || course.processes().is_empty());
        assert_eq!(fs::read_dir(course.path("../tmp")).unwrap().count(), 0);
    }
}

#[test]
fn without_a_terminal_it_points_to_test() {
    Course::sum("").judge(&["watch"]).refused(&["needs a terminal", "judge test"]);
}
