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
use std::time::{Duration, Instant};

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
pub fn converse(turn: &Turn, solution: &Call, desk: &Desk, grace: Duration) -> Result<[Party; 2]> {
    let pipe = || {
        io::pipe()
            .map(|(from, to)| [OwnedFd::from(from), to.into()].map(File::from))
            .doing("open a pipe")
    };
    let ([questions, ask], [replies, reply]) = (pipe()?, pipe()?);
    let (interactor, ended) = (desk.call()?, AtomicUsize::new(0));

    // One that is left to talk on is heard out, so that it does not die of a closed pipe.
    let take_part = |call: &Call,
                     mut from: File,
                     to: File,
                     grace: Duration,
                     hears_out: &dyn Fn(End) -> bool| {
        let stderr = Capture::new()?;
        let outcome = call.run(turn, [&from, &to, stderr.file()])?;
        let (crashed, now) =
            (matches!(outcome.end, End::Exited(1..) | End::Signalled(_)), Instant::now());
        while crashed && ended.load(SeqCst) == 0 && now.elapsed() < grace {
            std::thread::sleep(Duration::from_millis(2));
        }
        let ended_first = ended.fetch_add(1, SeqCst) == 0;
        drop(to);
        if hears_out(outcome.end) {
            io::copy(&mut from, &mut io::sink()).doing("read from a pipe")?;
        }
        Ok(Party { outcome, stderr: stderr.finish()?, ended_first })
    };
    std::thread::scope(|scope| {
        let other = std::thread::Builder::new()
            .spawn_scoped(scope, || {
                take_part(&interactor, questions, reply, Duration::ZERO, &|end| {
                    desk.may_accept(end)
                })
            })
            .doing("start a thread")?;
        let solution: Result<Party> = take_part(solution, replies, ask, grace, &|_| true);
        let interactor =
            other.join().unwrap_or_else(|_| Err(Error::judge("the interactor's thread failed")));
        Ok([solution?, interactor?])
    })
}
