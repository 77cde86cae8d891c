//! Writes `data/`: every test in the judge's order, and the `testdata.yaml` files that make
//! the default grader score them as the judge does.

use std::collections::BTreeSet;
use std::path::Path;

use super::portable;
use super::programs::OutputValidator;
use crate::formats::names::numbered;
use crate::formats::notes::Notes;
use crate::formats::yaml;
use crate::judging::{RunMode, Suite};
use crate::problem::{Group, Points, Scoring};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::toolchain::Source;

/// A folder that is accepted, with what it has earned, once any part of it is.
const LENIENT: &str = "first_error accept_if_any_accepted";

pub struct Layout<'a> {
    suite: &'a Suite<'a>,
    examiner: &'a OutputValidator,
    input_flags: Vec<Vec<String>>,
    /// The tests to show, all of one group.
    samples: Vec<usize>,
    /// The groups under `secret`.
    pub secret: Vec<usize>,
}

/// One folder of tests.
struct TestFolder {
    path: String,
    group: usize,
    tests: Vec<usize>,
    /// Whether it earns the group's points, or is a copy that only has to pass.
    counts: bool,
}

impl<'a> Layout<'a> {
    pub fn new(
        suite: &'a Suite,
        examiner: &'a OutputValidator,
        input_flags: Vec<Vec<String>>,
    ) -> Self {
        let problem = suite.problem;
        // What an interactor is given must not be shown.
        let mut samples: Vec<_> =
            problem.samples().filter(|_| problem.interactor.is_none()).collect();
        let group = samples.first().map(|&first| problem.tests[first].group);
        samples.retain(|&index| Some(problem.tests[index].group) == group);
        let first = &problem.groups[0];
        let only_shown = problem.groups.len() > 1
            && first.points == Points::ZERO
            && first.tests.clone().eq(samples.iter().copied());
        Self {
            suite,
            examiner,
            input_flags,
            samples,
            secret: (usize::from(only_shown)..problem.groups.len()).collect(),
        }
    }

    /// Otherwise it is pass-fail, which an import makes worth 100 points.
    pub fn is_scoring(&self) -> bool {
        let worth: Vec<_> =
            self.groups().iter().filter(|group| group.points > Points::ZERO).collect();
        let is_whole = |group: &Group| {
            group.points == Points::HUNDRED
                && (group.scoring == Scoring::All || group.tests.len() == 1)
        };
        self.examiner.scores || !matches!(worth[..], [only] if is_whole(only))
    }

    /// `model` is an accepted solution. Returns the output validator's flags, if all tests share them.
    pub fn write(&self, out: &Path, model: &Source, notes: &mut Notes) -> Result<String> {
        let data = out.join("data");
        let mut leaves = self.secret_leaves(&data)?;
        leaves.extend(self.samples.first().map(|&first| TestFolder {
            path: "sample".into(),
            group: self.suite.problem.tests[first].group,
            tests: self.samples.clone(),
            counts: false,
        }));
        let output_flags = |leaf: &TestFolder| {
            self.line(&self.examiner.flags(&self.groups()[leaf.group], self.points(leaf)))
        };
        let flags = leaves.iter().map(output_flags).collect::<Result<Vec<_>>>()?;
        // DOMjudge reads flags only from problem.yaml.
        let shared = flags.iter().all(|own| *own == flags[0]);
        for (leaf, output) in leaves.iter().zip(&flags) {
            let mut settings = String::new();
            if self.is_scoring() {
                let (points, each) = (
                    self.points(leaf),
                    leaf.counts && self.groups()[leaf.group].scoring == Scoring::Each,
                );
                settings = grading(
                    !each,
                    &if each { format!("{LENIENT} avg") } else { "first_error min".into() },
                    points,
                );
                settings += &format!("accept_score: {points}\n");
            }
            let input = self.line(&self.input_flags[leaf.group])?;
            for (kind, flags) in
                [("input", input.as_str()), ("output", if shared { "" } else { output })]
            {
                settings.extend(
                    (!flags.is_empty())
                        .then(|| format!("{kind}_validator_flags: {}\n", yaml::quote(flags))),
                );
            }
            if !settings.is_empty() {
                files::write(&data.join(&leaf.path).join("testdata.yaml"), settings)?;
            }
            self.save(leaf, &data.join(&leaf.path), model)?;
        }
        self.explain(shared, notes);
        Ok(if shared { flags[0].clone() } else { String::new() })
    }

