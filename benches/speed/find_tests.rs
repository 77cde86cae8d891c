//! The tests of the problem `find`: every occurrence of a pattern in a text.

pub const TESTS: usize = 20;

/// A test's input and answer. The last three tests have a million characters.
pub fn test(number: usize) -> (String, String) {
    let length = if number + 3 < TESTS { 100 * (number + 1) } else { 1_000_000 };
    let states = std::iter::successors(Some(number as u32), |state| {
        Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    let text: String =
        states.take(length).map(|state| if state >> 31 == 0 { 'a' } else { 'b' }).collect();
    let pattern = &text[10..16];
    let found: Vec<_> = (0..length)
        .filter(|&at| text[at..].starts_with(pattern))
        .map(|at| format!("{at} "))
        .collect();
    (format!("{text}\n{pattern}\n"), format!("{}\n{}\n", found.len(), found.concat()))
}
