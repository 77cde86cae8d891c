//! The pages of an assignment's common mistakes, and of its similar submissions.

use serde_json::{Value, json};

use super::analysis::Latest;
use super::heading;
use super::marksheet::Records;
use crate::course::similar::SimilarPair;
use crate::site::Site;
use crate::site::http::{Outcome, Request, Response};
use crate::site::pages::done;

pub fn mistakes(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, "class/mistakes.html")
}

pub fn live_mistakes(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, "class/mistakes-live.html")
}

pub fn similar(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, "class/similar.html")
}

pub fn live_similar(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, "class/similar-live.html")
}

fn show(site: &Site, request: &Request, template: &str) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let Latest { analysis, is_current } = site.class.analyses.latest(site, &records.marksheet())?;
    let mut values = analysis.map_or(json!({}), |analysis| analysis.values.clone());
    values["assignment"] = heading::of(&records.assignment, request.arrived);
    values["is_current"] = is_current.into();
    site.page(request, template, values)
}

/// The submissions of the students `a` and `b` to `problem`, side by side.
pub fn pair(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let [problem, first, second] = ["problem", "a", "b"].map(|name| request.query.get(name));
    let is_asked_for = |pair: &&SimilarPair| {
        Some(pair.problem.as_str()) == problem
            && pair.students.each_ref().map(|id| Some(id.as_str())) == [first, second]
    };
    let analysis = site.class.analyses.latest(site, &records.marksheet())?.analysis;
    let pair = analysis.as_ref().and_then(|it| it.similarity.pairs.iter().find(is_asked_for));
    let Some((analysis, pair)) = analysis.as_ref().zip(pair) else {
        let list = format!("{}/similar", heading::address(&records.assignment.id));
        return Ok(done(list, "That pair is not among the latest findings."));
    };
    let side = |(id, stretches): (&String, &Vec<[usize; 2]>)| {
        let text = analysis.sources.text(id, &pair.problem).unwrap_or_default();
        let matches = |line| stretches.iter().any(|&[first, last]| (first..=last).contains(&line));
        let lines = text.lines().zip(1..).map(|(text, number)| (text, matches(number)));
        let mut students = analysis.values["students"].as_array().into_iter().flatten();
        json!({ "student": students.find(|one| one["id"] == **id), "lines": Vec::from_iter(lines) })
    };
    let values = json!({
        "assignment": heading::of(&records.assignment, request.arrived),
        "problem": pair.problem,
        "percent": (100.0 * pair.score).round() as u32,
        "sides": Value::from_iter(pair.students.iter().zip(&pair.lines).map(side)),
    });
    site.page(request, "class/pair.html", values)
}
