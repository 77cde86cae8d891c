//! Orders the programs that could each be the solution to one problem.

use std::cmp::{Ordering, Reverse};

use super::names::{is_aside_file, is_aside_folder, may_be_aside};
use super::{FileId, Project};
use crate::support::text;

/// How a program's path relates to the problem's id. The caller knows the ids.
#[derive(Clone, Copy, Default)]
pub struct Naming {
    pub is_named_after_problem: bool,
    /// How many of its folders lead to the one that is named after the problem.
    pub problem_folder: Option<usize>,
    /// Larger for a name that is spelt more like the id.
    pub closeness: u8,
    /// Whether the id is among the words of its name.
    pub mentions_problem: bool,
    /// Whether its name has another problem's id, and not this one's.
    pub mentions_another: bool,
    pub is_in_another_problems_folder: bool,
    /// Whether it was pasted into a text box, and so has no name of its own.
    pub is_pasted: bool,
}

/// How likely a program is to be the solution. A greater rank is likelier.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    standing: Standing,
    tie_break: TieBreak,
}

/// What a person would take as deciding, most important first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    is_outside_aside_folders: bool,
    is_named_after_problem: bool,
    is_in_problem_folder: bool,
    has_no_aside_name: bool,
    mentions_no_other_problem: bool,
}

/// What only makes one program likelier than another, most important first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TieBreak {
    is_a_file: bool,
    upload: u64,
    closeness: u8,
    is_called_main: bool,
    mentions_problem: bool,
    is_outside_other_problems_folders: bool,
    depth: Reverse<usize>,
    has_unconditional_main: bool,
    doubtful_names: Reverse<usize>,
    path: NaturalOrder,
}

#[derive(PartialEq, Eq)]
struct NaturalOrder(String);

impl Ord for NaturalOrder {
    fn cmp(&self, other: &Self) -> Ordering {
        text::natural(&self.0, &other.0)
    }
}

impl PartialOrd for NaturalOrder {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Rank {
    /// Whether it looks like a test, a starter or a backup.
    pub fn is_aside(&self) -> bool {
        !(self.standing.is_outside_aside_folders && self.standing.has_no_aside_name)
    }

    /// Whether a lower-ranked program is a test or a backup, and no better named than this one.
    pub fn rules_out(&self, other: &Self) -> bool {
        other.is_aside()
            && self.clearly_beats(other)
            && self.standing.is_in_problem_folder >= other.standing.is_in_problem_folder
    }

    /// Whether preferring it to a lower-ranked program is more than a guess.
    pub fn clearly_beats(&self, other: &Self) -> bool {
        let other_name = other.tie_break.path.0.rsplit('/').next().unwrap_or_default();
        let is_the_only_main = self.tie_break.is_called_main
            && !other_name.to_lowercase().starts_with("main")
            && !other.tie_break.mentions_problem;
        self.standing > other.standing || is_the_only_main
    }
}

impl Project<'_> {
    pub fn rank(&self, id: FileId, naming: Naming) -> Rank {
        let file = &self.files[id];
        let stem = self.stem(id);
        // A problem may itself be called `template` or `old-maid`.
        let is_problem_folder = |at: usize| naming.problem_folder == Some(at + 1);
        let is_in_aside_folder = file.folders.iter().enumerate().any(|(at, folder)| {
            is_aside_folder(folder) && (folder.contains(" - ") || !is_problem_folder(at))
        });
        let standing = Standing {
            is_outside_aside_folders: !is_in_aside_folder,
            is_named_after_problem: naming.is_named_after_problem,
            is_in_problem_folder: naming.is_named_after_problem || naming.problem_folder.is_some(),
            has_no_aside_name: naming.is_named_after_problem || !is_aside_file(stem),
            mentions_no_other_problem: !naming.mentions_another,
        };
        let names = file.folders.iter().map(String::as_str).chain([stem]);
        let tie_break = TieBreak {
            is_a_file: !naming.is_pasted,
            upload: file.upload,
            closeness: naming.closeness,
            is_called_main: file.original_name().to_lowercase().starts_with("main.")
                && (file.upload > 0 || stem.eq_ignore_ascii_case("main")),
            mentions_problem: naming.mentions_problem,
            is_outside_other_problems_folders: !naming.is_in_another_problems_folder,
            depth: Reverse(file.folders.len()),
            has_unconditional_main: !self.outline(id).is_main_conditional,
            doubtful_names: Reverse(names.filter(|name| may_be_aside(name)).count()),
            path: NaturalOrder(file.path()),
        };
        Rank { standing, tie_break }
    }

    /// Whether `earlier` holds nothing that `id` does not: it has the same text, or `id` is a later
    /// upload of the same file.
    pub fn replaces(&self, id: FileId, earlier: FileId) -> bool {
        let (new, old) = (&self.files[id], &self.files[earlier]);
        let is_later_upload = new.upload > old.upload && new.original_name() == old.original_name();
        // Programs in two folders can differ in their other files.
        is_later_upload || (new.folders == old.folders && new.text() == old.text())
    }
}
