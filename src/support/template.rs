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
        let syntax = SyntaxConfig::builder()
            .trim_blocks(true)
            .lstrip_blocks(true)
            .keep_trailing_newline(true)
            .build()
            .map_err(template_error)?;
        let mut environment = Environment::new();
        environment.set_syntax(syntax);
        for (name, source) in sources {
            environment.add_template(name, source).map_err(template_error)?;
        }
        Ok(Self(environment))
    }

    pub fn fill(&self, name: &str, values: impl Serialize) -> Result<String> {
        let template = self.0.get_template(name).map_err(template_error)?;
        template.render(Serde(values)).map_err(template_error)
    }
}

fn template_error(cause: minijinja::Error) -> Error {
    Error::judge(format!("a built-in template failed: {cause}"))
}
