//! `--roster`: everyone's name, who handed in nothing, and when the others did.

mod columns;
mod people;
mod submitted;
mod summary_rows;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use encoding_rs::Encoding;

use super::Assignment;
use super::matching::{self, Entry, Match, Person, id_key, teams};
use super::sheet::{HeaderRule, Sheet};
use super::worksheet::Worksheet;
use crate::intake::Class;
use crate::intake::Handin;
use crate::support::error::{Error, Result};

const TEAM_TITLES: [&str; 4] = ["group", "groups", "group name", "team"];

pub struct Roster {
    sheet: Sheet,
    /// Moodle's grading worksheet serves as a roster, and also says whose work is late.
    worksheet: Option<Worksheet>,
}

impl Roster {
    pub fn read(path: &Path, code_page: Option<&'static Encoding>) -> Result<Self> {
        let rule =
            HeaderRule { fits: &columns::is_header, remedy: "start it with the row `id,name`" };
        let mut sheet = Sheet::read(path, code_page, &rule)?;
        if let Some(shifted) = sheet.shifted_row() {
            sheet.warnings.push(format!("{shifted}. A name with a comma needs quotes around it."));
        }
        let is_worksheet = Worksheet::is_surely_header(&sheet.header, &sheet.rows);
        let worksheet = is_worksheet.then(|| Worksheet::of(&sheet));
        if worksheet.is_none() {
            columns::keep_people(&mut sheet);
        }
        if sheet.rows.is_empty() {
            let cause = format!("{} lists nobody", sheet.name);
            return Err(Error::input(cause).remedy("add a row for each student"));
        }
        Ok(Self { sheet, worksheet })
    }

    /// Times of handing in are read only for an assignment.
    pub fn apply(&self, class: &mut Class, assignment: Option<&Assignment>) {
        let sheet = &self.sheet;
        let mut warnings = sheet.warnings.clone();
        let people: Vec<_> = (class.students.iter().enumerate())
            .map(|(place, student)| Person { place, id: &student.id, name: &student.name })
            .collect();
        let mut entries = self.entries(&people);
        warnings.extend(self.warn_of_rounded_ids(&entries));

        if let Some(column) = self.team_column(&entries, &people) {
            let (matches, _) = teams::match_column(sheet, column, &people);
            warnings.push(format!(
                "{} gave no names: it lists people, and the work is from teams.",
                sheet.name
            ));
            self.note_times(&matches, assignment, class, &mut warnings);
            class.warnings.extend(warnings);
            return;
        }

        let rows = entries.clone();
        if self.worksheet.is_none() {
            self.drop_repeats(&mut entries, &mut warnings);
        }
        let matches = matching::match_rows(&entries, &people);
        warnings.extend(matching::warn_of_names(&sheet.name, &entries, &matches, &people));
        let absent = self.find_absent(&entries, &matches, &people, &mut warnings);
        warnings.extend(self.warn_of_strangers(&matches, &people));

        let owners = with_repeats(&rows, &entries, &matches);
        self.note_times(&owners, assignment, class, &mut warnings);
        for (entry, matched) in entries.into_iter().zip(&matches) {
            if let Some(place) = matched.student() {
                class.students[place].email = entry.email();
            }
            if let Some(place) = matched.student().filter(|_| !entry.name.is_empty()) {
                class.students[place].name = entry.name;
            }
        }
        class.students.extend(absent);
        class.warnings.extend(warnings);
        class.sort();
    }

    /// One for each row.
    fn entries(&self, people: &[Person]) -> Vec<Entry> {
        match &self.worksheet {
            Some(worksheet) => self.sheet.rows.iter().map(|row| worksheet.entry(row)).collect(),
            None => columns::entries(&self.sheet, people),
        }
    }

    fn team_column(&self, entries: &[Entry], people: &[Person]) -> Option<usize> {
        let mut columns = self.sheet.columns(&TEAM_TITLES);
        if let Some(worksheet) = &self.worksheet {
            columns.extend(worksheet.untitled_team_columns(worksheet.grade.unwrap_or(0)));
        }
        teams::find_column(&self.sheet, columns, entries, people)
    }

    /// `owners` has one for each row. A `submitted` column goes before a worksheet's status.
    fn note_times(
        &self,
        owners: &[Match],
        assignment: Option<&Assignment>,
        class: &mut Class,
        warnings: &mut Vec<String>,
    ) {
        if let Some(assignment) = assignment {
            submitted::note(&self.sheet, owners, assignment, &mut class.students, warnings);
        }
        if let Some(worksheet) = &self.worksheet {
            worksheet.note_statuses(&self.sheet, owners, assignment, &mut class.students, warnings);
        }
    }

