//! Takes examples from the manual, so that tests keep them true.

use std::fs;
use std::path::Path;

use super::{Course, JUDGE, Ran, in_repository};

/// The `[languages.<id>]` example of the manual.
pub fn table_in_manual(id: &str) -> String {
    let page = fs::read_to_string(in_repository("docs/languages.md")).expect("the page exists");
    let mut examples = page.split("```").filter_map(|block| block.strip_prefix("toml\n"));
    let heading = format!("[languages.{id}]");
    examples.find(|table| table.starts_with(&heading)).expect("the page has the example").into()
}

impl Course {
    /// Follows a page of the manual: writes each block marked `file=`, and runs each `sh` block.
    pub fn follow(&self, page: &str) -> String {
        let page = fs::read_to_string(in_repository(page)).expect("the page exists");
        let judge_folder = Path::new(JUDGE).parent().expect("a folder");
        let path = format!("{}:{}", judge_folder.display(), std::env::var("PATH").expect("PATH"));
        let blocks = page.split("```").skip(1).step_by(2);
        let mut printed = String::new();
        for (kind, body) in blocks.filter_map(|block| block.split_once('\n')) {
            if let Some((_, file)) = kind.split_once("file=") {
                self.write(file, body);
            } else if kind == "sh" {
                let ran = Ran::of(self.program("sh").args(["-ec", body]).env("PATH", &path));
                assert_eq!(ran.status, 0, "{body}{}{}", ran.stdout, ran.stderr);
                printed += &ran.stdout;
            }
        }
        printed
    }
}
