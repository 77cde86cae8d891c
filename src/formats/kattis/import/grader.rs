//! Says in groups what the legacy default grader does with a tree of folders, or refuses.
//!
//! A folder that is not accepted scores nothing. So one that is accepted only when all
//! its tests are is all-or-nothing, whatever its scoring mode.

mod node;

use super::data::Folder;
use super::plan::{GroupPlan, Prerequisites};
use super::unsupported;
use crate::formats::package::Package;
use crate::problem::Scoring;
use crate::support::error::{Error, Result};
use node::{Accepts, Mode, Node};

pub fn arrange<'a>(
    package: &Package,
    data: &'a Folder,
    scores: bool,
    plan: &mut GroupPlan<'a>,
) -> Result<()> {
    let root = Node::read(package, None, data, scores)?;
    let mut grader = Grader { package, plan, scores, maxima: Vec::new() };
    match &root.children[..] {
        [sample, secret] if root.ignores_sample => {
            let passed = grader.whole(sample, 0.0, &[]);
            grader.place(secret, 1.0, if root.breaks { &passed } else { &[] })?;
        }
        _ => drop(grader.place(&root, 1.0, &[])?),
    }
    let Grader { plan, maxima, .. } = grader;
    if plan.out_of.is_some_and(|full| maxima.iter().any(|&other| other != full)) {
        return Err(refusal(
            package,
            data,
            "`avg` of a validator's scores, with ranges that differ,",
            "use `sum`",
        ));
    }
    Ok(())
}

/// For a pass-fail problem, where such flags would accept a solution that fails a test.
pub fn refuse_lenience(package: &Package, data: &Folder) -> Result<()> {
    let root = Node::read(package, None, data, false)?;
    if root.needs_every_test() && !(root.ignores_sample && root.children.len() > 1) {
        return Ok(());
    }
    let what = "a pass-fail problem that accepts a solution which fails a test";
    Err(refusal(
        package,
        data,
        what,
        "remove always_accept, accept_if_any_accepted and ignore_sample from `grader_flags`",
    ))
}

pub fn mixed_minimum(package: &Package, folder: &Folder) -> Error {
    refusal(
        package,
        folder,
        "the `min` of a validator's scores on tests with different flags",
        "give the group one set of flags",
    )
}

fn refusal(package: &Package, folder: &Folder, what: &str, remedy: &str) -> Error {
    package.error(&folder.path, unsupported(what)).remedy(remedy)
}

struct Grader<'a, 'b> {
    package: &'b Package,
    plan: &'b mut GroupPlan<'a>,
    /// The output validator gives each test its score.
    scores: bool,
    /// The most that it may give a test, for each group.
    maxima: Vec<f64>,
}

