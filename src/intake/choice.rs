//! Chooses, from one student's files, the program to judge for each problem. `judge test` and
//! `judge grade` both choose here; `docs/grading.md` states the rule.

use std::collections::{BTreeMap, BTreeSet};

use super::functions::FunctionExercises;
use super::submission::Submission;
use crate::problem::{AllowedLanguages, Fit, ProblemId, Workspace};
use crate::toolchain::project::{FileId, Home, Naming, Project, Rank, is_aside_file};

pub const UNNAMED: &str = "its name is not that of a problem; --problem ID takes any name";

#[derive(Clone, Copy)]
pub struct Problems<'a> {
    pub all: &'a [ProblemId],
    /// Those to grade, if not all. Just one takes any source that is not named after another.
    pub wanted: &'a [ProblemId],
    pub functions: &'a FunctionExercises,
    /// It is asked only when a student has programs in several languages.
    pub allowed: &'a dyn Fn(&ProblemId) -> AllowedLanguages,
}

/// A problem that cannot be read allows every language here, and is reported when it is judged.
pub fn allowed_in(workspace: &Workspace, id: &ProblemId) -> AllowedLanguages {
    let problem = workspace.lenient_problem(id.as_str());
    problem.map(|problem| problem.restrictions.languages).unwrap_or_default()
}

/// What is known of a file apart from its path.
#[derive(Clone, Default)]
pub struct Origin {
    /// The problem that `--pattern` read from its path.
    pub problem: Option<String>,
    pub is_pasted: bool,
    /// The problems for which the instructor chose it.
    pub chosen_for: Vec<ProblemId>,
}

/// The problem that a source is for, and what says so.
#[derive(Clone, Copy, Default)]
pub struct Claim<'a> {
    pub problem: Option<&'a ProblemId>,
    /// How well the source's own name fits the problem.
    own_fit: Option<Fit>,
    /// The nearest folder above it that is named after any problem.
    folder: Option<NamedFolder<'a>>,
    /// Only one problem is being graded, and nothing in the path names another.
    is_by_default: bool,
}

#[derive(Clone, Copy)]
struct NamedFolder<'a> {
    problem: &'a ProblemId,
    fit: Fit,
    /// How many folders lead to it, itself included.
    depth: usize,
}

#[derive(Default)]
pub struct Choice {
    pub submissions: BTreeMap<ProblemId, Submission>,
    /// Why each of the other files is not judged.
    pub left_out: BTreeMap<FileId, String>,
    /// Programs that could be for any problem.
    pub unclaimed: Vec<FileId>,
}

impl<'a> Problems<'a> {
    pub fn claim(&self, folders: &[String], stem: &str, origin: &Origin) -> Claim<'a> {
        let named = |name: &str| ProblemId::named_by(name, self.all);
        let folder = folders.iter().enumerate().rev().find_map(|(at, name)| {
            named(name).map(|(problem, fit)| NamedFolder { problem, fit, depth: at + 1 })
        });
        let only = match (self.wanted, self.all) {
            ([only], _) => Some(only),
            (_, [only]) if origin.is_pasted => Some(only),
            _ => None,
        };
        let by_name = named(stem);
        let by_path = origin.problem.as_deref().and_then(named).or(by_name).map(|(id, _)| id);
        let by_path = by_path.or(folder.map(|folder| folder.problem));
        Claim {
            problem: by_path.or(only),
            own_fit: by_name.filter(|(id, _)| Some(*id) == by_path).map(|(_, fit)| fit),
            folder,
            is_by_default: by_path.is_none() && only.is_some(),
        }
    }

    /// `origins` has an entry for each of the project's files.
    pub fn choose(&self, project: &Project, origins: &[Origin]) -> Choice {
        let claim = |(id, origin): (FileId, _)| match project.language(id) {
            Some(_) => self.claim(&project.files[id].folders, project.stem(id), origin),
            None => Claim::default(),
        };
        let claims: Vec<_> = origins.iter().enumerate().map(claim).collect();
        let mut programs = project.entry_points();
        // A script that is named after a problem is its solution even if a test script imports it.
        programs.extend(project.sources().filter(|&id| {
            claims[id].own_fit.is_some() && project.language(id).is_some_and(|it| it.is_scripted())
        }));
        programs.sort_unstable();
        programs.dedup();
        let mut chooser = Chooser { problems: *self, project, origins, claims, programs };
        chooser.find_functions();
        chooser.claim_by_parts();
        chooser.claim_by_words();
        chooser.claim_copied_projects();
        chooser.choose()
    }
}

impl<'a> Claim<'a> {
    /// The folder that is named after its own problem.
    fn home(&self) -> Option<NamedFolder<'a>> {
        self.folder.filter(|folder| Some(folder.problem) == self.problem)
    }
}

