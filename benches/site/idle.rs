//! From submitting to the verdict on a site with nothing else to do, against `judge test --quick`.

use crate::bench::medians;
use crate::running::Site;
use crate::scaled;
use crate::sheet::Sheet;
use crate::solutions::{Solution, warm_bench};

pub fn submit_to_verdict(sheet: &mut Sheet) {
    let bench = warm_bench();
    let site = Site::start(&bench);
    let student = site.user("example-a");
    for (language, solution) in [("C++", Solution::in_cpp as fn() -> _), ("C", Solution::in_c)] {
        student.seconds_to_verdict("find", &solution());
        let times = medians(scaled(11), || {
            let path = solution().write(&bench, "own");
            let in_terminal = bench.judge(&format!("test --quick -j 2 find {path}"), 0);
            [student.seconds_to_verdict("find", &solution()), in_terminal]
        });
        sheet.ratio(&format!("site / judge test --quick, {language}"), times, ..=1.15);
    }
}
