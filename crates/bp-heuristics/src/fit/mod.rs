//! Next, first, best and worst fit, in the order given and in decreasing order.
//!
//! Each gives the bins that placing one piece at a time would give, but handles all pieces of an
//! item and all equal bins at once, so its cost does not depend on the counts.

mod best;
mod first;
mod min_tree;
mod next;
mod runs;
mod worst;

use bp_core::internal::SizeClasses;
use bp_core::{Instance1d, Item1d, Packing1d, SolveError};

/// Next fit: each piece goes into the newest bin, or opens another.
pub fn next_fit(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    Ok(next::pack(instance.items(), instance.classic_capacity()?))
}

/// First fit: each piece goes into the first bin with room for it.
pub fn first_fit(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    Ok(first::pack(instance.items(), instance.classic_capacity()?))
}

/// Best fit: each piece goes into the fullest bin with room for it, the first of equals.
pub fn best_fit(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    Ok(best::pack(instance.items(), instance.classic_capacity()?))
}

/// Worst fit: each piece goes into the emptiest open bin, the first of equals, or opens another.
///
/// Many sizes with large counts can spread into more distinct bins than memory holds, which is
/// [`SolveError::TooLarge`].
pub fn worst_fit(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    worst::pack(instance.items(), instance.classic_capacity()?)
}

/// [`first_fit`] on the pieces in decreasing order. It uses at most 11/9 of the fewest bins, plus 1.
pub fn first_fit_decreasing(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    decreasing(instance, |items, capacity| Ok(first::pack(items, capacity)))
}

/// [`best_fit`] on the pieces in decreasing order.
///
/// ```
/// use bp_core::{Instance1d, Item1d};
///
/// let items = vec![Item1d::new(2400, 8_000_000_000), Item1d::new(1150, 4_000_000_000)];
/// let packing = bp_heuristics::best_fit_decreasing(&Instance1d::new(6000, items)?)?;
/// assert_eq!(packing.bin_count(), 4_000_000_000);
/// assert_eq!(packing.patterns().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn best_fit_decreasing(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    decreasing(instance, |items, capacity| Ok(best::pack_decreasing(items, capacity)))
}

/// [`worst_fit`] on the pieces in decreasing order.
pub fn worst_fit_decreasing(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    decreasing(instance, worst::pack)
}

fn decreasing(
    instance: &Instance1d,
    pack: impl FnOnce(&[Item1d], u64) -> Result<Packing1d, SolveError>,
) -> Result<Packing1d, SolveError> {
    let capacity = instance.classic_capacity()?;
    let classes = SizeClasses::new(instance);
    Ok(classes.expand(&pack(classes.items(), capacity)?))
}

/// How many of `wanted` pieces of `size` go into `room`.
fn fitting(room: u64, size: u64, wanted: u64) -> u64 {
    match wanted {
        // Most lists hold single pieces, and a division is the slowest step in placing one.
        1 => u64::from(size <= room),
        _ => room.checked_div(size).map_or(wanted, |pieces| pieces.min(wanted)),
    }
}
