//! What each large input is like: its strings, its numbers, its graphs, its grids and its cases.

use std::ops::RangeInclusive;

use crate::problem::input::graph::Shape;
use crate::problem::input::grid::{Cells, GridRules, Pattern};
use crate::problem::input::rng::SeededRng;
use crate::problem::input::{Alphabet, Description, Field, Kind};

const TEXTS: [(Text, LaterLength); 11] = [
    (Text::OneLetter, LaterLength::Short),
    (Text::OneLetter, LaterLength::Half),
    (Text::OneLetter, LaterLength::NearlyAll),
    (Text::Periodic, LaterLength::Short),
    (Text::LastDiffers, LaterLength::Half),
    (Text::Periodic, LaterLength::Half),
    (Text::Random, LaterLength::Short),
    (Text::Fibonacci, LaterLength::Half),
    (Text::ThueMorse, LaterLength::Half),
    (Text::RandomOfTwo, LaterLength::Short),
    (Text::HighestLetter, LaterLength::NearlyAll),
];

const VALUES: [Values; 8] = [
    Values::Greatest,
    Values::Wide,
    Values::Random,
    Values::Ascending,
    Values::Descending,
    Values::Least,
    Values::Alternating,
    Values::Few,
];

/// Each with whether it is scrambled.
const SHAPES: [(Shape, bool); 8] = [
    (Shape::Path, false),
    (Shape::Star, false),
    (Shape::Random, true),
    (Shape::Path, true),
    (Shape::Caterpillar, false),
    (Shape::Binary, false),
    (Shape::Broom, false),
    (Shape::Star, true),
];

const PATTERNS: [Pattern; 6] = [
    Pattern::Plain,
    Pattern::Snake,
    Pattern::Scattered(8),
    Pattern::Plain,
    Pattern::Chessboard,
    Pattern::Scattered(2),
];

#[derive(Clone, Copy)]
pub struct Recipe {
    pub text: Text,
    pub later_length: LaterLength,
    pub values: Values,
    pub shape: Shape,
    pub pattern: Pattern,
    /// Whether a graph is in random order, and a grid has its letters exchanged.
    pub is_scrambled: bool,
    /// Whether there are as many cases as can be, and not a few that are as large as can be.
    pub has_many_cases: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    OneLetter,
    LastDiffers,
    Periodic,
    Fibonacci,
    ThueMorse,
    RandomOfTwo,
    Random,
    HighestLetter,
}

/// The length of a string that follows another, as a pattern follows its text.
#[derive(Clone, Copy)]
pub enum LaterLength {
    Short,
    Half,
    NearlyAll,
}

#[derive(Clone, Copy)]
pub enum Values {
    Greatest,
    Least,
    /// A line starts with its least number and goes on with the greatest, as a widest query does.
    /// A list rises to the middle and falls again.
    Wide,
    Ascending,
    Descending,
    Alternating,
    /// Random among the three least.
    Few,
    Random,
}

impl Recipe {
    /// There are as many recipes as the description's most varied kind of field has forms.
    pub fn numbered(description: &Description, number: usize) -> Option<Self> {
        let kinds = description.kinds();
        let strings = kinds.iter().filter(|kind| matches!(kind, Kind::String { .. })).count();
        let mut texts: Vec<(Text, LaterLength)> = Vec::new();
        for entry in TEXTS {
            if strings > 1 || texts.iter().all(|(text, _)| *text != entry.0) {
                texts.push(entry);
            }
        }
        let values = kinds.iter().map(|kind| Values::of(kind)).max_by_key(|forms| forms.len());
        let values = values.filter(|forms| !forms.is_empty()).unwrap_or(&VALUES);
        let forms = |kind: &&Kind| match kind {
            Kind::String { .. } => texts.len(),
            Kind::Graph(_) => SHAPES.len(),
            Kind::Grid(GridRules { cells: Cells::Letters(_), .. }) => PATTERNS.len(),
            // Its greatest, its least and a random value.
            Kind::Number(_) => 3,
            _ => Values::of(kind).len(),
        };
        if number >= kinds.iter().map(forms).max()? {
            return None;
        }
        let (text, later_length) = texts[number % texts.len()];
        let (shape, is_scrambled) = SHAPES[number % SHAPES.len()];
        Some(Self {
            text,
            later_length,
            values: values[number % values.len()],
            shape,
            pattern: PATTERNS[number % PATTERNS.len()],
            is_scrambled,
            has_many_cases: number == 2,
        })
    }
}

