//! What both runners do when the kernel refuses to execute a program.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use rustix::io::Errno;

use super::job::Job;
use super::limits::Outcome;

/// Turns a failure to execute a job into an outcome, if the fault is in the file that was built for
/// it: a source can make its compiler write a library, or name a loader that does not exist.
/// A lack of memory or of descriptors, or a missing interpreter, stays an error.
pub fn not_executable(job: &Job, cause: io::Error, mut stderr: &File) -> io::Result<Outcome> {
    let program = Path::new(&job.arguments[0]);
    let was_built = program.starts_with(&job.folder) && program.is_file();
    let machine_faults = [Errno::NOMEM, Errno::AGAIN, Errno::MFILE, Errno::NFILE, Errno::TXTBSY];
    match Errno::from_io_error(&cause) {
        Some(errno) if was_built && !machine_faults.contains(&errno) => {
            writeln!(stderr, "cannot execute the program: {cause}")?;
            Ok(Outcome::NOT_EXECUTABLE)
        }
        _ => Err(cause),
    }
}

/// Calls `start` again, for about five seconds, while it fails with `ETXTBSY`. A program that
/// another thread has only just written is "busy" for as long as a half-started sibling process
/// still holds a copy of the descriptor that wrote it.
pub fn retry_while_busy<T>(mut start: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..500 {
        match start() {
            Err(cause) if cause.kind() == io::ErrorKind::ExecutableFileBusy => {
                std::thread::sleep(std::time::Duration::from_millis(10));
            }
            started => return started,
        }
    }
    start()
}
