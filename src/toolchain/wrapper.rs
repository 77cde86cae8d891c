//! Reads wrapper scripts, which stand in for a tool, to find the real tools that they start.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::executables::search;
use crate::support::files;

const MOST_BYTES: u64 = 16 * 1024;
const MOST_TARGETS: usize = 64;

pub fn is_script(program: &Path) -> bool {
    text_of(program).is_some()
}

/// The program and, if it is a script, the files and commands that it names, and so on for those.
pub fn with_targets(program: &Path) -> Vec<PathBuf> {
    let mut found = vec![program.to_path_buf()];
    let mut next = 0;
    while next < found.len() && found.len() < MOST_TARGETS {
        let text = text_of(&found[next]).unwrap_or_default();
        let commands = words(&text).filter(|word| !word.contains('/')).filter_map(search);
        for target in named_files(&found[next]).into_iter().chain(commands) {
            if !found.contains(&target) {
                found.push(target);
            }
        }
        next += 1;
    }
    found
}

/// The files that a script names by a path. A path may start at the script's own folder, as in
/// `"$(dirname "$0")/real"`.
pub fn named_files(script: &Path) -> Vec<PathBuf> {
    let Some(text) = text_of(script) else { return Vec::new() };
    let real = script.canonicalize().unwrap_or_else(|_| script.into());
    let paths = words(&text).filter_map(|word| Some(&word[word.find('/')?..]));
    let script_folder = files::parent(&real);
    let candidates = paths.flat_map(|path| [path.into(), script_folder.join(&path[1..])]);
    candidates.filter(|path: &PathBuf| path.is_file() && !path.starts_with("/proc")).collect()
}

/// The words of a script, without its comments and without what follows a `>`. That may name a log,
/// which changes without changing the tool.
fn words(script: &str) -> impl Iterator<Item = &str> {
    let lines = script.lines().filter(|line| !line.trim_start().starts_with('#'));
    let commands = lines.flat_map(|line| line.split([';', '|', '&']));
    let before_redirection = commands.filter_map(|command| command.split('>').next());
    let ends_word = |c: char| c.is_whitespace() || "\"'`(){}=<:".contains(c);
    before_redirection.flat_map(move |text| text.split(ends_word)).filter(|word| !word.is_empty())
}

/// The beginning of a script. `None` if the file is not one.
fn text_of(program: &Path) -> Option<String> {
    let mut file = File::open(program).ok()?;
    let mut start = [0; 2];
    file.read_exact(&mut start).ok().filter(|()| start == *b"#!")?;
    let mut bytes = start.to_vec();
    file.take(MOST_BYTES).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into())
}
