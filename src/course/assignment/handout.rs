//! What students are given of an assignment. Each fact is named here, so nothing of `[students]`
//! and none of the file's comments can reach a handout.

use jiff::Timestamp;
use serde_json::json;

use super::Assignment;
use crate::problem::{Points, Problem};
use crate::support::error::Result;
use crate::support::template::Templates;
use crate::support::text::one_line;
use crate::support::time;

impl Assignment {
    /// The handout's `README.md`: the title, the points, the deadlines and the penalty.
    pub fn readme(&self, problems: &[Problem]) -> Result<String> {
        let show = |moment: Option<Timestamp>| Some(time::show_moment(moment?, self.offset));
        let line = |problem: &Problem| {
            let (title, points) = (as_markdown(&problem.title), self.points(&problem.id));
            json!({ "id": problem.id, "title": title, "points": points })
        };
        let late = self.late.map(|late| {
            json!({ "percent": late.percent.to_string(), "per": late.per.map(time::show_length) })
        });
        let values = json!({
            "title": as_markdown(&self.title),
            "problems": problems.iter().map(line).collect::<Vec<_>>(),
            "total": self.problems.iter().map(|(_, points)| *points).sum::<Points>(),
            "opens": show(self.opens),
            "due": show(self.deadline.due),
            "closes": show(self.deadline.closes),
            "late": late,
            "languages": self.languages.in_words().as_deref().map(as_markdown),
            "counts": self.counts,
        });
        Templates::new(&[("md", include_str!("handout.md.jinja"))])?.fill("md", values)
    }
}

/// Keeps a title from being read as markup.
fn as_markdown(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().collect();
    let mut escaped = String::new();
    for character in one_line(words.join(" ")).chars() {
        if "\\`*_[]<>$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
