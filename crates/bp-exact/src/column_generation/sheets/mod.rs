//! Column generation for rectangles: plans for large quantities, and bounds.

mod columns;
mod dive;
mod exact;
mod fitting;
mod grid;
mod large;
mod pairs;
mod pricer;
mod program;
mod proof;
mod relations;
mod scales;
mod selection;
mod sets;
mod strips;
mod table;
#[cfg(test)]
mod tests;

use bp_core::internal::{AnyInstance, Bounds, Rule};
use bp_core::{Budget, Instance2d, Packing2d, Pieces, Placement, SolveError, check_2d};

use super::meter::Meter;
use dive::Dive;
pub use pairs::{Shares, SheetTree};
use program::Column;
pub(crate) use relations::{Fit, free_layout};
pub use selection::SelectionProgram;

/// Packings keep these rules. The bounds may ignore the last four, which only weakens them.
const HONOURED: &[Rule] = &[
    Rule::StockList,
    Rule::LimitedStock,
    Rule::Guillotine,
    Rule::MaxItems,
    Rule::Stages,
    Rule::FirstCut,
    Rule::Limits,
];

/// The most items and stock sizes, together, that get a row each.
const MAX_ROWS: usize = 1000;

/// What [`cut_by_patterns`] would pay for new patterns.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Prices<'a> {
    /// For each item, the worth of one piece.
    pub values: &'a [f64],
    /// For each item, the most pieces that are of use.
    pub limits: &'a [u64],
    /// For each stock size, the worth that the pieces on a sheet must exceed.
    pub thresholds: &'a [f64],
}

/// Chooses how often to repeat which sheets, by column generation from the packing `start`.
///
/// `pricing` proposes valuable sheets for each set of prices; their layouts are taken on trust.
/// The packing leaves the last few pieces out, for a search that places them one by one. Where
/// there are few items and the cuts are guillotine, exact pricing also proves the bounds.
///
/// One iteration of the budget is 100,000 elementary steps, and one call of `pricing` counts as 40.
pub fn cut_by_patterns(
    instance: &Instance2d,
    start: &Packing2d,
    (budget, threads): (&Budget, usize),
    pricing: impl FnMut(&Prices) -> Packing2d,
) -> Result<(Packing2d, Bounds), SolveError> {
    admit(instance, start)?;
    if instance.items().is_empty() {
        return Ok((Packing2d::new(), Bounds::default()));
    }
    let (root, rounding) = (budget.share(0.8), budget.share(0.95));
    let mut dive = Dive::new(instance, start, pricing, budget);
    if dive.solve_root(&root, threads).and_then(|()| dive.round(&rounding)).is_err() {
        dive.fix_sheets();
    }
    let mut packing = std::mem::take(&mut dive.fixed);
    dive.left_over().for_each(|pieces| packing.leave_out(pieces));
    Ok((packing, dive.bounds))
}

/// Raises `known` bounds towards `packing` by the LP over all sets of large pieces that may share
/// a sheet. It is strong where a sheet holds few pieces, and may prove that the stock is too little
/// if `packing` leaves pieces out.
///
/// One iteration of the budget is 100,000 elementary steps.
pub fn pattern_bounds_2d(
    instance: &Instance2d,
    packing: &Packing2d,
    mut known: Bounds,
    budget: &Budget,
) -> Result<Bounds, SolveError> {
    admit(instance, packing)?;
    // A spent budget is an ordinary end: all that was proved is in `known`.
    let _ = large::raise(instance, packing, &mut known, &mut Meter::new(budget.clone()));
    Ok(known)
}

/// A bound on the sheets of the one kind of stock, for any number of items. It is strong where only
/// a few pieces lie in a row, and is the best that `budget` allows.
///
/// One iteration of the budget is 100,000 elementary steps.
pub fn scaled_bound_2d(instance: &Instance2d, budget: &Budget) -> u64 {
    let mut bound = 0;
    if instance.stock().len() == 1 && !instance.is_roll() {
        // A spent budget is an ordinary end.
        let _ = scales::raise(instance, &mut bound, &mut Meter::new(budget.clone()));
    }
    bound
}

fn admit(instance: &Instance2d, start: &Packing2d) -> Result<(), SolveError> {
    instance.require_only(HONOURED)?;
    let rows = instance.items().len() + instance.stock().len();
    if rows > MAX_ROWS {
        let what = "items and kinds of stock";
        return Err(SolveError::TooLarge { what, found: rows as u64, limit: MAX_ROWS as u64 });
    }
    Ok(check_2d(instance, start)?)
}

fn column_of(stock: usize, placements: &[Placement]) -> Column {
    Column { stock, contents: Pieces::tally(placements.iter().map(|piece| piece.item)) }
}
