//! A headless Chromium, driven by its DevTools protocol over a pair of pipes.

use std::cell::{Cell, RefCell};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::process::{Pid, Signal, geteuid, kill_process_group};
use serde_json::{Value, json};

use crate::harness::Course;

/// How long anything may take before its test fails.
pub const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: &[&str] = &[
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--lang=en-US",
    "--hide-scrollbars",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--remote-debugging-pipe",
];

/// It is killed when it is dropped.
pub struct Chromium {
    process: Child,
    messages: Receiver<Value>,
    last_id: Cell<u64>,
    /// What pages have thrown or logged as errors, violations of the content policy among them.
    errors: RefCell<Vec<String>>,
}

impl Chromium {
    pub fn start(course: &Course) -> Self {
        // Chromium reads from descriptor 3 and writes to 4, which a shell sets up with no `unsafe`.
        let mut command = course.program("sh");
        command.args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >&2"#]);
        command.arg(std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".into())).args(FLAGS);
        command.args(geteuid().is_root().then_some("--no-sandbox"));
        command.arg(format!("--user-data-dir={}", course.path("profile").display()));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.process_group(0).spawn().expect("a shell");

        let output = BufReader::new(process.stdout.take().expect("a pipe"));
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let texts = output.split(0).map_while(Result::ok);
            let mut values = texts.filter_map(|text| serde_json::from_slice(&text).ok());
            values.try_for_each(|value| sender.send(value))
        });
        Self { process, messages, last_id: Cell::new(0), errors: RefCell::default() }
    }

    /// Calls a method of the browser, or of the tab with this session, and awaits its answer.
    pub fn call(
        &self,
        session: Option<&str>,
        method: &str,
        params: Value,
    ) -> Result<Value, String> {
        let id = self.last_id.get() + 1;
        self.last_id.set(id);
        let mut request = json!({ "id": id, "method": method, "params": params });
        if let Some(session) = session {
            request["sessionId"] = session.into();
        }
        let mut input = self.process.stdin.as_ref().expect("a pipe");
        input.write_all(format!("{request}\0").as_bytes()).expect("Chromium is running");
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).unwrap_or_else(|cause| {
                panic!("Chromium did not answer {method} ({cause}); is it installed?")
            });
            if message["id"] != id {
                self.errors.borrow_mut().extend(error_in(&message));
            } else if let Some(error) = message.get("error") {
                return Err(format!("{method}: {error}"));
            } else {
                return Ok(message["result"].take());
            }
        }
    }

    /// The errors since this was last called.
    pub fn take_errors(&self) -> Vec<String> {
        self.errors.take()
    }
}

fn error_in(event: &Value) -> Option<String> {
    let details = &event["params"];
    let is_error = match event["method"].as_str()? {
        "Runtime.exceptionThrown" => true,
        "Runtime.consoleAPICalled" => details["type"] == "error",
        "Log.entryAdded" => details["entry"]["level"] == "error",
        _ => false,
    };
    is_error.then(|| details.to_string())
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.process), Signal::KILL);
        let _ = self.process.wait();
    }
}
