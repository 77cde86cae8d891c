//! Habits of reading lines, each proved by an experiment: the source is mended for that habit
//! alone, and must then pass the test that it failed, and still pass others.

use std::time::Duration;

use regex_lite::Regex;

use crate::judging::{Report, RunMode, Suite};
use crate::problem::Verdict;
use crate::toolchain::Source;

/// How many tests that the program passed are run again with the mended one.
const PASSED_TESTS: usize = 6;
const TIME_PER_TEST: Duration = Duration::from_millis(500);

const FGETS: &str = r"(\bstd::)?\bfgets\s*\(";

struct Mend {
    /// The ids of the languages.
    languages: &'static [&'static str],
    /// A pattern that the code must have, apart from `call`.
    beside: &'static str,
    /// A pattern for the calls to mend, and what takes their place.
    call: &'static str,
    mended_call: &'static str,
    /// What the mended call needs.
    definition: &'static str,
    hint: &'static str,
}

const MENDS: [Mend; 5] = [
    Mend {
        languages: &["c", "cpp"],
        beside: "",
        call: FGETS,
        mended_call: "MENDED_FGETS(",
        definition: "#define MENDED_FGETS(s, n, f) ({ char *line_ = fgets(s, n, f); \
            if (line_) line_[__builtin_strcspn(line_, \"\\n\")] = 0; line_; })",
        hint: "`fgets` keeps the newline at the end of the line that it reads. \
            Remove it: `s[strcspn(s, \"\\n\")] = 0;`.",
    },
    Mend {
        languages: &["c", "cpp"],
        beside: r"\bscanf\s*\(",
        call: FGETS,
        mended_call: "MENDED_FGETS(",
        definition: "#define MENDED_FGETS(s, n, f) (fscanf(f, \" \"), fgets(s, n, f))",
        hint: "`scanf` leaves the end of its line unread, and the next `fgets` gets only that. \
            Skip it first, with `scanf(\" \");`.",
    },
    Mend {
        languages: &["c", "cpp"],
        beside: r"\bscanf\s*\(",
        call: FGETS,
        mended_call: "MENDED_FGETS(",
        definition: "#define MENDED_FGETS(s, n, f) ({ fscanf(f, \" \"); \
            char *line_ = fgets(s, n, f); \
            if (line_) line_[__builtin_strcspn(line_, \"\\n\")] = 0; line_; })",
        hint: "`scanf` leaves the end of its line unread, and `fgets` keeps a line's newline. \
            Call `scanf(\" \");` before `fgets`, and `s[strcspn(s, \"\\n\")] = 0;` after it.",
    },
    Mend {
        languages: &["cpp"],
        beside: r"\bcin\s*>>",
        call: r"\bgetline\s*\(\s*(std::)?cin\s*,",
        mended_call: "getline(std::cin >> std::ws,",
        definition: "",
        hint: "`cin >>` leaves the end of its line unread, and the next `getline` gets only that. \
            Skip it first: `getline(cin >> ws, line)`.",
    },
    Mend {
        languages: &["rust"],
        beside: "",
        call: r"\.read_line\s*\(",
        mended_call: ".mended_read_line(",
        definition: include_str!("mends/read_line.txt"),
        hint: "`read_line` keeps the newline at the end of the line that it reads. \
            Use `line.trim_end()`.",
    },
];

/// The hint of the first mend that makes the program pass. Only visible tests are run.
pub fn proven_hint(report: &Report, suite: &Suite, source: &Source) -> Option<String> {
    let is_wrong = matches!(report.verdict, Verdict::WrongAnswer | Verdict::RuntimeError);
    let failed = report.deciding_test().filter(|test| is_wrong && !report.is_hidden(test))?;
    let visible = report.tests.iter().enumerate().filter(|(_, test)| !report.is_hidden(test));
    let failing = visible.clone().filter(|(_, test)| test.name == failed.name);
    let passed = visible.filter(|(_, test)| test.verdict == Verdict::Accepted).take(PASSED_TESTS);
    let tests: Vec<_> = failing.chain(passed).map(|(index, _)| index).collect();
    let works = |mend: &&Mend| {
        let mended = mend.apply(source);
        mended.and_then(|mended| passes(suite, &mended, &tests)).unwrap_or(false)
    };
    MENDS.iter().find(works).map(|mend| mend.hint.into())
}

fn passes(suite: &Suite, source: &Source, tests: &[usize]) -> Option<bool> {
    let program = suite.builder.build(source).ok()?.program?;
    let mode = RunMode::Once(suite.problem.limits_for(&source.language).time.min(TIME_PER_TEST));
    let verdict = |index| {
        let test = suite.tests.data(index).ok()?;
        Some(suite.runner.run(&program, &test, mode).ok()?.0.verdict)
    };
    Some(tests.iter().all(|&index| verdict(index) == Some(Verdict::Accepted)))
}

impl Mend {
    /// `None` if the source cannot have the habit.
    fn apply(&self, source: &Source) -> Option<Source> {
        let language = source.language.id.as_str();
        self.languages.contains(&language).then_some(())?;
        let code = source.language.syntax().code_only(source.main_text());
        let call = Regex::new(self.call).ok()?;
        // Nearly every Rust program reads lines, so only one with a line left whole is tried.
        let handles_newlines = language == "rust"
            && code.matches(".trim").count() + code.matches("_whitespace").count()
                >= call.find_iter(&code).count();
        let is_suspect = call.is_match(&code) && Regex::new(self.beside).ok()?.is_match(&code);
        if !is_suspect || handles_newlines {
            return None;
        }
        let text = call.replace_all(source.main_text(), self.mended_call);
        let mended = match language {
            "rust" => format!("{text}\n{}", self.definition),
            _ => format!("{}\n{text}", self.definition),
        };
        Some(source.with_main_text(&mended))
    }
}
