//! The people on a roster, for a class that has no submissions to match them with.

use super::Roster;
use crate::course::matching::{Entry, Match};
use crate::intake::Class;

impl Roster {
    /// Everyone on the list, as a class that has handed in nothing: each has an id and a name.
    pub fn people(&self) -> Class {
        let mut warnings = self.sheet.warnings.clone();
        let mut entries = self.entries(&[]);
        if self.worksheet.is_some() {
            prefer_lasting_ids(&mut entries);
        }
        warnings.extend(self.warn_of_rounded_ids(&entries));
        self.drop_repeats(&mut entries, &mut warnings);
        let nobodys = vec![Match::Nobody; entries.len()];
        let students = self.find_absent(&entries, &nobodys, &[], &mut warnings);
        let mut class = Class { students, warnings, ..Class::default() };
        class.sort();
        class
    }
}

/// Moodle numbers its participants anew in each assignment. So a worksheet's first other column
/// of ids that is filled in every named row, such as the email, goes before that number.
fn prefer_lasting_ids(entries: &mut [Entry]) {
    let width = entries.first().map_or(0, |entry| entry.ids.len());
    let is_filled = |&column: &usize| {
        entries.iter().all(|entry| entry.name.is_empty() || !entry.ids[column].is_empty())
    };
    if let Some(column) = (1..width).find(is_filled) {
        entries.iter_mut().for_each(|entry| entry.ids.swap(0, column));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn people(sheet: &str) -> Vec<String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, sheet).unwrap();
        let students = Roster::read(file.path(), None).unwrap().people().students;
        students.iter().map(|student| format!("{} {}", student.id, student.name)).collect()
    }

    #[test]
    fn a_sheet_lists_its_people_once_each_by_an_id_that_lasts() {
        assert_eq!(people("id,name\n2,Two\n1,One\n2,Two\nTotal,\n"), ["1 One", "2 Two"]);
        let worksheet = "Identifier,Full name,ID number,Email address,Grade\n\
            Participant 8,One,,one@example.com,\nParticipant 9,Two,6502,two@example.com,\n";
        assert_eq!(people(worksheet), ["one@example.com One", "two@example.com Two"]);
    }
}
