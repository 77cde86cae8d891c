//! Writes a formula as MathML, and mends what pulldown-latex gets wrong for a strict page.

use std::convert::Infallible;

use pulldown_latex::config::DisplayMode;
use pulldown_latex::event::{Dimension, DimensionUnit, EnvironmentFlow, Event, StateChange};
use pulldown_latex::{RenderConfig, push_mathml};
use unicode_normalization::UnicodeNormalization;

pub fn from_events(events: Vec<Event>, is_displayed: bool) -> Result<String, String> {
    let display_mode = if is_displayed { DisplayMode::Block } else { DisplayMode::Inline };
    let config = RenderConfig { display_mode, ..RenderConfig::default() };
    let events = events.into_iter().filter_map(without_style).map(Ok::<_, Infallible>);
    let mut mathml = String::new();
    push_mathml(&mut mathml, events, config).map_err(|cause| cause.to_string())?;
    Ok(mend_characters(&mathml.replace("\"minsize=", "\" minsize=")))
}

/// Leaves out what would need a `style` attribute: colours, negative space and the height of a row.
fn without_style(event: Event) -> Option<Event> {
    Some(match event {
        Event::StateChange(StateChange::Color(_)) => return None,
        Event::Space { width, height, depth } => {
            let width = match width.filter(|width| width.value > 0.0) {
                Some(Dimension { value, unit: DimensionUnit::Mu }) => {
                    Dimension::new(value / 18.0, DimensionUnit::Em)
                }
                Some(width) => width,
                // Without a width, the writer leaves out the start of the tag.
                None => Dimension::new(0.0, DimensionUnit::Em),
            };
            Event::Space { width: Some(width), height, depth }
        }
        Event::EnvironmentFlow(EnvironmentFlow::NewLine { horizontal_lines, .. }) => {
            Event::EnvironmentFlow(EnvironmentFlow::NewLine { spacing: None, horizontal_lines })
        }
        other => other,
    })
}

/// Escapes the operators `<` and `&`, which the writer leaves bare. Turns the letters of `\texttt`
/// back from look-alikes into ASCII, so that a student who copies `YES` prints the right thing.
fn mend_characters(mathml: &str) -> String {
    let mut mended = String::new();
    for (at, character) in mathml.char_indices() {
        let starts_name =
            || mathml[at + 1..].starts_with(|c: char| c.is_ascii_lowercase() || c == '/');
        match character {
            '<' if !starts_name() => mended += "&lt;",
            '&' if !starts_name() => mended += "&amp;",
            '\u{1d670}'..='\u{1d6a3}' | '\u{1d7f6}'..='\u{1d7ff}' => {
                match mended.strip_suffix("</span>") {
                    Some(run) => mended.truncate(run.len()),
                    None => mended += "<span class=\"typewriter\">",
                }
                mended.extend(character.nfkc());
                mended += "</span>";
            }
            _ => mended.push(character),
        }
    }
    mended
}
