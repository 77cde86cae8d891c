//! The page and the forms with which an instructor changes a problem's files.

use axum::http::StatusCode;
use serde::Serialize;
use serde_json::json;

use super::folder::ProblemFolder;
use super::health::Health;
use crate::cache::Digest;
use crate::problem::{LARGEST_TEST, LARGEST_TEXT};
use crate::site::events::Topic;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::store::changes;
use crate::site::{Site, pages};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::support::text::{Saved, count};
use crate::support::units::Size;

const MANIFEST: &str = "problem.toml";

/// A file in the editor.
#[derive(Serialize)]
struct Draft<'a> {
    name: &'a str,
    /// `None` if it is too large for that, or is not text.
    text: Option<String>,
    /// The digest of the file that the text began as. It is empty for a new file.
    was: String,
    message: Option<String>,
}

pub fn show(site: &Site, request: &Request) -> Outcome<Response> {
    let (health, folder) = requested(site, request)?;
    let name = request.query.filled("name").unwrap_or(MANIFEST);
    let path = folder.path(name).map_err(Refusal::invalid)?;
    let is_too_large = path.metadata().is_ok_and(|file| file.len() > LARGEST_TEXT.0);
    let bytes = if is_too_large { None } else { folder.read(name, LARGEST_TEXT)? };
    let text = bytes.as_deref().map_or(Some(String::new()), as_text).filter(|_| !is_too_large);
    page(site, request, &health, Draft { name, text, was: digest(bytes.as_deref()), message: None })
}

pub fn save(site: &Site, request: &Request) -> Outcome<Response> {
    let (health, folder) = requested(site, request)?;
    let missing = || Refusal::bad_request("The form has no file's name or text. Reload it.");
    let name = request.form.filled("name").ok_or_else(missing)?;
    let text = request.form.get("text").ok_or_else(missing)?.replace("\r\n", "\n");
    let earlier = folder.read(name, LARGEST_TEST).map_err(Refusal::invalid)?;
    let was = digest(earlier.as_deref());

    let (status, message) = if request.form.get("was").is_some_and(|seen| seen != was) {
        let message = "Not saved: the file has changed since you opened it. \
                       Save again to replace that version with this one.";
        (StatusCode::CONFLICT, message.into())
    } else {
        let bytes = encoded_like(earlier.as_deref(), &text);
        match write_checked(site, &health, &folder, name, &bytes) {
            Ok(()) => return changed(site, request, &health, &format!("saved {name}")),
            Err(error) => {
                (StatusCode::UNPROCESSABLE_ENTITY, format!("Not saved: {}", error.summary()))
            }
        }
    };
    let draft = Draft { name, text: Some(text), was, message: Some(message) };
    Ok(page(site, request, &health, draft)?.with_status(status))
}

pub fn upload(site: &Site, request: &Request) -> Outcome<Response> {
    let (health, folder) = requested(site, request)?;
    let below =
        request.form.filled("folder").map(|name| format!("{}/", name.trim_end_matches('/')));
    let below = below.unwrap_or_default();
    let uploads = request.uploads.iter().map(|file| (format!("{below}{}", file.name), &file.bytes));
    let mut uploads: Vec<_> = uploads.collect();
    if uploads.is_empty() {
        return Err(Refusal::invalid(Error::input("no file was chosen").remedy("choose some")));
    }
    for (name, _) in &uploads {
        folder.path(name).map_err(Refusal::invalid)?;
    }
    // It may name a program that comes with it.
    uploads.sort_by_key(|(name, _)| name == MANIFEST);
    let what = |saved: &[(String, _)]| match saved {
        [(only, _)] => format!("uploaded {only}"),
        _ => format!("uploaded {}", count(saved.len(), "file")),
    };
    for (saved, (name, bytes)) in uploads.iter().enumerate() {
        if let Err(error) = write_checked(site, &health, &folder, name, bytes) {
            let mut message = format!("{name} was not saved: {}.", error.summary());
            if saved > 0 {
                changed(site, request, &health, &what(&uploads[..saved]))?;
                message += &format!(" The site had already {}.", what(&uploads[..saved]));
            }
            return Err(Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, message));
        }
    }
    changed(site, request, &health, &what(&uploads))
}

pub fn remove(site: &Site, request: &Request) -> Outcome<Response> {
    let (health, folder) = requested(site, request)?;
    let name = request.form.filled("name").unwrap_or_default();
    if name == MANIFEST {
        let error = Error::input("a problem cannot do without its problem.toml");
        return Err(Refusal::invalid(error.remedy("edit it instead")));
    }
    folder.remove(name).map_err(Refusal::invalid)?;
    changed(site, request, &health, &format!("removed {name}"))
}

fn requested(site: &Site, request: &Request) -> Outcome<(Health, ProblemFolder)> {
    let health = Health::requested(site, request)?;
    let folder = ProblemFolder::of(&site.catalog.contents().workspace, &health.id);
    let message = "This problem has no folder to change. For the built-in problems, run \
                   `judge init .` where the site was started, and start it again.";
    Ok((health, folder.ok_or_else(|| Refusal::new(StatusCode::CONFLICT, message))?))
}

fn write_checked(
    site: &Site,
    health: &Health,
    folder: &ProblemFolder,
    name: &str,
    bytes: &[u8],
) -> Result<()> {
    if name == MANIFEST {
        if bytes.len() as u64 > LARGEST_TEXT.0 {
            return Err(files::too_large(name, Size(bytes.len() as u64), LARGEST_TEXT));
        }
        site.catalog.contents().workspace.check_manifest(&health.id, bytes)?;
    }
    folder.write(name, bytes)
}

/// `what` starts with a verb in the past tense.
fn changed(site: &Site, request: &Request, health: &Health, what: &str) -> Outcome<Response> {
    let (user, mut description) = (request.user()?, format!("{what} in problem {}", health.id));
    // Marks are worked out from the files as they are, so this does not wait for a rejudging.
    let max_score = site.catalog.contents().problem(&health.id).map(|it| it.max_score());
    if let Some((before, after)) = health.max_score.zip(max_score).filter(|(old, new)| old != new) {
        description += &format!(
            ". It is now out of {after} and not {before}, and so are its marks, \
             unless an assignment sets its points"
        );
    }
    site.store.write(|db| changes::record(db, user, None, &description))?;
    site.events.class_changed();
    site.events.announce(Topic::Rejudging, json!({}));
    Ok(pages::done(health.address(), &format!("You {description}.")))
}

fn page(site: &Site, request: &Request, health: &Health, draft: Draft) -> Outcome<Response> {
    site.page(request, "upkeep/file.html", json!({ "problem": health, "file": draft }))
}

/// `None` unless a text box can hold it without loss.
fn as_text(bytes: &[u8]) -> Option<String> {
    let saved = Saved::new(bytes, None);
    let text = saved.text.replace("\r\n", "\n");
    (saved.encode(&saved.text) == bytes && !text.contains(['\0', '\r'])).then_some(text)
}

/// With the line ends of the `earlier` file, and in its encoding if that can hold the text.
fn encoded_like(earlier: Option<&[u8]>, text: &str) -> Vec<u8> {
    let earlier = Saved::new(earlier.unwrap_or_default(), None);
    let text = if earlier.text.contains("\r\n") { text.replace('\n', "\r\n") } else { text.into() };
    let encoded = earlier.encode(&text);
    if Saved::new(&encoded, None).text == text { encoded } else { text.into_bytes() }
}

fn digest(file: Option<&[u8]>) -> String {
    file.map(|bytes| Digest::of_bytes(bytes).to_string()).unwrap_or_default()
}
