//! Turns a Markdown statement into LaTeX, in which none of its text can act as a command.

use std::iter::Peekable;
use std::vec;

use pulldown_cmark::{Alignment, CowStr, Event, HeadingLevel, Tag, TagEnd};

use super::symbols;
use super::syntax::MATH_ENVIRONMENTS;
use crate::formats::names::is_portable;
use crate::problem::statement::formula::Formula;
use crate::problem::statement::markup;
use crate::support::text;

const PICTURE_EXTENSIONS: [&str; 4] = [".png", ".jpg", ".jpeg", ".pdf"];

pub struct LatexStatement {
    pub latex: String,
    /// The picture files that the LaTeX includes.
    pub pictures: Vec<String>,
    /// The pictures that it cannot include. Only their descriptions are kept.
    pub lost_pictures: Vec<String>,
}

/// `has_picture` says whether the file that a picture names exists.
pub fn from_markdown(
    title: &str,
    markdown: &str,
    has_picture: impl Fn(&str) -> bool,
) -> LatexStatement {
    let title = text::one_line(title);
    let mut latex =
        format!("\\problemname{{{}}}\n%% plainproblemname: {title}\n\n", escape(&title));
    let mut writer = Writer {
        events: markup::events(markdown).into_iter().peekable(),
        has_picture: &has_picture,
        pictures: Vec::new(),
        lost_pictures: Vec::new(),
        open_links: Vec::new(),
        starts_row: false,
    };
    writer.skip_title();
    while let Some(event) = writer.events.next() {
        latex += &writer.convert(event);
    }
    let Writer { pictures, lost_pictures, .. } = writer;
    LatexStatement { latex: format!("{}\n", latex.trim_end()), pictures, lost_pictures }
}

struct Writer<'a> {
    events: Peekable<vec::IntoIter<Event<'a>>>,
    has_picture: &'a dyn Fn(&str) -> bool,
    pictures: Vec<String>,
    lost_pictures: Vec<String>,
    /// The address of each link whose text is being written.
    open_links: Vec<CowStr<'a>>,
    /// Whether the next cell of a table is the first in its row.
    starts_row: bool,
}

impl<'a> Writer<'a> {
    /// Skips a top-level heading at the very start, which `\problemname` replaces.
    fn skip_title(&mut self) {
        if let Some(Event::Start(Tag::Heading { level: HeadingLevel::H1, .. })) = self.events.peek()
        {
            self.events.find(|event| matches!(event, Event::End(TagEnd::Heading(_))));
        }
    }

