//! The order of the methods, and their shares of the budget.

use std::time::Duration;

use bp_core::internal::thorough_lower_bound_2d;
use bp_core::{
    Budget, Control, Instance2d, Item2d, Packing2d, Placement, Solution, SolveError, lower_bound_2d,
};
use bp_exact::internal::{Prices, SheetBounds, cut_by_patterns, pattern_bounds_2d};
use bp_meta::internal::SheetSearch;

use super::with_items;

/// Column generation takes jobs with at least these pieces and sheets, and at most these items.
const MIN_PATTERN_PIECES: u64 = 200;
const MIN_PATTERN_SHEETS: u64 = 4;
const MAX_PATTERN_ITEMS: usize = 500;
/// An iteration of `bp-exact` takes about as long as this many of the search.
const EXACT_ITERATION: u64 = 12;

/// One phase: a share of the budget that is left, and the most iterations of the search.
#[derive(Clone, Copy)]
struct Phase(f64, u64);

const FIRST_SEARCH: Phase = Phase(0.2, 4000);
const PATTERNS: Phase = Phase(0.7, 40_000_000);
const TAIL: Phase = Phase(0.4, 100_000);
/// Searches, each followed by an attempt to prove its result.
const SEARCHES_AND_PROOFS: [(Phase, Phase); 2] =
    [(Phase(0.1, 20_000), Phase(0.05, 10_000)), (Phase(0.3, 500_000), Phase(0.1, 200_000))];
/// The last search leaves this share of the time to the offcut.
const OFFCUT: f64 = 0.02;
/// What it takes to copy and check one piece of a packing.
const HAND_OVER_PER_PLACEMENT: Duration = Duration::from_nanos(700);
/// Column generation hands this many whole packings to and fro.
const PATTERN_HAND_OVERS: u32 = 3;

impl Phase {
    fn of(self, budget: &Budget, per_iteration: u64) -> Budget {
        let share = budget.share(self.0);
        let iterations = share.iterations().unwrap_or(u64::MAX).min(self.1);
        share.with_iterations(iterations / per_iteration)
    }
}

pub(super) struct Portfolio<'a> {
    instance: &'a Instance2d,
    control: &'a Control,
    search: SheetSearch<'a>,
    bounds: SheetBounds,
}

impl<'a> Portfolio<'a> {
    /// Makes the first packings and the quick bounds.
    pub(super) fn new(instance: &'a Instance2d, control: &'a Control) -> Result<Self, SolveError> {
        let search = SheetSearch::new(instance, control)?;
        Ok(Self { instance, control, search, bounds: quick_bounds(instance) })
    }

    /// Starts from `packing` if it has fewer sheets.
    pub(super) fn consider(&mut self, packing: &Packing2d) -> Result<(), SolveError> {
        if packing.bin_count() < self.search.sheet_count() {
            self.search.offer(packing)
        } else {
            Ok(())
        }
    }

    pub(super) fn run(mut self) -> Result<Solution<Packing2d>, SolveError> {
        let (instance, budget) = (self.instance, &self.budget());
        self.improve(&FIRST_SEARCH.of(budget, 1));
        if self.may_go_on() {
            let sheets = thorough_lower_bound_2d(instance, &budget.share(0.1));
            self.bounds = self.bounds.best(SheetBounds::from_sheets(instance, sheets));
        }
        let few_items = instance.items().len() + instance.stock().len() <= MAX_PATTERN_ITEMS;
        let plenty = instance.piece_count() >= MIN_PATTERN_PIECES
            && self.search.sheet_count() >= MIN_PATTERN_SHEETS;
        if few_items && plenty && self.affords_patterns() {
            self.repeat_patterns()?;
        }
        for (search, proof) in SEARCHES_AND_PROOFS {
            self.improve(&search.of(budget, 1));
            if few_items && self.affords_patterns() {
                let (packing, budget) = (self.search.packing(), proof.of(budget, EXACT_ITERATION));
                self.bounds = pattern_bounds_2d(instance, &packing, self.bounds, &budget)?;
            }
        }
        // The searches may have added many distinct sheets.
        let budget = self.budget();
        self.improve(&budget.share(if budget.iterations().is_some() { 0.5 } else { 1.0 - OFFCUT }));
        self.conclude()
    }

    pub(super) fn is_open(&self) -> bool {
        !self.search.meets(self.bounds.sheets, self.bounds.cost)
    }

    fn may_go_on(&self) -> bool {
        self.is_open() && !self.budget().is_spent(0)
    }

