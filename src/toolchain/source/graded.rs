//! A source of a function exercise, which is built with a grader.

use std::sync::Arc;

use super::Source;
use crate::toolchain::Language;
use crate::toolchain::grader::{Attachment, Grader, Graders, Linked};
use crate::toolchain::includes::redirect;

/// What a source is to a function exercise.
#[derive(Clone, Debug, Default, Hash)]
pub enum Role {
    #[default]
    Unsettled,
    /// One of the problem's own, which has a `main`.
    WholeProgram,
    Functions(Attachment),
}

impl Source {
    /// The same program, to be built with its language's grader, whose own files take the place of
    /// any copies. It is unchanged if it has graders already, or is a whole program.
    pub fn with_graders(&self, graders: &Arc<Graders>) -> Self {
        let mut source = self.clone();
        if !matches!(self.role, Role::Unsettled) {
            return source;
        }
        source.files.retain(|name, text| *name == self.main || !graders.is_copy(name, text));
        if let Some(grader) = graders.of(&self.language).filter(|one| !one.headers.is_empty()) {
            // An include of a grader's header finds it, by whatever path the student had it.
            source.files.extend(grader.headers.keys().map(|name| (name.clone(), String::new())));
            redirect(&mut source.files);
            source.files.retain(|name, _| !grader.headers.contains_key(name));
        }
        let graders = graders.clone();
        let attachment = Attachment { graders, is_trial: false, linked: Linked::Not };
        Self { role: Role::Functions(attachment), ..source }
    }

    /// The same program, to which [`Self::with_graders`] will add nothing.
    pub fn into_whole_program(self) -> Self {
        Self { role: Role::WholeProgram, ..self }
    }

    /// `None` unless it has graders, and one is for its language.
    pub fn grader(&self) -> Option<&Grader> {
        self.attachment()?.graders.of(&self.language)
    }

    pub fn attachment(&self) -> Option<&Attachment> {
        if let Role::Functions(attachment) = &self.role { Some(attachment) } else { None }
    }

    /// A starter, with which to try this source's grader.
    pub fn trial_of_grader(&self, language: &Arc<Language>, starter: &str) -> Self {
        let main = format!("starter.{}", language.extensions[0]);
        let files = [(main.clone(), starter.into())].into();
        let mut trial = Self { language: language.clone(), files, main, ..self.clone() };
        if let Role::Functions(attachment) = &mut trial.role {
            attachment.is_trial = true;
        }
        trial
    }

    pub fn with_grader_as(&self, linked: Linked) -> Self {
        let mut source = self.clone();
        if let Role::Functions(attachment) = &mut source.role {
            attachment.linked = linked;
        }
        source
    }

    /// The files that its grader adds to a build.
    pub fn grader_files(&self) -> Vec<(String, Vec<u8>)> {
        let Some((attachment, grader)) = self.attachment().zip(self.grader()) else {
            return vec![];
        };
        attachment.linked.files(grader, &self.main, &self.units())
    }

    /// What stands for `{sources}` in a command.
    pub fn inputs(&self) -> Vec<String> {
        match self.attachment().zip(self.grader()) {
            Some((attachment, grader)) => attachment.linked.inputs(grader, self.units().len()),
            None => self.units().into_iter().map(String::from).collect(),
        }
    }

    /// What stands for `{main}` in a command.
    pub fn entry(&self) -> String {
        let entry = self.grader().and_then(|grader| grader.entry(&self.main, &self.units()));
        entry.unwrap_or_else(|| self.main.clone())
    }
}