impl<'a> Grader<'a, '_> {
    /// Adds groups that score `scale` times what the node does. Returns the gates that stand
    /// for its being accepted, or `None` if gates cannot say that.
    fn place(
        &mut self,
        node: &Node<'a>,
        scale: f64,
        gates: &[String],
    ) -> Result<Option<Prerequisites>> {
        let points = node.full * scale;
        let only_tests = node.children.iter().all(|child| child.children.is_empty());
        let single = node.children.len() <= 1;
        let is_minimum = node.mode == Mode::Min && node.children.iter().all(Node::needs_every_test);
        let is_whole = match self.scores && points > 0.0 {
            true => only_tests && (is_minimum || single),
            false => node.needs_every_test() || is_minimum || points == 0.0,
        };
        let passed = if is_whole && node.item.is_some() {
            if self.scores && points > 0.0 {
                self.own_scale(node, node.full, scale != 1.0);
                if !self.plan.is_uniform(&node.folder.cases()) {
                    return Err(mixed_minimum(self.package, node.folder));
                }
            }
            if node.mode != Mode::Min
                && node.folder.folders().count() > 1
                && !only_tests
                && points > 0.0
            {
                self.plan.notes.push(format!("The groups of {} become one: it scores nothing unless all are accepted, as the specification says.", node.folder.path));
            }
            Some(self.whole(node, points, gates))
        } else if node.accepts == Accepts::IfAll || is_whole {
            return self.strict(node, scale, gates);
        } else {
            self.lenient(node, scale, gates)?;
            None
        };
        Ok(if node.never_fails() {
            Some(gates.into())
        } else {
            passed.filter(|_| node.needs_every_test())
        })
    }

    fn whole(&mut self, node: &Node<'a>, points: f64, gates: &[String]) -> Prerequisites {
        let (path, cases) = node
            .item
            .map_or((&*node.folder.path, node.folder.cases()), |item| (item.path(), item.cases()));
        self.plan.add(path, &cases, Scoring::All, points, gates)
    }

    /// Every child must be accepted, so those with a fixed score are gates for the others.
    fn strict(
        &mut self,
        node: &Node<'a>,
        scale: f64,
        gates: &[String],
    ) -> Result<Option<Prerequisites>> {
        let is_fixed =
            |child: &&Node| child.needs_every_test() && !(self.scores && child.full > 0.0);
        let (fixed, open): (Vec<_>, Vec<_>) = node.children.iter().partition(is_fixed);
        let (share, worth) = match open.is_empty() {
            true => (0.0, node.full * scale),
            false => self
                .share(node, scale)
                .map(|share| (share, share * fixed.iter().map(|child| child.full).sum::<f64>()))?,
        };
        let may_fail = open.iter().any(|child| !child.never_fails());
        if may_fail && (open.len() > 1 || worth > 0.0) {
            let what = "a score that adds up parts, but is lost when one of them is rejected,";
            let remedy = "add ignore_sample or accept_if_any_accepted to `grader_flags`, with `on_reject: continue`";
            return Err(refusal(self.package, node.folder, what, remedy));
        }
        let mut gates = gates.to_vec();
        for (number, child) in (1..).zip(&fixed) {
            gates = self.whole(child, if number == fixed.len() { worth } else { 0.0 }, &gates);
        }
        let mut passed = Some(gates.clone());
        for child in open {
            passed = self.place(child, share, &gates)?;
        }
        Ok(passed)
    }

    /// Each child earns its own score.
    fn lenient(&mut self, node: &Node<'a>, scale: f64, gates: &[String]) -> Result<()> {
        let share = self.share(node, scale)?;
        if !node.breaks && node.children.iter().all(|child| child.children.is_empty()) {
            let each = if node.mode == Mode::Sum {
                node.full / node.children.len() as f64
            } else {
                node.full
            };
            self.own_scale(node, each, share != 1.0);
            self.plan.add(
                &node.folder.path,
                &node.folder.cases(),
                Scoring::Each,
                node.full * scale,
                gates,
            );
            return Ok(());
        }
        let mut gates = Some(gates.to_vec());
        for child in &node.children {
            let what = "`on_reject: break` after a group that may be accepted in part";
            let open = gates.as_ref().ok_or_else(|| {
                refusal(self.package, node.folder, what, "use `on_reject: continue`")
            })?;
            let passed = self.place(child, share, open)?;
            if child.accepts == Accepts::IfAll
                && child.mode != Mode::Min
                && child.children.len() > 1
                && child.full > 0.0
            {
                self.plan.notes.push(format!("{} scores nothing once it is rejected, as the specification says; problemtools counts its accepted part.", child.folder.path));
            }
            if node.breaks {
                gates = passed;
            }
        }
        Ok(())
    }

    /// What a point of a child's is worth.
    fn share(&self, node: &Node, scale: f64) -> Result<f64> {
        let what = match node.mode {
            _ if node.children.len() == 1 => return Ok(scale),
            Mode::Sum => return Ok(scale),
            Mode::Average if !node.breaks || node.accepts == Accepts::IfAll => {
                return Ok(scale / node.children.len() as f64);
            }
            Mode::Average => "`avg` with `on_reject: break`",
            Mode::Min => "the `min` of groups that give partial scores",
            Mode::Max => "the scoring mode `max`",
        };
        Err(refusal(self.package, node.folder, what, "use `sum` in `grader_flags`"))
    }

    /// Records the most that the validator gives a test, which is its worth unless it is `scaled`.
    fn own_scale(&mut self, node: &Node, most: f64, scaled: bool) {
        if self.scores && node.full > 0.0 {
            self.maxima.push(most);
            self.plan.out_of = self.plan.out_of.or(scaled.then_some(most));
        }
    }
}
