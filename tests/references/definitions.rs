//! What the statements define, computed in the most literal way. Nothing here is shared with
//! `reference/`, so that the two are unlikely to be wrong together.

pub fn occurrences(text: &str, pattern: &str) -> Vec<usize> {
    (0..text.len()).filter(|&shift| text[shift..].starts_with(pattern)).collect()
}

pub fn failure_function(pattern: &str) -> Vec<usize> {
    (1..=pattern.len()).map(|end| longest_border(&pattern[..end])).collect()
}

fn longest_border(string: &str) -> usize {
    (0..string.len())
        .rfind(|&length| string.ends_with(&string[..length]))
        .expect("the empty prefix is a border")
}

pub fn z_array(string: &str) -> Vec<usize> {
    (0..string.len())
        .map(|i| {
            (0..=string.len())
                .rfind(|&length| string[i..].starts_with(&string[..length]))
                .expect("the empty prefix is shared")
        })
        .collect()
}

pub fn brute_force_comparisons(text: &str, pattern: &str) -> usize {
    let mut comparisons = 0;
    for window in text.as_bytes().windows(pattern.len()) {
        let found = window.iter().zip(pattern.as_bytes()).all(|(t, p)| {
            comparisons += 1;
            t == p
        });
        if found {
            break;
        }
    }
    comparisons
}

pub fn kmp_comparisons(text: &str, pattern: &str) -> usize {
    let mut comparisons = 0;
    let mut matched = 0;
    for character in text.bytes() {
        loop {
            comparisons += 1;
            if character == pattern.as_bytes()[matched] {
                matched += 1;
                break;
            }
            if matched == 0 {
                break;
            }
            matched = longest_border(&pattern[..matched]);
        }
        if matched == pattern.len() {
            break;
        }
    }
    comparisons
}
