use std::io::{Read, Write};

fn step(needle: &[u8], back: &[usize], mut state: usize, byte: u8) -> usize {
    loop {
        if needle.get(state) == Some(&byte) {
            return state + 1;
        }
        if state == 0 {
            return 0;
        }
        state = back[state - 1];
    }
}

fn links(needle: &[u8]) -> Vec<usize> {
    let mut back = vec![0];
    for &byte in &needle[1..] {
        let next = step(needle, &back, *back.last().unwrap(), byte);
        back.push(next);
    }
    back
}

fn main() {
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).unwrap();
    let mut words = input.split_ascii_whitespace();
    let hay = words.next().unwrap();
    let needle = words.next().unwrap().as_bytes();
    let back = links(needle);
    let mut state = 0;
    let mut starts = vec![];
    for (end, byte) in hay.bytes().enumerate() {
        state = step(needle, &back, state, byte);
        if state == needle.len() {
            starts.push(end + 1 - state);
        }
    }
    let mut out = std::io::BufWriter::new(std::io::stdout());
    writeln!(out, "{}", starts.len()).unwrap();
    for start in starts {
        write!(out, "{} ", start).unwrap();
    }
    writeln!(out).unwrap();
}
