//! Gilmore and Gomory's LP, solved by exact pricing. Its patterns may exceed the demand, since
//! trimmed ones would stall the pricing short of the bound.

use bp_core::internal::{Bounds, in_threads};
use bp_core::{Budget, Cuts, Instance2d, Placement, Stock2d};

use super::column_of;
use super::grid::GuillotineGrid;
use super::pricer::{Best, SheetPricer};
use super::program::Program;
use super::proof::{bounds_from_worth, whole_values};
use super::strips::Strips;
use super::table::GuillotineTable;
use crate::column_generation::meter::{Meter, Spent};

/// The most stock sizes that are priced exactly.
const MAX_KINDS: usize = 8;
/// The most items for a table of stages. The other methods take any number.
const MAX_TABLE_ITEMS: usize = 100;
/// Prices lie this share of the way from the best valid ones to the LP's: on one thread, and on two.
const STEPS: [&[f64]; 2] = [&[0.5], &[0.3, 0.7]];
/// Layouts are wanted from this share of the worth that would lower the LP's value.
const WANTED: f64 = 0.998;
/// The LP is near enough to its end within this share of a sheet, if that leaves the bound as it is.
const NEAR: f64 = 0.05;
/// The steps that a round counts as at the least.
const ROUND_STEPS: usize = 100_000;

pub(super) struct ExactProgram<'a> {
    instance: &'a Instance2d,
    pricers: Vec<Box<dyn SheetPricer>>,
    pub program: Program<Vec<Placement>>,
    /// Values at which no sheet is worth more than it costs, as far as is known.
    centre: Vec<f64>,
}

/// What some prices have brought.
struct Round {
    values: Vec<u32>,
    /// How many of those integers one unit of the LP is.
    factor: f64,
    sheets: Vec<Best>,
    steps: u64,
}

fn pricer(instance: &Instance2d, sheet: &Stock2d) -> Option<Box<dyn SheetPricer>> {
    if let Some(strips) = Strips::new(instance, sheet) {
        return Some(Box::new(strips));
    }
    if let Some(grid) = GuillotineGrid::new(instance, sheet) {
        return Some(Box::new(grid));
    }
    (instance.items().len() <= MAX_TABLE_ITEMS).then_some(())?;
    Some(Box::new(GuillotineTable::new(instance, sheet)?))
}

impl<'a> ExactProgram<'a> {
    /// `None` if some stock is too large for exact pricing.
    pub(super) fn new(instance: &'a Instance2d) -> Option<Self> {
        (instance.stock().len() <= MAX_KINDS).then_some(())?;
        let pricers =
            instance.stock().iter().map(|sheet| pricer(instance, sheet)).collect::<Option<_>>()?;
        let program = Program::new(instance);
        let rates = instance
            .stock()
            .iter()
            .zip(program.costs())
            .map(|(sheet, cost)| cost / sheet.area() as f64);
        let rate = rates.fold(f64::INFINITY, f64::min);
        let centre = instance.items().iter().map(|item| rate * item.area() as f64).collect();
        Some(Self { instance, pricers, program, centre })
    }

    /// About the steps of a meter that one round takes.
    pub(super) fn steps(&self) -> u64 {
        self.pricers.iter().map(|pricer| pricer.steps()).sum()
    }

    /// Generates columns until the LP is solved or `budget` is spent, and raises `bounds` if the cuts
    /// are guillotine. A second thread helps under a time limit.
    pub(super) fn solve(
        &mut self,
        bounds: &mut Bounds,
        budget: &Budget,
        threads: usize,
    ) -> Result<(), Spent> {
        let is_timed = budget.time_left().is_some();
        let (usual, mut meter) =
            (STEPS[usize::from(is_timed && threads > 1)], Meter::new(budget.clone()));
        let mut steps = usual;
        loop {
            let value = self.program.solve(&mut meter)?;
            let is_settled = self.instance.stock().len() == 1 && value <= bounds.bins as f64;
            if is_settled && value - self.worth(&self.centre) < NEAR {
                return Ok(());
            }
            let (duals, thresholds) = (self.program.values(), self.program.thresholds());
            let rounds = in_threads(threads, steps, |step| {
                let between =
                    self.centre.iter().zip(&duals).map(|(from, to)| from + step * (to - from));
                price(
                    self.instance,
                    &self.pricers,
                    &between.collect::<Vec<_>>(),
                    &thresholds,
                    budget,
                )
            });
            let (mut gained, mut work) = (false, ROUND_STEPS);
            for round in rounds {
                let round = round?;
                work += round.steps as usize;
                self.learn(&round, &thresholds, bounds);
                gained |= self.add(round.sheets);
            }
            tracing::trace!(value, proved = self.worth(&self.centre), "priced exactly");
            meter.charge(work)?;
            if !gained && steps != usual {
                return Ok(());
            }
            steps = if gained { usual } else { &[1.0] };
        }
    }

    fn worth(&self, values: &[f64]) -> f64 {
        values.iter().zip(&self.program.demand).map(|(value, &count)| value * count as f64).sum()
    }

    fn learn(&mut self, round: &Round, thresholds: &[f64], bounds: &mut Bounds) {
        let ceilings: Vec<u32> = round.sheets.iter().map(|best| best.worth).collect();
        if self.instance.cuts() != Cuts::Free {
            *bounds = bounds.best(bounds_from_worth(self.instance, &round.values, &ceilings));
        }
        let excess =
            ceilings.iter().zip(thresholds).map(|(&most, threshold)| f64::from(most) / threshold);
        let excess = excess.fold(1e-9 * round.factor, f64::max);
        let valid: Vec<f64> = round.values.iter().map(|&value| f64::from(value) / excess).collect();
        if self.worth(&valid) > self.worth(&self.centre) {
            self.centre = valid;
        }
    }

    /// Says whether any layout lowers the LP's value.
    fn add(&mut self, sheets: Vec<Best>) -> bool {
        let mut gained = false;
        for (stock, Best { layouts, .. }) in sheets.into_iter().enumerate() {
            for placements in layouts {
                let column = column_of(stock, &placements);
                if self.program.gains_by(&column) {
                    self.program.add(column, placements);
                    gained = true;
                }
            }
        }
        gained
    }
}

fn price(
    instance: &Instance2d,
    pricers: &[Box<dyn SheetPricer>],
    values: &[f64],
    thresholds: &[f64],
    budget: &Budget,
) -> Result<Round, Spent> {
    let full = pricers.iter().map(|pricer| pricer.full_sheet()).fold(u32::MAX, u32::min);
    let ((values, factor), mut meter) =
        (whole_values(instance, values, full), Meter::new(budget.clone()));
    let best = pricers.iter().zip(thresholds).map(|(pricer, threshold)| {
        pricer.best(&values, (WANTED * threshold * factor) as u32, &mut meter)
    });
    let sheets = best.collect::<Result<_, _>>()?;
    Ok(Round { values, factor, sheets, steps: meter.steps() })
}
