//! Picks one of a package's statements, turns it into `statement.md`, and finds the title.

use super::metadata::Metadata;
use crate::formats::imported::{Contents, ImportedProblem};
use crate::formats::kattis::round_trip::MARKDOWN_SOURCE;
use crate::formats::latex::{self, escape_markdown, fenced};
use crate::formats::names::file_name;
use crate::formats::notes::first_few;
use crate::formats::options::ImportOptions;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::support::error::{Error, Result};
use crate::support::text;

/// The newer and the older name of the statements' folder.
const FOLDERS: [&str; 2] = ["statement", "problem_statement"];
const PICTURES: [&str; 5] = [".png", ".jpg", ".jpeg", ".svg", ".pdf"];

/// The kinds of statement, from the best to convert to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Markdown,
    Latex,
    PlainText,
    Pdf,
    Html,
}

/// A file with a name like `problem.sv.tex`.
struct Statement<'a> {
    path: &'a str,
    language: &'a str,
    kind: Kind,
}

pub fn read(
    package: &Package,
    metadata: &Metadata,
    options: &ImportOptions,
    imported: &mut ImportedProblem,
) -> Result<()> {
    let chosen = choose(package, options, imported)?;
    copy_sources(package, imported)?;
    let text = match &chosen {
        Some(Statement { path, kind: Kind::Markdown | Kind::Latex | Kind::PlainText, .. }) => {
            package.text(path)?
        }
        _ => String::new(),
    };
    let language = chosen.as_ref().map_or("en", |statement| statement.language);
    let title = title_in_yaml(&metadata.yaml, language)?
        .or_else(|| latex::problem_name(&text))
        .or_else(|| metadata.domjudge_name.clone());
    if let Some(title) = title {
        imported.manifest.title = title;
    }
    let Some(statement) = chosen else {
        imported.note("The package has no statement; write one in statement.md.");
        return Ok(());
    };
    let markdown = to_markdown(package, metadata, &statement, &text, imported)?;
    let markdown = format!("{}{}\n", markdown.trim_end(), sample_dialogues(package)?);
    imported.add_file("statement.md", Contents::Text(markdown));
    Ok(())
}

impl<'a> Statement<'a> {
    fn from_path(path: &'a str) -> Option<Self> {
        let rest = file_name(path).strip_prefix("problem.")?;
        let (language, extension) = rest.split_once('.').unwrap_or(("en", rest));
        let kind = match extension {
            "md" => Kind::Markdown,
            "tex" => Kind::Latex,
            "txt" => Kind::PlainText,
            "pdf" => Kind::Pdf,
            "html" => Kind::Html,
            _ => return None,
        };
        let is_language_code = language.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        is_language_code.then_some(Self { path, language, kind })
    }
}

/// The statement in the language that the user asked for. If they did not ask, the one in English,
/// or else the first.
fn choose<'a>(
    package: &'a Package,
    options: &ImportOptions,
    imported: &mut ImportedProblem,
) -> Result<Option<Statement<'a>>> {
    let paths = FOLDERS.into_iter().chain([""]).flat_map(|folder| package.entries(folder));
    let mut statements: Vec<_> = paths.filter_map(Statement::from_path).collect();
    let wanted = options.language.as_deref().unwrap_or("en");
    statements.sort_by_key(|one| (one.language != wanted, one.language, one.kind));
    let mut languages: Vec<_> = statements.iter().map(|statement| statement.language).collect();
    languages.dedup();
    match languages[..] {
        [first, ..] if options.language.is_some() && first != wanted => {
            return Err(Error::input(format!("{} has no statement in `{wanted}`", package.shown))
                .remedy(format!("give --language one of: {}", languages.join(", "))));
        }
        [first, _, ..] => imported.note(format!(
            "The statement is the one in {first}; --language picks another: {}.",
            first_few(&languages[1..])
        )),
        _ => {}
    }
    Ok(statements.into_iter().next())
}

/// Copies the statements' folder to `original/`. Pictures go beside `statement.md` instead, where
/// its links lead.
fn copy_sources(package: &Package, imported: &mut ImportedProblem) -> Result<()> {
    for folder in FOLDERS {
        for path in package.files_under(folder) {
            let name = &path[folder.len() + 1..];
            let is_picture = PICTURES.iter().any(|end| name.to_lowercase().ends_with(end));
            let destination = if is_picture { name.into() } else { format!("original/{name}") };
            imported.add_file(destination, Contents::Copied(package.file(path)?));
        }
    }
    Ok(())
}

/// The `name` in `problem.yaml`, which is one title or a map from languages to titles.
fn title_in_yaml(problem_yaml: &Yaml, language: &str) -> Result<Option<String>> {
    let name = match problem_yaml.get("name") {
        Some(names) if names.is_map() => {
            names.get(language).or(names.pairs()?.first().map(|(_, name)| name))
        }
        name => name,
    };
    let title = name.map(Yaml::text).transpose()?;
    Ok(title.filter(|title| !title.trim().is_empty()).map(String::from))
}

/// Converts the statement's `text`. A PDF or an HTML page is copied and linked instead.
fn to_markdown(
    package: &Package,
    metadata: &Metadata,
    statement: &Statement,
    text: &str,
    imported: &mut ImportedProblem,
) -> Result<String> {
    let path = statement.path;
    let heading = format!("# {}\n\n", escape_markdown(&text::one_line(&imported.manifest.title)));
    let body = match statement.kind {
        Kind::Markdown => {
            let expanded = metadata.constants.expand(text);
            expanded.replace("{{nextsample}}", "").replace("{{remainingsamples}}", "")
        }
        Kind::Latex => match exported_from(package, &imported.manifest.title, text) {
            Some(original) => return Ok(original),
            None => {
                let latex = metadata.constants.expand_between(text, "\\constant{", "}");
                convert_latex(path, &latex, imported)
            }
        },
        Kind::PlainText => fenced(text).trim_start().into(),
        Kind::Pdf | Kind::Html => {
            let name = file_name(path);
            imported.add_file(name, Contents::Copied(package.file(path)?));
            imported.note(format!("statement.md only points to {name}, which is not text."));
            format!("The statement is in [{name}]({name}).")
        }
    };
    Ok(heading + &body)
}

fn convert_latex(path: &str, latex: &str, imported: &mut ImportedProblem) -> String {
    let (markdown, unknown_commands) = latex::as_markdown(latex);
    let caveat = if unknown_commands.is_empty() {
        String::new()
    } else {
        format!(", which still holds {}", first_few(&unknown_commands))
    };
    imported.note(format!("{path} was turned into statement.md{caveat}; read it over."));
    markdown
}

/// The Markdown that an export made this LaTeX from, if neither has been changed since.
fn exported_from(package: &Package, title: &str, latex: &str) -> Option<String> {
    let markdown = package.text(&format!("problem_statement/{MARKDOWN_SOURCE}")).ok()?;
    let has_picture = |name: &str| package.has(&format!("problem_statement/{name}"));
    (latex::from_markdown(title, &markdown, has_picture).latex == latex).then_some(markdown)
}

/// A section for each `.interaction` file among the samples, to end the statement with.
fn sample_dialogues(package: &Package) -> Result<String> {
    let paths = package.files_under("data/sample").filter(|path| path.ends_with(".interaction"));
    let mut markdown = String::new();
    for (number, path) in (1..).zip(paths) {
        markdown += &format!("\n\n## Sample dialogue {number}\n\n");
        markdown += "The judge writes the `<` lines, and you the `>` lines.";
        markdown += fenced(&package.text(path)?).trim_end();
    }
    Ok(markdown)
}
