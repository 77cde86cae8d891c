//! Which pairs to show when there are too many. Groups of linked submissions take turns, so that
//! one solution passed round hundreds of students does not hide every other pair.

use std::cmp::Ordering;

use super::Pair;

const MOST_PAIRS: usize = 100;

pub fn choose(mut pairs: Vec<Pair>, submissions: usize) -> Vec<Pair> {
    pairs.sort_by(likeliest_first);
    let mut groups = Groups((0..submissions).collect());
    let implied: Vec<_> = pairs.iter().map(|pair| !groups.join(pair.first, pair.second)).collect();

    // A pair that better ones already link names nobody new, so it waits behind all that do.
    let mut turns = vec![0; submissions];
    let mut queue = Vec::new();
    for (pair, implied) in pairs.into_iter().zip(implied) {
        let turn = &mut turns[groups.leader(pair.first)];
        *turn += usize::from(!implied);
        queue.push(((implied, *turn), pair));
    }
    queue.sort_by_key(|(place, _)| *place);

    let mut chosen: Vec<_> = queue.into_iter().take(MOST_PAIRS).map(|(_, pair)| pair).collect();
    chosen.sort_by(likeliest_first);
    chosen
}

fn likeliest_first(a: &Pair, b: &Pair) -> Ordering {
    b.score.total_cmp(&a.score).then((a.first, a.second).cmp(&(b.first, b.second)))
}

/// Disjoint sets: each submission points towards its group's leader.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// False if they were in one group already.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[b] = a;
        a != b
    }
}
