//! Runs a solution and an interactor joined by two pipes.
//!
//! When one fails, the other usually does too, so the order decides the blame.
//! The judge holds each one's ends of the pipes until it has noted that one's
//! exit: neither can see the other's end before the judge does. After a crash
//! it holds them a moment longer, for an interactor that had already made up
//! its mind, so that the verdict does not hang on which is quicker to exit.

use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::{Duration, Instant};

use super::checker::{Checker, CheckerFiles, Response};
use super::dialogue::{Speaker, Transcript};
use super::{RunMode, Suite, TestData};
use crate::sandbox::{Capture, Captured, End, Limit, Limits, Outcome, WorkerPermit};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::toolchain::{Call, Program};

pub struct Party {
    pub outcome: Outcome,
    pub stderr: Content,
    pub ended_first: bool,
}

const GRACE: Duration = Duration::from_millis(250);

impl Party {
    fn failed_first(&self) -> bool {
        self.ended_first && self.outcome.end != End::SUCCESS
    }
}

impl Suite<'_> {
    /// There is no response when the solution failed before the interactor had ruled against it.
    pub(super) fn interact(
        &self,
        interactor: &Checker,
        program: &Program,
        test: &TestData,
        mut limits: Limits,
        mode: RunMode,
        transcript: Option<&Transcript>,
    ) -> Result<(Captured, Option<Response>)> {
        let usual = limits;
        let grace = if matches!(mode, RunMode::Graded) { GRACE } else { Duration::ZERO };
        interactor.tool.program()?;
        let attempt = |permit: &WorkerPermit| {
            let files = interactor.files(test, &self.problem.groups[test.group])?;
            let parties =
                converse(permit, &program.call(limits), limits, &files, grace, transcript)?;
            // On a second run, a solution may wait for as long as a busy interactor works.
            if parties[1].outcome.cpu > Duration::from_millis(100) {
                limits.patience = interactor.tool.limits.time;
            }
            Ok((files, parties))
        };
        let in_doubt = |(_, [solution, other]): &(CheckerFiles, [Party; 2])| {
            mode.doubts(&solution.outcome, usual)
                || (!solution.failed_first() && mode.doubts(&other.outcome, interactor.tool.limits))
        };
        let (files, [solution, other]) =
            self.builder.sandbox.run_with_exclusive_retry(attempt, in_doubt)?;

        let end = solution.outcome.end;
        // The solution may have been idle only because the interactor never replied.
        let interactor_hung =
            end == End::Exceeded(Limit::Idle) && matches!(other.outcome.end, End::Exceeded(_));
        let response = if solution.failed_first() && !interactor_hung {
            None
        } else {
            match files.response(other.outcome.end, &other.stderr)? {
                response if !response.gives_credit() => Some(response),
                _ if end != End::SUCCESS => None,
                _ if self.checker.is_some() => Some(self.assess(test, &files.output()?)?),
                response => Some(response),
            }
        };
        let Party { outcome, stderr, .. } = solution;
        Ok((Captured { outcome, stdout: Content::empty(), stderr }, response))
    }
}

/// Returns the solution, which runs within `limits`, and then the interactor, which has `grace`
/// to end by itself once the solution has crashed.
pub fn converse(
    permit: &WorkerPermit,
    solution: &Call,
    limits: Limits,
    files: &CheckerFiles,
    grace: Duration,
    transcript: Option<&Transcript>,
) -> Result<[Party; 2]> {
    let (interactor, ended) = (files.call_opposite(limits)?, AtomicUsize::new(0));
    let take_part = |speaker: Speaker, mut from: File, to: File| {
        let is_judge = speaker == Speaker::Judge;
        let (call, grace) =
            if is_judge { (&interactor, Duration::ZERO) } else { (solution, grace) };
        let stderr = Capture::new()?;
        let outcome = call.run(permit, [&from, &to, stderr.file()])?;
        let (crashed, now) =
            (matches!(outcome.end, End::Exited(1..) | End::Signalled(_)), Instant::now());
        while crashed && ended.load(SeqCst) == 0 && now.elapsed() < grace {
            thread::sleep(Duration::from_millis(2));
        }
        let ended_first = ended.fetch_add(1, SeqCst) == 0;
        transcript.filter(|_| is_judge).inspect(|transcript| transcript.judge_left());
        drop(to);
        let party = Party { outcome, stderr: stderr.finish()?, ended_first };
        // One that is left to talk on is heard out, so that it does not die of a closed pipe.
        // That is not needed once the verdict is settled.
        let is_settled =
            if is_judge { !files.may_accept(outcome.end) } else { party.failed_first() };
        if !is_settled {
            // The program shared this handle, and may have made it non-blocking.
            rustix::io::ioctl_fionbio(&from, false).doing("read from a pipe")?;
            io::copy(&mut from, &mut io::sink()).doing("read from a pipe")?;
        }
        Ok(party)
    };
    thread::scope(|scope| {
        let line = |speaker: Speaker| {
            let [from, to] = pipe()?;
            let Some(transcript) = transcript else { return Result::Ok([from, to]) };
            let [relayed, onward] = pipe()?;
            thread::Builder::new()
                .spawn_scoped(scope, move || transcript.relay(speaker, from, onward))
                .doing("start a thread")?;
            Ok([relayed, to])
        };
        let ([questions, ask], [replies, reply]) =
            (line(Speaker::Solution)?, line(Speaker::Judge)?);
        let other = thread::Builder::new()
            .spawn_scoped(scope, || take_part(Speaker::Judge, questions, reply))
            .doing("start a thread")?;
        let solution: Result<Party> = take_part(Speaker::Solution, replies, ask);
        let interactor =
            other.join().unwrap_or_else(|_| Err(Error::judge("the interactor's thread failed")));
        Ok([solution?, interactor?])
    })
}

fn pipe() -> Result<[File; 2]> {
    let (from, to) = io::pipe().doing("open a pipe")?;
    Ok([OwnedFd::from(from), to.into()].map(File::from))
}
