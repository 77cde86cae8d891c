//! What a command printed, and assertions about that and about the judge's reports.

use std::process::{Command, Output};

use serde_json::Value;

/// A command that has ended.
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        Self::from(command.output().expect("it starts"))
    }

    pub fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [stdout, stderr] =
            [stdout, stderr].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
        assert!(!stderr.contains("panicked at src/"), "{stderr}");
        Self { status: status.code().unwrap_or(-1), stdout, stderr }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("not JSON: {}\n{}", self.stdout, self.stderr))
    }

    /// Asserts exit status 2, nothing on stdout, and each phrase on stderr.
    #[track_caller]
    pub fn refused(&self, phrases: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        mentions(&self.stderr, phrases);
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// One key of every item of a list, with spaces between.
pub fn column(list: &Value, key: &str) -> String {
    let cells =
        list.as_array().expect("a list").iter().map(|item| item[key].to_string().replace('"', ""));
    cells.collect::<Vec<_>>().join(" ")
}

/// Line breaks do not count, since messages are wrapped.
#[track_caller]
pub fn mentions(text: &str, phrases: &[&str]) {
    let flat = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(flat(text).contains(&flat(phrase)), "no `{phrase}` in:\n{text}");
    }
}

/// Asserts the verdict, and a phrase of the message that goes with it.
#[track_caller]
pub fn expect(report: &Value, verdict: &str, phrase: &str) {
    assert_eq!(report["verdict"], verdict, "{report:#}");
    let message = match verdict {
        "CE" => &report["compile"]["message"],
        "JE" => &report["message"],
        _ => {
            let mut tests = report["tests"].as_array().expect("a list").iter();
            &tests.find(|test| test["verdict"] == verdict).expect("a test decides")["message"]
        }
    };
    mentions(text(message), &[phrase]);
    assert_eq!(report["score"].is_null(), verdict == "JE", "{report:#}");
}

#[track_caller]
pub fn accepted(report: &Value) {
    expect(report, "AC", "");
}
