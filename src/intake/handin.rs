//! One student's work: a submission for each problem, and whatever else may be a solution.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::{Origin, Problems};
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::look::{Look, Unjudged};
use super::pasted;
use super::received::Received;
use super::submission::Submission;
use crate::problem::ProblemId;
use crate::support::archive;
use crate::toolchain::Languages;
use crate::toolchain::project::{Project, ProjectFile};

/// A file of these kinds may be named after a problem without being anyone's solution to it.
const DATA_EXTENSIONS: [&str; 6] = ["in", "inp", "out", "ans", "md", "toml"];

#[derive(Default)]
pub struct Handin {
    pub id: String,
    pub name: String,
    pub late: bool,
    pub draft: bool,
    /// When the latest attempt came, as far as the platform or a roster says.
    pub received: Received,
    /// The participant's or the team's id, if the work came from Moodle.
    pub moodle_id: Option<String>,
    /// From a roster.
    pub email: Option<String>,
    pub submissions: BTreeMap<ProblemId, Submission>,
    pub unjudged: Vec<Unjudged>,
}

/// Sorts one student's unpacked files into submissions and the rest.
pub struct Sorter<'a> {
    pub problems: Problems<'a>,
    pub languages: &'a Languages,
    pub handout: Handout<'a>,
}

impl Handin {
    /// Those for which there is a program, or an upload that cannot be opened.
    pub fn problems(&self) -> BTreeSet<&ProblemId> {
        let unopened = self.unjudged.iter().filter(|upload| upload.is_unopened);
        self.submissions
            .keys()
            .chain(unopened.filter_map(|upload| upload.problem.as_ref()))
            .collect()
    }

    /// What needs a look in these problems, given the reasons that each submission has.
    pub fn looks<'a>(
        &'a self,
        problems: &[&'a ProblemId],
        reasons_of_submission: impl Fn(&ProblemId) -> Option<&'a Vec<String>>,
    ) -> Vec<Look> {
        let reasons = problems.iter().flat_map(|&problem| {
            let unjudged = self.unjudged.iter().filter(|file| file.may_be_for(problem));
            let reasons: Vec<_> = match reasons_of_submission(problem) {
                Some(reasons) => reasons.iter().collect(),
                None => unjudged.map(|file| &file.reason).collect(),
            };
            reasons.into_iter().map(move |reason| (problem, reason))
        });
        let mut looks = Vec::new();
        reasons.for_each(|(problem, reason)| Look::add(&mut looks, problem, reason));
        looks
    }
}

impl Sorter<'_> {
    /// Afterwards, each item that is still code is in a submission. The student is left unnamed.
    pub fn sort(&self, items: &mut [Item]) -> Handin {
        items.iter_mut().for_each(|item| self.dismiss_handout(item));
        let (places, files): (Vec<_>, Vec<_>) = (items.iter().enumerate())
            .filter_map(|(place, item)| Some((place, item.as_project_file()?)))
            .unzip::<_, ProjectFile, _, _>();
        let origins: Vec<_> = places.iter().map(|&place| items[place].origin.clone()).collect();
        let mut choice = self.problems.choose(&Project::new(files, self.languages), &origins);

        let has_work = !choice.submissions.is_empty();
        let mut unjudged: Vec<_> =
            items.iter().filter_map(|item| self.unjudged(item, has_work)).collect();
        unjudged.extend(choice.unclaimed.iter().map(|&id| Unjudged {
            problem: None,
            reason: format!(
                "{} is a program, but nothing says which problem it is for.",
                items[places[id]].own_path()
            ),
            is_unopened: false,
        }));
        for (problem, submission) in &mut choice.submissions {
            let unopened = unjudged.iter().filter(|one| one.is_unopened && one.may_be_for(problem));
            submission.guesses.extend(unopened.map(|one| one.reason.clone()));
        }
        for (id, reason) in choice.left_out {
            items[places[id]].body = Body::Skipped(reason);
        }
        Handin { submissions: choice.submissions, unjudged, ..Handin::default() }
    }

    fn dismiss_handout(&self, item: &mut Item) {
        let Some(file) = item.as_project_file() else { return };
        let Some((stem, language)) = self.languages.recognise(&file.name) else { return };
        if let Some(problem) = self.problems.claim(&file.folders, stem, &item.origin).problem
            && let Some(body) = self.handout.dismisses(item, &file.text(), problem, language)
        {
            item.body = body;
        }
    }

    /// `has_work` says whether the student has a submission to any problem.
    fn unjudged(&self, item: &Item, has_work: bool) -> Option<Unjudged> {
        let name = item.name();
        let (stem, extension) = name.split_once('.').unwrap_or((name, ""));
        let stem = archive::stem(name).unwrap_or(stem);
        let is_named_after_problem = ProblemId::named_by(stem, self.problems.all).is_some()
            && !DATA_EXTENSIONS.contains(&extension.to_lowercase().as_str());
        let is_only_text = name == pasted::PAGE && !has_work;
        let (cause, is_unopened) = match &item.body {
            Body::Unopened(cause) => (cause.as_str(), true),
            Body::Foreign { may_be_work }
                if *may_be_work || is_named_after_problem || is_only_text =>
            {
                (item.body.reason()?, false)
            }
            _ => return None,
        };
        let origin = Origin { is_pasted: false, ..item.origin.clone() };
        Some(Unjudged {
            problem: self.problems.claim(item.folders(), stem, &origin).problem.cloned(),
            reason: format!("{} was not judged: {cause}.", item.own_path()),
            is_unopened,
        })
    }
}
