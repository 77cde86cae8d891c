//! `judge submit`: hands a solution in to a site, and shows its report as `judge test` does.

mod files;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ureq::http::StatusCode;

use super::arguments::stem_of;
use super::remote::{Failure, Remote};
use super::saved_login::SavedLogin;
use super::{Status, console};
use crate::course::marking::Adjustment;
use crate::engine::{FullReport, StudentReport, Visibility};
use crate::problem::{Points, ProblemId, Verdict, Workspace};
use crate::render;
use crate::render::style::wrap;
use crate::support::error::{Error, Result};
use crate::support::text::{for_shell, one_line};
use crate::toolchain::Languages;

/// The pause between two looks at a submission grows from the first of these to the second.
const PAUSES: (Duration, Duration) = (Duration::from_millis(50), Duration::from_secs(1));
/// How long to go on waiting for a site that does not answer, as when it is restarted.
const LONGEST_OUTAGE: Duration = Duration::from_secs(60);

/// Hand a solution in to your class's site, and show why it fails
#[derive(clap::Args)]
#[command(
    override_usage = "judge submit [OPTIONS] [ID] <FILE>",
    after_help = "\
Run `judge login URL` first, or set JUDGE_URL and JUDGE_TOKEN.

Examples:
  judge submit z-array my.cpp            a file and its headers, for the named problem
  judge submit z-array.rs                the file's name picks the problem
  judge submit find-all src/ --assignment week-2"
)]
pub struct Submit {
    /// The problem; or the solution, if it is named after one
    #[arg(value_name = "ID|FILE")]
    first: PathBuf,
    /// After an ID, the solution: a source file, or a folder of sources
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    /// The assignment, if more than one open one has the problem
    #[arg(long, value_name = "ID")]
    assignment: Option<String>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// List every test
    #[arg(short, long)]
    verbose: bool,
}

#[derive(Deserialize)]
struct Problems {
    problems: Vec<Problem>,
}

#[derive(Deserialize)]
struct Problem {
    id: String,
    title: String,
    assignments: Vec<String>,
}

#[derive(Deserialize)]
struct Receipt {
    id: i64,
}

#[derive(Deserialize)]
struct Progress {
    state: String,
    /// It stays JSON, so that `--json` keeps the keys that a newer site has added.
    report: Value,
    assignment: Option<String>,
    earns: Option<Earnings>,
}

/// What an attempt earns in its assignment.
#[derive(Serialize, Deserialize)]
struct Earnings {
    mark: Points,
    points: Points,
    adjustments: Vec<Adjustment>,
}

impl Submit {
    pub fn run(self) -> Result<Status> {
        let login = SavedLogin::in_force()?;
        let site = Remote::new(&login.url)?.with_token(&login.token)?;
        let workspace = Workspace::find()?;
        let Problems { problems } = site.get("/api/v1/problems")?;
        let ids: Vec<_> = problems.iter().filter_map(|one| ProblemId::new(&one.id)).collect();
        let (id, path) = self.problem_and_solution(&ids, &workspace.settings.languages)?;
        let problem = problems.iter().find(|one| one.id == id.as_str());
        let problem = problem.ok_or_else(|| site.not_understood())?;
        self.check_assignment(problem)?;

        let files = files::to_send(path, id, &ids, &workspace).map_err(Error::on_input)?;
        let submission = json!({ "problem": id, "assignment": self.assignment, "files": files });
        let Receipt { id: number } = hand_in(&site, &submission)?;
        let page = format!("{}/submissions/{number}", site.url);
        console::tell(&format!("Handed in: {page}\n"));

        let Progress { report: mut json, assignment, earns, .. } =
            wait(&site, number).map_err(|error| {
                error.remedy(format!("your work is handed in; its result will be at {page}"))
            })?;
        let mut report = FullReport::deserialize(&json).map_err(|_| site.not_understood())?;
        if report.verdict == Verdict::JudgeError && report.message.is_empty() {
            report.message = "the site could not judge it. Your instructor can see why.".into();
        }
        // The site has already taken out what this user may not see.
        let report = StudentReport::new(report, Visibility::Everything);
        if self.json {
            (json["submission"], json["url"]) = (number.into(), page.into());
            (json["assignment"], json["earns"]) = (assignment.into(), json!(earns));
            console::print_json(&json)?;
        } else {
            console::print(&render::submission::draw(&report, &problem.title, self.verbose))?;
            if let Some((assignment, earns)) = assignment.zip(earns) {
                console::print(&earns.describe(&assignment))?;
            }
        }
        Ok(report.verdict.into())
    }

