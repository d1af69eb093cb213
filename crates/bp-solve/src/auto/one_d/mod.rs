//! `auto` for sizes: merge equal sizes, find the fewest bins or the least cost, then level.

mod by_count;
mod by_kind;
mod coarse;
mod fewest;
mod level;
mod portfolio;
mod reduce;

use bp_core::internal::{AnyInstance, Pass, Rule, SizeClasses, SubInstance, assess, is_short};
use bp_core::{
    Control, Instance1d, Objective, Packing1d, Shortage, Solution, SolveError, lower_bound_1d,
};

use super::value;
use crate::Options;
pub(super) use portfolio::Worker;

/// The rules that it honours. Under each of them, pieces of equal size are interchangeable.
pub(crate) const RULES: &[Rule] =
    &[Rule::StockList, Rule::LimitedStock, Rule::MaxItems, Rule::FixedBins];

/// With more distinct sizes than this, a search would cost more memory than it saves bins.
const MAX_SEARCHED_SIZES: usize = 2_000_000;
/// Where the stock is plainly too little, the share of the budget for the ordinary search.
const SHARE_WHEN_SHORT: f64 = 0.2;
/// The share of what is left that goes into the most size, where pieces are left out.
const MOST_SIZE: f64 = 0.98;
/// The passes that finish a packing: over its sizes, over its items, and over those where more
/// sizes than the cache holds are dealt out.
const SIZE_PASSES: f64 = 120.0;
const ITEM_PASSES: f64 = 8.0;
const SCATTERED_PASSES: f64 = 24.0;
const CACHED_SIZES: usize = 20_000;

pub(crate) fn run(
    instance: &Instance1d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let classes = SizeClasses::new(instance);
    let plain = options.smooth.is_none() && instance.has_only(&[]);
    if plain && classes.items().len() > MAX_SEARCHED_SIZES {
        drop(classes);
        let packing = bp_heuristics::best_fit_decreasing(instance)?;
        return Ok(Solution::new(packing, lower_bound_1d(instance), false));
    }
    let merged = instance.with_items(classes.items().to_vec())?;
    let control = &leaving_time_to_finish(control, instance.items().len(), merged.items().len());
    let solution = match (merged.fixed_bins(), options.smooth) {
        (Some(bins), smooth) => {
            level::fixed_bins(&merged, bins, smooth.unwrap_or_default(), control)?
        }
        (None, Some(smooth)) => level::fewest_bins(&merged, smooth, control)?,
        (None, None) => fewest_or_most(&merged, control)?,
    };
    Ok(solution.map(|packing| classes.expand(&packing)))
}

/// The fewest bins or the least cost, or the most size where the stock runs out.
fn fewest_or_most(
    instance: &Instance1d,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let is_limited = instance.stock().iter().any(|kind| kind.quantity.is_some());
    let first = if is_limited && is_short(instance, &[]) {
        control.share(SHARE_WHEN_SHORT)
    } else {
        control.clone()
    };
    let mut solution = fewest::pack(instance, &first)?;
    if solution.packing.unplaced().is_empty() {
        return Ok(solution);
    }
    let found = value::most_volume(instance, &solution.packing, &control.share(MOST_SIZE))?;
    let was_short = solution.shortage == Some(Shortage::Proved);
    if let Some(packing) = found.better {
        let bounds = SubInstance::placed_by(instance, &packing)?.instance().quick_bounds();
        solution = Solution::new(packing, bounds.bins, false);
        solution.cost_bound = (instance.objective() == Objective::Cost).then_some(bounds.cost);
    }
    solution.shortage = (was_short || found.is_short).then_some(Shortage::Proved);
    Ok(solution)
}

/// The fewest bins or the least cost, and nothing more where the stock runs out.
pub(super) fn pack_all(
    instance: &Instance1d,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let classes = SizeClasses::new(instance);
    let solution = fewest::pack(&instance.with_items(classes.items().to_vec())?, control)?;
    let mut solution = solution.map(|packing| classes.expand(&packing));
    assess(instance, None, &mut solution);
    Ok(solution)
}

/// Ends the search early enough for a long packing to be copied out, expanded and checked.
pub(super) fn leaving_time_to_finish(control: &Control, items: usize, sizes: usize) -> Control {
    let time = |passes, entries: usize| Pass::Sizes.time(passes, entries as u64, control.budget());
    let per_item = if sizes > CACHED_SIZES { SCATTERED_PASSES } else { ITEM_PASSES };
    let finishing = time(per_item, items) + time(SIZE_PASSES, sizes);
    control.clone().with_budget(control.budget().shortened(finishing))
}