struct Chooser<'a> {
    problems: Problems<'a>,
    project: &'a Project<'a>,
    origins: &'a [Origin],
    /// For each file.
    claims: Vec<Claim<'a>>,
    /// The entry points, in order.
    programs: Vec<FileId>,
}

impl<'a> Chooser<'a> {
    /// For a function exercise, a source that defines its functions is a program, and a copy of
    /// its grader is none.
    fn find_functions(&mut self) {
        let mut programs = std::mem::take(&mut self.programs);
        programs.retain(|&id| !self.is_copy(id));
        for problem in self.problems.functions.ids() {
            programs.extend(self.project.sources().filter(|&id| {
                let claimed = self.claims[id].problem;
                claimed.map_or_else(|| self.mentioned(id).contains(&problem), |it| it == problem)
                    && !self.functions_in(problem, id).is_empty()
            }));
        }
        programs.sort_unstable();
        programs.dedup();
        self.programs = programs;
    }

    /// `main.c` is for `sum` if it uses `sum.h` and `sum.c`.
    fn claim_by_parts(&mut self) {
        for id in self.programs.clone() {
            if self.claims[id].problem.is_none() {
                let parts = self.project.named_parts(id).into_iter();
                let mut parts = parts.filter(|part| !self.is_program(*part));
                let named = parts.find(|part| self.claims[*part].own_fit.is_some());
                self.claims[id].problem = named.and_then(|part| self.claims[part].problem);
            }
        }
    }

    /// `6501_sum.c` is for `sum`. But beside work that is named properly, `times_table.c` must not
    /// add a column for `times` to the whole class.
    fn claim_by_words(&mut self) {
        let has_named_work = self.claims.iter().any(|claim| claim.problem.is_some());
        if has_named_work && self.problems.wanted.is_empty() {
            return;
        }
        for id in self.programs.clone() {
            let longest = self.mentioned(id).into_iter().max_by_key(|id| id.as_str().len());
            self.claims[id].problem = self.claims[id].problem.or(longest);
        }
    }

    /// Beside `a/a.c`, `b/a.c` is a project that was copied to start on `b`, unless `b` has a
    /// program of its own.
    fn claim_copied_projects(&mut self) {
        let programs: Vec<_> = self.programs.iter().map(|&id| self.claims[id]).collect();
        for claim in &mut self.claims {
            let Some(folder) = claim.folder.filter(|_| claim.home().is_none()) else { continue };
            let is_original =
                |other: &Claim| other.problem == claim.problem && other.home().is_some();
            let is_rival = |other: &Claim| other.problem == Some(folder.problem);
            if programs.iter().any(is_original) && !programs.iter().any(is_rival) {
                (claim.problem, claim.own_fit) = (Some(folder.problem), None);
            }
        }
    }

    fn choose(&self) -> Choice {
        let mut choice = Choice::default();
        for problem in self.problems.all {
            self.submit(problem, self.candidates(problem), &mut choice);
        }
        // A source with no `main` is judged too, so that its student sees the compiler's error.
        for problem in self.problems.all {
            if !choice.submissions.contains_key(problem) {
                let is_part = |id: FileId| {
                    let in_other_work = self.claims[id]
                        .folder
                        .is_some_and(|folder| choice.submissions.contains_key(folder.problem));
                    in_other_work || choice.submissions.values().any(|one| one.usually_has(id))
                };
                let sources = self.project.sources().filter(self.is_for(problem));
                let sources = sources.filter(|&id| !is_part(id) && !self.is_copy(id)).collect();
                self.submit(problem, sources, &mut choice);
            }
        }
        let wanted = self.problems.wanted;
        choice.submissions.retain(|problem, _| wanted.is_empty() || wanted.contains(problem));
        for id in 0..self.project.files.len() {
            if choice.submissions.values().any(|submission| submission.usually_has(id)) {
                choice.left_out.remove(&id);
            } else if let Some(reason) = self.why_left_out(id, &choice) {
                choice.left_out.insert(id, reason);
            }
        }
        let unclaimed = self.unclaimed().chain(self.unclaimed_functions(&choice));
        choice.unclaimed = unclaimed.filter(|id| choice.left_out.contains_key(id)).collect();
        choice
    }

    /// The files that the instructor chose for the problem, or else the programs that are for it.
    /// One that was chosen for another problem is a candidate only if there is no other.
    fn candidates(&self, problem: &ProblemId) -> Vec<FileId> {
        let is_chosen = |id: &FileId| self.origins[*id].chosen_for.contains(problem);
        let chosen: Vec<_> = self.project.sources().filter(is_chosen).collect();
        let programs = self.programs.iter().copied().filter(self.is_for(problem));
        let programs = self.without_drivers(problem, programs.collect()).into_iter();
        let (taken, free) = programs.partition(|&id| self.is_chosen(id));
        [chosen, free, taken].into_iter().find(|ids| !ids.is_empty()).unwrap_or_default()
    }

