//! Turns the LaTeX that statements usually hold into Markdown. An unknown command stays as it was
//! written, and is reported.

use std::collections::BTreeSet;

use super::markdown::{self, escape, fenced};
use super::symbols;
use super::syntax::{
    MATH_ENVIRONMENTS, take_between, take_braced, take_character, take_command_name, take_options,
};
use crate::problem::statement::formula::Formula;

/// Braces nested deeper than this are kept as text, which bounds the recursion.
const DEEPEST: usize = 40;
/// The most bytes to convert. Each brace that is never closed costs a search to the end.
const LONGEST: usize = 64 * 1024;
/// Commands that only concern the look of a page, and are dropped.
const LAYOUT_COMMANDS: &str = "noindent centering hline toprule midrule bottomrule small \
    footnotesize tiny scriptsize normalsize large Large LARGE huge Huge smallskip medskip bigskip \
    newpage clearpage pagebreak hfill vfill bf it tt em nextsample remainingsamples textrm \
    textnormal textsc underline mbox text caption - / @";
const MATH_DELIMITERS: [(&str, &str); 4] =
    [("$$", "$$"), ("\\[", "\\]"), ("\\(", "\\)"), ("$", "$")];
/// Quotation marks and dashes, as they are written and as they are printed. Longer ones come first.
const LIGATURES: [(&str, &str); 5] =
    [("``", "“"), ("''", "”"), ("`", "‘"), ("---", "—"), ("--", "–")];

/// Returns the Markdown, and the commands that were not understood.
pub fn as_markdown(latex: &str) -> (String, Vec<String>) {
    if latex.len() > LONGEST {
        let unconverted = fenced(latex).trim_start().into();
        return (unconverted, vec!["all its LaTeX, being over 64 KiB".into()]);
    }
    let mut reader = Reader::default();
    let markdown = tidy_blank_lines(&reader.convert(latex));
    (markdown, reader.unknown_commands.into_iter().collect())
}

/// The title that a statement gives itself, as plain text.
pub fn problem_name(latex: &str) -> Option<String> {
    let plain = latex.lines().find_map(|line| line.trim().strip_prefix("%% plainproblemname:"));
    let typeset = || {
        let (_, mut rest) = latex.split_once("\\problemname")?;
        let name = take_braced(&mut rest).filter(|name| name.len() <= LONGEST)?;
        Some(Reader { is_literal: true, ..Reader::default() }.convert(name))
    };
    let name = plain.map(String::from).or_else(typeset)?;
    Some(name.trim().to_string()).filter(|name| !name.is_empty())
}

/// Outside blocks of code, trims the end of each line and joins blank lines into one.
fn tidy_blank_lines(markdown: &str) -> String {
    let mut tidied = String::new();
    let mut open_fence = None;
    for line in markdown.lines() {
        match open_fence {
            None if line.starts_with("```") => open_fence = Some(line),
            Some(fence) if fence == line => open_fence = None,
            _ => {}
        }
        if open_fence.is_some() {
            tidied.extend([line, "\n"]);
        } else if !line.trim().is_empty() {
            tidied.extend([line.trim_end(), "\n"]);
        } else if !tidied.is_empty() && !tidied.ends_with("\n\n") {
            tidied.push('\n');
        }
    }
    tidied
}

/// A formula as Markdown takes it: with no comment, no line break, and no space at either end.
fn on_one_line(formula: &str) -> String {
    let comment_start = |line: &str| {
        let comment = line.match_indices('%').find(|(at, _)| !line[..*at].ends_with('\\'));
        comment.map_or(line.len(), |(at, _)| at)
    };
    let words = formula.lines().flat_map(|line| line[..comment_start(line)].split_whitespace());
    let source = words.collect::<Vec<_>>().join(" ");
    // What is left of a final `\ ` would escape the closing sign.
    let backslashes = source.len() - source.trim_end_matches('\\').len();
    source[..source.len() - backslashes % 2].trim_end().into()
}

/// A method with a parameter `rest` converts the start of that text, and moves `rest` past it.
#[derive(Default)]
struct Reader {
    unknown_commands: BTreeSet<String>,
    /// Whether the text is for code or a title, where Markdown's markup and escapes would show.
    is_literal: bool,
    /// How many calls of `convert` are under way.
    depth: usize,
    /// For each open list, the marker of its items.
    list_markers: Vec<&'static str>,
}

