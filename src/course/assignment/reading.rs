//! Turns an assignment's file into checked values. Each error points at the words at fault.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::tz::Offset;
use toml::Spanned;

use super::file::{AssignmentFile, ByProblem, StudentTable, WrittenTime};
use super::{Assignment, StudentEntry};
use crate::course::marking::{Deadline, Penalty};
use crate::problem::{AllowedLanguages, Points, Problem, ProblemId, Workspace};
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::{text, time};

const FORMAT: u32 = 1;

struct Reader<'a> {
    file: &'a AssignmentFile,
    document: &'a Document,
    /// That of `due`, if it has one.
    offset: Option<Offset>,
}

pub fn read(
    workspace: &Workspace,
    id: &str,
    document: Document,
    points_of_broken: &dyn Fn(&str) -> Option<Points>,
) -> Result<Assignment> {
    let file: AssignmentFile = document.parse(FORMAT)?;
    let offset_of = |time: &Option<Spanned<WrittenTime>>| time.as_ref()?.get_ref().offset;
    let reader = Reader { file: &file, document: &document, offset: offset_of(&file.due) };
    let languages =
        AllowedLanguages::read(file.languages.as_ref(), &workspace.settings.languages, &document)?;
    let problems = reader.problems(workspace, &languages, points_of_broken)?;
    let deadline = reader.deadline()?;
    reader.check_contest()?;
    let mut students = BTreeMap::new();
    for (student, table) in &file.students {
        let entry = reader.student(student, table, &problems, deadline)?;
        students.insert(text::composed(student.get_ref()), entry);
    }
    Ok(Assignment {
        id: id.into(),
        title: file.title.clone().unwrap_or_else(|| id.into()),
        problems,
        opens: reader.opens(deadline)?,
        deadline,
        offset: (reader.offset.or(offset_of(&file.closes)).or(offset_of(&file.opens)))
            .unwrap_or(Offset::UTC),
        counts: file.counts,
        late: reader.penalty()?,
        feedback: file.feedback,
        languages,
        students,
        document: document.clone(),
    })
}

