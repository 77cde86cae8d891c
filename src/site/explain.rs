//! `/explain`: the traces of `judge explain`, as a picture to step through.

use axum::http::StatusCode;
use clap::ValueEnum;
use serde::Serialize;
use serde_json::json;

use super::Site;
use super::http::{Access, Fields, Outcome, Request, Response, Route};
use crate::explain::{
    Algorithm, DEFAULT_HASHER, Goal, HASH_PARAMETERS, Hasher, LONGEST, characters,
};
use crate::render::explanation::picture::Picture;
use crate::support::error::{Error, Result};

/// The text and the pattern of a page that was given neither.
const EXAMPLE: [&str; 2] = ["abacaabaccabacabaabb", "abacab"];

/// The form's fields, as they were typed.
#[derive(Serialize)]
struct Form<'a> {
    algorithm: &'a str,
    text: &'a str,
    pattern: &'a str,
    base: Option<&'a str>,
    modulus: Option<&'a str>,
    /// Whether to go on after the first match.
    all: bool,
}

pub fn routes() -> Vec<Route> {
    vec![Route::get("/explain", Access::SignedIn, page)]
}

/// The address of the picture for a counterexample's `explain`, which is a `judge explain` command.
pub fn address(command: &str) -> Option<String> {
    let mut words = shell_words(command.strip_prefix("judge explain ")?).into_iter();
    let mut query = form_urlencoded::Serializer::new(String::new());
    let mut positional = ["algorithm", "text", "pattern"].into_iter();
    let mut takes_flags = true;
    while let Some(word) = words.next() {
        match word.strip_prefix("--").filter(|_| takes_flags) {
            Some("") => takes_flags = false,
            Some("all") => _ = query.append_pair("all", "on"),
            Some(flag) => {
                let (name, value) = match flag.split_once('=') {
                    Some((name, value)) => (name, value.to_string()),
                    None => (flag, words.next()?),
                };
                query.append_pair(name, &value);
            }
            None => _ = query.append_pair(positional.next()?, &word),
        }
    }
    Some(format!("/explain?{}", query.finish()))
}

/// Undoes `text::for_shell` on each word of a command.
fn shell_words(command: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut is_quoted = false;
    let mut letters = command.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '\'' => is_quoted = !is_quoted,
            '\\' if !is_quoted => word.extend(letters.next()),
            ' ' if !is_quoted => words.push(std::mem::take(&mut word)),
            _ => word.push(letter),
        }
    }
    words.push(word);
    words
}

fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let form = Form::read(&request.query);
    let (picture, message, status) = match form.picture() {
        Ok(picture) => (Some(picture), None, StatusCode::OK),
        Err(error) => (None, Some(error.summary()), StatusCode::UNPROCESSABLE_ENTITY),
    };
    let chosen = Algorithm::from_str(form.algorithm, false).ok();
    let algorithms = Algorithm::value_variants().iter().map(|&algorithm| {
        json!({
            "name": algorithm.name(),
            "title": title(algorithm),
            "needs_pattern": algorithm.needs_pattern(),
            "has_hash": algorithm == Algorithm::RabinKarp,
            "is_chosen": chosen == Some(algorithm),
        })
    });
    let values = json!({
        "form": form,
        "algorithms": algorithms.collect::<Vec<_>>(),
        "longest": LONGEST,
        "usual": { "base": DEFAULT_HASHER.base, "modulus": DEFAULT_HASHER.modulus },
        "picture": picture,
        "message": message,
    });
    Ok(site.page(request, "explain/page.html", values)?.with_status(status))
}

fn title(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Naive => "Brute force",
        Algorithm::RabinKarp => "Rabin-Karp",
        Algorithm::Kmp => "Knuth-Morris-Pratt",
        Algorithm::Failure => "Failure function",
        Algorithm::Z => "Z algorithm",
        Algorithm::BoyerMoore => "Boyer-Moore, character jump",
        Algorithm::BoyerMooreFull => "Boyer-Moore, both rules",
    }
}

impl<'a> Form<'a> {
    /// The strings are not trimmed, since a space is a character like any other.
    fn read(query: &'a Fields) -> Self {
        let given = [query.get("text"), query.get("pattern")];
        let [text, pattern] =
            if given == [None; 2] { EXAMPLE } else { given.map(Option::unwrap_or_default) };
        let algorithm = query.filled("algorithm").unwrap_or("kmp");
        Self {
            algorithm,
            text,
            pattern,
            base: query.filled("base"),
            modulus: query.filled("modulus"),
            all: query.filled("all").is_some(),
        }
    }

    /// Fields that the algorithm has no use for are ignored, as the form always sends them.
    fn picture(&self) -> Result<Picture> {
        let algorithm = Algorithm::from_str(self.algorithm, false).map_err(|_| {
            Error::input("there is no such algorithm").remedy("choose one from the list")
        })?;
        let text = characters("text", self.text)?;
        let pattern =
            if algorithm.needs_pattern() { characters("pattern", self.pattern)? } else { vec![] };
        let hasher =
            if algorithm == Algorithm::RabinKarp { self.hasher()? } else { DEFAULT_HASHER };
        let goal = if self.all { Goal::EveryMatch } else { Goal::FirstMatch };
        Ok(Picture::new(&algorithm.trace(&text, &pattern, hasher, goal)))
    }

    fn hasher(&self) -> Result<Hasher> {
        let parameter = |name: &str, typed: Option<&str>, usual: u64| {
            let number = typed.map_or(Some(usual), |typed| typed.parse().ok());
            number.filter(|number| HASH_PARAMETERS.contains(number)).ok_or_else(|| {
                let (least, most) = (HASH_PARAMETERS.start, HASH_PARAMETERS.end - 1);
                Error::input(format!("the {name} cannot be used"))
                    .remedy(format!("give a whole number from {least} to {most}"))
            })
        };
        Ok(Hasher {
            base: parameter("base", self.base, DEFAULT_HASHER.base)?,
            modulus: parameter("modulus", self.modulus, DEFAULT_HASHER.modulus)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::text::for_shell;

    #[test]
    fn a_counterexamples_command_becomes_an_address_with_the_same_strings() {
        let [text, pattern] = ["--it's a \\ & ก", "'"];
        let command = format!("judge explain kmp -- {} {}", for_shell(text), for_shell(pattern));
        let found = address(&command).expect("an address");
        let query = Fields::decode(found.trim_start_matches("/explain?").as_bytes());
        assert_eq!([query.get("text"), query.get("pattern")], [Some(text), Some(pattern)]);

        assert_eq!(
            address("judge explain rabin-karp ab b --base 2 --modulus=5").as_deref(),
            Some("/explain?algorithm=rabin-karp&text=ab&pattern=b&base=2&modulus=5")
        );
        assert_eq!(
            address("judge explain kmp aaa aa --all").as_deref(),
            Some("/explain?algorithm=kmp&text=aaa&pattern=aa&all=on")
        );
        assert_eq!(address("judge explain kmp one too many"), None);
    }
}
