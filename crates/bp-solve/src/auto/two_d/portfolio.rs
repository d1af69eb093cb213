//! The order of the methods, and their shares of the budget.

use std::time::Duration;

use bp_core::internal::{
    AnyInstance, AnyPacking, Bounds, Pass, SubInstance, Supply, thorough_lower_bound_2d,
};
use bp_core::{Budget, Control, Instance2d, Objective, Packing2d, Solution, SolveError};
use bp_exact::internal::{Prices, cut_by_patterns, pattern_bounds_2d, scaled_bound_2d};
use bp_meta::internal::SheetSearch;

use super::hard_core::{self, Verdict};
use super::{by_limit, by_strips};
use crate::auto::value;

/// Column generation takes jobs with at least these pieces and sheets, and at most these items.
const MIN_PATTERN_PIECES: u64 = 200;
const MIN_PATTERN_SHEETS: u64 = 4;
const MAX_PATTERN_ITEMS: usize = 500;
/// Strips are tried from this many items. Beyond that many, they are far quicker than greedy rules.
const MIN_STRIP_ITEMS: usize = 300;
const MAX_GREEDY_ITEMS: usize = 150_000;
/// An iteration of `bp-exact`, and one for sizes, take about as long as this many of the search.
pub(super) const EXACT_ITERATION: u64 = 12;
pub(super) const SIZES_ITERATION: u64 = 30;

/// One phase: a share of the budget that is left, and the most iterations of the search.
#[derive(Clone, Copy)]
struct Phase(f64, u64);

const FIRST_SEARCH: Phase = Phase(0.2, 4000);
const BY_STRIPS: Phase = Phase(0.5, 1_000_000);
const EXACT_FILL: Phase = Phase(0.25, 400_000);
const BY_LIMIT: Phase = Phase(0.3, 300_000);
const PATTERNS: Phase = Phase(0.85, 40_000_000);
const TAIL: Phase = Phase(0.4, 100_000);
/// Searches, each followed by an attempt to prove its result.
const SEARCHES_AND_PROOFS: [(Phase, Phase); 2] =
    [(Phase(0.1, 20_000), Phase(0.05, 10_000)), (Phase(0.3, 500_000), Phase(0.1, 200_000))];
/// The bound is far if it lacks this many sheets, and that share of them.
const FAR: (u64, f64) = (3, 0.005);
const SCALES: Phase = Phase(0.3, 200_000);
const WIDE_PROOF: Phase = Phase(0.4, 1_000_000);
const FEW_ON_A_SHEET: u64 = 7;
const HARD_CORE: Phase = Phase(0.7, 40_000_000);
/// With less than this for it, the search makes better use of the budget.
const AMPLE_ITERATIONS: u64 = 500_000;
const AMPLE_TIME: Duration = Duration::from_secs(1);
/// The share of the budget for the most area: once the stock is proved too little, and in doubt.
const MOST_AREA: [f64; 2] = [0.85, 0.4];
/// The last search leaves this share of the time to the offcut.
const OFFCUT: f64 = 0.02;
/// Where cost is the objective, it also leaves this share to fewer sheets at the same cost.
const TIES: f64 = 0.05;
/// The passes that finish and check a packing.
const HAND_OVER: f64 = 10.0;
/// Column generation hands this many whole packings to and fro.
const PATTERN_HAND_OVERS: u32 = 3;

impl Phase {
    fn of(self, budget: &Budget, per_iteration: u64) -> Budget {
        let share = budget.share(self.0).capped(self.1);
        let iterations = share.iterations().unwrap_or(self.1);
        share.with_iterations(iterations / per_iteration)
    }
}

pub(super) struct Portfolio<'a> {
    instance: &'a Instance2d,
    control: &'a Control,
    search: SheetSearch<'a>,
    bounds: Bounds,
    /// Whether pieces are left out and no packing places more.
    is_full: bool,
}

impl<'a> Portfolio<'a> {
    /// Makes the first packings and the quick bounds.
    pub(super) fn new(instance: &'a Instance2d, control: &'a Control) -> Result<Self, SolveError> {
        let is_huge = instance.items().len() > MAX_GREEDY_ITEMS;
        let search = match is_huge.then(|| by_strips::first_packing(instance)).flatten() {
            Some(first) => SheetSearch::starting_from(instance, control, &first)?,
            None => SheetSearch::new(instance, control)?,
        };
        Ok(Self { instance, control, bounds: search.quick_bounds(), search, is_full: false })
    }

    /// Starts from `packing` if it has fewer sheets.
    pub(super) fn consider(&mut self, packing: &Packing2d) -> Result<(), SolveError> {
        if packing.bin_count() < self.search.sheet_count() {
            self.search.offer(packing)
        } else {
            Ok(())
        }
    }

