//! Gives a program its test and collects its output: by the standard streams or, as the problem
//! asks, by files in a private folder.

use std::fs::{File, FileTimes};
use std::io::Seek;
use std::path::Path;
use std::time::SystemTime;

use super::jury::Jury;
use super::test_data::TestData;
use crate::sandbox::{Capture, Captured, End, Limit, WorkerPermit, feed};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::text;
use crate::toolchain::{Call, RunFolder, Written};

/// Words that the message of a failed test has if its program used the wrong stream or file.
pub const READ_KEYBOARD: &str = "it read the keyboard";
pub const PRINTED_ON_SCREEN: &str = "it printed on the screen";
pub const NO_OUTPUT_FILE: &str = "it did not create the file";

/// What stdin holds when the input is in a file. A read moves the stream's position, which shows
/// afterwards; and a program that waits for Enter before it ends gets it.
const ENTER: &[u8] = b"\n";

pub struct Delivered {
    /// Its `stdout` is the output to check, wherever the program put that.
    pub run: Captured,
    /// Why there is no output to check.
    pub missing: Option<String>,
    /// Each standard stream that the program used in place of a file, in words.
    pub misdirections: Vec<String>,
}

/// The reference may use the standard streams even where the problem names files.
pub fn deliver(
    jury: &Jury,
    permit: &WorkerPermit,
    call: &Call,
    test: &TestData,
) -> Result<Delivered> {
    let io = &jury.problem.io;
    if !io.has_folder() {
        return call.capture(permit, &test.input).map(Delivered::from);
    }
    let input_file = io.input.as_deref().map(|name| Ok((name, test.input.clone())));
    let folder = RunFolder::new(jury.host, call, test.extras.files().chain(input_file))?;
    let is_reference = call.source().is_reference();
    // The file that alone has the input.
    let only_source = io.input.as_ref().filter(|_| !is_reference);
    if let Some(name) = only_source {
        mark_as_unread(&folder.path().join(name))?;
    }

    let mut stdin = feed(&only_source.map_or_else(|| test.input.clone(), |_| ENTER.into()))?;
    let (stdout, stderr) = (Capture::new()?, Capture::new()?);
    let call = call.within(jury.host, folder.path())?.arguments(&test.extras.arguments);
    let outcome = call.run(permit, [&stdin, stdout.file(), stderr.file()])?;
    // A program that has passed its own limit cannot blame the disk.
    let is_over_limit = matches!(outcome.end, End::Exceeded(Limit::Output | Limit::Folder));
    folder.check_had_room().or_else(|error| if is_over_limit { Ok(()) } else { Err(error) })?;

    let run = Captured { outcome, stdout: stdout.finish()?, stderr: stderr.finish()? };
    let mut delivered = Delivered::from(run);
    if let Some(name) = only_source
        && stdin.stream_position().is_ok_and(|position| position > 0)
        && is_unread(&folder.path().join(name))
    {
        let words = format!("{READ_KEYBOARD}, but the input is in the file {name}");
        delivered.misdirections.push(words);
    }
    if let Some(name) = &io.output {
        delivered.take_output(name, folder.written(name)?, is_reference);
    }
    Ok(delivered)
}

impl From<Captured> for Delivered {
    fn from(run: Captured) -> Self {
        Self { run, missing: None, misdirections: Vec::new() }
    }
}

impl Delivered {
    /// Replaces what was printed by what was written to the file `name`.
    fn take_output(&mut self, name: &str, written: Written, is_reference: bool) {
        let has_printed = self.run.stdout.len() > 0;
        let on_screen = format!("{PRINTED_ON_SCREEN}, but the output goes in the file {name}");
        let mut output = Content::empty();
        match written {
            Written::File(content) => {
                if has_printed && content.len() == 0 && self.run.outcome.end == End::SUCCESS {
                    self.misdirections.push(on_screen);
                }
                output = content;
            }
            Written::Nothing { instead } if is_reference && (has_printed || instead.is_none()) => {
                return;
            }
            Written::Nothing { instead: None } if has_printed => self.missing = Some(on_screen),
            Written::Nothing { instead } => {
                let other = instead.map(|other| format!(", only {}", text::one_line(other)));
                self.missing =
                    Some(format!("{NO_OUTPUT_FILE} {name}{}", other.unwrap_or_default()));
            }
            Written::NotPlain => self.missing = Some(format!("{name} is not a plain file")),
            Written::Twice([first, second]) => {
                self.missing = Some(format!("it wrote both {first} and {second}"));
            }
        }
        self.run.stdout = output;
    }
}

/// Sets the time of the last access so far back that the next read will move it.
fn mark_as_unread(file: &Path) -> Result<()> {
    let times = FileTimes::new().set_accessed(SystemTime::UNIX_EPOCH);
    File::open(file).and_then(|file| file.set_times(times)).writing(file)
}

/// On a disk that is mounted `noatime`, this holds of every file.
fn is_unread(file: &Path) -> bool {
    let accessed = file.metadata().and_then(|metadata| metadata.accessed());
    accessed.is_ok_and(|time| time == SystemTime::UNIX_EPOCH)
}
