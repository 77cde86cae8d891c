//! Packs all of an assignment's submissions as a zip that `judge grade` reads. Only one
//! submission's files are in memory at a time.

use std::fs::File;
use std::io::{BufWriter, Seek, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::marksheet::{Marksheet, Row};
use crate::intake::site_export::{self, Attempt, MANIFEST, Manifest, Student, folder_name};
use crate::site::Site;
use crate::site::marks::stored_id;
use crate::site::store::submissions::{self, Submission};
use crate::site::store::users::User;
use crate::support::document::write_json;
use crate::support::error::{IoContext, Result};

const PACKING: &str = "pack the submissions";

type Zip = ZipWriter<BufWriter<File>>;

/// The file has no name, so it is gone once it is closed.
pub fn write(site: &Site, sheet: &Marksheet) -> Result<File> {
    let file = tempfile::tempfile_in(site.engine.host().scratch.root()?).doing(PACKING)?;
    let mut zip = ZipWriter::new(BufWriter::new(file));
    let mut manifest = Manifest::new(stored_id(sheet.assignment));
    for (place, row) in sheet.rows.iter().enumerate() {
        let folder = folder_name(format_args!("{:03}", place + 1), &row.student.id);
        let pack = |submission| pack(site, &mut zip, &folder, row, submission);
        let attempts = row.submissions.iter().map(pack).collect::<Result<_>>()?;
        let User { id, name, email, .. } = row.student.clone();
        manifest.students.push(Student { id, name, email, attempts });
    }
    zip.start_file(MANIFEST, SimpleFileOptions::default()).doing(PACKING)?;
    write_json(&manifest, &mut zip).doing(PACKING)?;
    let mut file = zip.finish().doing(PACKING)?.into_inner().doing(PACKING)?;
    file.rewind().doing(PACKING).map(|()| file)
}

fn pack(
    site: &Site,
    zip: &mut Zip,
    folder: &str,
    row: &Row,
    submission: &Submission,
) -> Result<Attempt> {
    let uploads = site.store.read(|db| submissions::files(db, submission.id))?;
    let folder = format!("{folder}/{}", folder_name(submission.id, &submission.problem));
    let mut files = Vec::new();
    for (path, upload) in site_export::file_paths(&folder, &uploads).into_iter().zip(uploads) {
        zip.start_file(&path, SimpleFileOptions::default()).doing(PACKING)?;
        zip.write_all(&upload.bytes).doing(PACKING)?;
        files.push(site_export::File { name: upload.name, path });
    }
    let mut counted = row.standings.iter().filter_map(|(_, standing)| standing.counted());
    Ok(Attempt {
        problem: submission.problem.clone(),
        received: submission.received_at,
        counts: counted.any(|counted| counted.id == submission.id),
        files,
    })
}
