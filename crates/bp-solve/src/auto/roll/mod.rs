//! `auto` for rolls: the least length of one, or the least cost of several.

mod bound;
mod bulk;

use bp_core::internal::{AnyInstance, Pass, SubInstance};
use bp_core::{Budget, Control, Instance2d, Objective, Packing2d, Solution, SolveError};
use bp_meta::internal::RollSearch;

use super::two_d::{Shapes, leaving_time_to_deal};
use bulk::Bulk;

/// A roll is one bin, which lists every piece.
const MOST_PIECES: u64 = 5_000_000;
/// The passes that copy and check a layout, which is one long sort.
const HAND_OVER: f64 = 16.0;
/// An iteration of `bp-exact` takes about as long as this many of the search.
const EXACT_ITERATION: u64 = 12;

/// One phase: a share of the budget, and the most iterations of the search.
struct Phase(f64, u64);

const ROWS: Phase = Phase(0.1, 200_000);
const FIRST_SEARCH: Phase = Phase(0.05, 4000);
const SHEETS: Phase = Phase(0.05, 20_000);
/// What an iteration budget has left after these phases.
const LAST_SEARCH: f64 = 0.9;
/// Of several rolls, this many are each tried alone, together for this share of the budget.
const TRIED_ALONE: usize = 3;
const ALONE: f64 = 0.5;

impl Phase {
    fn of(&self, control: &Control, per_iteration: u64) -> Budget {
        let share = control.budget().share(self.0).capped(self.1);
        let iterations = share.iterations().unwrap_or(self.1);
        share.with_iterations(iterations / per_iteration)
    }
}

/// A packing, and what no other can beat.
struct Outcome {
    packing: Packing2d,
    cost: u128,
    bound: u128,
}

pub(super) fn run(
    instance: &Instance2d,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    refuse_unhonoured(instance)?;
    let hand_over = Pass::Rectangles.time(HAND_OVER, instance.piece_count(), control.budget());
    let control = control.clone().with_budget(control.budget().shortened(hand_over));
    let control = &leaving_time_to_deal(&control, instance);
    let (shapes, instance) = Shapes::merge(instance)?;
    let instance = &instance;
    let objective = instance.objective();
    let report = |cost, bound| control.report_on(objective, 1, cost, bound);
    let Outcome { packing, bound, .. } = match objective {
        _ if instance.items().is_empty() => {
            Outcome { packing: Packing2d::new(), cost: 0, bound: 0 }
        }
        Objective::Cost => cheapest(instance, control, &report)?,
        _ => search(instance, control, &report)?,
    };
    let mut solution = Solution::new(shapes.deal(&packing)?, instance.piece_count().min(1), false);
    solution.own_bound = Some(bound);
    if objective == Objective::Cost && !instance.items().is_empty() {
        (solution.cost_bound, solution.own_bound) =
            (Some(bound), Some(bound::quick(instance, true)));
    }
    Ok(solution)
}

fn refuse_unhonoured(instance: &Instance2d) -> Result<(), SolveError> {
    let found = instance.piece_count();
    Err(if instance.values().is_some() {
        SolveError::Unsupported("the most value together with a roll")
    } else if !instance.resources().is_empty() {
        SolveError::Unsupported("limits on resources together with a roll")
    } else if instance.max_items().is_some() {
        SolveError::Unsupported("a limit on the pieces in a bin together with a roll")
    } else if found > MOST_PIECES {
        SolveError::TooLarge { what: "pieces on a roll", found, limit: MOST_PIECES }
    } else {
        return instance.require_only(RollSearch::RULES);
    })
}

