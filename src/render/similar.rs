//! Similar submissions, for the terminal and for the class report.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::style::list;
use crate::course::Results;
use crate::course::similar::{GroupKind, LeftOut, SimilarGroup};
use crate::support::text::{count, one_line};

/// How many groups the terminal shows, and how many students of a list. The report has them all.
const GROUPS_SHOWN: usize = 10;
const STUDENTS_SHOWN: usize = 8;

/// Empty if nothing is alike and everything was compared.
pub fn summary(results: &Results) -> String {
    let similarity = &results.similarity;
    let line = |group: &SimilarGroup| {
        let names = names(results, &group.students, STUDENTS_SHOWN);
        format!("{}: {} ({}): {names}", group.problem, title(group), score_range(group))
    };
    let heading = format!("Similar submissions: {}", count(similarity.groups.len(), "group"));
    let groups: Vec<_> = similarity.groups.iter().map(line).collect();
    let notes = notes(results, STUDENTS_SHOWN);
    list(&heading, &groups, GROUPS_SHOWN) + &list("Not compared, or not listed", &notes, usize::MAX)
}

/// What `similar.html` and the title of its tab are filled with.
pub fn template_values(results: &Results) -> Value {
    let notes: Vec<_> = notes(results, usize::MAX).iter().map(one_line).collect();
    json!({ "count": results.similarity.groups.len(), "notes": notes })
}

/// What `similar.js` reads. Students and problems are given by their places in the results.
pub fn script_data(results: &Results) -> Value {
    let places: HashMap<_, _> =
        results.students.iter().enumerate().map(|(place, student)| (&student.id, place)).collect();
    let groups = results.similarity.groups.iter().map(|group| {
        let pairs = results.similarity.pairs_in(group).map(|pair| {
            json!({
                "students": pair.students.each_ref().map(|id| places.get(id)),
                "score": percent(pair.score),
                "lines": pair.lines,
            })
        });
        json!({
            "title": title(group),
            "scores": score_range(group),
            "problem": results.problems.iter().position(|problem| problem.id == group.problem),
            "students": group.students.iter().map(|id| places.get(id)).collect::<Vec<_>>(),
            "pairs": pairs.collect::<Vec<_>>(),
        })
    });
    groups.collect()
}

fn title(group: &SimilarGroup) -> String {
    let kind = match group.kind {
        GroupKind::Identical => "identical",
        GroupKind::Renamed => "the same but for names and details",
        GroupKind::Similar => "similar",
    };
    format!("{}, {kind}", count(group.students.len(), "student"))
}

fn score_range(group: &SimilarGroup) -> String {
    let [lowest, highest] = group.scores.map(percent);
    if lowest == highest { highest } else { format!("{lowest} to {highest}") }
}

fn percent(score: f64) -> String {
    format!("{:.0}%", 100.0 * score)
}

/// One sentence for each thing that was not compared or is not listed.
fn notes(results: &Results, most_names: usize) -> Vec<String> {
    let mut notes = Vec::new();
    for LeftOut { problem, pairs, too_short, truncated } in &results.similarity.left_out {
        if *pairs > 0 {
            let pairs = count(*pairs, "more pair");
            notes.push(format!("{problem}: {pairs} between members of the groups"));
        }
        if !too_short.is_empty() {
            let submissions = count(too_short.len(), "submission");
            let names = names(results, too_short, most_names);
            notes.push(format!("{problem}: {submissions} too short to compare: {names}"));
        }
        for source in truncated {
            let bytes = count(source.bytes_left_out, "byte");
            let name = label(results, &source.student);
            notes.push(format!("{problem}: the last {bytes} of a long submission: {name}"));
        }
    }
    notes
}

fn names(results: &Results, ids: &[String], most: usize) -> String {
    let shown: Vec<_> = ids.iter().take(most).map(|id| label(results, id)).collect();
    match ids.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn label(results: &Results, id: &str) -> String {
    let student = results.students.iter().find(|student| student.id == id);
    student.map_or_else(|| id.into(), |student| student.label())
}
