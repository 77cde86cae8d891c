//! Reads a statement's Markdown into events, the same for the terminal, a page and an export.
//!
//! No event holds the author's own HTML. An `InlineHtml` is a bare tag from a short list, such as
//! `<sub>`, and each one that opens is closed.

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::formula::Formula;
use super::raw_html::RawHtml;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_MATH);

pub fn events(markdown: &str) -> Vec<Event<'_>> {
    located_events(markdown).into_iter().map(|(event, _)| event).collect()
}

/// Each event, with the byte of `markdown` at which it starts.
pub fn located_events(markdown: &str) -> Vec<(Event<'_>, usize)> {
    let mut located = Vec::new();
    let mut raw_html = RawHtml::new(markdown);
    let mut parser = Parser::new_ext(markdown, OPTIONS).into_offset_iter().peekable();
    while let Some((event, range)) = parser.next() {
        let (before, after) = (&markdown[..range.start], &markdown[range.end..]);
        let events = match event {
            // In `$5-$10`, the second sign starts a price, and ends no formula.
            Event::InlineMath(text) if after.starts_with(|c: char| c.is_ascii_digit()) => {
                vec![Event::Text(format!("${text}$").into())]
            }
            Event::SoftBreak if joins_without_space(before, after) => Vec::new(),
            Event::InlineHtml(html) => raw_html.read(&html),
            Event::Html(first_line) => {
                let mut html = first_line.into_string();
                let is_html = |(event, _): &(Event, _)| matches!(event, Event::Html(_));
                while let Some((Event::Html(line), _)) = parser.next_if(is_html) {
                    html += &line;
                }
                raw_html.read(&html)
            }
            Event::Start(tag) => {
                raw_html.enter_element();
                vec![Event::Start(with_full_address(tag))]
            }
            Event::End(_) => [raw_html.leave_element(), vec![event]].concat(),
            _ => vec![event],
        };
        located.extend(events.into_iter().map(|event| (event, range.start)));
    }
    // A block of HTML that held only a comment leaves nothing behind.
    let mut kept = Vec::new();
    for (event, start) in located {
        match (kept.last(), &event) {
            (Some((Event::Start(Tag::HtmlBlock), _)), Event::End(_)) => drop(kept.pop()),
            _ => kept.push((event, start)),
        }
    }
    kept
}

/// The words of some events, without their markup.
pub fn plain_text<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let words = |event| match event {
        Event::Text(text) | Event::Code(text) => text.into_string(),
        Event::InlineMath(source) | Event::DisplayMath(source) => {
            Formula::read(&source).map_or_else(|_| format!("${source}$"), |formula| formula.text)
        }
        Event::SoftBreak | Event::HardBreak => " ".into(),
        _ => String::new(),
    };
    events.map(words).collect()
}

/// Takes the description of an image that has just started, and the event that ends the image.
pub fn take_description<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut open_images = 1;
    plain_text(events.take_while(|event| {
        match event {
            Event::Start(Tag::Image { .. }) => open_images += 1,
            Event::End(TagEnd::Image) => open_images -= 1,
            _ => {}
        }
        open_images > 0
    }))
}

/// What stands for an image where it cannot be shown.
pub fn image_label(address: &str, description: &str) -> String {
    let name = if address.starts_with("data:") { "inline data" } else { address };
    match description.trim() {
        "" => format!("[Image: {name}]"),
        description => format!("[Image: {description} ({name})]"),
    }
}

/// Whether Chinese or Japanese uses the character. They put no spaces between words.
pub fn is_cjk(character: char) -> bool {
    matches!(character,
        '\u{2e80}'..='\u{312f}' | '\u{31f0}'..='\u{9fff}' | '\u{f900}'..='\u{faff}'
        | '\u{fe30}'..='\u{fe4f}' | '\u{ff00}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
}

/// Whether the texts on the two sides of a line break are both Chinese or Japanese.
fn joins_without_space(before: &str, after: &str) -> bool {
    let is_markup = |character: &char| " \t*_>“”‘’".contains(*character);
    let last = before.chars().rev().find(|character| !is_markup(character));
    let first = after.chars().find(|character| !is_markup(character));
    last.is_some_and(is_cjk) && first.is_some_and(is_cjk)
}

/// Gives `<someone@example.org>` the scheme that other links have.
fn with_full_address(tag: Tag) -> Tag {
    match tag {
        Tag::Link { link_type: LinkType::Email, dest_url, title, id } => {
            let dest_url = format!("mailto:{dest_url}").into();
            Tag::Link { link_type: LinkType::Autolink, dest_url, title, id }
        }
        other => other,
    }
}
