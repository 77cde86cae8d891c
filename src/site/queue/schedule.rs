//! Decides which work starts next. It runs nothing itself.
//!
//! Work waits in lanes, and none starts while a more urgent lane has any waiting. Within a lane,
//! users take turns. When more is under way than there are workers, the least urgent is cancelled
//! and goes back to the head of its line.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt;
use std::time::{Duration, Instant};

use crate::problem::Verdict;
use crate::site::store::rejudgings::RejudgingId;
use crate::site::store::submissions::SubmissionId;
use crate::support::cancel::CancelToken;

/// A job that has made way this often is left to finish, or a steady trickle would starve it.
const MOST_YIELDS: u32 = 3;
/// The pause before a failed job starts again doubles, from one second up to this.
const LONGEST_PAUSE: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Verdict(SubmissionId),
    Trial(u64),
    Diagnosis(SubmissionId),
    /// The diagnosis of an `AC`, which matters less than that of a failure.
    Check(SubmissionId),
    /// Of a submission whose verdict is `JE`.
    Retry(SubmissionId),
    Rejudge(RejudgingId, SubmissionId),
    /// Of a verdict that has replaced another.
    LateDiagnosis(SubmissionId),
    /// Precompiling those that most C++ submissions start with.
    Headers,
}

/// The most urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lane {
    Verdicts,
    Diagnoses,
    Retries,
    Checks,
    Rejudging,
    Spare,
}

pub struct Job {
    /// Whose turn it uses.
    pub user: String,
    pub work: Work,
    yields: u32,
    failures: u32,
}

pub struct Started {
    pub job: Job,
    /// It is cancelled when the job has to make way.
    pub cancel: CancelToken,
    /// How many of its tests may be under way at once.
    pub threads: usize,
    turn: u64,
}

pub struct Schedule {
    workers: usize,
    /// How many verdicts may be under way. Other work never takes their threads.
    most_verdicts: usize,
    /// Each user's line, in each lane. None is empty.
    lanes: BTreeMap<Lane, HashMap<String, Line>>,
    running: Vec<Running>,
    delayed: Vec<(Instant, Job)>,
    /// The last number that was given to a line or to a job.
    turns: u64,
}

struct Line {
    /// The line with the lowest is served first.
    turn: u64,
    jobs: VecDeque<Job>,
    /// Its first job and that job's place, when [`Schedule::changed_places`] last gave them.
    told: Option<(Work, usize)>,
}

struct Running {
    turn: u64,
    lane: Lane,
    user: String,
    cancel: CancelToken,
    may_yield: bool,
}

impl Work {
    /// What follows a submission's first verdict.
    pub fn after(verdict: Option<Verdict>, id: SubmissionId) -> Self {
        if verdict == Some(Verdict::Accepted) { Self::Check(id) } else { Self::Diagnosis(id) }
    }

    fn lane(self) -> Lane {
        match self {
            Self::Verdict(_) | Self::Trial(_) => Lane::Verdicts,
            Self::Diagnosis(_) => Lane::Diagnoses,
            Self::Retry(_) => Lane::Retries,
            Self::Check(_) => Lane::Checks,
            Self::Rejudge(..) => Lane::Rejudging,
            Self::LateDiagnosis(_) | Self::Headers => Lane::Spare,
        }
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Verdict(id) | Self::Retry(id) => write!(out, "judging submission {id}"),
            Self::Diagnosis(id) | Self::Check(id) | Self::LateDiagnosis(id) => {
                write!(out, "diagnosing submission {id}")
            }
            Self::Rejudge(_, id) => write!(out, "rejudging submission {id}"),
            Self::Trial(_) => out.write_str("a trial run"),
            Self::Headers => out.write_str("precompiling headers"),
        }
    }
}

impl Job {
    pub fn new(user: &str, work: Work) -> Self {
        Self { user: user.into(), work, yields: 0, failures: 0 }
    }

    /// Work that nobody is waiting for, which is done in the order in which it came.
    pub fn of_site(work: Work) -> Self {
        Self::new("", work)
    }

    pub fn has_failed(&self) -> bool {
        self.failures > 0
    }
}

impl Schedule {
    pub fn new(workers: usize, most_verdicts: usize) -> Self {
        let (lanes, running, delayed) = Default::default();
        Self { workers, most_verdicts, lanes, running, delayed, turns: 0 }
    }

    /// The most jobs that can be under way at once.
    pub fn threads(&self) -> usize {
        self.most_verdicts + self.most_others()
    }

    /// A trial run goes before its user's submissions, and replaces one that has not started.
    pub fn add(&mut self, job: Job) {
        let line = self.line_for(&job);
        if matches!(job.work, Work::Trial(_)) {
            line.retain(|other| !matches!(other.work, Work::Trial(_)));
            line.push_front(job);
        } else {
            line.push_back(job);
        }
    }

