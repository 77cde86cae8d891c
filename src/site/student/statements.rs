//! Keeps statements ready as HTML, and serves the files that they link to.
//!
//! A sample's answer may have to come from the reference, and so from the workers. Samples are
//! therefore made on a thread of their own, and a page that comes too early goes without them.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::http::header;
use serde::Serialize;

use crate::cache::Digest;
use crate::engine::{LoadedProblem, StudentStatement};
use crate::problem::Problem;
use crate::problem::statement::{LanguageTag, Statement, Statements, Target};
use crate::render::statement::fragment;
use crate::site::Site;
use crate::site::catalog::Task;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::limits::{KEPT_STATEMENTS, LARGEST_ATTACHMENT};
use crate::site::pages::for_address;
use crate::support::error::{IoContext, Result};
use crate::support::files::{self, Stamp};
use crate::support::sync::locked;

/// Pages wait for a statement's samples only in the first moments of making them.
const SAMPLES_WAIT: Duration = Duration::from_millis(500);
/// Samples that could not be made are tried again after this long.
const RETRY_PAUSE: Duration = Duration::from_secs(10);

/// The most recently used is last.
#[derive(Default)]
pub struct StatementCache(Mutex<Vec<Arc<Entry>>>);

/// One statement of one version of a problem.
struct Entry {
    version: Digest,
    started: Instant,
    rendered: Mutex<Rendered>,
    finished: Condvar,
}

#[derive(Clone, Serialize)]
pub struct Rendered {
    html: Arc<str>,
    samples: Samples,
    /// The first sample's input, from which a student starts an input of their own.
    pub first_input: Arc<str>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Samples {
    Coming,
    Shown,
    Failed,
}

/// `statement` is the one that the reader's languages chose, if the problem has any.
pub fn render(site: &Site, task: &Task, statement: Option<&Statement>) -> Result<Rendered> {
    // The statement of a demand quotes the compilers' flags, which are in `judge.toml`.
    let builder = task.problem.demands().next().map(|_| site.engine.builder());
    let quoted: Vec<_> = builder.iter().flat_map(|builder| builder.languages().iter()).collect();
    let own = version(&task.problem, statement)?;
    let version = Digest::key("in task", (own, task.languages().ids(), quoted));
    let entry = match site.statements.find(version) {
        Some(entry) => entry,
        None => start(site, task, statement, version)?,
    };
    let patience = SAMPLES_WAIT.saturating_sub(entry.started.elapsed());
    let is_coming = |rendered: &mut Rendered| rendered.samples == Samples::Coming;
    let waited = entry.finished.wait_timeout_while(locked(&entry.rendered), patience, is_coming);
    Ok(waited.unwrap_or_else(PoisonError::into_inner).0.clone())
}

/// Only a file that some statement links to is given, as the folder may also hold a solution's PDF.
pub fn linked_file(site: &Site, request: &Request) -> Outcome<Response> {
    let (id, name): (String, String) = (request.parameter("id")?, request.parameter("name")?);
    let contents = site.catalog.contents();
    let mut visible = contents.problems_for(request.user()?, request.arrived).into_iter();
    let problem = visible.find(|one| one.id.as_str() == id).ok_or_else(Refusal::not_found)?;
    let Ok(Target::File(file)) = Target::of(problem, &for_address(&name)) else {
        return Err(Refusal::not_found());
    };
    let statements = Statements::of(problem)?;
    let mut linked = statements.0.iter().flat_map(|statement| statement.linked_files(problem));
    if !linked.any(|other| other.name == file.name) {
        return Err(Refusal::not_found());
    }
    let bytes = file.location.read(LARGEST_ATTACHMENT)?;
    if file.name.to_lowercase().ends_with(".pdf") {
        return Ok(Response::new("application/pdf", bytes));
    }
    // It is saved under the last part of its address, and never opened: it may hold a script.
    let saved = Response::new("application/octet-stream", bytes);
    Ok(saved.with_header(header::CONTENT_DISPOSITION, "attachment"))
}

impl StatementCache {
    fn find(&self, version: Digest) -> Option<Arc<Entry>> {
        let mut entries = locked(&self.0);
        let place = entries.iter().position(|entry| entry.version == version)?;
        let entry = entries.remove(place);
        if locked(&entry.rendered).samples == Samples::Failed
            && entry.started.elapsed() > RETRY_PAUSE
        {
            return None;
        }
        entries.push(entry.clone());
        Some(entry)
    }

