//! The form of one student's extension, marks by hand and comment in one assignment.

use super::assignment_file::AssignmentFile;
use super::fields;
use crate::course::Assignment;
use crate::course::assignment::settings::{Setting, Settings};
use crate::site::Site;
use crate::site::http::Fields;
use crate::site::store::users::User;
use crate::support::error::{Error, Result};

/// The form as the file now has it. Each field is named after its key, as in `marks.sum`.
pub fn fields_of(assignment: &Assignment, student: &str) -> Fields {
    let settings = Settings::of(assignment).only(|key| has_field(key, student));
    let named =
        settings.iter().map(|(key, setting)| fields::of(&key[2..].join("."), Some(setting)));
    let mut form: Vec<_> = named.flatten().collect();
    form.push((fields::SHOWN.into(), fields::encode(&settings)));
    Fields(form)
}

/// Returns a sentence on what was done. `shown` is as for [`AssignmentFile::merge`].
pub fn save(
    site: &Site,
    (user, student): (&User, &str),
    form: &Fields,
    shown: &mut Settings,
) -> Result<String> {
    // This field comes from the browser, and an assistant may change nothing else of the file.
    *shown = shown.clone().only(|key| has_field(key, student));
    let file = AssignmentFile::open(site, form.get("assignment").unwrap_or_default())?;
    if !file.exists() {
        return Err(Error::input("the assignment's file is gone").remedy("put it back first"));
    }
    let typed = match form.get("remove") {
        Some(name) => shown.clone().only(|key| key[2..].join(".") != name),
        None => read(form, student, &file.assignment()?)?,
    };
    let revision = file.merge(shown, &typed)?;
    file.save(user, &revision)
}

fn read(form: &Fields, student: &str, assignment: &Assignment) -> Result<Settings> {
    let mut settings = Settings::default();
    let due = fields::time(form, "due", fields::default_offset(assignment))?;
    settings.set(&["students", student, "due"], due);
    for (name, typed) in &form.0 {
        if let Some(problem) = name.strip_prefix("marks.") {
            let mark = fields::number(typed, &format!("a mark for {problem}"))?;
            settings.set(&["students", student, "marks", problem], mark);
        }
    }
    settings.set(&["students", student, "comment"], form.get("comment").and_then(Setting::text));
    Ok(settings)
}

fn has_field(key: &[String], student: &str) -> bool {
    match Vec::from_iter(key.iter().map(String::as_str))[..] {
        ["students", id, "due" | "comment"] | ["students", id, "marks", _] => id == student,
        _ => false,
    }
}
