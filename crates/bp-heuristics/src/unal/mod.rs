//! The two heuristics that Ünal (1988), chapter V, derives from Similar Tree Search.

mod heustsa;
mod sbt;
mod sums;

pub use heustsa::{HeustsaParams, heustsa};
pub use sbt::{SbtParams, sbt};

use bp_core::{Instance1d, Item1d, Packing1d, Pieces, SolveError};

/// Adds the pieces that an interrupted heuristic has not reached, by first fit decreasing.
/// `left` holds their count for each of `items`.
fn pack_the_rest(
    packing: &mut Packing1d,
    items: &[Item1d],
    left: &[u64],
    capacity: u64,
) -> Result<(), SolveError> {
    let waiting: Vec<usize> = (0..items.len()).filter(|&item| left[item] > 0).collect();
    let rest = waiting.iter().map(|&item| Item1d::new(items[item].size, left[item])).collect();
    for pattern in crate::first_fit_decreasing(&Instance1d::new(capacity, rest)?)?.patterns() {
        let contents =
            pattern.contents().map(|pieces| Pieces::new(waiting[pieces.item], pieces.count));
        packing.push(0, pattern.count, contents);
    }
    Ok(())
}