/// The likeliest rolls alone, and then all together. At equal cost a single roll stays.
fn cheapest(
    instance: &Instance2d,
    control: &Control,
    report: &dyn Fn(u128, u128),
) -> Result<Outcome, SolveError> {
    let mut singles = Vec::new();
    for supply in instance.supplies() {
        if instance.pieces().all(|pieces| instance.fits(pieces.item, supply.stock)) {
            let single = SubInstance::with_stock(instance, instance.pieces(), [supply])?;
            let price = u128::from(supply.cost);
            singles.push((bound::quick(single.instance(), true) * price, price, single));
            singles.sort_by_key(|single| single.0);
            singles.truncate(TRIED_ALONE);
        }
    }
    let (least, alone) = (bound::quick(instance, false), control.share(ALONE));
    let mut best: Option<(u128, Packing2d)> = None;
    for (tried, (bound, price, single)) in singles.iter().enumerate() {
        let to_beat = best.as_ref().map_or(u128::MAX, |best| best.0);
        if *bound >= to_beat || (tried > 0 && alone.budget().is_interrupted()) {
            break;
        }
        let share = if control.budget().iterations().is_some() {
            singles.len()
        } else {
            singles.len() - tried
        };
        let report = |length, _| report(to_beat.min(length * price), least);
        // A roll may be too narrow for the cuts, where others are not.
        if let Ok(found) = search(single.instance(), &alone.share(1.0 / share as f64), &report)
            && found.cost * price < to_beat
        {
            let mut packing = Packing2d::new();
            single.lift(&found.packing, &mut packing);
            best = Some((found.cost * price, packing));
        }
    }
    let to_beat = best.as_ref().map_or(u128::MAX, |best| best.0);
    let rest =
        if control.budget().iterations().is_some() && best.is_some() { 1.0 - ALONE } else { 1.0 };
    let rest = control.share(if to_beat <= least { 0.0 } else { rest });
    let mixed = search(instance, &rest, &|cost, bound| report(to_beat.min(cost), bound))?;
    Ok(match best {
        Some((cost, packing)) if cost <= mixed.cost => {
            Outcome { packing, cost, bound: mixed.bound }
        }
        _ => mixed,
    })
}

/// Tells `report` of each lower cost, and of the bound.
fn search(
    instance: &Instance2d,
    control: &Control,
    report: &dyn Fn(u128, u128),
) -> Result<Outcome, SolveError> {
    let (mut search, mut bound) =
        (RollSearch::new(instance, control)?, bound::quick(instance, false));
    report(search.cost(), bound);
    if search.cost() > bound && !control.budget().is_spent(0) {
        bound = bound.max(bound::by_rows(instance, &ROWS.of(control, EXACT_ITERATION)));
        if let Some(packing) = in_bulk(instance, [bound, search.cost()], control, report)? {
            let cost = instance.value(&packing, instance.objective());
            if cost < search.cost() {
                return Ok(Outcome { packing, cost, bound });
            }
        }
        let first = control.clone().with_budget(FIRST_SEARCH.of(control, 1));
        search.improve(bound, &first, &|cost| report(cost, bound));
        bound = bound::by_sheets(
            instance,
            [bound, search.cost()],
            &SHEETS.of(control, EXACT_ITERATION),
        )?;
        report(search.cost(), bound);
        search.improve(bound, &last(control), &|cost| report(cost, bound));
    }
    Ok(Outcome { packing: search.packing(), cost: search.cost(), bound })
}

fn last(control: &Control) -> Control {
    let budget = control.budget();
    let iterations = budget.share(LAST_SEARCH).iterations();
    control
        .clone()
        .with_budget(iterations.into_iter().fold(budget.clone(), Budget::with_iterations))
}

/// The LP's runs and a search for the rest, if they start out cheaper than `to_beat`.
fn in_bulk(
    instance: &Instance2d,
    [bound, to_beat]: [u128; 2],
    control: &Control,
    report: &dyn Fn(u128, u128),
) -> Result<Option<Packing2d>, SolveError> {
    let Some(bulk) = Bulk::of(instance, &ROWS.of(control, EXACT_ITERATION))? else {
        return Ok(None);
    };
    let (rest, runs) = (bulk.rest.instance(), bulk.cost());
    if rest.items().is_empty() {
        return Ok(bulk.followed_by(&Packing2d::new()));
    }
    let mut search = RollSearch::new(rest, control)?;
    let least =
        bound::quick(rest, false).max(bound::by_rows(rest, &ROWS.of(control, EXACT_ITERATION)));
    let least = least.max(bound.saturating_sub(runs));
    search.improve(least, &control.clone().with_budget(FIRST_SEARCH.of(control, 1)), &|_| ());
    if runs + search.cost() >= to_beat {
        return Ok(None);
    }
    report(runs + search.cost(), bound);
    search.improve(least, &last(control), &|cost| report(runs + cost, bound));
    let packing = search.packing();
    Ok(bulk.followed_by(&packing))
}
