//! Picks one of a package's statements, writes it as Markdown, and finds the title.

use super::Draft;
use super::metadata::Metadata;
use crate::formats::latex::{self, escape_markdown, fenced};
use crate::formats::yaml::Yaml;
use crate::formats::{MARKDOWN_SOURCE, base, some_of};
use crate::support::error::{Error, Result};
use crate::support::{files, text};

/// Best first.
const KINDS: [&str; 5] = ["md", "tex", "txt", "pdf", "html"];
const PICTURES: [&str; 5] = [".png", ".jpg", ".jpeg", ".svg", ".pdf"];

struct Statement<'a> {
    path: &'a str,
    language: &'a str,
    kind: &'a str,
}

pub fn convert(draft: &mut Draft, metadata: &Metadata) -> Result<()> {
    let package = draft.package;
    let chosen = choose(draft)?;
    for folder in ["statement", "problem_statement"] {
        for path in package.files_under(folder) {
            let within = &path[folder.len() + 1..];
            // Beside statement.md, a picture is where the statement says it is.
            let is_shown = PICTURES.iter().any(|end| within.to_lowercase().ends_with(end));
            package.copy(
                path,
                &draft.folder.join(if is_shown { "" } else { "original" }).join(within),
            )?;
        }
    }
    let text = match &chosen {
        Some(statement) if KINDS[..3].contains(&statement.kind) => package.text(statement.path)?,
        _ => String::new(),
    };
    let language = chosen.as_ref().map_or("en", |statement| statement.language);
    let named = title(metadata.yaml.get("name"), language)?.or_else(|| latex::problem_name(&text));
    if let Some(title) = named.or(metadata.name.clone()) {
        draft.manifest.title = title;
    }
    let Some(Statement { path, kind, .. }) = chosen else {
        draft.notes.push("The package has no statement; write one in statement.md.".into());
        return Ok(());
    };
    let heading = format!("# {}\n\n", escape_markdown(&text::one_line(&draft.manifest.title)));
    let mut markdown = match kind {
        "md" => {
            heading
                + &metadata
                    .constants
                    .expand(&text)
                    .replace("{{nextsample}}", "")
                    .replace("{{remainingsamples}}", "")
        }
        "tex" => exported_from(draft, &text).unwrap_or_else(|| {
            let (markdown, unknown) =
                latex::as_markdown(&metadata.constants.expand_between(&text, "\\constant{", "}"));
            let left = if unknown.is_empty() {
                String::new()
            } else {
                format!(", which still holds {}", some_of(&unknown))
            };
            draft.notes.push(format!("{path} was turned into statement.md{left}; read it over."));
            heading + &markdown
        }),
        "txt" => heading + fenced(&text).trim_start(),
        _ => {
            package.copy(path, &draft.folder.join(base(path)))?;
            draft
                .notes
                .push(format!("statement.md only points to {}, which is not text.", base(path)));
            format!("{heading}The statement is in [{0}]({0}).", base(path))
        }
    };
    markdown.truncate(markdown.trim_end().len());
    for (number, path) in
        (1..).zip(package.files_under("data/sample").filter(|path| path.ends_with(".interaction")))
    {
        markdown += &format!(
            "\n\n## Sample dialogue {number}\n\nThe judge writes the `<` lines, and you the `>` lines."
        );
        markdown += fenced(&package.text(path)?).trim_end();
    }
    files::write(&draft.folder.join("statement.md"), markdown + "\n")
}

/// The one in the language that was asked for, or else in English, or else the first.
fn choose<'a>(draft: &mut Draft<'a>) -> Result<Option<Statement<'a>>> {
    let parse = |path: &'a str| {
        let rest = base(path).strip_prefix("problem.")?;
        let (language, kind) = rest.split_once('.').unwrap_or(("en", rest));
        let is_code = language.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        (is_code && KINDS.contains(&kind)).then_some(Statement { path, language, kind })
    };
    let folders = ["statement", "problem_statement", ""].into_iter();
    let mut all: Vec<_> =
        folders.flat_map(|folder| draft.package.entries(folder)).filter_map(parse).collect();
    let wanted = draft.choices.language.as_deref().unwrap_or("en");
    all.sort_by_key(|it| {
        (it.language != wanted, it.language, KINDS.iter().position(|kind| *kind == it.kind))
    });
    let mut languages: Vec<_> = all.iter().map(|statement| statement.language).collect();
    languages.dedup();
    match languages[..] {
        [first, ..] if draft.choices.language.is_some() && first != wanted => {
            return Err(Error::input(format!(
                "{} has no statement in `{wanted}`",
                draft.package.shown
            ))
            .remedy(format!("give --language one of: {}", languages.join(", "))));
        }
        [first, _, ..] => draft.notes.push(format!(
            "The statement is the one in {first}; --language picks another: {}.",
            some_of(&languages[1..])
        )),
        _ => {}
    }
    Ok(all.into_iter().next())
}

fn title(name: Option<&Yaml>, language: &str) -> Result<Option<String>> {
    let name = match name {
        Some(names) if names.is_map() => {
            names.get(language).or(names.pairs()?.first().map(|(_, name)| name))
        }
        name => name,
    };
    Ok(name.map(Yaml::text).transpose()?.filter(|name| !name.trim().is_empty()).map(String::from))
}

/// The Markdown that an export made this LaTeX from, if neither has been changed since.
fn exported_from(draft: &Draft, latex: &str) -> Option<String> {
    let markdown = draft.package.text(&format!("problem_statement/{MARKDOWN_SOURCE}")).ok()?;
    let exists = |name: &str| draft.package.has(&format!("problem_statement/{name}"));
    (latex::from_markdown(&draft.manifest.title, &markdown, exists).latex == latex)
        .then_some(markdown)
}
