//! The address of a problem's page, made and read.

use crate::site::catalog::{Contents, Task};
use crate::site::http::{Outcome, Request};
use crate::site::pages::for_address;

/// A problem within an assignment, or outside any.
#[derive(Clone, Copy)]
pub struct ProblemAddress<'a> {
    pub problem: &'a str,
    pub assignment: Option<&'a str>,
}

impl<'a> ProblemAddress<'a> {
    pub fn of(task: &'a Task) -> Self {
        let assignment = task.assignment.as_ref().map(|assignment| assignment.id.as_str());
        Self { problem: task.problem.id.as_str(), assignment }
    }

    pub fn page(self) -> String {
        self.with("", &[])
    }

    /// `below` follows the page's path, as `/submit` does.
    pub fn with(self, below: &str, query: &[(&str, &str)]) -> String {
        let assignment = self.assignment.map(|id| ("assignment", id));
        let path = format!("/problems/{}{below}", for_address(self.problem));
        with_query(&path, assignment.into_iter().chain(query.iter().copied()))
    }
}

pub fn with_query<'a>(path: &str, query: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
    if query.is_empty() { path.into() } else { format!("{path}?{query}") }
}

/// The task that the path's `{id}` and the query's `assignment` name.
pub fn requested_task(contents: &Contents, request: &Request) -> Outcome<Task> {
    let problem: String = request.parameter("id")?;
    contents.task(request.user()?, &problem, request.query.filled("assignment"), request.arrived)
}