    pub fn add_after(&mut self, pause: Duration, job: Job) {
        self.delayed.push((Instant::now() + pause, job));
    }

    pub fn release_due(&mut self, now: Instant) {
        let due: Vec<_> = self.delayed.extract_if(.., |(time, _)| *time <= now).collect();
        due.into_iter().for_each(|(_, job)| self.add(job));
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_empty() && self.lanes.values().all(HashMap::is_empty)
    }

    pub fn start_next(&mut self) -> Option<Started> {
        let (&lane, lines) = self.lanes.iter().find(|(_, lines)| !lines.is_empty())?;
        let under_way = |user: &str| self.count(|one| one.lane == lane && one.user == user);
        let (user, _) = lines.iter().min_by_key(|(user, line)| (under_way(user), line.turn))?;
        let busy = self.count(|one| one.lane <= lane && !one.cancel.is_cancelled());
        let has_room = match lane {
            // The threads beyond one for each worker are kept for those who have nothing under way.
            Lane::Verdicts if under_way(user) == 0 => busy < self.most_verdicts,
            Lane::Verdicts => busy < self.workers,
            _ => {
                busy < self.workers
                    && self.count(|one| one.lane != Lane::Verdicts) < self.most_others()
            }
        };
        if !has_room {
            return None;
        }
        let (user, turn) = (user.clone(), self.next_turn());
        let lines = self.lanes.get_mut(&lane)?;
        let line = lines.get_mut(&user)?;
        let job = line.jobs.pop_front()?;
        line.turn = turn;
        if line.jobs.is_empty() {
            lines.remove(&user);
        }
        let threads = self.workers.div_ceil(busy + 1 + lines.len());

        // A header is long in the making and speeds up the very work that would displace it.
        let is_worth_keeping = job.work == Work::Headers && self.workers > 1;
        let may_yield = job.yields < MOST_YIELDS && !is_worth_keeping;
        let cancel = CancelToken::default();
        self.running.push(Running { turn, lane, user, cancel: cancel.clone(), may_yield });
        self.make_way_for(lane);
        Some(Started { job, cancel, threads, turn })
    }

    /// A job that is not done starts again: soon if it only made way, and else after a pause.
    pub fn finish(&mut self, started: Started, is_done: bool) {
        let Started { mut job, cancel, turn, .. } = started;
        self.running.retain(|one| one.turn != turn);
        // Whoever came while this ran goes before its user's next.
        let turn = self.next_turn();
        let lines = self.lanes.get_mut(&job.work.lane());
        if let Some(line) = lines.and_then(|lines| lines.get_mut(&job.user)) {
            line.turn = turn;
        }
        if is_done {
            return;
        }
        if cancel.is_cancelled() {
            job.yields += 1;
            self.line_for(&job).push_front(job);
        } else {
            let pause = Duration::from_secs(2_u64.saturating_pow(job.failures));
            job.failures += 1;
            self.add_after(pause.min(LONGEST_PAUSE), job);
        }
    }

    /// How many waiting jobs would start before this one, if no more came.
    pub fn ahead_of(&self, user: &str, work: Work) -> usize {
        let count = || {
            let lines = self.lanes.get(&work.lane())?;
            let own = lines.get(user)?;
            let rounds = own.jobs.iter().position(|job| job.work == work)?;
            let served =
                |line: &Line| line.jobs.len().min(rounds + usize::from(line.turn < own.turn));
            Some(lines.values().map(served).sum())
        };
        count().unwrap_or(0)
    }

    /// Each user's next verdict or trial run with its place, if that has changed since last asked.
    pub fn changed_places(&mut self) -> Vec<(Work, usize)> {
        let mut lines: Vec<_> =
            self.lanes.entry(Lane::Verdicts).or_default().values_mut().collect();
        lines.sort_by_key(|line| line.turn);
        let changed = lines.into_iter().enumerate().filter_map(|(ahead, line)| {
            let place = (line.jobs.front()?.work, ahead);
            (line.told.replace(place) != Some(place)).then_some(place)
        });
        changed.collect()
    }

    /// Cancels the least urgent and the newest, until no more is under way than there are workers.
    fn make_way_for(&mut self, lane: Lane) {
        let mut active: Vec<_> =
            self.running.iter().filter(|one| !one.cancel.is_cancelled()).collect();
        let excess = active.len().saturating_sub(self.workers);
        active.retain(|one| one.lane > lane && one.may_yield);
        active.sort_by_key(|one| (one.lane, one.turn));
        active.iter().rev().take(excess).for_each(|one| one.cancel.cancel());
    }

