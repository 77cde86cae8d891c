use std::io::{self, BufRead};

fn prefix(s: &[u8]) -> Vec<usize> {
    let mut pi = vec![0; s.len()];
    for i in 1..s.len() {
        let mut j = pi[i - 1];
        while j > 0 && s[i] != s[j] {
            j = pi[j - 1];
        }
        pi[i] = if s[i] == s[j] { j + 1 } else { 0 };
    }
    pi
}

fn main() {
    let stdin = io::stdin();
    let mut lines = stdin.lock().lines();
    let t = lines.next().unwrap().unwrap();
    let p = lines.next().unwrap().unwrap();
    let joined = format!("{}#{}", p, t);
    let hits: Vec<String> = prefix(joined.as_bytes())
        .iter()
        .enumerate()
        .filter(|&(_, &len)| len == p.len())
        .map(|(i, _)| (i - 2 * p.len()).to_string())
        .collect();
    println!("{}\n{}", hits.len(), hits.join(" "));
}
