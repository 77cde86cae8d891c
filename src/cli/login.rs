//! `judge login` and `judge logout`: get a token from a site, and give it back.

use std::io::{self, IsTerminal};

use serde::Deserialize;
use serde_json::{Value, json};
use ureq::http::StatusCode;

use super::remote::Remote;
use super::saved_login::SavedLogin;
use super::{Status, console};
use crate::support::document::default_unless_too_new;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text::one_line;

/// Log in to your class's site, so that `judge submit` can hand work in
#[derive(clap::Args)]
#[command(after_help = "\
It asks for your id and your password. From a pipe, it reads them as two lines.

Examples:
  judge login https://judge.example.edu
  judge login https://judge.example.edu --token")]
pub struct Login {
    /// The site's address
    url: String,
    /// Use a token from your account's page; with no value, it is asked for
    #[arg(long, value_name = "TOKEN")]
    token: Option<Option<String>>,
}

/// Revoke the token that `judge login` saved, and forget it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge logout")]
pub struct Logout {}

#[derive(Deserialize)]
struct NewToken {
    token: String,
}

#[derive(Deserialize)]
struct Account {
    id: String,
}

impl Login {
    pub fn run(self) -> Result<Status> {
        let site = Remote::new(&self.url)?;
        let earlier = SavedLogin::load().or_else(default_unless_too_new)?;
        site.warn_if_exposed();
        // A mistyped address must not be sent a password.
        if site.get::<Value>("/healthz")?["ok"] != true {
            return Err(site.not_understood());
        }
        let token = match self.token {
            Some(Some(token)) => token,
            Some(None) => ask("Token", true)?,
            None => new_token(&site)?,
        };
        let site = site.with_token(&token)?;
        let Account { id } = site.get("/api/v1/account")?;
        let path = SavedLogin::new(&site.url, token.trim()).save()?;
        if let Some(earlier) = earlier.filter(|earlier| earlier.token != token.trim())
            && let Err(error) = revoke(&earlier)
        {
            console::warn(&format!("your earlier token was not revoked: {}", error.message));
        }
        console::print(&format!("Logged in to {} as {}.\n", site.url, one_line(id)))?;
        console::tell(&format!("The token is in {}; `judge logout` ends it.\n", path.display()));
        Ok(Status::Success)
    }
}

impl Logout {
    /// The token is forgotten even if the site cannot be reached, as the computer may be shared.
    pub fn run(self) -> Result<Status> {
        let Some(saved) = SavedLogin::load()? else {
            return console::print("You were not logged in.\n").map(|()| Status::Success);
        };
        SavedLogin::remove()?;
        let url = one_line(&saved.url);
        revoke(&saved).map_err(|error| {
            error.remedy(format!("the token is gone from here; revoke it at {url}/account"))
        })?;
        console::print(&format!("Logged out of {url}.\n")).map(|()| Status::Success)
    }
}

fn new_token(site: &Remote) -> Result<String> {
    let (id, password) = (ask("Id", false)?, ask("Password", true)?);
    let label = format!("judge login on {}", rustix::system::uname().nodename().to_string_lossy());
    let request = json!({ "id": id, "password": password, "label": label });
    Ok(site.post::<NewToken>("/api/v1/tokens", &request)?.token)
}

/// A token that the site no longer takes is as good as revoked.
fn revoke(login: &SavedLogin) -> Result<()> {
    let site = Remote::new(&login.url)?.with_token(&login.token)?;
    match site.post::<Value>("/api/v1/tokens/revoke", &json!({})) {
        Err(failure) if failure.status != Some(StatusCode::UNAUTHORIZED) => Err(failure.error),
        _ => Ok(()),
    }
}

fn ask(what: &str, is_secret: bool) -> Result<String> {
    let (action, prompt) = (format!("read the {}", what.to_lowercase()), format!("{what}: "));
    let mut line = String::new();
    if io::stdin().is_terminal() {
        if is_secret {
            return rpassword::prompt_password(prompt).doing(action).map_err(Error::on_input);
        }
        console::tell(&prompt);
    }
    if io::stdin().read_line(&mut line).doing(&action).map_err(Error::on_input)? == 0 {
        return Err(Error::input(format!("cannot {action}: the input has ended"))
            .remedy("pipe in the id and the password on a line each, or use --token"));
    }
    Ok(line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).into())
}
