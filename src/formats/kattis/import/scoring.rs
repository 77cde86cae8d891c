//! Picks the rules that a package is scored by, and applies pass-fail and those of 2025-09.

use std::collections::HashMap;

use super::data::{Folder, GRADER_KEYS, Item, SCORE_KEYS};
use super::metadata::{Metadata, Version};
use super::plan::{GroupPlan, Prerequisites};
use super::{grader, unsupported};
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::problem::Scoring;
use crate::support::error::Result;

/// `scores` says whether the output validator gives each test its score.
pub fn arrange<'a>(
    package: &Package,
    metadata: &Metadata,
    data: &'a Folder,
    scores: bool,
    plan: &mut GroupPlan<'a>,
) -> Result<()> {
    if !metadata.scoring {
        return pass_fail(package, data, plan);
    }
    match (data.sets(GRADER_KEYS), data.sets(SCORE_KEYS)) {
        (Some(_), Some(newer)) => Err(newer
            .error("this package scores by the keys of two versions of the format")
            .remedy(format!("use either {GRADER_KEYS}, or {SCORE_KEYS}"))),
        (older, None) if older.is_some() || metadata.version == Version::Legacy => {
            grader::arrange(package, data, scores, plan)
        }
        _ => Subtasks { package, plan, scores, passed: HashMap::new() }.arrange(data),
    }?;
    if scores {
        let gates =
            if plan.has_gates() { ", but holds back any group that requires its own" } else { "" };
        plan.notes
            .push(format!("A test with part of its score is WA here. It earns that part{gates}."));
    }
    Ok(())
}

/// Every test must pass, for 100 points.
fn pass_fail<'a>(package: &Package, data: &'a Folder, plan: &mut GroupPlan<'a>) -> Result<()> {
    if let Some(key) = data.sets(SCORE_KEYS) {
        return Err(key
            .error("a pass-fail problem has no scores")
            .remedy("remove this key, or set `type: scoring` in problem.yaml"));
    }
    grader::refuse_lenience(package, data)?;
    data.folders().fold(Prerequisites::new(), |gates, folder| {
        let points = if folder.path == "data/secret" { 100.0 } else { 0.0 };
        plan.add(&folder.path, &folder.cases(), Scoring::All, points, &gates)
    });
    Ok(())
}

struct Subtasks<'a, 'b> {
    package: &'b Package,
    plan: &'b mut GroupPlan<'a>,
    scores: bool,
    /// The gates for each group so far, by the name that `require_pass` knows it by.
    passed: HashMap<&'a str, Prerequisites>,
}

impl<'a> Subtasks<'a, '_> {
    fn arrange(&mut self, data: &'a Folder) -> Result<()> {
        let sample = data
            .child("sample")
            .map(|sample| self.plan.add(&sample.path, &sample.cases(), Scoring::All, 0.0, &[]));
        self.passed.insert("sample", sample.unwrap_or_default());
        let Some(secret) = data.child("secret") else { return Ok(()) };
        let (total, aggregation) =
            (self.max_score(secret, Some(100.0))?, aggregation_of(secret, "sum")?);
        let gates = self.required(secret)?;
        let groups: Vec<_> = secret.folders().filter(|folder| folder.own.is_some()).collect();
        if groups.is_empty() || aggregation == "pass-fail" {
            return self.add(secret, aggregation, total, &gates);
        }
        if let Some(stray) = secret
            .items
            .iter()
            .find(|item| item.folder().is_none_or(|folder| folder.own.is_none()))
            .map(Item::path)
        {
            return Err(self
                .package
                .error(stray, "this is beside test groups, but is in none")
                .remedy("put it in a folder with a test_group.yaml"));
        }
        if let Some(key) =
            groups.iter().flat_map(|group| group.folders()).find_map(|inner| inner.sets(SCORE_KEYS))
        {
            return Err(key
                .error("a test group cannot hold another")
                .remedy("move this group up to data/secret"));
        }
        let maxima =
            groups.iter().map(|group| self.max_score(group, None)).collect::<Result<Vec<_>>>()?;
        if aggregation == "min" {
            for group in &groups {
                if self.scores || aggregation_of(group, "pass-fail")? == "sum" {
                    return Err(self
                        .package
                        .error(
                            &secret.path,
                            unsupported("the `min` of groups that give partial scores"),
                        )
                        .remedy("use `score_aggregation: sum`"));
                }
            }
            return self.add(
                secret,
                aggregation,
                maxima.into_iter().fold(f64::MAX, f64::min),
                &gates,
            );
        }
        let sum: f64 = maxima.iter().sum();
        if sum != total {
            self.plan.notes.push(format!(
                "The groups are worth {sum} points in all, though `max_score` of secret is {total}."
            ));
        }
        for (group, points) in groups.into_iter().zip(maxima) {
            let gates = [gates.clone(), self.required(group)?].concat();
            self.add(group, aggregation_of(group, "pass-fail")?, points, &gates)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        folder: &'a Folder,
        aggregation: &str,
        points: f64,
        gates: &[String],
    ) -> Result<()> {
        let cases = folder.cases();
        if aggregation == "min" && self.scores && !self.plan.is_uniform(&cases) {
            return Err(grader::mixed_minimum(self.package, folder));
        }
        let scoring = if aggregation == "sum" { Scoring::Each } else { Scoring::All };
        let passed = self.plan.add(&folder.path, &cases, scoring, points, gates);
        self.passed.insert(folder.path.trim_start_matches("data/"), passed);
        Ok(())
    }

    fn required(&self, folder: &Folder) -> Result<Prerequisites> {
        let mut gates = Prerequisites::new();
        for written in own(folder, "require_pass").map_or(&[][..], Yaml::items) {
            let name = written.text()?;
            let found = self
                .passed
                .get(name)
                .or_else(|| self.passed.get(format!("secret/{name}").as_str()));
            gates.extend_from_slice(found.ok_or_else(|| {
                written.error(format!("no earlier group is named `{name}`")).remedy(
                    "name `sample`, or a group that sorts before this one, as `secret/group1`",
                )
            })?);
        }
        Ok(gates)
    }

    fn max_score(&self, folder: &Folder, usual: Option<f64>) -> Result<f64> {
        let unbounded = || {
            self.package
                .error(&folder.path, unsupported("an unbounded score"))
                .remedy("give it a `max_score` in test_group.yaml")
        };
        match own(folder, "max_score") {
            Some(written) if written.text()? == "unbounded" => Err(unbounded()),
            Some(written) => written.number(),
            None => usual.ok_or_else(unbounded),
        }
    }
}

fn own<'a>(folder: &'a Folder, key: &str) -> Option<&'a Yaml> {
    folder.own.as_ref()?.get(key)
}

fn aggregation_of<'a>(folder: &'a Folder, usual: &'a str) -> Result<&'a str> {
    own(folder, "score_aggregation")
        .map_or(Ok(usual), |written| written.one_of("pass-fail sum min"))
}
