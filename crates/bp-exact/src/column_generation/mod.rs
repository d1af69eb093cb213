//! Branch-and-price: column generation over the distinct sizes, with bounds certified in integers.
//!
//! The safe bounds, the waste limit and the cuts follow da Silva and Schouery, *Solving Cutting
//! Stock Problems via an Extended Ryan-Foster Branching Scheme and Fast Column Generation*.
//! The branching, on whole patterns, is not theirs.

mod certificate;
mod core_job;
mod cuts;
mod equal_bins;
mod forced;
mod greedy;
mod guessed;
pub(crate) mod lp;
mod master;
mod meter;
mod pricing;
mod problem;
mod purchase;
mod rolls;
mod sheets;
mod stock_list;
mod table;
#[cfg(test)]
mod tests;
mod tree;

use bp_core::internal::{AnyInstance, Incumbent1d, Rule, SizeClasses, normalised};
use bp_core::{Control, Instance1d, Objective, Packing1d, Solution, SolveError};

use equal_bins::EqualBins;
use master::{Costs, Master};
use meter::Meter;
use problem::{CuttingStock, Node};
pub use rolls::{RollModel, RollRun, roll_bound, roll_runs};
pub(crate) use sheets::{Fit, free_layout};
pub use sheets::{
    Prices, SelectionProgram, Shares, SheetTree, cut_by_patterns, pattern_bounds_2d,
    scaled_bound_2d,
};
use stock_list::StockList;
use tree::{Tree, Verdict};

/// The rules that branch-and-price honours.
pub const BRANCH_AND_PRICE_RULES: &[Rule] = &[Rule::StockList, Rule::LimitedStock, Rule::MaxItems];

/// Packs `instance` at the least cost and proves it, or returns the best packing and bound when
/// the budget ends. Stock lists and a limit on the pieces in a bin are honoured.
///
/// One iteration of the budget is 100,000 elementary steps, some tens of microseconds.
///
/// ```
/// use bp_core::{Control, Instance1d, Item1d};
///
/// let items = vec![Item1d::new(45, 97), Item1d::new(36, 610), Item1d::new(31, 395), Item1d::new(14, 211)];
/// let solution = bp_exact::branch_and_price(&Instance1d::new(100, items)?, &Control::default())?;
/// assert_eq!((solution.packing.bin_count(), solution.optimal), (453, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn branch_and_price(
    instance: &Instance1d,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let instance = &*normalised(instance)?;
    refuse_large(&problem_of(instance, &SizeClasses::new(instance))?)?;
    let incumbent = Incumbent1d::new(instance, greedy_packing(instance)?, control);
    incumbent.minimise(control, |incumbent, control| {
        BranchAndPrice::new(incumbent.instance(), control.seed())?.run(incumbent, control.budget());
        Ok(())
    })?;
    Ok(incumbent.into_solution())
}

/// A first packing under any stock list and limit on the pieces: each bin takes the largest pieces
/// that fit, in the kind of stock that costs least for its load. What finds no bin is left out.
pub fn greedy_packing(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    let classes = SizeClasses::new(instance);
    let problem = problem_of(instance, &classes)?;
    let mut node = Node::root(&problem, problem.quantities());
    greedy::complete(&problem, &mut node);
    Ok(classes.expand(&node.to_packing()))
}

/// [`branch_and_price`] as one member of a portfolio: it can pause, and it shares its incumbent.
pub struct BranchAndPrice<'a> {
    classes: SizeClasses<'a>,
    search: Search,
}

enum Search {
    EqualBins(Box<EqualBins>),
    StockList(Box<StockList>),
}

impl<'a> BranchAndPrice<'a> {
    /// The most distinct sizes and kinds of stock, together. The LP's memory is their square.
    pub const MAX_ROWS: usize = 3000;

    /// Prepares the search. Every item must fit some stock, and the number of bins must be free.
    pub fn new(instance: &'a Instance1d, seed: u64) -> Result<Self, SolveError> {
        let classes = SizeClasses::new(instance);
        let problem = problem_of(instance, &classes)?;
        refuse_large(&problem)?;
        let search = match problem.kinds[..] {
            [only] if only.quantity.is_none() => {
                Search::EqualBins(Box::new(EqualBins::new(problem, seed)))
            }
            _ => Search::StockList(Box::new(StockList::new(problem, seed))),
        };
        Ok(Self { classes, search })
    }

    /// Continues the search until `incumbent`, which must be for the same instance, is closed
    /// or `budget` is spent.
    pub fn run(&mut self, incumbent: &Incumbent1d<'_>, budget: &bp_core::Budget) {
        let record = Record { incumbent, classes: &self.classes };
        if record.is_closed() {
            return;
        }
        let mut meter = Meter::new(budget.clone().with_stop_flag(incumbent.closed().clone()));
        // A spent budget is an ordinary end: all that was found is in the incumbent.
        let _ = match &mut self.search {
            Search::EqualBins(search) => search.run(&record, &mut meter),
            Search::StockList(search) => search.run(&record, &mut meter),
        };
    }
}

