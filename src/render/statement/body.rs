//! Turns a statement's Markdown into HTML, with its formulas and images inside.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{CowStr, Event, Tag, TagEnd};

use crate::problem::Problem;
use crate::problem::statement::formula::Formula;
use crate::problem::statement::{PageImages, Target, markup};

pub fn html(problem: &Problem, markdown: &str, folder: &str) -> String {
    let mut body = Body {
        problem,
        folder,
        images: PageImages::new(problem),
        events: Vec::new(),
        open_links: Vec::new(),
        footnotes: HashMap::new(),
    };
    let mut events = markup::events(markdown).into_iter();
    while let Some(event) = events.next() {
        match event {
            Event::Start(Tag::Image { dest_url, .. }) => {
                body.image(&dest_url, markup::take_description(&mut events));
            }
            event => body.add(event),
        }
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, body.events.into_iter());
    for side in ["left", "center", "right"] {
        html = html
            .replace(&format!(" style=\"text-align: {side}\">"), &format!(" class=\"{side}\">"));
    }
    // A page may be printed to a terminal.
    html.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

struct Body<'a> {
    problem: &'a Problem,
    /// The address of the problem's folder, fit for an attribute.
    folder: &'a str,
    images: PageImages<'a>,
    /// What to write. The HTML among these is written as it is, so none of it is the author's.
    events: Vec<Event<'a>>,
    /// For each link whose text is being read, the event that ends it.
    open_links: Vec<Event<'a>>,
    /// The number of each footnote, by its label in lower case.
    footnotes: HashMap<String, usize>,
}

impl<'a> Body<'a> {
    fn add(&mut self, event: Event<'a>) {
        let events = match event {
            Event::InlineMath(source) => formula(&source, false),
            Event::DisplayMath(source) => formula(&source, true),
            Event::Start(Tag::Link { link_type, dest_url, title, id }) => {
                let (start, end) = match Target::of(self.problem, &dest_url) {
                    Ok(Target::Web | Target::Anchor) => {
                        let link = Tag::Link { link_type, dest_url, title, id };
                        (Event::Start(link), Event::End(TagEnd::Link))
                    }
                    Ok(Target::File(file)) => (file_link(self.folder, &file.name), raw("</a>")),
                    Err(_) => (raw(""), raw("")),
                };
                self.open_links.push(end);
                vec![start]
            }
            Event::End(TagEnd::Link) => self.open_links.pop().into_iter().collect(),
            Event::FootnoteReference(label) => {
                vec![Event::FootnoteReference(self.footnote(&label))]
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                vec![Event::Start(Tag::FootnoteDefinition(self.footnote(&label)))]
            }
            Event::Start(Tag::HtmlBlock) => vec![raw("<div class=\"block\">")],
            Event::Start(Tag::Table(_)) => vec![raw("<div class=\"block\">"), event],
            Event::End(TagEnd::HtmlBlock | TagEnd::Table) => vec![event, raw("</div>\n")],
            _ => vec![event],
        };
        self.events.extend(events);
    }

    /// An image that cannot be put into the page is named instead, and linked if it may be.
    fn image(&mut self, address: &str, description: String) {
        let link = |dest_url: String| (pulldown_cmark::LinkType::Inline, CowStr::from(dest_url));
        if let Ok((media_type, bytes)) = self.images.take(address) {
            let (link_type, dest_url) =
                link(format!("data:{media_type};base64,{}", BASE64.encode(bytes)));
            let image = Tag::Image { link_type, dest_url, title: "".into(), id: "".into() };
            let description = Event::Text(description.into());
            self.events.extend([Event::Start(image), description, Event::End(TagEnd::Image)]);
            return;
        }
        let (link_type, dest_url) = link(address.into());
        self.events.push(raw("<span class=\"absent\">"));
        self.add(Event::Start(Tag::Link { link_type, dest_url, title: "".into(), id: "".into() }));
        self.events.push(Event::Text(markup::image_label(address, &description).into()));
        self.add(Event::End(TagEnd::Link));
        self.events.push(raw("</span>"));
    }

    /// A footnote's id, which cannot be that of anything else in the page.
    fn footnote(&mut self, label: &str) -> CowStr<'a> {
        let next_number = self.footnotes.len() + 1;
        let number = self.footnotes.entry(label.to_lowercase()).or_insert(next_number);
        format!("statement-note-{number}").into()
    }
}

fn raw<'a>(html: impl Into<CowStr<'a>>) -> Event<'a> {
    Event::InlineHtml(html.into())
}

/// A formula that cannot be read is shown as its source.
fn formula(source: &str, is_displayed: bool) -> Vec<Event<'static>> {
    let dollars = if is_displayed { "$$" } else { "$" };
    vec![match Formula::read_as(source, is_displayed) {
        Ok(formula) => raw(formula.mathml),
        Err(_) => Event::Code(format!("{dollars}{source}{dollars}").into()),
    }]
}

/// Any file but a PDF is saved and not opened, since an SVG or an attachment may hold a script.
fn file_link(folder: &str, name: &str) -> Event<'static> {
    const ENCODED: &percent_encoding::AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let download = if name.to_lowercase().ends_with(".pdf") { "" } else { " download" };
    raw(format!("<a href=\"{folder}{}\"{download}>", utf8_percent_encode(name, ENCODED)))
}
