//! `auto` for rectangles: greedy packings, then ever dearer bounds and searches until they meet.

mod by_limit;
mod by_strips;
mod hard_core;
mod portfolio;
mod shapes;
mod strip;

use bp_core::internal::{Pass, Rule};
use bp_core::{Control, Instance2d, Item2d, Packing2d, Solution, SolveError};

use crate::{Options, prefer};
use portfolio::Portfolio;
pub(super) use shapes::Shapes;

/// The rules that it honours. Pieces of equal shape and equal use of resources are interchangeable.
pub(crate) const RULES: &[Rule] = &[
    Rule::StockList,
    Rule::LimitedStock,
    Rule::MaxItems,
    Rule::Guillotine,
    Rule::Stages,
    Rule::FirstCut,
    Rule::Limits,
];

/// The most pieces for which a level packing is among the first packings.
const MAX_LEVEL_PIECES: u64 = 300_000;
/// The passes over the items that deal the places of each shape out to them.
const DEALING: f64 = 6.0;

/// Ends a search early enough for the places of each shape to be dealt out.
pub(super) fn leaving_time_to_deal(control: &Control, instance: &Instance2d) -> Control {
    let hand_over = Pass::Rectangles.time(DEALING, instance.items().len() as u64, control.budget());
    control.clone().with_budget(control.budget().shortened(hand_over))
}

/// Other items for the stock of `instance`, under its rules but without values and resources.
fn under_cutting_rules_of(
    instance: &Instance2d,
    items: Vec<Item2d>,
) -> Result<Instance2d, SolveError> {
    if instance.values().is_none() && instance.resources().is_empty() {
        return Ok(instance.with_items(items)?);
    }
    let other =
        Instance2d::from_stock(instance.stock().to_vec(), items)?.with_cuts(instance.cuts())?;
    let other = instance.first_cut().into_iter().fold(other, Instance2d::with_first_cut);
    Ok(instance.max_items().into_iter().try_fold(other, Instance2d::with_max_items)?)
}

/// `instance` with every piece wanted.
pub(crate) fn without_values(instance: &Instance2d) -> Result<Instance2d, SolveError> {
    let plain = under_cutting_rules_of(instance, instance.items().to_vec())?;
    Ok(instance.resources().iter().cloned().try_fold(plain, Instance2d::with_resource)?)
}

pub(crate) fn run(
    instance: &Instance2d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    let control = &leaving_time_to_deal(control, instance);
    let (shapes, merged) = Shapes::merge(instance)?;
    let mut portfolio = Portfolio::new(&merged, control)?;
    // The level packing depends on the order of the items, so it takes them as they were given.
    if portfolio.is_open()
        && instance.piece_count() <= MAX_LEVEL_PIECES
        && let Ok(levels) = bp_2d::best_fit_decreasing_height(instance)
    {
        portfolio.consider(&shapes.of(&merged, &levels))?;
    }
    let solution = portfolio.run(prefer::time_wanted(instance, options))?;
    let packing = shapes.deal(&solution.packing)?;
    Ok(solution.map(|_| packing))
}
