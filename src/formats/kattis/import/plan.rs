//! Lays test cases out as the judge's groups. A group has one set of flags, so cases that differ
//! in theirs become several groups, which together score as one.

use super::data::TestCase;
use crate::formats::imported::{ImportedProblem, TestFiles};
use crate::formats::manifest::GroupTable;
use crate::formats::names::{file_name, numbered};
use crate::formats::notes::Notes;
use crate::formats::package::Package;
use crate::problem::Scoring;
use crate::support::error::Result;
use crate::support::text;

/// The names of groups that must all pass, as in a group's `requires`.
pub type Prerequisites = Vec<String>;

pub struct GroupPlan<'a> {
    /// The name of the input validator whose arguments every kept one shares.
    input_validator: Option<String>,
    groups: Vec<PlannedGroup<'a>>,
    /// The score with which the output validator gives full marks, if not a test's own worth.
    pub out_of: Option<f64>,
    pub notes: Notes,
}

struct PlannedGroup<'a> {
    table: GroupTable,
    /// The folder of the package that its tests' names are relative to.
    folder: &'a str,
    cases: Vec<&'a TestCase>,
}

impl<'a> GroupPlan<'a> {
    pub fn new(input_validator: Option<String>) -> Self {
        Self { input_validator, groups: Vec::new(), out_of: None, notes: Notes::new() }
    }

    /// Adds the cases at `path`, which are worth `points` once the groups in `requires` pass.
    /// Returns the groups to require in order to require these cases.
    pub fn add(
        &mut self,
        path: &'a str,
        cases: &[&'a TestCase],
        scoring: Scoring,
        points: f64,
        requires: &[String],
    ) -> Prerequisites {
        let parts = self.split_by_flags(cases);
        let mut added = Prerequisites::new();
        let mut cases_so_far = 0;
        let mut hundredths_given = 0.0;
        for (number, part) in (1..).zip(&parts) {
            cases_so_far += part.len();
            let name = self.free_name(path, (parts.len() > 1).then_some(number));
            // All-or-nothing parts form a chain, in which only the last has the points.
            let (points_so_far, previous_part) = match scoring {
                Scoring::All if cases_so_far < cases.len() => (0.0, added.pop()),
                Scoring::All => (points, added.pop()),
                Scoring::Each => (points * cases_so_far as f64 / cases.len() as f64, None),
            };
            // The running total is what is rounded, so that the parts add up to the whole.
            let hundredths = (points_so_far * 100.0).round();
            if (points_so_far * 100.0 - hundredths).abs() > 1e-4 {
                self.notes.push(format!("The points of group {name} are rounded to hundredths."));
            }
            let first_case = part[0];
            let table = GroupTable {
                name: name.clone(),
                points: (hundredths - hundredths_given) / 100.0,
                scoring,
                hidden: !first_case.visible,
                requires: previous_part.map_or_else(|| requires.to_vec(), |name| vec![name]),
                tests: [format!("{name}/*")],
                validator_arguments: self.validator_arguments(first_case).into(),
                checker_arguments: first_case.checker_arguments.clone(),
                compare: first_case.comparison,
            };
            self.groups.push(PlannedGroup { table, folder: path, cases: part.to_vec() });
            hundredths_given = hundredths;
            added.push(name);
        }
        added
    }

    /// Whether the cases have the same flags, and so can be one group.
    pub fn is_uniform(&self, cases: &[&'a TestCase]) -> bool {
        self.split_by_flags(cases).len() == 1
    }

    /// Whether any group requires another.
    pub fn has_prerequisites(&self) -> bool {
        self.groups.iter().any(|group| !group.table.requires.is_empty())
    }

    /// Adds the groups and their tests to the problem. The last group's comparison becomes the
    /// problem's, and only the groups that differ from it state their own.
    pub fn add_to(self, imported: &mut ImportedProblem, package: &Package) -> Result<()> {
        let tests: Vec<_> = self.groups.iter().flat_map(PlannedGroup::tests).collect();
        let manifest = &mut imported.manifest;
        manifest.compare = self.groups.last().and_then(|group| group.table.compare);
        for PlannedGroup { mut table, .. } in self.groups {
            if table.compare == manifest.compare {
                table.compare = None;
            }
            manifest.groups.push(table);
        }
        for program in manifest.checker.iter_mut().chain(&mut manifest.interactor) {
            program.out_of = program.out_of.or(self.out_of);
        }
        imported.notes.extend(self.notes);
        imported.add_tests(package, &tests)
    }

    /// Splits the cases wherever a setting that belongs to a whole group changes.
    fn split_by_flags<'c>(&self, cases: &'c [&'a TestCase]) -> Vec<&'c [&'a TestCase]> {
        let flags = |case: &'a TestCase| {
            (case.visible, case.comparison, &case.checker_arguments, self.validator_arguments(case))
        };
        cases.chunk_by(|a, b| flags(a) == flags(b)).collect()
    }

    fn validator_arguments(&self, case: &'a TestCase) -> &'a [String] {
        self.input_validator.as_ref().map_or(&[], |validator| case.validator_arguments(validator))
    }

    /// A name that no group has yet, for the cases at `path` or for one numbered `part` of them.
    fn free_name(&self, path: &str, part: Option<usize>) -> String {
        // The judge takes any name that starts with `sample` for a sample's, so a secret folder
        // with such a name keeps its `secret/`.
        let below_secret = path
            .strip_prefix("data/secret/")
            .filter(|name| !name.to_lowercase().starts_with("sample"));
        let short_path = below_secret.or(path.strip_prefix("data/")).unwrap_or(path);
        let mut name = short_path.replace(['/', '\\', '*', '?'], "-");
        if let Some(part) = part {
            name = format!("{name}-{part}");
        }
        while self.groups.iter().any(|group| group.table.name.eq_ignore_ascii_case(&name)) {
            name.push('_');
        }
        name
    }
}

impl<'a> PlannedGroup<'a> {
    /// Names the group's tests so that they run in the package's order, which matters because the
    /// first failure gives the verdict. A package runs `10` before `2` and the judge would not, so
    /// such names get a number in front.
    fn tests(&self) -> Vec<TestFiles<'a>> {
        let names: Vec<_> = self.cases.iter().map(|case| self.relative_name(case)).collect();
        let is_in_order = names.is_sorted_by(|a, b| text::natural(a, b).is_lt());
        let mut tests = Vec::new();
        for (index, (name, case)) in names.iter().zip(&self.cases).enumerate() {
            let name = if is_in_order {
                name.to_string()
            } else {
                numbered(index, names.len(), &name.replace('/', "-"))
            };
            tests.push(TestFiles {
                name: format!("{}/{name}", self.table.name),
                input: &case.input,
                answer: case.answer.as_deref(),
            });
        }
        tests
    }

    fn relative_name(&self, case: &'a TestCase) -> &'a str {
        let below = case.stem().strip_prefix(self.folder).and_then(|rest| rest.strip_prefix('/'));
        below.unwrap_or(file_name(case.stem()))
    }
}
