//! The manual's nginx block and `judge serve` command, on loopback with a self-signed certificate:
//! `cargo test --test proxy`. It needs nginx, openssl and curl.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "site/running.rs"]
mod running;

use std::fs;
use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use harness::*;
use running::Site;

const MANUAL_HOST: &str = "judge.example.edu";

/// It is killed when it is dropped.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn block_in_manual(kind: &str) -> String {
    let page = fs::read_to_string(in_repository("docs/site.md")).expect("the page exists");
    let mut blocks = page.split("```").filter_map(|block| block.strip_prefix(kind));
    blocks.next().expect("the page has the block").into()
}

fn free_ports() -> [u16; 2] {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").expect("a free port"));
    listeners.each_ref().map(|listener| listener.local_addr().expect("an address").port())
}

/// Only the ports, the host's name and the certificate's files differ from the manual's.
fn start_nginx(site: &Site, [http, https]: [u16; 2]) -> Process {
    let course = site.course;
    let certify = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 \
        -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out chain.pem";
    assert_eq!(Ran::of(course.program("openssl").args(certify.split_whitespace())).status, 0);

    let mut block = block_in_manual("nginx\n");
    for (in_manual, here) in [
        ("listen 80", format!("listen 127.0.0.1:{http}")),
        ("listen 443", format!("listen 127.0.0.1:{https}")),
        ("http://127.0.0.1:8080", site.url.clone()),
        ("/etc/ssl/judge/", course.path("").display().to_string()),
        (MANUAL_HOST, "localhost".into()),
    ] {
        assert!(block.contains(in_manual), "the manual has no `{in_manual}`");
        block = block.replace(in_manual, &here);
    }
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    let folders = folders.map(|name| format!("{name}_temp_path {name};")).concat();
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
         http {{ access_log off; gzip on; {folders} {block} }}"
    );
    let mut nginx = course.program("/usr/sbin/nginx");
    nginx.args(["-e", "stderr", "-p"]).arg(course.path(""));
    let process = nginx.arg("-c").arg(course.write("nginx.conf", settings)).spawn();
    let process = Process(process.expect("install `nginx`"));
    wait_until("nginx listens", || TcpStream::connect(("127.0.0.1", https)).is_ok());
    process
}

#[test]
fn behind_the_manuals_nginx_a_student_signs_in_uploads_and_sees_live_updates() {
    // The program runs until `gate/open` appears.
    let course = Course::sum("limits.time = 30");
    let gate = course.write("../gate/shut", "").with_file_name("");
    course.write("judge.toml", format!("languages.c.readable = [{gate:?}]"));
    let waiting = c(&format!("while (!fopen({:?}, \"r\")) usleep(10000);", gate.join("open")));
    // It is larger than what nginx takes by default.
    course.write("sum.c", format!("{}{waiting}", "// Padding.\n".repeat(150_000)));

    let ports @ [http, https] = free_ports();
    let host = format!("localhost:{https}");
    let unit = block_in_manual("ini\n").replace(MANUAL_HOST, &host);
    let command = unit.lines().find(|line| line.starts_with("ExecStart=")).unwrap();
    let site = Site::start_with(&course, &Vec::from_iter(command.split(' ').skip(2)));
    let student = site.student("example-a");
    let _nginx = start_nginx(&site, ports);
    mentions(&site.log(), &[&format!("https://{host}/setup")]);

    let curl = |path: &str, arguments: &[&str]| -> Command {
        let mut curl = course.program("curl");
        curl.args(["-q4sSiN", "--compressed", "--noproxy", "*", "--max-time", "120"]);
        curl.args(["--cacert", "chain.pem", "-b", "cookies", "-c", "cookies"]);
        curl.args(["-H", &format!("Origin: https://{host}")]).args(arguments);
        curl.arg(if path.starts_with('/') { format!("https://{host}{path}") } else { path.into() });
        curl
    };
    let fetch = |path: &str, arguments: &[&str]| Ran::of(&mut curl(path, arguments)).stdout;
    let between = |text: &str, start: &str, end: char| {
        let (_, rest) = text.split_once(start).unwrap_or_else(|| panic!("no {start} in {text}"));
        rest.split(end).next().unwrap().to_string()
    };
    mentions(&fetch(&format!("http://localhost:{http}/a"), &[]), &["https://localhost/a"]);

    let credentials = format!("id={}&password={}", student.id, student.password);
    let signed_in = fetch("/sign-in", &["-d", &credentials]);
    mentions(&signed_in, &["HTTP/2 303", "__Host-", "; Secure", "strict-transport-security"]);
    let token = format!("form_token={}", between(&fetch("/", &[]), "form-token\" content=\"", '"'));
    let upload = |file: &str| {
        fetch("/problems/sum/submit", &["-F", &token, "-F", &format!("files=@{file}")])
    };
    let page = between(&upload("sum.c"), "location: ", '\r');

    // Each event must come through while the stream is still open, and the program still runs.
    let mut listening = curl(&format!("{page}/events"), &[]);
    let mut stream = Process(listening.stdout(Stdio::piped()).spawn().unwrap());
    let lines = BufReader::new(stream.0.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut events = lines.filter(|line| line.starts_with("data:"));
    assert!(!events.next().unwrap().contains("done"));
    fs::write(gate.join("open"), "").unwrap();
    assert!(events.any(|event| event.contains("done")));
    mentions(&fetch(&page, &[]), &["Wrong answer"]);

    course.write("large.c", vec![b' '; 40 << 20]);
    mentions(&upload("large.c"), &["HTTP/2 413", "8 MiB"]);
    assert!(!site.log().contains("warning"), "{}", site.log());
}
