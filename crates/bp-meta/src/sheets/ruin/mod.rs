//! Goal-driven ruin and recreate, after Gardeyn and Wauters (2022).
//!
//! The sheets are given, and the pieces that are on none wait in a pool. A step takes a few pieces
//! off the sheets and puts back what fits; the search ends when the pool is empty.

pub(super) mod bins;
mod market;
mod step;
mod weights;

use bp_core::Budget;
use wide::{i16x8, i32x8};

use super::arrangement::Arrangement;
use super::goal::Goal;
use super::layout::{CutTree, Layout, MAX_PIECES, SequencePair};
use super::problem::SheetProblem;
use crate::random::Random;
use step::Search;

/// The most pieces on a sheet for a sequence pair, whose holes cost the square of their number.
pub(super) const MAX_FREE_PIECES: usize = 60;
/// The work between two looks at the clock.
pub(super) const WORK_PER_LOOK: u64 = 30_000;

/// What a search is good for if it cannot empty its pool.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Nothing.
    Everything,
    /// A pool that is easy to place elsewhere.
    LightPool,
    /// The most area on the sheets.
    MostArea,
}

/// A search on either kind of layout.
pub(super) struct Attempt(Box<dyn Steps>);

trait Steps: Send {
    /// Takes steps until the work reaches `until` or the pool is empty, and says whether it is.
    fn run(&mut self, until: u64) -> bool;
    fn work(&self) -> u64;
    fn arrangement(&self) -> Arrangement;
    fn take_record(&mut self) -> Option<Arrangement>;
}

impl Attempt {
    /// A search for `goal`.
    /// It keeps to guillotine cuts if it can, unless `interlock` asks otherwise and the job allows.
    /// `None` if a sheet is too crowded to search.
    pub(super) fn new(
        problem: &SheetProblem,
        goal: &Goal,
        aim: Aim,
        interlock: bool,
        random: &mut Random,
    ) -> Option<Self> {
        let Goal { start, pool, .. } = goal;
        let crowd = start.sheets.iter().map(|sheet| sheet.pieces.len()).max()?;
        let crowd = crowd.max(pool.len() / start.sheets.len());
        if crowd > MAX_PIECES {
            return None;
        }
        let on_tree = |random: &mut Random| Self::on::<CutTree>(problem, goal, aim, random);
        let on_pair = |random: &mut Random| {
            // Short lengths fit twice as many to a vector register.
            if problem
                .stock
                .iter()
                .flat_map(|stock| stock.size)
                .all(|side| i16::try_from(side).is_ok())
            {
                Self::on::<SequencePair<i16x8>>(problem, goal, aim, random)
            } else {
                Self::on::<SequencePair<i32x8>>(problem, goal, aim, random)
            }
        };
        if problem.free && interlock && crowd <= MAX_FREE_PIECES {
            return on_pair(random);
        }
        on_tree(random).or_else(|| problem.free.then(|| on_pair(random))?)
    }

    fn on<L: Layout + 'static>(
        problem: &SheetProblem,
        goal: &Goal,
        aim: Aim,
        random: &mut Random,
    ) -> Option<Self> {
        Some(Self(Box::new(Search::<L>::new(problem, goal, aim, random.fork())?)))
    }

    /// Does about `work` more, and says whether the pool is empty.
    pub(super) fn run(&mut self, work: u64, budget: &Budget) -> bool {
        let until = self.work().saturating_add(work);
        loop {
            let done = self.0.run(until.min(self.work() + WORK_PER_LOOK));
            if done || self.work() >= until || budget.is_interrupted() {
                return done;
            }
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.0.work()
    }

    /// The sheets in use as they are now.
    pub(super) fn arrangement(&self) -> Arrangement {
        self.0.arrangement()
    }

    /// The sheets when the pool was at its lightest, if that is news and the aim asks for it.
    pub(super) fn take_record(&mut self) -> Option<Arrangement> {
        self.0.take_record()
    }
}
