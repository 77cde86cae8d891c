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

use super::dialogue::{Speaker, Transcript};
use super::examiner::Desk;
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::sandbox::{Capture, End, Outcome, Turn};
use crate::toolchain::Call;

pub struct Party {
    pub outcome: Outcome,
    pub stderr: Content,
    pub ended_first: bool,
}

pub const GRACE: Duration = Duration::from_millis(250);

/// The solution, then the interactor, which has `grace` to end by itself once the solution has crashed.
pub fn converse(
    turn: &Turn,
    solution: &Call,
    desk: &Desk,
    grace: Duration,
    transcript: Option<&Transcript>,
) -> Result<[Party; 2]> {
    let (interactor, ended) = (desk.call()?, AtomicUsize::new(0));
    let take_part = |speaker: Speaker, mut from: File, to: File| {
        let is_judge = speaker == Speaker::Judge;
        let (call, grace) =
            if is_judge { (&interactor, Duration::ZERO) } else { (solution, grace) };
        let stderr = Capture::new()?;
        let outcome = call.run(turn, [&from, &to, stderr.file()])?;
        let (crashed, now) =
            (matches!(outcome.end, End::Exited(1..) | End::Signalled(_)), Instant::now());
        while crashed && ended.load(SeqCst) == 0 && now.elapsed() < grace {
            thread::sleep(Duration::from_millis(2));
        }
        let ended_first = ended.fetch_add(1, SeqCst) == 0;
        transcript.filter(|_| is_judge).inspect(|transcript| transcript.judge_left());
        drop(to);
        // One that is left to talk on is heard out, so that it does not die of a closed pipe.
        if !is_judge || desk.may_accept(outcome.end) {
            io::copy(&mut from, &mut io::sink()).doing("read from a pipe")?;
        }
        Ok(Party { outcome, stderr: stderr.finish()?, ended_first })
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
