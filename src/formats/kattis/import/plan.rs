//! Lays cases out as the judge's groups. A group has one set of flags, so cases that
//! differ in theirs become several groups which together score as one.

use super::Draft;
use super::data::TestCase;
use super::manifest::GroupTable;
use crate::formats::{Notes, numbered};
use crate::problem::Scoring;
use crate::support::error::Result;
use crate::support::text;

/// The names of groups that must all pass.
pub type Prerequisites = Vec<String>;

pub struct GroupPlan<'a> {
    /// The input validator whose arguments every kept one shares.
    validator: Option<String>,
    /// Each with the folder that its cases are named from.
    groups: Vec<(GroupTable, &'a str, Vec<&'a TestCase>)>,
    pub out_of: Option<f64>,
    pub notes: Notes,
}

impl<'a> GroupPlan<'a> {
    pub fn new(validator: Option<String>) -> Self {
        Self { validator, groups: Vec::new(), out_of: None, notes: Notes::new() }
    }

    /// Adds the cases at `path`, worth `points` once `gates` pass. Returns the gates that stand for passing them.
    pub fn add(
        &mut self,
        path: &'a str,
        cases: &[&'a TestCase],
        scoring: Scoring,
        points: f64,
        gates: &[String],
    ) -> Prerequisites {
        let runs = self.runs(cases);
        let (mut added, mut done, mut given) = (Prerequisites::new(), 0, 0.0);
        for (number, run) in (1..).zip(&runs) {
            done += run.len();
            let (due, requires) = match scoring {
                Scoring::All if done < cases.len() => (0.0, added.pop()),
                Scoring::All => (points, added.pop()),
                Scoring::Each => (points * done as f64 / cases.len() as f64, None),
            };
            let (name, first) = (self.name(path, (runs.len() > 1).then_some(number)), run[0]);
            let (exact, hundredths) = (due * 100.0, (due * 100.0).round());
            if (exact - hundredths).abs() > 1e-4 {
                self.notes.push(format!("The points of group {name} are rounded to hundredths."));
            }
            let table = GroupTable {
                points: (hundredths - std::mem::replace(&mut given, hundredths)) / 100.0,
                scoring,
                hidden: !first.visible,
                requires: requires.map_or_else(|| gates.to_vec(), |before| vec![before]),
                tests: [format!("{name}/*")],
                validator_arguments: self.validator_arguments(first).into(),
                checker_arguments: first.checker_arguments.clone(),
                compare: first.comparison,
                name: name.clone(),
            };
            self.groups.push((table, path, run.to_vec()));
            added.push(name);
        }
        added
    }

    /// Whether the cases can be one group.
    pub fn is_uniform(&self, cases: &[&'a TestCase]) -> bool {
        self.runs(cases).len() == 1
    }

    pub fn has_gates(&self) -> bool {
        self.groups.iter().any(|(table, ..)| !table.requires.is_empty())
    }

    pub fn write(self, draft: &mut Draft) -> Result<()> {
        let usual = self.groups.last().and_then(|(table, ..)| table.compare);
        let mut tests = Vec::new();
        for (mut table, path, cases) in self.groups {
            let own = |case: &&'a TestCase| match case
                .stem()
                .strip_prefix(path)
                .and_then(|rest| rest.strip_prefix('/'))
            {
                Some(below) => below,
                None => crate::formats::base(case.stem()),
            };
            let names: Vec<_> = cases.iter().map(own).collect();
            // The first failure gives the verdict, and a package runs `10` before `2`.
            let in_order = names.is_sorted_by(|a, b| text::natural(a, b).is_lt());
            for (index, (name, case)) in names.iter().zip(&cases).enumerate() {
                let name = if in_order {
                    name.to_string()
                } else {
                    numbered(index, names.len(), &name.replace('/', "-"))
                };
                tests.push((
                    format!("{}/{name}", table.name),
                    case.input.as_str(),
                    case.answer.as_deref(),
                ));
            }
            table.compare = table.compare.filter(|own| Some(*own) != usual);
            draft.manifest.groups.push(table);
        }
        draft.manifest.compare = usual;
        for examiner in draft.manifest.checker.iter_mut().chain(&mut draft.manifest.interactor) {
            examiner.out_of = examiner.out_of.or(self.out_of);
        }
        draft.notes.extend(self.notes);
        draft.store(tests.into_iter())
    }

    fn runs<'c>(&self, cases: &'c [&'a TestCase]) -> Vec<&'c [&'a TestCase]> {
        let rules = |case: &'a TestCase| {
            (case.visible, case.comparison, &case.checker_arguments, self.validator_arguments(case))
        };
        cases.chunk_by(|a, b| rules(a) == rules(b)).collect()
    }

    fn validator_arguments(&self, case: &'a TestCase) -> &'a [String] {
        self.validator.as_ref().map_or(&[], |validator| case.validator_arguments(validator))
    }

    fn name(&self, path: &str, part: Option<usize>) -> String {
        // Only the real samples may have a name that the judge takes for one.
        let below = path
            .strip_prefix("data/secret/")
            .filter(|name| !name.to_lowercase().starts_with("sample"));
        let name = below
            .or(path.strip_prefix("data/"))
            .unwrap_or(path)
            .replace(['/', '\\', '*', '?'], "-");
        let mut name = part.map_or(name.clone(), |part| format!("{name}-{part}"));
        while self.groups.iter().any(|(table, ..)| table.name.eq_ignore_ascii_case(&name)) {
            name.push('_');
        }
        name
    }
}
