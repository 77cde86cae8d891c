//! Picks the rules that a package is scored by. Those of pass-fail problems and of version 2025-09
//! are applied here, and the legacy ones in [`grader`].

use std::collections::HashMap;

use super::data::{Folder, GRADER_KEYS, Item, SCORE_KEYS};
use super::grader;
use super::metadata::{Metadata, Version};
use super::plan::{GroupPlan, Prerequisites};
use crate::formats::notes::unsupported;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::problem::Scoring;
use crate::support::error::Result;

/// Adds groups to `plan` that score as the package does. `validator_scores` says whether the output
/// validator gives each test its score.
pub fn arrange<'a>(
    package: &Package,
    metadata: &Metadata,
    data: &'a Folder,
    validator_scores: bool,
    plan: &mut GroupPlan<'a>,
) -> Result<()> {
    if !metadata.scoring {
        return pass_fail(package, data, plan);
    }
    match (data.find_setting(GRADER_KEYS), data.find_setting(SCORE_KEYS)) {
        (Some(_), Some(newer_key)) => {
            return Err(newer_key
                .error("this package scores by the keys of two versions of the format")
                .remedy(format!("use either {GRADER_KEYS}, or {SCORE_KEYS}")));
        }
        (older_key, None) if older_key.is_some() || metadata.version == Version::Legacy => {
            grader::arrange(package, data, validator_scores, plan)?;
        }
        _ => Subtasks { package, plan, validator_scores, added: HashMap::new() }.arrange(data)?,
    }
    if validator_scores {
        let caveat = if plan.has_prerequisites() {
            ", but holds back any group that requires its own"
        } else {
            ""
        };
        let note = format!("A test with part of its score is WA here. It earns that part{caveat}.");
        plan.notes.push(note);
    }
    Ok(())
}

/// Every test must pass, for 100 points.
fn pass_fail<'a>(package: &Package, data: &'a Folder, plan: &mut GroupPlan<'a>) -> Result<()> {
    if let Some(key) = data.find_setting(SCORE_KEYS) {
        return Err(key
            .error("a pass-fail problem has no scores")
            .remedy("remove this key, or set `type: scoring` in problem.yaml"));
    }
    grader::refuse_lenience(package, data)?;
    let mut requires = Prerequisites::new();
    for folder in data.subfolders() {
        let points = if folder.path == "data/secret" { 100.0 } else { 0.0 };
        requires = plan.add(&folder.path, &folder.cases(), Scoring::All, points, &requires);
    }
    Ok(())
}

/// The values of `score_aggregation`: how a folder's score follows from those of its parts.
#[derive(Clone, Copy, PartialEq)]
enum Aggregation {
    PassFail,
    Sum,
    Min,
}

impl Aggregation {
    fn of(folder: &Folder, default: Self) -> Result<Self> {
        let Some(written) = folder.own_setting("score_aggregation") else { return Ok(default) };
        Ok(match written.one_of("pass-fail sum min")? {
            "sum" => Self::Sum,
            "min" => Self::Min,
            _ => Self::PassFail,
        })
    }
}

/// Applies the rules of 2025-09, where `data/secret` holds either tests or one level of test
/// groups. A test group is a folder with a settings file.
struct Subtasks<'a, 'b> {
    package: &'b Package,
    plan: &'b mut GroupPlan<'a>,
    validator_scores: bool,
    /// The judge's groups for each test group so far, by the name that `require_pass` uses.
    added: HashMap<&'a str, Prerequisites>,
}

