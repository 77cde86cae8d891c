//! Turns a package's statements into `statement.md` and its translations, and finds the title.

use super::metadata::Metadata;
use crate::formats::imported::{Contents, ImportedProblem};
use crate::formats::kattis::round_trip::{MARKDOWN_SOURCE, translation_source};
use crate::formats::latex::{self, escape_markdown, fenced};
use crate::formats::names::file_name;
use crate::formats::notes::first_few;
use crate::formats::options::ImportOptions;
use crate::formats::package::Package;
use crate::formats::yaml::Yaml;
use crate::problem::statement::{LanguageTag, MAIN_FILE, language_mark, language_of};
use crate::support::error::{Error, Result};
use crate::support::text;

/// The newer and the older name of the statements' folder.
const FOLDERS: [&str; 2] = ["statement", "problem_statement"];
const PICTURES: [&str; 7] = [".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg", ".pdf"];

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
    let statements = one_for_each_language(package, options)?;
    copy_sources(package, imported)?;
    let main_text = statements.first().map(|main| main.text(package)).transpose()?;
    let main_text = main_text.unwrap_or_default();
    let language = statements.first().map_or("en", |statement| statement.language);
    let title = title_in_yaml(&metadata.yaml, language)?
        .or_else(|| latex::problem_name(&main_text))
        .or_else(|| metadata.domjudge_name.clone());
    if let Some(title) = title {
        imported.manifest.title = title;
    }
    let Some((main, translations)) = statements.split_first() else {
        imported.note("The package has no statement; write one in statement.md.");
        return Ok(());
    };
    let title = imported.manifest.title.clone();
    let mut markdown = to_markdown(package, metadata, main, &title, MAIN_FILE, imported)?;
    if let Some(language) = LanguageTag::new(main.language)
        && language_of(&markdown).as_ref() != Some(&language)
    {
        markdown += &format!("\n{}\n", language_mark(&language));
    }
    imported.add_file(MAIN_FILE, Contents::Text(markdown));

    let mut names = Vec::new();
    for translation in translations {
        let Some(language) = LanguageTag::new(translation.language) else {
            imported
                .note(format!("{} names no known language, and is left out.", translation.path));
            continue;
        };
        let named = metadata.yaml.get("name").filter(|names| names.is_map());
        let own_title = match named.and_then(|names| names.get(translation.language)) {
            Some(name) => Some(name.text()?.to_string()),
            None => latex::problem_name(&translation.text(package)?),
        };
        let name = format!("statement.{language}.md");
        let title = own_title.as_ref().unwrap_or(&title);
        let markdown = to_markdown(package, metadata, translation, title, &name, imported)?;
        imported.add_file(&name, Contents::Text(markdown));
        names.push(name);
    }
    if !names.is_empty() {
        let (language, names) = (main.language, first_few(&names));
        imported.note(format!("statement.md is the one in {language}; the others are {names}."));
    }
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

    /// Empty for a PDF or an HTML page.
    fn text(&self, package: &Package) -> Result<String> {
        match self.kind {
            Kind::Markdown | Kind::Latex | Kind::PlainText => package.text(self.path),
            Kind::Pdf | Kind::Html => Ok(String::new()),
        }
    }
}

/// The best statement in each language. The language that the user asked for comes first, or
/// English if they did not ask.
fn one_for_each_language<'a>(
    package: &'a Package,
    options: &ImportOptions,
) -> Result<Vec<Statement<'a>>> {
    let paths = FOLDERS.into_iter().chain([""]).flat_map(|folder| package.entries(folder));
    let mut statements: Vec<_> = paths.filter_map(Statement::from_path).collect();
    let wanted = options.language.as_deref().unwrap_or("en");
    statements.sort_by_key(|one| (one.language != wanted, one.language, one.kind));
    statements.dedup_by_key(|statement| statement.language);
    let languages: Vec<_> = statements.iter().map(|statement| statement.language).collect();
    if options.language.is_some() && languages.first().is_some_and(|first| *first != wanted) {
        return Err(Error::input(format!("{} has no statement in `{wanted}`", package.shown))
            .remedy(format!("give --language one of: {}", languages.join(", "))));
    }
    Ok(statements)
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

/// The text of the file `new_name`. A PDF or an HTML page is copied and linked instead.
fn to_markdown(
    package: &Package,
    metadata: &Metadata,
    statement: &Statement,
    title: &str,
    new_name: &str,
    imported: &mut ImportedProblem,
) -> Result<String> {
    let path = statement.path;
    let text = statement.text(package)?;
    let heading = format!("# {}\n\n", escape_markdown(&text::one_line(title)));
    let markdown = match statement.kind {
        Kind::Markdown => {
            let expanded = metadata.constants.expand(&text);
            heading + &expanded.replace("{{nextsample}}", "").replace("{{remainingsamples}}", "")
        }
        Kind::Latex => exported_from(package, statement, &text).unwrap_or_else(|| {
            let latex = metadata.constants.expand_between(&text, "\\constant{", "}");
            heading + &with_extensions(package, convert_latex(path, &latex, new_name, imported))
        }),
        Kind::PlainText => heading + fenced(&text).trim_start(),
        Kind::Pdf | Kind::Html => {
            // A statement may link to a page only if that is an attachment.
            let folder = if statement.kind == Kind::Html { "attachments/" } else { "" };
            let name = format!("{folder}{}", file_name(path));
            imported.add_file(&name, Contents::Copied(package.file(path)?));
            imported.note(format!("{new_name} only points to {name}, which is not text."));
            format!("{heading}The statement is in [{name}]({name}).")
        }
    };
    Ok(format!("{}{}\n", markdown.trim_end(), sample_dialogues(package)?))
}

fn convert_latex(
    path: &str,
    latex: &str,
    new_name: &str,
    imported: &mut ImportedProblem,
) -> String {
    let (markdown, unknown_commands) = latex::as_markdown(latex);
    let caveat = if unknown_commands.is_empty() {
        String::new()
    } else {
        format!(", which still holds {}", first_few(&unknown_commands))
    };
    imported.note(format!("{path} was turned into {new_name}{caveat}; read it over."));
    markdown
}

/// LaTeX may name a picture without its extension, which Markdown needs.
fn with_extensions(package: &Package, mut markdown: String) -> String {
    let image = |name: &str| format!("![](<{}>)", escape_markdown(name));
    for extension in PICTURES {
        for folder in FOLDERS {
            for name in package.files_under(folder).map(|path| &path[folder.len() + 1..]) {
                if let Some(stem) = name.strip_suffix(extension) {
                    markdown = markdown.replace(&image(stem), &image(name));
                }
            }
        }
    }
    markdown
}

/// The Markdown that an export made this LaTeX from, if neither has been changed since.
fn exported_from(package: &Package, statement: &Statement, latex: &str) -> Option<String> {
    let title = latex::problem_name(latex)?;
    let has_picture = |name: &str| package.has(&format!("problem_statement/{name}"));
    [translation_source(statement.language), MARKDOWN_SOURCE.into()]
        .iter()
        .filter_map(|name| package.text(&format!("problem_statement/{name}")).ok())
        .find(|markdown| latex::from_markdown(&title, markdown, has_picture).latex == latex)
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
