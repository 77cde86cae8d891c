//! `--gradebook`: fills one column of the sheet that the instructor downloaded from Moodle or Canvas.

use std::collections::BTreeMap;
use std::path::Path;

use encoding_rs::Encoding;

use super::Results;
use super::matching::{match_rows, match_teams};
use super::roster::participant;
use super::sheet::{Row, Sheet};
use crate::error::{Error, Result};
use crate::problem::{Points, ProblemId};
use crate::text;

const CANVAS_IDS: [&str; 3] = ["id", "sis user id", "sis login id"];
const MOODLE_IDS: [&str; 4] = ["id number", "username", "email address", "email"];

pub struct Gradebook {
    sheet: Sheet,
    /// Where the marks go.
    column: usize,
    platform: Platform,
}

enum Platform {
    /// With the column of each row's maximum, if there is one.
    Moodle(Option<usize>),
    /// With the assignment's maximum, if the sheet gives it.
    Canvas(Option<f64>),
}

pub struct Filled {
    pub bytes: Vec<u8>,
    /// What was done, in a sentence.
    pub summary: String,
    /// Each row that was left as it was, and each student who has no row.
    pub left: Vec<String>,
    /// Each cell that held another mark.
    pub replaced: Vec<String>,
}

impl Gradebook {
    /// `column` is some words of the title of the column to fill.
    pub fn read(
        path: &Path,
        column: Option<&str>,
        code_page: Option<&'static Encoding>,
    ) -> Result<Self> {
        let is_canvas = |header: &[String]| {
            ["id", "sis login id"].iter().all(|name| header.iter().any(|title| title == name))
        };
        let is_header = |header: &[String], below: Option<&Row>| {
            let is_row = |cell: &str| participant(cell).is_some();
            is_canvas(header)
                || header.iter().any(|title| title == "identifier")
                || (header.len() > 3
                    && !is_row(&header[0])
                    && below.is_some_and(|row| is_row(row.cell(0))))
        };
        let sheet = Sheet::read(
            path,
            code_page,
            is_header,
            "use Moodle's grading worksheet or Canvas's gradebook export, as downloaded",
        )?;
        let (column, platform) = if is_canvas(&sheet.header) {
            canvas(&sheet, column)?
        } else {
            moodle(&sheet, column)?
        };
        Ok(Self { sheet, column, platform })
    }

    pub fn warning(&self) -> Option<&String> {
        self.sheet.warning.as_ref()
    }

    /// A row is only changed for a student who handed something in, and whose mark is known.
    pub fn fill(&self, results: &Results) -> Filled {
        let sheet = &self.sheet;
        let rows: Vec<_> = sheet
            .rows
            .iter()
            .filter(|row| {
                !matches!(self.platform, Platform::Canvas(_)) || is_canvas_student(sheet, row)
            })
            .collect();
        let (matched, names) = self.match_students(&rows, results);

        let most = results.most();
        let (mut changes, mut left) = (Vec::new(), Vec::new());
        for (row, student) in rows.iter().zip(&matched) {
            let student = student.map(|index| &results.students[index]);
            let mark = match student.map(|student| (student.submissions.is_empty(), student.total))
            {
                None => Err("matches no submission"),
                _ if row.cell(self.column).eq_ignore_ascii_case("EX") => Err("is excused"),
                Some((true, _)) => Err("has nothing that could be judged"),
                Some((false, None)) => Err("has no mark yet, because of a judge error"),
                Some((false, Some(total))) => {
                    self.mark(row, total, most).ok_or("has a maximum that is not a number")
                }
            };
            match mark {
                Ok(mark) => changes.push((*row, mark)),
                Err(why) => left.push(format!("line {}, {}, {why}", row.line, row.cell(names))),
            }
        }
        let rowless = results.students.iter().enumerate().filter(|(index, student)| {
            !student.submissions.is_empty() && !matched.contains(&Some(*index))
        });
        left.extend(rowless.map(|(_, student)| {
            format!("{} was graded, but has no row of their own", student.label())
        }));
        let replaced = changes.iter().filter_map(|(row, mark)| {
            let old = row.cell(self.column);
            let differs = !["", "-"].contains(&old) && number(old) != number(mark);
            differs.then(|| format!("line {}, {}: {old} → {mark}", row.line, row.cell(names)))
        });
        let ids: Vec<_> = results.problems.iter().map(|problem| problem.id.as_str()).collect();
        let scale = match self.platform {
            Platform::Canvas(None) | Platform::Moodle(None) => {
                format!("out of {most}, as the sheet gives no maximum")
            }
            _ => format!("scaled from {most} points to the sheet's maximum"),
        };
        let summary = format!(
            "{} in the column \"{}\", for {}, {scale}",
            text::count(changes.len(), "mark"),
            sheet.titles[self.column],
            ids.join(" + ")
        );
        Filled {
            bytes: sheet.with_cells(self.column, &changes),
            summary,
            left,
            replaced: replaced.collect(),
        }
    }

