// Find all occurrences. Read the statement with: judge show find-all
#![allow(unused)]

fn main() {
    let all_lines = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut all_lines = all_lines.lines();
    let hay: &[u8] = all_lines.next().unwrap_or("").as_bytes();
    let needle: &[u8] = all_lines.next().unwrap_or("").as_bytes();

    let mut len = 0;
    let mut answers: Vec<String> = Vec::new();
    let mut lps = vec![0usize; needle.len()];
    for pos in 1..needle.len() {
        while len > 0 && needle[pos] != needle[len] {
            len = lps[len - 1];
        }
        if needle[pos] == needle[len] {
            len += 1;
        }
        lps[pos] = len;
    }

    len = 0;
    for pos in 0..hay.len() {
        while len > 0 && hay[pos] != needle[len] {
            len = lps[len - 1];
        }
        if hay[pos] == needle[len] {
            len += 1;
        }
        if len == needle.len() {
            answers.push((pos + 1 - len).to_string());
            len = lps[len - 1];
        }
    }
    println!("{}", answers.len());
    println!("{}", answers.join(" "));
}
