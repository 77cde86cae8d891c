//! A client of a site's API. It follows no redirect, so a token goes to its own site alone.

use std::net::IpAddr;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::Value;
use ureq::http::{Request, StatusCode, Uri};

use super::console;
use crate::support::error::{Error, Result};
use crate::support::text::{one_line, shorten};
use crate::support::units::Size;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(15);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(240);
const LARGEST_ANSWER: Size = Size::mib(64);

pub struct Remote {
    /// With no final slash.
    pub url: String,
    token: Option<String>,
    agent: ureq::Agent,
}

/// A request that did not succeed.
pub struct Failure {
    /// `None` if no answer came.
    pub status: Option<StatusCode>,
    pub error: Error,
}

/// The scheme, host and port of what was typed, which may be the address of any page. With no
/// scheme it is HTTPS, except on this machine.
pub fn site_url(typed: &str) -> Result<String> {
    let unfit = || {
        Error::input(format!("`{}` is not a site's address", one_line(typed)))
            .remedy("give one like https://judge.example.edu")
    };
    let typed = typed.trim().to_ascii_lowercase();
    let (scheme, rest) = typed.split_once("://").map_or((None, &*typed), |(a, b)| (Some(a), b));
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    let uri: Uri = format!("http://{authority}").parse().map_err(|_| unfit())?;
    let scheme = scheme.unwrap_or(if is_loopback(&uri) { "http" } else { "https" });
    if authority.contains('@') || !["http", "https"].contains(&scheme) {
        return Err(unfit());
    }
    Ok(format!("{scheme}://{authority}"))
}

fn is_loopback(uri: &Uri) -> bool {
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}

impl Remote {
    pub fn new(url: &str) -> Result<Self> {
        let url = site_url(url)?;
        let mut config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(REQUEST_TIMEOUT));
        if url.parse().is_ok_and(|uri| is_loopback(&uri)) {
            config = config.proxy(None);
        }
        Ok(Self { url, token: None, agent: config.build().into() })
    }

    pub fn with_token(self, token: &str) -> Result<Self> {
        let token = token.trim();
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::input("this is not a token")
                .remedy(format!("make one at {}/account, and copy all of it", self.url)));
        }
        Ok(Self { token: Some(token.into()), ..self })
    }

    pub fn warn_if_exposed(&self) {
        if self.url.starts_with("http:") && !self.url.parse().is_ok_and(|uri| is_loopback(&uri)) {
            console::warn(&format!(
                "{} is not HTTPS, so others on the network could read your password and token.",
                self.url
            ));
        }
    }

    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, Failure> {
        self.send(path, None)
    }

    pub fn post<T: DeserializeOwned>(&self, path: &str, body: &Value) -> Result<T, Failure> {
        self.send(path, Some(body))
    }

    fn send<T: DeserializeOwned>(&self, path: &str, body: Option<&Value>) -> Result<T, Failure> {
        let (head, bytes) = self.exchange(path, body).map_err(|cause| {
            let error = Error::judge(format!("cannot reach {}: {}", self.url, in_brief(&cause)));
            let remedy = "check the address and your network, and that the site is running";
            Failure { status: None, error: error.remedy(remedy) }
        })?;
        let error = if head.status.is_success() {
            match serde_json::from_slice(&bytes) {
                Ok(answer) => return Ok(answer),
                Err(_) => self.not_understood(),
            }
        } else if head.status.is_redirection() {
            let target = head.headers.get("location").map(|target| target.as_bytes());
            let target = in_brief(&String::from_utf8_lossy(target.unwrap_or(b"another address")));
            Error::input(format!("{} redirects to {target}, and was not followed", self.url))
                .remedy("if that is your site's address, give it to `judge login`")
        } else {
            self.refusal(head.status, &bytes)
        };
        Err(Failure { status: Some(head.status), error })
    }

    fn exchange(
        &self,
        path: &str,
        body: Option<&Value>,
    ) -> Result<(ureq::http::response::Parts, Vec<u8>), ureq::Error> {
        let mut request = Request::builder().uri(format!("{}{path}", self.url));
        if let Some(token) = &self.token {
            request = request.header("Authorization", format!("Bearer {token}"));
        }
        let response = match body {
            Some(body) => {
                let request = request.method("POST").header("Content-Type", "application/json");
                self.agent.run(request.body(body.to_string())?)?
            }
            None => self.agent.run(request.body(())?)?,
        };
        let (head, mut body) = response.into_parts();
        Ok((head, body.with_config().limit(LARGEST_ANSWER.0).read_to_vec()?))
    }

    fn refusal(&self, status: StatusCode, body: &[u8]) -> Error {
        let (url, answer) = (&self.url, serde_json::from_slice::<Value>(body).unwrap_or_default());
        let message = answer["message"].as_str().map(|message| in_brief(&message));
        match message {
            _ if status.is_server_error() => {
                Error::judge(format!("{url} failed: {}", message.unwrap_or(status.to_string())))
            }
            Some(_) if status == StatusCode::UNAUTHORIZED && self.token.is_some() => {
                Error::input(format!("{url} does not take your token, which may have been revoked"))
                    .remedy(format!("run `judge login {url}`"))
            }
            Some(message) => Error::input(format!("the site refused: {message}")),
            None if status == StatusCode::NOT_FOUND => self.not_understood(),
            None => Error::input(format!("{url} refused: {status}")),
        }
    }

    pub fn not_understood(&self) -> Error {
        Error::input(format!("{} does not answer as a judge's site does", self.url))
            .remedy("check the address; if it is right, install the judge that the site runs")
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        failure.error
    }
}

/// Words from the network, made fit for one line of a terminal.
fn in_brief(words: &dyn std::fmt::Display) -> String {
    shorten(&one_line(words.to_string()), 1, 500).trim_end().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_cut_down_to_its_site_and_is_https_unless_it_is_this_machines() {
        for (typed, url) in [
            ("Judge.Example.edu", "https://judge.example.edu"),
            (" http://judge.example:81/problems/sum?a=b ", "http://judge.example:81"),
            ("localhost:8080/", "http://localhost:8080"),
            ("[::1]:8080", "http://[::1]:8080"),
        ] {
            assert_eq!(site_url(typed).unwrap(), url);
        }
        for typed in ["", "ftp://judge.example", "https://a@judge.example", "judge example"] {
            assert!(site_url(typed).is_err(), "{typed}");
        }
    }
}
