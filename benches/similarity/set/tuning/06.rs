// Find all occurrences. Read the statement with: judge show find-all
#![allow(unused)]

fn main() {
    let all_lines = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut all_lines = all_lines.lines();
    let text: &[u8] = all_lines.next().unwrap_or("").as_bytes();
    let pattern: &[u8] = all_lines.next().unwrap_or("").as_bytes();

    let mut table = vec![0usize; pattern.len()];
    let mut k = 0;
    for i in 1..pattern.len() {
        while k > 0 && pattern[i] != pattern[k] {
            k = table[k - 1];
        }
        if pattern[i] == pattern[k] {
            k += 1;
        }
        table[i] = k;
    }

    let mut out: Vec<String> = Vec::new();
    k = 0;
    for i in 0..text.len() {
        while k > 0 && text[i] != pattern[k] {
            k = table[k - 1];
        }
        if text[i] == pattern[k] {
            k += 1;
        }
        if k == pattern.len() {
            out.push((i + 1 - k).to_string());
            k = table[k - 1];
        }
    }
    println!("{}", out.len());
    println!("{}", out.join(" "));
}
