//! Fills in the templates that are built into the binary.

use minijinja::Environment;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use serde::Serialize;

use crate::support::error::{Error, Result};

/// Templates by name. Those named `.html` escape every value that they print.
pub struct Templates(Environment<'static>);

impl Templates {
    pub fn new(sources: &[(&'static str, &'static str)]) -> Result<Self> {
        let mut syntax = SyntaxConfig::builder();
        let mut environment = Environment::new();
        environment.set_syntax(
            syntax
                .trim_blocks(true)
                .lstrip_blocks(true)
                .keep_trailing_newline(true)
                .build()
                .map_err(broken)?,
        );
        sources
            .iter()
            .try_for_each(|(name, source)| environment.add_template(name, source))
            .map_err(broken)?;
        Ok(Self(environment))
    }

    pub fn fill(&self, name: &str, values: impl Serialize) -> Result<String> {
        self.0
            .get_template(name)
            .and_then(|template| template.render(Serde(values)))
            .map_err(broken)
    }
}

fn broken(cause: minijinja::Error) -> Error {
    Error::judge(format!("a built-in template failed: {cause}"))
}
