//! Draws Markdown, such as a problem's statement, for the terminal.

use anstyle::Style;
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::style::{CODE, FAINT, PLAIN, paint, wrap_with};
use super::table::table;

pub fn draw(markdown: &str) -> String {
    let mut page = Page::default();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Start(tag) => page.start(tag),
            Event::End(tag) => page.end(tag),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                page.write(page.style(), &text)
            }
            Event::Code(code) => page.write(CODE, &code.replace(' ', NO_BREAK_SPACE)),
            Event::SoftBreak => page.text.push(' '),
            Event::HardBreak => page.text.push('\n'),
            Event::Rule => page.out += &format!("{}\n\n", paint(FAINT, "────────")),
            _ => {}
        }
    }
    page.out.replace(NO_BREAK_SPACE, " ").trim_end().to_string() + "\n"
}

/// Stands for a space inside a code span until the lines are wrapped, so the span stays whole.
const NO_BREAK_SPACE: &str = "\u{e000}";

/// The text drawn so far, and the Markdown elements that are still open.
#[derive(Default)]
struct Page {
    out: String,
    /// The painted text of the paragraph or cell being read.
    text: String,
    styles: Vec<Style>,
    /// For each open list, the next item's number, if it has numbers.
    lists: Vec<Option<u64>>,
    /// What each open item or quotation puts before a line.
    margins: Vec<String>,
    /// Replaces the last margin on an item's first line.
    bullet: Option<String>,
    /// The target of each open link or image.
    links: Vec<String>,
    /// The cells of the table being read.
    rows: Vec<Vec<String>>,
}

impl Page {
    fn style(&self) -> Style {
        self.styles.last().copied().unwrap_or(PLAIN)
    }

    fn write(&mut self, style: Style, text: &str) {
        self.text += &paint(style, text);
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Heading { level: HeadingLevel::H1, .. } => {
                self.styles.push(PLAIN.bold().underline())
            }
            Tag::Heading { .. } | Tag::Strong | Tag::TableHead => {
                self.styles.push(self.style().bold())
            }
            Tag::Emphasis => self.styles.push(self.style().italic()),
            Tag::CodeBlock(_) => self.flush(),
            Tag::BlockQuote(_) => self.margins.push(paint(FAINT, "│ ")),
            Tag::List(first) => {
                self.flush();
                self.lists.push(first);
            }
            Tag::Item => {
                let bullet = self.next_bullet();
                self.margins.push(" ".repeat(bullet.chars().count()));
                self.bullet = Some(bullet);
            }
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                self.links.push(dest_url.into_string())
            }
            _ => {}
        }
        if self.rows.is_empty() {
            self.rows.push(Vec::new());
        }
    }

    fn next_bullet(&mut self) -> String {
        let Some(Some(next_number)) = self.lists.last_mut() else { return "  • ".into() };
        let bullet = format!("  {next_number}. ");
        *next_number += 1;
        bullet
    }

    fn end(&mut self, tag: TagEnd) {
        if matches!(tag, TagEnd::Heading(_) | TagEnd::Strong | TagEnd::Emphasis | TagEnd::TableHead)
        {
            self.styles.pop();
        }
        match tag {
            TagEnd::Heading(_) | TagEnd::Paragraph | TagEnd::HtmlBlock => self.end_block(),
            TagEnd::CodeBlock => {
                let indent = self.margins.concat() + "    ";
                self.out += &textwrap::indent(&std::mem::take(&mut self.text), &indent);
                self.end_block();
            }
            TagEnd::Item | TagEnd::BlockQuote(_) => {
                self.flush();
                self.margins.pop();
            }
            TagEnd::List(_) => {
                self.lists.pop();
                if self.lists.is_empty() {
                    self.end_block();
                }
            }
            TagEnd::Link | TagEnd::Image => {
                let target = self.links.pop().unwrap_or_default();
                self.write(FAINT, &format!(" ({target})"));
            }
            TagEnd::TableCell => {
                if let Some(row) = self.rows.last_mut() {
                    row.push(std::mem::take(&mut self.text));
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => self.rows.push(Vec::new()),
            TagEnd::Table => self.out += &table(&std::mem::take(&mut self.rows), |_| false),
            _ => {}
        }
    }

    /// Wraps the pending text within its margins, and adds it to the output.
    fn flush(&mut self) {
        if self.text.is_empty() {
            return;
        }
        let hanging = self.margins.concat();
        let outer = &self.margins[..self.margins.len().saturating_sub(1)];
        let lead =
            self.bullet.take().map_or_else(|| hanging.clone(), |bullet| outer.concat() + &bullet);
        self.out += &wrap_with(&lead, &hanging, std::mem::take(&mut self.text).trim_end());
    }

    /// Ends a block with one blank line.
    fn end_block(&mut self) {
        self.flush();
        if !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }
}
