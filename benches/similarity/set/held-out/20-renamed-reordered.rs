use std::io::{Read, Write};

fn main() {
    let mut ans = vec![];
    let mut buf = String::new();
    std::io::stdin().read_to_string(&mut buf).unwrap();
    let mut it = buf.split_ascii_whitespace();
    let text = it.next().unwrap();
    let pat = it.next().unwrap().as_bytes();
    let fail = build(pat);
    let mut k = 0;
    for (i, c) in text.bytes().enumerate() {
        k = advance(pat, &fail, k, c);
        if k == pat.len() {
            ans.push(i + 1 - k);
        }
    }
    let mut w = std::io::BufWriter::new(std::io::stdout());
    writeln!(w, "{}", ans.len()).unwrap();
    for a in ans {
        write!(w, "{} ", a).unwrap();
    }
    writeln!(w).unwrap();
}

fn advance(pat: &[u8], fail: &[usize], mut k: usize, c: u8) -> usize {
    loop {
        if pat.get(k) == Some(&c) {
            return k + 1;
        }
        if k == 0 {
            return 0;
        }
        k = fail[k - 1];
    }
}

fn build(pat: &[u8]) -> Vec<usize> {
    let mut fail = vec![0];
    for &c in &pat[1..] {
        let next = advance(pat, &fail, *fail.last().unwrap(), c);
        fail.push(next);
    }
    fail
}
