//! Column generation for rectangles, and rounding by diving.

use bp_core::internal::Bounds;
use bp_core::{Budget, Instance2d, Packing2d, Pieces, Placement};

use super::exact::ExactProgram;
use super::program::{Column, Program};
use super::{Prices, column_of};
use crate::column_generation::meter::{Meter, Spent};

/// The steps that one call of the caller's pricing counts as.
const PRICING_STEPS: usize = 4_000_000;
/// Pricing looks at a running mean of the duals, of which each round renews this share.
const RENEWAL: f64 = 0.6;
/// The LP has stalled when the last third of its rounds gained less than this share of a sheet.
const STALL: f64 = 0.03;
/// That is judged over at least these rounds, and more where more sheets are at stake.
const MIN_ROUNDS: usize = 10;
/// The pricing rounds after each step of the dive.
const DIVE_ROUNDS: usize = 3;
/// The dive leaves this many pieces to a search that places them one by one.
const TAIL_PIECES: u64 = 80;
/// Before exact pricing, the caller's gets the work of this many exact rounds, or at most that share
/// of the root's budget.
const ROUNDS_BEFORE_EXACT: u64 = 3;
const BEFORE_EXACT: f64 = 0.9;
/// Exact pricing's share of the rest.
const EXACT: f64 = 0.95;

pub(super) struct Dive<'a, P> {
    instance: &'a Instance2d,
    program: Program<Vec<Placement>>,
    pricing: P,
    /// The running means of the values and of the thresholds.
    means: Option<[Vec<f64>; 2]>,
    meter: Meter,
    pub fixed: Packing2d,
    pub bounds: Bounds,
}

impl<'a, P: FnMut(&Prices) -> Packing2d> Dive<'a, P> {
    pub(super) fn new(
        instance: &'a Instance2d,
        start: &Packing2d,
        pricing: P,
        budget: &Budget,
    ) -> Self {
        let mut dive = Self {
            instance,
            program: Program::new(instance),
            pricing,
            means: None,
            meter: Meter::new(budget.clone()),
            fixed: Packing2d::new(),
            bounds: Bounds::default(),
        };
        for pattern in start.patterns() {
            dive.add_trimmed(pattern.stock, &pattern.placements);
        }
        dive
    }

    /// The pattern without the pieces that are not in demand, or are beyond a limit.
    fn trimmed(&self, stock: usize, placements: &[Placement]) -> (Column, Vec<Placement>) {
        let mut left = self.program.demand.clone();
        let resources = self.instance.resources().iter();
        let mut limits: Vec<_> =
            resources.filter_map(|of| Some((&of.uses, (*of.limits.get(stock)?)?))).collect();
        let mut wanted = |&&Placement { item, .. }: &&Placement| {
            let Some(left) = left.get_mut(item).filter(|left| **left > 0) else { return false };
            let is_allowed = limits.iter().all(|(uses, spare)| uses[item] <= *spare);
            if is_allowed {
                *left -= 1;
                limits.iter_mut().for_each(|(uses, spare)| *spare -= uses[item]);
            }
            is_allowed
        };
        let most =
            usize::try_from(self.instance.max_items().unwrap_or(u64::MAX)).unwrap_or(usize::MAX);
        let kept: Vec<Placement> =
            placements.iter().filter(&mut wanted).take(most).copied().collect();
        (column_of(stock, &kept), kept)
    }

    fn add_trimmed(&mut self, stock: usize, placements: &[Placement]) {
        let (column, placements) = self.trimmed(stock, placements);
        self.program.add(column, placements);
    }

    /// Adds the pattern if it lowers the LP's value, and says whether it does.
    fn offer(&mut self, stock: usize, placements: &[Placement]) -> bool {
        let (column, placements) = self.trimmed(stock, placements);
        let gains = stock < self.instance.stock().len() && self.program.gains_by(&column);
        if gains {
            self.program.add(column, placements);
        }
        gains
    }

