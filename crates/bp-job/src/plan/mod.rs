//! A plan: a checked solution, told in the job's labels and units.

mod aims;
mod bin;
mod cuts;
mod scaled;
mod scaled_bin;
mod tape;
mod unplaced;
mod verdict;

pub use bin::{Bin, Cut, Offcut, Piece, Use};
pub use cuts::ScaledCut;
pub use scaled::{Purchase, Sawing, ScaledPlan};
pub use scaled_bin::{ScaledBin, ScaledOffcut, ScaledPiece};
pub use tape::TapeTotal;
pub use unplaced::{Cause, Unplaced};

use std::fmt;
use std::time::Duration;

use bp_core::internal::Cutting;
use bp_core::{Fault, Solution};

use crate::{Job, Measure, printable};

/// How good a plan is known to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Everything is packed that must be, and no plan is better.
    Optimal,
    /// Everything is packed that must be.
    Feasible,
    /// Some pieces are in no bin, and they are not optional.
    Incomplete,
}

impl Status {
    /// The word that the JSON has for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Incomplete => "incomplete",
        }
    }
}

/// A job with a solution that has passed the checker. It prints as one line.
#[derive(Debug, Clone)]
pub struct Plan {
    job: Job,
    solution: Solution,
    algorithm: String,
    elapsed: Duration,
    /// One for each pattern of a guillotine plan.
    cuttings: Vec<Cutting>,
}

impl Plan {
    /// Joins a job and a solution of its instance, which `algorithm` took `elapsed` to find.
    pub fn new(
        job: Job,
        solution: Solution,
        algorithm: impl Into<String>,
        elapsed: Duration,
    ) -> Result<Self, Fault> {
        bp_core::check(job.instance(), &solution.packing)?;
        Self::of_checked(job, solution, algorithm, elapsed)
    }

    /// The same for a solution that has just passed the checker.
    #[doc(hidden)]
    pub fn of_checked(
        job: Job,
        solution: Solution,
        algorithm: impl Into<String>,
        elapsed: Duration,
    ) -> Result<Self, Fault> {
        let cuttings = cuts::checked_cuttings(&job.0, &solution.packing)?;
        Ok(Self { job, solution, algorithm: algorithm.into(), elapsed, cuttings })
    }

    /// The job that was solved.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The solution, in the integers of the job's instance.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// Whether everything is packed, and whether that is proved optimal.
    pub fn status(&self) -> Status {
        ScaledPlan::of(self).status()
    }

    /// The name of the algorithm that found it.
    pub fn algorithm(&self) -> &str {
        &self.algorithm
    }

    /// How long the search took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// How many bins are used.
    pub fn bin_count(&self) -> u64 {
        self.solution.packing.bin_count()
    }

    /// The cost of the stock used. Stock without a price costs its length or area.
    pub fn cost(&self) -> Measure {
        self.job.0.cost_scale.measure(ScaledPlan::of(self).cost())
    }

    /// On rolls: the length taken of all of them, with the trim of their ends.
    pub fn length(&self) -> Option<Measure> {
        ScaledPlan::of(self).length().map(|(length, _)| self.job.0.scale.measure(length))
    }

    /// On rolls: no plan is shorter than this.
    pub fn length_bound(&self) -> Option<Measure> {
        ScaledPlan::of(self).length().map(|(_, bound)| self.job.0.scale.measure(bound))
    }

    /// Where pieces are optional: the value of those that are placed.
    pub fn value(&self) -> Option<Measure> {
        ScaledPlan::of(self).value().map(|(value, _)| self.job.0.value_scale.measure(value))
    }

    /// Where pieces are optional: no plan is worth more than this.
    pub fn value_bound(&self) -> Option<Measure> {
        ScaledPlan::of(self).value().map(|(_, bound)| self.job.0.value_scale.measure(bound))
    }

    /// Each distinct way to fill a bin, in the order of work.
    pub fn bins(&self) -> impl Iterator<Item = Bin<'_>> {
        ScaledPlan::of(self).bins().map(Bin)
    }

    /// The cuts on all sheets of a guillotine plan, without those that trim the stock.
    pub fn cut_count(&self) -> Option<u128> {
        ScaledPlan::of(self).sawing().map(|sawing| sawing.cuts)
    }

    /// The length of those cuts.
    pub fn cut_length(&self) -> Option<Measure> {
        ScaledPlan::of(self).sawing().map(|sawing| self.job.0.scale.measure(sawing.length))
    }

    /// How much of each tape the placed pieces take.
    pub fn tapes(&self) -> Vec<TapeTotal<'_>> {
        let total = |(name, ticks)| TapeTotal { name, length: self.job.0.scale.measure(ticks) };
        ScaledPlan::of(self).tapes().into_iter().map(total).collect()
    }

    /// The pieces that are in no bin.
    pub fn left_out(&self) -> impl ExactSizeIterator<Item = Unplaced<'_>> {
        let plan = ScaledPlan::of(self);
        self.solution.packing.unplaced().iter().map(move |&pieces| plan.left_out(pieces))
    }

    /// One line for each item of which pieces are in no bin: how many, their name, and the cause.
    pub fn unplaced(&self) -> impl ExactSizeIterator<Item = String> {
        ScaledPlan::of(self).unplaced_lines()
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", printable(self.job.name()), ScaledPlan::of(self).headline())
    }
}
