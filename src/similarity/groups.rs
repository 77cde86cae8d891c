//! Joins pairs into groups: two submissions are in one group if a chain of pairs links them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::fingerprints::Program;
use super::{Group, GroupKind, ScoredPair};

/// Takes the pairs with the highest score first. Returns the groups, and for each pair whether it
/// is a link: whether no chain of better pairs joins its two members already.
pub fn link(programs: &[Program], pairs: &[ScoredPair]) -> (Vec<Group>, Vec<bool>) {
    let mut sets = DisjointSets::new(programs.len());
    let is_link: Vec<_> = pairs.iter().map(|pair| sets.join(pair.members)).collect();

    let mut links_by_leader = BTreeMap::<_, Vec<_>>::new();
    for (pair, _) in pairs.iter().zip(&is_link).filter(|(_, is_link)| **is_link) {
        links_by_leader.entry(sets.leader(pair.members[0])).or_default().push(pair);
    }
    let mut groups: Vec<_> = links_by_leader.values().map(|links| group(programs, links)).collect();
    groups.sort_by(|a, b| b.scores[1].total_cmp(&a.scores[1]));
    groups.sort_by_key(|group| Reverse(group.members.len()));
    (groups, is_link)
}

/// `links` has the highest score first, and is not empty.
fn group(programs: &[Program], links: &[&ScoredPair]) -> Group {
    let mut members: Vec<_> = links.iter().flat_map(|pair| pair.members).collect();
    members.sort_unstable();
    members.dedup();
    let first = &programs[members[0]];
    let kind = if members.iter().any(|&member| programs[member].structure != first.structure) {
        GroupKind::Similar
    } else if members.iter().any(|&member| programs[member].wording != first.wording) {
        GroupKind::Renamed
    } else {
        GroupKind::Identical
    };
    Group { members, kind, scores: [links[links.len() - 1].score, links[0].score] }
}

/// Each submission points towards the leader of its set.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// False if the two were in one set already.
    fn join(&mut self, members: [usize; 2]) -> bool {
        let [first, second] = members.map(|member| self.leader(member));
        self.0[second] = first;
        first != second
    }
}
