//! Takes one submission from the store to its verdict and its diagnosis.

use serde_json::json;

use crate::engine::{FullReport, Request, Step, Urgency};
use crate::feedback::Depth;
use crate::intake::submission_of;
use crate::judging;
use crate::site::Site;
use crate::site::events::Topic;
use crate::site::store::submissions::{self, State, SubmissionId};
use crate::support::error::Result;

pub fn judge(site: &Site, id: SubmissionId) -> Result<()> {
    let stored = |db: &_| Ok((submissions::find(db, id)?, submissions::files(db, id)?));
    let (Some(submission), files) = site.store.read(stored)? else { return Ok(()) };
    let problem = site.engine.load(&submission.problem)?;
    let chosen = submission_of(&files, &problem.problem().id, problem.suite().builder.languages())?;

    let tests = problem.problem().tests.len();
    let progress = |step: Step| {
        let news = match step {
            Step::Judging(judging::Step::Compiling) => {
                json!({ "state": State::Running, "activity": "compiling" })
            }
            Step::Judging(judging::Step::Testing(index)) => {
                json!({ "state": State::Running, "test": index + 1, "tests": tests })
            }
            Step::Diagnosing(activity) => json!({ "state": State::Judged, "activity": activity }),
        };
        site.events.announce(Topic::Submission(id), news);
    };
    let save = |report: &FullReport, state: State| -> Result<()> {
        site.store.write(|db| submissions::set_report(db, id, report, state == State::Done))?;
        site.events.announce(Topic::Submission(id), json!({ "state": state }));
        site.events.class_changed();
        Ok(())
    };
    let request = Request { progress: &progress, ..Request::new(Urgency::Interactive) };
    let (judged, source) = chosen.judge(|source| site.engine.judge(&problem, source, &request))?;
    save(&judged, State::Judged)?;
    save(&site.engine.diagnose(&problem, &source, judged, Depth::Full, &request)?, State::Done)
}
