//! Tells whether the machine, and not the source, made a build fail.
//!
//! A source can make its compiler print anything. So a compiler's complaint only says where to
//! look: the build runs again with every other worker paused, and the machine is at fault only if
//! the judge then finds for itself that it cannot give a compiler what the limits allow.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::RwLock;
use std::thread;

use rustix::process::{Resource, getrlimit};

use crate::sandbox::{Captured, End, Limits};
use crate::support::units::Size;

/// How much of each end of the compiler's output is searched.
const SEARCHED_BYTES: usize = 16 * 1024;
/// How many files the sandbox lets a compiler have open.
const OPEN_FILES: u64 = 1024;

/// What a compiler's message says is wrong with the machine.
#[derive(Clone, Copy, PartialEq)]
enum Complaint {
    Disk,
    OpenFiles,
    Processes,
    Killed,
    Memory,
    FileSize,
    /// A tool or a library is missing. Only building the language's canary can confirm that.
    MissingPart,
}

const COMPLAINTS: [(&str, Complaint); 18] = [
    ("No space left on device", Complaint::Disk),
    ("Disk quota exceeded", Complaint::Disk),
    ("Input/output error", Complaint::Disk),
    ("Read-only file system", Complaint::Disk),
    // A linker that maps its output gets this signal from a full disk.
    ("Bus error", Complaint::Disk),
    ("Too many open files", Complaint::OpenFiles),
    ("Resource temporarily unavailable", Complaint::Processes),
    ("Killed", Complaint::Killed),
    ("SIGKILL", Complaint::Killed),
    ("out of memory", Complaint::Memory),
    ("memory exhausted", Complaint::Memory),
    ("memory allocation of", Complaint::Memory),
    ("Cannot allocate memory", Complaint::Memory),
    ("File size limit exceeded", Complaint::FileSize),
    ("File too large", Complaint::FileSize),
    ("cannot execute", Complaint::MissingPart),
    ("error while loading shared libraries", Complaint::MissingPart),
    ("linker `cc` not found", Complaint::MissingPart),
];

/// The state of the machine before a compiler runs.
pub struct Baseline {
    out_of_memory_kills: Option<u64>,
}

/// Whether a failed compiler's messages blame the machine.
pub fn is_suspected(run: &Captured) -> bool {
    !complaints(run).is_empty()
}

impl Baseline {
    pub fn now() -> Self {
        Self { out_of_memory_kills: out_of_memory_kills() }
    }

    /// What is wrong with the machine, among the things that a `run` in `folder` complained of.
    /// No other worker may be running.
    pub fn fault_in(&self, run: &Captured, folder: &Path, limits: Limits) -> Option<String> {
        let is_below =
            |resource, wanted| getrlimit(resource).maximum.is_some_and(|limit| limit < wanted);
        let too_low = |flag: char| format!("this shell's `ulimit -{flag}` is too low for it");
        complaints(run).into_iter().find_map(|complaint| match complaint {
            Complaint::Disk => disk_fault(folder, limits.output),
            Complaint::OpenFiles => is_below(Resource::Nofile, OPEN_FILES).then(|| too_low('n')),
            Complaint::FileSize => is_below(Resource::Fsize, limits.output.0).then(|| too_low('f')),
            Complaint::Memory if is_below(Resource::As, limits.memory.0) => Some(too_low('v')),
            Complaint::Memory => is_below(Resource::Data, limits.memory.0).then(|| too_low('d')),
            Complaint::Processes => {
                (!has_room_for_threads()).then(|| "too many processes are running".into())
            }
            Complaint::Killed => (out_of_memory_kills() > self.out_of_memory_kills)
                .then(|| "the machine ran out of memory".into()),
            Complaint::MissingPart => None,
        })
    }
}

/// The complaints in a compiler's messages. A run that succeeded, or that hit one of the judge's
/// own limits, has none.
fn complaints(run: &Captured) -> Vec<Complaint> {
    if matches!(run.outcome.end, End::SUCCESS | End::Exceeded(_)) {
        return Vec::new();
    }
    let ends = [run.stderr.slice(0, SEARCHED_BYTES), run.stderr.tail(SEARCHED_BYTES)];
    let said = ends.map(Result::unwrap_or_default).concat();
    let is_said = |phrase: &str| memchr::memmem::find(&said, phrase.as_bytes()).is_some();
    let matching = COMPLAINTS.iter().filter(|(phrase, _)| is_said(phrase));
    let mut complaints: Vec<_> = matching.map(|&(_, complaint)| complaint).collect();
    complaints.dedup();
    complaints
}

/// A compiler removes what it could not finish, so a disk that it filled is no longer full. The
/// question is whether there is room for all that it was allowed to write.
fn disk_fault(folder: &Path, allowed: Size) -> Option<String> {
    use io::ErrorKind::{QuotaExceeded, StorageFull};
    let cause = reserve(folder, allowed).err()?;
    Some(match cause.kind() {
        StorageFull => format!("the disk is full: the temporary folder lacks {allowed} of room"),
        QuotaExceeded => "the disk quota is used up".into(),
        _ => format!("the disk failed: {cause}"),
    })
}

/// Takes `size` of room in `folder`, and gives it back.
fn reserve(folder: &Path, size: Size) -> io::Result<()> {
    const FILES_OF_A_BUILD: u64 = 1024;
    let disk = rustix::fs::statvfs(folder)?;
    // A file system with no fixed size, or no fixed number of files, gives 0 for the total.
    let lacks_bytes = disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < size.0;
    let lacks_files = disk.f_files > 0 && disk.f_favail < FILES_OF_A_BUILD;
    if lacks_bytes || lacks_files {
        return Err(io::ErrorKind::StorageFull.into());
    }
    // A quota shows only when the room is taken. A file past `ulimit -f` would kill the judge.
    let size = size.0.min(getrlimit(Resource::Fsize).current.unwrap_or(u64::MAX));
    let mut file = tempfile::tempfile_in(folder)?;
    match rustix::fs::fallocate(&file, rustix::fs::FallocateFlags::empty(), 0, size) {
        Err(rustix::io::Errno::OPNOTSUPP) => {
            io::copy(&mut io::Read::take(io::repeat(0), size), &mut file).map(drop)?;
        }
        reserved => {
            reserved?;
            file.write_all(&[0])?;
        }
    }
    file.sync_all()
}

/// Whether a compiler could start all the processes that it may. The trial uses threads, which
/// count against the same limits.
fn has_room_for_threads() -> bool {
    // Each thread waits at this gate, so that all are alive at once.
    let gate = RwLock::new(());
    thread::scope(|scope| {
        let _closed = gate.write();
        (0..Limits::THREADS).all(|_| {
            let small = thread::Builder::new().stack_size(64 * 1024);
            small.spawn_scoped(scope, || drop(gate.read())).is_ok()
        })
    })
}

/// How many processes the kernel has killed for lack of memory, in any control group.
fn out_of_memory_kills() -> Option<u64> {
    let counters = fs::read_to_string("/proc/vmstat").ok()?;
    counters.lines().find_map(|line| line.strip_prefix("oom_kill ")?.parse().ok())
}
