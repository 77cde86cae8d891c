//! How a command ends.

/// The exit statuses, a public contract.
#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    Rejected = 1,
    BadInput = 2,
    Failed = 3,
}
