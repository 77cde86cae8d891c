//! The site that `judge submit` talks to, and the token for it.

use std::io::Write;
use std::path::PathBuf;
use std::{env, fs};

use serde::{Deserialize, Serialize};

use crate::support::document::{Document, as_toml};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::units::Size;

const FORMAT: u32 = 1;
const LARGEST: Size = Size::kib(64);

#[derive(Serialize, Deserialize)]
pub struct SavedLogin {
    format: u32,
    pub url: String,
    pub token: String,
}

impl SavedLogin {
    pub fn new(url: &str, token: &str) -> Self {
        Self { format: FORMAT, url: url.into(), token: token.into() }
    }

    /// `JUDGE_URL` and `JUDGE_TOKEN` go first. A saved token is never sent to another site.
    pub fn in_force() -> Result<Self> {
        let variable = |name| env::var(name).ok().filter(|value| !value.trim().is_empty());
        let (url, token) = (variable("JUDGE_URL"), variable("JUDGE_TOKEN"));
        if let (Some(url), Some(token)) = (&url, &token) {
            return Ok(Self::new(url, token));
        }
        let url = url.as_deref().map(super::remote::site_url).transpose()?;
        let fits = |saved: &Self| url.as_ref().is_none_or(|url| *url == saved.url);
        let Some(saved) = Self::load()?.filter(fits) else {
            let (site, url) = url.as_deref().map_or(("a site", "URL"), |url| (url, url));
            return Err(Error::input(format!("you are not logged in to {site}"))
                .remedy(format!("run `judge login {url}`, or set JUDGE_URL and JUDGE_TOKEN")));
        };
        Ok(Self { token: token.unwrap_or(saved.token), ..saved })
    }

    pub fn load() -> Result<Option<Self>> {
        let path = path()?;
        if !path.exists() {
            return Ok(None);
        }
        let bytes = files::read(&path, LARGEST).map_err(Error::on_input)?;
        Document::new(path.display().to_string(), &bytes).parse(FORMAT).map(Some)
    }

    /// A temporary file is made with mode 0600, so nobody else can read the token at any moment.
    pub fn save(&self) -> Result<PathBuf> {
        let (path, text) = (path()?, as_toml(self)?);
        let write = || -> std::io::Result<_> {
            fs::create_dir_all(files::parent(&path))?;
            let mut file = tempfile::NamedTempFile::new_in(files::parent(&path))?;
            file.write_all(text.as_bytes())?;
            Ok(file.persist(&path)?)
        };
        write().writing(&path).map_err(Error::on_input)?;
        Ok(path)
    }

    pub fn remove() -> Result<()> {
        let path = path()?;
        fs::remove_file(&path).doing(format_args!("remove {}", path.display()))
    }
}

fn path() -> Result<PathBuf> {
    let folder = dirs::config_dir().ok_or_else(|| {
        Error::input("there is no folder for your settings").remedy("set HOME or XDG_CONFIG_HOME")
    })?;
    Ok(folder.join("judge/login.toml"))
}
