//! Turns a Markdown statement into LaTeX, in which no text can act as a command.

use pulldown_cmark::{Alignment, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::symbols;
use crate::formats::names::is_portable;
use crate::support::text;

pub struct Typeset {
    pub latex: String,
    /// The files that it includes.
    pub pictures: Vec<String>,
    /// Pictures of which only the description is kept.
    pub lost: Vec<String>,
}

/// `exists` says whether a picture's file is at hand.
pub fn from_markdown(title: &str, markdown: &str, exists: impl Fn(&str) -> bool) -> Typeset {
    let title = text::one_line(title);
    let mut out = format!("\\problemname{{{}}}\n%% plainproblemname: {title}\n\n", escape(&title));
    let (mut pictures, mut lost) = (Vec::new(), Vec::new());
    let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES).peekable();
    if events
        .next_if(|event| {
            matches!(event, Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }))
        })
        .is_some()
    {
        events.find(|event| matches!(event, Event::End(TagEnd::Heading(_))));
    }
    let (mut links, mut first_cell) = (Vec::new(), false);
    while let Some(event) = events.next() {
        out += &match event {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => escape(&text),
            Event::Code(code) => typewriter(&code),
            Event::SoftBreak => "\n".into(),
            Event::HardBreak => "\\newline\n".into(),
            Event::Start(Tag::Heading { level: HeadingLevel::H1 | HeadingLevel::H2, .. }) => {
                "\\section*{".into()
            }
            Event::Start(Tag::Heading { .. }) => "\\subsection*{".into(),
            Event::End(TagEnd::Heading(_)) => "}\n\n".into(),
            Event::Start(Tag::Emphasis) => "\\emph{".into(),
            Event::Start(Tag::Strong) => "\\textbf{".into(),
            Event::End(TagEnd::Emphasis | TagEnd::Strong) => "}".into(),
            Event::End(TagEnd::Paragraph | TagEnd::HtmlBlock) | Event::Rule => "\n\n".into(),
            Event::Start(Tag::BlockQuote(_)) => "\\begin{quote}\n".into(),
            Event::End(TagEnd::BlockQuote(_)) => "\\end{quote}\n\n".into(),
            Event::Start(Tag::List(None)) => "\n\\begin{itemize}\n".into(),
            Event::Start(Tag::List(Some(_))) => "\n\\begin{enumerate}\n".into(),
            Event::End(TagEnd::List(false)) => "\\end{itemize}\n\n".into(),
            Event::End(TagEnd::List(true)) => "\\end{enumerate}\n\n".into(),
            Event::Start(Tag::Item) => "\\item ".into(),
            Event::End(TagEnd::Item) => "\n".into(),
            Event::Start(Tag::CodeBlock(_)) => {
                let text = |event| {
                    if let Event::Text(text) = event { Some(text.to_string()) } else { None }
                };
                block(&events.by_ref().map_while(text).collect::<String>())
            }
            Event::Start(Tag::Table(columns)) => {
                let columns = columns.iter().map(|column| match column {
                    Alignment::Right => "r|",
                    Alignment::Center => "c|",
                    Alignment::Left | Alignment::None => "l|",
                });
                format!(
                    "\\begin{{center}}\n\\begin{{tabular}}{{|{}}}\n\\hline\n",
                    columns.collect::<String>()
                )
            }
            Event::Start(Tag::TableHead | Tag::TableRow) => {
                first_cell = true;
                continue;
            }
            Event::Start(Tag::TableCell) if !std::mem::take(&mut first_cell) => " & ".into(),
            Event::End(TagEnd::TableHead | TagEnd::TableRow) => " \\\\ \\hline\n".into(),
            Event::End(TagEnd::Table) => "\\end{tabular}\n\\end{center}\n\n".into(),
            Event::Start(Tag::Link { dest_url, .. }) => {
                links.push(dest_url);
                continue;
            }
            Event::End(TagEnd::Link) => {
                links.pop().map(|to| format!(" ({})", typewriter(&to))).unwrap_or_default()
            }
            Event::Start(Tag::Image { dest_url: file, .. }) => {
                let is_picture =
                    [".png", ".jpg", ".jpeg", ".pdf"].iter().any(|end| file.ends_with(end));
                if !(is_picture && file.split('/').all(is_portable) && exists(&file)) {
                    lost.push(file.to_string());
                    continue;
                }
                pictures.push(file.to_string());
                events.find(|event| matches!(event, Event::End(TagEnd::Image)));
                format!("\\includegraphics[width=0.6\\textwidth]{{{file}}}")
            }
            _ => continue,
        };
    }
    Typeset { latex: out.trim_end().to_string() + "\n", pictures, lost }
}

fn block(code: &str) -> String {
    let code = text::visible(code.trim_end_matches('\n'));
    if code.is_ascii() && !code.contains("\\end") {
        return format!("\\begin{{verbatim}}\n{code}\n\\end{{verbatim}}\n\n");
    }
    let lines: Vec<_> =
        code.lines().map(|line| format!("\\mbox{{{}}}", typewriter(line))).collect();
    format!("\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n\n", lines.join("\\\\\n"))
}

fn typewriter(code: &str) -> String {
    format!("\\texttt{{{}}}", escape(code).replace(' ', "\\ "))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text::visible(text).chars() {
        escaped += &match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            // After `\item` a bracket would open an option, and two hyphens would join into a dash.
            '[' => "{[}".into(),
            '-' if escaped.ends_with('-') => "{}-".into(),
            _ => match symbols().find(|(_, symbol)| *symbol == character) {
                Some((name, _)) => format!("\\(\\{name}\\)"),
                None => character.into(),
            },
        };
    }
    escaped
}
