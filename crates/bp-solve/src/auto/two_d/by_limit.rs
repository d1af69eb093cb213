//! Where a limit such as weight decides the sheets, the job is nearly one of sizes.

use bp_core::internal::{AnyInstance, Bounds, SubInstance, Supply};
use bp_core::{
    Control, Instance1d, Instance2d, Item1d, Packing2d, Pieces, Resource, Shortage, SolveError,
    Stock1d,
};
use bp_meta::internal::SheetSearch;

use super::portfolio::SIZES_ITERATION;
use crate::auto::one_d;

/// A resource counts if it needs at least this share of the sheets that the area needs.
const TIGHT: f64 = 0.95;
/// The share of the budget for the sizes.
const SIZES_SHARE: f64 = 0.6;
/// The most iterations that lay out one sheet.
const LAYOUT_ITERATIONS: u64 = 1000;

/// What the pieces use of the tightest resource as sizes, with its limits as capacities.
fn as_sizes(instance: &Instance2d) -> Option<Instance1d> {
    let sheets = |resource: &Resource| {
        let most = resource.limits.iter().try_fold(1, |most, limit| Some(most.max((*limit)?)))?;
        Some(resource.load(instance.pieces()) as f64 / most as f64)
    };
    let needs =
        instance.resources().iter().filter_map(|resource| Some((sheets(resource)?, resource)));
    let (need, resource) = needs.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let largest = instance.supplies().map(|supply| supply.volume).max()?;
    if need < TIGHT * instance.total_area() as f64 / largest as f64 {
        return None;
    }
    let kind = |(supply, limit): (Supply, &Option<u64>)| {
        let mut kind = Stock1d::new(limit.unwrap_or(0).max(1)).with_cost(supply.cost);
        kind.quantity = supply.quantity;
        kind
    };
    let stock = instance.supplies().zip(&resource.limits).map(kind).collect();
    let items =
        instance.pieces().map(|pieces| Item1d::new(resource.uses[pieces.item], pieces.count));
    let sizes = Instance1d::from_stock(stock, items.collect()).ok()?;
    instance.max_items().into_iter().try_fold(sizes, Instance1d::with_max_items).ok()
}

/// The bounds of that job, and its bins as sheets. Pieces that find no place on theirs are left
/// out. `None` if no limit is tight.
pub(super) fn pack(
    instance: &Instance2d,
    control: &Control,
) -> Result<Option<(Packing2d, Bounds)>, SolveError> {
    let Some(sizes) = as_sizes(instance) else { return Ok(None) };
    let (quiet, budget) = (control.clone().with_threads(1).with_listener(|_| ()), control.budget());
    let (first, iterations) = (budget.share(SIZES_SHARE), budget.iterations().unwrap_or(u64::MAX));
    let first = first.capped(iterations / 2 / SIZES_ITERATION);
    let bins = one_d::pack_all(&sizes, &quiet.clone().with_budget(first))?;
    let cost = if bins.shortage == Some(Shortage::Proved) {
        Bounds::NO_PACKING
    } else {
        bins.cost_bound.unwrap_or(0)
    };
    let bounds = Bounds::from_bins(instance, bins.lower_bound).best(Bounds { bins: 0, cost });

    let each =
        (iterations / 2 / bins.packing.patterns().len().max(1) as u64).min(LAYOUT_ITERATIONS);
    let quiet = quiet.with_budget(budget.clone().with_iterations(each));
    let (mut packing, mut left): (_, Vec<Pieces>) = (Packing2d::new(), instance.pieces().collect());
    for pattern in bins.packing.patterns().take_while(|_| !budget.is_interrupted()) {
        let sheet = Supply { stock: pattern.stock, quantity: Some(1), volume: 0, cost: 1 };
        let part = SubInstance::with_stock(instance, pattern.contents(), [sheet])?;
        let (mut search, mut found) =
            (SheetSearch::new(part.instance(), &quiet)?, Packing2d::new());
        search.improve(search.quick_bounds(), quiet.budget());
        part.lift(&search.packing(), &mut found);
        for sheet in found.patterns() {
            sheet.placements.iter().for_each(|piece| left[piece.item].count -= pattern.count);
            packing.push(sheet.stock, pattern.count, sheet.placements.clone());
        }
    }
    left.into_iter().filter(|pieces| pieces.count > 0).for_each(|pieces| packing.leave_out(pieces));
    Ok(Some((packing, bounds)))
}