    /// Also writes the settings of the folders above them.
    fn secret_leaves(&self, data: &Path) -> Result<Vec<TestFolder>> {
        let groups = self.groups();
        let leaf = |path, group: usize, counts| TestFolder {
            path,
            group,
            tests: groups[group].tests.clone().collect(),
            counts,
        };
        let settle = |path: &str, breaks, flags: &str, points: Points| {
            files::write(
                &data.join(path).join("testdata.yaml"),
                grading(breaks, flags, points.as_f64()),
            )
        };
        let is_chain = self.secret.iter().enumerate().all(|(place, &group)| {
            let earlier = &self.secret[..place];
            self.required(group).iter().eq(earlier)
                && earlier.iter().all(|&gate| groups[gate].scoring == Scoring::All)
        });
        if self.is_scoring() {
            settle("", false, "ignore_sample", self.suite.problem.max_score())?;
            settle("secret", is_chain, &format!("{LENIENT} sum"), self.suite.problem.max_score())?;
        } else if let [only] = self.secret[..] {
            return Ok(vec![leaf("secret".into(), only, true)]);
        }
        let mut leaves = Vec::new();
        for (place, &group) in self.secret.iter().enumerate() {
            let name =
                |place, count, group: usize| numbered(place, count, &portable(&groups[group].name));
            let path = format!("secret/{}", name(place, self.secret.len(), group));
            let gates = self.required(group);
            if is_chain || gates.is_empty() || !self.is_scoring() {
                leaves.push(leaf(path, group, true));
                continue;
            }
            // This version has no `requires`, so the group starts with the tests that it depends on.
            settle(&path, true, "first_error sum", groups[group].points)?;
            for (place, &part) in gates.iter().chain([&group]).enumerate() {
                leaves.push(leaf(
                    format!("{path}/{}", name(place, gates.len() + 1, part)),
                    part,
                    part == group,
                ));
            }
        }
        Ok(leaves)
    }

    fn save(&self, leaf: &TestFolder, folder: &Path, model: &Source) -> Result<()> {
        let (suite, problem) = (self.suite, self.suite.problem);
        // The format wants an answer that passes, where the judge gives a checker an empty one.
        let lacks = |index: usize| {
            problem.interactor.is_none()
                && suite.tests.needs_no_answer()
                && problem.tests[index].answer.is_none()
        };
        let program = if leaf.tests.iter().any(|&index| lacks(index)) {
            suite.builder.build(model)?.program
        } else {
            None
        };
        for (place, &index) in leaf.tests.iter().enumerate() {
            let test = suite.tests.data(index)?;
            let own = test
                .name
                .strip_prefix(&self.groups()[leaf.group].name)
                .and_then(|rest| rest.strip_prefix(['-', '/']));
            let name = numbered(place, leaf.tests.len(), &portable(own.unwrap_or(&test.name)));
            let answer = match program.as_ref().filter(|_| lacks(index)) {
                Some(program) => suite.runner.run(program, &test, RunMode::Graded)?.1,
                None => test.answer.clone(),
            };
            test.input.save(&folder.join(format!("{name}.in")))?;
            answer.save(&folder.join(format!("{name}.ans")))?;
        }
        Ok(())
    }

    fn explain(&self, shared_flags: bool, notes: &mut Notes) {
        let groups = self.groups();
        let is_ungated = |index: usize| {
            groups[index].points > Points::ZERO && self.required(index).len() + 1 < groups.len()
        };
        let said = [
            (
                !self.is_scoring() && (0..groups.len()).any(is_ungated),
                "The package is pass-fail, so a solution that fails only a test worth nothing, such as a sample, scores 0 there.",
            ),
            (
                !shared_flags,
                "The output validator's flags differ between groups, so the system must read testdata.yaml.",
            ),
            (
                self.examiner.scores && groups.iter().any(|group| !group.requires.is_empty()),
                "In the package, a partly right test does not hold back the groups that require its own.",
            ),
            (
                self.secret.iter().any(|&index| !groups[index].hidden),
                "Every test but the samples is secret in the package, also those that are visible here.",
            ),
        ];
        notes.extend(said.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.into()));
    }

    /// The groups that must pass before one runs, directly or not.
    fn required(&self, group: usize) -> BTreeSet<usize> {
        let mut all = BTreeSet::from_iter(self.groups()[group].requires.iter().copied());
        for earlier in (0..group).rev() {
            if all.contains(&earlier) {
                all.extend(&self.groups()[earlier].requires);
            }
        }
        all
    }

    /// Flags are one string, which is split at its spaces.
    fn line(&self, flags: &[String]) -> Result<String> {
        match flags.iter().find(|flag| flag.is_empty() || flag.contains(char::is_whitespace)) {
            Some(flag) => {
                Err(Error::input(format!("the argument `{flag}` cannot be a flag in a package"))
                    .at(self.suite.problem.manifest.place_of("arguments"))
                    .remedy("use arguments that are not empty and hold no spaces"))
            }
            None => Ok(flags.join(" ")),
        }
    }

    fn points(&self, leaf: &TestFolder) -> f64 {
        if leaf.counts { self.groups()[leaf.group].points.as_f64() } else { 0.0 }
    }

    fn groups(&self) -> &[Group] {
        &self.suite.problem.groups
    }
}

fn grading(breaks: bool, flags: &str, points: f64) -> String {
    let on_reject = if breaks { "break" } else { "continue" };
    format!("on_reject: {on_reject}\ngrader_flags: {flags}\nrange: 0 {points}\n")
}