    /// Ends up to `wanted` before the deadline if the last search stalls.
    pub(super) fn run(mut self, wanted: Duration) -> Result<Solution<Packing2d>, SolveError> {
        let (instance, budget) = (self.instance, &self.budget());
        if instance.items().len() >= MIN_STRIP_ITEMS && self.affords_patterns() {
            let control = self.control.clone().with_budget(BY_STRIPS.of(budget, SIZES_ITERATION));
            if let Some(packing) = by_strips::pack(instance, self.search.sheet_count(), &control)? {
                tracing::debug!(sheets = packing.bin_count(), "packed strips");
                self.search.offer(&packing)?;
            }
        }
        self.improve(&FIRST_SEARCH.of(budget, 1));
        if self.may_go_on() {
            let sheets = thorough_lower_bound_2d(instance, &budget.share(0.1));
            self.bounds = self.bounds.best(Bounds::from_bins(instance, sheets));
        }
        self.search.fill_exactly(self.bounds, &EXACT_FILL.of(budget, 1));
        if !instance.resources().is_empty()
            && self.affords_patterns()
            && let Some((bulk, bounds)) =
                by_limit::pack(instance, &self.control.clone().with_budget(BY_LIMIT.of(budget, 1)))?
        {
            self.bounds = self.bounds.best(bounds);
            // The rest of a bulk that was cut short would take as long as a first packing.
            let left: u64 = bulk.unplaced().iter().map(|pieces| pieces.count).sum();
            if left <= instance.piece_count() / 2 {
                self.search.offer(&self.complete(&bulk)?)?;
            }
        }
        let is_short = self.bounds.prove_shortage();
        if is_short {
            self.place_most_area()?;
        }
        let few_items = instance.items().len() + instance.stock().len() <= MAX_PATTERN_ITEMS;
        let plenty = instance.piece_count() >= MIN_PATTERN_PIECES
            && self.search.sheet_count() >= MIN_PATTERN_SHEETS;
        if few_items && plenty && self.affords_patterns() {
            self.repeat_patterns()?;
        }
        if self.is_far_from_bound() && self.affords_patterns() {
            let sheets = scaled_bound_2d(instance, &SCALES.of(&self.budget(), EXACT_ITERATION));
            self.bounds = self.bounds.best(Bounds::from_bins(instance, sheets));
        }
        for (search, proof) in SEARCHES_AND_PROOFS {
            let is_sparse = instance.piece_count() <= FEW_ON_A_SHEET * self.search.sheet_count();
            let proof = if is_sparse && self.is_far_from_bound() { WIDE_PROOF } else { proof };
            self.improve(&search.of(budget, 1));
            if few_items && self.affords_patterns() && !self.bounds.prove_shortage() {
                let (packing, budget) = (self.search.packing(), proof.of(budget, EXACT_ITERATION));
                self.bounds = pattern_bounds_2d(instance, &packing, self.bounds, &budget)?;
            }
        }
        self.decide_one_fewer()?;
        if !is_short {
            self.place_most_area()?;
        }
        // The searches may have added many distinct sheets.
        let budget = self.budget();
        let ties = if instance.objective() == Objective::Cost { TIES } else { 0.0 };
        // Iterations are shared out of the whole budget, and time out of what is left.
        let (last, ties) = match budget.iterations() {
            Some(_) => (0.5, ties),
            None => (1.0 - ties - OFFCUT, ties / (ties + OFFCUT)),
        };
        self.improve_until_stalled(&budget.share(last), wanted);
        self.search.break_ties(self.bounds, &self.budget().share(ties))?;
        let budget = self.budget();
        self.search.finish(self.bounds, &budget)
    }

    pub(super) fn is_open(&self) -> bool {
        !self.is_full && !self.search.meets(self.bounds)
    }

    fn is_far_from_bound(&self) -> bool {
        let gap = self.search.sheet_count().saturating_sub(self.bounds.bins);
        self.instance.stock().len() == 1
            && gap >= FAR.0
            && gap as f64 >= FAR.1 * self.bounds.bins as f64
    }

    fn may_go_on(&self) -> bool {
        self.is_open() && !self.budget().is_spent(0)
    }

    fn affords_patterns(&self) -> bool {
        let needed = self.hand_over().saturating_mul(PATTERN_HAND_OVERS);
        self.may_go_on() && self.budget().time_left().is_none_or(|left| left > needed)
    }

    fn hand_over(&self) -> Duration {
        Pass::Rectangles.time(
            HAND_OVER,
            self.search.placement_count() as u64,
            self.control.budget(),
        )
    }

