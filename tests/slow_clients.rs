//! Clients that stall are cut off: `cargo test --test slow_clients`. It waits out the limits.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "site/running.rs"]
mod running;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "site/wire.rs"]
mod wire;

use std::thread;

use harness::*;
use running::Site;
use wire::{Wire, head};

#[test]
fn clients_that_stall_are_cut_off_and_a_quiet_stream_is_not() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let student = site.student("example-a");
    let id = student.submit("sum", &c(SOLVE));
    student.done(id);
    let mut stream = Wire::begin(&student, &format!("GET /submissions/{id}/events"), "");
    stream.event();

    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(Wire::open(&student).rest(), ""));
        scope.spawn(|| {
            let mut trickling = Wire::open(&student);
            trickling.send("GET /healthz HTTP/1.1\r\nCookie: ");
            wait_until("slow headers are cut off", || trickling.try_send("a").is_err());
        });
        scope.spawn(|| {
            let mut half =
                Wire::begin(&student, "POST /api/v1/submissions", "Content-Length: 2\r\n");
            half.send("{");
            assert_eq!(half.status(), 408);
        });
        scope.spawn(|| {
            // It asks for far more than the sockets hold, and reads none of it.
            let mut deaf = Wire::open(&student);
            let request = head(&student, "GET /assets/any/style.css", "");
            while deaf.try_send(&request).is_ok() {}
        });
    });

    // The first stream has been quiet for longer than any of those, and still holds its place.
    let path = format!("GET /submissions/{id}/events");
    let mut others: Vec<_> = (0..32).map(|_| Wire::begin(&student, &path, "")).collect();
    assert_eq!(others.iter_mut().map(Wire::status).filter(|status| *status == 429).count(), 1);
    drop(stream);
}
