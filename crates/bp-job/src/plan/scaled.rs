//! A plan in ticks, as writers and drawings need it.

use std::time::Duration;

use bp_core::internal::{Cutting, read_ahead};
use bp_core::{Instance, Objective, Packing, Solution};

use super::{Plan, ScaledBin, Status};
use crate::offcut::Threshold;
use crate::scaled::{ScaledJob, StockKind};
use crate::{MinOffcut, ReadError};

/// A view of a [`Plan`].
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct ScaledPlan<'a> {
    pub job: &'a ScaledJob,
    pub solution: &'a Solution,
    pub algorithm: &'a str,
    pub elapsed: Duration,
    /// The smallest offcut, unless the job has none.
    pub threshold: Option<Threshold>,
    cuttings: &'a [Cutting],
}

impl<'a> ScaledPlan<'a> {
    pub fn of(plan: &'a Plan) -> Self {
        let Plan { job, solution, algorithm, elapsed, cuttings } = plan;
        let (job, elapsed) = (&*job.0, *elapsed);
        Self { job, solution, algorithm, elapsed, threshold: job.threshold, cuttings }
    }

    /// With another smallest offcut than the job's, if one is given.
    pub fn with_min_offcut(self, asked: Option<MinOffcut>) -> Result<Self, ReadError> {
        match asked {
            Some(_) => Ok(Self { threshold: Threshold::new(self.job, asked)?, ..self }),
            None => Ok(self),
        }
    }

    /// Whether everything is packed, and whether that is proved optimal.
    pub fn status(&self) -> Status {
        let is_whole = self.solution.packing.unplaced().is_empty() || self.job.values().is_some();
        match (is_whole, self.solution.optimal) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, _) => Status::Incomplete,
        }
    }

    pub fn bin_count(&self) -> u64 {
        self.solution.packing.bin_count()
    }

    /// Each distinct way to fill a bin, with kerf and trim undone.
    pub fn bins(self) -> Box<dyn Iterator<Item = ScaledBin<'a>> + 'a> {
        self.bins_from(0)
    }

    /// The same without the `first` of them.
    pub fn bins_from(self, first: usize) -> Box<dyn Iterator<Item = ScaledBin<'a>> + 'a> {
        match (&self.solution.packing, &self.job.instance) {
            (Packing::OneD(packing), Instance::OneD(instance)) => Box::new(
                read_ahead(packing, instance, first)
                    .filter_map(move |pattern| ScaledBin::row(&self, pattern)),
            ),
            _ => Box::new(self.unread_bins().skip(first)),
        }
    }

    /// The same for a caller that does not look at the pieces.
    fn unread_bins(self) -> Box<dyn Iterator<Item = ScaledBin<'a>> + 'a> {
        match &self.solution.packing {
            Packing::OneD(packing) => Box::new(
                packing.patterns().filter_map(move |pattern| ScaledBin::row(&self, pattern)),
            ),
            Packing::TwoD(packing) => Box::new(packing.patterns().iter().enumerate().filter_map(
                move |(index, pattern)| ScaledBin::sheet(&self, pattern, self.cuttings.get(index)),
            )),
        }
    }

    /// How many bins of each kind of stock are used.
    pub fn stock_used(&self) -> Vec<u64> {
        let mut used = vec![0; self.job.stock().count()];
        self.unread_bins().for_each(|bin| used[bin.stock] += bin.count);
        used
    }

    /// What is taken of each kind of stock that is used.
    pub fn purchases(&self) -> Vec<Purchase> {
        let each = |(stock, kind)| Purchase { stock, kind, count: 0, length: None, cost: 0 };
        let mut all: Vec<Purchase> = self.job.stock().enumerate().map(each).collect();
        for bin in self.unread_bins() {
            let purchase = &mut all[bin.stock];
            purchase.count += bin.count;
            purchase.length = bin.extent.1.filter(|_| self.job.is_roll());
            let units = purchase.length.unwrap_or(purchase.count);
            purchase.cost = u128::from(purchase.kind.cost) * u128::from(units);
        }
        all.retain(|purchase| purchase.count > 0);
        all
    }

    /// In ticks of the job's cost scale.
    pub fn cost(&self) -> u128 {
        self.purchases().iter().map(|purchase| purchase.cost).fold(0, u128::saturating_add)
    }

    /// The share of the stock used that ends up in pieces, from 0 to 1.
    pub fn fill(&self) -> f64 {
        let (used, bought) = self.bins().fold((0.0, 0.0), |(used, bought), bin| {
            let count = bin.count as f64;
            (used + count * bin.used() as f64, bought + count * bin.area() as f64)
        });
        if bought > 0.0 { used / bought } else { 0.0 }
    }

    /// The lightest and the heaviest load, kerfs included, if loads were levelled.
    pub fn level(&self) -> Option<(u64, u64)> {
        let fixed = matches!(self.job.instance.objective(), Objective::Level(_) | Objective::Share);
        if !self.job.has_sizes || (!fixed && self.job.smooth.is_none()) {
            return None;
        }
        let loads = self.bins().map(|bin| (bin.load(), bin.load()));
        loads.reduce(|(least, most), (load, _)| (least.min(load), most.max(load)))
    }

    /// The bound on the level, without the kerf that every load has grown by.
    pub fn level_bound(&self) -> Option<u64> {
        let bound = self.solution.level_bound.filter(|_| !self.levels_shares());
        bound.map(|bound| bound.saturating_sub(self.job.kerf))
    }

    /// What a guillotine plan asks of the saw.
    pub fn sawing(&self) -> Option<Sawing> {
        let add = |sum: Sawing, bin: ScaledBin<'_>| {
            let (count, lengths) = (u128::from(bin.count), bin.cuts().map(|cut| cut.length()));
            Sawing {
                stages: sum.stages.max(bin.cutting.map_or(0, |cutting| cutting.stages)),
                cuts: sum.cuts + count * bin.cutting.map_or(0, Cutting::cut_count) as u128,
                length: sum.length + count * lengths.map(u128::from).sum::<u128>(),
            }
        };
        self.job.is_guillotine().then(|| self.bins().fold(Sawing::default(), add))
    }
}

/// What a plan takes of one kind of stock.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct Purchase {
    /// Its index in the job's stock.
    pub stock: usize,
    pub kind: StockKind,
    pub count: u64,
    /// Of a roll.
    pub length: Option<u64>,
    /// Of all that is taken, in ticks of the job's cost scale.
    pub cost: u128,
}

/// The work at the saw for all sheets.
#[derive(Debug, Clone, Copy, Default)]
#[doc(hidden)]
pub struct Sawing {
    /// The most on one sheet.
    pub stages: u32,
    pub cuts: u128,
    /// In ticks.
    pub length: u128,
}
