//! Plain connections to a site, for what an HTTP client would not send, and for streams of events.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crate::running::Client;

pub struct Wire(BufReader<TcpStream>);

pub struct Answer {
    pub status: u16,
    pub head: String,
    /// For a stream, its first event.
    pub body: String,
}

impl Wire {
    /// Makes a request with no body, and sends its path just as it is written.
    pub fn ask(client: &Client, method_and_path: &str) -> Answer {
        let mut wire = Self::begin(client, method_and_path, "Connection: close\r\n");
        let status = wire.status();
        let lines = std::iter::from_fn(|| wire.line());
        let head: String = lines.take_while(|line| line != "\r\n").collect();
        let body = if head.contains("text/event-stream") { wire.event() } else { wire.rest() };
        Answer { status, head, body }
    }

    pub fn open(client: &Client) -> Self {
        let stream = TcpStream::connect(host(client)).expect("a connection");
        stream.set_read_timeout(Some(Duration::from_secs(120))).expect("a socket");
        Self(BufReader::new(stream))
    }

    /// Sends a request's line and its headers. Each of `more_headers` ends with CRLF.
    pub fn begin(client: &Client, method_and_path: &str, more_headers: &str) -> Self {
        let mut wire = Self::open(client);
        wire.send(head(client, method_and_path, more_headers));
        wire
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.try_send(bytes).expect("the site is reading");
    }

    pub fn try_send(&mut self, bytes: impl AsRef<[u8]>) -> std::io::Result<()> {
        self.0.get_mut().write_all(bytes.as_ref())
    }

    pub fn status(&mut self) -> u16 {
        let line = self.line().expect("an answer");
        line.split(' ').nth(1).and_then(|code| code.parse().ok()).expect("a status")
    }

    /// The data of the next event.
    pub fn event(&mut self) -> String {
        let mut lines = std::iter::from_fn(|| self.line());
        lines.find_map(|line| Some(line.strip_prefix("data:")?.trim().into())).expect("an event")
    }

    /// All that comes until the site closes the connection.
    pub fn rest(&mut self) -> String {
        let mut bytes = Vec::new();
        if let Err(cause) = self.0.read_to_end(&mut bytes) {
            assert_eq!(cause.kind(), std::io::ErrorKind::ConnectionReset);
        }
        String::from_utf8_lossy(&bytes).into()
    }

    fn line(&mut self) -> Option<String> {
        let mut line = String::new();
        (self.0.read_line(&mut line).expect("a line") > 0).then_some(line)
    }
}

pub fn head(client: &Client, method_and_path: &str, more_headers: &str) -> String {
    let own: String =
        client.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
    format!("{method_and_path} HTTP/1.1\r\nHost: {}\r\n{own}{more_headers}\r\n", host(client))
}

fn host(client: &Client) -> &str {
    client.url.trim_start_matches("http://")
}
