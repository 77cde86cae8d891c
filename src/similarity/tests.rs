//! Classes made of programs whose likeness is known by construction.

use super::*;

/// Twenty lines, which two seeds share nothing of but by chance.
fn program(seed: u8) -> String {
    let mut bytes = [0; 20 * 6];
    blake3::Hasher::new().update(&[seed]).finalize_xof().fill(&mut bytes);
    let term = |&byte: &u8| {
        let [name, operator] = [byte % 4, byte / 4 % 8].map(usize::from);
        format!("v{name} {} ", &"+-*%&|^<"[operator..=operator])
    };
    bytes
        .chunks(6)
        .map(|line| format!("v0 = {}1;\n", line.iter().map(term).collect::<String>()))
        .collect()
}

fn in_language(language: &str, texts: &[String], starter: &str) -> Vec<Pair> {
    let class: Vec<_> = texts.iter().map(|text| Submitted { language, text }).collect();
    similar(&class, &[Submitted { language, text: starter }])
}

fn flagged(texts: &[String], starter: &str) -> Vec<(usize, usize)> {
    in_language("c", texts, starter).iter().map(|pair| (pair.first, pair.second)).collect()
}

#[test]
fn a_disguised_copy_is_found_in_a_class_of_three_with_its_lines() {
    for (language, comment) in
        [("cpp", "/* my\nown */"), ("rust", "// my\n// own"), ("python", "# my\n# own")]
    {
        let copy = format!("{comment}\n{}", program(1).replace('v', "ชื่อ").replace(' ', ""));
        let pairs = in_language(language, &[program(1), program(2), copy], "");
        let [first_lines, second_lines] = [1..=20, 3..=22].map(|lines| vec![lines]);
        assert_eq!(pairs, [Pair { first: 0, second: 2, score: 1.0, first_lines, second_lines }]);
    }
}

#[test]
fn padding_does_not_hide_a_copy() {
    assert_eq!(flagged(&[program(1), program(2) + &program(1) + &program(3)], ""), [(0, 1)]);
}

#[test]
fn a_starter_is_no_evidence() {
    let class = [program(0), program(0), program(0) + &program(1)];
    assert_eq!(flagged(&class, "").len(), 3);
    assert_eq!(flagged(&class, &program(0)), []);
}

#[test]
fn what_most_of_the_class_shares_is_no_evidence() {
    let class = [1, 2, 3, 4, 5, 2].map(|seed| program(0) + &program(99) + &program(seed));
    let pairs = in_language("c", &class, "");
    assert_eq!((pairs.len(), pairs[0].first, pairs[0].second), (1, 1, 5));
    assert!(*pairs[0].first_lines[0].start() >= 40, "{pairs:?}");
}

#[test]
fn a_large_group_of_copies_leaves_room_for_a_lesser_pair() {
    let mut class: Vec<_> = (1..=130).map(program).chain(vec![program(0); 120]).collect();
    class.push(program(7).replacen(';', " + 1 + 1;", 3));
    let pairs = flagged(&class, "");
    assert_eq!((pairs.len(), pairs[0], pairs[99]), (100, (130, 131), (6, 250)));
}

#[test]
fn scraps_and_unfinished_text_are_never_pairs() {
    for scrap in
        ["", "#", "\"\\", "'\\x", "/*", "using", "std", "int main() { puts(\"0\"); return 0; }"]
    {
        assert_eq!(flagged(&[scrap.into(), scrap.into()], scrap), []);
        assert_eq!(flagged(&[scrap.into(), scrap.into()], ""), []);
    }
    assert_eq!(flagged(&[], ""), []);
}
