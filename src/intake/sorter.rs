//! Sorts the files of one delivery into a submission for each problem, and whatever else may be a
//! solution.

use std::collections::BTreeMap;

use super::choice::{Origin, Problems, UNNAMED};
use super::delivery::{DeliveredFile, Delivery};
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::look::Unjudged;
use super::pasted;
use super::received::Received;
use crate::problem::ProblemId;
use crate::support::archive;
use crate::toolchain::Languages;
use crate::toolchain::project::{Project, ProjectFile};

/// A file of these kinds may be named after a problem without being anyone's solution to it.
const DATA_EXTENSIONS: [&str; 6] = ["in", "inp", "out", "ans", "md", "toml"];

/// An assignment rules out `--problem`, so it needs other advice.
const UNNAMED_IN_ASSIGNMENT: &str =
    "its name is not that of a problem; `files` in the assignment takes any name";

pub struct Sorter<'a> {
    pub problems: Problems<'a>,
    pub languages: &'a Languages,
    pub handout: Handout<'a>,
    pub for_assignment: bool,
}

impl Sorter<'_> {
    /// Afterwards, each item that is still code is in a submission. `chosen` has the paths of the
    /// files that the instructor chose.
    pub fn sort(
        &self,
        items: &mut [Item],
        received: Received,
        chosen: &BTreeMap<ProblemId, String>,
    ) -> Delivery {
        let mut delivered = Vec::new();
        for item in items.iter_mut().filter(|item| !item.is_routine()) {
            let file = self.describe(item);
            let is_chosen = |path: &str| file.refusal.is_none() && file.is_at(path);
            let problems = chosen.iter().filter(|(_, path)| is_chosen(path));
            item.origin.chosen_for = problems.map(|(problem, _)| problem.clone()).collect();
            if item.origin.chosen_for.is_empty() {
                self.dismiss_handout(item);
            } else {
                item.take_as_source();
            }
            delivered.push(file);
        }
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
            program: Some(items[places[id]].shown.clone()),
        }));
        for (problem, submission) in choice.submissions.iter_mut().filter(|(_, one)| !one.is_chosen)
        {
            let unopened = unjudged.iter().filter(|one| one.is_unopened && one.may_be_for(problem));
            submission.guesses.extend(unopened.map(|one| one.reason.clone()));
        }
        for (id, mut reason) in choice.left_out {
            if self.for_assignment && reason == UNNAMED {
                reason = UNNAMED_IN_ASSIGNMENT.into();
            }
            items[places[id]].body = Body::Skipped(reason);
        }
        Delivery { received, submissions: choice.submissions, unjudged, files: delivered }
    }

    fn describe(&self, item: &Item) -> DeliveredFile {
        let refusal = match &item.body {
            Body::Foreign { program: Some(_), .. } => None,
            body if body.reason().is_some() => body.reason(),
            _ => self.languages.recognise(item.name()).is_none().then_some("it is a header"),
        };
        let refusal = refusal.map(String::from);
        DeliveredFile { path: item.own_path(), shown: item.shown.clone(), refusal }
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
            Body::Foreign { may_be_work, .. }
                if *may_be_work || is_named_after_problem || is_only_text =>
            {
                (item.body.reason()?, false)
            }
            _ => return None,
        };
        let origin = Origin { is_pasted: false, ..item.origin.clone() };
        let is_program = matches!(item.body, Body::Foreign { program: Some(_), .. });
        let switch = self.languages.how_to_switch_on(name).filter(|_| !is_unopened);
        let switch = switch.map(|how| format!("; the instructor can {how}")).unwrap_or_default();
        Some(Unjudged {
            problem: self.problems.claim(item.folders(), stem, &origin).problem.cloned(),
            reason: format!("{} was not judged: {cause}{switch}.", item.own_path()),
            is_unopened,
            program: is_program.then(|| item.shown.clone()),
        })
    }
}
