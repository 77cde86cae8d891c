//! Checks that the groups' demands can be checked, and that their points have to be earned.

use crate::authoring::verifier::Verifier;
use crate::judging::can_check;
use crate::problem::Points;
use crate::support::error::Error;

pub fn check(verifier: &mut Verifier) {
    let suite = verifier.suite;
    let problem = suite.problem;
    let place = || problem.manifest.place_of("demands");
    for (group, demand) in problem.demands() {
        let allowed =
            suite.builder.languages().iter().filter(|one| suite.restrictions.languages.allows(one));
        for language in allowed.filter(|one| !can_check(demand, one)) {
            let name = &language.name;
            let message =
                format!("`{demand}` cannot be checked in {name}, so a right program gets JE");
            let remedy = "list the other languages in `languages`";
            verifier.warn(Error::input(message).at(place()).remedy(remedy));
        }
        let is_free = group.requires.is_empty() && problem.tests_for_demands(group).is_empty();
        if is_free && group.points > Points::ZERO {
            let name = &group.name;
            let message = format!("a program that does nothing earns the points of group {name}");
            let remedy = "give the group `requires`";
            verifier.warn(Error::input(message).at(place()).remedy(remedy));
        }
    }
}
