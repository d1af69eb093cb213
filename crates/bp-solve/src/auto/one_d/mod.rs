//! `auto` for sizes: merge equal sizes, find the fewest bins or the least cost, then level.

mod by_count;
mod by_kind;
mod coarse;
mod fewest;
mod level;
mod portfolio;
mod reduce;

use std::time::Duration;

use bp_core::internal::SizeClasses;
use bp_core::{Control, Instance1d, Item1d, Packing1d, Solution, SolveError};

use crate::Options;
use crate::catalogue::{Algorithm, Run, bounded_1d};

/// With more distinct sizes than this, a search would cost more memory than it saves bins.
const MAX_SEARCHED_SIZES: usize = 2_000_000;
const CACHED_ITEMS: usize = 1_000_000;
const CACHED_SIZES: usize = 20_000;

pub(crate) fn entry() -> Algorithm {
    let summary = "The best packing and bound that the time allows";
    Algorithm::new("auto", summary, "this project", Run::OneD(run))
        .with_seed()
        .with_second_objective()
}

fn run(
    instance: &Instance1d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let classes = SizeClasses::new(instance);
    let plain = options.smooth.is_none() && instance.classic_capacity().is_ok();
    if plain && classes.items().len() > MAX_SEARCHED_SIZES {
        drop(classes);
        return Ok(bounded_1d(instance, bp_heuristics::best_fit_decreasing(instance)?));
    }
    let merged = instance.with_items(classes.items().to_vec())?;
    let control = &leaving_time_to_finish(control, instance.items().len(), merged.items().len());
    let solution = match (merged.fixed_bins(), options.smooth) {
        (Some(bins), smooth) => {
            level::fixed_bins(&merged, bins, smooth.unwrap_or_default(), control)?
        }
        (None, Some(smooth)) => level::fewest_bins(&merged, smooth, control)?,
        (None, None) => fewest::pack(&merged, control)?,
    };
    Ok(solution.map(|packing| classes.expand(&packing)))
}

/// Ends the search early enough for a long packing to be copied out, expanded and checked.
fn leaving_time_to_finish(control: &Control, items: usize, sizes: usize) -> Control {
    // Items beyond the cache miss it in the checker, and again while many sizes are dealt out.
    let misses =
        items.saturating_sub(CACHED_ITEMS) as u64 * if sizes > CACHED_SIZES { 2 } else { 1 };
    let finishing = Duration::from_nanos(60 * items as u64 + 600 * sizes as u64 + 120 * misses);
    control.clone().with_budget(control.budget().shortened(finishing))
}

/// `items` in other `stock`, under the same limit on the pieces in a bin as `instance`.
fn restocked(
    instance: &Instance1d,
    stock: bp_core::Stock1d,
    items: Vec<Item1d>,
) -> Result<Instance1d, SolveError> {
    let other = Instance1d::from_stock(vec![stock], items)?;
    Ok(match instance.max_items() {
        Some(limit) => other.with_max_items(limit)?,
        None => other,
    })
}

/// `control` with this percentage of the time and of the iterations that are left.
fn share(control: &Control, percent: u32) -> Control {
    let mut budget = control.budget().clone();
    if let Some(left) = budget.time_left() {
        budget = budget.with_time_limit(left / 100 * percent);
    }
    if let Some(iterations) = budget.iterations() {
        budget = budget
            .with_iterations((u128::from(iterations) * u128::from(percent)).div_ceil(100) as u64);
    }
    control.clone().with_budget(budget)
}
