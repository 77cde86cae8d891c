//! Examples and seeded properties of the marking function.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

/// This many seconds after 2026-03-08 23:59 in Bangkok, which is when the work is due.
fn moment(seconds: i64) -> Timestamp {
    let due: Timestamp = "2026-03-08T23:59:00+07:00".parse().unwrap();
    due + SignedDuration::from_secs(seconds)
}

fn points(number: f64) -> Points {
    serde_json::from_value(number.into()).unwrap()
}

/// 200 points, 10% off for each day, and closed after a week.
fn terms() -> Terms {
    Terms {
        points: points(200.0),
        deadline: Deadline { due: Some(moment(0)), closes: Some(moment(7 * DAY)) },
        extension: None,
        offset: Offset::constant(7),
        late: Some(Penalty { percent: 10.0, per: Some(SignedDuration::from_secs(DAY)) }),
        counts: Counts::Best,
        submitted: None,
        by_hand: None,
    }
}

fn extended(terms: Terms, seconds: i64) -> Terms {
    let later = |time: Option<Timestamp>| Some(time? + SignedDuration::from_secs(seconds));
    let Deadline { due, closes } = terms.deadline;
    Terms { extension: Some(Deadline { due: later(due), closes: later(closes) }), ..terms }
}

fn received(received: Received, score: f64) -> Attempt {
    Attempt { received, score: Some(points(score)), max_score: Points::HUNDRED }
}

fn at(seconds: i64, score: f64) -> Attempt {
    received(Received::At(moment(seconds)), score)
}

/// The mark, and whether it is in doubt.
fn marked(terms: Terms, attempts: &[Attempt]) -> (f64, bool) {
    let mark = mark(&terms, attempts);
    (mark.mark.unwrap().as_f64(), !mark.doubts.is_empty())
}

#[test]
fn each_deadline_includes_its_own_second() {
    let expected =
        [(0, 200), (1, 180), (DAY, 180), (DAY + 1, 160), (7 * DAY, 60), (7 * DAY + 1, 0)];
    for (seconds, mark) in expected {
        assert_eq!(marked(terms(), &[at(seconds, 100.0)]), (mark.into(), false), "{seconds}");
    }
    let within_the_second = Received::At(moment(0) + SignedDuration::from_millis(999));
    assert_eq!(marked(terms(), &[received(within_the_second, 100.0)]), (200.0, false));
}

#[test]
fn a_time_with_no_zone_is_read_in_the_offset_of_the_deadline() {
    let local = |text: &str| [received(Received::Local(text.parse().unwrap()), 100.0)];
    assert_eq!(marked(terms(), &local("2026-03-08T23:59:00")).0, 200.0);
    assert_eq!(marked(terms(), &local("2026-03-08T23:59:01")).0, 180.0);
    let in_utc = Terms { offset: Offset::UTC, ..terms() };
    assert_eq!(marked(in_utc, &local("2026-03-08T16:59:00")).0, 200.0);
    assert_eq!(marked(in_utc, &local("2026-03-08T17:00:00")).0, 180.0);
}

#[test]
fn a_penalty_is_taken_only_where_it_is_certain() {
    let between = |least, most| Received::Late {
        at_least: SignedDuration::from_secs(least),
        at_most: Some(SignedDuration::from_secs(most)),
    };
    let full = |time| [received(time, 100.0)];
    assert_eq!(marked(terms(), &full(Received::Unknown)), (200.0, true));
    assert_eq!(marked(terms(), &full(Received::LATE)), (200.0, true));
    assert_eq!(marked(terms(), &full(Received::OnTime)), (200.0, false));
    assert_eq!(marked(terms(), &full(between(2 * HOUR, 3 * HOUR))), (180.0, false));
    assert_eq!(marked(terms(), &full(between(DAY, DAY + HOUR))), (200.0, true));
    assert_eq!(marked(terms(), &[received(Received::Unknown, 0.0)]), (0.0, false));

    let deadline = Deadline { closes: None, ..terms().deadline };
    let once = Terms { late: Some(Penalty { percent: 25.0, per: None }), deadline, ..terms() };
    assert_eq!(marked(once, &full(Received::LATE)), (150.0, false));
    assert_eq!(marked(extended(once, DAY), &full(Received::LATE)), (200.0, true));
}

#[test]
fn counts_decides_after_the_penalty_and_passes_over_work_that_came_after_closing() {
    let attempts = [at(-HOUR, 85.0), at(DAY + 1, 100.0), at(8 * DAY, 100.0)];
    assert_eq!(marked(terms(), &attempts), (170.0, false));
    let last = Terms { counts: Counts::Last, ..terms() };
    assert_eq!(marked(last, &attempts), (160.0, false));
    assert!(mark(&last, &attempts).attempts[2].closed);
    let just_after = received(Received::At(moment(0) + SignedDuration::from_millis(5)), 40.0);
    assert_eq!(marked(last, &[just_after, at(0, 100.0)]), (80.0, false));
    let forgiven = Terms { submitted: Some(Received::At(moment(0))), ..last };
    assert_eq!(marked(forgiven, &[at(-HOUR, 100.0), at(HOUR, 40.0)]), (80.0, false));
}

#[test]
fn a_judge_error_never_counts_against_the_student() {
    let failed = Attempt { score: None, ..at(0, 0.0) };
    assert_eq!(mark(&terms(), &[failed]).mark, None);
    assert_eq!(marked(terms(), &[at(-1, 40.0), failed]), (80.0, true));
    assert_eq!(marked(terms(), &[at(-1, 100.0), failed]), (200.0, false));
    let last = Terms { counts: Counts::Last, ..terms() };
    assert_eq!(marked(last, &[at(-1, 100.0), failed]), (200.0, true));
}

