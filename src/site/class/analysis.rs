//! Finds an assignment's common mistakes and similar submissions. That reads every report and
//! source that counts, so one thread does it, only when staff ask, and once for each change.

use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde_json::{Value, json};

use super::marksheet::{Marksheet, Records, Row, find_assignment};
use super::{heading, results};
use crate::cache::Digest;
use crate::course::similar::Similarity;
use crate::course::{Results, Sources, label};
use crate::intake::submission_of;
use crate::problem::AllowedLanguages;
use crate::render::insights::Insights;
use crate::render::similar;
use crate::site::Site;
use crate::site::marks::stored_id;
use crate::site::pages::for_address;
use crate::site::store::{class, submissions};
use crate::support::error::{IoContext, Result};

/// The thread rests this many times as long as it has worked, which leaves a rush its processors.
const REST_FACTOR: u32 = 4;

#[derive(Default)]
pub struct Analyses {
    state: Mutex<State>,
    asked: Condvar,
}

/// Both are by the assignment's id.
#[derive(Default)]
struct State {
    wanted: Vec<String>,
    /// Each with the digest of what it was made from.
    made: HashMap<String, (Digest, Result<Arc<Analysis>>)>,
}

pub struct Analysis {
    /// What the templates are filled with. They know students and problems by their places.
    pub values: Value,
    pub similarity: Similarity,
    pub sources: Sources,
}

pub struct Latest {
    /// `None` until the first one is made.
    pub analysis: Option<Arc<Analysis>>,
    pub is_current: bool,
}

pub fn start(site: &Arc<Site>) -> Result<()> {
    let site = site.clone();
    let work = move || {
        loop {
            let id = site.class.analyses.next_wanted();
            let start = Instant::now();
            if let Err(error) = renew(&site, &id) {
                (site.warn)(&format!("the analysis of {id}: {}", error.summary()));
            }
            std::thread::sleep(start.elapsed() * REST_FACTOR);
        }
    };
    std::thread::Builder::new().spawn(work).map(drop).doing("start a thread")
}

impl Analyses {
    /// It never waits. If what it gives is out of date, a new one is made, and then announced.
    pub fn latest(&self, site: &Site, sheet: &Marksheet) -> Result<Latest> {
        let (id, digest) = (&sheet.assignment.id, digest(site, sheet)?);
        let mut state = self.state();
        let made = state.made.get(id).cloned();
        let is_current = made.as_ref().is_some_and(|(of, made)| *of == digest && made.is_ok());
        if !is_current && !state.wanted.contains(id) {
            state.wanted.push(id.clone());
            self.asked.notify_one();
        }
        Ok(Latest { analysis: made.map(|(_, made)| made).transpose()?, is_current })
    }

    fn next_wanted(&self) -> String {
        let waiting = self.asked.wait_while(self.state(), |state| state.wanted.is_empty());
        waiting.unwrap_or_else(PoisonError::into_inner).wanted.remove(0)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn renew(site: &Site, id: &str) -> Result<()> {
    let (analyses, contents) = (&site.class.analyses, site.catalog.contents());
    let Ok(assignment) = find_assignment(&contents, id) else { return Ok(()) };
    let records = Records::load(site, contents, assignment)?;
    let sheet = records.marksheet();
    let digest = digest(site, &sheet)?;
    if analyses.state().made.get(id).is_some_and(|(of, made)| *of == digest && made.is_ok()) {
        return Ok(());
    }
    let made = analyse(site, &sheet).map(Arc::new);
    analyses.state().made.insert(id.into(), (digest, made.clone()));
    made.map(|_| site.events.class_changed())
}

/// Changes with the students, the problems, and the submissions that count.
fn digest(site: &Site, sheet: &Marksheet) -> Result<Digest> {
    let revisions = site.store.read(|db| class::revisions(db, stored_id(sheet.assignment)))?;
    let row = |Row { student, standings, .. }: &Row| {
        let counted = standings.iter().map(|(id, one)| (id, one.counted(), one.mark.is_by_hand()));
        format!("{:?}", (&student.id, &student.name, Vec::from_iter(counted)))
    };
    Ok(Digest::key("analysis", (revisions, Vec::from_iter(sheet.rows.iter().map(row)))))
}

fn analyse(site: &Site, sheet: &Marksheet) -> Result<Analysis> {
    let mut results = results::of(site, sheet)?;
    let sources = sources(site, sheet, &results)?;
    results.similarity = sources.compare();
    let student = |Row { student, standings, .. }: &Row| {
        let counted = standings.iter().map(|(_, standing)| standing.counted().map(|one| one.id));
        json!({
            "id": student.id,
            "label": label(&student.id, &student.name),
            "address": heading::student_address(&student.id),
            "for_address": for_address(&student.id),
            "submissions": Vec::from_iter(counted),
        })
    };
    let insights = results.problems.iter().map(|problem| Insights::new(&results, problem));
    let values = json!({
        "students": Vec::from_iter(sheet.rows.iter().map(student)),
        "insights": Vec::from_iter(insights),
        "similar": similar::template_values(&results),
        "groups": similar::script_data(&results),
    });
    Ok(Analysis { values, similarity: results.similarity, sources })
}

fn sources(site: &Site, sheet: &Marksheet, results: &Results) -> Result<Sources> {
    // A problem that is broken gives no starters, and its submissions are compared without them.
    let problems =
        sheet.assignment.problem_ids().filter_map(|id| site.engine.load(id.as_str()).ok());
    let problems = Vec::from_iter(problems);
    let mut sources = Sources::new(&problems);
    let languages = &sheet.contents.workspace.settings.languages;
    for (row, student) in sheet.rows.iter().zip(&results.students) {
        for (problem, standing) in &row.standings {
            let counted = standing.counted().zip(student.submission(problem));
            let Some((submission, report)) = counted else { continue };
            let files = site.store.read(|db| submissions::files(db, submission.id))?;
            let loaded = problems.iter().map(|one| one.problem()).find(|one| one.id == **problem);
            let graders = loaded.and_then(|loaded| loaded.graders.as_ref());
            // The program that was judged is the best of those in its language.
            let judged_in = languages.iter().find(|one| one.id == report.language);
            let judged_in = judged_in.map(AllowedLanguages::only).unwrap_or_default();
            let chosen = submission_of(&files, problem, graders, languages, &judged_in);
            if let Ok(source) = chosen.and_then(|chosen| chosen.source_of(report)) {
                sources.add(&student.id, problem, &source);
            }
        }
    }
    Ok(sources)
}
