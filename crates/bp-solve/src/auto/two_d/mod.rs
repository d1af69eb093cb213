//! `auto` for rectangles: greedy packings, then ever dearer bounds and searches until they meet.

mod shapes;

use bp_core::{
    Budget, Control, Instance2d, Item2d, Packing2d, Pieces, Placement, Solution, SolveError,
    cost_bound_2d, lower_bound_2d, thorough_lower_bound_2d,
};
use bp_meta::SheetSearch;

use crate::Options;
use crate::catalogue::{Algorithm, Run};
use shapes::Shapes;

/// The iterations of the short search that settles easy jobs before the dearer bounds.
const FIRST_ITERATIONS: u64 = 4000;
/// The most pieces for which a level packing is among the first packings.
const MAX_LEVEL_PIECES: u64 = 300_000;

pub(crate) fn entry() -> Algorithm {
    Algorithm::new(
        "auto",
        "The best packing and bound that the time allows",
        "this project",
        Run::TwoD(run),
    )
}

fn run(
    instance: &Instance2d,
    _: &Options,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    let (shapes, merged) = Shapes::merge(instance)?;
    let solution = pack(&merged, control)?;
    let packing = shapes.deal(&solution.packing)?;
    Ok(solution.map(|_| packing))
}

/// What no packing of all the pieces can beat.
#[derive(Clone, Copy)]
struct Bounds {
    sheets: u64,
    /// Only for a list of stock.
    cost: u128,
}

impl Bounds {
    fn from_sheets(instance: &Instance2d, sheets: u64) -> Self {
        let cost = if instance.stock().len() > 1 { cost_bound_2d(instance, sheets) } else { 0 };
        Self { sheets, cost }
    }
}

fn pack(instance: &Instance2d, control: &Control) -> Result<Solution<Packing2d>, SolveError> {
    let budget = control.budget();
    let mut bounds = Bounds::from_sheets(instance, lower_bound_2d(instance));
    let mut search = SheetSearch::new(instance, control)?;
    let open = |search: &SheetSearch, bounds: Bounds| !search.meets(bounds.sheets, bounds.cost);
    if open(&search, bounds)
        && instance.piece_count() <= MAX_LEVEL_PIECES
        && let Ok(levels) = bp_2d::best_fit_decreasing_height(instance)
    {
        search.offer(&levels)?;
    }
    search.improve(bounds.sheets, bounds.cost, &at_most(budget, FIRST_ITERATIONS));
    if open(&search, bounds) && !budget.is_interrupted() {
        let sheets = thorough_lower_bound_2d(instance, budget).max(bounds.sheets);
        bounds = Bounds::from_sheets(instance, sheets);
    }
    search.improve(bounds.sheets, bounds.cost, &share(budget, 0.98));
    let optimal = !open(&search, bounds);
    conclude(instance, search.finish(), bounds, optimal)
}

/// Where pieces are left out, the bounds speak of those that are placed.
fn conclude(
    instance: &Instance2d,
    packing: Packing2d,
    mut bounds: Bounds,
    optimal: bool,
) -> Result<Solution<Packing2d>, SolveError> {
    if !packing.unplaced().is_empty() {
        let mut items = instance.items().to_vec();
        packing.unplaced().iter().for_each(|pieces| items[pieces.item].count -= pieces.count);
        items.retain(|item| item.count > 0);
        let placed = with_items(instance, items)?;
        bounds = Bounds::from_sheets(&placed, lower_bound_2d(&placed));
    }
    let mut solution = Solution::new(packing, bounds.sheets, optimal);
    solution.cost_bound = (instance.stock().len() > 1).then_some(bounds.cost);
    Ok(solution)
}

fn at_most(budget: &Budget, iterations: u64) -> Budget {
    budget
        .clone()
        .with_iterations(budget.iterations().map_or(iterations, |own| own.min(iterations)))
}

/// The budget with only a `part` of the time that it has left.
fn share(budget: &Budget, part: f64) -> Budget {
    match budget.time_left() {
        Some(left) => budget.clone().with_time_limit(left.mul_f64(part)),
        None => budget.clone(),
    }
}

/// Fewer or merged items of a valid instance are valid, so the error cannot arise.
fn with_items(instance: &Instance2d, items: Vec<Item2d>) -> Result<Instance2d, SolveError> {
    instance.with_items(items).or(Err(SolveError::Unsupported("these items")))
}

/// Each item on a sheet with its number of pieces, in order.
fn contents(placements: &[Placement]) -> Vec<Pieces> {
    let mut items: Vec<usize> = placements.iter().map(|placement| placement.item).collect();
    items.sort_unstable();
    items.chunk_by(|a, b| a == b).map(|run| Pieces::new(run[0], run.len() as u64)).collect()
}
