//! A class with known marks, and what must hold of it whatever goes wrong.

use serde_json::Value;

use crate::harness::*;

/// What student `n` earns, by `n % 3`.
const MARKS: [(&str, u64); 3] = [("CE", 0), ("AC", 100), ("WA", 40)];

impl Course {
    /// Its tests include a generated one too large to be kept in memory.
    pub fn class(students: usize) -> Self {
        let settings = "reference = 'right.c'
            groups = [
                { name = '1', points = 40 },
                { name = 'made', points = 60, generate = ['pair'] },
            ]";
        let course = Self::sum(settings).with_empty_cache();
        course.write("problems/sum/right.c", c(SOLVE));
        course.write("generators/pair.c", c("printf(\"30 %9000d\", 12);"));
        for student in 0..students {
            let body = ["oops", SOLVE, "puts(\"5\");"][student % 3];
            course.write(&format!("class/{student}/sum.c"), c(&format!("{body} // {student}")));
        }
        course
    }

    /// Asserts that the results are whole and that every mark in them is right. Returns how many
    /// are `JE`.
    #[track_caller]
    pub fn judge_errors(&self) -> usize {
        let results: Value =
            serde_json::from_str(&self.read("judge-results/results.json")).expect("whole JSON");
        let students = results["students"].as_array().expect("a list");
        assert_eq!(students.len(), files_in(&self.path("class")).len());
        assert_eq!(self.read("judge-results/grades.csv").lines().count(), students.len() + 1);
        assert!(self.read("judge-results/index.html").ends_with("</html>\n"));
        let is_unknown = |(number, student): &(usize, &Value)| {
            let (report, (verdict, score)) = (&student["submissions"][0], MARKS[number % 3]);
            let unknown =
                report["verdict"] == "JE" && student["total"].is_null() && report["message"] != "";
            assert!(
                unknown || (report["verdict"] == verdict && student["total"] == score),
                "{report:#}"
            );
            unknown
        };
        students.iter().enumerate().filter(is_unknown).count()
    }

    /// Asserts that a run gave right marks or said what failed, and left no process. Returns how
    /// much failed.
    #[track_caller]
    pub fn survives(&self, ran: &Ran) -> usize {
        wait_until("no process is left", || self.processes().is_empty());
        if ran.stderr.contains("error") {
            assert!(ran.status >= 2, "{}", ran.stderr);
            return 1;
        }
        let unknown = self.judge_errors();
        assert_eq!(ran.status, if unknown == 0 { 0 } else { 3 }, "{}", ran.stderr);
        unknown
    }
}
