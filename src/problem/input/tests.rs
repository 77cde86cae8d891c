//! Checks, draws, varies and shrinks inputs of one description that has every kind of field.

mod structures;

use serde::Deserialize;
use toml::Spanned;

use super::*;
use crate::cache::Digest;
use crate::support::document::Document;
use crate::support::error::Result;

const EVERYTHING: &str = r#"input = [
    { name = "text", type = "string", alphabet = "a-c", length = [1, 40] },
    { name = "word", type = "string", alphabet = "a-b", length = [1, "text"] },
    { name = "n", type = "integer", range = [0, 9] },
    { name = "k", type = "integer", range = [-5, "min(n, 3) * 2"], same_line = true },
    { name = "values", type = "list", length = "n", range = ["-n", 1e18] },
    { name = "queries", type = "lines", length = [1, 5], fields = [
        { name = "start", type = "integer", range = [0, "text - 1"] },
        { name = "size", type = "integer", range = [1, "text - start"] },
    ] },
]"#;

fn parse(text: &str) -> Result<Option<Description>> {
    #[derive(Deserialize)]
    struct File {
        input: Vec<Spanned<FieldTable>>,
    }
    let document = Document::new("problem.toml", text.as_bytes());
    Description::new(&document.parse::<File>(1)?.input, &document)
}

fn everything() -> Description {
    parse(EVERYTHING).expect("it is valid").expect("it has fields")
}

fn draws(description: &Description) -> impl Iterator<Item = Vec<u8>> {
    (0..500).map(|seed| {
        let draw = Draw { seed: seed.to_string(), step: 1 + seed % 5, steps: 5, tiny: false };
        description.draw(&draw).expect("the bounds can be met")
    })
}

#[test]
fn every_drawn_test_is_valid() {
    let description = everything();
    for input in draws(&description) {
        assert_eq!(description.validate(&input), Ok(()), "{}", input.escape_ascii());
    }
}

#[test]
fn a_seed_gives_the_same_test_in_every_release() {
    let all: Vec<u8> = draws(&everything()).flatten().collect();
    assert_eq!(&Digest::of_bytes(&all).to_string()[..16], "41d8d63ecf63a13d");
}

#[test]
fn an_invalid_test_is_told_its_line_and_field() {
    let cases = [
        ("abd\n", "line 1: `d` is not in the alphabet of `text`"),
        ("a\nab\n", "line 2: the length of `word` is 2, not 1"),
        ("ab\na\n1\n", "line 3: expected a space after `n`, found the end of the line"),
        ("ab\na\n01 0\n", "line 3: expected an integer for `n`, found `01 0`"),
        ("ab\na\n1 3\n", "line 3: `k` is 3, outside -5 to 2"),
        ("ab\na\n1 0\n4 5\n", "line 4: the length of `values` is 2, not 1"),
        ("ab\na\n0 0\n\n", "line 5: the length of `queries` is 0, outside 1 to 5"),
        ("ab\na\n0 0\n\n0 2\n1 2\n", "line 6: `size` is 2, not 1"),
        ("ab \n", "line 1: expected the end of the line after `text`, found a space"),
    ];
    for (input, message) in cases {
        let (line, cause) = everything().validate(input.as_bytes()).unwrap_err();
        assert_eq!(format!("line {line}: {cause}"), message);
    }
    assert_eq!(everything().validate(b"ab\na\n0 0\n\n0 2"), Ok(()));
    assert_eq!(everything().validate(b"ab\na\n0 0\n\n0 2\n\n\n"), Ok(()));
}

#[test]
fn narrowing_can_only_tighten() {
    let by = toml::from_str("text = { length = [3, 99], alphabet = 'ab' }").unwrap();
    let narrowed = everything().narrowed(&by).unwrap();
    let texts: Vec<_> = draws(&narrowed)
        .map(|input| input.split(|&b| b == b'\n').next().unwrap().to_vec())
        .collect();
    assert!(texts.iter().all(|text| text.len() >= 3 && !text.contains(&b'c')));
    assert_eq!(texts.iter().map(Vec::len).max(), Some(40));
    assert!(everything().narrowed(&toml::from_str("text = { alphabet = 'z' }").unwrap()).is_err());
}

#[test]
fn a_bound_that_names_no_earlier_field_gets_a_suggestion() {
    let error = parse(&EVERYTHING.replace("text - start", "text - strat")).unwrap_err();
    assert_eq!(
        error.summary(),
        "problem.toml:9: no earlier field is named `strat`; did you mean `start`?"
    );
}

#[test]
fn explored_inputs_and_their_variations_are_valid() {
    let description = everything();
    let explored: Vec<_> = (0..400).filter_map(|number| description.explore(number)).collect();
    assert!(explored.len() > 300, "{}", explored.len());
    for (number, input) in explored.into_iter().enumerate() {
        let varied =
            [description.neighbour(&input, number), description.cut_down(&input, 4), Some(input)];
        assert!(varied.iter().flatten().all(|input| description.validate(input).is_ok()));
    }
}

#[test]
fn shrinking_reaches_the_plainest_input_with_the_fault() {
    let fails = |input: &[u8]| {
        Some(input.split(|&byte| byte == b'\n').nth(3)?.windows(2).any(|pair| pair == b" -"))
    };
    let shrunk = everything().shrink(b"cabcab\nbba\n5 6\n90 80 -4 70 60\n3 2\n1 5\n", fails);
    assert_eq!(String::from_utf8(shrunk).unwrap(), "a\na\n2 0\n0 -1\n0 1\n");
}

proptest::proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn a_shrunk_input_is_valid_no_longer_and_still_fails(
        seed in 0..1000u32,
        salt: u8,
        rarity in 1..6u8,
    ) {
        let description = everything();
        let draw = Draw { seed: seed.to_string(), step: 3, steps: 5, tiny: false };
        let input = description.draw(&draw).unwrap();
        // An input "fails" if it hashes to the same class as the first: a fault with no pattern.
        let class = |bytes: &[u8]| (Digest::of_bytes(bytes).0[0] ^ salt) % rarity;
        let shrunk = description.shrink(&input, |candidate| {
            assert_eq!(description.validate(candidate), Ok(()));
            Some(class(candidate) == class(&input))
        });
        proptest::prop_assert_eq!(description.validate(&shrunk), Ok(()));
        proptest::prop_assert!(shrunk.len() <= input.len());
        proptest::prop_assert_eq!(class(&shrunk), class(&input));
    }

    #[test]
    fn any_bound_is_refused_or_gives_only_valid_tests(
        least in r"(n|text|min\(|max\(|[-+*(), ]|[0-9]{1,2}|9223372036854775807){1,6}",
        most in r"(n|text|[0-9]{1,2})( [-+*] (n|text|[0-9]|9223372036854775807)){0,3}",
        alphabet in r"[ab\- z]{0,4}",
    ) {
        let text = EVERYTHING
            .replace(r#"[-5, "min(n, 3) * 2"]"#, &format!("[{least:?}, {most:?}]"))
            .replace("a-b", &alphabet);
        match parse(&text) {
            Err(error) => proptest::prop_assert!(error.place.is_some() && error.remedy.is_some()),
            Ok(description) => {
                let description = description.unwrap();
                let draw = Draw { seed: most, step: 1, steps: 2, tiny: false };
                let drawn = description.draw(&draw).ok();
                for input in drawn.into_iter().chain(description.explore(7)) {
                    proptest::prop_assert_eq!(description.validate(&input), Ok(()));
                }
            }
        }
    }
}
