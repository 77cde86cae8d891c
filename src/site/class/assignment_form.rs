//! The form of an assignment: its settings as fields, and its fields as settings.

use jiff::tz::Offset;
use serde_json::{Value, json};

use super::fields;
use crate::course::Assignment;
use crate::course::assignment::settings::{Setting, Settings};
use crate::site::catalog::Contents;
use crate::site::http::Fields;
use crate::support::error::{Error, Result};

/// The keys that have one field each, of the same name.
const SINGLES: [&str; 4] = ["title", "counts", "late.percent", "late.per"];
const TIMES: [&str; 3] = ["opens", "due", "closes"];
/// Without a script, this many problems can be added at a time.
const BLANK_ROWS: usize = 3;

/// The keys of `[feedback]`, each with its label.
const HELP: [(&str, &str); 7] = [
    ("hints", "Hints"),
    ("diff", "The input and the diff of a failing test"),
    ("counterexample", "The smallest failing input"),
    ("mistake", "The name of the mistake"),
    ("crash", "The line of a crash"),
    ("growth", "How the running time grows"),
    ("input", "The answer to an input of their own"),
];

/// Those that the form has fields for.
pub fn settings_of(assignment: &Assignment) -> Settings {
    Settings::of(assignment).only(|key| match key {
        [table, _] if table == "points" => true,
        [table, name] if table == "feedback" => HELP.iter().any(|(known, _)| known == name),
        _ => ["problems"].iter().chain(&SINGLES).chain(&TIMES).any(|one| *one == key.join(".")),
    })
}

pub fn fields_of(settings: &Settings) -> Fields {
    let mut form = Vec::new();
    for key in SINGLES.into_iter().chain(TIMES) {
        form.extend(fields::of(key, settings.get(&Vec::from_iter(key.split('.')))));
    }
    for problem in problems(settings) {
        let points = settings.get(&["points", problem]).map(Setting::to_string);
        form.push(("problem".into(), problem.clone()));
        form.push(("points".into(), points.unwrap_or_default()));
    }
    let given = HELP.iter().filter(|(key, _)| settings.get(&["feedback", key]).is_none());
    form.extend(given.map(|(key, _)| ("help".into(), key.to_string())));
    Fields(form)
}

pub fn read(form: &Fields, default_offset: Option<Offset>) -> Result<Settings> {
    let text = |name| form.get(name).and_then(Setting::text);
    let mut settings = Settings::default();
    settings.set(&["title"], text("title"));
    let ids: Vec<_> = rows(form).map(|(id, _)| id.to_string()).collect();
    if ids.is_empty() {
        return Err(Error::input("an assignment needs a problem").remedy("choose one"));
    }
    settings.set(&["problems"], Some(Setting::List(ids)));
    for (id, points) in rows(form) {
        settings.set(&["points", id], fields::number(points, &format!("the points of {id}"))?);
    }
    for name in TIMES {
        settings.set(&[name], fields::time(form, name, default_offset)?);
    }
    settings.set(&["counts"], text("counts").filter(|_| form.get("counts") != Some("best")));

    let percent = fields::number(form.get("late.percent").unwrap_or_default(), "a percentage")?;
    if percent.is_none() && text("late.per").is_some() {
        return Err(Error::input("the penalty has a period, but no percentage")
            .remedy("give a percentage, or empty the period too"));
    }
    if percent.is_some() && settings.get(&["due"]).is_none() {
        return Err(Error::input("a penalty needs a deadline").remedy("say when it is due"));
    }
    settings.set(&["late", "percent"], percent);
    settings.set(&["late", "per"], text("late.per"));
    for (key, _) in HELP.iter().filter(|(key, _)| form.all("help").all(|given| given != *key)) {
        settings.set(&["feedback", key], Some(Setting::Switch(false)));
    }
    Ok(settings)
}

pub fn problems(settings: &Settings) -> &[String] {
    match settings.get(&["problems"]) {
        Some(Setting::List(ids)) => ids,
        _ => &[],
    }
}

/// What `class/edit.html` needs to draw these fields.
pub fn values(form: &Fields, contents: &Contents) -> Value {
    let blanks = std::iter::repeat_n(("", ""), BLANK_ROWS);
    let choices = contents.problems.iter().map(|one| (&one.id, &one.title, one.max_score()));
    let help = HELP.map(|(key, label)| (key, label, form.all("help").any(|given| given == key)));
    json!({
        "fields": fields::by_name(form),
        "rows": Vec::from_iter(rows(form).chain(blanks)),
        "choices": Vec::from_iter(choices),
        "help": help,
    })
}

/// Each chosen problem, with its points as they were typed.
fn rows(form: &Fields) -> impl Iterator<Item = (&str, &str)> {
    let points = form.all("points").chain(std::iter::repeat(""));
    form.all("problem").zip(points).filter(|(id, _)| !id.is_empty())
}
