//! One line of search on a whole job, which sets itself one goal after another.

use bp_core::Budget;

use super::arrangement::{Arrangement, Score};
use super::goal::Goal;
use super::problem::SheetProblem;
use super::ruin::{Aim, Attempt};
use crate::random::Random;

/// The work that a goal drawn at random gets at the least, times the square of the pieces.
const PATIENCE: u64 = 2000;
/// The work charged for finding no goal.
const FAILED_DRAW: u64 = 100_000;

pub(super) struct Trajectory {
    random: Random,
    goals: u64,
    current: Option<Pursuit>,
}

struct Pursuit {
    attempt: Attempt,
    aim: Aim,
    /// The score that the goal is meant to beat.
    against: Score,
    /// The work at which the goal is given up.
    patience: u64,
}

impl Trajectory {
    pub(super) fn new(random: Random) -> Self {
        Self { random, goals: 0, current: None }
    }

    /// Searches for a better arrangement than `best`. Returns the work done, and the arrangement if
    /// it finds one.
    pub(super) fn advance(
        &mut self,
        problem: &SheetProblem,
        best: &Arrangement,
        work: u64,
        budget: &Budget,
    ) -> (u64, Option<Arrangement>) {
        let score = best.score(problem);
        let mut done = 0;
        while done < work && !budget.is_interrupted() {
            let current = self.current.take();
            let Some(mut pursuit) = self.resume(current, problem, best, score) else {
                done += FAILED_DRAW;
                continue;
            };
            let before = pursuit.attempt.work();
            let solved = pursuit.attempt.run((work - done).min(pursuit.patience - before), budget);
            done += 1 + pursuit.attempt.work() - before;
            let found = if solved {
                Some(pursuit.attempt.arrangement())
            } else {
                pursuit.attempt.take_record()
            };
            let found = found.filter(|arrangement| arrangement.score(problem) < score);
            if let (Some(arrangement), Aim::MostArea) = (&found, pursuit.aim) {
                pursuit.against = arrangement.score(problem);
            }
            if !solved && pursuit.attempt.work() < pursuit.patience {
                self.current = Some(pursuit);
            }
            if found.is_some() {
                return (done, found);
            }
        }
        (done, None)
    }

    /// Carries on with `current` if its goal still stands, and otherwise takes up another.
    fn resume(
        &mut self,
        current: Option<Pursuit>,
        problem: &SheetProblem,
        best: &Arrangement,
        score: Score,
    ) -> Option<Pursuit> {
        let own = match current {
            Some(pursuit) if pursuit.against == score => return Some(pursuit),
            stale => stale.map(|pursuit| pursuit.attempt.arrangement()),
        };
        self.goals += 1;
        // Most goals get little work and a few get much, since it is not known which are in reach.
        let mut patience =
            (PATIENCE * problem.piece_count().pow(2)) << self.goals.trailing_zeros().min(20);
        let mut aim = Aim::Everything;
        let goal = if score.missing > 0 && (!problem.minimises_cost() || self.random.chance(0.5)) {
            (aim, patience) = (Aim::MostArea, 8 * patience);
            Goal::more_pieces(problem, best)
        } else if !problem.minimises_cost() {
            // A trajectory keeps its own sheets, so that the trajectories stay different and keep
            // their layouts.
            patience = u64::MAX;
            let start = Goal::fewer_sheets(
                problem,
                own.as_ref().unwrap_or(best),
                score.sheets as usize - 1,
            )
            .start;
            Goal { pool: start.pool(problem), start, funds: None }
        } else {
            Goal::cheaper_stock(problem, best, &mut self.random)?
        };
        let attempt = Attempt::new(problem, &goal, aim, true, &mut self.random)?;
        let patience = patience.saturating_add(attempt.work());
        Some(Pursuit { attempt, aim, against: score, patience })
    }
}
