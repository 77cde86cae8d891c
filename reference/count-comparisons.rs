//! The comparisons made by brute force and by KMP, counted in O(n + m) time.
//!
//! KMP is linear, so we run it and count. Brute force may take 10^11 steps, so we
//! work out what each shift would cost: the Z array says how far it would match.

use std::io;

/// `z[i]` is the length of the longest common prefix of `s` and `s[i..]`.
fn z_array(s: &[u8]) -> Vec<usize> {
    let n = s.len();
    let mut z = vec![0; n];
    z[0] = n;
    let (mut left, mut right) = (0, 0);
    for i in 1..n {
        if i < right {
            z[i] = z[i - left].min(right - i);
        }
        while i + z[i] < n && s[z[i]] == s[i + z[i]] {
            z[i] += 1;
        }
        if i + z[i] > right {
            (left, right) = (i, i + z[i]);
        }
    }
    z
}

fn brute_force_comparisons(text: &[u8], pattern: &[u8]) -> u64 {
    let (n, m) = (text.len(), pattern.len());
    let z = z_array(&[pattern, b"$", text].concat());
    let mut comparisons = 0;
    // Shifts 0 to n - m, and none at all when the pattern is the longer string.
    for shift in 0..(n + 1).saturating_sub(m) {
        let matched = z[m + 1 + shift];
        comparisons += matched as u64;
        if matched == m {
            break;
        }
        // Finding the mismatch takes a comparison too.
        comparisons += 1;
    }
    comparisons
}

/// `failure[j]` is the length of the longest border of `pattern[..=j]`: a proper
/// prefix that is also a suffix.
fn failure_function(pattern: &[u8]) -> Vec<usize> {
    let mut failure = vec![0; pattern.len()];
    let mut border = 0;
    for j in 1..pattern.len() {
        while border > 0 && pattern[j] != pattern[border] {
            border = failure[border - 1];
        }
        if pattern[j] == pattern[border] {
            border += 1;
        }
        failure[j] = border;
    }
    failure
}

fn kmp_comparisons(text: &[u8], pattern: &[u8]) -> u64 {
    let failure = failure_function(pattern);
    let mut comparisons = 0;
    let (mut i, mut j) = (0, 0);
    while i < text.len() && j < pattern.len() {
        comparisons += 1;
        if text[i] == pattern[j] {
            i += 1;
            j += 1;
        } else if j > 0 {
            j = failure[j - 1];
        } else {
            i += 1;
        }
    }
    comparisons
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let (text, pattern) = (lines[0].as_bytes(), lines[1].as_bytes());

    let brute_force = brute_force_comparisons(text, pattern);
    let kmp = kmp_comparisons(text, pattern);
    println!("{brute_force} {kmp}");
    Ok(())
}
