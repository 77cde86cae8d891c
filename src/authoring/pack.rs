//! Writes a handout: a workspace with all that students may have, and nothing else.
//!
//! Nothing is copied wholesale and then filtered. Each file and each key that students get is named
//! here, so whatever else a problem holds stays behind, and so do its comments.

use std::collections::BTreeMap;
use std::path::Path;

use toml::{Table, Value};

use crate::judging::Suite;
use crate::problem::statement::Statements;
use crate::problem::{
    self, Feedback, GRADER_FOLDER, Group, LARGEST_TEST, Problem, ProgramSpec, Withheld, Workspace,
};
use crate::support::document::{as_toml, value_of};
use crate::support::error::{Error, Result};
use crate::support::files;

/// The keys of `problem.toml` that a handout keeps.
const PUBLIC_KEYS: [&str; 12] = [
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
    "algorithm",
    "forbid",
];

/// Fills `out`, which is a new and empty folder.
pub fn pack(workspace: &Workspace, suites: &[Suite], out: &Path) -> Result<()> {
    files::write(&out.join("judge.toml"), as_toml(&workspace.manifest.table()?)?)?;
    for suite in suites {
        let problem = suite.problem;
        let folder = out.join("problems").join(problem.id.as_str());
        files::write(&folder.join("problem.toml"), as_toml(&manifest(problem)?)?)?;
        write_statements(problem, &folder)?;
        write_attachments(problem, &folder)?;
        write_starters(suite, &folder)?;
        write_checkers(suite, &folder)?;
        write_graders(problem, &folder)?;
        write_visible_tests(suite, &folder)?;
    }
    Ok(())
}

/// The handout's `problem.toml`.
fn manifest(problem: &Problem) -> Result<Table> {
    let mut table = problem.manifest.table()?;
    table.retain(|key, _| PUBLIC_KEYS.contains(&key));
    table.retain(|key, _| key != "hints" || problem.feedback.hints);
    // An assignment may allow fewer languages than the problem does.
    if let Some(ids) = problem.restrictions.languages.ids() {
        table.insert("languages".into(), value_of(ids)?);
    }
    let switched_off = switched_off(problem.feedback)?;
    if !switched_off.is_empty() {
        table.insert("feedback".into(), switched_off.into());
    }
    if problem.io.has_folder() {
        let written = problem.manifest.table()?.remove("io");
        table.insert("io".into(), written.unwrap_or_else(|| Table::new().into()));
    }
    for (role, _) in checkers(problem) {
        table[role]["program"] = role.into();
    }
    let groups: Vec<_> =
        visible_groups(problem).map(|group| group_table(problem, group)).collect::<Result<_>>()?;
    if visible_groups(problem).all(|group| group.tests.is_empty()) {
        let id = &problem.id;
        let message = format!("every test of {id} is hidden, so a handout would have none");
        let sample = problem.folder.join("tests/sample-1.in");
        return Err(Error::input(message).remedy(format!("add {sample}")));
    }
    let hidden_groups = || problem.groups.iter().filter(|group| is_withheld(problem, group));
    let withheld = Withheld {
        tests: hidden_groups().map(|group| group.tests.len()).sum(),
        points: hidden_groups().map(|group| group.points).sum(),
    };
    table.insert("withheld".into(), value_of(withheld)?);
    table.insert("groups".into(), groups.into());
    Ok(table)
}

/// The `[feedback]` table. It is not copied, as an assignment may allow less than the problem does.
fn switched_off(feedback: Feedback) -> Result<Table> {
    let mut kinds = value_of(feedback)?.as_table().cloned().unwrap_or_default();
    kinds.retain(|_, is_on| is_on.as_bool() == Some(false));
    Ok(kinds)
}

/// A visible group, which lists its tests by name and requires no hidden group.
fn group_table(problem: &Problem, group: &Group) -> Result<Table> {
    let visible_names = |indices: &[usize]| {
        let others = indices.iter().map(|&index| &problem.groups[index]);
        let visible = others.filter(|other| !is_withheld(problem, other));
        value_of(visible.map(|other| &other.name).collect::<Vec<_>>())
    };
    let tests: Vec<_> = problem.tests[group.tests.clone()].iter().map(|test| &test.name).collect();
    let entries = [
        ("name", value_of(&group.name)?),
        ("points", value_of(group.points)?),
        ("scoring", value_of(group.scoring)?),
        ("requires", visible_names(&group.requires)?),
        ("demands", value_of(&group.demands)?),
        ("tests_of", visible_names(&group.tests_of)?),
        ("tests", value_of(tests)?),
        ("checker_arguments", value_of(&group.checker_arguments)?),
        ("compare", value_of(group.comparison)?),
    ];
    let is_empty_list = |value: &Value| value.as_array().is_some_and(Vec::is_empty);
    // Without its `tests`, a group would take those that start with its name.
    let kept = entries.into_iter().filter(|(key, value)| *key == "tests" || !is_empty_list(value));
    Ok(kept.map(|(key, value)| (key.to_string(), value)).collect())
}