    fn convert(&mut self, event: Event<'a>) -> String {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) => escape(&text),
            Event::InlineHtml(tag) => html_tag(&tag).into(),
            Event::InlineMath(source) => formula(&source, "$"),
            Event::DisplayMath(source) => formula(&source, "$$"),
            Event::FootnoteReference(label) => escape(&format!("[{label}]")),
            Event::Code(code) => typewriter(&code),
            Event::SoftBreak => "\n".into(),
            Event::HardBreak => "\\newline\n".into(),
            Event::Rule => "\n\n".into(),
            _ => String::new(),
        }
    }

    fn start(&mut self, tag: Tag<'a>) -> String {
        let latex = match tag {
            Tag::Heading { level: HeadingLevel::H1 | HeadingLevel::H2, .. } => "\\section*{",
            Tag::Heading { .. } => "\\subsection*{",
            Tag::Emphasis => "\\emph{",
            Tag::Strong => "\\textbf{",
            Tag::BlockQuote(_) => "\\begin{quote}\n",
            Tag::List(None) => "\n\\begin{itemize}\n",
            Tag::List(Some(_)) => "\n\\begin{enumerate}\n",
            Tag::Item => "\\item ",
            Tag::CodeBlock(_) => return code_block(&self.take_code()),
            Tag::Image { dest_url, .. } => return self.picture(&dest_url),
            Tag::FootnoteDefinition(label) => return escape(&format!("[{label}] ")),
            Tag::Table(columns) => return table_start(&columns),
            Tag::TableHead | Tag::TableRow => {
                self.starts_row = true;
                ""
            }
            Tag::TableCell if self.starts_row => {
                self.starts_row = false;
                ""
            }
            Tag::TableCell => " & ",
            Tag::Link { dest_url, .. } => {
                self.open_links.push(dest_url);
                ""
            }
            _ => "",
        };
        latex.into()
    }

    fn end(&mut self, tag: TagEnd) -> String {
        let latex = match tag {
            TagEnd::Heading(_) => "}\n\n",
            TagEnd::Emphasis | TagEnd::Strong => "}",
            TagEnd::Paragraph | TagEnd::HtmlBlock => "\n\n",
            TagEnd::BlockQuote(_) => "\\end{quote}\n\n",
            TagEnd::List(false) => "\\end{itemize}\n\n",
            TagEnd::List(true) => "\\end{enumerate}\n\n",
            TagEnd::Item => "\n",
            TagEnd::TableHead | TagEnd::TableRow => " \\\\ \\hline\n",
            TagEnd::Table => "\\end{tabular}\n\\end{center}\n\n",
            TagEnd::Link => match self.open_links.pop() {
                Some(address) => return format!(" ({})", typewriter(&address)),
                None => "",
            },
            _ => "",
        };
        latex.into()
    }

    /// Takes the text of a block of code, and the event that ends the block.
    fn take_code(&mut self) -> String {
        let mut code = String::new();
        while let Some(Event::Text(text)) = self.events.next() {
            code += &text;
        }
        code
    }

    /// Includes a picture in place of its description, if LaTeX can read the file.
    fn picture(&mut self, file: &str) -> String {
        let can_include = PICTURE_EXTENSIONS.iter().any(|extension| file.ends_with(extension))
            && file.split('/').all(is_portable)
            && (self.has_picture)(file);
        if !can_include {
            self.lost_pictures.push(file.into());
            return String::new();
        }
        self.pictures.push(file.into());
        self.events.find(|event| matches!(event, Event::End(TagEnd::Image)));
        format!("\\includegraphics[width=0.6\\textwidth]{{{file}}}")
    }
}

/// Passes on a formula only if it is all mathematics that the judge can read. Any other is written
/// as its source.
fn formula(source: &str, dollars: &str) -> String {
    let source = source.split_whitespace().collect::<Vec<_>>().join(" ");
    // TeX reads `^^5c` as a backslash, and what follows `%` has not been read at all.
    let may_hide_commands = source.contains("^^")
        || source.replace("\\\\", "").replace("\\%", "").contains('%')
        || source.contains(char::is_control);
    let delimited = format!("{dollars}{source}{dollars}");
    if may_hide_commands || Formula::read(&source).is_err() {
        return typewriter(&delimited);
    }
    let environment =
        source.strip_prefix("\\begin{").and_then(|rest| rest.split(['*', '}']).next());
    // These environments start a display themselves.
    if environment.is_some_and(|name| MATH_ENVIRONMENTS.contains(&name)) {
        source
    } else {
        delimited
    }
}

fn html_tag(tag: &str) -> &'static str {
    let start = match tag.trim_matches(['<', '/', '>']) {
        "sub" => "\\textsubscript{",
        "sup" => "\\textsuperscript{",
        "b" | "strong" => "\\textbf{",
        "i" | "em" | "var" => "\\emph{",
        "code" | "tt" | "kbd" => "\\texttt{",
        "p" | "pre" | "li" | "tr" => return "\n\n",
        "th" | "td" => return " ",
        _ => return "",
    };
    if tag.starts_with("</") { "}" } else { start }
}

fn table_start(columns: &[Alignment]) -> String {
    let format_of = |column: &Alignment| match column {
        Alignment::Right => "r|",
        Alignment::Center => "c|",
        Alignment::Left | Alignment::None => "l|",
    };
    let formats: String = columns.iter().map(format_of).collect();
    format!("\\begin{{center}}\n\\begin{{tabular}}{{|{formats}}}\n\\hline\n")
}

/// Uses `verbatim` only for ASCII code that cannot end that environment early.
fn code_block(code: &str) -> String {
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
            // After `\item`, a bracket would open an optional argument.
            '[' => "{[}".into(),
            // Two hyphens would join into a dash.
            '-' if escaped.ends_with('-') => "{}-".into(),
            _ => match symbols::math_command(character) {
                Some(command) => format!("\\(\\{command}\\)"),
                None => character.into(),
            },
        };
    }
    escaped
}