    /// Beside the functions of an exercise, a source with a `main` is the student's own test of
    /// them. It stays a candidate only if it defines them too, and is named after the problem.
    fn without_drivers(&self, problem: &ProblemId, mut programs: Vec<FileId>) -> Vec<FileId> {
        let defines = |id: FileId| !self.functions_in(problem, id).is_empty();
        let has_main = |id: FileId| self.problems.functions.has_main(problem, self.project, id);
        let is_work = |id: FileId| defines(id) && !self.rank(id).is_aside();
        if programs.iter().any(|&id| is_work(id)) {
            programs.retain(|&id| defines(id));
        }
        if programs.iter().any(|&id| is_work(id) && !has_main(id)) {
            programs.retain(|&id| !has_main(id) || self.claims[id].own_fit.is_some());
        }
        programs
    }

    /// Makes the best of the candidates the submission, and notes what it was preferred to.
    fn submit(&self, problem: &ProblemId, candidates: Vec<FileId>, choice: &mut Choice) {
        let (candidates, barred) = self.part_by_language(problem, candidates);
        let mut ranked: Vec<_> = candidates.into_iter().map(|id| (self.rank(id), id)).collect();
        ranked.sort();
        let Some((best, entry)) = ranked.pop() else { return };
        let files = &self.project.files;
        let claim = self.claims[entry];
        let functions = self.functions_in(problem, entry);
        let repeats_function = |id: FileId| {
            self.functions_in(problem, id).iter().any(|function| functions.contains(function))
        };
        let is_available = |id: FileId| {
            let other = self.claims[id];
            if repeats_function(id) {
                return false;
            }
            other.problem.is_none_or(|own| own == problem || Some(own) == claim.problem)
                || other.is_by_default
                || other.folder.is_some_and(|folder| folder.problem == problem)
        };
        let home = Home {
            depth: claim.home().map_or(files[entry].project_depth(), |folder| folder.depth),
            is_exclusive: claim.home().is_some() || claim.is_by_default,
            is_available: &is_available,
        };
        let mut submission = Submission::new(self.project.attempts(entry, home));
        if let Some(graders) = self.problems.functions.graders(problem) {
            submission.leave_out_copies(graders);
        }
        submission.is_pasted = self.origins[entry].is_pasted;
        submission.is_chosen = self.origins[entry].chosen_for.contains(problem);
        if submission.is_chosen {
            let taken = files[entry].path();
            submission.notes.push(format!("The instructor chose {taken}."));
            for id in self.programs.iter().copied().filter(self.is_for(problem)) {
                choice.left_out.insert(id, format!("the instructor chose {taken} in its place"));
            }
        }

        let parts = self.project.named_parts(entry);
        let is_chosen = submission.is_chosen;
        let is_rival = |id: &FileId| !is_chosen && files[*id].folders == files[entry].folders;
        let unclaimed = self.unclaimed().filter(is_rival).map(|id| (self.rank(id), id));
        for (rank, id) in ranked.into_iter().rev().chain(unclaimed) {
            let has_other_functions =
                !functions.is_empty() && submission.usually_has(id) && !repeats_function(id);
            if parts.contains(&id) || has_other_functions {
                continue;
            }
            let (taken, left) = (files[entry].path(), files[id].path());
            let note = format!("{taken} was judged, not {left}");
            if self.claims[id].problem.is_some() {
                choice.left_out.insert(id, format!("{taken} was judged in its place"));
                submission.passed_over += 1;
            }
            if self.project.replaces(entry, id) || best.rules_out(&rank) {
                submission.notes.push(format!("{note}."));
            } else if best.clearly_beats(&rank) || self.claims[id].problem.is_none() {
                submission.doubts.push(format!("{note}, which is a program too."));
            } else {
                submission.guesses.push(format!("{note}, but either could be the solution."));
            }
        }
        for id in barred.into_iter().filter(|id| !parts.contains(id)) {
            let (taken, left) = (files[entry].path(), files[id].path());
            choice
                .left_out
                .insert(id, format!("its language is not allowed, so {taken} was judged"));
            submission.passed_over += 1;
            let doubt = format!("{taken} was judged, not {left}, whose language is not allowed.");
            submission.doubts.push(doubt);
        }
        choice.submissions.insert(problem.clone(), submission);
    }