    /// Gives the entry of that version, which is another's if they came first.
    fn add(&self, new: &Arc<Entry>) -> Arc<Entry> {
        let mut entries = locked(&self.0);
        if let Some(earlier) = entries.iter().find(|entry| entry.version == new.version) {
            return earlier.clone();
        }
        entries.push(new.clone());
        let size = |entry: &Arc<Entry>| locked(&entry.rendered).html.len() as u64;
        let mut total: u64 = entries.iter().map(size).sum();
        while total > KEPT_STATEMENTS.0 && entries.len() > 1 {
            total = total.saturating_sub(size(&entries.remove(0)));
        }
        new.clone()
    }
}

impl Entry {
    fn finish(&self, problem: &str, with_samples: Result<Rendered>, warn: fn(&str)) {
        match with_samples {
            Ok(whole) => *locked(&self.rendered) = whole,
            Err(error) => {
                warn(&format!("the samples of {problem}: {}", error.summary()));
                locked(&self.rendered).samples = Samples::Failed;
            }
        }
        self.finished.notify_all();
    }
}

/// Renders the text, and sets the samples going.
fn start(
    site: &Site,
    task: &Task,
    statement: Option<&Statement>,
    version: Digest,
) -> Result<Arc<Entry>> {
    let (problem, languages) = (task.problem.as_ref(), task.languages());
    let text_alone = StudentStatement {
        problem,
        restrictions: &problem.restrictions.within(&languages),
        statement: statement.cloned(),
        other_languages: Vec::new(),
        languages: site
            .engine
            .builder()
            .languages()
            .iter()
            .filter(|one| languages.allows(one))
            .cloned()
            .collect(),
        samples: Vec::new(),
    };
    let rendered = Rendered::new(&text_alone, Samples::Coming)?.into();
    let new =
        Arc::new(Entry { version, started: Instant::now(), rendered, finished: Condvar::new() });
    let entry = site.statements.add(&new);
    if !Arc::ptr_eq(&entry, &new) {
        return Ok(entry);
    }
    let (id, warn) = (problem.id.to_string(), site.warn);
    let language = statement.and_then(|statement| statement.language.clone());
    let loaded = site.engine.load(&id).map(|loaded| loaded.within(&languages));
    let work = move || new.finish(&id, loaded.and_then(|one| with_samples(&one, language)), warn);
    if let Err(error) = std::thread::Builder::new().spawn(work).doing("start a thread") {
        entry.finish(problem.id.as_str(), Err(error), warn);
    }
    Ok(entry)
}

fn with_samples(loaded: &LoadedProblem, language: Option<LanguageTag>) -> Result<Rendered> {
    Rendered::new(&StudentStatement::gather(loaded, language.as_slice())?, Samples::Shown)
}

impl Rendered {
    fn new(shown: &StudentStatement, samples: Samples) -> Result<Self> {
        let html = fragment(shown, &format!("/problems/{}/files/", shown.problem.id))?;
        let first = shown.samples.first().map(|sample| &sample.input).filter(|input| !input.is_cut);
        let first_input = first.and_then(|input| str::from_utf8(&input.bytes).ok());
        Ok(Self { html: html.into(), samples, first_input: first_input.unwrap_or_default().into() })
    }
}

/// Changes with the problem's files, its reference, and the limits that `judge.toml` gives it.
fn version(problem: &Problem, statement: Option<&Statement>) -> Result<Digest> {
    let mut watched = vec![problem.reference.clone()];
    if problem.folder.on_disk().is_some() {
        watched.extend(problem.folder.files()?.into_iter().map(|(_, file)| file));
    }
    let paths = watched.iter().filter_map(|file| file.on_disk());
    let stamps: Vec<_> = paths.map(|path| (files::name_of(path), Stamp::of(path))).collect();
    let settings = format!("{} {} {:?}", problem.id, problem.title, problem.limits);
    let settings = (settings, &problem.languages_with_allowance);
    Ok(Digest::key("statement", (settings, statement.map(|one| &one.markdown), stamps)))
}
