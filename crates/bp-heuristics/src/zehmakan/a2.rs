//! A2 (El Karmi, section 3.2.4 and algorithm 3.2).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use bp_core::{Control, Instance1d, Packing1d, SolveError};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::MAX_PIECES;

/// The parameters of [`a2`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct A2Params {
    /// Into how many equal ranges the sizes and the bins' free space are sorted. Default: 10.
    pub scale: u64,
}

impl Default for A2Params {
    fn default() -> Self {
        Self { scale: 10 }
    }
}

/// Zehmakan's A2: best fit decreasing that knows sizes and free space only by their range.
///
/// The pieces of the highest range go first, in random order. Each tries one random bin from every
/// range of free space, the tightest range first. A scale of at least the capacity gives the loads
/// of [`best_fit_decreasing`](crate::best_fit_decreasing).
///
/// Of `control` it uses the seed. More than a million pieces are [`SolveError::TooLarge`].
pub fn a2(
    instance: &Instance1d,
    params: &A2Params,
    control: &Control,
) -> Result<Packing1d, SolveError> {
    if params.scale == 0 {
        return Err(SolveError::parameter("scale", "must be at least 1"));
    }
    let capacity = instance.classic_capacity()?;
    let range_of = |size: u64| {
        let range = u128::from(size) * u128::from(params.scale) / u128::from(capacity);
        (range as u64).min(params.scale - 1)
    };
    let mut rng = Pcg64Mcg::seed_from_u64(control.seed());
    let mut pieces = instance.piece_items(MAX_PIECES)?;
    pieces.shuffle(&mut rng);
    pieces.sort_by_cached_key(|&item| Reverse(range_of(instance.items()[item].size)));

    let mut bins: Vec<Vec<usize>> = Vec::new();
    // The index and the room of every bin, by the range of that room. No list is empty.
    let mut by_room: BTreeMap<u64, Vec<(usize, u64)>> = BTreeMap::new();
    for item in pieces {
        let size = instance.items()[item].size;
        // No bin of a lower range has room, so those draws are left out.
        let drawn = by_room.range_mut(range_of(size)..).find_map(|(&range, members)| {
            let position = rng.random_range(0..members.len() as u32) as usize;
            let fits = members[position].1 >= size;
            fits.then(|| (members.swap_remove(position), members.is_empty().then_some(range)))
        });
        let ((bin, room), emptied) = drawn.unwrap_or_else(|| {
            bins.push(Vec::new());
            ((bins.len() - 1, capacity), None)
        });
        if let Some(range) = emptied {
            by_room.remove(&range);
        }
        bins[bin].push(item);
        by_room.entry(range_of(room - size)).or_default().push((bin, room - size));
    }
    Ok(Packing1d::from_bins(bins))
}
