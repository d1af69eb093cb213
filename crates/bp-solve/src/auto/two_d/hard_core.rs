//! To prove that one sheet fewer is too few, it is enough to do so for the largest pieces. The
//! fewest of them that a short search cannot pack are far easier to refute than the whole job.

use bp_core::internal::{Bounds, in_threads};
use bp_core::{Control, Instance2d, Item2d, Packing2d, SolveError, StopFlag};
use bp_exact::internal::{MAX_REFUTED_PIECES, refute_sheets};
use bp_meta::internal::SheetSearch;

use super::portfolio::EXACT_ITERATION;
use super::under_cutting_rules_of;

/// The most iterations of one short search, and their most share of the budget.
const SEARCH_ITERATIONS: u64 = 60_000;
const SEARCH_SHARE: f64 = 0.04;
/// With more pieces on a sheet than this, there are too many sets to price.
const MAX_PER_SHEET: usize = 6;
/// Each proof takes so many pieces more. That makes its tree smaller, and each node dearer.
const MARGINS: [usize; 2] = [2, 7];
/// The pieces that are added when a core turns out to fit.
const GROWTH: usize = 2;

/// Whether `sheets` of the one kind of stock are proved too few.
pub(super) fn refutes(
    instance: &Instance2d,
    sheets: u64,
    control: &Control,
) -> Result<bool, SolveError> {
    let most =
        MAX_REFUTED_PIECES.min(MAX_PER_SHEET * sheets.min(MAX_REFUTED_PIECES as u64) as usize);
    let mut items = instance.items().to_vec();
    items.sort_by_key(|item| !item.area());
    let singly = items.into_iter().flat_map(|item| {
        (0..item.count)
            .map(move |_| Item2d::new(item.width, item.height, 1).with_rotation(item.rotatable))
    });
    let pieces: Vec<Item2d> = singly.take(most).collect();
    let largest =
        |count: usize| under_cutting_rules_of(instance, pieces[..count.min(pieces.len())].to_vec());
    let pack = |count: usize| -> Result<Packing2d, SolveError> {
        let (core, budget) = (largest(count)?, control.budget().share(SEARCH_SHARE));
        let quiet =
            control.clone().with_budget(budget.capped(SEARCH_ITERATIONS)).with_listener(|_| ());
        let mut search = SheetSearch::new(&core, &quiet)?;
        search.improve(Bounds::from_bins(&core, sheets), quiet.budget());
        Ok(search.packing())
    };
    let (mut packed, mut unpacked, mut start) = (0, pieces.len(), Packing2d::new());
    if sheets == 0 || (instance.piece_count() > most as u64 && pack(most)?.bin_count() <= sheets) {
        return Ok(false);
    }
    while unpacked > packed + 2 {
        // A search that fails takes all its iterations, so most tries should succeed.
        let count = packed + (unpacked - packed) * 2 / 5;
        match pack(count)? {
            packing if packing.bin_count() <= sheets => (packed, start) = (count, packing),
            _ => unpacked = count,
        }
    }
    let proved = StopFlag::new();
    let budget = control.budget().clone().with_stop_flag(proved.clone());
    let iterations = budget.iterations().map(|all| all / EXACT_ITERATION / 4);
    let budget = iterations.into_iter().fold(budget, bp_core::Budget::with_iterations);
    let prove = |margin: usize| -> Result<(), SolveError> {
        for count in ((unpacked + margin).min(pieces.len())..=pieces.len()).step_by(GROWTH) {
            match refute_sheets(&largest(count)?, sheets, &start, &budget)? {
                Some(true) => proved.raise(),
                Some(false) => continue,
                None => {}
            }
            break;
        }
        Ok(())
    };
    in_threads(control.threads(), MARGINS, prove).into_iter().collect::<Result<(), _>>()?;
    Ok(proved.is_raised())
}