    /// One round of the caller's pricing. Says whether the LP gained a column.
    fn price(&mut self) -> Result<bool, Spent> {
        let mut latest = [self.program.values(), self.program.thresholds()];
        for (latest, mean) in latest.iter_mut().flatten().zip(self.means.iter().flatten().flatten())
        {
            *latest = RENEWAL * *latest + (1.0 - RENEWAL) * mean;
        }
        let [values, thresholds] = &*self.means.insert(latest);
        let found = (self.pricing)(&Prices { values, limits: &self.program.demand, thresholds });
        let added = found
            .patterns()
            .iter()
            .filter(|pattern| self.offer(pattern.stock, &pattern.placements));
        let gained = added.count() > 0;
        if !gained {
            self.means = None;
        }
        self.meter.charge(PRICING_STEPS).map(|()| gained)
    }

    /// Generates columns until the LP stalls or `share` is spent: by the caller's pricing, which
    /// keeps to the demand, and in between by exact pricing.
    pub(super) fn solve_root(&mut self, share: &Budget, threads: usize) -> Result<(), Spent> {
        let Some(mut exact) = ExactProgram::new(self.instance) else { return self.generate(share) };
        let first = share
            .share(BEFORE_EXACT)
            .capped(ROUNDS_BEFORE_EXACT * exact.steps() / Meter::STEPS_PER_ITERATION);
        self.generate(&first)?;
        let left = share.iterations().zip(first.iterations()).map(|(all, spent)| all - spent);
        let share = &left.into_iter().fold(share.clone(), Budget::with_iterations);
        for (column, placements) in self.program.columns() {
            exact.program.add(column.clone(), placements.clone());
        }
        // A spent share is an ordinary end: the columns and the bounds stay.
        let _ = exact.solve(&mut self.bounds, &share.share(EXACT), threads);
        for (column, placements) in exact.program.columns() {
            self.add_trimmed(column.stock, placements);
        }
        self.means = None;
        self.generate(&share.iterations().map_or(share.clone(), |_| share.share(1.0 - EXACT)))
    }

    fn generate(&mut self, share: &Budget) -> Result<(), Spent> {
        let mut share = Meter::new(share.clone());
        let mut history = vec![self.program.solve(&mut self.meter)?];
        while share.charge(PRICING_STEPS).is_ok() {
            self.price()?;
            let value = self.program.solve(&mut self.meter)?;
            history.push(value);
            let earlier = history
                .len()
                .checked_sub((MIN_ROUNDS + (value.sqrt() as usize).min(50)).max(history.len() / 3));
            if earlier.is_some_and(|earlier| history[earlier] - value < STALL) {
                break;
            }
        }
        tracing::debug!(value = history.last(), rounds = history.len(), "generated sheets");
        Ok(())
    }

    /// Fixes sheets and solves again until few pieces are left. Pricing ends with `share`.
    pub(super) fn round(&mut self, share: &Budget) -> Result<(), Spent> {
        while self.fix_sheets() && self.program.demand.iter().sum::<u64>() > TAIL_PIECES {
            self.program.solve(&mut self.meter)?;
            for _ in 0..DIVE_ROUNDS {
                if share.is_interrupted() || !self.price()? {
                    break;
                }
                self.program.solve(&mut self.meter)?;
            }
        }
        Ok(())
    }

    /// Fixes the whole sheets of the LP's solution, or else the one that it uses most.
    /// Says whether there was any.
    pub(super) fn fix_sheets(&mut self) -> bool {
        let usage = self.program.usage().into_iter();
        let usage: Vec<_> =
            usage.map(|(pattern, value)| (pattern.clone(), (value + 1e-6) as u64)).collect();
        let mut any = false;
        for ((column, placements), whole) in &usage {
            let count = self.program.room_for(column).min((*whole).max(u64::from(!any)));
            if count > 0 && !placements.is_empty() {
                self.program.settle(column, count);
                self.fixed.push(column.stock, count, placements.clone());
                any = true;
            }
        }
        for ((column, placements), _) in &usage {
            if self.program.room_for(column) == 0 {
                self.add_trimmed(column.stock, placements);
            }
        }
        self.program.refocus();
        any
    }

    pub(super) fn left_over(&self) -> impl Iterator<Item = Pieces> + use<'_, P> {
        let left = self.program.demand.iter().enumerate().filter(|&(_, &count)| count > 0);
        left.map(|(item, &count)| Pieces::new(item, count))
    }
}
