//! Sorts programs into versions: a program and its near copies are one version.

use super::fingerprints::Program;
use super::index::Index;

/// Near copies each have this share of their tokens in the other.
const NEAR_COPY: f64 = 0.8;
/// Programs with a smaller share of fingerprints in common are not worth checking token by token.
const WORTH_CHECKING: f64 = 0.4;
/// A version needs more programs than this to count as most of the class.
const FEW: usize = 4;

/// Each program's version, which is the index of that version's first program. A program must be
/// near that first one: a chain of small steps could join all the honest solutions of a class.
///
/// `structure` must not have been discounted yet.
pub fn assign(programs: &[&Program], structure: &Index) -> Vec<usize> {
    let mut firsts: Vec<usize> = Vec::new();
    let mut versions = Vec::new();
    for (index, program) in programs.iter().enumerate() {
        let shared = structure.shared_with(index);
        let is_near_copy = |&first: &usize| {
            let larger = structure.total(index).max(structure.total(first));
            shared[first] >= WORTH_CHECKING * larger
                && program.share_found_in(programs[first]) >= NEAR_COPY
                && programs[first].share_found_in(program) >= NEAR_COPY
        };
        let version = firsts.iter().copied().find(is_near_copy).unwrap_or(index);
        if version == index {
            firsts.push(index);
        }
        versions.push(version);
    }
    versions
}

/// The version that more than half of the programs are, if there is one.
pub fn majority(versions: &[usize]) -> Option<usize> {
    let mut sizes = vec![0; versions.len()];
    for &version in versions {
        sizes[version] += 1;
    }
    sizes.iter().position(|&size| size > FEW.max(versions.len() / 2))
}
