//! Picks from one student's files a program for each problem.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::aside::{is_aside, may_be_aside};
use super::candidate::Candidate;
use super::gathering::{folders, gather};
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::mentions::stem;
use super::submission::Submission;
use crate::problem::ProblemId;
use crate::text;
use crate::toolchain::Languages;

const RULE: &str = "one that does not look like a test or a backup wins, then one named after the problem, the latest upload, \
    the name nearest to the id, main, and the last in order";
const SPARE: &str = "it is judged only if the program does not compile without it";

pub struct Rules<'a> {
    pub ids: &'a [ProblemId],
    /// The problems to grade, if not all. With just one, it takes any source that is not named after another.
    pub wanted: &'a [ProblemId],
    pub languages: &'a Languages,
    pub handout: Handout<'a>,
}

impl Rules<'_> {
    /// Afterwards, each item that is not `Skipped` or `Routine` is in a submission.
    pub fn choose(&self, items: &mut [Item]) -> BTreeMap<ProblemId, Submission> {
        let candidates = self.candidates(items);
        let mut reasons: BTreeMap<usize, String> = BTreeMap::new();
        let (mut chosen, mut used) = (BTreeMap::new(), Vec::new());
        for id in self.ids {
            let own: Vec<_> =
                candidates.iter().filter(|source| source.problem == Some(id)).collect();
            if !self.wanted.is_empty() && !self.wanted.contains(id) {
                reasons.extend(own.iter().map(|source| (source.index, format!("it is for {id}"))));
                continue;
            }
            let mut entries: Vec<_> =
                own.iter().copied().filter(|source| source.has_main).collect();
            if entries.is_empty() {
                entries = own;
            }
            entries.sort_by(|a, b| {
                rank(a, items)
                    .cmp(&rank(b, items))
                    .then_with(|| text::natural(&items[a.index].shown, &items[b.index].shown))
            });
            let Some(entry) = entries.pop() else { continue };
            let gathered = gather(entry, &candidates, items);
            let mut notes = Vec::new();
            for other in entries.iter().filter(|other| !gathered.names(other.index)) {
                let [taken, left] =
                    [entry, other].map(|source| items[source.index].parts.join("/"));
                notes.push(format!("{taken} was judged, not {left}: {RULE}."));
                reasons.insert(other.index, format!("{taken} was judged in its place"));
            }
            for (index, is_spare) in gathered.items() {
                if is_spare {
                    reasons.insert(index, SPARE.into());
                } else {
                    used.push(index);
                }
            }
            chosen.insert(id.clone(), gathered.submission(notes));
        }
        for (index, item) in items
            .iter_mut()
            .enumerate()
            .filter(|(index, item)| !used.contains(index) && item.is_code())
        {
            let unneeded = self.languages.is_header(item.name())
                || candidates.iter().any(|one| one.index == index && one.problem.is_some());
            let usual = if unneeded {
                "no judged program uses it"
            } else {
                "its name is not that of a problem; --problem ID takes any name"
            };
            item.body = Body::Skipped(reasons.remove(&index).unwrap_or_else(|| usual.into()));
        }
        chosen
    }
}

fn rank(source: &Candidate, items: &[Item]) -> impl Ord + use<> {
    let item = &items[source.index];
    let is_main = item.name().to_lowercase().starts_with("main.");
    let in_aside = folders(item)
        .iter()
        .any(|folder| is_aside(folder) && source.problem.is_none_or(|id| id.as_str() != folder));
    let named = (!in_aside, source.own_fit.is_some(), source.fit.is_some());
    // A copy that was uploaded later is a resubmission.
    let is_later_copy = item.upload > 0 && item.name().to_lowercase().contains("copy");
    let is_doubtful = source.own_fit.is_none() && !is_later_copy && may_be_aside(stem(item.name()));
    let hints_at_another = source.fit.is_none()
        && !source.hints.is_empty()
        && source.problem.is_none_or(|id| !source.hints.contains(&id));
    let in_another = source.by_folder.is_some_and(|((id, _), _)| Some(id) != source.problem);
    let doubts = folders(item).iter().filter(|folder| may_be_aside(folder)).count();
    let ties = (in_another, item.parts.len(), source.tests_itself, doubts);
    (named, !is_doubtful, !hints_at_another, item.upload, source.fit, is_main, Reverse(ties))
}
