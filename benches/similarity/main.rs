//! `cargo bench --bench similarity -- DATASET`: how well the judge and `copydetect` find the
//! labelled copies in real homework. `docs/similarity.md` describes the dataset and the measures.

mod accuracy;
mod copydetect;
mod dataset;
mod scale;

// The judge is a binary, so what is measured is compiled again here.
#[path = "../../src"]
mod judge {
    #[allow(unused, reason = "its unit tests do not run here")]
    pub mod similarity;
}

use std::path::Path;
use std::process::ExitCode;
use std::{env, io};

use accuracy::{Accuracy, Answer};
use dataset::Assignment;
use judge::similarity::Comparison;

const TOOLS: [&str; 3] = ["judge", "copydetect, larger share", "copydetect, smaller share"];
const TOP_TEN_TARGET: f64 = 0.85;

/// One assignment's results, in the order of `TOOLS`.
struct Measured {
    is_tuning: bool,
    tools: [Accuracy; 3],
}

fn main() -> ExitCode {
    // Cargo adds `--bench` to the arguments.
    let Some(folder) = env::args_os().skip(1).find(|argument| argument != "--bench") else {
        eprintln!("Name the dataset's folder: cargo bench --bench similarity -- DATASET");
        eprintln!("docs/similarity.md says where to get it.");
        return ExitCode::FAILURE;
    };
    match run(Path::new(&folder)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns whether the targets are met.
fn run(folder: &Path) -> io::Result<bool> {
    let assignments = dataset::read(folder)?;
    scale::measure(&assignments);
    let measured = assignments.iter().map(measure).collect::<io::Result<Vec<_>>>()?;

    summarise("The tuning half", measured.iter().filter(|one| one.is_tuning));
    summarise("The held-out half", measured.iter().filter(|one| !one.is_tuning));
    let [judge, peers @ ..] = summarise("All assignments", measured.iter());

    let is_ahead = peers.iter().all(|peer| judge.average_precision > peer.average_precision);
    let reaches_target = judge.top_ten_precision >= TOP_TEN_TARGET;
    let outcome = |is_met| if is_met { "met" } else { "MISSED" };
    println!("\nMean average precision above copydetect's: {}", outcome(is_ahead));
    println!("{:.0}% in the top ten: {}", 100.0 * TOP_TEN_TARGET, outcome(reaches_target));
    Ok(is_ahead && reaches_target)
}

fn measure(assignment: &Assignment) -> io::Result<Measured> {
    let comparison = Comparison::new(&assignment.submissions(), &[]);
    let judge = Answer {
        ranked: comparison.rank(|_| true).pairs.iter().map(|pair| pair.members).collect(),
        shown: comparison.findings().pairs.iter().map(|pair| pair.members).collect(),
    };
    let peer = copydetect::answers(assignment)?;
    let tools = [judge, peer.by_larger_share, peer.by_smaller_share]
        .map(|answer| Accuracy::of(&answer, assignment));
    let title = format!(
        "{} ({}): {} files after {} twins were dropped, {} pairs labelled",
        assignment.name,
        if assignment.is_tuning { "tuning" } else { "held out" },
        assignment.files.len(),
        assignment.twins_dropped,
        assignment.copied.len(),
    );
    print_table(&title, &tools);
    Ok(Measured { is_tuning: assignment.is_tuning, tools })
}

fn summarise<'a>(title: &str, parts: impl Iterator<Item = &'a Measured> + Clone) -> [Accuracy; 3] {
    let tools = std::array::from_fn(|tool| {
        Accuracy::together(&parts.clone().map(|part| part.tools[tool]).collect::<Vec<_>>())
    });
    print_table(title, &tools);
    tools
}

fn print_table(title: &str, tools: &[Accuracy; 3]) {
    println!("\n{title}");
    println!(
        "{:28}average precision   top ten   pairs shown   precision   recall   first ten shown",
        ""
    );
    for (name, accuracy) in TOOLS.iter().zip(tools) {
        println!(
            "  {name:<26}{:>17.3}{:>9.1}%{:>14}{:>11.1}%{:>8.1}%{:>17.1}%",
            accuracy.average_precision,
            100.0 * accuracy.top_ten_precision,
            accuracy.shown,
            100.0 * accuracy.precision(),
            100.0 * accuracy.recall(),
            100.0 * accuracy.first_shown_precision(),
        );
    }
}
