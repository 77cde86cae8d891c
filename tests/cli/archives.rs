//! Tar and 7z files, from a student or for a whole class.

use std::io::Write;

use crate::harness::*;
use crate::platforms::{graded, marks, right, wrong};

pub fn stored(name: &str) -> Vec<u8> {
    std::fs::read(in_repository("tests/archives").join(name)).expect("it is in the repository")
}

/// The names go in byte for byte. One that ends in `@` is a link to its contents.
fn tar(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        let link = name.strip_suffix('@');
        let name = link.unwrap_or(name).as_bytes();
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        let contents = if link.is_some() { &[] } else { &bytes[..] };
        if link.is_some() {
            header.set_entry_type(tar::EntryType::Symlink);
            header.set_link_name_literal(bytes).expect("a short name");
        }
        header.set_size(contents.len() as u64);
        header.set_cksum();
        builder.append(&header, contents).expect("memory");
    }
    builder.into_inner().expect("memory")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).expect("memory");
    encoder.finish().expect("memory")
}

#[test]
fn a_students_tar_or_7z_is_unpacked_whatever_it_is_called() {
    let plain = tar(&[("./work/sum.c", right()), ("./work/._sum.c", wrong())]);
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(&plain).unwrap();
    let files = [
        ("a.tar.gz", gzip(&plain)),
        ("b/hw.tar", plain.clone()),
        ("c/hw.tar (1).bz2", bzip2.finish().unwrap()),
        ("d/hw.tar.xz", stored("work.tar.xz")),
        ("e.7z", stored("work.7z")),
        ("f/renamed.zip", stored("work.7z")),
        ("g/sum.tgz", gzip(&tar(&[("in.zip", zip(&[("main.c", right())]))]))),
        ("h/appended.tar", tar(&[("sum.c", wrong()), ("sum.c", right())])),
    ];
    let results = graded(&files, &[]);
    assert_eq!(column(&results["students"], "id"), "a b c d e f g h");
    assert_eq!(column(&results["students"], "total"), ["100"; 8].join(" "));
}

#[test]
fn a_class_may_be_a_tar() {
    let course = Course::sum("");
    course.write("class.tar.gz", gzip(&tar(&[("hw/a/sum.c", right()), ("hw/b/sum.c", wrong())])));
    assert_eq!(marks(&course.grade(&["class.tar.gz"])), ["a a 100", "b b 0"]);
    course.write("class.rar", b"Rar!\x1a\x07\x01\x00");
    course
        .judge(&["grade", "class.rar"])
        .refused(&["class.rar is a RAR archive", "zip, tar or 7z"]);
}

#[test]
fn a_bad_tar_or_7z_needs_a_look_and_leads_nowhere() {
    let course = Course::sum("");
    let honest = course.write("class/honest/sum.c", right());
    let whole = gzip(&tar(&[("sum.c", right())]));
    let mut huge = tar::Header::new_gnu();
    huge.set_path("sum.c").unwrap();
    huge.set_size(1 << 30);
    huge.set_cksum();
    let cases = [
        ("cut short", whole[..whole.len() - 6].to_vec(), "cut short"),
        ("huge", gzip(huge.as_bytes()), "limit of 512 MiB"),
        ("crowd", gzip(&tar(&vec![("a.c", vec![]); 10_001])), "limit of 10000"),
        ("escape", tar(&[("../honest/sum.c", wrong())]), "leads out"),
        ("locked 7z", stored("locked.7z"), "password"),
        ("locked zip", stored("locked.zip"), "password"),
    ];
    for (id, bytes, _) in &cases {
        course.write(&format!("class/{id}/hw.tgz"), bytes);
    }
    course.write("class/link/hw.tar", tar(&[("sum.c@", honest.to_str().unwrap().into())]));
    let results = course.grade(&["class"]);
    for (id, _, reason) in cases {
        let student = crate::projects::student(&results, id);
        assert!(student["total"].is_null(), "{student:#}");
        mentions(&column(&student["needs_look"], "reason"), &[reason]);
    }
    assert_eq!(crate::projects::student(&results, "link")["total"], 0);
    assert_eq!(crate::projects::student(&results, "honest")["total"], 100);
}
