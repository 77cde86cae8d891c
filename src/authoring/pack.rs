//! Writes a handout: a workspace with all that students may have, and nothing else.
//!
//! Nothing is copied by default and then filtered. Each file and each key is
//! named here, so whatever a problem holds beyond them stays behind, comments too.

use std::path::Path;

use toml::Table;

use crate::judging::Suite;
use crate::problem::{Group, LARGEST_TEST, Problem, ProgramSpec, Withheld, Workspace};
use crate::support::document::{as_toml, value_of};
use crate::support::error::{Error, Result};
use crate::support::files;

const PROBLEM_KEYS: [&str; 12] = [
    "format",
    "title",
    "order",
    "hints",
    "binary",
    "limits",
    "compare",
    "input",
    "checker",
    "interactor",
    "feedback",
    "algorithm",
];
const PICTURES: [&str; 6] = [".png", ".jpg", ".jpeg", ".gif", ".svg", ".pdf"];

/// Fills `out`, which is a new and empty folder.
pub fn pack(workspace: &Workspace, suites: &[Suite], out: &Path) -> Result<()> {
    files::write(&out.join("judge.toml"), as_toml(&workspace.manifest.table()?)?)?;
    for suite in suites {
        let problem = suite.problem;
        let folder = out.join("problems").join(problem.id.as_str());
        files::write(&folder.join("problem.toml"), as_toml(&manifest(problem)?)?)?;
        statement(problem, &folder)?;
        for (name, file) in problem.folder.join("attachments").files()? {
            files::write_runnable(
                &folder.join("attachments").join(name),
                file.read(LARGEST_TEST)?,
            )?;
        }
        for language in suite.builder.languages().iter() {
            if let Some(starter) = crate::problem::starter(problem, language)? {
                files::write(&folder.join(format!("starter.{}", language.extensions[0])), starter)?;
            }
        }
        for (role, spec) in examiners(problem) {
            let source = spec.program.source(suite.builder.languages(), &problem.include)?;
            source
                .files()
                .iter()
                .try_for_each(|(name, text)| files::write(&folder.join(role).join(name), text))?;
        }
        for index in visible(problem).flat_map(|group| group.tests.clone()) {
            let test = suite.tests.data(index)?;
            test.input.save(&folder.join(format!("tests/{}.in", test.name)))?;
            test.answer.save(&folder.join(format!("tests/{}.ans", test.name)))?;
        }
    }
    Ok(())
}

fn manifest(problem: &Problem) -> Result<Table> {
    let mut table = problem.manifest.table()?;
    table
        .retain(|key, _| PROBLEM_KEYS.contains(&key) && (key != "hints" || problem.feedback.hints));
    for (role, _) in examiners(problem) {
        table[role]["program"] = role.into();
    }
    let groups: Vec<_> =
        visible(problem).map(|group| group_table(problem, group)).collect::<Result<_>>()?;
    if groups.is_empty() {
        return Err(Error::input(format!(
            "every test of {} is hidden, so a handout would have none",
            problem.id
        ))
        .remedy(format!("add {}", problem.folder.join("tests/sample-1.in"))));
    }
    let hidden = || problem.groups.iter().filter(|group| group.hidden);
    let withheld = Withheld {
        tests: hidden().map(|group| group.tests.len()).sum(),
        points: hidden().map(|group| group.points).sum(),
    };
    table.insert("withheld".into(), value_of(withheld)?);
    table.insert("groups".into(), groups.into());
    Ok(table)
}

fn group_table(problem: &Problem, group: &Group) -> Result<Table> {
    let required =
        group.requires.iter().map(|&index| &problem.groups[index]).filter(|other| !other.hidden);
    let tests = problem.tests[group.tests.clone()].iter().map(|test| &test.name);
    let entries = [
        ("name", value_of(&group.name)?),
        ("points", value_of(group.points)?),
        ("scoring", value_of(group.scoring)?),
        ("requires", value_of(required.map(|other| &other.name).collect::<Vec<_>>())?),
        ("tests", value_of(tests.collect::<Vec<_>>())?),
        ("checker_arguments", value_of(&group.checker_arguments)?),
        ("compare", value_of(group.comparison)?),
    ];
    let said = entries
        .into_iter()
        .filter(|(_, value)| value.as_array().is_none_or(|list| !list.is_empty()));
    Ok(said.map(|(key, value)| (key.to_string(), value)).collect())
}

/// With the pictures that it names.
fn statement(problem: &Problem, folder: &Path) -> Result<()> {
    let Some(statement) = problem.statement()? else { return Ok(()) };
    for (name, file) in problem.folder.files()? {
        if PICTURES.iter().any(|end| name.to_lowercase().ends_with(end))
            && statement.contains(&format!("({name}"))
        {
            files::write(&folder.join(name), file.read(LARGEST_TEST)?)?;
        }
    }
    files::write(&folder.join("statement.md"), statement)
}

fn visible(problem: &Problem) -> impl Iterator<Item = &Group> {
    problem.groups.iter().filter(|group| !group.hidden)
}

/// No test can be judged without these.
fn examiners(problem: &Problem) -> impl Iterator<Item = (&'static str, &ProgramSpec)> {
    [("checker", &problem.checker), ("interactor", &problem.interactor)]
        .into_iter()
        .filter_map(|(role, spec)| Some((role, spec.as_ref()?)))
}
