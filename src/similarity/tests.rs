//! Classes made of programs whose likeness is known by construction.

use super::*;

/// Twenty lines, which two seeds share nothing of but by chance.
fn program(seed: usize) -> String {
    let mut bytes = [0; 20 * 6];
    blake3::Hasher::new().update(&seed.to_le_bytes()).finalize_xof().fill(&mut bytes);
    let term = |&byte: &u8| {
        let [name, operator] = [byte % 4, byte / 4 % 8].map(usize::from);
        format!("v{name} {} ", &"+-*%&|^<"[operator..=operator])
    };
    bytes
        .chunks(6)
        .map(|line| format!("v0 = {}1;\n", line.iter().map(term).collect::<String>()))
        .collect()
}

fn renamed(text: &str, student: usize) -> String {
    text.replace('v', &format!("name{student}_"))
}

/// Changes three lines, and different ones for each student.
fn edited(text: &str, student: usize) -> String {
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    for edit in 0..3 {
        let line = (student + 7 * edit) % lines.len();
        lines[line] = lines[line].replace(';', " + 0;");
    }
    lines.join("\n")
}

fn in_language(language: &str, texts: &[String], starter: &str) -> Findings {
    let class: Vec<_> = texts.iter().map(|text| Submitted { language, text }).collect();
    Comparison::new(&class, &[Submitted { language, text: starter }]).findings()
}

fn groups(texts: &[String], starter: &str) -> Vec<Vec<usize>> {
    in_language("c", texts, starter).groups.into_iter().map(|group| group.members).collect()
}

fn first(count: usize) -> Vec<usize> {
    (0..count).collect()
}

#[test]
fn a_disguised_copy_is_found_in_a_class_of_three_with_its_lines() {
    for (language, comment) in
        [("cpp", "/* my\nown */"), ("rust", "// my\n// own"), ("python", "# my\n# own")]
    {
        let copy = format!("{comment}\n{}", program(1).replace('v', "ชื่อ").replace(' ', ""));
        let pairs = in_language(language, &[program(1), program(2), copy], "").pairs;
        assert_eq!(pairs.len(), 1, "{language}");
        assert_eq!(pairs[0].members, [0, 2]);
        assert_eq!(pairs[0].lines, [1..=20, 3..=22].map(|lines| vec![lines]));
    }
}

#[test]
fn copies_are_one_group_whatever_share_of_the_class_they_are() {
    type Disguise = fn(&str, usize) -> String;
    let disguises: [(GroupKind, Disguise); 3] = [
        (GroupKind::Identical, |text, student| format!("// {student}\n{text}")),
        (GroupKind::Renamed, renamed),
        (GroupKind::Similar, |text, student| renamed(&edited(text, student), student)),
    ];
    for (kind, disguise) in disguises {
        for (copies, size) in [(2, 2), (3, 40), (7, 10), (14, 20), (20, 40), (30, 30), (90, 100)] {
            let copied = (0..copies).map(|student| disguise(&program(0), student));
            let class: Vec<_> = copied.chain((copies..size).map(program)).collect();
            let found = in_language("c", &class, "").groups;
            let found: Vec<_> = found.into_iter().map(|one| (one.members, one.kind)).collect();
            assert_eq!(found, [(first(copies), kind)], "{copies} of {size}");
        }
    }
}

#[test]
fn two_programs_that_divide_a_class_are_two_groups_with_the_larger_first() {
    let class = [1, 2, 2, 1, 2, 3].map(program);
    assert_eq!(groups(&class, ""), [vec![1, 2, 4], vec![0, 3]]);
}

#[test]
fn a_program_that_most_hand_in_is_reported_though_it_is_all_idiom() {
    let copies = (0..30).map(|student| renamed(&program(0), student));
    let class: Vec<_> = copies.chain((1..20).map(|seed| program(0) + &program(seed))).collect();
    assert_eq!(groups(&class, ""), [first(30)]);
}

#[test]
fn a_copy_that_keeps_the_names_outranks_one_that_does_not() {
    let class = [program(1), renamed(&program(1), 1), program(2), program(2)];
    let pairs = in_language("c", &class, "").pairs;
    assert_eq!(pairs.iter().map(|pair| pair.members).collect::<Vec<_>>(), [[2, 3], [0, 1]]);
}

#[test]
fn what_follows_two_slashes_is_code_in_python_and_a_comment_in_c() {
    let copies = vec![program(1).replace("v0 = ", "v0 = v1 // "); 2];
    assert_eq!(in_language("python", &copies, "").groups.len(), 1);
    assert_eq!(in_language("c", &copies, "").too_short, [0, 1]);
}

#[test]
fn padding_does_not_hide_a_copy() {
    assert_eq!(groups(&[program(1), program(2) + &program(1) + &program(3)], ""), [[0, 1]]);
}

#[test]
fn a_starter_is_no_evidence() {
    let class = [program(0), program(0), program(0) + &program(1)];
    assert_eq!(groups(&class, ""), [[0, 1, 2]]);
    let findings = in_language("c", &class, &program(0));
    assert_eq!((findings.groups, findings.too_short), (vec![], vec![0, 1]));
}

#[test]
fn a_passage_that_everyone_has_beside_their_own_work_links_nobody() {
    let class = [1, 2, 3, 4, 5, 2].map(|seed| program(0) + &program(99) + &program(seed));
    assert_eq!(groups(&class, ""), [[1, 5]]);
}

#[test]
fn every_pair_is_listed_or_counted_and_every_member_is_in_a_listed_pair() {
    let mut class = vec![program(0); 120];
    class.extend((1..=130).flat_map(|seed| [program(seed), renamed(&program(seed), 1)]));
    let findings = in_language("c", &class, "");
    assert_eq!(findings.groups.len(), 131);
    assert_eq!(findings.pairs.len(), 119 + 130 + MOST_FURTHER_PAIRS);
    assert_eq!(findings.pairs.len() + findings.pairs_left_out, 120 * 119 / 2 + 130);
    let is_listed = |student| findings.pairs.iter().any(|pair| pair.members.contains(&student));
    assert!((0..class.len()).all(is_listed));
}

#[test]
fn a_few_lines_are_a_lead_only_if_they_are_identical_or_most_of_the_class_has_them() {
    let short: String = program(0).split_inclusive('\n').take(3).collect();
    let class = |copies| -> Vec<_> {
        (0..copies).map(|student| renamed(&short, student)).chain((1..=3).map(program)).collect()
    };
    let findings = in_language("c", &class(2), "");
    assert_eq!((findings.groups, findings.too_short), (vec![], vec![0, 1]));
    let findings = in_language("c", &class(7), "");
    assert_eq!((&findings.groups[0].members, findings.too_short), (&first(7), vec![]));
    assert_eq!(groups(&[short.clone(), short, program(1)], ""), [[0, 1]]);
}

#[test]
fn scraps_and_unfinished_text_are_too_short_to_compare() {
    for scrap in
        ["", "#", "\"\\", "'\\x", "/*", "using", "std", "int main() { puts(\"0\"); return 0; }"]
    {
        for starter in [scrap, ""] {
            let findings = in_language("c", &[scrap.into(), scrap.into()], starter);
            assert_eq!((findings.pairs, findings.too_short), (vec![], vec![0, 1]));
        }
    }
    assert!(groups(&[], "").is_empty());
}