    fn affords_patterns(&self) -> bool {
        let needed = self.hand_over().saturating_mul(PATTERN_HAND_OVERS);
        self.may_go_on() && self.budget().time_left().is_none_or(|left| left > needed)
    }

    fn hand_over(&self) -> Duration {
        HAND_OVER_PER_PLACEMENT.saturating_mul(self.search.placement_count() as u32)
    }

    /// The caller's budget, without the time to hand the best packing over.
    fn budget(&self) -> Budget {
        self.control.budget().shortened(self.hand_over())
    }

    fn improve(&mut self, budget: &Budget) {
        self.search.improve(self.bounds.sheets, self.bounds.cost, budget);
    }

    /// Column generation for the bulk of the pieces, and a search of their own for the last few.
    fn repeat_patterns(&mut self) -> Result<(), SolveError> {
        let (start, budget) = (self.search.packing(), PATTERNS.of(&self.budget(), EXACT_ITERATION));
        let pricing = |prices: &Prices| {
            self.search.valuable_sheets(prices.values, prices.limits, prices.thresholds)
        };
        let (bulk, bounds) = cut_by_patterns(self.instance, &start, &budget, pricing)?;
        self.bounds = self.bounds.best(bounds);
        let packing = self.complete(&bulk)?;
        self.search.offer(&packing)
    }

    /// Packs the pieces that `bulk` leaves out on the stock that it leaves.
    fn complete(&self, bulk: &Packing2d) -> Result<Packing2d, SolveError> {
        let mut stock = self.instance.stock().to_vec();
        let mut packing = Packing2d::new();
        for pattern in bulk.patterns() {
            stock[pattern.stock].quantity.iter_mut().for_each(|left| *left -= pattern.count);
            packing.push(pattern.stock, pattern.count, pattern.placements.clone());
        }
        let spare: Vec<usize> =
            (0..stock.len()).filter(|&kind| stock[kind].quantity != Some(0)).collect();
        let left = bulk.unplaced();
        let items =
            left.iter().map(|pieces| counted(self.instance.items()[pieces.item], pieces.count));
        let rest = Instance2d::from_stock(
            spare.iter().map(|&kind| stock[kind]).collect(),
            items.collect(),
        )
        .and_then(|rest| rest.with_cuts(self.instance.cuts()))
        .and_then(|rest| {
            rest.with_max_items(self.instance.max_items().unwrap_or(self.instance.piece_count()))
        });
        // Without stock there is no instance, and nothing to add.
        let Ok(rest) = rest else { return Ok(bulk.clone()) };

        let budget = &self.budget().shortened(self.hand_over());
        let quiet = Control::new(budget.clone())
            .with_seed(self.control.seed())
            .with_threads(self.control.threads());
        let (mut search, bounds) = (SheetSearch::new(&rest, &quiet)?, quick_bounds(&rest));
        let sheets = bounds.sheets.max(self.bounds.sheets.saturating_sub(bulk.bin_count()));
        search.improve(sheets, bounds.cost, &TAIL.of(budget, 1));
        let tail = search.packing();
        for pattern in tail.patterns() {
            let placements = pattern
                .placements
                .iter()
                .map(|piece| Placement { item: left[piece.item].item, ..*piece });
            packing.push(spare[pattern.stock], pattern.count, placements.collect());
        }
        for &(mut pieces) in tail.unplaced() {
            pieces.item = left[pieces.item].item;
            packing.leave_out(pieces);
        }
        Ok(packing)
    }

    /// Where pieces are left out, the bounds speak of those that are placed.
    fn conclude(self) -> Result<Solution<Packing2d>, SolveError> {
        let (optimal, budget) = (!self.is_open(), self.budget());
        let (packing, mut bounds) = (self.search.finish(&budget), self.bounds);
        if !packing.unplaced().is_empty() {
            let mut items = self.instance.items().to_vec();
            packing.unplaced().iter().for_each(|pieces| items[pieces.item].count -= pieces.count);
            items.retain(|item| item.count > 0);
            bounds = quick_bounds(&with_items(self.instance, items)?);
        }
        let mut solution = Solution::new(packing, bounds.sheets, optimal);
        solution.cost_bound = (self.instance.stock().len() > 1).then_some(bounds.cost);
        Ok(solution)
    }
}

fn quick_bounds(instance: &Instance2d) -> SheetBounds {
    SheetBounds::from_sheets(instance, lower_bound_2d(instance))
}

fn counted(mut item: Item2d, count: u64) -> Item2d {
    item.count = count;
    item
}
