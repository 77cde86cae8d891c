//! Turns the LaTeX that statements usually hold into Markdown. A command that it does
//! not know stays as it was written, and is reported.

use std::collections::BTreeSet;

use super::markdown::{code, escape, fenced};
use super::{braced, command, formula, letter};

const DEEPEST: usize = 40;
/// Each brace that is never closed costs a search to the end.
const LONGEST: usize = 64 * 1024;
/// Commands that only concern the look of a page.
const LAYOUT: &str = "noindent centering hline toprule midrule bottomrule small footnotesize tiny scriptsize \
    normalsize large Large LARGE huge Huge smallskip medskip bigskip newpage clearpage pagebreak hfill vfill bf it tt \
    em nextsample remainingsamples textrm textnormal textsc underline mbox text caption - / @";

/// Also returns the commands that were not understood.
pub fn as_markdown(latex: &str) -> (String, Vec<String>) {
    if latex.len() > LONGEST {
        return (
            fenced(latex).trim_start().into(),
            vec!["all its LaTeX, being over 64 KiB".into()],
        );
    }
    let mut reader = Reader::default();
    let text = reader.convert(latex);
    let (mut markdown, mut fence) = (String::new(), None);
    for line in text.lines() {
        let is_fence = line.starts_with("```") && fence.is_none_or(|open| open == line);
        if is_fence {
            fence = fence.xor(Some(line));
        }
        if fence.is_some() || !line.trim().is_empty() {
            markdown.extend([if fence.is_some() { line } else { line.trim_end() }, "\n"]);
        } else if !markdown.is_empty() && !markdown.ends_with("\n\n") {
            markdown.push('\n');
        }
    }
    (markdown, reader.unknown.into_iter().collect())
}

/// The title that a statement gives itself, as plain text.
pub fn problem_name(latex: &str) -> Option<String> {
    let plain = latex.lines().find_map(|line| line.trim().strip_prefix("%% plainproblemname:"));
    let typeset = || {
        let name = braced(latex.split_once("\\problemname")?.1)
            .filter(|(name, _)| name.len() <= LONGEST)?
            .0;
        Some(Reader { literal: true, ..Reader::default() }.convert(name))
    };
    let name = plain.map(String::from).or_else(typeset)?;
    Some(name.trim().to_string()).filter(|name| !name.is_empty())
}

#[derive(Default)]
struct Reader {
    unknown: BTreeSet<String>,
    /// Within code or a title, where Markdown's marks would show.
    literal: bool,
    depth: usize,
    /// The marker of each open list's items.
    lists: Vec<&'static str>,
}

impl Reader {
    fn convert(&mut self, mut rest: &str) -> String {
        if self.depth == DEEPEST {
            return self.plain(rest);
        }
        self.depth += 1;
        let mut out = String::new();
        while !rest.is_empty() {
            let piece = self.piece(&mut rest);
            // Indentation would make a block of code, and these marks a list or a heading.
            let starts_line = out.ends_with('\n') || (out.is_empty() && self.depth == 1);
            if starts_line && ["-", "+", "="].contains(&piece.as_str()) {
                out.push('\\');
            }
            if !(starts_line && piece == " ") {
                out += &piece;
            }
        }
        self.depth -= 1;
        out
    }

    fn piece(&mut self, rest: &mut &str) -> String {
        for (open, close) in [("$$", "$$"), ("\\[", "\\]"), ("\\(", "\\)"), ("$", "$")] {
            if let Some((inside, after)) =
                rest.strip_prefix(open).and_then(|it| it.split_once(close))
            {
                *rest = after;
                let text = formula::as_text(inside).map(|text| self.plain(&text));
                let text = text.unwrap_or_else(|| self.code(&format!("${}$", inside.trim())));
                return if matches!(open, "$$" | "\\[") { format!("\n\n{text}\n\n") } else { text };
            }
        }
        let marks = [("``", "“"), ("''", "”"), ("`", "‘"), ("---", "—"), ("--", "–")];
        for (written, shown) in marks.into_iter().filter(|_| !self.literal) {
            if let Some(after) = rest.strip_prefix(written) {
                *rest = after;
                return shown.into();
            }
        }
        if rest.starts_with('{')
            && let Some(inside) = self.argument(rest)
        {
            return inside;
        }
        let first;
        (first, *rest) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        match first {
            "%" => {
                *rest = rest.split_once('\n').map_or("", |(_, after)| after);
                // A blank line after a comment still ends the paragraph.
                if rest.starts_with('\n') { "\n".into() } else { String::new() }
            }
            "~" | "\t" => " ".into(),
            "\\" => self.command(rest),
            _ => self.plain(first),
        }
    }

    fn command(&mut self, rest: &mut &str) -> String {
        let name;
        (name, *rest) = command(rest);
        if name.len() > 1 {
            *rest = rest.trim_start_matches('*');
        }
        let before = *rest;
        self.known(name, rest).unwrap_or_else(|| {
            *rest = before;
            while rest.starts_with('{') && raw(rest).is_some() {}
            let written = &before[..before.len() - rest.len()];
            self.unknown.insert(format!("\\{name}{}", if name == "begin" { written } else { "" }));
            self.plain(&format!("\\{name}{written}"))
        })
    }

