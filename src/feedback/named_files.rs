//! Hints for a program that does not use the files that its problem names.

use crate::judging::{NO_OUTPUT_FILE, PRINTED_ON_SCREEN, READ_KEYBOARD, Report};
use crate::problem::Io;
use crate::toolchain::Source;

/// `opened` has the file names that the source spells out. The hints repeat what a test's message
/// says, since a student does not see that of a hidden test.
pub fn hints(report: &Report, io: &Io, source: &Source, opened: &[&str]) -> Vec<String> {
    let Some(failed) = report.deciding_test() else { return Vec::new() };
    let says = |words| failed.message.contains(words);
    let is_c_or_cpp = !source.language.headers.is_empty();
    let how = |name: &str, mode: &str, stream: &str| match is_c_or_cpp {
        true => format!(" Start `main` with `freopen(\"{name}\", \"{mode}\", {stream});`."),
        false => String::new(),
    };
    let mut hints = Vec::new();
    if let Some(name) = io.input.as_ref().filter(|_| says(READ_KEYBOARD)) {
        let how = how(name, "r", "stdin");
        hints.push(format!("The program reads the keyboard, but its input is in {name}.{how}"));
    }
    if let Some(name) = &io.output {
        let how = how(name, "w", "stdout");
        if says(PRINTED_ON_SCREEN) {
            hints.push(format!("The program prints on the screen, but only {name} is read.{how}"));
        } else if says(NO_OUTPUT_FILE) {
            hints.push(format!("The program must create {name}, even to leave it empty."));
        }
    }
    let is_guarded = source.files().values().any(|text| text.contains("ONLINE_JUDGE"));
    if !hints.is_empty() && is_c_or_cpp && is_guarded {
        hints.push("The judge leaves out whatever is under `#ifndef ONLINE_JUDGE`.".into());
    }
    hints.extend(wrong_name(report, io, source, opened));
    hints
}

/// A program that opens another file in place of the problem's fails from the first test on.
fn wrong_name(report: &Report, io: &Io, source: &Source, opened: &[&str]) -> Option<String> {
    report.tests.first().filter(|test| test.verdict.is_failure() && !io.has_extras())?;
    // A source may spell out only the end of a name, as in `TASK ".INP"`.
    let fits = |name: &str, spelled: &str| {
        let end = name.rfind('.').map_or(name, |dot| &name[dot..]);
        name.eq_ignore_ascii_case(spelled) || end.eq_ignore_ascii_case(spelled)
    };
    let foreign = opened.iter().find(|spelled| !io.names().any(|name| fits(name, spelled)))?;
    // The right name may be in a macro or a variable, away from the call that opens it.
    let strings = || source.files().values().flat_map(|text| text.split(['"', '\'']));
    let unopened = io.names().find(|name| !strings().any(|spelled| fits(name, spelled)));
    let rule = match (unopened, &io.input, &io.output) {
        (Some(name), ..) => format!("this problem's file is {name}"),
        (None, None, Some(_)) => "this problem's input is on standard input".into(),
        (None, Some(_), None) => "this problem's output goes to standard output".into(),
        _ => return None,
    };
    Some(format!("The program opens \"{foreign}\", but {rule}."))
}