    /// For each row, its student's place among the results; and the column of the names.
    fn match_students(&self, rows: &[&Row], results: &Results) -> (Vec<Option<usize>>, usize) {
        let sheet = &self.sheet;
        let cells = |rows: &[&Row], column: usize| {
            rows.iter().map(|row| row.cell(column).to_string()).collect::<Vec<_>>()
        };
        let columns = |names: &[&str]| {
            names
                .iter()
                .filter_map(|name| sheet.column(&[name]))
                .map(|column| cells(rows, column))
                .collect::<Vec<_>>()
        };
        let (ids, names) = match self.platform {
            Platform::Canvas(_) => (columns(&CANVAS_IDS), sheet.column(&["student"]).unwrap_or(0)),
            Platform::Moodle(_) => {
                let identifier = sheet.column(&["identifier"]).unwrap_or(0);
                let numbers = rows
                    .iter()
                    .map(|row| participant(row.cell(identifier)).unwrap_or_default().to_string());
                (
                    [vec![numbers.collect()], columns(&MOODLE_IDS)].concat(),
                    sheet.column(&["full name"]).unwrap_or(identifier + 1),
                )
            }
        };
        let is_absent = |index: usize| results.students[index].submissions.is_empty();
        let everyone: Vec<_> =
            results.students.iter().map(|student| (&student.id[..], &student.name[..])).collect();
        // A roster gives the absent its own kind of id, which must not decide how the others are matched.
        let present: Vec<_> = (0..everyone.len())
            .map(|index| if is_absent(index) { ("", "") } else { everyone[index] })
            .collect();
        let is_id = |column: &usize| MOODLE_IDS.contains(&&sheet.header[*column][..]);
        let others = (names + 1..self.column).filter(|column| !is_id(column));
        // The title of the teams' column is translated, but it lies between the names and the grades.
        if let Platform::Moodle(_) = self.platform
            && let Some(teams) = match_teams(rows, others, &present)
        {
            return (teams, names);
        }
        let [of_all, of_present] = [everyone, present]
            .map(|students| match_rows(rows.len(), &ids, &cells(rows, names), &students));
        let matched = of_all.into_iter().zip(of_present);
        (
            matched
                .map(|(any, present)| any.filter(|&index| is_absent(index)).or(present))
                .collect(),
            names,
        )
    }

    /// With at most two decimals and no separator of thousands. Moodle reads the decimal sign that it wrote.
    fn mark(&self, row: &Row, total: Points, most: Points) -> Option<String> {
        let (maximum, comma) = match self.platform {
            Platform::Moodle(Some(column)) => {
                (Some(number(row.cell(column))?), has_decimal_comma(row.cell(column)))
            }
            Platform::Moodle(None) => (None, false),
            Platform::Canvas(maximum) => (maximum, false),
        };
        let scaled = |maximum: f64| {
            ((total.as_f64() / most.as_f64().max(0.01) * maximum * 100.0).round() / 100.0)
                .min(maximum)
        };
        Some(
            maximum
                .map_or(total.as_f64(), scaled)
                .to_string()
                .replace('.', if comma { "," } else { "." }),
        )
    }
}

/// Given each student's problems, refuses if fewer than half handed in one of them. One stray
/// file makes a column, and would lower every mark that is scaled from the total.
pub fn check_columns<'a>(students: impl Iterator<Item = Vec<&'a ProblemId>>) -> Result<()> {
    let (mut counts, mut all) = (BTreeMap::<_, usize>::new(), 0);
    for problems in students.filter(|problems| !problems.is_empty()) {
        all += 1;
        problems.into_iter().for_each(|problem| *counts.entry(problem.as_str()).or_default() += 1);
    }
    let rarest = counts.iter().min_by_key(|(_, count)| **count);
    let Some((problem, count)) = rarest.filter(|(_, count)| 2 * **count < all) else {
        return Ok(());
    };
    let found = counts.keys().copied().collect::<Vec<_>>().join(",");
    Err(Error::input(format!("only {count} of {all} students handed in {problem}, yet it would count towards everyone's mark in the gradebook"))
        .remedy(format!("name the problems that count: judge grade --problem {found}, or fewer")))
}