impl Text {
    pub fn make(self, length: usize, alphabet: Alphabet, rng: &mut SeededRng) -> Vec<u8> {
        let letters = alphabet.plainest_first();
        let highest = letters.iter().copied().max().unwrap_or(letters[0]);
        let of_two = |is_second: bool| letters[usize::from(is_second) % letters.len()];
        // The Fibonacci word has its second letter where these rounded multiples stand still.
        let golden = |index: usize| (index as f64 * 0.618_033_988_749_894_9) as usize;
        let letter = |index: usize| match self {
            Self::OneLetter => letters[0],
            Self::LastDiffers => of_two(index + 1 == length),
            Self::Periodic => of_two(index % 2 == 1),
            Self::Fibonacci => of_two(golden(index + 2) == golden(index + 1)),
            Self::ThueMorse => of_two(index.count_ones() % 2 == 1),
            Self::RandomOfTwo => of_two(rng.one_in(2)),
            Self::Random => rng.pick(&letters),
            Self::HighestLetter => highest,
        };
        (0..length).map(letter).collect()
    }
}

impl LaterLength {
    pub fn after(self, first: i64) -> i64 {
        match self {
            Self::Short => 2,
            Self::Half => first / 2,
            Self::NearlyAll => first - 1,
        }
    }
}

impl Values {
    /// Those that make different inputs in a field of this kind, if it is a series of numbers.
    fn of(kind: &Kind) -> &'static [Self] {
        use Values::*;
        let is_number = |field: &Field| matches!(field.kind, Kind::Number(_));
        match kind {
            Kind::Permutation { .. } => &[Ascending, Descending, Random, Wide, Alternating],
            Kind::List { order, .. } => match (order.sorted.is_some(), order.distinct) {
                (true, true) => &[Greatest, Random, Least, Alternating],
                (true, false) => &[Greatest, Random, Ascending, Least, Alternating, Few],
                (false, true) => &[Greatest, Descending, Random, Least, Wide, Alternating],
                (false, false) => &VALUES,
            },
            Kind::Block(block) if !block.is_cases && block.fields.iter().any(is_number) => &VALUES,
            Kind::Grid(GridRules { cells: Cells::Numbers(_), .. }) => &VALUES,
            _ => &[],
        }
    }

    pub fn list(self, count: usize, allowed: RangeInclusive<i64>, rng: &mut SeededRng) -> Vec<i64> {
        (0..count).map(|index| self.item(allowed.clone(), (index, count), rng)).collect()
    }

    /// A number that stands alone or on a repeated line. `follows` says that it is not the first.
    pub fn on_line(
        self,
        allowed: RangeInclusive<i64>,
        follows: bool,
        repeat: (usize, usize),
        rng: &mut SeededRng,
    ) -> i64 {
        match self {
            Self::Wide if follows => *allowed.end(),
            Self::Wide => *allowed.start(),
            _ => self.item(allowed, repeat, rng),
        }
    }

    fn item(
        self,
        allowed: RangeInclusive<i64>,
        (index, count): (usize, usize),
        rng: &mut SeededRng,
    ) -> i64 {
        let (least, most) = allowed.into_inner();
        let most = most.max(least);
        // Each step is 1, unless the range is too narrow for that.
        let steps = |steps: usize| {
            let width = u128::from(most.abs_diff(least)) + 1;
            (steps as u128 * width.min(count as u128) / count as u128) as u64
        };
        match self {
            Self::Greatest => most,
            Self::Least => least,
            Self::Wide => least.saturating_add_unsigned(steps(index.min(count - 1 - index))),
            Self::Ascending => least.saturating_add_unsigned(steps(index)),
            Self::Descending => most.saturating_sub_unsigned(steps(index)),
            Self::Alternating if index % 2 == 0 => most,
            Self::Alternating => least,
            Self::Few => rng.uniform(least..=least.saturating_add(2).min(most)),
            Self::Random => rng.uniform(least..=most),
        }
    }
}
