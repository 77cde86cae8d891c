//! The steps that a grader adds to a build. Before a student is blamed, the grader must prove that
//! it builds without them.

use std::fs;

use super::grader::misfit::{self, Fit};
use super::grader::{Grader, Linked};
use super::program::BINARY;
use super::{Builder, Source};
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;

impl Builder {
    /// Fails unless the source's grader builds with a starter. A starter may leave out the members
    /// of a class, which are the student's to write.
    pub fn check_grader(&self, source: &Source) -> Result<()> {
        let Some(grader) = source.grader() else { return Ok(()) };
        let mut first_message = None;
        for trial in grader.trials() {
            let build = self.build(&source.trial_of_grader(&grader.language, &trial))?;
            let undefined = misfit::undefined_names(&build.message);
            let lacks_only_members =
                !undefined.is_empty() && undefined.iter().all(|name| name.contains("::"));
            if build.program.is_some() || lacks_only_members {
                return Ok(());
            }
            first_message.get_or_insert(build.message);
        }
        match first_message {
            Some(message) => Err(does_not(grader, "build with a starter", &message)),
            None if grader.is_rust() => Err(Error::judge(format!(
                "{} declares no function, and there is no starter.rs to try it with",
                grader.path
            ))
            .remedy("add a line such as `const ADD: fn(a: i64, b: i64) -> i64 = solution::add;`")),
            None => self.grader_object(grader, source).map(drop),
        }
    }

    /// The message for a source that cannot be built with its problem's graders.
    pub(super) fn grader_refusal(&self, source: &Source) -> Result<Option<String>> {
        let Some(attachment) = source.attachment() else { return Ok(None) };
        let Some(grader) = source.grader() else {
            return Ok(Some(format!("This problem has no grader for {}.\n", source.language.name)));
        };
        if let Some(flaw) = grader.flaw() {
            return Err(Error::judge(format!("{} {flaw}", grader.path)).remedy(AUTHOR_MUST_MEND));
        }
        let refusal = Fit { grader, files: source.files() }.before_building(source.main());
        if refusal.is_some() && !attachment.is_trial {
            self.check_grader(source)?;
        }
        Ok(refusal)
    }

    /// The source, with its C or C++ grader ready for the linker.
    pub(super) fn with_grader_linked(&self, source: &Source) -> Result<Source> {
        let Some(grader) = source.grader().filter(|grader| !grader.is_rust()) else {
            return Ok(source.clone());
        };
        // Flags that name one of the judge's own files cannot make the object alone.
        let has_own_file = source.files().keys().any(|name| name.starts_with('.'));
        Ok(source.with_grader_as(match has_own_file {
            true => Linked::AsSource,
            false => Linked::AsObject(self.grader_object(grader, source)?.into()),
        }))
    }

    /// GCC links several units even to give their warnings, and then needs the grader's `main`.
    pub(super) fn ready_for_warnings(&self, source: &Source) -> Result<Source> {
        if source.units().len() > 1 { self.with_grader_linked(source) } else { Ok(source.clone()) }
    }

    /// What to show of a build's message. It is an error if the build failed by the grader's fault.
    pub(super) fn grader_message(&self, source: &Source, ok: bool, said: String) -> Result<String> {
        let Some(grader) = source.grader() else { return Ok(said) };
        let said = Grader::without_wrappers(&said);
        if ok || source.attachment().is_some_and(|attachment| attachment.is_trial) {
            return Ok(said);
        }
        self.check_grader(source)?;
        Ok(Fit { grader, files: source.files() }.after_failing(&said).unwrap_or(said))
    }

    /// The grader, compiled with the flags of the source's language. It is cached like any build.
    fn grader_object(&self, grader: &Grader, source: &Source) -> Result<Vec<u8>> {
        let mut flags = vec!["-c".to_string(), "-Wno-unused-command-line-argument".into()];
        if source.language.owns("c") {
            // The signature of a function that is not declared could not be checked.
            flags.push("-Werror=implicit-function-declaration".into());
        }
        let files = grader.own_files().into_iter().map(Ok);
        let alone = Source::from_files(&grader.path, &source.language, files)?;
        let build = self.build(&alone.with_flags(&flags))?;
        let built = build.program.ok_or_else(|| does_not(grader, "compile", &build.message))?;
        let path = built.folder().join(BINARY);
        fs::read(&path).reading(&path)
    }
}

const AUTHOR_MUST_MEND: &str = "the problem's author must mend it";

fn does_not(grader: &Grader, what: &str, compiler_message: &str) -> Error {
    let said = text::shorten(&grader.with_authors_names(compiler_message), 12, 200);
    Error::judge(format!("{} does not {what}:\n{}", grader.path, said.trim_end()))
        .remedy(AUTHOR_MUST_MEND)
}
