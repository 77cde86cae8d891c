//! Makes the HTML in a statement harmless. A few plain tags are kept, without their attributes;
//! comments go; and all else becomes text, so that `vector<int>` shows as it was written.

use std::collections::HashSet;
use std::sync::LazyLock;

use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};
use regex_lite::{Captures, Regex};

const KEPT_TAGS: &str = "sub sup b strong i em var u s del code tt kbd small \
    p pre ul ol li table thead tbody tr th td";
/// These only concern the look of a page. They go, and what they hold stays.
const DROPPED_TAGS: &str = "div center span font figure figcaption";

static TAG_OR_COMMENT: LazyLock<Regex> = LazyLock::new(|| {
    let tag = r#"<(/?)([A-Za-z][A-Za-z0-9]*)([\s/](?:[^<>"']|"[^"<]*"|'[^'<]*')*)?>"#;
    pattern(&format!(r"(?s)<!--.*?(?:-->|$)|{tag}"))
});
static ATTRIBUTE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))"#));
static ENTITY: LazyLock<Regex> = LazyLock::new(|| pattern(r"&#?[A-Za-z0-9]+;"));

pub struct RawHtml {
    /// The listed tags that the statement closes somewhere. Any other `<i>` is meant as text.
    in_use: HashSet<&'static str>,
    /// For each open element of Markdown, the tags that are open directly within it.
    open: Vec<Vec<&'static str>>,
}

impl RawHtml {
    pub fn new(markdown: &str) -> Self {
        let lower_case = markdown.to_ascii_lowercase();
        let listed = KEPT_TAGS.split_whitespace().chain(DROPPED_TAGS.split_whitespace());
        let in_use = listed.filter(|name| lower_case.contains(&format!("</{name}>"))).collect();
        Self { in_use, open: Vec::new() }
    }

    pub fn enter_element(&mut self) {
        self.open.push(Vec::new());
    }

    /// Closes the tags that the element of Markdown left open.
    pub fn leave_element(&mut self) -> Vec<Event<'static>> {
        closing_tags(self.open.pop().unwrap_or_default())
    }

    pub fn read(&mut self, html: &str) -> Vec<Event<'static>> {
        let mut events = Vec::new();
        let mut read_up_to = 0;
        for found in TAG_OR_COMMENT.captures_iter(html) {
            let Some(whole) = found.get(0) else { continue };
            events.extend(text(&html[read_up_to..whole.start()]));
            events.extend(self.tag(&found));
            read_up_to = whole.end();
        }
        events.extend(text(html[read_up_to..].trim_end_matches('\n')));
        events
    }

    fn tag(&mut self, found: &Captures) -> Vec<Event<'static>> {
        // A comment has no name.
        let Some(name) = found.get(2) else { return Vec::new() };
        let is_closing = !found[1].is_empty();
        let name = match name.as_str().to_ascii_lowercase().as_str() {
            "br" => return vec![Event::HardBreak],
            "img" if !is_closing => return image(found.get(3).map_or("", |all| all.as_str())),
            other => self.in_use.get(other).copied(),
        };
        let (Some(name), Some(open)) = (name, self.open.last_mut()) else {
            return vec![Event::Text(found[0].to_string().into())];
        };
        if DROPPED_TAGS.split_whitespace().any(|dropped| dropped == name) {
            return Vec::new();
        }
        if is_closing {
            let start = open.iter().rposition(|other| *other == name).unwrap_or(open.len());
            return closing_tags(open.split_off(start));
        }
        open.push(name);
        vec![Event::InlineHtml(format!("<{name}>").into())]
    }
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a built-in pattern is valid")
}

fn closing_tags(open: Vec<&str>) -> Vec<Event<'static>> {
    open.iter().rev().map(|name| Event::InlineHtml(format!("</{name}>").into())).collect()
}

fn text(html: &str) -> Option<Event<'static>> {
    (!html.is_empty()).then(|| Event::Text(without_entities(html).into()))
}

fn without_entities(html: &str) -> String {
    let decode = |entity: &Captures| -> String {
        let texts = Parser::new(&entity[0]).filter_map(|event| match event {
            Event::Text(text) => Some(text.into_string()),
            _ => None,
        });
        texts.collect()
    };
    ENTITY.replace_all(html, decode).into()
}

/// An `<img>` as the image of Markdown that it stands for.
fn image(attributes: &str) -> Vec<Event<'static>> {
    let value_of = |name: &str| {
        let mut all = ATTRIBUTE.captures_iter(attributes);
        let found = all.find(|attribute| attribute[1].eq_ignore_ascii_case(name));
        let value = found.and_then(|found| found.iter().skip(2).flatten().next());
        without_entities(value.map_or("", |value| value.as_str()))
    };
    let (link_type, dest_url) = (LinkType::Inline, value_of("src").into());
    vec![
        Event::Start(Tag::Image { link_type, dest_url, title: "".into(), id: "".into() }),
        Event::Text(value_of("alt").into()),
        Event::End(TagEnd::Image),
    ]
}