    /// A student in two sections may be listed twice. Rows with no id may be namesakes, and stay.
    fn drop_repeats(&self, entries: &mut Vec<Entry>, warnings: &mut Vec<String>) {
        let mut seen = HashSet::new();
        entries.retain(|entry| {
            let has_id = entry.ids.iter().any(|id| !id.is_empty() && *id != entry.name);
            let is_repeat = has_id && !seen.insert((entry.ids.clone(), entry.name.clone()));
            if is_repeat {
                warnings.push(self.passed_over(entry, "repeats an earlier row"));
            }
            !is_repeat
        });
    }

    /// A student with no work for each row that is nobody's, unless the row is passed over.
    fn find_absent(
        &self,
        entries: &[Entry],
        matches: &[Match],
        people: &[Person],
        warnings: &mut Vec<String>,
    ) -> Vec<Handin> {
        let id_column = main_id_column(entries, people);
        let main_id = |entry: &Entry| id_column.map(|column| entry.ids[column].clone());
        // Where a student's row has another id, the sheet's ids are of another numbering.
        let renumbered: HashSet<_> = (entries.iter().zip(matches))
            .filter_map(|(entry, matched)| Some((main_id(entry)?, people[matched.student()?].id)))
            .filter(|(written, own)| id_key(written) != id_key(own))
            .map(|(_, own)| id_key(own))
            .collect();
        let is_usable = |id: &String| !id.is_empty() && !renumbered.contains(&id_key(id));

        let summaries = summary_rows::find(entries, id_column);
        let mut used_ids: HashSet<_> = people.iter().map(|person| id_key(person.id)).collect();
        let mut absent = Vec::new();
        for (entry, matched) in entries.iter().zip(matches) {
            if let Match::Unclear(reason) = matched {
                warnings.push(self.passed_over(entry, reason));
            }
            if *matched != Match::Nobody {
                continue;
            }
            let id = (main_id(entry).filter(is_usable))
                .or_else(|| Some(entry.name.clone()).filter(|name| !name.is_empty()))
                .or_else(|| entry.ids.iter().find(|id| is_usable(id)).cloned());
            let reason = match id {
                _ if summaries.contains(&entry.line) => "looks like a total or a remark".into(),
                None => "has no name, and no id of its own".into(),
                Some(id) if !used_ids.insert(id_key(&id)) => {
                    format!("would be a second student with the id `{id}`")
                }
                Some(id) => {
                    let name = if entry.name.is_empty() { &id } else { &entry.name }.clone();
                    absent.push(Handin { id, name, email: entry.email(), ..Handin::default() });
                    continue;
                }
            };
            warnings.push(self.passed_over(entry, &reason));
        }
        absent
    }

    fn passed_over(&self, entry: &Entry, reason: &str) -> String {
        let mut cells = entry.ids.iter().take(1).chain([&entry.name]).chain(&entry.ids);
        let shown = cells.find(|cell| !cell.is_empty()).map_or("", String::as_str);
        format!("{}:{} ({shown}) was passed over: it {reason}.", self.sheet.name, entry.line)
    }

    fn warn_of_strangers(&self, matches: &[Match], people: &[Person]) -> Option<String> {
        let listed: HashSet<_> = matches.iter().filter_map(Match::student).collect();
        let strangers = people.iter().filter(|person| !listed.contains(&person.place));
        let ids = strangers.map(|person| person.id).collect::<Vec<_>>().join(", ");
        (!ids.is_empty()).then(|| format!("graded, but not found in {}: {ids}.", self.sheet.name))
    }

    /// Excel saves a long number as `6.50123E+12`, and its last digits are then lost.
    fn warn_of_rounded_ids(&self, entries: &[Entry]) -> Option<String> {
        let is_rounded =
            |id: &&String| id.contains("E+") && id.replace(',', ".").parse::<f64>().is_ok();
        entries.iter().find_map(|entry| {
            let id = entry.ids.iter().find(is_rounded)?;
            Some(format!(
                "{}:{} has the id {id}, which a spreadsheet has rounded. \
                 Format that column as text, or pass the workbook itself.",
                self.sheet.name, entry.line
            ))
        })
    }
}

/// A match for each of `rows`, given those for the rows that were kept.
fn with_repeats(rows: &[Entry], kept: &[Entry], matches: &[Match]) -> Vec<Match> {
    let by_content: HashMap<_, _> =
        kept.iter().map(|entry| (&entry.ids, &entry.name)).zip(matches).collect();
    let owner = |row: &Entry| by_content.get(&(&row.ids, &row.name)).copied().cloned();
    rows.iter().map(|row| owner(row).unwrap_or(Match::Nobody)).collect()
}

/// The column that holds most of the students' ids, and so gives the absent theirs.
fn main_id_column(entries: &[Entry], people: &[Person]) -> Option<usize> {
    let known: HashSet<_> = people.iter().map(|person| id_key(person.id)).collect();
    let count_known = |&column: &usize| {
        entries.iter().filter(|entry| known.contains(&id_key(&entry.ids[column]))).count()
    };
    // Of columns that hold as many, the last that is tried is taken.
    (0..entries.first()?.ids.len()).rev().max_by_key(count_known)
}
