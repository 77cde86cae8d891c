//! Checks a group's `demands`, and finds the groups whose tests they borrow.

use super::{GroupReader, GroupTable};
use crate::problem::{Demand, Group, Scoring};
use crate::support::error::{Error, Result};

impl GroupReader<'_> {
    /// The group's `tests_of`, as indices into the `earlier` groups. A group that needs tests and
    /// has none borrows them all.
    pub(super) fn lenders_of_tests(
        &self,
        table: &GroupTable,
        has_own_tests: bool,
        earlier: &[Group],
        group_error: impl Fn(&str) -> Error,
    ) -> Result<Vec<usize>> {
        let GroupTable { demands, tests_of, .. } = table;
        if demands.is_empty() && !tests_of.is_empty() {
            return Err(group_error("has `tests_of` but no `demands`")
                .remedy("add `demands`, or use `requires` to depend on those groups"));
        }
        let is_repeated = |&at: &usize| demands[..at].contains(&demands[at]);
        if let Some(at) = (0..demands.len()).find(is_repeated) {
            return Err(
                group_error(&format!("demands `{}` twice", demands[at])).remedy("remove one")
            );
        }
        if !demands.is_empty() && table.scoring == Scoring::Each {
            return Err(group_error("has `demands`, so its points cannot be shared")
                .remedy("remove `scoring`, and give each demand a group of its own"));
        }
        let mut lenders = Vec::new();
        for name in tests_of {
            let index = self.earlier_group(name, earlier)?;
            if earlier[index].tests.is_empty() {
                let cause = format!("the group `{name}` has no tests of its own");
                return Err(self.document.error(name.span(), cause).remedy("name one that has"));
            }
            lenders.push(index);
        }
        lenders.sort_unstable();
        lenders.dedup();
        if lenders.is_empty() && !has_own_tests && demands.iter().copied().any(Demand::needs_tests)
        {
            lenders.extend((0..earlier.len()).filter(|&index| !earlier[index].tests.is_empty()));
            if lenders.is_empty() {
                return Err(group_error("has no tests on which to check its demands")
                    .remedy("write it below a group that has tests"));
            }
        }
        Ok(lenders)
    }
}
