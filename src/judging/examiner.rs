//! Checkers and interactors, in the testlib and the Kattis conventions: how
//! each is called, and what its exit status and its files mean.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::data::TestData;
use super::tool::Tool;
use crate::cache::Digest;
use crate::content::{CHUNK, Content};
use crate::error::{Doing, Result};
use crate::problem::{Convention, Group, Helper, LARGEST_TEST, Problem};
use crate::sandbox::End;
use crate::toolchain::{Builder, Call};
use crate::{files, text};

pub struct Examiner<'a> {
    pub tool: Tool<'a>,
    helper: Helper,
}

pub struct Ruling {
    /// From 0 to 1.
    pub credit: f64,
    pub message: String,
}

/// The files through which an examiner is told of one test, and answers.
pub struct Desk<'a> {
    examiner: &'a Examiner<'a>,
    folder: TempDir,
    test: &'a TestData,
    group: &'a Group,
}

impl<'a> Examiner<'a> {
    pub fn new(builder: &'a Builder, helper: &Helper, problem: &Problem) -> Self {
        Self { tool: Tool::new(builder, &helper.program, problem), helper: helper.clone() }
    }

    pub fn key(&self) -> Result<Digest> {
        let Helper { convention, arguments, out_of, .. } = &self.helper;
        Ok(Digest::key(
            "examiner",
            (self.tool.key()?, convention, arguments, out_of.map(f64::to_bits)),
        ))
    }

    pub fn desk<'b>(&'b self, test: &'b TestData, group: &'b Group) -> Result<Desk<'b>> {
        let desk =
            Desk { examiner: self, folder: self.tool.builder.scratch.folder()?, test, group };
        test.input.save(&desk.path("input"))?;
        test.answer.save(&desk.path("answer"))?;
        fs::create_dir(desk.path("feedback")).writing(desk.folder.path())?;
        Ok(desk)
    }

    /// Runs it as a checker.
    pub fn check(&self, test: &TestData, group: &Group, output: &Content) -> Result<Ruling> {
        let desk = self.desk(test, group)?;
        if self.helper.convention == Convention::Testlib {
            output.save(&desk.path("output"))?;
        }
        let run = desk.call()?.capture_fairly(&self.tool.builder.sandbox, output)?;
        desk.ruling(run.outcome.end, &run.stderr)
    }
}

impl Desk<'_> {
    pub fn call(&self) -> Result<Call<'_>> {
        let Examiner { tool, helper } = self.examiner;
        let files = match helper.convention {
            Convention::Testlib => ["input", "output", "answer"],
            Convention::Kattis => ["input", "answer", "feedback/"],
        };
        let call = tool.call()?.arguments(files.map(|name| self.path(name)));
        call.arguments(helper.arguments.iter().chain(&self.group.checker_arguments))
            .sharing(tool.builder, self.folder.path())
    }

    /// Whether an exit status is one with which it may accept.
    pub fn may_accept(&self, end: End) -> bool {
        match self.examiner.helper.convention {
            Convention::Testlib => matches!(end, End::Exited(0 | 7)),
            Convention::Kattis => end == End::Exited(42),
        }
    }

    pub fn ruling(&self, end: End, stderr: &Content) -> Result<Ruling> {
        let said = text::visible(stderr.slice(0, 2048).doing("read a checker's message")?);
        let ruling = match (end, self.examiner.helper.convention) {
            // Python dies with the status that to testlib means a wrong answer.
            (End::Exited(1), _) if has_traceback(stderr)? => None,
            (End::Exited(code), Convention::Testlib) => self.by_testlib(code, said.trim())?,
            (End::Exited(code), Convention::Kattis) => self.by_kattis(code, &said)?,
            _ => None,
        };
        let ruling = ruling.ok_or_else(|| {
            let error = self.examiner.tool.failed(end, stderr, &self.test.name);
            match end {
                End::Exited(0 | 42 | 43) => error.remedy("check `convention` in problem.toml"),
                _ => error,
            }
        })?;
        Ok(Ruling {
            message: text::shorten(ruling.message.trim(), 6, 300).trim_end().into(),
            ..ruling
        })
    }

    /// What a testlib interactor wrote for the checker.
    pub fn output(&self) -> Result<Content> {
        let (file, metadata) = files::open(&self.path("output"), LARGEST_TEST)?;
        Ok(Content::of_file(file, metadata.len()))
    }

    fn by_testlib(&self, code: i32, said: &str) -> Result<Option<Ruling>> {
        // `_pc(n)` exits with n, or 50 + n, so only its words tell it from the other results.
        let partly = said.strip_prefix("partially correct (").and_then(|rest| rest.split_once(')'));
        let points = said.strip_prefix("points ").unwrap_or(said);
        let (credit, message) = match (code, partly) {
            (_, Some((number, message))) => (self.share(number, 100.0)?, message),
            (0, _) => (1.0, said),
            // A wrong answer, a wrong format, extra output, and an early end.
            (1 | 2 | 4 | 8, _) => {
                let heads = ["wrong answer ", "wrong output format ", "unexpected eof "];
                (0.0, heads.iter().find_map(|head| said.strip_prefix(head)).unwrap_or(said))
            }
            (7, _) => {
                let (number, message) =
                    points.split_once(char::is_whitespace).unwrap_or((points, ""));
                (self.share(number, 1.0)?, message)
            }
            _ => return Ok(None),
        };
        Ok(Some(Ruling { credit, message: message.into() }))
    }

    fn by_kattis(&self, code: i32, said: &str) -> Result<Option<Ruling>> {
        let feedback = |name: &str| {
            let path = self.path("feedback").join(name);
            path.exists().then(|| files::read(&path, LARGEST_TEST).map(text::visible)).transpose()
        };
        let worth = self.group.worth_of_a_test();
        let credit = match (code, feedback("score_multiplier.txt")?, feedback("score.txt")?) {
            (43, ..) => 0.0,
            (42, Some(multiplier), _) => self.share(&multiplier, 1.0)?,
            (42, None, Some(score)) if worth > 0.0 || self.examiner.helper.out_of.is_some() => {
                self.share(&score, worth)?
            }
            (42, ..) => 1.0,
            _ => return Ok(None),
        };
        let messages = [feedback("teammessage.txt")?, feedback("judgemessage.txt")?];
        let message = messages.into_iter().flatten().find(|message| !message.trim().is_empty());
        Ok(Some(Ruling { credit, message: message.unwrap_or_else(|| said.into()) }))
    }

    /// A reported score as a share of full marks, which are `usual` unless `out_of` says otherwise.
    fn share(&self, number: &str, usual: f64) -> Result<f64> {
        let full = self.examiner.helper.out_of.unwrap_or(usual);
        match number.trim().parse::<f64>().map(|score| score / full) {
            // Scores are printed with six digits, or six decimals.
            Ok(share) if (share - 1.0).abs() <= f64::max(1e-5, 1e-6 / full) => Ok(1.0),
            Ok(share) if (0.0..1.0).contains(&share) => Ok(share),
            _ => {
                let (number, test) = (text::shorten(number.trim(), 1, 40), &self.test.name);
                let error = self.examiner.tool.mend(format!(
                    "gave test {test} the score `{number}`, which is not from 0 to {full}"
                ));
                Err(error.remedy("set `out_of` in problem.toml to the score that means full marks"))
            }
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

fn has_traceback(stderr: &Content) -> Result<bool> {
    let end = stderr.tail(CHUNK).doing("read a checker's message")?;
    Ok(memchr::memmem::find(&end, b"Traceback (most recent call last):\n  File ").is_some())
}