impl Reader {
    fn convert(&mut self, latex: &str) -> String {
        if self.depth == DEEPEST {
            return self.plain(latex);
        }
        self.depth += 1;
        let mut converted = String::new();
        let mut rest = latex;
        while !rest.is_empty() {
            let piece = self.piece(&mut rest);
            let starts_line =
                converted.ends_with('\n') || (converted.is_empty() && self.depth == 1);
            match piece.as_str() {
                // In Markdown, an indented line would be code.
                " " if starts_line => {}
                // These marks would start a list, or make the line above a heading.
                "-" | "+" | "=" if starts_line => converted.extend(["\\", &piece]),
                _ => converted += &piece,
            }
        }
        self.depth -= 1;
        converted
    }

    /// Converts one formula, ligature, group in braces, comment, command or character.
    fn piece(&mut self, rest: &mut &str) -> String {
        if let Some(formula) = self.formula(rest) {
            return formula;
        }
        if let Some(ligature) = self.ligature(rest) {
            return ligature.into();
        }
        if rest.starts_with('{')
            && let Some(group) = self.argument(rest)
        {
            return group;
        }
        match take_character(rest) {
            "%" => {
                *rest = rest.split_once('\n').map_or("", |(_, after)| after);
                // A blank line after a comment still ends the paragraph.
                if rest.starts_with('\n') { "\n".into() } else { String::new() }
            }
            "~" | "\t" => " ".into(),
            "\\" => self.command(rest),
            character => self.plain(character),
        }
    }

    /// A formula stays one, except in code or a title, where it becomes text.
    fn formula(&self, rest: &mut &str) -> Option<String> {
        let (open, inside) = MATH_DELIMITERS
            .into_iter()
            .find_map(|(open, close)| Some((open, take_between(rest, open, close)?)))?;
        if self.is_literal {
            return Some(
                Formula::read(inside).map_or(format!("${inside}$"), |formula| formula.text),
            );
        }
        let source = on_one_line(inside);
        Some(match open {
            _ if source.is_empty() => source,
            "$$" | "\\[" => format!("\n\n$${source}$$\n\n"),
            // A comment keeps the closing sign from being read as a price's, or as half of `$$`.
            _ if rest.starts_with(|c: char| c.is_ascii_digit() || c == '$') => {
                format!("${source}$<!---->")
            }
            _ => format!("${source}$"),
        })
    }

