//! Tries the sandbox once, for a command that should not start without it.

use std::time::Duration;

use super::{End, Job, Limits, Policy, Role, Sandbox, system};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::units::Size;

impl Sandbox {
    /// Starts a program that may read nothing, not even itself. So every step of confining it must
    /// succeed, and then the kernel must refuse to execute it.
    pub fn check_confines(&self) -> Result<()> {
        let job = Job {
            arguments: vec![system::own_binary()?.into(), "--version".into()],
            environment: Vec::new(),
            folder: "/".into(),
            limits: Limits::new(Duration::from_secs(5), Size::mib(256), Size::mib(1)),
            private_folder: None,
            sees_itself: false,
        };
        let nothing = Policy { role: Role::Program, read: Vec::new(), write: Vec::new() };
        let ran = self.permit().capture(&job, &self.confine(&nothing, &[])?, &Content::empty())?;
        if ran.outcome.end == End::NotExecutable {
            return Ok(());
        }
        Err(Error::judge("the sandbox does not keep files from a program"))
    }
}
