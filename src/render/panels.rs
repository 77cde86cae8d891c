//! Which of a counterexample's input and outputs are shown, and under what titles.

use serde::Serialize;

use crate::feedback::Counterexample;

#[derive(Serialize)]
pub struct Panel<'a> {
    pub role: Role,
    /// The title on a page.
    pub title: &'a str,
    pub text: &'a str,
    /// Whether `text` describes long data in words, with pieces of it between backticks.
    pub is_brief: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Input,
    Expected,
    Printed,
    /// The beginning of the output of a program that was stopped.
    Started,
}

pub fn panels(found: &Counterexample) -> Vec<Panel<'_>> {
    let brief = &found.brief;
    let given = found.given.iter().map(|one| Panel::new(Role::Input, &one.title, &one.text, &None));
    let mut panels: Vec<_> = given.collect();
    panels.push(Panel::new(Role::Input, "input", &found.input, &brief.input));
    if found.was_stopped() {
        let started = Panel::new(Role::Started, "the start of the output", &found.actual, &None);
        panels.extend(Some(started).filter(|_| !found.actual.is_empty()));
        return panels;
    }
    let is_interactive = found.expected.is_empty() && found.actual.is_empty();
    if is_interactive {
        return panels;
    }
    // With a checker and no reference, there is no answer to show.
    if !(found.checked && found.expected.is_empty()) {
        let title = if found.checked { "one answer" } else { "expected" };
        panels.push(Panel::new(Role::Expected, title, &found.expected, &brief.expected));
    }
    panels.push(Panel::new(Role::Printed, "printed", &found.actual, &brief.actual));
    panels
}

impl<'a> Panel<'a> {
    fn new(role: Role, title: &'a str, text: &'a str, brief: &'a Option<String>) -> Self {
        Self { role, title, text: brief.as_deref().unwrap_or(text), is_brief: brief.is_some() }
    }
}
