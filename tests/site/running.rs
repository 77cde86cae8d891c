//! A site that a test has started in its own course, and clients of it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{Course, text};

/// It is killed when it is dropped.
pub struct Site<'a> {
    pub course: &'a Course,
    pub url: String,
    pub process: Child,
}

/// Someone who makes requests, with a token or with none. No redirect is followed.
#[derive(Clone)]
pub struct Client {
    pub url: String,
    pub id: String,
    pub password: String,
    /// Sent with every request.
    pub headers: Vec<(String, String)>,
    agent: ureq::Agent,
}

pub struct Reply {
    pub status: u16,
    pub headers: ureq::http::HeaderMap,
    pub bytes: Vec<u8>,
}

impl<'a> Site<'a> {
    pub fn start(course: &'a Course) -> Self {
        Self::start_with(course, &[])
    }

    pub fn start_with(course: &'a Course, flags: &[&str]) -> Self {
        let command = course.command(&[&["serve", "--listen", "127.0.0.1:0"], flags].concat());
        Self::start_by(course, command)
    }

    pub fn start_by(course: &'a Course, mut command: Command) -> Self {
        let log = std::fs::File::create(course.path("serve.log")).expect("a new file");
        let mut process = command.stdout(Stdio::piped()).stderr(log).spawn().expect("it starts");
        let mut url = String::new();
        let stdout = process.stdout.as_mut().expect("a pipe");
        BufReader::new(stdout).read_line(&mut url).expect("a line");
        let site = Self { course, url: url.trim().into(), process };
        assert!(site.url.starts_with("http://127.0.0.1:"), "{}", site.log());
        site
    }

    /// What it has written to stderr.
    pub fn log(&self) -> String {
        self.course.read("serve.log")
    }

    pub fn nobody(&self) -> Client {
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .timeout_global(Some(Duration::from_secs(120)));
        let agent = config.build().into();
        let (id, password) = Default::default();
        Client { url: self.url.clone(), id, password, headers: Vec::new(), agent }
    }

    pub fn student(&self, id: &str) -> Client {
        self.user(&[id])
    }

    pub fn instructor(&self) -> Client {
        self.user(&["example-teacher", "--instructor"])
    }

    /// Adds an account with these arguments to `judge users add`.
    pub fn user(&self, arguments: &[&str]) -> Client {
        let account = self.course.judge(&[&["users", "add", "--json"], arguments].concat()).json();
        let bearer = format!("Bearer {}", text(&account["token"]));
        let (id, password) = (text(&account["id"]).into(), text(&account["password"]).into());
        let client = Client { id, password, ..self.nobody() };
        client.with_header("Authorization", &bearer)
    }
}

impl Drop for Site<'_> {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Client {
    /// The same person, at a site that has been started again.
    pub fn at(&self, site: &Site) -> Self {
        Self { url: site.url.clone(), ..self.clone() }
    }

    pub fn with_header(mut self, name: &str, value: &str) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// The same person in a browser: with a cookie and its form token, and no API token.
    #[track_caller]
    pub fn signed_in(&self) -> Self {
        let browser = Self { headers: Vec::new(), ..self.clone() };
        let fields = [("id", self.id.as_str()), ("password", &self.password)];
        browser.with_sign_in_from(&browser.post_form("/sign-in", &fields))
    }

    /// Takes the sign-in that a reply has set.
    #[track_caller]
    pub fn with_sign_in_from(&self, reply: &Reply) -> Self {
        let lines = reply.headers.get_all("set-cookie").iter();
        let mut cookies = lines.filter_map(|line| line.to_str().ok()?.split(';').next());
        let cookie = cookies.find(|cookie| cookie.contains("judge_sign_in="));
        let cookie = cookie.unwrap_or_else(|| panic!("no sign-in: {}", reply.text()));
        let browser = self.clone().with_header("Cookie", cookie);
        let page = browser.get("/nowhere").text();
        let (_, rest) = page.split_once(r#"name="form-token" content=""#).expect("a form token");
        browser.with_header("X-Form-Token", rest.split('"').next().unwrap_or_default())
    }

    pub fn get(&self, path: &str) -> Reply {
        self.try_send("GET", path, "text/plain", Vec::new()).expect("an answer")
    }

    pub fn post_json(&self, path: &str, value: &Value) -> Reply {
        self.post(path, "application/json", value.to_string().into())
    }

    pub fn post_form(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.post(path, "application/x-www-form-urlencoded", form.into())
    }

    /// Each file is a name and its bytes.
    pub fn upload(&self, path: &str, fields: &[(&str, &str)], files: &[(&str, &[u8])]) -> Reply {
        const BOUNDARY: &str = "a-boundary-that-no-file-holds";
        let field = |(name, value): &(&str, &str)| (name.to_string(), value.as_bytes().to_vec());
        let file =
            |(name, bytes): &(&str, &[u8])| (format!("files\"; filename=\"{name}"), bytes.to_vec());
        let mut body = Vec::new();
        for (name, bytes) in fields.iter().map(field).chain(files.iter().map(file)) {
            let head = format!("--{BOUNDARY}\r\nContent-Disposition: form-data; name=\"{name}\"");
            body.extend([head.as_bytes(), b"\r\n\r\n", &bytes, b"\r\n"].concat());
        }
        body.extend(format!("--{BOUNDARY}--\r\n").bytes());
        self.post(path, &format!("multipart/form-data; boundary={BOUNDARY}"), body)
    }

    pub fn post(&self, path: &str, content_type: &str, body: Vec<u8>) -> Reply {
        self.try_send("POST", path, content_type, body).expect("an answer")
    }

    pub fn try_send(
        &self,
        method: &str,
        path: &str,
        content_type: &str,
        body: Vec<u8>,
    ) -> Result<Reply, ureq::Error> {
        let request = ureq::http::Request::builder().method(method);
        let mut request = request.uri(format!("{}{path}", self.url));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        let response = if method == "POST" {
            self.agent.run(request.header("Content-Type", content_type).body(body)?)
        } else {
            self.agent.run(request.body(())?)
        };
        let (head, mut body) = response?.into_parts();
        let bytes = body.with_config().limit(1 << 30).read_to_vec()?;
        Ok(Reply { status: head.status.as_u16(), headers: head.headers, bytes })
    }

    /// Hands in one C file through the API, and returns the submission's id.
    #[track_caller]
    pub fn submit(&self, problem: &str, source: &str) -> i64 {
        let submission = json!({ "problem": problem, "files": { "main.c": source } });
        let reply = self.post_json("/api/v1/submissions", &submission);
        assert_eq!(reply.status, 201, "{}", reply.text());
        reply.json()["id"].as_i64().expect("an id")
    }

    /// Waits until the submission is `done`, and returns what the API says of it.
    #[track_caller]
    pub fn done(&self, id: i64) -> Value {
        let start = Instant::now();
        loop {
            let submission = self.get(&format!("/api/v1/submissions/{id}")).json();
            if submission["state"] == "done" {
                return submission;
            }
            assert!(start.elapsed() < Duration::from_secs(180), "{submission}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.bytes).unwrap_or_else(|_| panic!("not JSON: {}", self.text()))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
    }
}