    fn ligature(&self, rest: &mut &str) -> Option<&'static str> {
        if self.is_literal {
            return None;
        }
        let (written, printed) = LIGATURES.iter().find(|(written, _)| rest.starts_with(written))?;
        *rest = &rest[written.len()..];
        Some(printed)
    }

    /// Converts a command whose backslash has been read.
    fn command(&mut self, rest: &mut &str) -> String {
        let name = take_command_name(rest);
        if name.len() > 1 {
            *rest = rest.trim_start_matches('*');
        }
        let after_name = *rest;
        if let Some(converted) = self.known_command(name, rest) {
            return converted;
        }
        // Keep the command as it was written, with all its arguments.
        *rest = after_name;
        while rest.starts_with('{') && take_braced(rest).is_some() {}
        let arguments = &after_name[..after_name.len() - rest.len()];
        let environment = if name == "begin" { arguments } else { "" };
        self.unknown_commands.insert(format!("\\{name}{environment}"));
        self.plain(&format!("\\{name}{arguments}"))
    }

    /// Returns `None` if the command is unknown, or lacks an argument.
    fn known_command(&mut self, name: &str, rest: &mut &str) -> Option<String> {
        Some(match name {
            "problemname" | "vspace" | "hspace" | "label" | "cline" => {
                take_braced(rest)?;
                String::new()
            }
            "section" => format!("\n\n## {}\n\n", self.argument(rest)?),
            "subsection" | "subsubsection" | "paragraph" => {
                format!("\n\n### {}\n\n", self.argument(rest)?)
            }
            "textbf" | "emph" | "textit" if self.is_literal => self.argument(rest)?,
            "textbf" => format!("**{}**", self.argument(rest)?.trim()),
            "emph" | "textit" => format!("*{}*", self.argument(rest)?.trim()),
            "texttt" => {
                let was_literal = std::mem::replace(&mut self.is_literal, true);
                let inside = self.argument(rest);
                self.is_literal = was_literal;
                self.code(&inside?)
            }
            "verb" => {
                let delimiter = rest.chars().next()?.to_string();
                self.code(take_between(rest, &delimiter, &delimiter)?)
            }
            "url" => self.code(take_braced(rest)?),
            "href" => {
                let address = take_braced(rest)?;
                format!("{} ({})", self.argument(rest)?, markdown::code(address))
            }
            "footnote" => format!(" ({})", self.argument(rest)?),
            "includegraphics" => {
                take_options(rest);
                format!("![](<{}>)", escape(take_braced(rest)?))
            }
            "illustration" => {
                let _width = take_braced(rest)?;
                let file = take_braced(rest)?;
                format!("\n\n![](<{}>)\n{}\n\n", escape(file), self.argument(rest)?)
            }
            "begin" => self.environment(take_braced(rest)?, rest)?,
            "end" => {
                if ["itemize", "enumerate", "description"].contains(&take_braced(rest)?) {
                    self.list_markers.pop();
                }
                "\n\n".into()
            }
            "item" => self.list_item(rest)?,
            "\\" | "newline" | "par" => {
                take_options(rest);
                "\n\n".into()
            }
            "," | " " | "\n" | ";" | "quad" => " ".into(),
            "%" | "&" | "$" | "#" | "_" | "{" | "}" => self.plain(name),
            "textbackslash" => self.plain("\\"),
            _ if LAYOUT_COMMANDS.split_whitespace().any(|known| known == name) => String::new(),
            _ => self.plain(&symbols::text_character(name, rest)?),
        })
    }

    /// Converts what follows `\begin{name}`. An unknown environment is kept as a block of code.
    fn environment(&mut self, name: &str, rest: &mut &str) -> Option<String> {
        let end = format!("\\end{{{name}}}");
        match name {
            "verbatim" | "lstlisting" | "Verbatim" => {
                return take_between(rest, "", &end).map(fenced);
            }
            "tabular" => return self.table(take_between(rest, "", &end)?),
            "Input" | "Output" | "Interaction" => return Some(format!("\n\n## {name}\n\n")),
            "itemize" | "description" => self.list_markers.push("-"),
            "enumerate" => self.list_markers.push("1."),
            "center" | "quote" | "figure" | "table" => {
                take_options(rest);
            }
            _ if MATH_ENVIRONMENTS.contains(&name.trim_end_matches('*')) => {
                let source = on_one_line(take_between(rest, "", &end)?);
                return Some(format!("\n\n$$\\begin{{{name}}} {source} {end}$$\n\n"));
            }
            _ => {
                let body = take_between(rest, "", &end)?;
                self.unknown_commands.insert(format!("\\begin{{{name}}}"));
                return Some(fenced(&format!("\\begin{{{name}}}{body}{end}")));
            }
        }
        Some("\n\n".into())
    }

    /// Returns `None` outside a list.
    fn list_item(&mut self, rest: &mut &str) -> Option<String> {
        let label = take_options(rest).map(|label| self.convert(label) + " ").unwrap_or_default();
        *rest = rest.trim_start();
        let indent = "   ".repeat(self.list_markers.len().saturating_sub(1).min(8));
        Some(format!("\n{indent}{} {label}", self.list_markers.last()?))
    }

    fn table(&mut self, mut body: &str) -> Option<String> {
        let _column_formats = take_braced(&mut body)?;
        let mut rows: Vec<Vec<String>> = Vec::new();
        // An escaped `&` does not end a cell, so a NUL stands in for it while rows are split.
        for row in body.replace("\\&", "\0").split("\\\\") {
            let convert_cell = |cell: &str| {
                let markdown = self.convert(&cell.replace('\0', "\\&")).trim().replace('\n', " ");
                // A bar in a formula or in code would end the cell.
                markdown.replace("\\|", "|").replace('|', "\\|")
            };
            let cells: Vec<_> = row.split('&').map(convert_cell).collect();
            if cells.iter().any(|cell| !cell.is_empty()) {
                rows.push(cells);
            }
        }
        // Markdown drops the cells that its first row has no column for.
        let width = rows.iter().map(Vec::len).max()?;
        rows[0].resize(width, String::new());
        rows.insert(1, vec!["---".into(); width]);
        let lines: String = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
        Some(format!("\n\n{lines}\n"))
    }

    /// Converts an argument in braces.
    fn argument(&mut self, rest: &mut &str) -> Option<String> {
        take_braced(rest).map(|inside| self.convert(inside))
    }

    fn plain(&self, text: &str) -> String {
        if self.is_literal { text.into() } else { escape(text) }
    }

    fn code(&self, text: &str) -> String {
        if self.is_literal || text.is_empty() { text.into() } else { markdown::code(text) }
    }
}