    fn known(&mut self, name: &str, rest: &mut &str) -> Option<String> {
        Some(match name {
            "problemname" | "vspace" | "hspace" | "label" | "cline" => {
                raw(rest).map(|_| String::new())?
            }
            "section" => format!("\n\n## {}\n\n", self.argument(rest)?),
            "subsection" | "subsubsection" | "paragraph" => {
                format!("\n\n### {}\n\n", self.argument(rest)?)
            }
            "textbf" | "emph" | "textit" if self.literal => self.argument(rest)?,
            "textbf" => format!("**{}**", self.argument(rest)?.trim()),
            "emph" | "textit" => format!("*{}*", self.argument(rest)?.trim()),
            "texttt" => {
                let was = std::mem::replace(&mut self.literal, true);
                let inside = self.argument(rest);
                self.literal = was;
                self.code(&inside?)
            }
            "verb" => {
                let mark = rest.chars().next()?;
                let inside;
                (inside, *rest) = rest[mark.len_utf8()..].split_once(mark)?;
                self.code(inside)
            }
            "url" => self.code(raw(rest)?),
            "href" => {
                raw(rest).and_then(|to| Some(format!("{} ({})", self.argument(rest)?, code(to))))?
            }
            "footnote" => format!(" ({})", self.argument(rest)?),
            "includegraphics" => {
                options(rest);
                format!("![](<{}>)", escape(raw(rest)?))
            }
            "illustration" => {
                let (_, file) = (raw(rest)?, raw(rest)?);
                format!("\n\n![](<{}>)\n{}\n\n", escape(file), self.argument(rest)?)
            }
            "begin" => return self.environment(raw(rest)?, rest),
            "end" => {
                if ["itemize", "enumerate", "description"].contains(&raw(rest)?) {
                    self.lists.pop();
                }
                "\n\n".into()
            }
            "item" => {
                let label =
                    options(rest).map(|label| self.convert(label) + " ").unwrap_or_default();
                *rest = rest.trim_start();
                let indent = "   ".repeat(self.lists.len().saturating_sub(1).min(8));
                format!("\n{indent}{} {label}", self.lists.last()?)
            }
            "\\" | "newline" | "par" => {
                options(rest);
                "\n\n".into()
            }
            "," | " " | "\n" | ";" | "quad" => " ".into(),
            "%" | "&" | "$" | "#" | "_" | "{" | "}" => self.plain(name),
            "textbackslash" => self.plain("\\"),
            _ if LAYOUT.split_whitespace().any(|known| known == name) => String::new(),
            _ => self.plain(&letter(name, rest)?),
        })
    }

    fn environment(&mut self, name: &str, rest: &mut &str) -> Option<String> {
        let mut body = || {
            let inside;
            (inside, *rest) = rest.split_once(&format!("\\end{{{name}}}"))?;
            Some(inside)
        };
        match name {
            "verbatim" | "lstlisting" | "Verbatim" => return body().map(fenced),
            "tabular" => return self.table(body()?),
            "Input" | "Output" | "Interaction" => return Some(format!("\n\n## {name}\n\n")),
            "itemize" | "description" => self.lists.push("-"),
            "enumerate" => self.lists.push("1."),
            "center" | "quote" | "figure" | "table" => drop(options(rest)),
            _ => {
                let inside = body()?;
                self.unknown.insert(format!("\\begin{{{name}}}"));
                return Some(fenced(&format!("\\begin{{{name}}}{inside}\\end{{{name}}}")));
            }
        }
        Some("\n\n".into())
    }

    fn table(&mut self, mut body: &str) -> Option<String> {
        raw(&mut body)?;
        let mut rows: Vec<Vec<String>> = Vec::new();
        for row in body.replace("\\&", "\0").split("\\\\") {
            let cell =
                |cell: &str| self.convert(&cell.replace('\0', "\\&")).trim().replace('\n', " ");
            let cells: Vec<_> = row.split('&').map(cell).collect();
            rows.extend(cells.iter().any(|cell| !cell.is_empty()).then_some(cells));
        }
        // Markdown drops the cells that its first row has no column for.
        let width = rows.iter().map(Vec::len).max()?;
        rows[0].resize(width, String::new());
        rows.insert(1, vec!["---".into(); width]);
        Some(format!(
            "\n\n{}\n",
            rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect::<String>()
        ))
    }

    fn argument(&mut self, rest: &mut &str) -> Option<String> {
        raw(rest).map(|inside| self.convert(inside))
    }

    fn plain(&self, text: &str) -> String {
        if self.literal { text.into() } else { escape(text) }
    }

    fn code(&self, text: &str) -> String {
        if self.literal || text.is_empty() { text.into() } else { code(text) }
    }
}

/// Takes an argument as it is written.
fn raw<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let inside;
    (inside, *rest) = braced(rest)?;
    Some(inside)
}

fn options<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let inside;
    (inside, *rest) = rest.strip_prefix('[')?.split_once(']')?;
    Some(inside)
}