    /// The candidates to choose from, and those that give way because of their language. If none
    /// is allowed, one is still judged, so that its student is told.
    fn part_by_language(
        &self,
        problem: &ProblemId,
        candidates: Vec<FileId>,
    ) -> (Vec<FileId>, Vec<FileId>) {
        let languages = |id: &FileId| self.project.languages_to_try(*id).into_iter();
        let ids: BTreeSet<_> = candidates.iter().flat_map(languages).map(|one| &one.id).collect();
        if ids.len() < 2 {
            return (candidates, Vec::new());
        }
        let allowed = (self.problems.allowed)(problem);
        let is_allowed = |id: &FileId| languages(id).any(|language| allowed.allows(language));
        let (kept, barred): (Vec<_>, Vec<_>) = candidates.into_iter().partition(is_allowed);
        if kept.is_empty() { (barred, kept) } else { (kept, barred) }
    }

    /// `None` if the reason that is already noted stands.
    fn why_left_out(&self, id: FileId, choice: &Choice) -> Option<String> {
        let wanted = self.problems.wanted;
        Some(match self.claims[id].problem {
            Some(other) if !wanted.is_empty() && !wanted.contains(other) => {
                format!("it is for {other}")
            }
            _ if choice.left_out.contains_key(&id) => return None,
            _ if self.is_copy(id) => "the problem's own grader takes its place".into(),
            _ if choice.submissions.values().any(|submission| submission.may_have(id)) => {
                "it is judged only if the program does not compile without it".into()
            }
            None if self.project.language(id).is_some() => UNNAMED.into(),
            _ => "no judged program uses it".into(),
        })
    }

    fn rank(&self, id: FileId) -> Rank {
        let claim = self.claims[id];
        let mentioned = self.mentioned(id);
        let mentions_problem = claim.problem.is_some_and(|problem| mentioned.contains(&problem));
        let fit = claim.own_fit.or(claim.home().map(|folder| folder.fit));
        let naming = Naming {
            is_named_after_problem: claim.own_fit.is_some(),
            problem_folder: claim.home().map(|folder| folder.depth),
            closeness: fit.map_or(0, |fit| fit as u8 + 1),
            mentions_problem,
            mentions_another: fit.is_none() && !mentioned.is_empty() && !mentions_problem,
            is_in_another_problems_folder: claim.folder.is_some() && claim.home().is_none(),
            is_pasted: self.origins[id].is_pasted,
        };
        self.project.rank(id, naming)
    }

    /// The problems whose ids are among the words of its name. `test_sum.c` mentions none.
    fn mentioned(&self, id: FileId) -> Vec<&'a ProblemId> {
        let stem = self.project.stem(id);
        if is_aside_file(stem) {
            Vec::new()
        } else {
            ProblemId::among_words(stem, self.problems.all)
        }
    }

    /// The programs that are for no problem, and do not look like tests or backups.
    fn unclaimed(&self) -> impl Iterator<Item = FileId> {
        let programs = self.programs.iter().copied().filter(|&id| !self.is_chosen(id));
        programs.filter(|&id| self.claims[id].problem.is_none() && !self.rank(id).is_aside())
    }

    /// The sources that are for no problem, but have the functions of one that has no submission.
    fn unclaimed_functions(&self, choice: &Choice) -> Vec<FileId> {
        let wanted = self.problems.wanted;
        let mut open: Vec<_> = self.problems.functions.ids().collect();
        open.retain(|problem| wanted.is_empty() || wanted.contains(problem));
        open.retain(|problem| !choice.submissions.contains_key(problem));
        let has_functions = |id| open.iter().any(|it| !self.functions_in(it, id).is_empty());
        let is_loose = |id: FileId| self.claims[id].problem.is_none() && !self.is_program(id);
        let loose = self.project.sources().filter(|&id| is_loose(id) && has_functions(id));
        loose.filter(|&id| !self.rank(id).is_aside()).collect()
    }

    /// The names of the problem's functions that a source defines, if it is a function exercise.
    fn functions_in(&self, problem: &ProblemId, id: FileId) -> Vec<&'a str> {
        self.problems.functions.defined_in(problem, self.project, id)
    }

    fn is_copy(&self, id: FileId) -> bool {
        self.problems.functions.is_copy(self.claims[id].problem, self.project, id)
    }

    fn is_for(&self, problem: &ProblemId) -> impl Fn(&FileId) -> bool {
        move |id| self.claims[*id].problem == Some(problem)
    }

    fn is_chosen(&self, id: FileId) -> bool {
        !self.origins[id].chosen_for.is_empty()
    }

    fn is_program(&self, id: FileId) -> bool {
        self.programs.binary_search(&id).is_ok()
    }
}
