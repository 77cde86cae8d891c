//! Whether each problem loads, and how many of its verdicts are in doubt.

use serde::Serialize;

use crate::problem::Points;
use crate::site::Site;
use crate::site::http::{Outcome, Refusal, Request};
use crate::site::queue::version_of;
use crate::site::store::rejudgings::{self, Rejudging};
use crate::site::store::submissions::Submission;
use crate::site::store::verdicts::{self, VersionCount};
use crate::support::error::Result;

#[derive(Serialize)]
pub struct Health {
    pub id: String,
    title: String,
    /// As it last loaded.
    pub max_score: Option<Points>,
    /// Why nothing can be judged on it now.
    pub fault: Option<String>,
    /// It is worked out only for a problem that has submissions.
    pub version: Option<String>,
    submissions: usize,
    judge_errors: usize,
    /// How many were judged on an earlier version.
    stale: usize,
    pub rejudging: Option<Rejudging>,
}

/// Over all problems. `/class/problems` has the details.
#[derive(Serialize)]
pub struct Attention {
    pub judge_errors: usize,
    /// How many submissions were judged on an earlier version of their problem.
    pub stale: usize,
}

/// What the store says of all problems.
struct Tally {
    versions: Vec<VersionCount>,
    failed: Vec<Submission>,
}

/// It reads one index, and the stamps of the files of the problems that have submissions.
pub fn needing_attention(site: &Site) -> Result<Attention> {
    let tally = Tally::read(site)?;
    let assignments = &site.catalog.contents().assignments;
    let stale = tally.versions.chunk_by(|a, b| a.problem == b.problem).map(|counts| {
        let id = &counts[0].problem;
        let version = site.engine.load(id).and_then(|problem| version_of(&problem, assignments));
        version.map_or(0, |version| tally.stale(id, &version))
    });
    Ok(Attention { judge_errors: tally.failed.len(), stale: stale.sum() })
}

impl Health {
    pub fn of_all(site: &Site) -> Result<Vec<Self>> {
        let tally = Tally::read(site)?;
        tally.ids(site).into_iter().map(|id| Self::new(site, &tally, id)).collect()
    }

    /// Of the problem that the path's `{id}` names.
    pub fn requested(site: &Site, request: &Request) -> Outcome<Self> {
        let (id, tally) = (request.parameter("id")?, Tally::read(site)?);
        if !tally.ids(site).contains(&id) {
            return Err(Refusal::not_found());
        }
        Ok(Self::new(site, &tally, id)?)
    }

    pub fn address(&self) -> String {
        format!("/class/problems/{}", self.id)
    }

    fn new(site: &Site, tally: &Tally, id: String) -> Result<Self> {
        let submissions = tally.counts(&id).map(|one| one.count).sum();
        let loaded = site.engine.load(&id);
        let version_of = |loaded| version_of(&loaded, &site.catalog.contents().assignments);
        let version = loaded.and_then(|it| (submissions > 0).then(|| version_of(it)).transpose());
        let fault = version.as_ref().err().map(|error| error.summary());
        let version = version.ok().flatten();
        let last_good = site.catalog.contents().problem(&id).cloned();
        Ok(Self {
            title: last_good.as_ref().map_or(&id, |problem| &problem.title).clone(),
            max_score: last_good.map(|problem| problem.max_score()),
            fault,
            submissions,
            judge_errors: tally.failed.iter().filter(|one| one.problem == id).count(),
            stale: version.as_ref().map_or(0, |version| tally.stale(&id, version)),
            version,
            rejudging: site.store.read(|db| rejudgings::find(db, &id))?,
            id,
        })
    }
}

impl Tally {
    fn read(site: &Site) -> Result<Self> {
        site.store.read(|db| {
            Ok(Self { versions: verdicts::counts_by_version(db)?, failed: verdicts::failed(db)? })
        })
    }

    /// In teaching order; then those that have never loaded, and those that are gone.
    fn ids(&self, site: &Site) -> Vec<String> {
        let contents = site.catalog.contents();
        let mut ids: Vec<_> = contents.problems.iter().map(|one| one.id.to_string()).collect();
        let on_disk = contents.workspace.ids().unwrap_or_default();
        let submitted_to = self.versions.iter().map(|one| one.problem.clone());
        for id in on_disk.iter().map(ToString::to_string).chain(submitted_to) {
            if !ids.contains(&id) {
                ids.push(id);
            }
        }
        ids
    }

    fn counts(&self, problem: &str) -> impl Iterator<Item = &VersionCount> {
        self.versions.iter().filter(move |one| one.problem == problem)
    }

    fn stale(&self, problem: &str, version: &str) -> usize {
        let is_stale = |one: &&VersionCount| one.version.as_ref().is_some_and(|old| old != version);
        self.counts(problem).filter(is_stale).map(|one| one.count).sum()
    }
}
