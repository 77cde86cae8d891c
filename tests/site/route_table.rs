//! Reads `routes.txt`, and visits its routes with each of a test's own ids.

use std::collections::BTreeMap;

use crate::running::Client;
use crate::wire::{Answer, Wire};

pub struct Row {
    pub method: &'static str,
    pub route: &'static str,
    /// For nobody, another student, the owner, an assistant and an instructor.
    pub statuses: Vec<&'static str>,
}

/// What to put for each parameter, by the part of the path that comes before it.
pub type Parameters<'a> = [(&'a str, Vec<String>)];

pub fn rows() -> Vec<Row> {
    let lines = include_str!("routes.txt").lines();
    let row = |line: &'static str| {
        let words: Vec<_> = line.split_whitespace().collect();
        Row { method: words[0], route: words[1], statuses: words[2..].into() }
    };
    lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(row).collect()
}

pub fn values<T: ToString>(all: impl IntoIterator<Item = T>) -> Vec<String> {
    all.into_iter().map(|value| value.to_string()).collect()
}

impl Row {
    /// The route's path with each choice of its parameters.
    pub fn paths(&self, parameters: &Parameters) -> Vec<String> {
        let route = self.route.replace("/assets/{version}/{name}", "/assets/any/site.css");
        let parts: Vec<_> = route.split('/').collect();
        let mut paths = vec![String::new()];
        for (before, part) in parts.iter().zip(&parts[1..]) {
            let mut choices = vec![part.to_string()];
            if part.starts_with('{') {
                let given = parameters.iter().find(|(name, _)| name == before);
                choices = given.unwrap_or_else(|| panic!("no value for {route}")).1.clone();
            }
            let extend =
                |path: &String| values(choices.iter().map(|last| format!("{path}/{last}")));
            paths = paths.iter().flat_map(extend).collect();
        }
        paths
    }
}

/// Gets every route with every choice of parameters, and then the `more` addresses.
pub fn visit_all(
    user: &Client,
    parameters: &Parameters,
    more: &[String],
) -> BTreeMap<String, Answer> {
    let readable = rows().into_iter().filter(|row| row.method == "GET");
    let paths = readable.flat_map(|row| row.paths(parameters)).chain(more.iter().cloned());
    paths.map(|path| (path.clone(), Wire::ask(user, &format!("GET {path}")))).collect()
}