impl std::fmt::Debug for BranchAndPrice<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("BranchAndPrice").finish_non_exhaustive()
    }
}

/// Whether the pieces can be spread over a number of bins with every load in a range.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spread {
    /// They can, like this. Bins that stay empty are not listed.
    Packed(Packing1d),
    /// They cannot, and that is proved.
    Impossible,
    /// The budget ended first.
    Undecided,
}

/// Decides by branch-and-price whether all pieces go into `bins` bins whose loads lie in `loads`.
///
/// The instance's limit on the pieces in a bin is honoured; `bins` and `loads` replace its stock.
pub fn spread_within(
    instance: &Instance1d,
    bins: u64,
    loads: std::ops::RangeInclusive<u64>,
    control: &Control,
) -> Result<Spread, SolveError> {
    instance.require_only(&[Rule::FixedBins, Rule::MaxItems])?;
    let (least, most) = (*loads.start(), (*loads.end()).min(bp_core::limits::MAX_SIZE));
    if instance.largest_size() > most {
        return Ok(Spread::Impossible);
    }
    let classes = SizeClasses::new(instance);
    let stock = [bp_core::Stock1d::new(most)];
    let mut problem =
        CuttingStock::new(classes.items(), &stock, instance.max_items(), Objective::Bins);
    refuse_large(&problem)?;
    problem.min_load = (least > 0).then_some(least);
    let mut master = if least > 0 {
        // To fill every bin, the LP fills as many as it can.
        let costs =
            Costs { bins: vec![-1.0], shortfall: vec![4.0; problem.sizes.len()], limited: vec![0] };
        Master::new(&problem, costs, control.seed())
    } else {
        equal_bins::master_for(&problem, control.seed())
    };
    let mut tree =
        Tree::new(&problem, vec![bins.min(bp_core::limits::MAX_PIECES + 1)], control.seed());
    let mut meter = Meter::new(control.budget().clone());
    loop {
        match tree.restart(&problem, &mut master, &mut meter, &mut drop) {
            Ok(Verdict::Packed(node)) => {
                return Ok(Spread::Packed(classes.expand(&node.to_packing())));
            }
            Ok(Verdict::Impossible) => return Ok(Spread::Impossible),
            Ok(Verdict::Undecided) => {}
            Err(meter::Spent) => return Ok(Spread::Undecided),
        }
    }
}

fn problem_of(
    instance: &Instance1d,
    classes: &SizeClasses<'_>,
) -> Result<CuttingStock, SolveError> {
    instance.require_only(BRANCH_AND_PRICE_RULES)?;
    match instance.first_oversize() {
        Some(item) => Err(SolveError::Oversize(item)),
        None => Ok(CuttingStock::new(
            classes.items(),
            instance.stock(),
            instance.max_items(),
            instance.objective(),
        )),
    }
}

fn refuse_large(problem: &CuttingStock) -> Result<(), SolveError> {
    let (found, limit) =
        ((problem.sizes.len() + problem.kinds.len()) as u64, BranchAndPrice::MAX_ROWS as u64);
    if found > limit {
        return Err(SolveError::TooLarge {
            what: "distinct sizes and kinds of stock",
            found,
            limit,
        });
    }
    Ok(())
}

/// The incumbent, for searches that number items by size class.
struct Record<'a> {
    incumbent: &'a Incumbent1d<'a>,
    classes: &'a SizeClasses<'a>,
}

impl Record<'_> {
    fn offer(&self, packing: &Packing1d) {
        // Expanding can cost as much as the input is long, so skip what cannot win.
        let instance = self.incumbent.instance();
        let value = instance.value(packing, instance.objective());
        if self.value().is_none_or(|best| packing.unplaced().is_empty() && value <= best) {
            self.incumbent.offer(self.classes.expand(packing));
        }
    }

    /// Offers this far apart stay a small part of the work.
    fn steps_between_offers(&self) -> u64 {
        5000 * self.incumbent.instance().items().len() as u64
    }

    fn value(&self) -> Option<u128> {
        self.incumbent.value()
    }

    fn bound(&self) -> u128 {
        self.incumbent.bound()
    }

    fn raise_bound(&self, bound: u128) {
        self.incumbent.raise_bound(bound);
    }

    fn is_short(&self) -> bool {
        self.incumbent.is_short()
    }

    fn close(&self) {
        self.incumbent.closed().raise();
    }

    fn is_closed(&self) -> bool {
        self.incumbent.closed().is_raised()
    }
}
