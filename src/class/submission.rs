//! One program of a student's: the source that starts it, and the files that go with it.

use std::cmp::Reverse;

use super::choice::Candidate;
use super::inventory::{Body, Item};
use crate::error::{Error, Result};
use crate::toolchain::{Languages, Source};
use crate::{files, text};

pub struct Submission {
    /// Its first file's path within the class.
    pub shown: String,
    /// By their paths within the program, the one with `main` first.
    pub(super) files: Vec<(String, Body)>,
    /// How many of them the program names. The rest only lie in its folder.
    pub(super) named: usize,
    pub notes: Vec<String>,
}

impl Submission {
    pub fn read(&self, languages: &Languages) -> Result<Source> {
        self.read_first(self.files.len(), languages)
    }

    /// Without the files that only lie in its folder, and a note that says so; `None` if there are none.
    pub fn read_named(&self, languages: &Languages) -> Option<(Source, String)> {
        let left: Vec<_> = self.files[self.named..].iter().map(|(name, _)| &name[..]).collect();
        let source = (!left.is_empty()).then(|| self.read_first(self.named, languages))?.ok()?;
        Some((
            source,
            format!("It was judged without {}, with which it does not compile.", left.join(", ")),
        ))
    }

    fn read_first(&self, count: usize, languages: &Languages) -> Result<Source> {
        let paths = self.files[..count].iter().map(|(name, body)| match body {
            Body::File(path) => Ok((name.clone(), path.clone())),
            Body::Broken(error) => Err(error.clone()),
            _ => Err(Error::judge(format!("{name} was not unpacked"))),
        });
        Source::from_paths(&self.shown, paths.collect::<Result<_>>()?, true, languages)
    }
}

/// The entry, then what goes with it, each with its path within the program; and how many of them it names.
pub fn gather(
    entry: &Candidate,
    candidates: &[Candidate],
    items: &[Item],
) -> (Vec<(usize, String)>, usize) {
    let (first, language) = (&items[entry.index], entry.language);
    let home = &first.parts[..entry.root.unwrap_or_else(|| project_depth(first))];
    let root = home.len().min((first.parts.len() - 1).saturating_sub(entry.climbs));

    // Each with whether it is in the program's own folder.
    let mut waiting: Vec<(usize, bool)> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let source = candidates.iter().find(|source| source.index == index).filter(|source| {
            let is_free = source.problem.is_none_or(|id| Some(id) == entry.problem);
            source.language.id == language.id
                && (language.is_scripted() || (!source.has_main && is_free))
        });
        let fits = source.is_some() || (item.is_code() && language.is_header(item.name()));
        if fits && index != entry.index && item.parts.starts_with(&home[..root]) {
            let is_home = entry.root.is_some() && item.parts.starts_with(home);
            waiting.push((index, is_home && source.is_some_and(|source| source.root.is_some())));
        }
    }
    waiting.sort_by_key(|&(index, _)| (Reverse(items[index].upload), items[index].parts.len()));

    let mut mentions = entry.imports.clone();
    let mut parts = vec![(entry.index, path_of(first, root, &mentions))];
    let mut named = 1;
    for whole_folder in [false, true] {
        named = parts.len();
        while let Some(at) = waiting.iter().position(|&(index, is_home)| {
            (whole_folder && is_home)
                || is_mentioned(&path_of(&items[index], root, &mentions), &mentions)
        }) {
            let index = waiting.remove(at).0;
            let (item, path) = (&items[index], path_of(&items[index], root, &mentions));
            // Every source is linked, so a copy further down would define everything twice.
            let is_linked = !language.uses("{main}") && !language.is_header(item.name());
            let is_copy_of = |other: &Item| {
                is_linked && other.name() == item.name() && other.parts.len() < item.parts.len()
            };
            if !parts.iter().any(|(other, taken)| *taken == path || is_copy_of(&items[*other])) {
                mentions.extend(imports(&text_of(item)));
                parts.push((index, path));
            }
        }
    }
    (parts, named)
}

/// How many parts of a source's path lead to its project, which is above any `src`.
pub fn project_depth(source: &Item) -> usize {
    let folders = &source.parts[..source.parts.len() - 1];
    folders.len() - usize::from(folders.last().is_some_and(|last| last == "src"))
}

pub fn text_of(item: &Item) -> String {
    let Body::File(path) = &item.body else { return String::new() };
    files::read(path, Source::LARGEST).map(|bytes| text::decode(&bytes)).unwrap_or_default()
}

/// Without the `-2` that Canvas adds to a name it has seen before, unless the program says it too.
pub fn path_of(item: &Item, skipped: usize, mentions: &[String]) -> String {
    let path = item.parts[skipped..].join("/");
    let is_renamed = item.upload > 0 && item.parts.len() == 1 && !is_mentioned(&path, mentions);
    let undone = path.rsplit_once('.').filter(|_| is_renamed).and_then(|(stem, extension)| {
        let (name, number) = stem.rsplit_once('-')?;
        number.parse::<u8>().ok().map(|_| format!("{name}.{extension}"))
    });
    undone.unwrap_or(path)
}

/// The words on the lines that bring in other files.
pub fn imports(text: &str) -> Vec<String> {
    let brings = |line: &&str| {
        (line.starts_with('#') && line.contains('"'))
            || ["mod ", "pub mod ", "import ", "from "].iter().any(|start| line.starts_with(start))
    };
    let lines = text.lines().map(str::trim).filter(brings);
    lines
        .flat_map(|line| {
            line.split(['"', '/', '.', ';', ',']).flat_map(|part| part.split(' ').chain([part]))
        })
        .map(String::from)
        .collect()
}

/// The most `../` on any of its `#` lines.
pub fn climbs(text: &str) -> usize {
    let directives = text.lines().filter(|line| line.trim_start().starts_with('#'));
    directives.map(|line| line.matches("../").count()).max().unwrap_or(0)
}

pub fn is_mentioned(path: &str, mentions: &[String]) -> bool {
    let mut names = path.trim_end_matches("/mod.rs").rsplit('/').next().unwrap_or(path).split('.');
    names.next().is_some_and(|stem| mentions.iter().any(|word| word.eq_ignore_ascii_case(stem)))
}
