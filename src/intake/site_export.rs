//! The site's download of all submissions. Its manifest says whose each file is, for which problem
//! and when it came, so nothing is read from a name, and files are chosen as the site chose them.

use std::collections::{BTreeMap, HashMap, HashSet};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::class::{Class, Unmatched};
use super::delivery::{DeliveredFile, Delivery};
use super::functions::FunctionExercises;
use super::handin::Handin;
use super::inventory::{self, Item};
use super::look::Unjudged;
use super::received::Received;
use super::unpacking::Download;
use super::uploads::{Upload, submission_of};
use crate::problem::{AllowedLanguages, ProblemId};
use crate::support::document::parse_json;
use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::support::{archive, text};
use crate::toolchain::Languages;

/// It counts only at the very top of a download, where no platform puts a student's file.
pub const MANIFEST: &str = "judge-site.json";
const SCHEMA: u32 = 1;
const LARGEST_FILE: Size = Size::mib(512);
const DOWNLOAD_AGAIN: &str = "download the submissions from the site again";

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    schema: u32,
    /// `None` for practice.
    assignment: Option<String>,
    /// All of the class, with those who handed in nothing.
    pub students: Vec<Student>,
}

#[derive(Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: String,
    pub email: Option<String>,
    /// In the order in which the site took them.
    pub attempts: Vec<Attempt>,
}

#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub problem: String,
    pub received: Timestamp,
    /// Whether it gave the mark on the site. This matters only when grading with no assignment.
    pub counts: bool,
    pub files: Vec<File>,
}

#[derive(Serialize, Deserialize)]
pub struct File {
    /// As the student sent it.
    pub name: String,
    /// Within the download.
    pub path: String,
}

pub(super) struct Reader<'a> {
    pub problems: &'a [ProblemId],
    pub functions: &'a FunctionExercises,
    pub languages: &'a Languages,
    pub allowed: &'a dyn Fn(&ProblemId) -> AllowedLanguages,
    pub for_assignment: bool,
}

impl Manifest {
    pub fn new(assignment: Option<&str>) -> Self {
        Self { schema: SCHEMA, assignment: assignment.map(String::from), students: Vec::new() }
    }
}

/// A folder's name that is safe on any disk. The number keeps it apart from all others.
pub fn folder_name(number: impl std::fmt::Display, words: &str) -> String {
    let safe = |letter: char| if is_safe(letter) { letter } else { '_' };
    let words: String = words.chars().take(60).map(safe).collect();
    format!("{number}-{}", words.trim_end_matches('.'))
}

/// Where the files of one attempt go. They keep their names if all of those would come through any
/// zip tool and any disk as they are, and are numbered otherwise.
pub fn file_paths(folder: &str, uploads: &[Upload]) -> Vec<String> {
    let names: HashSet<_> = uploads.iter().map(|one| one.name.to_lowercase()).collect();
    let is_plain_part = |part: &str| {
        (1..=100).contains(&part.len())
            && part.chars().all(is_safe)
            && !part.ends_with('.')
            && !inventory::is_litter(part, true)
    };
    let is_plain = |Upload { name, .. }: &Upload| {
        let mut folders = name.match_indices('/').map(|(end, _)| name[..end].to_lowercase());
        name.split('/').all(is_plain_part)
            && name.split('/').count() <= 4
            && !folders.any(|folder| names.contains(&folder))
    };
    let keeps_names = names.len() == uploads.len() && uploads.iter().all(is_plain);
    let path = |(place, Upload { name, .. }): (usize, &Upload)| {
        let numbered = folder_name(place + 1, name.rsplit('/').next().unwrap_or_default());
        match keeps_names {
            true => format!("{folder}/{name}"),
            false if is_plain_part(&numbered) => format!("{folder}/{numbered}"),
            false => format!("{folder}/{numbered}_"),
        }
    };
    uploads.iter().enumerate().map(path).collect()
}

fn is_safe(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "-_.".contains(letter)
}

/// A warning for each manifest that is not at the top, and so is not read.
pub(super) fn passed_over(items: &[Item]) -> Vec<String> {
    let manifests = items.iter().filter(|item| item.parts.len() == 2 && item.name() == MANIFEST);
    let warn = |item: &Item| {
        format!(
            "{} is not at the top, so it was not read. If that folder is a download from the \
             site, grade the folder itself.",
            item.shown
        )
    };
    manifests.map(warn).collect()
}

