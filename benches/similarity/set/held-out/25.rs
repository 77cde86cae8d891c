// Find all occurrences. Read the statement with: judge show find-all
#![allow(unused)]

fn main() {
    let all_lines = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut all_lines = all_lines.lines();
    let text: &[u8] = all_lines.next().unwrap_or("").as_bytes();
    let pattern: &[u8] = all_lines.next().unwrap_or("").as_bytes();

    let (n, m) = (text.len(), pattern.len());
    let mut f = vec![0; m];
    let (mut i, mut j) = (1, 0);
    while i < m {
        if pattern[i] == pattern[j] {
            j += 1;
            f[i] = j;
            i += 1;
        } else if j > 0 {
            j = f[j - 1];
        } else {
            i += 1;
        }
    }

    let mut found = Vec::new();
    let (mut i, mut j) = (0, 0);
    while i < n {
        if text[i] == pattern[j] {
            i += 1;
            j += 1;
            if j == m {
                found.push(i - m);
                j = f[j - 1];
            }
        } else if j > 0 {
            j = f[j - 1];
        } else {
            i += 1;
        }
    }

    println!("{}", found.len());
    let words: Vec<_> = found.iter().map(|x| x.to_string()).collect();
    println!("{}", words.join(" "));
}
