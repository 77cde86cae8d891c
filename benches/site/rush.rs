//! A whole class submits at one moment, and each student watches a live stream for the verdict.

use std::sync::Barrier;
use std::thread::{self, ScopedJoinHandle};
use std::time::{Duration, Instant};

use crate::bench::Bench;
use crate::running::{Site, User, student_pages};
use crate::scaled;
use crate::sheet::Sheet;
use crate::solutions::{Solution, warm_bench};

const STUDENTS: usize = 300;
const PAUSE_BETWEEN_PAGES: Duration = Duration::from_millis(20);

struct Rush {
    /// Until the last verdict.
    seconds: f64,
    verdicts: Vec<String>,
}

pub fn against_grade(sheet: &mut Sheet) {
    let bench = warm_bench();
    let site = Site::start(&bench);
    let students = enrol(&site);
    // In this order, a steady drift in the machine's speed falls on both sides alike.
    let graded_first = grade(&bench);
    let rushes = [(); 2].map(|()| rush(&students, || thread::sleep(PAUSE_BETWEEN_PAGES)));
    let graded = [graded_first, grade(&bench)];

    let mean = |both: &[Rush; 2]| (both[0].seconds + both[1].seconds) / 2.0;
    sheet.ratio("all verdicts on the site / judge grade", [mean(&rushes), mean(&graded)], ..=1.15);
    let pairs = rushes.iter().flat_map(|rush| rush.verdicts.iter().zip(&graded[0].verdicts));
    let flipped = pairs.filter(|(on_site, in_batch)| on_site != in_batch).count();
    let wrong = graded[0].verdicts.iter().filter(|verdict| *verdict != "AC").count();
    let detail = format!("of 2 x {}, of which {wrong} are wrong", students.len());
    sheet.target("verdicts that differ from judge grade's", flipped as f64, ..=0.0, &detail);
    site.report_memory(sheet, "the site's memory");
}

pub fn pages_meanwhile(sheet: &mut Sheet) {
    let bench = warm_bench();
    let site = Site::start(&bench);
    let students = enrol(&site);
    let reader = site.user("example-reader");
    let own = reader.submit("find", &Solution::wrong());
    reader.wait_until_done(own);
    let mut pages = student_pages("find", own).into_iter().cycle();
    let mut visit = || {
        thread::sleep(PAUSE_BETWEEN_PAGES);
        reader.seconds_to_get(&pages.next().expect("a cycle"))
    };
    let idle: Vec<_> = (0..scaled(400)).map(|_| visit()).collect();
    let mut busy = Vec::new();
    rush(&students, || busy.push(visit()));

    let at = |percent: usize| {
        [&busy, &idle].map(|times| {
            let mut times = times.clone();
            times.sort_by(f64::total_cmp);
            times[(times.len() - 1) * percent / 100]
        })
    };
    sheet.ratio("pages in the rush / idle, 95th percentile", at(95), ..=10.0);
    sheet.note_ratio("the median", at(50));
    sheet.note_ratio("the slowest", at(100));
    site.report_memory(sheet, "the site's memory");
}

/// Of ten students, one writes C++, one is wrong, and the rest write C.
fn solution_of(student: usize) -> Solution {
    match student % 10 {
        0 => Solution::in_cpp(),
        1 => Solution::wrong(),
        _ => Solution::in_c(),
    }
}

fn enrol(site: &Site) -> Vec<User> {
    let students: Vec<_> =
        (0..scaled(STUDENTS)).map(|number| site.user(&format!("example-{number}"))).collect();
    // By then the site has done what it does at start-up.
    students[0].seconds_to_verdict("find", &Solution::in_cpp());
    students
}

fn grade(bench: &Bench) -> Rush {
    for student in 0..scaled(STUDENTS) {
        solution_of(student).write(bench, &format!("class/{student:03}"));
    }
    let seconds = bench.judge("grade class -j 2", 0);
    let results = bench.results();
    let students = results["students"].as_array().expect("a list").iter();
    let verdicts = students.map(|student| student["submissions"][0]["verdict"].as_str());
    Rush { seconds, verdicts: verdicts.map(|verdict| verdict.expect("a verdict").into()).collect() }
}

/// Calls `meanwhile` over and over until the last verdict. Every stream stays open until then.
fn rush(students: &[User], mut meanwhile: impl FnMut()) -> Rush {
    let start = Barrier::new(students.len() + 1);
    let take_part = |number: usize| {
        let (student, solution) = (&students[number], solution_of(number));
        start.wait();
        let id = student.submit("find", &solution);
        let mut stream = student.listen(id);
        (student.verdict(id, &mut stream), Instant::now(), id, stream)
    };
    thread::scope(|scope| {
        let threads: Vec<_> =
            (0..students.len()).map(|number| scope.spawn(move || take_part(number))).collect();
        let started = Instant::now();
        start.wait();
        while !threads.iter().all(ScopedJoinHandle::is_finished) {
            meanwhile();
        }
        let mut rush = Rush { seconds: 0.0, verdicts: Vec::new() };
        for (student, thread) in students.iter().zip(threads) {
            let (verdict, judged, id, _) = thread.join().expect("no request fails");
            rush.seconds = rush.seconds.max((judged - started).as_secs_f64());
            rush.verdicts.push(verdict);
            student.wait_until_done(id);
        }
        rush
    })
}
