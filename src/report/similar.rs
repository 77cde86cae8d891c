//! Similar submissions, for the terminal and for the class report.

use serde_json::{Value, json};

use crate::class::Results;
use crate::text::count;

/// Empty if nothing is alike.
pub fn summary(results: &Results) -> String {
    match results.similarity.pairs.len() {
        0 => String::new(),
        pairs => format!("\nThe report shows {} of similar submissions.\n", count(pairs, "pair")),
    }
}

/// What `similar.html` and the title of its tab are filled with.
pub fn template_values(results: &Results) -> Value {
    json!({ "count": results.similarity.pairs.len() })
}

/// What `similar.js` reads. Students and problems are given by their places in the results.
pub fn script_data(results: &Results) -> Value {
    let place = |id: &String| results.students.iter().position(|student| student.id == *id);
    let pairs = results.similarity.pairs.iter().map(|pair| {
        json!({
            "problem": results.problems.iter().position(|problem| problem.id == pair.problem),
            "students": pair.students.each_ref().map(place),
            "score": pair.score,
            "lines": pair.lines,
        })
    });
    pairs.collect()
}
