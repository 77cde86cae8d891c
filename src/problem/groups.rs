//! Lays out a problem's stored, random and generated tests in groups.

mod demands;
mod generated;
mod implied;
mod table;

use std::collections::HashSet;
use std::ops::Range;

use toml::Spanned;

pub use table::GroupTable;

use super::input::{Description, Narrowing, check_bounds_only};
use super::stored::StoredTest;
use super::{Group, Location, Origin, Test};
use crate::compare::Comparison;
use crate::support::document::Document;
use crate::support::error::{Error, Place, Result};
use crate::toolchain::Languages;
use table::NameMatcher;

const SAFE_NAME_REMEDY: &str = "leave out / \\ * ? and a leading dot";

/// What the `[[groups]]` tables need to know about the rest of their problem.
pub struct GroupReader<'a> {
    /// The problem's folder.
    pub folder: &'a Location,
    pub workspace_root: &'a Location,
    pub languages: &'a Languages,
    /// `problem.toml`, for errors to point into.
    pub document: &'a Document,
    pub input: Option<&'a Description>,
    /// For a group that sets none of its own.
    pub comparison: Comparison,
    /// Whether there is a description to draw random tests from, and a reference to answer them.
    pub can_draw: bool,
}

/// A problem's groups and tests, each in running order.
#[derive(Default)]
pub struct Layout {
    pub groups: Vec<Group>,
    pub tests: Vec<Test>,
    /// The stored tests that no group has taken.
    pub unclaimed: Vec<StoredTest>,
}

impl GroupReader<'_> {
    pub fn lay_out(
        &self,
        tables: Vec<Spanned<GroupTable>>,
        stored: Vec<StoredTest>,
    ) -> Result<Layout> {
        let tables = self.with_implied_groups(tables, &stored)?;
        let matchers: Vec<_> = tables.iter().map(|table| table.get_ref().matcher()).collect();
        let mut layout = Layout { unclaimed: stored, ..Layout::default() };
        for table in tables {
            self.add_group(&mut layout, table, &matchers)?;
        }
        if layout.tests.is_empty() {
            return Err(Error::input(format!("{} has demands, but no tests", self.folder))
                .remedy("add a group that has tests"));
        }
        self.check_test_names(&layout.tests)?;
        Ok(layout)
    }

    /// Adds the next group and its tests. `matchers` has one entry for each group of the problem.
    fn add_group(
        &self,
        layout: &mut Layout,
        table: Spanned<GroupTable>,
        matchers: &[NameMatcher],
    ) -> Result<()> {
        let span = table.span();
        let table = table.into_inner();
        let group_error = |cause: &str| {
            self.document.error(span.clone(), format!("the group `{}` {cause}", table.name))
        };
        if !is_safe_in_file_name(&table.name) {
            let error = group_error("has a name that cannot be part of a file's");
            return Err(error.remedy(SAFE_NAME_REMEDY));
        }
        if layout.groups.iter().any(|group| group.name == table.name) {
            return Err(group_error("appears twice").remedy("give each group its own name"));
        }
        let input = match &table.input {
            Some(bounds) => {
                let place = self.document.place(bounds.span());
                check_bounds_only(bounds.get_ref()).map_err(|error| error.at(place))?;
                Some(self.narrowed(self.input, bounds.get_ref(), bounds.span())?)
            }
            None => self.input.cloned(),
        };

        let index = layout.groups.len();
        let first_test = layout.tests.len();
        layout.claim_stored_tests(index, matchers);
        for test in self.generated_tests(&table, input.as_ref(), &span)? {
            layout.tests.push(Test {
                name: format!("{}-{}", table.name, test.label),
                group: index,
                input: test.origin,
                answer: None,
                place: self.document.place(test.span),
            });
        }
        let has_tests = layout.tests.len() > first_test;
        let tests_of = self.lenders_of_tests(&table, has_tests, &layout.groups, group_error)?;
        if !has_tests && table.demands.is_empty() {
            let remedy =
                format!("add tests/{}-1.in, or a `tests`, `random` or `generate` key", table.name);
            return Err(group_error("has no tests").remedy(remedy));
        }

        let required = table.requires.iter().map(|name| self.earlier_group(name, &layout.groups));
        let requires = required.collect::<Result<_>>()?;
        layout.groups.push(Group {
            patterns: table.patterns(),
            guessable: table.hidden && table.random.iter().any(|batch| batch.seed == 0),
            name: table.name,
            points: table.points,
            scoring: table.scoring,
            hidden: table.hidden,
            requires,
            tests: first_test..layout.tests.len(),
            demands: table.demands,
            tests_of,
            input,
            comparison: table.compare.unwrap_or(self.comparison),
            validator_arguments: table.validator_arguments,
            checker_arguments: table.checker_arguments,
        });
        Ok(())
    }

    fn check_test_names(&self, tests: &[Test]) -> Result<()> {
        let mut seen = HashSet::new();
        let Some(repeated) = tests.iter().find(|test| !seen.insert(&test.name)) else {
            return Ok(());
        };
        Err(Error::input(format!("{} has two tests named `{}`", self.folder, repeated.name))
            .remedy("rename the file, or change the label in `generate`"))
    }

    /// `input` under the tighter bounds that are written at `span`.
    fn narrowed(
        &self,
        input: Option<&Description>,
        bounds: &Narrowing,
        span: Range<usize>,
    ) -> Result<Description> {
        let Some(input) = input else {
            let error = self.document.error(span, "this needs a description of the input");
            return Err(error.remedy("add [[input]] tables"));
        };
        input.narrowed(bounds).map_err(|error| error.at(self.document.place(span)))
    }

    /// The index of the group that an entry of `requires` or `tests_of` names.
    fn earlier_group(&self, name: &Spanned<String>, groups: &[Group]) -> Result<usize> {
        groups.iter().position(|group| group.name == *name.get_ref()).ok_or_else(|| {
            self.document
                .error(name.span(), format!("no earlier group is named `{name}`"))
                .remedy("a group can only name one that is written above it")
                .suggest(name.get_ref(), groups.iter().map(|group| group.name.as_str()))
        })
    }
}

impl Layout {
    /// Moves the unclaimed tests that belong to this group into `tests`.
    fn claim_stored_tests(&mut self, group: usize, matchers: &[NameMatcher]) {
        let own = &matchers[group];
        let later = &matchers[group + 1..];
        let belongs = |test: &mut StoredTest| {
            own.matches(&test.name) && !later.iter().any(|other| own.yields_to(other, &test.name))
        };
        for test in self.unclaimed.extract_if(.., belongs) {
            self.tests.push(Test {
                name: test.name,
                group,
                place: Place::new(&test.input, None),
                input: Origin::Stored(test.input),
                answer: test.answer,
            });
        }
    }
}

/// Tests are named after groups and labels, and written to files when a problem is packed.
fn is_safe_in_file_name(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('.') && !name.contains(['/', '\\', '*', '?', '\0'])
}
