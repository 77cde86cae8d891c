//! Puts text into Markdown so that it stays text.

/// Text that Markdown shows as it is.
pub fn escape(text: &str) -> String {
    let escaped = |character| {
        "\\`*_[]<>#|&".contains(character).then_some('\\').into_iter().chain([character])
    };
    text.chars().flat_map(escaped).collect()
}

pub fn fenced(text: &str) -> String {
    let fence = "`".repeat(longest_ticks(text).max(2) + 1);
    format!("\n\n{fence}\n{}\n{fence}\n\n", text.trim_matches('\n'))
}

pub fn code(text: &str) -> String {
    let (ticks, pad) =
        ("`".repeat(longest_ticks(text) + 1), if text.contains('`') { " " } else { "" });
    format!("{ticks}{pad}{}{pad}{ticks}", text.replace('\n', " "))
}

fn longest_ticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
