//! What a gradebook tells about a class, which must be known before the class is marked.

use super::{Gradebook, owners};
use crate::course::Assignment;
use crate::course::matching::{Match, Person};
use crate::intake::{Class, Handin};

impl Gradebook {
    /// Notes what a worksheet says of each student's work. Also adds those who
    /// handed in nothing, but have a row here and an entry in the assignment.
    pub fn apply(&mut self, class: &mut Class, assignment: Option<&Assignment>) {
        let people: Vec<_> = (class.students.iter().enumerate())
            .map(|(place, student)| Person { place, id: &student.id, name: &student.name })
            .collect();
        let has_work = |place: usize| !class.students[place].deliveries.is_empty();
        // `fill` matches the rows again, and gives the warnings of that.
        let owners = owners::find(&self.sheet, &self.layout, &people, &has_work, &mut Vec::new());
        if let Some(worksheet) = &self.layout.worksheet {
            let mut warnings = Vec::new();
            let students = &mut class.students;
            worksheet.note_statuses(&self.sheet, &owners, assignment, students, &mut warnings);
            // The same worksheet may also be the roster.
            warnings.retain(|warning| !class.warnings.contains(warning));
            class.warnings.extend(warnings);
        }
        for id in assignment.iter().flat_map(|assignment| assignment.students.keys()) {
            if class.students.iter().all(|student| student.id != *id) {
                class.students.extend(self.absentee(id, &owners));
            }
        }
        class.sort();
        self.is_applied = true;
    }

    /// The student of the one row that has this id, if that row is nobody's yet.
    fn absentee(&self, id: &String, owners: &[Match]) -> Option<Handin> {
        let rows = self.layout.entries.iter().zip(owners);
        let rows: Vec<_> = rows.filter(|(entry, _)| entry.ids.contains(id)).collect();
        let [(entry, Match::Nobody)] = rows[..] else { return None };
        let name = if entry.name.is_empty() { id } else { &entry.name };
        Some(Handin { id: id.clone(), name: name.clone(), ..Handin::default() })
    }
}
