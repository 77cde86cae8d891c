//! The order in which people expect names: `2` before `10`.

use std::cmp::Ordering;

/// Compares numbers by value and letters without regard to case. Only equal names are equal.
pub fn natural(a: &str, b: &str) -> Ordering {
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}

/// A sort key for each character or run of digits. A run sorts where the character `0` does, and
/// then by its value: by its length without leading zeros, and then by its digits.
fn pieces(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| match run[0] {
        b'0'..=b'9' => {
            let leading_zeros = run.iter().take_while(|&&digit| digit == b'0').count();
            let value = &run[leading_zeros..];
            (b'0', value.len(), value)
        }
        other => (other.to_ascii_lowercase(), 0, &[][..]),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_sort_by_value() {
        let mut names = ["t10", "t2", "T3", "t02b", "a"];
        names.sort_by(|a, b| super::natural(a, b));
        assert_eq!(names, ["a", "t2", "t02b", "T3", "t10"]);
    }
}
