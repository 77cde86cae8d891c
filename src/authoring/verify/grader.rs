//! Checks that each grader of a function exercise builds, and has a starter that builds with it.

use crate::authoring::verifier::Verifier;
use crate::judging::{Suite, program_locations};
use crate::problem::{GRADER_FOLDER, starter};
use crate::support::error::{Error, Place, Result};
use crate::support::{text, workers};
use crate::toolchain::{Grader, Graders, Source};

pub fn check(verifier: &mut Verifier) {
    let suite = verifier.suite;
    let problem = suite.problem;
    let folder = problem.folder.join(GRADER_FOLDER);
    let Some(graders) = &problem.graders else {
        if folder.is_folder() && !program_locations(problem).any(|one| one.is_within(&folder)) {
            let error = Error::input("this folder has no grader, so students write whole programs");
            let remedy = format!("add one of {}, or remove it", Graders::NAMES.join(", "));
            verifier.warn(error.at(Place::new(folder, None)).remedy(remedy));
        }
        return;
    };
    let used = graders.files();
    for file in folder.entries().unwrap_or_default() {
        if !used.contains_key(&file.name()) {
            let error = Error::input(format!("{} is not built with the submission", file.name()));
            let remedy = "a grader is one source and its headers; move this file away";
            verifier.warn(error.at(Place::new(file, None)).remedy(remedy));
        }
    }
    let results = workers::map(verifier.threads(), &graders.0, |one| build_starter(suite, one));
    for (grader, result) in graders.0.iter().zip(results) {
        verifier.ok_or_fault(result.map_err(|error| error.at(Place::new(&grader.path, None))));
    }
}

fn build_starter(suite: &Suite, grader: &Grader) -> Result<()> {
    let language = &grader.language;
    let name = format!("starter.{}", language.extensions[0]);
    let text = starter(suite.problem, language)?;
    let source = Source::of_text(language, text.as_deref().unwrap_or_default());
    let source = suite.problem.join_grader(&source.with_main_renamed(&name)?);
    suite.builder.check_grader(&source)?;
    if text.is_none() {
        let cause = format!("{} has no starter: no function's signature was found", language.name);
        let remedy = format!("write {}", suite.problem.folder.join(name));
        return Err(Error::input(cause).remedy(remedy));
    }
    let build = suite.builder.build(&source)?;
    build.program.map(drop).ok_or_else(|| {
        let said = text::shorten(&build.message, 6, 200);
        Error::input(format!("{name} does not build with the grader:\n{}", said.trim_end()))
            .remedy("define every function in it, with a body that compiles")
    })
}
