//! Knuth-Morris-Pratt as two functions, in O(n + m) time. The problem's grader calls them.
//!
//! The two loops are alike, because the table is what the search finds when the text is the
//! pattern itself, without its first character.

/// `failure[j]` is the length of the longest border of `pattern[..=j]`.
pub fn failure_function(pattern: &[u8]) -> Vec<usize> {
    let mut failure = vec![0; pattern.len()];
    for j in 1..pattern.len() {
        failure[j] = extend(pattern, &failure, failure[j - 1], pattern[j]);
    }
    failure
}

pub fn kmp_search(text: &[u8], pattern: &[u8], failure: &[usize]) -> Vec<usize> {
    let mut positions = Vec::new();
    let mut matched = 0;
    for (i, &character) in text.iter().enumerate() {
        matched = extend(pattern, failure, matched, character);
        if matched == pattern.len() {
            positions.push(i + 1 - matched);
            // The next occurrence may overlap this one, so keep its longest border.
            matched = failure[matched - 1];
        }
    }
    positions
}

/// How much of the pattern matches once `character` follows `matched` characters of it.
fn extend(pattern: &[u8], failure: &[usize], mut matched: usize, character: u8) -> usize {
    while matched > 0 && character != pattern[matched] {
        matched = failure[matched - 1];
    }
    if character == pattern[matched] { matched + 1 } else { 0 }
}