impl<'a> Subtasks<'a, '_> {
    fn arrange(&mut self, data: &'a Folder) -> Result<()> {
        let samples = data
            .subfolder("sample")
            .map(|sample| self.plan.add(&sample.path, &sample.cases(), Scoring::All, 0.0, &[]));
        self.added.insert("sample", samples.unwrap_or_default());

        let Some(secret) = data.subfolder("secret") else { return Ok(()) };
        let total = self.max_score(secret, Some(100.0))?;
        let aggregation = Aggregation::of(secret, Aggregation::Sum)?;
        let requires = self.required_by(secret)?;
        let groups: Vec<_> = secret.subfolders().filter(|folder| is_test_group(folder)).collect();
        if groups.is_empty() || aggregation == Aggregation::PassFail {
            return self.add(secret, aggregation, total, &requires);
        }
        self.check_one_level(secret)?;
        let maxima: Vec<_> =
            groups.iter().map(|group| self.max_score(group, None)).collect::<Result<_>>()?;

        if aggregation == Aggregation::Min {
            self.refuse_partial_scores(secret, &groups)?;
            let least = maxima.into_iter().fold(f64::MAX, f64::min);
            return self.add(secret, aggregation, least, &requires);
        }
        let sum: f64 = maxima.iter().sum();
        if sum != total {
            self.plan.notes.push(format!(
                "The groups are worth {sum} points in all, though `max_score` of secret is {total}."
            ));
        }
        for (group, points) in groups.into_iter().zip(maxima) {
            let requires = [requires.clone(), self.required_by(group)?].concat();
            self.add(group, Aggregation::of(group, Aggregation::PassFail)?, points, &requires)?;
        }
        Ok(())
    }

    /// Checks that `secret` holds only test groups, and that these hold none.
    fn check_one_level(&self, secret: &Folder) -> Result<()> {
        let is_stray = |item: &&Item| !item.folder().is_some_and(is_test_group);
        if let Some(stray) = secret.items.iter().find(is_stray) {
            return Err(self
                .package
                .error(stray.path(), "this is beside test groups, but is in none")
                .remedy("put it in a folder with a test_group.yaml"));
        }
        let mut inner_folders = secret.subfolders().flat_map(Folder::subfolders);
        match inner_folders.find_map(|folder| folder.find_setting(SCORE_KEYS)) {
            Some(key) => Err(key
                .error("a test group cannot hold another")
                .remedy("move this group up to data/secret")),
            None => Ok(()),
        }
    }

    /// The minimum of several groups can be one all-or-nothing group only if each of them is one.
    fn refuse_partial_scores(&self, secret: &Folder, groups: &[&Folder]) -> Result<()> {
        for group in groups {
            if self.validator_scores
                || Aggregation::of(group, Aggregation::PassFail)? == Aggregation::Sum
            {
                return Err(self
                    .package
                    .error(
                        &secret.path,
                        unsupported("the `min` of groups that give partial scores"),
                    )
                    .remedy("use `score_aggregation: sum`"));
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        folder: &'a Folder,
        aggregation: Aggregation,
        points: f64,
        requires: &[String],
    ) -> Result<()> {
        let cases = folder.cases();
        if aggregation == Aggregation::Min && self.validator_scores && !self.plan.is_uniform(&cases)
        {
            return Err(grader::mixed_minimum(self.package, folder));
        }
        let scoring = if aggregation == Aggregation::Sum { Scoring::Each } else { Scoring::All };
        let groups = self.plan.add(&folder.path, &cases, scoring, points, requires);
        self.added.insert(folder.path.trim_start_matches("data/"), groups);
        Ok(())
    }

    /// The judge's groups for the folder's `require_pass`.
    fn required_by(&self, folder: &Folder) -> Result<Prerequisites> {
        let mut requires = Prerequisites::new();
        for written in folder.own_setting("require_pass").map_or(&[][..], Yaml::items) {
            let name = written.text()?;
            let in_secret = format!("secret/{name}");
            let Some(groups) = self.added.get(name).or(self.added.get(in_secret.as_str())) else {
                return Err(written.error(format!("no earlier group is named `{name}`")).remedy(
                    "name `sample`, or a group that sorts before this one, as `secret/group1`",
                ));
            };
            requires.extend_from_slice(groups);
        }
        Ok(requires)
    }

    /// A folder with no `max_score` and no `default` is unbounded.
    fn max_score(&self, folder: &Folder, default: Option<f64>) -> Result<f64> {
        let unbounded = || {
            self.package
                .error(&folder.path, unsupported("an unbounded score"))
                .remedy("give it a `max_score` in test_group.yaml")
        };
        match folder.own_setting("max_score") {
            Some(written) if written.text()? == "unbounded" => Err(unbounded()),
            Some(written) => written.number(),
            None => default.ok_or_else(unbounded),
        }
    }
}

fn is_test_group(folder: &Folder) -> bool {
    folder.own_settings.is_some()
}
