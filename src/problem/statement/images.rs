//! Reads the images that go inside a statement's page.

use super::links::Target;
use crate::problem::Problem;
use crate::support::error::{Error, Result};
use crate::support::units::Size;

const LARGEST_IMAGE: Size = Size::mib(4);
/// The limit on all the images of one page. An image counts each time that it is used.
const LARGEST_TOTAL: Size = Size::mib(16);

pub struct PageImages<'a> {
    problem: &'a Problem,
    bytes_taken: u64,
}

impl<'a> PageImages<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, bytes_taken: 0 }
    }

    /// The media type and the bytes of the page's next image, or why the page cannot hold it.
    pub fn take(&mut self, address: &str) -> Result<(&'static str, Vec<u8>)> {
        let Target::File(file) = Target::of(self.problem, address)? else {
            return Err(Error::input(format!("`{address}` is not a file of the problem"))
                .remedy("save the picture beside the statement, since pages work offline"));
        };
        let Some(media_type) = file.image_type() else {
            return Err(Error::input(format!("`{address}` is not a picture that browsers show"))
                .remedy("convert it to PNG, JPEG, GIF, WebP or SVG"));
        };
        let too_many = || {
            Error::input(format!("`{address}` takes the page's images over {LARGEST_TOTAL}"))
                .remedy("use fewer or smaller pictures")
        };
        if self.bytes_taken > LARGEST_TOTAL.0 {
            return Err(too_many());
        }
        let bytes = file.location.read(LARGEST_IMAGE)?;
        self.bytes_taken += bytes.len() as u64;
        if self.bytes_taken > LARGEST_TOTAL.0 { Err(too_many()) } else { Ok((media_type, bytes)) }
    }
}
