//! Reads an output a gap or a token at a time, through one small buffer.

use std::hash::{DefaultHasher, Hasher};
use std::io;

use super::{Mode, is_space, number};
use crate::support::content::{CHUNK, Content};

/// Tests use a tiny buffer, so that every token meets its edges.
const BUFFER: usize = if cfg!(test) { 5 } else { CHUNK };

pub struct Cursor<'a> {
    content: &'a Content,
    buffer: Vec<u8>,
    /// The offset of the buffer in the content.
    base: u64,
    used: usize,
}

/// What counts of a run of white space: its line ends, and a hash of the rest.
#[derive(Default, PartialEq)]
pub struct Gap(u64, u64);

impl<'a> Cursor<'a> {
    pub fn new(content: &'a Content) -> Self {
        Self { content, buffer: Vec::new(), base: 0, used: 0 }
    }

    pub fn offset(&self) -> u64 {
        self.base + self.used as u64
    }

    /// The unread part of the buffer, which is empty only at the end.
    #[inline]
    pub fn rest(&mut self) -> io::Result<&[u8]> {
        if self.used == self.buffer.len() {
            (self.base, self.used) = (self.offset(), 0);
            self.content.fill(&mut self.buffer, self.base, BUFFER)?;
        }
        Ok(&self.buffer[self.used..])
    }

    #[inline]
    fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.rest()?.first().copied())
    }

    #[inline]
    pub fn gap(&mut self, mode: Mode) -> io::Result<Gap> {
        if mode == Mode::Tokens {
            while self.peek()?.is_some_and(is_space) {
                self.used += 1;
            }
            return Ok(Gap::default());
        }
        let (mut line_ends, mut hasher) = (0, DefaultHasher::new());
        while let Some(byte) = self.peek()?.filter(|&byte| is_space(byte)) {
            self.used += 1;
            if byte == b'\n' && mode == Mode::Lines {
                (line_ends, hasher) = (line_ends + 1, DefaultHasher::new());
            } else {
                hasher.write_u8(byte);
            }
        }
        Ok(Gap(line_ends, hasher.finish()))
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
        Ok(match start.checked_sub(self.base) {
            _ if length > number::LONGEST => None,
            Some(within) => number::parse(&self.buffer[within as usize..self.used]),
            None => number::parse(&self.content.slice(start, length)?),
        })
    }
}

/// Moves both cursors, which are between tokens, past whole tokens that are byte for byte the same.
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

/// Reads a token from each. If they differ, stops there and says how many bytes agreed.
#[inline]
pub fn match_tokens(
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
    let solid = |block: &[u8; BLOCK]| block.iter().fold(true, |all, &byte| all & !is_space(byte));
    let length = BLOCK * pairs.take_while(|(x, y)| x == y && solid(x)).count();
    a.used += length;
    b.used += length;
    Ok(())
}

const BLOCK: usize = if cfg!(test) { 2 } else { 32 };

#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks().0);
    let same = BLOCK * blocks.take_while(|(x, y)| x == y).count();
    same + a[same..].iter().zip(&b[same..]).take_while(|(x, y)| x == y).count()
}
