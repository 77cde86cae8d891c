//! An error, for the terminal, with the lines of the file that it points into.

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource};

use super::style::{BAD, CODE, PLAIN, paint};
use crate::error::{Error, Place};
use crate::text::{self, one_line, visible};

pub fn draw(error: &Error) -> String {
    let mut out = format!("{} {}\n", paint(BAD.bold(), "error:"), paint(PLAIN, &error.message));
    out.extend(error.place.as_deref().map(excerpt));
    out.extend(
        error
            .remedy
            .iter()
            .map(|remedy| format!("{} {}\n", paint(CODE.bold(), "help:"), paint(PLAIN, remedy))),
    );
    out
}

fn excerpt(place: &Place) -> String {
    let file = one_line(&place.file);
    let before = place.text.get(..place.span.start).unwrap_or(&place.text);
    let (line, column) = (place.line(), before.rsplit('\n').next().unwrap_or_default());
    let marked =
        place.text.get(place.span.clone()).unwrap_or_default().lines().next().unwrap_or_default();
    if column.len() + marked.len() > WIDEST {
        return format!("  at {file}:{line}\n");
    }
    // Escaping and cutting move offsets, so the pieces are measured as they will be shown.
    let shown = |text: &str| text::shorten(&visible(text), usize::MAX, 8 * WIDEST);
    let start = shown(before).len();
    let label = LabeledSpan::underline(start..start + shown(marked).len());
    let report = miette::Report::new(MietteDiagnostic::new("").with_label(label))
        .with_source_code(NamedSource::new(&file, shown(&place.text)));
    let mut drawn = String::new();
    match GraphicalReportHandler::new_themed(GraphicalTheme::unicode())
        .render_report(&mut drawn, report.as_ref())
    {
        // The first line is the diagnostic's own heading, which is empty.
        Ok(()) => drawn.split_inclusive('\n').skip_while(|line| !line.contains('╭')).collect(),
        Err(_) => format!("  at {file}:{line}\n"),
    }
}

/// Past this many bytes into a line, only its number is given.
const WIDEST: usize = 200;
