//! Translates what the legacy version's default grader does with a tree of folders into the judge's
//! flat list of groups, or refuses where groups cannot give the same score.
//!
//! To that grader, a folder that is not accepted scores nothing. So a folder that is accepted only
//! when all its tests are is all-or-nothing, whatever its scoring mode.

mod node;

use super::data::Folder;
use super::plan::{GroupPlan, Prerequisites};
use crate::formats::package::Package;
use crate::problem::Scoring;
use crate::support::error::{Error, Result};
use node::{Accepts, Node, ScoreMode, refusal};

/// Adds groups to `plan` that score as the grader does. `validator_scores` says whether the output
/// validator gives each test its score.
pub fn arrange<'a>(
    package: &Package,
    data: &'a Folder,
    validator_scores: bool,
    plan: &mut GroupPlan<'a>,
) -> Result<()> {
    let root = Node::read_root(package, data, validator_scores)?;
    let mut grader = Grader { package, plan, validator_scores, test_maxima: Vec::new() };
    match &root.children[..] {
        [sample, secret] if root.ignores_sample => {
            let samples = grader.add_all_or_nothing(sample, 0.0, &[]);
            grader.add(secret, 1.0, if root.breaks_on_reject { &samples } else { &[] })?;
        }
        _ => {
            grader.add(&root, 1.0, &[])?;
        }
    }
    // A checker has one `out_of` for the whole problem.
    if let Some(out_of) = grader.plan.out_of
        && grader.test_maxima.iter().any(|&maximum| maximum != out_of)
    {
        let feature = "`avg` of a validator's scores, with ranges that differ,";
        return Err(refusal(package, data, feature, "use `sum`"));
    }
    Ok(())
}

/// Refuses grader flags with which a pass-fail problem would accept a solution that fails a test.
pub fn refuse_lenience(package: &Package, data: &Folder) -> Result<()> {
    let root = Node::read_root(package, data, false)?;
    if root.needs_every_test() && root.ignored_sample().is_none() {
        return Ok(());
    }
    let feature = "a pass-fail problem that accepts a solution which fails a test";
    let remedy =
        "remove always_accept, accept_if_any_accepted and ignore_sample from `grader_flags`";
    Err(refusal(package, data, feature, remedy))
}

/// The error for a minimum over tests that cannot be one group.
pub fn mixed_minimum(package: &Package, folder: &Folder) -> Error {
    let feature = "the `min` of a validator's scores on tests with different flags";
    refusal(package, folder, feature, "give the group one set of flags")
}

struct Grader<'a, 'b> {
    package: &'b Package,
    plan: &'b mut GroupPlan<'a>,
    /// Whether the output validator gives each test its score.
    validator_scores: bool,
    /// For each group that the validator scores, the most that it may give one test.
    test_maxima: Vec<f64>,
}

