//! A plan: a checked solution, told in the job's labels and units.

mod bin;
mod unplaced;

pub(crate) use bin::{Bin, Piece};

use std::time::Duration;

use bp_core::{Fault, Packing, Solution};

use crate::Job;
use crate::text::{counted, percent_full};

/// How good a plan is known to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Everything is packed, and no plan is better.
    Optimal,
    /// Everything is packed.
    Feasible,
    /// Some pieces are in no bin.
    Incomplete,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Incomplete => "incomplete",
        }
    }
}

/// A job with a solution that has passed the checker, ready to be written.
#[derive(Debug, Clone)]
pub struct Plan {
    pub(crate) job: Job,
    pub(crate) solution: Solution,
    pub(crate) algorithm: String,
    pub(crate) elapsed: Duration,
}

impl Plan {
    /// Joins a job and a solution of its instance, which `algorithm` took `elapsed` to find.
    pub fn new(
        job: Job,
        solution: Solution,
        algorithm: impl Into<String>,
        elapsed: Duration,
    ) -> Result<Self, Fault> {
        bp_core::check(&job.instance, &solution.packing)?;
        Ok(Self { job, solution, algorithm: algorithm.into(), elapsed })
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
        match (self.solution.packing.unplaced(), self.solution.optimal) {
            ([], true) => Status::Optimal,
            ([], false) => Status::Feasible,
            _ => Status::Incomplete,
        }
    }

    /// One line for each item of which pieces are in no bin: how many, their name, and the cause.
    pub fn unplaced(&self) -> impl ExactSizeIterator<Item = String> {
        self.solution.packing.unplaced().iter().map(|pieces| {
            let (name, reason) =
                (self.job.item_title(pieces.item), self.job.unplaced_reason(pieces.item));
            format!("{} x {name}: {reason}", pieces.count)
        })
    }

    pub(crate) fn bin_count(&self) -> u64 {
        self.solution.packing.bin_count()
    }

    /// Each distinct way to fill a bin, with kerf and trim undone.
    pub(crate) fn bins(&self) -> Box<dyn Iterator<Item = Bin<'_>> + '_> {
        match &self.solution.packing {
            Packing::OneD(packing) => {
                Box::new(packing.patterns().filter_map(|pattern| Bin::row(&self.job, pattern)))
            }
            Packing::TwoD(packing) => Box::new(
                packing.patterns().iter().filter_map(|pattern| Bin::sheet(&self.job, pattern)),
            ),
        }
    }

    /// How many bins of each kind of stock are used.
    pub(crate) fn stock_used(&self) -> Vec<u64> {
        let mut used = vec![0; self.job.stock().count()];
        self.bins().for_each(|bin| used[bin.stock] += bin.count);
        used
    }

    /// In ticks of the job's cost scale.
    pub(crate) fn cost(&self) -> u128 {
        self.job.cost(&self.stock_used())
    }

    /// The share of the stock used that ends up in pieces, from 0 to 1.
    pub(crate) fn fill(&self) -> f64 {
        let (used, bought) = self.bins().fold((0.0, 0.0), |(used, bought), bin| {
            let count = bin.count as f64;
            (used + count * bin.used() as f64, bought + count * bin.area() as f64)
        });
        if bought > 0.0 { used / bought } else { 0.0 }
    }

    /// The lightest and the heaviest load, kerfs included, if loads were levelled.
    pub(crate) fn level(&self) -> Option<(u64, u64)> {
        let fixed = matches!(&self.job.instance, bp_core::Instance::OneD(instance) if instance.fixed_bins().is_some());
        if !fixed && self.job.smooth.is_none() {
            return None;
        }
        let loads = self.bins().map(|bin| (bin.load(), bin.load()));
        loads.reduce(|(least, most), (load, _)| (least.min(load), most.max(load)))
    }

    /// The bound on the level, without the kerf that every load has grown by.
    pub(crate) fn level_bound(&self) -> Option<u64> {
        self.solution.level_bound.map(|bound| bound.saturating_sub(self.job.kerf))
    }

    /// How many bins, what is proved, and how full they are.
    pub(crate) fn headline(&self) -> String {
        let bins = counted(self.bin_count(), self.job.bin_noun());
        let mut headline = format!("{bins}, {}", self.verdict());
        if self.job.has_capacity && self.bin_count() > 0 {
            headline += &format!(", {}", percent_full(self.fill()));
        }
        headline
    }

    /// What is proved, in words: `proved optimal`, or how far away the bound is.
    pub(crate) fn verdict(&self) -> String {
        let (job, solution) = (&self.job, &self.solution);
        let left_out = solution.packing.unplaced().iter().map(|pieces| pieces.count).sum();
        let gap = self.bin_count().saturating_sub(solution.lower_bound);
        let cost_bound = solution.cost_bound.filter(|&bound| bound < self.cost());
        let by_cost = job.stock().count() > 1;
        match (self.status(), cost_bound.filter(|_| by_cost), self.level_bound()) {
            (Status::Optimal, ..) => "proved optimal".into(),
            (Status::Incomplete, ..) => format!("{} NOT PLACED", counted(left_out, "piece")),
            (_, Some(bound), _) => {
                let share = 100.0 * (self.cost() - bound) as f64 / self.cost() as f64;
                let bound = job.cost_scale.text(bound);
                format!("no plan costs less than {bound} (gap {share:.2}%)")
            }
            _ if by_cost => "not proved cheapest".into(),
            _ if gap > 0 => {
                format!("at most {gap} above the optimum (lower bound {})", solution.lower_bound)
            }
            (_, _, Some(bound)) => {
                format!("level not proved best (bound {})", job.scale.size(bound, None))
            }
            _ => format!("the fewest {}s possible", job.bin_noun()),
        }
    }
}
