//! A bounded amount of work, which a deadline or a stop flag cuts short.

use std::time::Duration;

use bp_core::internal::Pass;
use bp_core::{Budget, Control};

/// About the longest that all the work on one job takes.
pub(super) const LONGEST: Duration = Duration::from_secs(2);
/// The work between two looks at the clock.
const WORK_PER_LOOK: u64 = 50_000;

/// Counts work in units of about a nanosecond.
pub(super) struct Meter {
    budget: Budget,
    threads: usize,
    /// The time that was left at the start, unless iterations set the pace.
    time: Option<Duration>,
    limit: u64,
    done: u64,
    next_look: u64,
    progress: f64,
}

impl Meter {
    /// Allows `work`, or as much as the iterations of `control` are worth if that is less.
    pub(super) fn new(control: &Control, work: u64, work_per_iteration: u64) -> Self {
        let budget = control.budget().clone();
        let worth = budget.iterations().map(|count| count.saturating_mul(work_per_iteration));
        Self::with_limit(budget, control.threads(), work.min(worth.unwrap_or(work)))
    }

    fn with_limit(budget: Budget, threads: usize, limit: u64) -> Self {
        let time = budget.time_left().filter(|_| budget.iterations().is_none());
        Self { budget, threads, time, limit, done: 0, next_look: 0, progress: 0.0 }
    }

    /// Splits off `part` of the work and of the time that are left.
    pub(super) fn share(&mut self, part: f64) -> Self {
        let work = (self.limit.saturating_sub(self.done) as f64 * part) as u64;
        self.done += work;
        Self::with_limit(self.budget.share(part), self.threads, work)
    }

    /// Gives each of two tasks half the work, at the same time if there are threads for that.
    pub(super) fn join(self, first: impl FnOnce(Self) + Send, second: impl FnOnce(Self)) {
        let half = |time| Self::with_limit(self.budget.share(time), 1, self.limit / 2);
        if self.threads == 1 {
            first(half(0.5));
            return second(half(1.0));
        }
        std::thread::scope(|scope| {
            scope.spawn(|| first(half(1.0)));
            second(half(1.0));
        });
    }

    pub(super) fn limit(&self) -> u64 {
        self.limit
    }

    pub(super) fn charge(&mut self, work: u64) {
        self.done += work;
    }

    pub(super) fn done(&self) -> u64 {
        self.done
    }

    pub(super) fn is_spent(&mut self) -> bool {
        if self.done >= self.next_look {
            self.next_look = self.done + WORK_PER_LOOK;
            let times = self.budget.time_left().zip(self.time);
            let elapsed = times.map_or(0.0, |(left, whole)| 1.0 - left.div_duration_f64(whole));
            let worked = self.done as f64 / self.limit.max(1) as f64;
            self.progress = if self.budget.is_interrupted() { 1.0 } else { worked.max(elapsed) };
        }
        self.progress >= 1.0 || self.done >= self.limit
    }

    /// From 0 to 1: how much of the work or of the time is gone, whichever is more.
    pub(super) fn progress(&self) -> f64 {
        self.progress
    }
}

/// How many of a plan's last patterns can be tidied, given the `lengths` of all of them: up to
/// `most` entries in all, and no more than half the time that is left can load and store.
pub(super) fn patterns_in_reach(
    lengths: impl DoubleEndedIterator<Item = usize> + Clone,
    most: u64,
    (pass, passes): (Pass, f64),
    budget: &Budget,
) -> usize {
    if budget.is_spent(0) {
        return 0;
    }
    let all = (lengths.clone().sum::<usize>() as u64).min(most);
    let time = pass.time(2.0 * passes, all, budget);
    let affordable = |left: Duration| {
        if time <= left { all } else { (left.div_duration_f64(time) * all as f64) as u64 }
    };
    let most = budget.time_left().map_or(all, affordable);
    let mut entries = 0;
    let within = |length: &usize| {
        entries += *length as u64;
        entries <= most
    };
    lengths.rev().take_while(within).count()
}
