//! A site that is killed many times under load: `cargo test --test endurance`.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "cli/harness.rs"]
mod harness;
#[path = "site/kills.rs"]
mod kills;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "site/running.rs"]
mod running;

#[test]
fn fifty_kills_lose_no_acknowledged_submission() {
    kills::lose_nothing(50);
}
