//! Reads each assignment's results, and keeps only what a term's sheet needs of them.

use std::path::{Path, PathBuf};

use super::{TermColumn, TermMark};
use crate::course::{Results, Student};
use crate::problem::ProblemId;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;

/// One assignment's results.
pub struct Graded {
    pub column: TermColumn,
    pub records: Vec<Record>,
    /// As the user gave it.
    path: PathBuf,
    /// The real path of its `results.json`.
    file: PathBuf,
    has_assignment: bool,
    problems: Vec<ProblemId>,
}

/// One student in one assignment's results.
pub struct Record {
    /// The assignment's place in the sheet.
    pub column: usize,
    pub name: String,
    pub email: Option<String>,
    /// The results are of a Moodle download, whose ids hold for one assignment only.
    pub is_from_moodle: bool,
    pub has_work: bool,
    pub mark: TermMark,
}

pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Graded>> {
    let mut all: Vec<Graded> = Vec::new();
    for (column, path) in paths.iter().enumerate() {
        let graded = Graded::read(path, column)?;
        if let Some(earlier) = all.iter().find(|earlier| earlier.is_same_as(&graded)) {
            let (first, second) = (earlier.path.display(), path.display());
            let cause = format!("{first} and {second} both hold the marks of {}", graded.column.id);
            return Err(Error::input(cause).remedy("name each assignment's results once"));
        }
        all.push(graded);
    }
    // Folders may share a name, as `week1/judge-results` and `week2/judge-results` do.
    let ids: Vec<_> = all.iter().map(|graded| graded.column.id.clone()).collect();
    for graded in all.iter_mut().filter(|graded| !graded.has_assignment) {
        if ids.iter().filter(|id| **id == graded.column.id).count() > 1 {
            graded.column.id = graded.path.display().to_string();
            graded.column.title = graded.column.id.clone();
        }
    }
    Ok(all)
}

/// Results with no assignment have no id by which a second copy could be refused.
pub fn warn_of_repeats(all: &[Graded]) -> Vec<String> {
    let warning = |(place, graded): (usize, &Graded)| {
        let may_be_same = |earlier: &&Graded| {
            earlier.problems == graded.problems
                && !(earlier.has_assignment && graded.has_assignment)
        };
        let earlier = all[..place].iter().find(may_be_same)?;
        Some(format!(
            "{} and {} have the same problems, and both count. Leave one out if it is a regrade.",
            earlier.path.display(),
            graded.path.display()
        ))
    };
    all.iter().enumerate().filter_map(warning).collect()
}

impl Graded {
    fn read(path: &Path, column: usize) -> Result<Self> {
        let file = if path.is_dir() { path.join("results.json") } else { path.into() };
        if !file.exists() || file.extension().is_some_and(|extension| extension == "csv") {
            return Err(Error::input(format!("found no results.json at {}", path.display()))
                .remedy("name the folders that `judge grade --out` wrote"));
        }
        let results = Results::read(&file).map_err(Error::on_input)?;
        if results.shard.is_some() {
            return Err(Error::input(format!("{} is only a shard of a class", path.display()))
                .remedy("join the shards with `judge merge` first"));
        }
        let file = file.canonicalize().reading(&file).map_err(Error::on_input)?;
        let (id, title) = match &results.assignment {
            Some(assignment) => (assignment.id.clone(), assignment.title.clone()),
            None => (name_by_path(&file), name_by_path(&file)),
        };
        let is_from_moodle = results.students.iter().any(|student| student.moodle_id.is_some());
        let record = |student| Record::new(student, column, is_from_moodle);
        let mut problems: Vec<_> = results.problems.iter().map(|one| one.id.clone()).collect();
        problems.sort();
        Ok(Self {
            column: TermColumn { id, title, points: results.most() },
            records: results.students.iter().map(record).collect(),
            path: path.into(),
            file,
            has_assignment: results.assignment.is_some(),
            problems,
        })
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let have_assignments = self.has_assignment && other.has_assignment;
        self.file == other.file || (have_assignments && self.column.id == other.column.id)
    }
}

/// The folder's name, unless the file was given a name of its own.
fn name_by_path(file: &Path) -> String {
    match files::name_of(file).as_str() {
        "results.json" => files::name_of(files::parent(file)),
        name => name.trim_end_matches(".json").into(),
    }
}

impl Record {
    fn new(student: &Student, column: usize, is_from_moodle: bool) -> Self {
        Self {
            column,
            name: student.name.clone(),
            email: student.email.clone(),
            is_from_moodle,
            has_work: !student.submissions.is_empty(),
            mark: TermMark {
                student: student.id.clone(),
                total: student.total,
                judge_error: student.has_judge_error(),
                needs_look: !student.needs_look.is_empty(),
            },
        }
    }

    pub fn id(&self) -> &str {
        &self.mark.student
    }

    /// Where neither a download nor a roster gave a name, the id stands for it.
    pub fn has_name(&self) -> bool {
        self.name != self.id()
    }
}