    /// As for `judge test`, but among the site's problems.
    fn problem_and_solution<'a>(
        &self,
        ids: &'a [ProblemId],
        languages: &Languages,
    ) -> Result<(&'a ProblemId, &Path)> {
        let word = self.first.to_string_lossy();
        let named = ids.iter().find(|id| id.as_str() == word);
        let suggest = |name: &str, cause: String| {
            let error = Error::input(cause).remedy("the site's first page lists your problems");
            error.suggest(name, ids.iter().map(ProblemId::as_str))
        };
        let path = self.second.as_ref().unwrap_or(&self.first);
        if !path.exists() {
            let remedy = match named.filter(|_| self.second.is_none()) {
                Some(id) => format!("name your solution too: judge submit {id} FILE"),
                None => "check the path".into(),
            };
            return Err(Error::input(format!("there is no file {}", path.display())).remedy(remedy));
        }
        if self.second.is_some() {
            let unknown = || suggest(&word, format!("the site has no problem `{word}` for you"));
            return Ok((named.ok_or_else(unknown)?, path));
        }
        let stem = &stem_of(path, languages);
        let (id, _) = ProblemId::named_by(stem, ids).ok_or_else(|| {
            let example = format!("judge submit ID {}", for_shell(&word));
            suggest(stem, format!("the name of {word} is not a problem's, so give one: {example}"))
        })?;
        Ok((id, path))
    }

    fn check_assignment(&self, problem: &Problem) -> Result<()> {
        let Problem { id, assignments, .. } = problem;
        let Some(wanted) = self.assignment.as_ref().filter(|one| !assignments.contains(one)) else {
            return Ok(());
        };
        let remedy = match assignments.as_slice() {
            [] => "leave --assignment out".into(),
            _ => format!("it is in {}", one_line(assignments.join(", "))),
        };
        Err(Error::input(format!("{id} is in no assignment `{wanted}`")).remedy(remedy))
    }
}

/// It is never sent twice, since an attempt may count.
fn hand_in(site: &Remote, submission: &Value) -> Result<Receipt> {
    site.post("/api/v1/submissions", submission).map_err(|Failure { status, error }| {
        if status.is_some_and(|status| status.is_client_error()) {
            return error;
        }
        error
            .remedy(format!("see at {}/submissions whether it arrived, and retry if not", site.url))
    })
}

/// Returns once the report has its diagnosis.
fn wait(site: &Remote, number: i64) -> Result<Progress> {
    let bar = console::progress(0, "{spinner} {wide_msg}");
    let (mut pause, mut last_answer) = (PAUSES.0, Instant::now());
    let may_pass =
        |status: StatusCode| status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS;
    loop {
        std::thread::sleep(pause);
        pause = pause.mul_f32(1.25).min(PAUSES.1);
        match site.get::<Progress>(&format!("/api/v1/submissions/{number}")) {
            Ok(progress) if progress.state == "done" => return Ok(progress),
            Ok(progress) => {
                last_answer = Instant::now();
                bar.set_message(progress.describe());
            }
            Err(Failure { status, error }) => {
                if !status.is_none_or(may_pass) || last_answer.elapsed() > LONGEST_OUTAGE {
                    return Err(error);
                }
                bar.set_message("waiting for the site to answer");
            }
        }
    }
}

impl Progress {
    fn describe(&self) -> String {
        match Verdict::deserialize(&self.report["verdict"]) {
            Ok(verdict) => format!("{}; looking into it", verdict.in_words()),
            Err(_) if self.state == "queued" => "waiting for its turn".into(),
            Err(_) => "running the tests".into(),
        }
    }
}

impl Earnings {
    fn describe(&self, assignment: &str) -> String {
        let Self { mark, points, adjustments } = self;
        let reasons = adjustments.iter().map(|step| wrap("  ", &one_line(&step.reason)));
        let heading = format!("In {} it earns {mark} of {points}.\n", one_line(assignment));
        heading + &reasons.collect::<String>()
    }
}