/// Writes the statement in every language, and the pictures and PDFs that they use.
fn write_statements(problem: &Problem, folder: &Path) -> Result<()> {
    let mut linked = BTreeMap::new();
    for statement in Statements::of(problem)?.0 {
        let used = statement.linked_files(problem).into_iter();
        linked.extend(used.map(|file| (file.name, file.location)));
        files::write(&folder.join(statement.file.name()), statement.markdown)?;
    }
    // The attachments are all written anyway.
    for (name, file) in linked.iter().filter(|(name, _)| !name.starts_with("attachments/")) {
        files::write(&folder.join(name), file.read(LARGEST_TEST)?)?;
    }
    Ok(())
}

fn write_attachments(problem: &Problem, folder: &Path) -> Result<()> {
    for (name, file) in problem.folder.join("attachments").files()? {
        files::write_runnable(&folder.join("attachments").join(name), file.read(LARGEST_TEST)?)?;
    }
    Ok(())
}

fn write_starters(suite: &Suite, folder: &Path) -> Result<()> {
    for language in suite.builder.languages().iter() {
        if let Some(starter) = problem::starter(suite.problem, language)? {
            files::write(&folder.join(format!("starter.{}", language.extensions[0])), starter)?;
        }
    }
    Ok(())
}

/// Writes the sources of the checker and of the interactor, each to a folder named after its role.
fn write_checkers(suite: &Suite, folder: &Path) -> Result<()> {
    for (role, spec) in checkers(suite.problem) {
        let source = spec.program.source(suite.builder.languages(), &suite.problem.include)?;
        for (name, text) in source.files() {
            files::write(&folder.join(role).join(name), text)?;
        }
    }
    Ok(())
}

/// Students get the graders, because no solution can be built without one.
fn write_graders(problem: &Problem, folder: &Path) -> Result<()> {
    let mut all = problem.graders.iter().flat_map(|graders| graders.files());
    all.try_for_each(|(name, text)| files::write(&folder.join(GRADER_FOLDER).join(name), text))
}

/// Every input and answer is stored, since a handout has no generator and no reference.
fn write_visible_tests(suite: &Suite, folder: &Path) -> Result<()> {
    for index in visible_groups(suite.problem).flat_map(|group| group.tests.clone()) {
        let test = suite.tests.data(index)?;
        test.input.save(&folder.join(format!("tests/{}.in", test.name)))?;
        test.answer.save(&folder.join(format!("tests/{}.ans", test.name)))?;
        let extras = suite.problem.io.extras_of(&suite.problem.tests[index]);
        if let Some(file) = extras.and_then(|extras| extras.arguments_file.as_ref()) {
            let copy = folder.join(format!("tests/{}.args", test.name));
            files::write(&copy, file.read(LARGEST_TEST)?)?;
        }
        for file in test.extras.files() {
            let (path, content) = file?;
            content.save(&folder.join(format!("tests/{}.files/{path}", test.name)))?;
        }
    }
    Ok(())
}

fn visible_groups(problem: &Problem) -> impl Iterator<Item = &Group> {
    problem.groups.iter().filter(|group| !is_withheld(problem, group))
}

/// A group that only borrows hidden tests stays behind with them.
fn is_withheld(problem: &Problem, group: &Group) -> bool {
    let borrows_only = group.tests.is_empty() && !group.tests_of.is_empty();
    group.hidden || (borrows_only && group.tests_of.iter().all(|&at| problem.groups[at].hidden))
}

/// The checker and the interactor, each with its key in `problem.toml`. Students get these programs
/// because no test can be judged without them.
fn checkers(problem: &Problem) -> impl Iterator<Item = (&'static str, &ProgramSpec)> {
    [("checker", &problem.checker), ("interactor", &problem.interactor)]
        .into_iter()
        .filter_map(|(role, spec)| Some((role, spec.as_ref()?)))
}
