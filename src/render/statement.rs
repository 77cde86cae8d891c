//! A problem's statement as HTML: a fragment for any page, a page of its own that works offline,
//! and the pages of a handout.
//!
//! The fragment has no script, `<style>` or `style` attribute, and its images are `data:` URIs. A
//! page that holds it also needs [`STYLE`] and [`SCRIPT`], which touch nothing outside the class
//! `statement`.

mod body;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::problems::rules;
use crate::engine::{LONGEST_SAMPLE, LoadedProblem, SampleText, StudentStatement};
use crate::problem::statement::{LanguageTag, Statement, Statements};
use crate::support::error::Result;
use crate::support::template::Templates;
use crate::support::text;

pub const STYLE: &str = include_str!("statement/statement.css");
/// Makes the buttons that copy a sample work. Without it they stay hidden.
pub const SCRIPT: &str = include_str!("statement/statement.js");

const TEMPLATES: [(&str, &str); 4] = [
    ("fragment.html", include_str!("statement/fragment.html")),
    ("index.html", include_str!("statement/index.html")),
    ("page.html", include_str!("statement/page.html")),
    ("page.css", include_str!("statement/page.css")),
];

/// One `<article class="statement">`, with the title, the text, the limits and the samples. Its
/// links to the problem's files start with `folder`, which is empty for a page beside them.
pub fn fragment(shown: &StudentStatement, folder: &str) -> Result<String> {
    let body = |one: &Statement| body::html(shown.problem, &one.markdown, folder);
    let samples =
        shown.samples.iter().map(|sample| Vec::from_iter(sample.parts().map(sample_values)));
    let values = json!({
        "language": shown.language().map(LanguageTag::as_str),
        "title": shown.own_title().is_none().then(|| text::one_line(&shown.problem.title)),
        "body": shown.statement.as_ref().map(body),
        "limits": rules(shown),
        "samples": samples.collect::<Vec<_>>(),
        "longest_sample": LONGEST_SAMPLE.to_string(),
    });
    Templates::new(&TEMPLATES)?.fill("fragment.html", values)
}

/// A whole page, which needs no other file.
pub fn page(shown: &StudentStatement) -> Result<String> {
    whole_page(&shown.title(), shown.language(), &fragment(shown, "")?, &[])
}

/// The path within a handout and the text of each of its pages: one beside every statement, and an
/// index that leads to those in the `wanted` languages.
pub fn handout(
    problems: &[LoadedProblem],
    wanted: &[LanguageTag],
) -> Result<Vec<(String, String)>> {
    let mut pages = Vec::new();
    let mut listed = Vec::new();
    for loaded in problems {
        let problem = loaded.problem();
        let folder = format!("problems/{}/", problem.id);
        let statements = Statements::of(problem)?;
        let mut shown = StudentStatement::gather(loaded, wanted)?;
        listed.push(json!({
            "id": problem.id,
            "title": text::one_line(shown.title()),
            "language": shown.language().map(LanguageTag::as_str),
            "address": folder.clone() + &page_name(shown.statement.as_ref()),
            "others": links_to_others(&statements, &shown, &folder),
        }));
        let mut versions: Vec<_> = statements.0.iter().cloned().map(Some).collect();
        if versions.is_empty() {
            versions.push(None);
        }
        for version in versions {
            shown.statement = version;
            let mut links = vec![json!({ "address": "../../index.html", "text": "All problems" })];
            links.extend(links_to_others(&statements, &shown, ""));
            let content = fragment(&shown, "")?;
            let page = whole_page(&shown.title(), shown.language(), &content, &links)?;
            pages.push((folder.clone() + &page_name(shown.statement.as_ref()), page));
        }
    }
    let index = Templates::new(&TEMPLATES)?.fill("index.html", json!({ "problems": listed }))?;
    let index = whole_page("Problems", Some(&LanguageTag::english()), &index, &[])?;
    pages.push(("index.html".into(), index));
    Ok(pages)
}

/// `statement.th.html` for `statement.th.md`.
fn page_name(statement: Option<&Statement>) -> String {
    let name = statement.map(|statement| statement.file.name());
    format!("{}.html", name.as_deref().map_or("statement", |name| name.trim_end_matches(".md")))
}

/// A link to the page of each statement but the one shown.
fn links_to_others(statements: &Statements, shown: &StudentStatement, folder: &str) -> Vec<Value> {
    let shown_file = shown.statement.as_ref().map(|statement| &statement.file);
    let link = |other: &Statement| {
        let text = other.language.as_ref().map_or("original", LanguageTag::as_str);
        json!({ "address": format!("{folder}{}", page_name(Some(other))), "text": text })
    };
    statements.0.iter().filter(|other| Some(&other.file) != shown_file).map(link).collect()
}

fn whole_page(
    title: &str,
    language: Option<&LanguageTag>,
    content: &str,
    links: &[Value],
) -> Result<String> {
    let values = json!({
        "title": text::one_line(title),
        "language": language.map(LanguageTag::as_str),
        "content": content,
        "links": links,
        "style": STYLE,
        "script": SCRIPT,
    });
    Templates::new(&TEMPLATES)?.fill("page.html", values)
}

/// What is shown spells out invisible characters, so the text to copy is given apart. A sample that
/// is cut, or is not text, cannot be copied.
fn sample_values((title, sample): (&str, &SampleText)) -> Value {
    let exact = str::from_utf8(&sample.bytes).ok().filter(|_| !sample.is_cut);
    json!({
        "title": title,
        "shown": text::visible(&sample.bytes),
        "to_copy": exact.map(|text| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()),
        "is_cut": sample.is_cut,
    })
}
