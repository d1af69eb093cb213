//! Falkenauer's two families of sizes, and Ünal's.

use std::ops::RangeInclusive;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::validate_items;
use crate::error::in_range;
use crate::{Instance1d, InstanceError};

/// `items` pieces drawn uniformly from `sizes`, which must all fit `capacity`.
///
/// Falkenauer's uniform class has sizes `20..=100` and a capacity of 150.
pub fn uniform(
    items: usize,
    sizes: RangeInclusive<u64>,
    capacity: u64,
    seed: u64,
) -> Result<Instance1d, InstanceError> {
    validate_items(items)?;
    in_range(*sizes.end(), 0, capacity, || "the largest size".into())?;
    in_range(*sizes.start(), 0, *sizes.end(), || "the smallest size".into())?;
    let mut rng = Pcg64::seed_from_u64(seed);
    Instance1d::from_sizes(capacity, (0..items).map(|_| rng.random_range(sizes.clone())))
}

/// Falkenauer's triplets: `bins` bins of 1000, each cut into three pieces, in random order.
///
/// The optimum is `bins`, and it leaves no waste.
pub fn triplets(bins: usize, seed: u64) -> Result<Instance1d, InstanceError> {
    const CAPACITY: u64 = 1000;
    validate_items(bins.saturating_mul(3))?;
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut sizes = Vec::with_capacity(3 * bins);
    for _ in 0..bins {
        let first = rng.random_range(380..=490);
        let second = rng.random_range(250..=(CAPACITY - first) / 2);
        sizes.extend([first, second, CAPACITY - first - second]);
    }
    sizes.shuffle(&mut rng);
    Instance1d::from_sizes(CAPACITY, sizes)
}

/// The very instances of Ünal (1988), chapter VI: `items` sizes from 0 to 999, for bins of 1000.
///
/// The thesis prints its generator without saying that it ran in signed 16-bit arithmetic.
///
/// ```
/// let instance = bp_core::generate::unal(4, 14)?;
/// let sizes: Vec<u64> = instance.items().iter().map(|item| item.size).collect();
/// assert_eq!(sizes, [822, 761, 241, 412]);
/// # Ok::<(), bp_core::InstanceError>(())
/// ```
pub fn unal(items: usize, seed: i16) -> Result<Instance1d, InstanceError> {
    validate_items(items)?;
    let mut state = seed;
    let sizes = (0..items).map(|_| {
        state = state.wrapping_mul(25173).wrapping_add(13849) % 32767;
        1000 * u64::from(state.unsigned_abs()) / 32767
    });
    Instance1d::from_sizes(1000, sizes)
}