/// Moodle's titles are translated. Its maximum is then the last column that is one
/// and the same decimal in every row, and the grade comes just before it.
fn moodle(sheet: &Sheet, wanted: Option<&str>) -> Result<(usize, Platform)> {
    let first = |column| sheet.rows.first().map_or("", |row| row.cell(column));
    let is_constant = |&column: &usize| {
        number(first(column)).is_some()
            && sheet.rows.iter().all(|row| row.cell(column) == first(column))
    };
    let is_maximum = |column: &usize| first(*column).contains(['.', ',']) && is_constant(column);
    let grade = sheet.column(&["grade"]);
    let guessed = || (2..sheet.header.len()).rfind(is_maximum).filter(|_| grade.is_none());
    let maximum = sheet.column(&["maximum grade"]).or_else(guessed);
    if sheet.column(&["scale"]).is_some() {
        return Err(Error::input(format!("{} grades on a scale of words", sheet.name))
            .remedy("set the assignment's grade type to Point"));
    }
    let column = match grade.or(maximum.and_then(|column| column.checked_sub(1))) {
        Some(column) if wanted.is_none() => column,
        _ => choose(sheet, wanted, (1..sheet.header.len()).collect())?,
    };
    // A spreadsheet drops the decimals.
    Ok((column, Platform::Moodle(maximum.or(Some(column + 1).filter(is_constant)))))
}

fn canvas(sheet: &Sheet, wanted: Option<&str>) -> Result<(usize, Platform)> {
    let possible = sheet.rows.iter().find(|row| {
        !is_canvas_student(sheet, row) && row.cell(0).to_lowercase().contains("points possible")
    });
    let fixed = ["student", "section", "integration id", "root account"];
    let is_assignment = |&column: &usize| {
        let title = &sheet.header[column][..];
        let computed = possible.is_some_and(|row| row.cell(column).contains("read only"))
            || [" score", " points", " grade"].iter().any(|end| title.ends_with(end));
        !title.is_empty() && !computed && !fixed.contains(&title) && !CANVAS_IDS.contains(&title)
    };
    let column = choose(sheet, wanted, (0..sheet.header.len()).filter(is_assignment).collect())?;
    let written = possible.map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let not_number = |cell| {
        Error::input(format!("{} gives `{cell}` as the points possible", sheet.name))
            .remedy("make that a number")
    };
    Ok((
        column,
        Platform::Canvas(
            written.map(|cell| number(cell).ok_or_else(|| not_number(cell))).transpose()?,
        ),
    ))
}

fn is_canvas_student(sheet: &Sheet, row: &Row) -> bool {
    CANVAS_IDS
        .iter()
        .filter_map(|name| sheet.column(&[name]))
        .any(|column| !row.cell(column).is_empty())
}

fn choose(sheet: &Sheet, wanted: Option<&str>, columns: Vec<usize>) -> Result<usize> {
    let wanted = text::plain(&wanted.unwrap_or_default().replace('_', " ")).to_lowercase();
    let without_id = |column: usize| {
        sheet.header[column].rsplit_once(" (").map_or(&sheet.header[column][..], |(title, _)| title)
    };
    let fitting = |fits: &dyn Fn(usize) -> bool| {
        columns.iter().copied().filter(|&column| fits(column)).collect::<Vec<_>>()
    };
    let exact = fitting(&|column| {
        !wanted.is_empty() && (sheet.header[column] == wanted || without_id(column) == wanted)
    });
    // `Lab 1` is no part of `Lab 10`.
    let has_words = |column: usize| {
        let title = &sheet.header[column];
        let joins = |a: Option<char>, b: Option<char>| {
            a.zip(b).is_some_and(|(a, b)| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
        };
        title.match_indices(&wanted).any(|(at, _)| {
            !joins(title[..at].chars().last(), wanted.chars().next())
                && !joins(wanted.chars().last(), title[at + wanted.len()..].chars().next())
        })
    };
    match (&exact[..], &fitting(&has_words)[..]) {
        ([only], _) | (_, [only]) => Ok(*only),
        _ => {
            let titles: Vec<_> =
                columns.iter().map(|&column| format!("\"{}\"", sheet.titles[column])).collect();
            Err(Error::input(format!("cannot tell which column of {} to fill", sheet.name))
                .remedy(format!("pass --column with one of: {}", titles.join(", "))))
        }
    }
}

/// `1,000.00`, `1.000,00` and `1 000,00` are a thousand, and so is `1,000`: a maximum has two decimals or none.
fn number(cell: &str) -> Option<f64> {
    let digits: String = text::plain(cell)
        .chars()
        .filter(|character| !character.is_whitespace() && *character != '\'')
        .collect();
    let plain = if has_decimal_comma(&digits) {
        digits.replace('.', "").replace(',', ".")
    } else {
        digits.replace(',', "")
    };
    plain.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0)
}

fn has_decimal_comma(cell: &str) -> bool {
    cell.rsplit_once(',').is_some_and(|(_, end)| !end.contains('.') && end.len() != 3)
}
