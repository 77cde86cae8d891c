//! Grids: rows of letters with nothing between them, or of numbers with spaces between them.

use serde::Serialize;

use super::rng::SeededRng;
use super::{Alphabet, Bounds, Numbers};

#[derive(Clone, Debug, Hash, Serialize)]
pub struct GridRules {
    /// Exact, as `columns` is.
    pub rows: Bounds,
    pub columns: Bounds,
    pub cells: Cells,
    /// The letters that stand in exactly one cell each. The alphabet has these and some other.
    pub once: Vec<u8>,
}

#[derive(Clone, Debug, Hash, Serialize)]
pub enum Cells {
    Letters(Alphabet),
    Numbers(Numbers),
}

/// Where a grid has a second letter among its first.
#[derive(Clone, Copy)]
pub enum Pattern {
    Plain,
    /// Every other row, but for a gap at alternate ends, which leaves one long winding way.
    Snake,
    Chessboard,
    /// About one cell in this many.
    Scattered(usize),
}

impl GridRules {
    /// The letters that may fill any number of cells, the plainest first. `.` is the plainest of
    /// all, as it is an open cell by custom. A grid of numbers has none.
    pub fn common_letters(&self) -> Vec<u8> {
        let Cells::Letters(alphabet) = self.cells else { return Vec::new() };
        let mut letters = alphabet.plainest_first();
        letters.retain(|letter| !self.once.contains(letter));
        letters.sort_by_key(|&letter| letter != b'.');
        letters
    }

    /// A grid of letters in some pattern. Random tests use it, so it must not change.
    pub fn random_letters(
        &self,
        rows: usize,
        columns: usize,
        rng: &mut SeededRng,
    ) -> Vec<Vec<i64>> {
        let mut letters = self.common_letters();
        if rng.one_in(3) {
            rng.shuffle(&mut letters);
        }
        let pattern = match rng.below(10) {
            0 => Pattern::Plain,
            1 => Pattern::Snake,
            2 => Pattern::Chessboard,
            _ => Pattern::Scattered(rng.pick(&[2, 2, 3, 4, 8])),
        };
        let mut grid = pattern.fill(rows, columns, &letters, rng);
        if rows * columns > 0 && !rng.one_in(4) {
            for &letter in &self.once {
                grid[rng.below(rows)][rng.below(columns)] = letter.into();
            }
        }
        grid
    }

    /// Puts in each letter of `once` that is missing, at the first and the last free cell in turn.
    /// Returns false if there are too few cells.
    pub fn place_once(&self, grid: &mut [Vec<i64>]) -> bool {
        let once: Vec<i64> = self.once.iter().map(|&letter| letter.into()).collect();
        for (index, letter) in once.iter().enumerate() {
            if !grid.iter().any(|row| row.contains(letter)) {
                let mut free = grid.iter_mut().flatten().filter(|cell| !once.contains(cell));
                let cell = if index % 2 == 0 { free.next() } else { free.next_back() };
                let Some(cell) = cell else { return false };
                *cell = *letter;
            }
        }
        true
    }

    pub fn write(&self, grid: &[Vec<i64>], out: &mut Vec<u8>) {
        for row in grid {
            match &self.cells {
                Cells::Letters(_) => out.extend(row.iter().map(|&letter| letter as u8)),
                Cells::Numbers(numbers) => numbers.write_all(row, out),
            }
            out.push(b'\n');
        }
    }
}

impl Pattern {
    /// A grid of the first of `letters`, with the others where the pattern says.
    pub fn fill(
        self,
        rows: usize,
        columns: usize,
        letters: &[u8],
        rng: &mut SeededRng,
    ) -> Vec<Vec<i64>> {
        let mut cell = |row: usize, column: usize| {
            let gap = if row % 4 == 1 { columns - 1 } else { 0 };
            let is_other = match self {
                Self::Plain => false,
                Self::Snake => row % 2 == 1 && column != gap,
                Self::Chessboard => (row + column) % 2 == 1,
                Self::Scattered(rarity) => rng.one_in(rarity),
            };
            i64::from(if is_other && letters.len() > 1 {
                rng.pick(&letters[1..])
            } else {
                letters[0]
            })
        };
        (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
    }
}
