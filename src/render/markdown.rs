//! Draws Markdown, such as a problem's statement, for the terminal.

use anstyle::Style;
use pulldown_cmark::{Alignment, Event, HeadingLevel, Tag, TagEnd};
use textwrap::core::display_width;

use super::style::{CODE, FAINT, PLAIN, paint, wrap_with};
use super::table::table;
use crate::problem::statement::formula::{Formula, as_subscript, as_superscript};
use crate::problem::statement::markup;

/// Stands for a space inside a code span until the lines are wrapped, so the span stays whole.
const NO_BREAK_SPACE: &str = "\u{e000}";
/// A formula of up to this many columns is kept on one line.
const LONGEST_UNBROKEN: usize = 30;

pub fn draw(markdown: &str) -> String {
    let mut page = Page::default();
    let mut events = markup::events(markdown).into_iter();
    while let Some(event) = events.next() {
        match event {
            Event::Start(Tag::Image { dest_url, .. }) => {
                let description = markup::take_description(&mut events);
                page.write(FAINT, &markup::image_label(&dest_url, &description));
            }
            Event::InlineHtml(tag) if matches!(&*tag, "<sub>" | "<sup>") => {
                let end = Event::InlineHtml(tag.replace('<', "</").into());
                let inside = markup::plain_text(events.by_ref().take_while(|event| *event != end));
                let script = if &*tag == "<sub>" { as_subscript } else { as_superscript };
                page.write(page.style(), &script(&inside));
            }
            event => page.add(event),
        }
    }
    page.out.replace(NO_BREAK_SPACE, " ").trim_end().to_string() + "\n"
}

/// Prose uses special spaces, and marks where a word may break. Painting would spell them out.
fn with_plain_spaces(text: &str) -> String {
    text.replace(['\u{ad}', '\u{200b}', '\u{200c}', '\u{200d}', '\u{2060}', '\u{feff}'], "")
        .replace(['\u{a0}', '\u{202f}'], NO_BREAK_SPACE)
        .replace(|c: char| c.is_whitespace() && !c.is_control(), " ")
}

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
    /// The target of each open link.
    links: Vec<String>,
    /// The cells of the table being read.
    rows: Vec<Vec<String>>,
    /// How its columns are aligned. Empty outside a table.
    columns: Vec<Alignment>,
    /// Whether the text being read keeps its own line breaks.
    is_preformatted: bool,
}

impl Page {
    fn style(&self) -> Style {
        self.styles.last().copied().unwrap_or(PLAIN)
    }

    fn write(&mut self, style: Style, text: &str) {
        self.text += &paint(style, with_plain_spaces(text));
    }

    fn add(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            // A blank line ends a block of HTML, so rows may come without their table.
            Event::End(tag @ (TagEnd::HtmlBlock | TagEnd::Paragraph)) if self.has_cells() => {
                self.end(TagEnd::Table);
                self.end(tag);
            }
            Event::End(tag) => self.end(tag),
            Event::Text(text) if self.is_preformatted => self.write(self.style(), &text),
            // Only a block of HTML has line breaks in its text, and there they are spaces.
            Event::Text(text) if text.contains('\n') => {
                let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
                if !words.is_empty() {
                    let gap = if self.text.is_empty() { "" } else { " " };
                    self.write(self.style(), &format!("{gap}{words} "));
                }
            }
            Event::Text(text) => self.write(self.style(), &text),
            Event::InlineHtml(tag) => self.html_tag(&tag),
            Event::Code(code) => self.write(CODE, &code.replace(' ', NO_BREAK_SPACE)),
            Event::InlineMath(source) => self.formula(&source),
            Event::DisplayMath(source) if !self.columns.is_empty() => self.formula(&source),
            Event::DisplayMath(source) => {
                self.flush();
                self.margins.push("    ".into());
                self.formula(&source);
                self.flush();
                self.margins.pop();
            }
            Event::FootnoteReference(label) => self.write(FAINT, &format!("[{label}]")),
            Event::HardBreak if self.columns.is_empty() => self.text.push('\n'),
            Event::SoftBreak | Event::HardBreak if !self.text.is_empty() => self.text.push(' '),
            Event::Rule => self.out += &format!("{}\n\n", paint(FAINT, "────────")),
            _ => {}
        }
    }

    fn has_cells(&self) -> bool {
        self.rows.iter().any(|row| !row.is_empty())
    }

    /// A formula that cannot be read is shown as its source.
    fn formula(&mut self, source: &str) {
        match Formula::read(source) {
            Ok(Formula { text, .. }) if display_width(&text) <= LONGEST_UNBROKEN => {
                self.write(self.style(), &text.replace(' ', NO_BREAK_SPACE));
            }
            Ok(Formula { text, .. }) => self.write(self.style(), &text),
            Err(_) => self.write(CODE, &format!("${}$", source.trim().replace('\n', " "))),
        }
    }

    /// Draws a tag as the Markdown that is most like it.
    fn html_tag(&mut self, tag: &str) {
        let like = match tag.trim_matches(['<', '/', '>']) {
            "b" | "strong" => Tag::Strong,
            "i" | "em" | "var" | "u" => Tag::Emphasis,
            "s" | "del" => Tag::Strikethrough,
            _ if !self.columns.is_empty() => return,
            "p" => Tag::Paragraph,
            "pre" => Tag::CodeBlock(pulldown_cmark::CodeBlockKind::Indented),
            "ul" => Tag::List(None),
            "ol" => Tag::List(Some(1)),
            "li" => Tag::Item,
            "table" => Tag::Table(Vec::new()),
            "tr" => Tag::TableRow,
            "th" | "td" => Tag::TableCell,
            _ => return,
        };
        if tag.starts_with("</") { self.end(like.to_end()) } else { self.start(like) }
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
            Tag::Strikethrough => self.styles.push(self.style().strikethrough()),
            Tag::CodeBlock(_) => {
                self.flush();
                self.is_preformatted = true;
            }
            Tag::Table(columns) => {
                self.flush();
                self.columns = columns;
            }
            Tag::FootnoteDefinition(label) => self.write(FAINT, &format!("[{label}] ")),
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
            Tag::Link { dest_url, .. } => self.links.push(dest_url.into_string()),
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
        let is_emphasis = matches!(tag, TagEnd::Strong | TagEnd::Emphasis | TagEnd::Strikethrough);
        if is_emphasis || matches!(tag, TagEnd::Heading(_) | TagEnd::TableHead) {
            self.styles.pop();
        }
        match tag {
            TagEnd::Heading(_) | TagEnd::Paragraph | TagEnd::HtmlBlock => self.end_block(),
            TagEnd::CodeBlock => {
                let indent = self.margins.concat() + "    ";
                self.out += &textwrap::indent(&std::mem::take(&mut self.text), &indent);
                self.is_preformatted = false;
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
            TagEnd::Link => {
                let target = self.links.pop().unwrap_or_default();
                self.write(FAINT, &format!(" ({target})"));
            }
            TagEnd::TableCell => {
                if let Some(row) = self.rows.last_mut() {
                    row.push(std::mem::take(&mut self.text));
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => self.rows.push(Vec::new()),
            TagEnd::Table => {
                let columns = std::mem::take(&mut self.columns);
                let is_right_aligned = |column| columns.get(column) == Some(&Alignment::Right);
                self.out += &table(&std::mem::take(&mut self.rows), is_right_aligned);
            }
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
