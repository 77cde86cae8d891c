//! Starts an assignment: a file that is valid as it stands, with the other keys as examples.

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;
use jiff::{Span, Timestamp};
use serde_json::json;

use super::{Assignment, AssignmentFile};
use crate::problem::{self, Problem, Workspace};
use crate::support::error::{Error, Result};
use crate::support::template::Templates;
use crate::support::{files, time};

/// The files that make a folder a workspace, with the schema of an assignment among them.
pub fn workspace_files(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    problem::workspace_files::<AssignmentFile>(folder)
}

impl Assignment {
    /// Writes a new assignment of the named problems, and makes the current folder a workspace if
    /// there is none. Returns the paths that it wrote, the assignment's first.
    pub fn create(workspace: &Workspace, id: &str, problems: &[String]) -> Result<Vec<PathBuf>> {
        let text = Self::template(workspace, id, problems)?;
        let mut contents = vec![(Self::path(workspace, id)?, text.into_bytes())];
        if workspace.folder.is_none() {
            contents.extend(workspace_files(Path::new("")));
        }
        files::write_new(&contents, "move it away, or go to another folder")?;
        Ok(contents.into_iter().map(|(path, _)| path).collect())
    }

    /// The text that [`Self::create`] would write. It fails where that would.
    pub fn template(workspace: &Workspace, id: &str, problems: &[String]) -> Result<String> {
        let path = Self::path(workspace, id)?;
        if path.symlink_metadata().is_ok() {
            return Err(files::in_the_way(&path).remedy("edit it, or choose another id"));
        }
        if workspace.folder.is_none() && Path::new("problems").is_dir() {
            return Err(Error::input("there is a folder `problems` here, but no judge.toml")
                .remedy("add an empty judge.toml to use its problems, or go to another folder"));
        }
        file_text(id, &each_once(workspace, problems)?)
    }
}

fn each_once(workspace: &Workspace, names: &[String]) -> Result<Vec<Problem>> {
    let mut problems: Vec<Problem> = Vec::new();
    for name in names {
        let problem = workspace.problem(name)?;
        if problems.iter().any(|earlier| earlier.id == problem.id) {
            return Err(Error::input(format!("{name} is named twice")).remedy("name it once"));
        }
        problems.push(problem);
    }
    Ok(problems)
}

fn file_text(id: &str, problems: &[Problem]) -> Result<String> {
    let Some(first) = problems.first() else {
        return Err(Error::input("an assignment needs a problem")
            .remedy("name some after its id; `judge list` shows them"));
    };
    let values = json!({
        "id": id,
        "problems": problems.iter().map(|problem| &problem.id).collect::<Vec<_>>(),
        "points": first.max_score(),
        "opens": days_from_now(0, 9, 0),
        "due": days_from_now(7, 23, 59),
        "extended": days_from_now(9, 23, 59),
        "closes": days_from_now(14, 23, 59),
    });
    Templates::new(&[("toml", include_str!("scaffold.toml.jinja"))])?.fill("toml", values)
}

/// A time of day by this machine's clock, with the offset that holds on that day.
fn days_from_now(days: i64, hour: i8, minute: i8) -> String {
    let (zone, now) = (TimeZone::system(), Timestamp::now());
    let day = now.to_zoned_datetime(zone.clone()).date().saturating_add(Span::new().days(days));
    let moment = zone.to_timestamp(day.at(hour, minute, 0, 0)).unwrap_or(now);
    time::write_moment(moment, zone.to_offset(moment))
}
