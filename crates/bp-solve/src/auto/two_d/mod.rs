//! `auto` for rectangles: greedy packings, then ever dearer bounds and searches until they meet.

mod portfolio;
mod shapes;

use std::time::Duration;

use bp_core::{Control, Instance2d, Item2d, Packing2d, Solution, SolveError};

use crate::Options;
use crate::catalogue::{Algorithm, Run};
use portfolio::Portfolio;
use shapes::Shapes;

/// The most pieces for which a level packing is among the first packings.
const MAX_LEVEL_PIECES: u64 = 300_000;
/// What it takes to deal the places of a shape out to one of its items.
const HAND_OVER_PER_ITEM: Duration = Duration::from_nanos(500);

pub(crate) fn entry() -> Algorithm {
    Algorithm::new(
        "auto",
        "The best packing and bound that the time allows",
        "this project",
        Run::TwoD(run),
    )
    .with_seed()
}

fn run(
    instance: &Instance2d,
    _: &Options,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    let hand_over = HAND_OVER_PER_ITEM.saturating_mul(instance.items().len() as u32);
    let control = &control.clone().with_budget(control.budget().shortened(hand_over));
    let (shapes, merged) = Shapes::merge(instance)?;
    let mut portfolio = Portfolio::new(&merged, control)?;
    // The level packing depends on the order of the items, so it takes them as they were given.
    if portfolio.is_open()
        && instance.piece_count() <= MAX_LEVEL_PIECES
        && let Ok(levels) = bp_2d::best_fit_decreasing_height(instance)
    {
        portfolio.consider(&shapes.of(&merged, &levels))?;
    }
    let solution = portfolio.run()?;
    let packing = shapes.deal(&solution.packing)?;
    Ok(solution.map(|_| packing))
}

/// Fewer or merged items of a valid instance are valid, so the error cannot arise.
fn with_items(instance: &Instance2d, items: Vec<Item2d>) -> Result<Instance2d, SolveError> {
    instance.with_items(items).or(Err(SolveError::Unsupported("these items")))
}
