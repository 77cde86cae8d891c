//! Course A2016 of Vedran Ljubovic's Programming Homework Dataset for Plagiarism Detection. The
//! labels are the dataset's own. Its programs are only read, never run.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::judge::similarity::Submitted;

const COURSE: &str = "A2016/";
const LABELS: &str = "ground-truth-anon.txt";

pub struct Assignment {
    pub name: String,
    /// Whether the judge's ranking was tuned on it. Every second assignment is held out.
    pub is_tuning: bool,
    /// In the order of the students' names.
    pub files: Vec<File>,
    /// The pairs of files that are labelled as copied, with the smaller index first.
    pub copied: BTreeSet<[usize; 2]>,
    pub twins_dropped: usize,
}

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// Each line of the labels is a group of students who copied from each other.
type Groups<'a> = Vec<Vec<&'a str>>;

pub fn read(folder: &Path) -> io::Result<Vec<Assignment>> {
    let path = folder.join(LABELS);
    let labels = fs::read_to_string(&path).map_err(|cause| cannot_read(&path, &cause))?;
    let mut sections: Vec<(&str, Groups)> = Vec::new();
    for line in labels.lines().map(str::trim) {
        if let Some(name) = line.strip_prefix("- ") {
            sections.push((name, Vec::new()));
        } else if let Some((_, groups)) = sections.last_mut() {
            groups.push(line.split(',').collect());
        }
    }
    sections.retain(|(name, _)| name.starts_with(COURSE));
    if sections.is_empty() {
        return Err(io::Error::other(format!("{} has no labels for {COURSE}", path.display())));
    }
    let read_one = |(place, (name, groups)): (usize, &(&str, Groups))| {
        Assignment::read(folder, name, groups, place % 2 == 0)
    };
    sections.iter().enumerate().map(read_one).collect()
}

impl Assignment {
    fn read(dataset: &Path, name: &str, groups: &Groups, is_tuning: bool) -> io::Result<Self> {
        let folder = dataset.join("src").join(name);
        let mut handed_in = BTreeMap::new();
        for entry in fs::read_dir(&folder).map_err(|cause| cannot_read(&folder, &cause))? {
            let path = entry?.path();
            let student = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            handed_in.insert(student, (fs::read(&path)?, path));
        }
        let are_grouped =
            |a: &str, b: &str| groups.iter().any(|group| group.contains(&a) && group.contains(&b));
        let is_grouped =
            |student: &str| groups.iter().any(|group| group.len() > 1 && group.contains(&student));

        // Many files are there twice, byte for byte, with no label on the pair. One of each is
        // kept, and that is the one in a labelled group if there is one.
        let mut students: Vec<&str> = handed_in.keys().map(String::as_str).collect();
        students.sort_by_key(|student| !is_grouped(student));
        let mut kept_by_content = BTreeMap::<&[u8], Vec<&str>>::new();
        for student in students {
            let twins = kept_by_content.entry(&handed_in[student].0).or_default();
            if twins.iter().all(|twin| are_grouped(student, twin)) {
                twins.push(student);
            }
        }
        let mut kept: Vec<_> = kept_by_content.into_values().flatten().collect();
        kept.sort_unstable();

        let pairs =
            (0..kept.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let copied = pairs.filter(|&[first, second]| are_grouped(kept[first], kept[second]));
        let file = |student: &&str| {
            let (bytes, path) = &handed_in[*student];
            File { path: path.clone(), text: String::from_utf8_lossy(bytes).into_owned() }
        };
        Ok(Self {
            name: name.into(),
            is_tuning,
            files: kept.iter().map(file).collect(),
            copied: copied.collect(),
            twins_dropped: handed_in.len() - kept.len(),
        })
    }

    pub fn submissions(&self) -> Vec<Submitted<'_>> {
        self.files.iter().map(|file| Submitted { language: "c", text: &file.text }).collect()
    }
}

fn cannot_read(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::other(format!(
        "cannot read {}: {cause}; name the dataset's folder, which holds {LABELS} and src",
        path.display()
    ))
}
