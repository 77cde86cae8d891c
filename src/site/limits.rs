//! The site's limits, in one place. `docs/site.md` states them.

use std::time::Duration;

use crate::support::units::Size;

/// The body of an ordinary form.
pub const LARGEST_FORM: Size = Size::kib(64);
/// The body of a request that carries files. Sources grow when they are escaped for JSON.
pub const LARGEST_UPLOAD: Size = Size::mib(8);

/// For the headers of a request, and so also for a connection that is idle.
pub const HEADER_TIMEOUT: Duration = Duration::from_secs(20);
pub const BODY_TIMEOUT: Duration = Duration::from_secs(60);
/// A stream of events ends after this long. The browser connects again, and is admitted again.
pub const LONGEST_STREAM: Duration = Duration::from_secs(300);

pub const SIGN_IN_LASTS: Duration = Duration::from_secs(14 * 24 * 3600);
