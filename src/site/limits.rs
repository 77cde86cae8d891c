//! The site's limits, in one place. `docs/site.md` states them.

use std::time::Duration;

use crate::support::units::Size;

/// The body of an ordinary form.
pub const LARGEST_FORM: Size = Size::kib(64);
/// The body of a request that carries files. Sources grow when they are escaped for JSON.
pub const LARGEST_UPLOAD: Size = Size::mib(8);
/// It is sent a second time in Base64, which must still fit in an upload.
pub const LARGEST_GRADEBOOK: Size = Size::mib(4);

/// The request's line and its headers together.
pub const LARGEST_HEADERS: Size = Size::kib(32);
/// The fields and files of one form.
pub const MOST_FIELDS: usize = 5000;
/// In characters. Even escaped, it fits in a cookie.
pub const LONGEST_NOTICE: usize = 300;

/// A browser opens up to six, so a lab of 300 needs 1,800.
pub const MOST_CONNECTIONS: usize = 4096;
pub const MOST_STREAMS_PER_USER: usize = 32;
/// For one user, or for all at one address who have not signed in.
pub const REQUESTS_PER_SECOND: u32 = 1000;
pub const REQUEST_BURST: u32 = 20_000;

/// How many requests are worked on at once. The rest wait, which bounds the site's memory.
pub const HANDLER_THREADS: usize = 16;
pub const THREADS_FOR_CHANGES: usize = 8;
pub const THREADS_PER_USER: usize = 4;

/// The memory that requests' bodies may hold, from their first byte until they are dealt with.
pub const BODIES_IN_ALL: Size = Size::mib(64);
/// The same for one user, and as much again for answers that they have not yet read.
pub const BODIES_PER_USER: Size = Size::mib(16);
/// Up to these sizes nothing is counted, so no crowd of uploads stops an ordinary submission.
pub const SMALL_BODY: Size = Size::kib(16);
pub const SMALL_ANSWER: Size = Size::kib(256);
/// How many of one user's submissions may wait for a verdict.
pub const MOST_WAITING_SUBMISSIONS: u64 = 250;
/// These two are for one user, in any hour.
pub const MOST_SUBMISSIONS_AN_HOUR: u64 = 2000;
pub const MOST_STORED_AN_HOUR: Size = Size::mib(64);
/// An input of a student's own, for a trial run.
pub const LARGEST_TRIAL_INPUT: Size = Size::mib(1);
pub const MOST_TRIAL_SAMPLES: usize = 20;
/// The reports of everyone's trial runs together. The oldest are forgotten first.
pub const MOST_KEPT_OF_TRIALS: Size = Size::mib(16);
/// All the statements that are kept ready as HTML, pictures included.
pub const KEPT_STATEMENTS: Size = Size::mib(32);
/// A file that a statement links to.
pub const LARGEST_ATTACHMENT: Size = Size::mib(16);

/// For the headers of a request, and so also for a connection that is idle.
pub const HEADER_TIMEOUT: Duration = Duration::from_secs(20);
pub const BODY_TIMEOUT: Duration = Duration::from_secs(180);
/// How long a client may stop in the middle of sending a body, or of reading an answer.
pub const LONGEST_PAUSE: Duration = Duration::from_secs(20);
/// A stream of events ends after this long. The browser connects again, and is admitted again.
pub const LONGEST_STREAM: Duration = Duration::from_secs(300);

pub const SIGN_IN_LASTS: Duration = Duration::from_secs(14 * 24 * 3600);
/// One user's sign-ins, and as many tokens.
pub const MOST_CREDENTIALS: u32 = 100;
pub const MOST_ACCOUNTS: usize = 10_000;
/// These three are in characters.
pub const LONGEST_ID: usize = 80;
pub const LONGEST_NAME: usize = 200;
pub const SHORTEST_PASSWORD: usize = 10;
/// Each takes 19 MiB.
pub const HASHES_AT_ONCE: usize = 2;
/// Wrong guesses before the first pause. Each further one doubles the pause.
pub const FREE_GUESSES: u32 = 5;
pub const LONGEST_GUESS_PAUSE: Duration = Duration::from_secs(300);
pub const GUESSES_KEPT_FOR: Duration = Duration::from_secs(6 * 3600);
pub const MOST_GUESS_COUNTS: usize = 20_000;
