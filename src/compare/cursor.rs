//! Reads an output a gap or a token at a time, through one small buffer.

use std::hash::{DefaultHasher, Hasher};
use std::io;

use super::{Mode, is_space, number};
use crate::support::content::{CHUNK, Content};

/// Tests use a tiny buffer, so that every token meets its edges.
const BUFFER: usize = if cfg!(test) { 5 } else { CHUNK };
/// Bytes are compared this many at a time, so that the compiler can use vector instructions.
const BLOCK: usize = if cfg!(test) { 2 } else { 32 };

pub struct Cursor<'a> {
    content: &'a Content,
    buffer: Vec<u8>,
    /// The offset of the buffer in the content.
    base: u64,
    /// How many bytes of the buffer have been read.
    used: usize,
}

/// The parts of a run of white space that the mode compares.
#[derive(Default, PartialEq)]
pub struct Gap {
    /// Counted only in `Mode::Lines`.
    line_ends: u64,
    /// A hash of the white space after the last line end that was counted.
    hash: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(content: &'a Content) -> Self {
        Self { content, buffer: Vec::new(), base: 0, used: 0 }
    }

    pub fn offset(&self) -> u64 {
        self.base + self.used as u64
    }

    #[inline]
    pub fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.rest()?.is_empty())
    }

    /// The unread part of the buffer, which is empty only at the end.
    #[inline]
    fn rest(&mut self) -> io::Result<&[u8]> {
        if self.used == self.buffer.len() {
            self.base = self.offset();
            self.used = 0;
            self.content.fill(&mut self.buffer, self.base, BUFFER)?;
        }
        Ok(&self.buffer[self.used..])
    }

    #[inline]
    fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.rest()?.first().copied())
    }

    /// Reads the white space up to the next token.
    #[inline]
    pub fn gap(&mut self, mode: Mode) -> io::Result<Gap> {
        if mode == Mode::Tokens {
            while self.peek()?.is_some_and(is_space) {
                self.used += 1;
            }
            return Ok(Gap::default());
        }
        let mut line_ends = 0;
        let mut hasher = DefaultHasher::new();
        while let Some(byte) = self.peek()?.filter(|&byte| is_space(byte)) {
            self.used += 1;
            if byte == b'\n' && mode == Mode::Lines {
                line_ends += 1;
                // White space at the end of a line does not count.
                hasher = DefaultHasher::new();
            } else {
                hasher.write_u8(byte);
            }
        }
        Ok(Gap { line_ends, hash: hasher.finish() })
    }

    /// Reads to the end of the token that began at `start`, and gives its value if it has one.
    pub fn number(&mut self, start: u64) -> io::Result<Option<f64>> {
        while self.peek()?.is_some_and(|byte| !is_space(byte)) {
            self.used += 1;
            if self.offset() - start > number::LONGEST as u64 {
                return Ok(None);
            }
        }
        let length = (self.offset() - start) as usize;
        if length > number::LONGEST {
            return Ok(None);
        }
        Ok(match start.checked_sub(self.base) {
            Some(in_buffer) => number::parse(&self.buffer[in_buffer as usize..self.used]),
            // The token began in an earlier buffer.
            None => number::parse(&self.content.slice(start, length)?),
        })
    }
}

/// Moves both cursors, which must be between tokens, past whole tokens that are byte for byte the
/// same. This is the fast path for a right output.
#[inline]
pub fn skip_identical(a: &mut Cursor, b: &mut Cursor) -> io::Result<()> {
    let rest = a.rest()?;
    let common = common_prefix(rest, b.rest()?);
    if let Some(last_space) = rest[..common].iter().rposition(|&byte| is_space(byte)) {
        a.used += last_space + 1;
        b.used += last_space + 1;
    }
    Ok(())
}

/// Reads a token from each cursor, and returns `None` if the two are equal. Otherwise it stops at
/// the first byte that differs, and returns how many came before it.
#[inline]
pub fn compare_tokens(
    a: &mut Cursor,
    b: &mut Cursor,
    case_sensitive: bool,
) -> io::Result<Option<u64>> {
    let start = a.offset();
    loop {
        let next = [a.peek()?, b.peek()?].map(|byte| byte.filter(|&byte| !is_space(byte)));
        match next {
            [None, None] => return Ok(None),
            [Some(x), Some(y)] if x == y || (!case_sensitive && x.eq_ignore_ascii_case(&y)) => {}
            _ => return Ok(Some(a.offset() - start)),
        }
        a.used += 1;
        b.used += 1;
        if a.used.is_multiple_of(BLOCK) {
            skip_inside_token(a, b)?;
        }
    }
}

/// Crosses a very long token a block at a time.
fn skip_inside_token(a: &mut Cursor, b: &mut Cursor) -> io::Result<()> {
    let pairs = a.rest()?.as_chunks::<BLOCK>().0.iter().zip(b.rest()?.as_chunks().0);
    // Unlike `all`, `fold` has no early exit to keep the compiler from using vector instructions.
    let has_no_space =
        |block: &[u8; BLOCK]| block.iter().fold(true, |all, &byte| all & !is_space(byte));
    let length = BLOCK * pairs.take_while(|(x, y)| x == y && has_no_space(x)).count();
    a.used += length;
    b.used += length;
    Ok(())
}

#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks().0);
    let same = BLOCK * blocks.take_while(|(x, y)| x == y).count();
    same + a[same..].iter().zip(&b[same..]).take_while(|(x, y)| x == y).count()
}
