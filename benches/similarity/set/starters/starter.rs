// Find all occurrences. Read the statement with: judge show find-all
#![allow(unused)]

fn main() {
    let all_lines = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut all_lines = all_lines.lines();
    let text: &[u8] = all_lines.next().unwrap_or("").as_bytes();
    let pattern: &[u8] = all_lines.next().unwrap_or("").as_bytes();

    // Work out the answer, and print it.
}