    /// It leaves room for those that are making way, or no longer have to.
    fn most_others(&self) -> usize {
        2 * self.workers
    }

    fn count(&self, counts: impl Fn(&Running) -> bool) -> usize {
        self.running.iter().filter(|one| counts(one)).count()
    }

    fn line_for(&mut self, job: &Job) -> &mut VecDeque<Job> {
        let new = Line { turn: self.next_turn(), jobs: VecDeque::new(), told: None };
        let lines = self.lanes.entry(job.work.lane()).or_default();
        &mut lines.entry(job.user.clone()).or_insert(new).jobs
    }

    fn next_turn(&mut self) -> u64 {
        self.turns += 1;
        self.turns
    }
}

#[cfg(test)]
mod tests {
    use super::Work::*;
    use super::*;

    fn schedule(workers: usize, jobs: impl IntoIterator<Item = (&'static str, Work)>) -> Schedule {
        let mut schedule = Schedule::new(workers, 2 * workers - 1);
        jobs.into_iter().for_each(|(user, work)| schedule.add(Job::new(user, work)));
        schedule
    }

    fn start_all(schedule: &mut Schedule) -> Vec<Started> {
        std::iter::from_fn(|| schedule.start_next()).collect()
    }

    fn one_by_one(schedule: &mut Schedule) -> Vec<Work> {
        let next = || {
            let started = schedule.start_next()?;
            let work = started.job.work;
            schedule.finish(started, true);
            Some(work)
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn a_flood_takes_one_thread_for_each_worker_and_whoever_comes_goes_next() {
        for workers in [1, 2, 8] {
            let mut schedule = schedule(workers, (1..100).map(|id| ("flood", Verdict(id))));
            let mut flood = start_all(&mut schedule);
            assert_eq!(flood.len(), workers);
            schedule.add(Job::new("other", Verdict(100)));
            if workers == 1 {
                schedule.finish(flood.remove(0), true);
            }
            assert_eq!(schedule.start_next().unwrap().job.work, Verdict(100));
        }
    }

    #[test]
    fn users_take_turns_in_the_places_they_were_told_and_each_lane_waits_for_the_one_before() {
        let later = [
            ("", LateDiagnosis(8)),
            ("", Rejudge(1, 7)),
            ("b", Check(9)),
            ("", Retry(6)),
            ("a", Diagnosis(5)),
        ];
        let verdicts = [("a", Verdict(1)), ("a", Verdict(3)), ("a", Verdict(4)), ("b", Verdict(2))];
        let mut schedule = schedule(1, later.into_iter().chain(verdicts));
        assert_eq!(verdicts.map(|(user, work)| schedule.ahead_of(user, work)), [0, 2, 3, 1]);
        assert_eq!(schedule.changed_places(), [(Verdict(1), 0), (Verdict(2), 1)]);
        assert_eq!(schedule.changed_places(), []);
        let order = one_by_one(&mut schedule);
        assert_eq!(order[..4], [1, 2, 3, 4].map(Verdict));
        assert_eq!(order[4..], [Diagnosis(5), Retry(6), Check(9), Rejudge(1, 7), LateDiagnosis(8)]);
    }

    #[test]
    fn a_diagnosis_makes_way_for_a_verdict_a_few_times_and_never_holds_one_up() {
        let mut schedule = schedule(1, [("a", Diagnosis(1))]);
        let made_way = [2, 3, 4, 5].map(|id| {
            let diagnosis = schedule.start_next().unwrap();
            schedule.add(Job::new("b", Verdict(id)));
            let verdict = schedule.start_next().unwrap();
            let made_way = diagnosis.cancel.is_cancelled();
            schedule.finish(diagnosis, !made_way);
            assert!(schedule.start_next().is_none());
            schedule.finish(verdict, true);
            made_way
        });
        assert_eq!((made_way, schedule.is_idle()), ([true, true, true, false], true));
    }

    #[test]
    fn a_submission_gets_every_worker_only_when_it_is_alone() {
        let threads = |users: &[&'static str]| {
            let jobs = users.iter().map(|user| (*user, Verdict(1)));
            schedule(4, jobs).start_next().unwrap().threads
        };
        assert_eq!(
            [threads(&["a"]), threads(&["a", "b"]), threads(&["a", "b", "c", "d"])],
            [4, 2, 1]
        );
    }

    #[test]
    fn a_job_that_fails_starts_again_after_a_pause() {
        let mut schedule = schedule(1, [("a", Verdict(1))]);
        let started = schedule.start_next().unwrap();
        schedule.finish(started, false);
        assert!(schedule.start_next().is_none());
        schedule.release_due(Instant::now() + LONGEST_PAUSE);
        assert_eq!(one_by_one(&mut schedule), [Verdict(1)]);
    }
}
