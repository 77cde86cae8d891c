//! Checks that `[forbid]` can do what its author means it to.

use crate::authoring::verifier::Verifier;
use crate::problem::ForbiddenList;
use crate::support::error::Error;
use crate::support::text::Syntax;
use crate::support::workers;
use crate::toolchain::Language;

pub fn check(verifier: &mut Verifier) {
    let suite = verifier.suite;
    let restrictions = &suite.problem.restrictions;
    let lists = Vec::from_iter(restrictions.lists_in_force());
    let unknown = workers::map(verifier.threads(), &lists, |list| {
        suite.builder.unknown_names(&list.language, &list.names)
    });
    for (ForbiddenList { language, names, places }, unknown) in lists.iter().copied().zip(unknown) {
        let Some(unknown) = verifier.ok_or_fault(unknown) else { continue };
        for (name, place) in names.iter().zip(places).filter(|(name, _)| unknown.contains(name)) {
            let cause = format!("`{name}` matches nothing in the library of {}", language.name);
            verifier.fault(Error::input(cause).at(place.clone()).remedy(how_to_name(language)));
        }
    }
    let is_left_free = |language: &Language| {
        restrictions.languages.allows(language) && restrictions.list_for(language).is_none()
    };
    let languages = suite.builder.languages().iter().filter(|_| !lists.is_empty());
    for language in languages.filter(|language| is_left_free(language)) {
        let Language { id, name, .. } = language.as_ref();
        let remedy = format!("rule it out with `languages`, or accept that with `{id} = []`");
        let error = Error::input(format!("[forbid] forbids nothing in {name}")).remedy(remedy);
        verifier.warn(error.at(suite.problem.manifest.place_of("forbid")));
    }
}

fn how_to_name(language: &Language) -> &'static str {
    if language.syntax() == Syntax::Rust {
        "name a method by the type or trait that has it: str::find, slice::sort, Iterator::max"
    } else if language.extensions.contains(&"cpp".into()) {
        "write its whole name, as in std::sort or std::string::find, and not a typedef or a macro"
    } else {
        "check its spelling; it must be a function, and not only a macro"
    }
}
