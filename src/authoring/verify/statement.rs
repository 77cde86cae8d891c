//! Checks that students can read each of a problem's statements in full.

use pulldown_cmark::{Event, Tag};

use crate::authoring::verifier::Verifier;
use crate::problem::statement::formula::Formula;
use crate::problem::statement::{
    self, MAIN_FILE, PageImages, Statement, Statements, Target, markup,
};
use crate::support::error::{Error, Place, Result};
use crate::support::text;

pub fn check(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    let Some(Statements(statements)) = verifier.ok_or_fault(Statements::of(problem)) else {
        return;
    };
    if statements.is_empty() {
        let remedy = format!("write {}", problem.folder.join(MAIN_FILE));
        verifier.warn(Error::input("there is no statement").remedy(remedy));
    }
    for statement in &statements {
        check_contents(verifier, statement);
    }
    for file in problem.folder.entries().unwrap_or_default() {
        let name = file.name();
        let looks_like_one = name.starts_with("statement") && name.ends_with(".md");
        if looks_like_one && name != MAIN_FILE && statement::translation_language(&name).is_none() {
            let error = Error::input(format!("{name} names no language, so students never see it"))
                .remedy("name a translation like statement.th.md or statement.zh-CN.md");
            verifier.warn(error.at(Place::new(&file, None)));
        }
    }
}

fn check_contents(verifier: &mut Verifier, statement: &Statement) {
    let problem = verifier.suite.problem;
    let markdown = &statement.markdown;
    let line_ends: Vec<_> = markdown.match_indices('\n').map(|(at, _)| at).collect();
    let mut images = PageImages::new(problem);
    for (event, start) in markup::located_events(markdown) {
        let (kind, checked) = match event {
            Event::Start(Tag::Image { dest_url, .. }) => {
                ("an image", images.take(&dest_url).map(drop))
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                ("a link", Target::of(problem, &dest_url).map(drop))
            }
            Event::InlineMath(source) | Event::DisplayMath(source) => {
                ("a formula", check_formula(&source))
            }
            Event::Text(text) if &*text == "$" => ("a formula", check_dollar(markdown, start)),
            Event::Text(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
                let error = Error::input("some of it could not be decoded");
                ("the text", Err(error.remedy("retype that character, and save the file as UTF-8")))
            }
            _ => continue,
        };
        if let Err(error) = checked {
            let message = format!("{kind} in {}: {}", statement.file.name(), error.message);
            let line = line_ends.partition_point(|&end| end < start) + 1;
            verifier.warn(Error { message, ..error }.at(Place::new(&statement.file, Some(line))));
        }
    }
}

/// Finds a formula that is taken for text since it has a space just inside a dollar sign.
fn check_dollar(markdown: &str, at: usize) -> Result<()> {
    let after = markdown[at..].strip_prefix('$').filter(|_| !markdown[..at].ends_with('\\'));
    let Some((inside, _)) = after.and_then(|after| after.split_once('$')) else { return Ok(()) };
    let is_padded = inside.trim() != inside && !inside.contains(['\n', '`']);
    if is_padded && inside.contains(['\\', '^', '_']) && Formula::read(inside).is_ok() {
        return Err(Error::input(format!("`{inside}` is shown as text"))
            .remedy("remove the spaces just inside its dollar signs"));
    }
    Ok(())
}

fn check_formula(source: &str) -> Result<()> {
    Formula::read(source).map(drop).map_err(|reason| {
        let shown = text::shorten(&text::one_line(source), 1, 60);
        Error::input(format!("`{}` cannot be read ({reason})", shown.trim_end()))
            .remedy("mend it, or students see its source; write \\$ for a dollar sign")
    })
}
