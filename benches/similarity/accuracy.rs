//! How well a tool's pairs agree with the labels.

use crate::dataset::Assignment;

/// What a tool made of one assignment. Each pair has the smaller index first.
pub struct Answer {
    /// Every pair, the likeliest copy first.
    pub ranked: Vec<[usize; 2]>,
    /// The pairs that the tool shows at its default settings, in the same order.
    pub shown: Vec<[usize; 2]>,
}

/// Of one assignment, or of several together.
#[derive(Clone, Copy)]
pub struct Accuracy {
    pub average_precision: f64,
    pub top_ten_precision: f64,
    pub shown: usize,
    shown_and_copied: usize,
    copied: usize,
    /// The first ten pairs shown, or as many as there are.
    first_shown: usize,
    first_shown_and_copied: usize,
}

impl Accuracy {
    pub fn of(answer: &Answer, assignment: &Assignment) -> Self {
        let copied = &assignment.copied;
        let (mut found, mut precisions) = (0, 0.0);
        for (place, pair) in answer.ranked.iter().enumerate() {
            if copied.contains(pair) {
                found += 1;
                precisions += f64::from(found) / (place + 1) as f64;
            }
        }
        let copied_among = |pairs: &[[usize; 2]], first: usize| {
            pairs.iter().take(first).filter(|pair| copied.contains(*pair)).count()
        };
        Self {
            average_precision: precisions / copied.len() as f64,
            top_ten_precision: copied_among(&answer.ranked, 10) as f64 / 10.0,
            shown: answer.shown.len(),
            shown_and_copied: copied_among(&answer.shown, usize::MAX),
            copied: copied.len(),
            first_shown: answer.shown.len().min(10),
            first_shown_and_copied: copied_among(&answer.shown, 10),
        }
    }

    /// The two measures of a ranking are averaged over assignments; the pairs shown are pooled.
    pub fn together(parts: &[Self]) -> Self {
        let mean = |of: fn(&Self) -> f64| parts.iter().map(of).sum::<f64>() / parts.len() as f64;
        let sum = |of: fn(&Self) -> usize| parts.iter().map(of).sum();
        Self {
            average_precision: mean(|part| part.average_precision),
            top_ten_precision: mean(|part| part.top_ten_precision),
            shown: sum(|part| part.shown),
            shown_and_copied: sum(|part| part.shown_and_copied),
            copied: sum(|part| part.copied),
            first_shown: sum(|part| part.first_shown),
            first_shown_and_copied: sum(|part| part.first_shown_and_copied),
        }
    }

    pub fn precision(&self) -> f64 {
        self.shown_and_copied as f64 / self.shown.max(1) as f64
    }

    pub fn first_shown_precision(&self) -> f64 {
        self.first_shown_and_copied as f64 / self.first_shown.max(1) as f64
    }

    pub fn recall(&self) -> f64 {
        self.shown_and_copied as f64 / self.copied as f64
    }
}