    /// The caller's budget, without the time to hand the best packing over.
    fn budget(&self) -> Budget {
        self.control.budget().shortened(self.hand_over())
    }

    fn improve(&mut self, budget: &Budget) {
        // With the area settled, only cheaper stock for the same pieces is left to look for.
        self.search.improve(
            self.bounds,
            &if self.is_full { budget.capped(FIRST_SEARCH.1) } else { budget.clone() },
        );
    }

    /// Where one sheet is in question and there is time to spare, tries to decide that by branching.
    fn decide_one_fewer(&mut self) -> Result<(), SolveError> {
        let (instance, budget) = (self.instance, HARD_CORE.of(&self.budget(), 1));
        let is_ample = budget.iterations().is_some_and(|iterations| iterations >= AMPLE_ITERATIONS)
            && budget.time_left().is_none_or(|left| left >= AMPLE_TIME);
        let sheets = self.search.sheet_count();
        let is_close = self.search.places_all() && self.is_open() && sheets == self.bounds.bins + 1;
        if is_ample && is_close && instance.stock().len() == 1 && instance.resources().is_empty() {
            match hard_core::decide(
                instance,
                sheets - 1,
                &self.control.clone().with_budget(budget),
            )? {
                Some(Verdict::TooFew) => {
                    self.bounds = self.bounds.best(Bounds::from_bins(instance, sheets))
                }
                Some(Verdict::Packed(packing)) => self.search.offer(&packing)?,
                None => {}
            }
        }
        Ok(())
    }

    /// If pieces are left out, chooses which by the search for the most value.
    fn place_most_area(&mut self) -> Result<(), SolveError> {
        if self.search.places_all() {
            return Ok(());
        }
        let budget = self.budget().share(MOST_AREA[usize::from(!self.bounds.prove_shortage())]);
        let found = value::most_volume(
            self.instance,
            &self.search.packing(),
            &self.control.clone().with_budget(budget),
        )?;
        if found.is_short {
            (self.bounds.cost, self.is_full) = (Bounds::NO_PACKING, found.is_settled);
        }
        found.better.map_or(Ok(()), |packing| self.search.offer(&packing))
    }

    /// Gives up `spare` of the second half of the time if the first half gains nothing.
    fn improve_until_stalled(&mut self, budget: &Budget, spare: Duration) {
        let is_timed = budget.time_left().is_some() && budget.iterations().is_none();
        if spare.is_zero() || !is_timed || !self.is_open() {
            return self.improve(budget);
        }
        let before = self.search.standing();
        self.improve(&budget.share(0.5));
        let has_stalled = self.search.standing() == before;
        self.improve(&budget.shortened(if has_stalled { spare } else { Duration::ZERO }));
    }

    /// Column generation for the bulk of the pieces, and a search of their own for the last few.
    fn repeat_patterns(&mut self) -> Result<(), SolveError> {
        let (start, budget) = (self.search.packing(), PATTERNS.of(&self.budget(), EXACT_ITERATION));
        let pricing = |prices: &Prices| {
            self.search.valuable_sheets(prices.values, prices.limits, prices.thresholds)
        };
        let crew = (&budget, self.control.threads());
        let (bulk, bounds) = cut_by_patterns(self.instance, &start, crew, pricing)?;
        self.bounds = self.bounds.best(bounds);
        let packing = self.complete(&bulk)?;
        tracing::debug!(sheets = packing.bin_count(), bound = bounds.bins, "repeated patterns");
        self.search.offer(&packing)
    }

    /// Packs the pieces that `bulk` leaves out on the stock that it leaves.
    fn complete(&self, bulk: &Packing2d) -> Result<Packing2d, SolveError> {
        let mut spare: Vec<Supply> = self.instance.supplies().collect();
        for pattern in bulk.patterns() {
            spare[pattern.stock].quantity.iter_mut().for_each(|left| *left -= pattern.count);
        }
        if spare.iter().all(|supply| supply.quantity == Some(0)) {
            return Ok(bulk.clone());
        }
        let rest = SubInstance::with_stock(self.instance, bulk.unplaced().to_vec(), spare)?;
        let budget = &self.budget().shortened(self.hand_over());
        let quiet = self.control.clone().with_budget(budget.clone()).with_listener(|_| ());
        let mut search = SheetSearch::new(rest.instance(), &quiet)?;
        let beyond_bulk =
            Bounds { bins: self.bounds.bins.saturating_sub(bulk.bin_count()), cost: 0 };
        search.improve(search.quick_bounds().best(beyond_bulk), &TAIL.of(budget, 1));
        let mut packing = Packing2d::new();
        packing.append_bins(bulk, |item| item, Some);
        rest.lift(&search.packing(), &mut packing);
        Ok(packing)
    }
}
