//! Stores verdicts and diagnoses, and finds those that a fault or a change of problem has touched.

use rusqlite::Connection;
use serde::Serialize;

use super::submissions::{self, Submission, SubmissionId, damaged_report};
use crate::engine::FullReport;
use crate::problem::Points;
use crate::support::error::Result;

/// What is known of a submission's present verdict, besides its report.
pub struct Provenance {
    /// Of the problem that it was judged on.
    pub version: Option<String>,
    pub revision: i64,
    pub is_finished: bool,
}

/// A report that is ready to be stored.
pub struct Judgement {
    pub report: FullReport,
    /// Of the problem that it was judged on; `None` if that could not be read.
    pub version: Option<String>,
    pub is_diagnosed: bool,
}

/// How many of a problem's submissions were judged on one version of it.
pub struct VersionCount {
    pub problem: String,
    pub version: Option<String>,
    pub count: usize,
}

/// A submission whose verdict is `JE`. Its message may quote a hidden test.
#[derive(Serialize)]
pub struct JudgeError {
    #[serde(flatten)]
    pub submission: Submission,
    pub message: String,
}

pub fn provenance(db: &Connection, id: SubmissionId) -> Result<Provenance> {
    let sql = "SELECT version, revision, state = 'done' FROM submissions WHERE id = ?";
    Ok(db.prepare_cached(sql)?.query_row([id], |row| {
        Ok(Provenance { version: row.get(0)?, revision: row.get(1)?, is_finished: row.get(2)? })
    })?)
}

/// Replaces the report of this `revision`. If a later one has come, this returns false and changes
/// nothing. A submission that has been shown as done is never shown as anything else.
pub fn store(db: &Connection, id: SubmissionId, revision: i64, new: &Judgement) -> Result<bool> {
    let mut update = db.prepare_cached(
        "UPDATE submissions SET verdict = ?, score = ?, max_score = ?, needs_look = ?, version = ?,
            revision = revision + 1,
            state = CASE WHEN ? THEN 'done'
                         WHEN state IN ('queued', 'judged') THEN 'judged' ELSE 'revised' END
         WHERE id = ? AND revision = ?",
    )?;
    let (verdict, score, max_score, needs_look, json) = columns(&new.report)?;
    let values =
        (verdict, score, max_score, needs_look, &new.version, new.is_diagnosed, id, revision);
    let is_current = update.execute(values)? == 1;
    if is_current {
        db.prepare_cached("INSERT OR REPLACE INTO reports VALUES (?, ?)")?.execute((id, json))?;
    }
    Ok(is_current)
}

/// The verdict, the score, the most that it could be, whether it needs a look, and the JSON.
pub(super) fn columns(report: &FullReport) -> Result<(String, Option<i64>, i64, bool, String)> {
    let json = serde_json::to_string(report).map_err(damaged_report)?;
    let (score, max_score) = (report.score.map(Points::hundredths), report.max_score.hundredths());
    Ok((report.verdict.to_string(), score, max_score, !report.needs_look.is_empty(), json))
}

/// Those of one problem are next to each other.
pub fn counts_by_version(db: &Connection) -> Result<Vec<VersionCount>> {
    let sql = "SELECT problem, version, count(*) FROM submissions GROUP BY 1, 2 ORDER BY 1, 2";
    let mut query = db.prepare_cached(sql)?;
    let counts = query.query_map([], |row| {
        let count = row.get::<_, u32>(2)? as usize;
        Ok(VersionCount { problem: row.get(0)?, version: row.get(1)?, count })
    })?;
    Ok(counts.collect::<rusqlite::Result<_>>()?)
}

/// Those whose verdict is `JE`, oldest first.
pub fn failed(db: &Connection) -> Result<Vec<Submission>> {
    submissions::select(db, "verdict = 'JE'", [])
}

pub fn judge_error(db: &Connection, submission: Submission) -> Result<JudgeError> {
    let report = submissions::report(db, submission.id)?;
    Ok(JudgeError {
        submission,
        message: report.map(|full| full.report.message).unwrap_or_default(),
    })
}
