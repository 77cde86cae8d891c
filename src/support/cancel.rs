//! A flag by which one thread tells others to give up a piece of work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use super::error::{Error, Result};

/// Its clones share one flag.
#[derive(Clone, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// How often a waiting thread looks at the flag.
    pub const POLL: Duration = Duration::from_millis(20);

    pub fn cancel(&self) {
        self.0.store(true, SeqCst);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(SeqCst)
    }

    /// An error once the work is cancelled.
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::judge("the work was cancelled")) } else { Ok(()) }
    }
}