impl Reader<'_> {
    fn problems(
        &self,
        workspace: &Workspace,
        languages: &AllowedLanguages,
        points_of_broken: &dyn Fn(&str) -> Option<Points>,
    ) -> Result<Vec<(ProblemId, Points)>> {
        let names = &self.file.problems;
        if names.get_ref().is_empty() {
            let remedy = "list some ids; `judge list` shows them";
            return Err(self.error(names, "the assignment has no problems").remedy(remedy));
        }
        let mut problems: Vec<(ProblemId, Points)> = Vec::new();
        for name in names.get_ref() {
            let written = name.get_ref();
            let loaded = workspace.problem(written);
            if let Ok(problem) = &loaded {
                self.check_languages(problem, languages)?;
            }
            let loaded = loaded.map(|one| (one.id.clone(), one.max_score()));
            let stand_in = || ProblemId::new(written).zip(points_of_broken(written));
            // A fault inside the problem keeps its own place.
            let locate = |error: Error| match error.place {
                Some(_) => error,
                None => error.at(self.document.place(name.span())),
            };
            let (id, points) = loaded.or_else(|error| stand_in().ok_or_else(|| locate(error)))?;
            if problems.iter().any(|(listed, _)| *listed == id) {
                let cause = format!("{id} is listed twice");
                return Err(self.error(name, cause).remedy("remove one; `points` sets a weight"));
            }
            problems.push((id, points));
        }
        for (id, written) in self.by_problem(&self.file.points, &problems)? {
            for (_, points) in problems.iter_mut().filter(|(listed, _)| *listed == id) {
                if *points == Points::ZERO && *written.get_ref() > Points::ZERO {
                    let cause = format!("the tests of {id} give no points to rescale");
                    return Err(self.error(written, cause).remedy("give its groups some points"));
                }
                *points = *written.get_ref();
            }
        }
        Ok(problems)
    }

    fn check_languages(&self, problem: &Problem, languages: &AllowedLanguages) -> Result<()> {
        let own = &problem.restrictions.languages;
        match (&self.file.languages, own.and(languages).ids(), own.in_words()) {
            (Some(written), Some(both), Some(own)) if both.is_empty() => {
                let cause =
                    format!("{} must be written in {own}, which this rules out", problem.id);
                Err(self.error(written, cause).remedy("allow a language in both"))
            }
            _ => Ok(()),
        }
    }

    fn deadline(&self) -> Result<Deadline> {
        let due = self.moment(&self.file.due)?;
        let closes = self.moment(&self.file.closes)?;
        if let Some(written) = self.file.closes.as_ref().filter(|_| closes < due) {
            return Err(self.error(written, "it closes before it is due").remedy("mend one time"));
        }
        let by_default = if self.file.late.is_some() { None } else { due };
        Ok(Deadline { due, closes: closes.or(by_default) })
    }

    fn opens(&self, deadline: Deadline) -> Result<Option<Timestamp>> {
        let opens = self.moment(&self.file.opens)?;
        let end = deadline.due.or(deadline.closes);
        match self.file.opens.as_ref().filter(|_| end.is_some() && opens > end) {
            Some(written) => {
                Err(self.error(written, "it opens after its deadline").remedy("mend one time"))
            }
            None => Ok(opens),
        }
    }

    fn penalty(&self) -> Result<Option<Penalty>> {
        let Some(table) = &self.file.late else { return Ok(None) };
        if self.file.due.is_none() {
            let remedy = "add `due` above the first [table]";
            return Err(self.error(table, "a penalty needs a deadline").remedy(remedy));
        }
        let table = table.get_ref();
        let percent = *table.percent.get_ref();
        if !(0.0..=100.0).contains(&percent) {
            let cause = format!("{percent} cannot be a percentage of a mark");
            return Err(self.error(&table.percent, cause).remedy("use 0 to 100"));
        }
        Ok(Some(Penalty { percent, per: table.per.as_ref().map(|per| per.0) }))
    }

    fn check_contest(&self) -> Result<()> {
        let Some(table) = &self.file.contest else { return Ok(()) };
        let times = self.moment(&self.file.opens)?.zip(self.moment(&self.file.due)?);
        let Some((opens, due)) = times else {
            let remedy = "add `opens` and `due` above the first [table]";
            return Err(self.error(table, "a contest needs a start and an end").remedy(remedy));
        };
        let freeze = table.get_ref().freeze.as_ref();
        if freeze.is_some_and(|freeze| freeze.0 > due.duration_since(opens)) {
            let cause = "the freeze is longer than the contest";
            return Err(self.error(table, cause).remedy("shorten `freeze`"));
        }
        Ok(())
    }

    fn student(
        &self,
        student: &Spanned<String>,
        table: &StudentTable,
        problems: &[(ProblemId, Points)],
        deadline: Deadline,
    ) -> Result<StudentEntry> {
        let due = self.moment(&table.due)?;
        if let Some(written) = &table.due {
            if deadline.due.is_none() {
                let remedy = "give the assignment a `due`, or remove this one";
                return Err(self.error(written, "there is no deadline to extend").remedy(remedy));
            }
            if due < deadline.due {
                let cause = "this extension ends before the assignment is due";
                return Err(self.error(written, cause).remedy("make it later, or remove it"));
            }
        }
        let mut marks = BTreeMap::new();
        for (id, written) in self.by_problem(&table.marks, problems)? {
            let mark = *written.get_ref();
            if let Some((_, most)) = problems.iter().find(|(at, most)| *at == id && mark > *most) {
                let cause = format!("{mark} is more than the {most} points that {id} is worth");
                let remedy = format!("write at most {most}, or raise the problem's `points`");
                return Err(self.error(written, cause).remedy(remedy));
            }
            marks.insert(id, mark);
        }
        let files = self.by_problem(&table.files, problems)?.into_iter();
        Ok(StudentEntry {
            due,
            submitted: self.moment(&table.submitted)?,
            marks,
            files: files.map(|(id, path)| (id, text::composed(path.get_ref()))).collect(),
            comment: table.comment.clone().filter(|comment| !comment.trim().is_empty()),
            place: self.document.place(student.span()),
        })
    }

    /// A table's values, once each key is known to be one of the assignment's problems.
    fn by_problem<'a, T>(
        &self,
        table: &'a ByProblem<T>,
        problems: &[(ProblemId, Points)],
    ) -> Result<Vec<(ProblemId, &'a Spanned<T>)>> {
        let ids = || problems.iter().map(|(id, _)| id);
        let entry = |(name, value): (&Spanned<String>, &'a Spanned<T>)| {
            let written = name.get_ref();
            let id = ids().find(|id| id.as_str() == written).ok_or_else(|| {
                let known: Vec<_> = ids().map(ProblemId::as_str).collect();
                self.error(name, format!("the assignment has no problem `{written}`"))
                    .remedy(format!("use one of: {}", known.join(", ")))
                    .suggest(written, known)
            })?;
            Ok((id.clone(), value))
        };
        table.iter().map(entry).collect()
    }

    fn moment(&self, written: &Option<Spanned<WrittenTime>>) -> Result<Option<Timestamp>> {
        let Some(written) = written else { return Ok(None) };
        let WrittenTime { local, offset } = *written.get_ref();
        // The machine's own zone is no answer: a laptop and a server would give different marks.
        let Some(offset) = offset.or(self.offset) else {
            let remedy = format!("add its offset from UTC, as in {local}+07:00 or {local}Z");
            return Err(self.error(written, "this time has no zone").remedy(remedy));
        };
        let out_of_range = |_| self.error(written, "this time is out of range").remedy("mend it");
        Ok(Some(time::whole_second(offset.to_timestamp(local).map_err(out_of_range)?)))
    }

    fn error<T>(&self, written: &Spanned<T>, cause: impl Into<String>) -> Error {
        self.document.error(written.span(), cause)
    }
}
