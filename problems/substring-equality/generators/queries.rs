//! Prints a test of `substring-equality`: `queries SHAPE LENGTH COUNT SEED`.
//!
//! Two substrings picked blindly differ within a few characters, which tests nothing. So
//! each shape of string comes with queries that suit it:
//!
//! ```text
//! one-letter      aaaaaaa     long, and all equal
//! last-letter     aaaaaab     long, and unequal only in their last character
//! middle-letter   aaabaaa     long, with the same letters and the same ends
//! periodic        abaababaab  long, and equal when whole periods apart
//! fibonacci       abaababa    a Fibonacci number apart, where the string nearly repeats
//! thue-morse      abbabaab    aligned blocks, which are equal or each other's complement
//! random          aZ00aZa     short enough to be equal by chance
//! ```
//!
//! The same arguments print the same bytes on every platform.

use std::error::Error;
use std::io::{self, BufWriter, Write};

/// `i`, `j` and `len`.
type Query = [usize; 3];
/// Draws a query on a string of the given length.
type DrawQuery = fn(usize, &mut Random) -> Query;

/// The least length that leaves room for every kind of query.
const SHORTEST: usize = 8;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [shape, length, count, seed] = arguments.as_slice() else {
        return Err("usage: queries SHAPE LENGTH COUNT SEED".into());
    };
    let (n, count): (usize, usize) = (length.parse()?, count.parse()?);
    if n < SHORTEST {
        return Err(format!("the length must be at least {SHORTEST}").into());
    }
    let mut random = Random { state: seed.parse()? };

    let (string, draw_query): (Vec<u8>, DrawQuery) = match shape.as_str() {
        "one-letter" => (vec![b'a'; n], long_query),
        "last-letter" => (lone_b(n, n - 1), long_query),
        "middle-letter" => (lone_b(n, n / 2), long_query),
        "periodic" => ((0..n).map(|i| b"abaab"[i % 5]).collect(), long_query),
        "fibonacci" => (fibonacci(n), fibonacci_query),
        "thue-morse" => ((0..n).map(|i| b"ab"[i.count_ones() as usize % 2]).collect(), block_query),
        "random" => ((0..n).map(|_| b"aZ0"[random.between(0, 2)]).collect(), short_query),
        _ => return Err(format!("there is no shape `{shape}`").into()),
    };

    let mut out = BufWriter::new(io::stdout().lock());
    out.write_all(&string)?;
    writeln!(out, "\n{count}")?;
    for _ in 0..count {
        let [i, j, length] = draw_query(n, &mut random);
        let (i, j) = if random.between(0, 1) == 0 { (i, j) } else { (j, i) };
        writeln!(out, "{i} {j} {length}")?;
    }
    Ok(out.flush()?)
}

fn lone_b(n: usize, position: usize) -> Vec<u8> {
    let mut string = vec![b'a'; n];
    string[position] = b'b';
    string
}

fn fibonacci(n: usize) -> Vec<u8> {
    // Each Fibonacci word is the last one followed by the one before, which is its prefix.
    let mut word = b"ab".to_vec();
    let mut previous_length = 1;
    while word.len() < n {
        let current_length = word.len();
        word.extend_from_within(..previous_length);
        previous_length = current_length;
    }
    word.truncate(n);
    word
}

fn long_query(n: usize, random: &mut Random) -> Query {
    let length = random.between(n - n / 4, n);
    let last_start = n - length;
    // Left to chance, hardly any substring would reach the last character.
    let j = if random.between(0, 3) == 0 { last_start } else { random.between(0, last_start) };
    [random.between(0, last_start), j, length]
}

fn short_query(n: usize, random: &mut Random) -> Query {
    let length = random.between(1, SHORTEST);
    [random.between(0, n - length), random.between(0, n - length), length]
}

fn fibonacci_query(n: usize, random: &mut Random) -> Query {
    let at_most = random.between(1, n / 3);
    let (mut distance, mut next) = (1, 2);
    while next <= at_most {
        (distance, next) = (next, distance + next);
    }
    let length = random.between(1, 2 * distance);
    let i = random.between(0, n - distance - length);
    [i, i + distance, length]
}

/// From 1024 characters on, a block and its complement collide modulo 2^64 in any odd base.
fn block_query(n: usize, random: &mut Random) -> Query {
    let length = 1 << random.between(0, n.ilog2() as usize - 1);
    let last_block = n / length - 1;
    [random.between(0, last_block) * length, random.between(0, last_block) * length, length]
}

/// SplitMix64, which gives unrelated streams even for seeds as alike as 1 and 2.
struct Random {
    state: u64,
}

impl Random {
    /// Both ends are included.
    fn between(&mut self, least: usize, most: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        least + (bits % (most - least + 1) as u64) as usize
    }
}
