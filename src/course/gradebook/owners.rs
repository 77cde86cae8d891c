//! Finds the student, or the team, whose mark each row of a gradebook gets.

use super::Layout;
use crate::course::label;
use crate::course::matching::{self, Match, Person, teams};
use crate::course::sheet::Sheet;

/// One for each row. `is_present` says, by their place, who handed work in.
pub fn find(
    sheet: &Sheet,
    layout: &Layout,
    everyone: &[Person],
    is_present: &dyn Fn(usize) -> bool,
    warnings: &mut Vec<String>,
) -> Vec<Match> {
    let present = only(everyone, is_present);

    let team_column = layout.worksheet.as_ref().and_then(|worksheet| {
        let untitled = worksheet.untitled_team_columns(layout.column);
        worksheet.team.or_else(|| teams::find_column(sheet, untitled, &layout.entries, &present))
    });
    let (by_team, individuals) = match team_column {
        Some(column) => teams::match_column(sheet, column, everyone),
        None => (vec![Match::Nobody; sheet.rows.len()], everyone.to_vec()),
    };

    let mut by_person = match_individuals(layout, &individuals, is_present);
    if let Some(worksheet) = &layout.worksheet
        && worksheet.may_be_of_teams(layout.column)
    {
        // A team's number may also be some participant's, so here an id is not enough.
        let name_column = worksheet.name.unwrap_or(worksheet.identifier);
        for (matched, name) in by_person.iter_mut().zip(sheet.cells(name_column)) {
            if matched.student().is_some_and(|place| !everyone[place].could_be_called(name)) {
                *matched = Match::Nobody;
            }
        }
    }
    warnings.extend(matching::warn_of_names(&sheet.name, &layout.entries, &by_person, &present));

    let combine = |(team, person): (Match, Match)| match (team, person.student()) {
        (Match::Nobody, _) => person,
        (Match::Team(team), Some(own)) if is_present(own) => Match::Unclear(format!(
            "has the work of both {} and {}",
            label(everyone[team].id, everyone[team].name),
            label(everyone[own].id, everyone[own].name)
        )),
        (team, _) => team,
    };
    by_team.into_iter().zip(by_person).map(combine).collect()
}

/// A roster gives the absent its own kind of id, which must not decide how those who handed
/// work in are matched. So those are matched alone first.
fn match_individuals(
    layout: &Layout,
    people: &[Person],
    is_present: impl Fn(usize) -> bool,
) -> Vec<Match> {
    let among_present = matching::match_rows(&layout.entries, &only(people, &is_present));
    let among_all = matching::match_rows(&layout.entries, people);
    let choose = |(among_present, among_all): (Match, Match)| {
        let is_of_absentee = among_all.student().is_some_and(|place| !is_present(place));
        match among_present {
            Match::Name(_) | Match::Nobody if is_of_absentee => among_all,
            _ => among_present,
        }
    };
    among_present.into_iter().zip(among_all).map(choose).collect()
}

fn only<'a>(people: &[Person<'a>], is_wanted: impl Fn(usize) -> bool) -> Vec<Person<'a>> {
    people.iter().copied().filter(|person| is_wanted(person.place)).collect()
}
