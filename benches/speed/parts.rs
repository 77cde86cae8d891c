//! Runs the parts of a benchmark that the command line names, or else all of them.

use std::process::ExitCode;

use crate::sheet::Sheet;

pub type Measure = fn(&mut Sheet);

pub fn run(parts: &[(&str, Measure)]) -> ExitCode {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names: Vec<_> = parts.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no part `{unknown}`; use any of: {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut sheet = Sheet::default();
    for (name, measure) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            measure(&mut sheet);
        }
    }
    println!("\n{} targets met, {} missed", sheet.met, sheet.missed);
    if sheet.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
