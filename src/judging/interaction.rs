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

use super::checker::{Checker, CheckerFiles};
use super::dialogue::{Speaker, Transcript};
use super::response::Response;
use super::test_data::TestData;
use super::test_run::RunMode;
use crate::problem::Group;
use crate::sandbox::{Capture, Captured, End, Limit, Limits, Outcome, WorkerPermit};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::toolchain::{Call, Program};

/// How the solution's or the interactor's run went.
pub struct Party {
    pub outcome: Outcome,
    pub stderr: Content,
    pub ended_first: bool,
}

/// How long an interactor gets to end by itself after the solution has crashed.
const GRACE: Duration = Duration::from_millis(250);
/// An interactor that used more CPU time than this may have kept the solution waiting.
const BUSY: Duration = Duration::from_millis(100);

impl Party {
    fn failed_first(&self) -> bool {
        self.ended_first && self.outcome.end != End::SUCCESS
    }
}

/// One interactive test.
pub struct Interaction<'a> {
    pub interactor: Checker<'a>,
    pub test: &'a TestData,
    pub group: &'a Group,
    /// The solution's.
    pub limits: Limits,
    pub mode: RunMode,
    pub transcript: Option<&'a Transcript>,
}

impl Interaction<'_> {
    /// `check` is the problem's checker, if it has one, which gets what the interactor wrote.
    /// There is no response when the solution failed before the interactor had ruled against it.
    pub fn run(
        &self,
        program: &Program,
        check: Option<impl Fn(&Content) -> Result<Response>>,
    ) -> Result<(Captured, Option<Response>)> {
        let (files, [solution, interactor]) = self.converse_with_retry(program)?;
        let end = solution.outcome.end;
        // The solution may have been idle only because the interactor never replied.
        let interactor_hung =
            end == End::Exceeded(Limit::Idle) && matches!(interactor.outcome.end, End::Exceeded(_));
        let response = if solution.failed_first() && !interactor_hung {
            None
        } else {
            match (files.response(interactor.outcome.end, &interactor.stderr)?, check) {
                (response, _) if !response.gives_credit() => Some(response),
                _ if end != End::SUCCESS => None,
                (_, Some(check)) => Some(check(&files.output()?)?),
                (response, None) => Some(response),
            }
        };
        let Party { mut outcome, stderr, .. } = solution;
        outcome.is_idleness_in_doubt |= interactor.outcome.cpu > BUSY;
        Ok((Captured { outcome, stdout: Content::empty(), stderr }, response))
    }

    fn converse_with_retry(&self, program: &Program) -> Result<(CheckerFiles<'_>, [Party; 2])> {
        let jury_program = self.interactor.program;
        // Building it needs a worker, so that must be over before one is reserved.
        jury_program.program()?;
        let grace = if self.mode == RunMode::Graded { GRACE } else { Duration::ZERO };
        let mut limits = self.limits;
        let attempt = |permit: &WorkerPermit| {
            let files = self.interactor.files(self.test, self.group)?;
            let call = self.mode.call(jury_program.host, program, limits)?;
            let parties = converse(permit, &call, limits, &files, grace, self.transcript)?;
            // On a second run, a solution may wait for as long as a busy interactor works.
            if parties[1].outcome.cpu > BUSY {
                limits.patience = jury_program.limits.time;
            }
            Ok((files, parties))
        };
        let in_doubt = |(_, [solution, interactor]): &(CheckerFiles, [Party; 2])| {
            let may_have_waited_for_interactor = self.mode == RunMode::Graded
                && solution.outcome.end == End::Exceeded(Limit::Idle)
                && interactor.outcome.cpu > BUSY;
            may_have_waited_for_interactor
                || self.mode.needs_exclusive_retry(&solution.outcome, self.limits)
                || (!solution.failed_first()
                    && self.mode.needs_exclusive_retry(&interactor.outcome, jury_program.limits))
        };
        jury_program.host.sandbox.run_with_exclusive_retry(attempt, in_doubt)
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
    let interactor = files.call_opposite(limits)?;
    let conversation =
        Conversation { permit, files, grace, transcript, ended: AtomicUsize::new(0) };
    thread::scope(|scope| {
        // The two ends of one direction. With a transcript, a thread in the middle listens.
        let channel = |speaker: Speaker| -> Result<[File; 2]> {
            let [from, to] = pipe()?;
            let Some(transcript) = transcript else { return Ok([from, to]) };
            let [relayed, onward] = pipe()?;
            thread::Builder::new()
                .spawn_scoped(scope, move || transcript.relay(speaker, from, onward))
                .doing("start a thread")?;
            Ok([relayed, to])
        };
        let [questions, ask] = channel(Speaker::Solution)?;
        let [replies, reply] = channel(Speaker::Judge)?;
        let run_interactor = || conversation.run(Speaker::Judge, &interactor, questions, reply);
        let other =
            thread::Builder::new().spawn_scoped(scope, run_interactor).doing("start a thread")?;
        let solution = conversation.run(Speaker::Solution, solution, replies, ask);
        let interactor =
            other.join().unwrap_or_else(|_| Err(Error::judge("the interactor's thread failed")));
        Ok([solution?, interactor?])
    })
}

/// What the two parties' threads share.
struct Conversation<'a> {
    permit: &'a WorkerPermit<'a>,
    files: &'a CheckerFiles<'a>,
    grace: Duration,
    transcript: Option<&'a Transcript>,
    /// How many of the two have ended.
    ended: AtomicUsize,
}

impl Conversation<'_> {
    /// Runs one party, which reads `stdin` and writes `stdout`.
    fn run(&self, speaker: Speaker, call: &Call, mut stdin: File, stdout: File) -> Result<Party> {
        let stderr = Capture::new()?;
        let outcome = call.run(self.permit, [&stdin, &stdout, stderr.file()])?;
        let crashed = matches!(outcome.end, End::Exited(1..) | End::Signalled(_));
        if crashed && speaker == Speaker::Solution {
            self.wait_for_interactor();
        }
        let ended_first = self.ended.fetch_add(1, SeqCst) == 0;
        if let (Speaker::Judge, Some(transcript)) = (speaker, self.transcript) {
            transcript.judge_left();
        }
        drop(stdout);
        let party = Party { outcome, stderr: stderr.finish()?, ended_first };
        let is_verdict_settled = match speaker {
            Speaker::Judge => !self.files.may_accept(outcome.end),
            Speaker::Solution => party.failed_first(),
        };
        // Whatever the other party still writes is read, so that it does not die of a closed pipe.
        if !is_verdict_settled {
            // The program shared this handle, and may have made it non-blocking.
            rustix::io::ioctl_fionbio(&stdin, false).doing("read from a pipe")?;
            io::copy(&mut stdin, &mut io::sink()).doing("read from a pipe")?;
        }
        Ok(party)
    }

    fn wait_for_interactor(&self) {
        let started = Instant::now();
        while self.ended.load(SeqCst) == 0 && started.elapsed() < self.grace {
            thread::sleep(Duration::from_millis(2));
        }
    }
}

fn pipe() -> Result<[File; 2]> {
    let (from, to) = io::pipe().doing("open a pipe")?;
    Ok([OwnedFd::from(from), to.into()].map(File::from))
}
