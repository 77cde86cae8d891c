//! Habits that what was found gives away: a wrong word in the output, or the line that is slow.

use regex_lite::Regex;

use super::diagnosis::{Diagnosis, Growth};
use crate::judging::Report;
use crate::judging::crash::{SourceLine, code_only};
use crate::problem::Verdict;
use crate::toolchain::Source;

/// -1 in an unsigned type of 64 bits, and of 32.
const MINUS_ONE: [&str; 2] = ["18446744073709551615", "4294967295"];
/// How many lines above the slow one a comparison of hashes is looked for.
const LINES_ABOVE: usize = 3;

pub fn hints(report: &Report, diagnosis: &Diagnosis, source: &Source) -> Vec<String> {
    let test = report.deciding_test().filter(|test| !report.is_hidden(test));
    let difference = test.and_then(|test| test.evidence.as_ref()?.difference.as_ref());
    let found = diagnosis.counterexample.as_ref();
    let found = found.filter(|found| found.verdict == Verdict::WrongAnswer && !found.checked);
    let outputs = [
        difference.map(|difference| (&difference.expected, &difference.actual)),
        found.map(|found| (&found.expected, &found.actual)),
    ];
    let of_output = outputs.into_iter().flatten().find_map(|(expected, actual)| {
        let mut pairs = expected.split_whitespace().zip(actual.split_whitespace());
        let (wanted, printed) = pairs.find(|(wanted, printed)| wanted != printed)?;
        unsigned_minus_one(wanted, printed, source).or_else(|| wrong_case(wanted, printed, source))
    });
    let of_time = diagnosis.growth.as_ref().and_then(|growth| confirmed_hashes(growth, source));
    of_output.into_iter().chain(of_time).collect()
}

fn unsigned_minus_one(wanted: &str, printed: &str, source: &Source) -> Option<String> {
    (wanted == "-1" && MINUS_ONE.contains(&printed)).then_some(())?;
    let code = source.language.syntax().code_only(source.main_text());
    let searches = Regex::new(r"\.\s*r?find\w*\s*\(|\bnpos\b").ok()?.is_match(&code);
    let cause = if searches && source.language.id == "cpp" {
        " That is how `string::npos` prints, which a string's `find` returns when it finds \
         nothing. Test for `npos`, and print -1 yourself."
    } else {
        " Keep and print a value that may be negative as a signed one."
    };
    Some(format!("The program prints {printed}, which is -1 in an unsigned type.{cause}"))
}

/// The hint for a word that is spelt out in the source, with the wrong letters as capitals.
fn wrong_case(wanted: &str, printed: &str, source: &Source) -> Option<String> {
    let is_word = printed.len() > 1 && printed.chars().all(char::is_alphabetic);
    (is_word && wanted.to_lowercase() == printed.to_lowercase()).then_some(())?;
    let in_literal = Regex::new(&format!(r#"["'](.* )?{printed}["'\\ ]"#)).ok()?;
    source.files().values().any(|text| in_literal.is_match(text)).then(|| {
        format!(
            "The program prints `{printed}` for `{wanted}`. Upper and lower case differ, \
             so spell it as the statement does."
        )
    })
}

/// The hint for time that goes on comparing two sequences whenever their hashes are equal.
fn confirmed_hashes(growth: &Growth, source: &Source) -> Option<String> {
    let line = SourceLine { file: growth.file.as_ref()?, number: growth.line? };
    let hint = "Each time two hashes are equal, the program confirms it by comparing all that they \
                stand for. Where nearly every hit is a true one, that is as slow as having no \
                hash. Trust a hash with a large modulus, such as 2^61 - 1, or use a method that \
                needs none.";
    confirms_hashes(line, source)?.then(|| hint.into())
}

/// Whether a line compares two sequences straight after a test of two hashes.
pub fn confirms_hashes(line: SourceLine, source: &Source) -> Option<bool> {
    let code = code_only(source, line.file);
    let lines: Vec<_> = code.lines().take(line.number).collect();
    let compares = r"\b(memcmp|strncmp|compare|substr|equal|starts_with)\s*\(|\]\s*[!=]=\s*&?\w+\[";
    Regex::new(compares).ok()?.is_match(lines.last()?).then_some(())?;
    let near = lines[lines.len().saturating_sub(LINES_ABOVE + 1)..].join("\n");
    let guard = Regex::new(r"\bif\s*\(?\s*(\w+)\s*==\s*(\w+)\s*(&&|\)|\{)").ok()?;
    let guard = guard.captures(&near)?;
    let is_hash = |name: &str| {
        let is_reduced = Regex::new(&format!(r"\b{name}\s*(%=|=[^=;][^;]*%)"));
        name.to_lowercase().contains("hash") || is_reduced.is_ok_and(|it| it.is_match(&code))
    };
    Some(is_hash(&guard[1]) && is_hash(&guard[2]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toolchain::Languages;

    #[test]
    fn confirming_is_blamed_only_if_it_follows_equal_hashes_and_takes_the_time() {
        let languages = Languages::built_in().unwrap();
        let text = "hp = (hp * 256 + p[i]) % q; ht = (ht * 256 + t[i]) % q;
            if (hp == ht && !memcmp(t + s, p, m)) c++;
            printf(\"%d\", c);\n\n\n
            if (first == last && !memcmp(t + s, p, m)) c++;";
        let source = Source::of_file("it", "a.c".into(), text.into(), &languages).unwrap();
        let is_blamed = |line| {
            let growth = Growth {
                exponent: 2,
                reference_exponent: None,
                flushing: false,
                file: Some("a.c".into()),
                line: Some(line),
                code: None,
                message: String::new(),
            };
            confirmed_hashes(&growth, &source).is_some()
        };
        assert_eq!([1, 2, 3, 7].map(is_blamed), [false, true, false, false]);
    }
}