#[test]
fn a_mark_set_by_hand_is_final() {
    let terms = Terms { by_hand: Some(points(150.0)), ..terms() };
    assert_eq!(marked(terms, &[]), (150.0, false));
    assert_eq!(marked(terms, &[at(9 * DAY, 100.0)]), (150.0, false));
    assert_eq!(marked(terms, &[received(Received::Unknown, 100.0)]), (150.0, false));
}

#[test]
fn every_step_from_the_score_to_the_mark_has_its_reason() {
    let mark = mark(&extended(terms(), DAY), &[at(2 * DAY + 90, 40.0)]);
    let steps = mark.adjustments.iter().map(|step| format!("{} {}", step.mark, step.reason));
    let late = "64 Handed in at 2026-03-11 00:00:30 +07:00, 1 day 1 minute after \
                2026-03-09 23:59 +07:00: 20% off (2 periods of 1 day begun, at 10%).";
    let rescaled = "80 The tests give 100 points, and here it is worth 200.";
    assert_eq!(
        steps.collect::<Vec<_>>(),
        [rescaled, "80 Extended until 2026-03-09 23:59 +07:00.", late]
    );
}

/// Times on and beside the ends of periods, and any others.
fn any_seconds() -> impl Strategy<Value = i64> {
    let near_an_edge = (-1..10i64, -1..=1i64).prop_map(|(days, seconds)| days * DAY + seconds);
    prop_oneof![near_an_edge, -DAY..10 * DAY]
}

fn any_attempts() -> impl Strategy<Value = Vec<(i64, f64)>> {
    let score = prop_oneof![Just(0), Just(100), 0..=100].prop_map(f64::from);
    prop::collection::vec((any_seconds(), score), 1..6)
}

fn any_terms() -> impl Strategy<Value = Terms> {
    let period = prop::option::of(prop_oneof![Just(DAY), 1..DAY]);
    let late = prop::option::of((0..=1000u32, period));
    let closes = prop::option::of((0..8i64).prop_map(|days| moment(days * DAY)));
    let counts = prop_oneof![Just(Counts::Best), Just(Counts::Last)];
    let quarter_hours = -48..=56i32;
    (late, closes, counts, quarter_hours, 1..500u32).prop_map(
        |(late, closes, counts, quarter_hours, worth)| Terms {
            points: points(worth.into()),
            deadline: Deadline { due: Some(moment(0)), closes },
            offset: Offset::from_seconds(quarter_hours * 900).unwrap(),
            late: late.map(|(tenths, per)| Penalty {
                percent: f64::from(tenths) / 10.0,
                per: per.map(SignedDuration::from_secs),
            }),
            counts,
            ..terms()
        },
    )
}

fn timed(attempts: &[(i64, f64)]) -> Vec<Attempt> {
    attempts.iter().map(|&(seconds, score)| at(seconds, score)).collect()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(13),
        cases: 1000,
        failure_persistence: None,
        ..Config::default()
    })]

    /// Where the last attempt counts, a delay can change which is last, so there it holds for one.
    #[test]
    fn later_never_earns_more(terms in any_terms(), mut attempts in any_attempts(), by in 0..DAY) {
        if terms.counts == Counts::Last {
            attempts.truncate(1);
        }
        let before = mark(&terms, &timed(&attempts)).mark;
        attempts[0].0 += by;
        prop_assert!(mark(&terms, &timed(&attempts)).mark <= before);
    }

    #[test]
    fn an_extension_never_costs(terms in any_terms(), tries in any_attempts(), by in 0..3 * DAY) {
        let attempts = timed(&tries);
        prop_assert!(mark(&extended(terms, by), &attempts).mark >= mark(&terms, &attempts).mark);
    }

    #[test]
    fn the_order_of_attempts_does_not_matter(
        terms in any_terms(),
        by in 0..3 * DAY,
        (attempts, shuffled) in any_attempts()
            .prop_flat_map(|attempts| (Just(attempts.clone()), Just(attempts).prop_shuffle())),
    ) {
        let terms = extended(terms, by);
        let outcome = |attempts| Mark { attempts: Vec::new(), ..mark(&terms, &timed(attempts)) };
        prop_assert_eq!(outcome(&attempts), outcome(&shuffled));
    }

    #[test]
    fn a_local_time_earns_what_the_same_instant_does(terms in any_terms(), time in any_seconds()) {
        let local = Received::Local(terms.offset.to_datetime(moment(time)));
        prop_assert_eq!(mark(&terms, &[received(local, 70.0)]), mark(&terms, &[at(time, 70.0)]));
    }

    #[test]
    fn an_unsure_time_is_marked_as_the_true_one_would_be_or_else_in_full_and_in_doubt(
        terms in any_terms(),
        (late_by, before, after) in (1..9 * DAY, 0..HOUR, 0..HOUR),
    ) {
        let roughly = Received::Late {
            at_least: SignedDuration::from_secs((late_by - before).max(1)),
            at_most: Some(SignedDuration::from_secs(late_by + after)),
        };
        let (mark, is_in_doubt) = marked(terms, &[received(roughly, 100.0)]);
        let seconds = if is_in_doubt { 0 } else { late_by };
        prop_assert_eq!(mark, marked(terms, &[at(seconds, 100.0)]).0);
    }

    #[test]
    fn the_last_step_ends_at_the_mark(terms in any_terms(), attempts in any_attempts()) {
        let mark = mark(&extended(terms, HOUR), &timed(&attempts));
        prop_assert_eq!(mark.adjustments.last().map(|step| step.mark).or(mark.score), mark.mark);
        prop_assert!(mark.mark <= Some(terms.points));
    }
}
