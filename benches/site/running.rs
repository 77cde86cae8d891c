//! A site on two workers in a benchmark's folder, and its users.

use std::io::{BufRead, BufReader, Lines, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::bench::{Bench, JUDGE, peak_resident_kib};
use crate::sheet::Sheet;
use crate::solutions::Solution;

/// It is killed when it is dropped.
pub struct Site<'a> {
    bench: &'a Bench,
    host: String,
    process: Child,
}

/// Each user keeps a connection of their own.
pub struct User {
    host: String,
    authorization: String,
    agent: ureq::Agent,
}

/// The live updates of one submission.
pub struct Stream(Lines<BufReader<TcpStream>>);

impl<'a> Site<'a> {
    pub fn start(bench: &'a Bench) -> Self {
        let mut command = bench.command(JUDGE, "serve --listen 127.0.0.1:0 -j 2");
        let process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut process = process.expect("the judge runs");
        let url = BufReader::new(process.stdout.as_mut().expect("a pipe")).lines().next();
        let url = url.expect("the site starts").expect("a line");
        Self { bench, host: url.trim_start_matches("http://").into(), process }
    }

    /// Adds an account with these arguments to `judge users add`.
    pub fn user(&self, words: &str) -> User {
        let account = self.bench.json(&format!("users add {words}"));
        User {
            host: self.host.clone(),
            authorization: format!("Bearer {}", account["token"].as_str().expect("a token")),
            agent: ureq::Agent::config_builder().proxy(None).max_redirects(0).build().into(),
        }
    }

    pub fn report_memory(&self, sheet: &mut Sheet, what: &str) {
        let peak = peak_resident_kib(self.process.id()).expect("the site is running") / 1024.0;
        sheet.target(what, peak, ..256.0, "MiB, peak resident");
    }
}

impl Drop for Site<'_> {
    fn drop(&mut self) {
        let pid = rustix::process::Pid::from_child(&self.process);
        let _ = rustix::process::kill_process(pid, rustix::process::Signal::TERM);
        let _ = self.process.wait();
    }
}

impl User {
    /// Any answer but 200 ends the benchmark.
    pub fn get(&self, path: &str) -> Vec<u8> {
        let request = self.agent.get(format!("http://{}{path}", self.host));
        let answer = request.header("Authorization", &self.authorization).call();
        let mut answer = answer.unwrap_or_else(|cause| panic!("{path}: {cause}"));
        assert_eq!(answer.status(), 200, "{path}");
        answer.body_mut().with_config().limit(1 << 30).read_to_vec().expect("a body")
    }

    pub fn seconds_to_get(&self, path: &str) -> f64 {
        let started = Instant::now();
        self.get(path);
        started.elapsed().as_secs_f64()
    }

    pub fn try_submit(&self, problem: &str, solution: &Solution) -> Result<i64, ureq::Error> {
        let body = json!({ "problem": problem, "files": { solution.name: solution.source } });
        let request = self.agent.post(format!("http://{}/api/v1/submissions", self.host));
        let mut answer =
            request.header("Authorization", &self.authorization).send(body.to_string())?;
        let answer: Value =
            serde_json::from_slice(&answer.body_mut().read_to_vec()?).expect("JSON");
        Ok(answer["id"].as_i64().expect("an id"))
    }

    pub fn submit(&self, problem: &str, solution: &Solution) -> i64 {
        self.try_submit(problem, solution).expect("the site takes it")
    }

    pub fn listen(&self, id: i64) -> Stream {
        let mut socket = TcpStream::connect(&self.host).expect("a connection");
        let Self { host, authorization, .. } = self;
        let request = format!(
            "GET /submissions/{id}/events HTTP/1.1\r\n\
             Host: {host}\r\nAuthorization: {authorization}\r\n\r\n"
        );
        socket.write_all(request.as_bytes()).expect("the site is reading");
        let mut lines = BufReader::new(socket).lines();
        let status = lines.next().expect("an answer").expect("a line");
        assert!(status.contains("200"), "{status}");
        Stream(lines)
    }

    /// Waits as a page does: it looks once, and again when the stream tells of a verdict.
    pub fn verdict(&self, id: i64, stream: &mut Stream) -> String {
        loop {
            if let Some(verdict) = self.submission(id)["report"]["verdict"].as_str() {
                return verdict.into();
            }
            let mut lines = stream.0.by_ref().map_while(Result::ok);
            if !lines.any(|line| line.contains("\"judged\"") || line.contains("\"done\"")) {
                *stream = self.listen(id);
            }
        }
    }

    /// Seconds from submitting a right solution to its verdict. The site is done with it after.
    pub fn seconds_to_verdict(&self, problem: &str, solution: &Solution) -> f64 {
        let (seconds, id) = self.timed_verdict(problem, solution);
        self.wait_until_done(id);
        seconds
    }

    /// The same seconds and the submission, whose check for undefined behaviour may still wait.
    pub fn timed_verdict(&self, problem: &str, solution: &Solution) -> (f64, i64) {
        let started = Instant::now();
        let id = self.submit(problem, solution);
        assert_eq!(self.verdict(id, &mut self.listen(id)), "AC");
        let seconds = started.elapsed().as_secs_f64();
        (seconds, id)
    }

    pub fn wait_until_done(&self, id: i64) {
        while self.submission(id)["state"] != "done" {
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn submission(&self, id: i64) -> Value {
        serde_json::from_slice(&self.get(&format!("/api/v1/submissions/{id}"))).expect("JSON")
    }
}

/// The pages that a student moves among.
pub fn student_pages(problem: &str, submission: i64) -> [String; 4] {
    let own = format!("/submissions/{submission}");
    ["/".into(), format!("/problems/{problem}"), "/submissions".into(), own]
}