impl Reader<'_> {
    /// `None` if the download has no manifest.
    pub fn read(&self, items: &[Item], download: &mut Download) -> Result<Option<Class>> {
        let Some(item) = items.iter().rfind(|item| item.parts == [MANIFEST]) else {
            return Ok(None);
        };
        let bytes = download.bytes(item, LARGEST_FILE)?;
        let manifest: Manifest = parse_json(MANIFEST, bytes, SCHEMA, DOWNLOAD_AGAIN)?;
        let mut class = Class { site_assignment: manifest.assignment.clone(), ..Class::default() };
        self.check_listed(&manifest, items, &mut class)?;

        let by_path: HashMap<_, _> = items.iter().map(|item| (item.shown.as_str(), item)).collect();
        let mut read = |File { name, path }: &File| {
            let item = by_path.get(path.as_str()).ok_or_else(|| {
                Error::input(format!("{MANIFEST} lists {path}, which is not there"))
                    .remedy(DOWNLOAD_AGAIN)
            })?;
            Ok(Upload { name: name.clone(), bytes: download.bytes(item, LARGEST_FILE)? })
        };
        for Student { id, name, email, attempts } in &manifest.students {
            let mut deliveries = Vec::new();
            for (attempt, problem) in self.to_judge(attempts, &mut class.unmatched) {
                let uploads = attempt.files.iter().map(&mut read).collect::<Result<Vec<_>>>()?;
                deliveries.push(self.delivery(attempt, problem, &uploads));
            }
            if !self.for_assignment {
                deliveries = Vec::from_iter(deliveries.into_iter().reduce(joined));
            }
            let (id, name, email) = (text::composed(id), name.clone(), email.clone());
            class.students.push(Handin { id, name, email, deliveries, ..Handin::default() });
        }
        class.sort();
        Ok(Some(class))
    }

    /// Other work beside the manifest would be left out in silence. It may also mean that the
    /// manifest is a stray one, in the folder of another class.
    fn check_listed(&self, manifest: &Manifest, items: &[Item], class: &mut Class) -> Result<()> {
        let attempts = manifest.students.iter().flat_map(|student| &student.attempts);
        let paths = attempts.flat_map(|attempt| &attempt.files).map(|file| file.path.as_str());
        let listed: HashSet<_> = paths.chain([MANIFEST]).collect();
        for item in items.iter().filter(|item| !listed.contains(item.shown.as_str())) {
            let name = item.name();
            let is_work = self.languages.is_source_or_header(name) || archive::stem(name).is_some();
            if is_work && !item.is_routine() {
                let path = &item.shown;
                return Err(Error::input(format!("{MANIFEST} does not list {path}")).remedy(
                    format!("move that away, or else {MANIFEST} if this is not from the site"),
                ));
            }
            class.skip(item, "the site's manifest does not list it", self.languages);
        }
        Ok(())
    }

    /// With no assignment, one attempt at each problem: the one that counted, or else the last.
    fn to_judge<'a>(
        &self,
        attempts: &'a [Attempt],
        unmatched: &mut Vec<Unmatched>,
    ) -> Vec<(&'a Attempt, &ProblemId)> {
        let mut chosen = Vec::new();
        for attempt in attempts {
            let rivals = attempts.iter().filter(|other| other.problem == attempt.problem);
            let is_the_one = || {
                rivals.max_by_key(|one| one.counts).is_some_and(|one| std::ptr::eq(one, attempt))
            };
            let (reason, routine) =
                match self.problems.iter().find(|id| id.as_str() == attempt.problem) {
                    None => ("it is for a problem that is not being graded", false),
                    Some(problem) if self.for_assignment || is_the_one() => {
                        chosen.push((attempt, problem));
                        continue;
                    }
                    Some(_) => ("another attempt counted on the site", true),
                };
            let skip =
                |file: &File| Unmatched { path: file.path.clone(), reason: reason.into(), routine };
            unmatched.extend(attempt.files.iter().map(skip));
        }
        chosen
    }

    fn delivery(&self, attempt: &Attempt, problem: &ProblemId, uploads: &[Upload]) -> Delivery {
        let describe = |file: &File| DeliveredFile {
            path: file.name.clone(),
            shown: file.path.clone(),
            refusal: Some("it came through the site, which has chosen the files".into()),
        };
        let mut delivery = Delivery {
            received: Received::At(attempt.received),
            files: attempt.files.iter().map(describe).collect(),
            ..Delivery::default()
        };
        let allowed = (self.allowed)(problem);
        match submission_of(
            uploads,
            problem,
            self.functions.graders(problem),
            self.languages,
            &allowed,
        ) {
            Ok(submission) => {
                delivery.submissions = BTreeMap::from([(problem.clone(), submission)])
            }
            Err(error) => delivery.unjudged.push(Unjudged {
                problem: Some(problem.clone()),
                reason: format!("It was not judged: {}.", error.message),
                is_unopened: true,
                program: None,
            }),
        }
        delivery
    }
}

fn joined(mut first: Delivery, second: Delivery) -> Delivery {
    first.submissions.extend(second.submissions);
    first.unjudged.extend(second.unjudged);
    first.files.extend(second.files);
    Delivery { received: second.received, ..first }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_kept_only_where_no_tool_or_disk_would_change_them() {
        let paths = |names: &[&str]| {
            let upload = |name: &&str| Upload { name: name.to_string(), bytes: Vec::new() };
            file_paths("f", &Vec::from_iter(names.iter().map(upload))).join(" ")
        };
        assert_eq!(paths(&["src/a.c", "a.h"]), "f/src/a.c f/a.h");
        assert_eq!(paths(&["a.c", "A.c"]), "f/1-a.c f/2-A.c");
        assert_eq!(paths(&["a.c", "a.c/b.c"]), "f/1-a.c f/2-b.c");
        assert_eq!(paths(&["../é.c", "target/b.c", "b.o"]), "f/1-_.c f/2-b.c f/3-b.o_");
    }
}
