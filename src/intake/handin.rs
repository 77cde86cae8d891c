//! One student's work, and when it came.

use std::collections::BTreeSet;

use super::delivery::Delivery;
use super::received::Received;
use crate::problem::ProblemId;

#[derive(Default)]
pub struct Handin {
    pub id: String,
    pub name: String,
    pub late: bool,
    pub draft: bool,
    /// When the latest attempt came, as far as a roster or a worksheet says.
    pub received: Received,
    /// A sheet says something of the time, and it could not be read or cannot be true.
    pub is_time_unclear: bool,
    /// The participant's or the team's id, if the work came from Moodle.
    pub moodle_id: Option<String>,
    /// From a roster.
    pub email: Option<String>,
    /// The earliest first. With no assignment there is at most one.
    pub deliveries: Vec<Delivery>,
}

impl Handin {
    /// Those for which there is a program, or an upload that cannot be opened.
    pub fn problems(&self) -> BTreeSet<&ProblemId> {
        self.deliveries.iter().flat_map(Delivery::problems).collect()
    }

    /// When the delivery at this place came. A time in the download goes before a sheet's word,
    /// and that before the download's mere "late" or "on time".
    pub fn time_of(&self, place: usize) -> Received {
        let own = self.deliveries[place].received;
        let is_latest = place + 1 == self.deliveries.len();
        match (own, self.received) {
            _ if own.is_exact() || !is_latest => own,
            (Received::Unknown, Received::Unknown) if self.late => Received::LATE,
            (_, Received::Unknown) => own,
            (_, from_sheet) => from_sheet,
        }
    }

    pub fn take_unknown_times_as_on_time(&mut self) {
        for place in 0..self.deliveries.len() {
            if self.time_of(place) == Received::Unknown && !self.is_time_unclear {
                self.deliveries[place].received = Received::OnTime;
            }
        }
    }
}
