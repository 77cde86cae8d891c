//! Each way in which a run can end.

use crate::harness::*;

const QUICK: &str = "[limits]\ntime = '200ms'\noutput = '1MiB'";
const TIGHT: &str = "[limits]\nmemory = 64\ntime = 5";
const RECURSION: &str =
    "long down(long n) { volatile char pad[100]; pad[0] = 0; return n ? down(n - 1) + pad[0] : 5; }
        printf(\"%ld\", down(1000000));";

fn run_c(settings: &str, body: &str) -> serde_json::Value {
    Course::sum(settings).submit("a.c", c(body))
}

#[test]
fn each_language_is_accepted_when_right_and_rejected_when_wrong() {
    let cpp = "#include <iostream>
        int main() { long a, b; std::cin >> a >> b; std::cout << a + b; }";
    let sources = [
        ("a.c", c(SOLVE)),
        ("a.cpp", cpp.into()),
        ("a.rs", "fn main() { let (a, b) = (2, 3); println!(\"{}\", a + b); }".into()),
    ];
    let course = Course::sum("");
    for (name, source) in sources {
        accepted(&course.submit(name, &source));
        expect(
            &course.submit(name, source.replace("a + b", "a * b")),
            "WA",
            "expected `5`, got `6`",
        );
    }
}

#[test]
fn nan_is_not_close_to_a_number_nor_zero_to_infinity() {
    for (answer, printed, verdict) in
        [("1.5", "nan", "WA"), ("inf", "0", "WA"), ("1.5", "1.5000001", "AC")]
    {
        let course = Course::sum("[compare]\nfloat_absolute = 1e-6\nfloat_relative = 1e-6");
        course.write("problems/sum/tests/1.ans", answer);
        expect(&course.submit("a.c", c(&format!("puts(\"{printed}\");"))), verdict, "");
    }
}

#[test]
fn trailing_space_crlf_and_a_missing_newline_matter_only_in_exact_mode() {
    for (mode, verdict) in [("tokens", "AC"), ("lines", "AC"), ("exact", "WA")] {
        let course = Course::sum(&format!("[compare]\nmode = '{mode}'"));
        for printed in ["5 \\n", "5\\r\\n", "5"] {
            expect(&course.submit("a.c", c(&format!("printf(\"{printed}\");"))), verdict, "");
        }
    }
}

#[test]
fn endless_printing_to_either_stream_is_stopped() {
    for start in
        ["FILE *to = stdout;", "FILE *to = stderr;", "FILE *to = stdout; signal(SIGXFSZ, SIG_IGN);"]
    {
        let flood = format!("{start} for (;;) fprintf(to, \"%1000d\", 5);");
        for flags in [&[][..], &["--no-sandbox"]] {
            expect(
                &Course::sum(QUICK).submit_with(flags, "a.c", c(&flood)),
                "OLE",
                "more than 1 MiB",
            );
        }
    }
}

#[test]
fn an_endless_loop_runs_out_of_cpu_time() {
    for flags in [&[][..], &["--no-sandbox"]] {
        expect(
            &Course::sum(QUICK).submit_with(flags, "a.c", c("for (;;) {}")),
            "TLE",
            "200 ms of CPU time",
        );
    }
}

#[test]
fn sleeping_or_stopping_for_ever_is_called_idle() {
    in_parallel(["sleep(100);", "raise(SIGSTOP);"], |body| {
        expect(&run_c("[limits]\ntime = '100ms'", body), "TLE", "idle");
    });
}

#[test]
fn waiting_for_a_thread_made_with_vfork_is_called_idle() {
    let body = "static char stack[1 << 16];
        int flags = CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_VFORK;
        assert(clone((int (*)(void *))pause, stack + sizeof stack, flags, 0) > 0);";
    expect(&run_c("[limits]\ntime = '100ms'", body), "TLE", "idle");
}

#[test]
fn a_build_that_cannot_be_started_is_the_submissions_fault() {
    let course = Course::sum("");
    let no_loader = r#"const char loader[] __attribute__((section(".interp"))) = "/no/loader";"#;
    let sources = [
        ("a.c", format!("{no_loader}\n{}", c(SOLVE))),
        ("a.rs", "#![crate_type = \"lib\"]".into()),
    ];
    for (name, source) in sources {
        expect(&course.submit(name, source), "RE", "not a program that can be started");
    }
}

#[test]
fn a_language_that_builds_nothing_that_starts_is_a_judge_error() {
    for canary in ["", "int main(void) {}"] {
        let course = Course::sum("");
        let compile = "['gcc', '-c', '{sources}', '-o', '{binary}']";
        let table = format!("compile = {compile}\naccelerate = false\ncanary = '{canary}'");
        course.write("judge.toml", format!("[languages.c]\n{table}"));
        expect(&course.submit("a.c", c(SOLVE)), "JE", "[languages.c]");
    }
}

/// Only without the sandbox can a program keep a log of its own runs.
fn logged_runs(settings: &str, body: &str) -> (serde_json::Value, String) {
    let course = Course::sum(settings);
    course.problem("sum", settings, &[("2", "1 4\n", "5\n")]);
    let log = |mark| {
        format!("write(open({:?}, O_WRONLY | O_APPEND), \"{mark}\", 1);", course.write("log", ""))
    };
    let source = c(&format!("{} {body} {} {SOLVE}", log("("), log(")")));
    (course.submit_with(&["--no-sandbox", "-j2"], "a.c", source), course.read("log"))
}

#[test]
fn a_time_near_the_limit_is_measured_again_alone_and_that_run_decides() {
    let course = Course::sum("");
    course.problem("sum", "limits.time = 1", &[("2", "1 4\n", "5\n")]);
    // Only a test's first run is slow. Each later run logs its start and its end.
    let body = r#"char marker[999]; sprintf(marker, "%s-%c", LOG, getchar());
        if (open(marker, O_CREAT | O_EXCL, 0600) >= 0) {
            spend(1050);
        } else {
            int log = open(LOG, O_WRONLY | O_APPEND);
            write(log, "(", 1); usleep(100000); write(log, ")", 1);
        }
        puts("5");"#;
    let source = c(&body.replace("LOG", &format!("{:?}", course.write("log", ""))));
    accepted(&course.submit_with(&["--no-sandbox", "-j2"], "a.c", source));
    assert_eq!(course.read("log"), "()()");
}

#[test]
fn a_time_far_below_the_limit_is_measured_once() {
    assert_eq!(logged_runs("[limits]\ntime = 60", "").1.len(), 4);
}

#[test]
fn a_program_that_only_slept_or_had_to_be_stopped_is_run_once_and_its_verdict_is_kept() {
    let course = Course::sum("limits.time = '100ms'");
    for (body, message) in [("sleep(100);", "idle"), ("for (;;) {}", "")] {
        let log = course.write("log", "");
        let source = c(&format!("write(open({log:?}, O_WRONLY | O_APPEND), \"(\", 1); {body}"));
        for _ in 0..2 {
            expect(&course.submit_with(&["--no-sandbox"], "a.c", &source), "TLE", message);
        }
        assert_eq!(course.read("log"), "(", "{body}");
    }
}

#[test]
fn using_or_asking_for_too_much_memory_is_mle() {
    let bodies = [
        "for (int i = 0; i < 1000; i++) touch(malloc(1 << 20), 1 << 20);",
        "touch(malloc(1L << 30), 1L << 30);",
        "touch(malloc(1L << 45), 1L << 45);",
        "static char big[1 << 30]; touch(big, sizeof big);",
        "static char big[1L << 43]; touch(big, sizeof big);",
        "void down(volatile char *up) { char here[999] = {*up}; down(here); *up = here[1]; } \
         down(\"\");",
    ];
    let course = Course::sum(TIGHT);
    for body in bodies {
        expect(&course.submit("a.c", c(body)), "MLE", "64 MiB");
    }
    expect(&course.submit_with(&["--no-sandbox"], "a.c", c(bodies[0])), "MLE", "64 MiB");
}

#[test]
fn bad_alloc_and_rusts_allocation_failure_are_mle() {
    let course = Course::sum(TIGHT);
    let cpp = "#include <new>\nint main() { void *volatile all = ::operator new(~0UL); }";
    let rust = "fn main() { std::hint::black_box(vec![1u8; 1 << 60]); }";
    expect(&course.submit("a.cpp", cpp), "MLE", "64 MiB");
    for flags in [&[][..], &["--no-sandbox"]] {
        expect(&course.submit_with(flags, "a.rs", rust), "MLE", "64 MiB");
    }
}

#[test]
fn memory_is_watched_after_the_main_thread_has_left() {
    let hog = "static void *hog(void *_) { touch(malloc(1 << 28), 1 << 28); \
        pause(); return 0; }\nint main(void)";
    let source = c("pthread_t other; pthread_create(&other, 0, hog, 0); syscall(SYS_exit, 0);");
    expect(
        &Course::sum(TIGHT).submit("a.c", source.replace("int main(void)", hog)),
        "MLE",
        "64 MiB",
    );
}

#[test]
fn a_large_array_that_is_barely_touched_is_accepted() {
    accepted(&run_c(
        TIGHT,
        &format!("static char big[1 << 30]; touch(big + 999999, 9999); {SOLVE}"),
    ));
}

#[test]
fn a_small_program_is_not_charged_with_the_judges_memory() {
    // Checking a test against its description holds the whole of it in memory.
    let course =
        Course::sum("[[input]]\nname = 's'\ntype = 'string'\nalphabet = 'a'\nlength = [1, 1e9]");
    course.write("problems/sum/tests/1.in", "a".repeat(60 << 20));
    let report = course.submit("a.c", c("puts(\"5\");"));
    accepted(&report);
    assert!(
        (200..30_000).contains(&report["tests"][0]["memory_kib"].as_u64().unwrap()),
        "{report:#}"
    );
}

#[test]
fn a_memory_limit_below_the_judges_own_size_still_tells_programs_apart() {
    let course = Course::sum("limits.memory = 4");
    accepted(&course.submit("a.c", c(SOLVE)));
    expect(&course.submit("a.c", c("touch(malloc(5 << 20), 5 << 20); pause();")), "MLE", "4 MiB");
}

#[test]
fn deep_recursion_and_threads_are_accepted() {
    let cpp = "#include <cstdio>\n#include <thread>\n\
        int main() { std::thread([] { puts(\"5\"); }).join(); }";
    let rust = "fn down(n: u32) -> u32 {
            if n == 0 { 5 } else { std::hint::black_box(down(n - 1)) }
        }
        fn main() {
            let builder = std::thread::Builder::new().stack_size(128 << 20);
            let thread = builder.spawn(|| down(1_000_000));
            println!(\"{}\", thread.unwrap().join().unwrap());
        }";
    let course = Course::sum("[limits]\ntime = 5");
    accepted(&course.submit("a.c", c(RECURSION)));
    accepted(&course.submit_with(&["--no-sandbox"], "a.c", c(RECURSION)));
    accepted(&course.submit("a.cpp", cpp));
    accepted(&course.submit("a.rs", rust));
}

#[test]
fn too_many_threads_are_stopped() {
    let body = "pthread_t t; for (int i = 0; i < 400; i++) \
        pthread_create(&t, 0, (void *(*)(void *))pause, 0); pause();";
    expect(&run_c("", body), "RE", "more than 256 threads");
}

#[test]
fn a_crash_after_the_right_output_is_re_with_its_cause() {
    let course = Course::sum("");
    let endings = [
        ("return 3;", "status 3"),
        ("abort();", "called abort"),
        ("assert(0);", "an assertion failed"),
        ("*(volatile int *)8 = 1;", "segmentation fault"),
        #[cfg(target_arch = "x86_64")]
        ("volatile int zero = 0; return 7 / zero;", "division by zero"),
    ];
    for (ending, cause) in endings {
        expect(&course.submit("a.c", c(&format!("{SOLVE} fflush(stdout); {ending}"))), "RE", cause);
    }
    let rust = "fn main() { println!(\"5\"); println!(\"{}\", 1 / std::hint::black_box(0)); }";
    let report = course.submit("a.rs", rust);
    expect(&report, "RE", "panicked on a division by zero");
    mentions(text(&report["tests"][0]["evidence"]["stderr"]), &["a.rs:1:"]);
}

#[test]
fn a_program_may_ignore_its_input_or_open_it_by_name() {
    let course = Course::sum("");
    course.write("problems/sum/tests/1.in", format!("2 3{}", "\n".repeat(1 << 20)));
    accepted(&course.submit("a.c", c("puts(\"5\");")));
    let by_name =
        "assert(freopen(\"/dev/stdin\", \"r\", stdin) && freopen(\"/dev/stdout\", \"w\", stdout));";
    accepted(&course.submit("a.c", c(&format!("{by_name} {SOLVE}"))));
}

#[test]
fn a_program_may_raise_its_own_stack_limit_and_is_still_held_to_the_memory_limit() {
    let raise = "struct rlimit stack; getrlimit(RLIMIT_STACK, &stack);
        assert(stack.rlim_cur < stack.rlim_max); stack.rlim_cur = stack.rlim_max;
        assert(setrlimit(RLIMIT_STACK, &stack) == 0 && fopen(\"/dev/random\", \"r\"));";
    accepted(&run_c("", &format!("{raise} {RECURSION}")));
    let deeper = RECURSION.replace("1000000", "5000000");
    expect(&run_c("limits.memory = 32", &format!("{raise} {deeper}")), "MLE", "");
}

#[test]
fn pausing_and_a_guarded_freopen_are_harmless() {
    let guarded = "\n#ifndef ONLINE_JUDGE\nfreopen(\"input.txt\", \"r\", stdin);\n#endif\n";
    accepted(&run_c("", &format!("{guarded} {SOLVE} system(\"pause\");")));
    assert_eq!(run_c("", &format!("{guarded} puts(\"4\");"))["hints"], serde_json::json!([]));
}

#[test]
fn classroom_habits_are_named() {
    let habits = [
        (c(&format!("freopen(\"input.txt\", \"r\", stdin);\n{SOLVE}")), "WA", "\"input.txt\""),
        (
            c(&format!("printf(\"Enter text: \");\n{SOLVE}")),
            "WA",
            "prompt or label \"Enter text:\"",
        ),
        ("void main() { __builtin_printf(\"%d\\n\", 5); }".into(), "RE", "`int main`"),
        (format!("#include <conio.h>\n{}", c(SOLVE)), "CE", "<conio.h>"),
        (format!("#include <Windows.h>\n{}", c(SOLVE)), "CE", "<windows.h>"),
    ];
    let course = Course::sum("");
    for (source, verdict, hint) in habits {
        let report = course.submit("a.c", source);
        expect(&report, verdict, "");
        mentions(text(&report["hints"][0]), &[hint]);
    }
}

#[test]
fn a_low_ulimit_is_the_machines_fault() {
    let course = Course::sum("");
    course.write("a.c", c(RECURSION));
    let script = format!("ulimit -s 8192; exec {JUDGE} test --json sum a.c");
    expect(&Ran::of(course.program("sh").args(["-c", &script])).json(), "JE", "ulimit -s");
    accepted(&course.report(&["sum", "a.c"]));
}

#[test]
fn a_local_array_over_the_limit_is_judged_by_how_much_of_it_is_used() {
    let array = |used: &str| format!("char big[150 << 20]; touch(big, {used}); {SOLVE}");
    accepted(&run_c(TIGHT, &array("9999")));
    expect(&run_c(TIGHT, &array("sizeof big")), "MLE", "64 MiB");
}
