//! Draws an error for the terminal, with the lines of the file that it points into.

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource};

use super::style::{BAD, CODE, PLAIN, paint};
use crate::support::error::{Error, Place};
use crate::support::text::{self, one_line, visible};

pub fn draw(error: &Error) -> String {
    let mut out = format!("{} {}\n", paint(BAD.bold(), "error:"), paint(PLAIN, &error.message));
    out.extend(error.place.as_deref().map(excerpt));
    if let Some(remedy) = &error.remedy {
        out += &format!("{} {}\n", paint(CODE.bold(), "help:"), paint(PLAIN, remedy));
    }
    out
}

fn excerpt(place: &Place) -> String {
    underlined_source(place).unwrap_or_else(|| format!("  at {}\n", one_line(place.to_string())))
}

/// A place that ends more than this many bytes into its line is shown by its line number alone.
const WIDEST: usize = 200;

fn underlined_source(place: &Place) -> Option<String> {
    let (whole, span) = place.excerpt.as_ref()?;
    let before = whole.get(..span.start)?;
    let marked = whole.get(span.clone())?.lines().next().unwrap_or_default();
    if before.rsplit('\n').next()?.len() + marked.len() > WIDEST {
        return None;
    }
    // Escaping and cutting move offsets, so the pieces are measured as they will be shown.
    let shown = |text: &str| text::shorten(&visible(text), usize::MAX, 8 * WIDEST);
    let start = shown(before).len();
    let label = LabeledSpan::underline(start..start + shown(marked).len());
    let report = miette::Report::new(MietteDiagnostic::new("").with_label(label))
        .with_source_code(NamedSource::new(one_line(&place.file), shown(whole)));
    let mut drawn = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::unicode());
    handler.render_report(&mut drawn, report.as_ref()).ok()?;
    // The first line is the diagnostic's own heading, which is empty.
    Some(drawn.split_inclusive('\n').skip_while(|line| !line.contains('╭')).collect())
}