impl<'a> Grader<'a, '_> {
    /// Adds groups that score `scale` times what the node does, once the groups in `requires` pass.
    /// Returns the groups that all pass just when the node is accepted, or `None` if there is no
    /// such list.
    fn add(
        &mut self,
        node: &Node<'a>,
        scale: f64,
        requires: &[String],
    ) -> Result<Option<Prerequisites>> {
        let points = node.full_score * scale;
        let is_one_group = self.fits_one_group(node, points);
        let added = if is_one_group && !node.is_root() {
            Some(self.add_one_group(node, scale, requires)?)
        } else if is_one_group || node.accepts == Accepts::IfAll {
            return self.add_strict(node, scale, requires);
        } else {
            self.add_lenient(node, scale, requires)?;
            None
        };
        if node.never_fails() {
            return Ok(Some(requires.into()));
        }
        Ok(added.filter(|_| node.needs_every_test()))
    }

    /// Whether one group with `scoring = "all"` scores as the node does. Where the validator gives
    /// scores, such a group earns the least of them.
    fn fits_one_group(&self, node: &Node, points: f64) -> bool {
        let is_minimum =
            node.mode == ScoreMode::Min && node.children.iter().all(Node::needs_every_test);
        if self.validator_scores && points > 0.0 {
            node.has_no_subfolders() && (is_minimum || node.children.len() <= 1)
        } else {
            node.needs_every_test() || is_minimum || points == 0.0
        }
    }

    /// Adds a node that [`Self::fits_one_group`].
    fn add_one_group(
        &mut self,
        node: &Node<'a>,
        scale: f64,
        requires: &[String],
    ) -> Result<Prerequisites> {
        let points = node.full_score * scale;
        if self.validator_scores && points > 0.0 {
            self.record_test_maximum(node, node.full_score, scale != 1.0);
            if !self.plan.is_uniform(&node.folder.cases()) {
                return Err(mixed_minimum(self.package, node.folder));
            }
        }
        let merges_groups = !node.has_no_subfolders() && node.folder.subfolders().count() > 1;
        if merges_groups && node.mode != ScoreMode::Min && points > 0.0 {
            self.plan.notes.push(format!(
                "The groups of {} become one: it scores nothing unless all are accepted, as the \
                 specification says.",
                node.folder.path
            ));
        }
        Ok(self.add_all_or_nothing(node, points, requires))
    }

    fn add_all_or_nothing(
        &mut self,
        node: &Node<'a>,
        points: f64,
        requires: &[String],
    ) -> Prerequisites {
        let (path, cases) = match node.item {
            Some(item) => (item.path(), item.cases()),
            None => (node.folder.path.as_str(), node.folder.cases()),
        };
        self.plan.add(path, &cases, Scoring::All, points, requires)
    }

    /// Adds a node whose children must all be accepted. The children with a fixed score form a
    /// chain, whose last group has the points of them all. Those whose score varies require it.
    fn add_strict(
        &mut self,
        node: &Node<'a>,
        scale: f64,
        requires: &[String],
    ) -> Result<Option<Prerequisites>> {
        let has_fixed_score = |child: &&Node| {
            child.needs_every_test() && !(self.validator_scores && child.full_score > 0.0)
        };
        let (fixed, varying): (Vec<_>, Vec<_>) = node.children.iter().partition(has_fixed_score);
        let child_scale = if varying.is_empty() { 0.0 } else { self.child_scale(node, scale)? };
        let fixed_points = if varying.is_empty() {
            node.full_score * scale
        } else {
            child_scale * fixed.iter().map(|child| child.full_score).sum::<f64>()
        };
        let may_fail = varying.iter().any(|child| !child.never_fails());
        if may_fail && (varying.len() > 1 || fixed_points > 0.0) {
            let feature = "a score that adds up parts, but is lost when one of them is rejected,";
            let remedy = "add ignore_sample or accept_if_any_accepted to `grader_flags`, with \
                          `on_reject: continue`";
            return Err(refusal(self.package, node.folder, feature, remedy));
        }

        let mut chain_end = requires.to_vec();
        for (number, child) in (1..).zip(&fixed) {
            let points = if number == fixed.len() { fixed_points } else { 0.0 };
            chain_end = self.add_all_or_nothing(child, points, &chain_end);
        }
        let mut accepted_if = Some(chain_end.clone());
        for child in varying {
            accepted_if = self.add(child, child_scale, &chain_end)?;
        }
        Ok(accepted_if)
    }

    /// Adds a node that may be accepted although a child is not, so each child earns its own score.
    fn add_lenient(&mut self, node: &Node<'a>, scale: f64, requires: &[String]) -> Result<()> {
        let child_scale = self.child_scale(node, scale)?;
        if !node.breaks_on_reject && node.has_no_subfolders() {
            let test_maximum = match node.mode {
                ScoreMode::Sum => node.full_score / node.children.len() as f64,
                _ => node.full_score,
            };
            self.record_test_maximum(node, test_maximum, child_scale != 1.0);
            let points = node.full_score * scale;
            self.plan.add(&node.folder.path, &node.folder.cases(), Scoring::Each, points, requires);
            return Ok(());
        }
        let mut next_requires = Some(requires.to_vec());
        for child in &node.children {
            let Some(requires) = &next_requires else {
                let feature = "`on_reject: break` after a group that may be accepted in part";
                let remedy = "use `on_reject: continue`";
                return Err(refusal(self.package, node.folder, feature, remedy));
            };
            let accepted_if = self.add(child, child_scale, requires)?;
            self.note_if_problemtools_differs(child);
            if node.breaks_on_reject {
                next_requires = accepted_if;
            }
        }
        Ok(())
    }

    /// problemtools adds the score of a rejected folder to its parent's, against the specification.
    fn note_if_problemtools_differs(&mut self, node: &Node) {
        let may_score_when_rejected = node.accepts == Accepts::IfAll
            && node.mode != ScoreMode::Min
            && node.children.len() > 1
            && node.full_score > 0.0;
        if may_score_when_rejected {
            self.plan.notes.push(format!(
                "{} scores nothing once it is rejected, as the specification says; problemtools \
                 counts its accepted part.",
                node.folder.path
            ));
        }
    }

    /// What one point of a child is worth, when one point of the node is worth `scale`.
    fn child_scale(&self, node: &Node, scale: f64) -> Result<f64> {
        let feature = match node.mode {
            _ if node.children.len() == 1 => return Ok(scale),
            ScoreMode::Sum => return Ok(scale),
            ScoreMode::Average if !node.breaks_on_reject || node.accepts == Accepts::IfAll => {
                return Ok(scale / node.children.len() as f64);
            }
            ScoreMode::Average => "`avg` with `on_reject: break`",
            ScoreMode::Min => "the `min` of groups that give partial scores",
            ScoreMode::Max => "the scoring mode `max`",
        };
        Err(refusal(self.package, node.folder, feature, "use `sum` in `grader_flags`"))
    }

    /// Records the `maximum` that the validator gives a test of the node. That is also the test's
    /// worth in points, unless it `is_scaled`; then the checker needs it as its `out_of`.
    fn record_test_maximum(&mut self, node: &Node, maximum: f64, is_scaled: bool) {
        if self.validator_scores && node.full_score > 0.0 {
            self.test_maxima.push(maximum);
            if is_scaled {
                self.plan.out_of.get_or_insert(maximum);
            }
        }
    }
}
