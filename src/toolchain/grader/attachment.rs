//! Lays a grader out beside a submission, under names that start with a dot.
//!
//! In C and C++ the grader is a unit of its own, which the student's macros and names do not reach.
//! Each of the student's units is compiled through a wrapper that first declares the functions, so
//! the compiler checks their signatures whatever the student includes or defines.
//!
//! In Rust the grader is the crate's root, and the student's file is its module `solution`.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::items::items;
use super::{Grader, Graders};
use crate::support::text::Syntax;

const FOLDER: &str = ".grader";
/// How the name of each wrapper starts.
const WRAPPER: &str = ".unit-";
/// Beside the student's files, so that the compiler calls those by their own names.
pub const CRATE_ROOT: &str = ".grader.rs";
/// With the compiler's own objects, so that the linker's tables count it as part of the program.
const OBJECT: &str = "./.tmp/grader.o";

/// The graders that a submission is built with.
#[derive(Clone, Debug)]
pub struct Attachment {
    pub graders: Arc<Graders>,
    /// Whether the source is a starter, built to try the grader.
    pub is_trial: bool,
    pub linked: Linked,
}

/// The form in which a C or C++ compiler is given the grader.
#[derive(Clone, Debug)]
pub enum Linked {
    /// The compiler is only to look at the student's units.
    Not,
    AsSource,
    AsObject(Arc<[u8]>),
}

/// The grader's form does not change the program.
impl Hash for Attachment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.graders, self.is_trial).hash(state);
    }
}

impl Linked {
    /// What stands for `{sources}`, for a submission of so many units.
    pub fn inputs(&self, grader: &Grader, units: usize) -> Vec<String> {
        let own = match self {
            Self::Not => None,
            Self::AsSource => Some(grader.unit_name()),
            Self::AsObject(_) => Some(OBJECT.into()),
        };
        (0..units).map(|index| grader.wrapper_name(index)).chain(own).collect()
    }

    /// The files to write beside a submission that has these `units` and starts from `main`.
    pub fn files(&self, grader: &Grader, main: &str, units: &[&str]) -> Vec<(String, Vec<u8>)> {
        if grader.is_rust() {
            let mut root = grader.text.clone();
            let at = module_declaration(&root).unwrap_or(0);
            root.insert_str(at, &format!("#[path = {main:?}] "));
            return vec![(CRATE_ROOT.into(), root.into())];
        }
        let mut files = grader.own_files();
        // The student's `#include` finds one of these, so a header needs no guard of its own.
        files.extend(grader.headers.keys().map(|name| {
            let up = "../".repeat(name.matches('/').count());
            (name.clone(), format!("#pragma once\n#include \"{up}{FOLDER}/{name}\"\n").into())
        }));
        let interface = &grader.interface;
        let declarations = [&interface.needs[..], &interface.prototypes[..]].concat().join("\n");
        files.extend(units.iter().enumerate().map(|(index, unit)| {
            (grader.wrapper_name(index), format!("{declarations}\n#include \"{unit}\"\n").into())
        }));
        if let Self::AsObject(object) = self {
            files.push((OBJECT.into(), object.to_vec()));
        }
        files
    }
}

impl Grader {
    /// Its source and then its headers, by their paths in a build.
    pub fn own_files(&self) -> Vec<(String, Vec<u8>)> {
        let headers = self.headers.iter().map(|(name, text)| (format!("{FOLDER}/{name}"), text));
        let all = [(self.unit_name(), &self.text)].into_iter().chain(headers);
        all.map(|(name, text)| (name, text.clone().into())).collect()
    }

    /// Whether the wrappers include this header.
    pub fn is_read_first(&self, header: &str) -> bool {
        self.interface.needs.contains(&format!("#include \"{header}\""))
    }

    /// What stands for `{main}`, for a submission that has these `units` and starts from `main`.
    pub fn entry(&self, main: &str, units: &[&str]) -> Option<String> {
        if self.is_rust() {
            return Some(CRATE_ROOT.into());
        }
        units.iter().position(|unit| *unit == main).map(|index| self.wrapper_name(index))
    }

    /// A compiler's message, without its lines on how the wrappers include each file.
    pub fn without_wrappers(message: &str) -> String {
        let of_wrapper = format!(" from {WRAPPER}");
        message.split_inclusive('\n').filter(|line| !line.contains(&of_wrapper)).collect()
    }

    /// A compiler's message, with the names that the author gave the files.
    pub fn with_authors_names(&self, message: &str) -> String {
        let message = message.replace(&self.unit_name(), &self.name);
        message.replace(CRATE_ROOT, &self.name).replace(&format!("{FOLDER}/"), "")
    }

    /// The second dot keeps it apart from a student's `grader.c` in a sanitizer's report.
    fn unit_name(&self) -> String {
        format!("{FOLDER}/.{}", self.name)
    }

    fn wrapper_name(&self, index: usize) -> String {
        format!("{WRAPPER}{index}.{}", self.language.extensions[0])
    }
}

/// Where a Rust grader says `mod solution;`, or `pub mod solution;`.
pub fn module_declaration(grader: &str) -> Option<usize> {
    items(grader, Syntax::Rust).iter().filter(|item| !item.has_body).find_map(|item| {
        let before = item.heading.strip_suffix("solution")?.trim_end().strip_suffix("mod")?;
        // It goes after any attributes, since an inner one must come first.
        Some(item.start + before.rfind(']').map_or(0, |bracket| bracket + 1))
    })
}
